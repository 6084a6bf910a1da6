/* Tables as plain lists of what they play, with the repeats written out. For pack.c. */
#ifndef WF_EDIT_CONVERT_RUNS_H
#define WF_EDIT_CONVERT_RUNS_H

#include "libwf/edit/convert/pack.h"

/* A stretch in which no level changes. */
struct wf_level_run {
	uint64_t frames;
	uint8_t levels[WF_TABLE_COUNT];
	int16_t rate_code;
	bool seam; /* it begins or follows one play of a repeat */
};

struct wf_runs {
	size_t count;
	struct wf_level_run items[WF_PACK_PHASES_MAX];
};

/* Which neighbours at the same levels become one run. */
enum wf_joining {
	WF_JOIN_NONE,
	WF_JOIN_WITHIN_PLAYS,
	WF_JOIN_ALL,
	WF_JOINING_COUNT
};

/* Each of these is false if there would be too many runs. */

/* The tables named by `bits`, on one timeline. One that has ended rests. */
bool wf_runs_of(const struct wf_table tables[WF_TABLE_COUNT], unsigned bits,
		enum wf_joining joining, struct wf_runs *runs, struct wf_runs scratch[2]);
/* Cuts runs of over `max_frames` into pieces, equal ones where it can, so that they repeat. */
bool wf_runs_cut(const struct wf_runs *runs, uint32_t max_frames, struct wf_runs *pieces);
bool wf_same_run(const struct wf_level_run *a, const struct wf_level_run *b);

#endif
