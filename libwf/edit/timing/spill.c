/* Every choice here follows from counts alone, so tables that were in step stay in step. */
#include "libwf/edit/timing/spill.h"

#include <math.h>
#include <string.h>

#include "libwf/edit/groups.h"

/* A pair or a whole group: phases under one repeat count. */
struct loop {
	double *wanted;
	size_t phases;
	uint32_t *plays;
	uint32_t max_plays;
};

static double longest(const double *wanted, size_t count)
{
	double most = 0;

	for (size_t p = 0; p < count; p++)
		if (wanted[p] > most)
			most = wanted[p];
	return most;
}

static size_t live_phases(const double *wanted, size_t count)
{
	size_t live = 0;

	for (size_t p = 0; p < count; p++)
		live += wanted[p] > 0;
	return live;
}

static void set_plays(struct loop loop, double plays)
{
	for (size_t p = 0; p < loop.phases; p++)
		loop.wanted[p] *= *loop.plays / plays;
	*loop.plays = (uint32_t)plays;
}

static void fit_loop(struct loop loop, double max_frames, enum wf_spill how)
{
	const double most = longest(loop.wanted, loop.phases);

	if (most > 0 && most < 1 && *loop.plays > 1) {
		/* No phase can be shorter than a frame, so there must be fewer of them. */
		set_plays(loop, fmax(1, round(*loop.plays * most)));
	} else if (most >= max_frames + 0.5) {
		/* Repeating phases that play once would chop a long pulse into alternating ones. */
		if (live_phases(loop.wanted, loop.phases) == 1 ||
		    (how >= WF_SPILL_CYCLES && *loop.plays > 1))
			set_plays(loop,
				  fmin(ceil(*loop.plays * most / max_frames), loop.max_plays));
	}
}

/* Moves phase `first` and those after it to a new group, unless that would cut a repeat in two. */
static void cut_group(struct wf_band *band, struct wf_wanted *all, enum wf_table_id t, size_t g,
		      size_t first)
{
	struct wf_group *group = &band->tables[t].groups[g];
	double(*wanted)[WF_PHASES] = all->frames[t];
	const size_t count = band->layout->groups[t];

	if (group->plays != 1 || (first % 2 == 1 && group->pair_plays[first / 2] != 1) ||
	    longest(wanted[count - 1], WF_PHASES) > 0)
		return;
	/* The last group is spare if it never plays, whatever a vendor left in it. */
	wf_group_clear(&band->tables[t].groups[count - 1]);
	if (!wf_open_group(band, t, g + 1))
		return;
	memmove(wanted[g + 1], wanted[g], (count - 1 - g) * sizeof(wanted[g]));
	group[1] = group[0];
	group[1].line = 0;
	for (size_t p = 0; p < WF_PHASES; p++) {
		const size_t loser = p < first ? 1 : 0;
		group[loser].phases[p] = (struct wf_phase){ 0 };
		wanted[g + loser][p] = 0;
	}
	group[0].pair_plays[1] = first <= 2 ? 1 : group[0].pair_plays[1];
	group[1].pair_plays[0] = first >= 2 ? 1 : group[1].pair_plays[0];
}

/* Cuts the group before its first overlong phase, or after it if that phase comes first. */
static void isolate_overflow(struct wf_band *band, struct wf_wanted *all, enum wf_table_id t,
			     size_t g)
{
	const double *wanted = all->frames[t][g];

	if (band->gates_on || band->vcom_high || live_phases(wanted, WF_PHASES) < 2)
		return;
	for (size_t p = 0; p < WF_PHASES; p++) {
		if (wanted[p] >= band->layout->max_frames + 0.5) {
			cut_group(band, all, t, g, live_phases(wanted, p) > 0 ? p : p + 1);
			return;
		}
	}
}

static void fit_group(const struct wf_layout *layout, struct wf_group *group, double *wanted,
		      enum wf_spill how)
{
	for (size_t pair = 0; pair < WF_PAIRS; pair++)
		fit_loop((struct loop){ &wanted[2 * pair], 2, &group->pair_plays[pair],
					layout->max_pair_plays },
			 layout->max_frames, how);
	fit_loop((struct loop){ wanted, WF_PHASES, &group->plays, layout->max_plays },
		 layout->max_frames, how);
}

/* With no repeats to take the excess, a long phase becomes several in a row. False for no room. */
static bool split_phases(struct wf_band *band, struct wf_wanted *all, enum wf_table_id t)
{
	const size_t room = (size_t)band->layout->groups[t] * WF_PHASES;
	const struct wf_table before = band->tables[t];
	double wanted[WF_GROUPS_MAX][WF_PHASES];
	size_t next = 0;

	memcpy(wanted, all->frames[t], sizeof(wanted));
	memset(all->frames[t], 0, sizeof(wanted));
	for (size_t g = 0; g < band->layout->groups[t]; g++)
		wf_group_clear(&band->tables[t].groups[g]);
	for (size_t i = 0; i < room; i++) {
		const double frames = wanted[i / WF_PHASES][i % WF_PHASES];
		size_t pieces = frames > 0 ? (size_t)fmin(fmax(1, ceil(round(frames) /
								       band->layout->max_frames)),
							  (double)room + 1)
					   : 0;
		double left = frames;

		/* All pieces but the last are whole, so that only one is rounded. */
		for (; pieces > 0; pieces--, next++) {
			const double piece = pieces > 1 ? round(left / (double)pieces) : left;

			if (next == room)
				return false;
			band->tables[t].groups[next / WF_PHASES].phases[next % WF_PHASES] =
				before.groups[i / WF_PHASES].phases[i % WF_PHASES];
			all->frames[t][next / WF_PHASES][next % WF_PHASES] = piece;
			left -= piece;
		}
	}
	return true;
}

bool wf_spill(struct wf_band *band, struct wf_wanted *wanted, enum wf_spill how)
{
	const struct wf_layout *layout = band->layout;

	for (enum wf_table_id t = 0; t < WF_TABLE_COUNT; t++) {
		for (size_t g = 0; g < layout->groups[t]; g++) {
			double *frames = wanted->frames[t][g];
			if (longest(frames, WF_PHASES) == 0)
				continue;
			if (layout->max_plays == 1 &&
			    longest(frames, WF_PHASES) >= layout->max_frames + 0.5 &&
			    !split_phases(band, wanted, t))
				return false;
			if (how >= WF_SPILL_SPLIT)
				isolate_overflow(band, wanted, t, g);
			fit_group(layout, &band->tables[t].groups[g], frames, how);
			if (longest(frames, WF_PHASES) >= layout->max_frames + 0.5)
				return false;
		}
	}
	return true;
}
