/* What the operator sees. Under --json it goes to standard error, and the records to the output. */
#ifndef WF_TOOLS_WFPROG_STATION_SCREEN_H
#define WF_TOOLS_WFPROG_STATION_SCREEN_H

#include "programmer/station/line.h"

struct screen {
	const struct wf_line *line;
	bool json;
	bool prompting; /* the cursor stands after a prompt */
};

void screen_job(const struct screen *screen);
/* The units that an earlier run left unfinished. */
enum wf_status screen_interrupted(const struct screen *screen, struct wf_error *err);
/* Does nothing if the prompt is already showing. `fixture` is NULL when none is free. */
void screen_prompt(struct screen *screen, const struct wf_fixture *fixture);
void screen_end_prompt(struct screen *screen);
void screen_started(const struct screen *screen, const struct wf_fixture *fixture);
/* It fails if the output is gone, for then nobody would learn of a bad panel. */
enum wf_status screen_verdict(struct screen *screen, const struct wf_fixture *fixture,
			      struct wf_error *err);

#endif
