/* What the operator sees. Under --json it goes to standard error, and the records to the output. */
#ifndef WF_TOOLS_WFPROG_STATION_SCREEN_H
#define WF_TOOLS_WFPROG_STATION_SCREEN_H

#include "tools/wfprog/station/tiles.h"

struct screen {
	const struct wf_line *line;
	bool json;
	bool prompting;	     /* the cursor stands after a prompt */
	struct tiles *tiles; /* NULL while it prints lines */
	size_t interrupted;
	char interrupted_serials[256];
};

void screen_job(const struct screen *screen);
/* The units that an earlier run left unfinished. */
enum wf_status screen_interrupted(struct screen *screen, struct wf_error *err);
/* Goes over to tiles if the output is a terminal that can show them. */
void screen_try_tiles(struct screen *screen);
void screen_close(struct screen *screen);
/* Brings the prompt and any tiles up to date. `next` is NULL when no fixture is free. */
void screen_refresh(struct screen *screen, bool listening, const struct wf_fixture *next,
		    bool confirming, const char *typed);
void screen_say(struct screen *screen, enum wf_severity severity, const char *format, ...)
	WF_PRINTF(3, 4);
void screen_error(struct screen *screen, const struct wf_error *err);
void screen_started(const struct screen *screen, const struct wf_fixture *fixture);
/* It fails if the output is gone, for then nobody would learn of a bad panel. */
enum wf_status screen_verdict(struct screen *screen, const struct wf_fixture *fixture,
			      struct wf_error *err);

#endif
