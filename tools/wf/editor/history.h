/* Every state of the set since it was opened, for undo and redo. */
#ifndef WF_TOOLS_EDITOR_HISTORY_H
#define WF_TOOLS_EDITOR_HISTORY_H

#include "tools/wf/editor/sheet.h"

enum {
	HISTORY_STEPS_MAX = 1000,
	HISTORY_BANDS_MAX = 16384, /* in all steps together, at some 8 kB each */
};

struct position {
	size_t waveform, band;
	struct cell cell;
};

struct step {
	struct wf_set *set;
	char what[96];		       /* the edit that made it */
	struct position before, after; /* where the cursor stood */
};

/* Start from { 0 }. */
struct history {
	struct step steps[HISTORY_STEPS_MAX + 1];
	size_t count, now;
};

/* Takes over the step's set. Steps that were undone are dropped, and the oldest if room is short.
 */
void history_add(struct history *history, const struct step *step);
void history_forget_undone(struct history *history);
void history_free(struct history *history);

#endif
