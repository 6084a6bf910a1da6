/* A walk through a table with its repeats unrolled. Callers must bound how far they go. */
#ifndef WF_ANALYSIS_WALK_H
#define WF_ANALYSIS_WALK_H

#include "libwf/model/band.h"

struct wf_walk {
	const struct wf_table *table;
	size_t reached, group, phase;
	uint32_t play, pair_play;
	uint32_t frames_left; /* of the present phase; 0 once the table has ended */
};

struct wf_walk wf_walk_start(const struct wf_band *band, enum wf_table_id table);
/* Passes up to `frames_left` frames and returns their level. An ended table rests at 0 V. */
enum wf_level wf_walk_advance(struct wf_walk *walk, uint32_t frames);

#endif
