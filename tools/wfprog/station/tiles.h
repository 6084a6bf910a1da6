/* The whole terminal as a tile for each fixture, above the latest messages and the prompt. */
#ifndef WF_TOOLS_WFPROG_STATION_TILES_H
#define WF_TOOLS_WFPROG_STATION_TILES_H

#include "programmer/station/line.h"

struct tiles;

struct tiles_prompt {
	const struct wf_fixture *next; /* that a scan would go to; or NULL */
	const char *text, *typed;
	bool listening; /* if not, Ctrl-C is the terminal's to act on */
};

/* NULL where the terminal cannot do it. Until tiles_close(), nothing else may print. */
struct tiles *tiles_open(const struct wf_line *line);
/* Prints the latest messages again, on the terminal as it was. */
void tiles_close(struct tiles *tiles);
/* Keeps the fixture's record, which its next unit will overwrite. `advice` is static. */
void tiles_verdict(struct tiles *tiles, const struct wf_fixture *fixture, const char *advice);
void tiles_say(struct tiles *tiles, enum wf_severity severity, const char *message);
void tiles_draw(struct tiles *tiles, const struct tiles_prompt *prompt);

#endif
