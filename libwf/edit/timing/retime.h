/*
 * The search behind scaling and balancing: whole frame counts, as near as can be to wanted ones,
 * that keep a few sums (a cycle's charge, a difference in length) close to zero.
 */
#ifndef WF_EDIT_TIMING_RETIME_H
#define WF_EDIT_TIMING_RETIME_H

#include "libwf/analysis/drive.h"

enum {
	WF_COUNTS_MAX = WF_TABLE_COUNT * WF_GROUPS_MAX * WF_PHASES,
	WF_SUMS_MAX = WF_CYCLES_MAX + WF_TABLE_COUNT - 1,
};

/* A tolerance that allows for nothing but floating-point dust, in frames. */
#define WF_EXACTLY 1e-6

/* For each phase of a band, the frames that it should have; 0 for one that must not change. */
struct wf_wanted {
	double frames[WF_TABLE_COUNT][WF_GROUPS_MAX][WF_PHASES];
	bool apart; /* tables need not stay in step */
};

/* One frame count. Tables that agree about a phase share its count, and so stay in step. */
struct wf_frame_count {
	uint8_t tables, group, phase;
	uint32_t frames, fewest, most;
	double wanted, plays;
	double effects[WF_SUMS_MAX]; /* of one more frame, on each sum */
};

/* Sums and tolerances are in frames. */
struct wf_retiming {
	struct wf_band *band;
	size_t count_total, sum_count;
	struct wf_frame_count counts[WF_COUNTS_MAX];
	double sums[WF_SUMS_MAX], tolerances[WF_SUMS_MAX];
	double frames_changed; /* by the solution, repeats counted */
};

/* Starts from the band's present frames. A phase may have any number of frames but 0. */
void wf_retiming_init(struct wf_retiming *retiming, struct wf_band *band,
		      const struct wf_wanted *wanted);
void wf_retiming_hold_cycle(struct wf_retiming *retiming, const struct wf_cycle *cycle,
			    double tolerance_frames);
/* Adds no sum where the two tables are in step throughout. */
void wf_retiming_hold_lengths(struct wf_retiming *retiming, enum wf_table_id a, enum wf_table_id b);
/* Writes the frames into the band. False, with the band untouched, if it finds none that serve. */
bool wf_retiming_solve(struct wf_retiming *retiming);

/* The cycle's charge, in frames at the strongest rail. */
double wf_cycle_frames(const struct wf_cycle *cycle);

#endif
