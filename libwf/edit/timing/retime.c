#include "libwf/edit/timing/retime.h"

#include <math.h>
#include <stdlib.h>

#include "libwf/analysis/timing.h"
#include "libwf/edit/timing/beam.h"

double wf_cycle_frames(const struct wf_cycle *cycle)
{
	return cycle->net_volt_seconds / cycle->frame_volt_seconds;
}

static struct wf_frame_count *find_count(struct wf_retiming *retiming, size_t first,
					 const struct wf_frame_count *like)
{
	for (size_t k = first; k < retiming->count_total; k++) {
		struct wf_frame_count *count = &retiming->counts[k];
		if (count->wanted == like->wanted && count->plays == like->plays)
			return count;
	}
	retiming->counts[retiming->count_total] = *like;
	return &retiming->counts[retiming->count_total++];
}

static void add_counts(struct wf_retiming *retiming, const struct wf_wanted *wanted, uint8_t g,
		       uint8_t p)
{
	const size_t first = retiming->count_total;

	for (unsigned t = 0; t < WF_TABLE_COUNT; t++) {
		const struct wf_group *group = &retiming->band->tables[t].groups[g];
		if (wanted->frames[t][g][p] == 0)
			continue;
		const struct wf_frame_count like = {
			.group = g,
			.phase = p,
			.frames = group->phases[p].frames,
			.fewest = 1,
			.most = retiming->band->layout->max_frames,
			.wanted = wanted->frames[t][g][p],
			.plays = (double)wf_phase_plays(group, p),
		};
		find_count(retiming, wanted->apart ? retiming->count_total : first, &like)
			->tables |= (uint8_t)(1U << t);
	}
}

void wf_retiming_init(struct wf_retiming *retiming, struct wf_band *band,
		      const struct wf_wanted *wanted)
{
	retiming->band = band;
	retiming->count_total = 0;
	retiming->sum_count = 0;
	retiming->frames_changed = 0;
	for (uint8_t g = 0; g < (uint8_t)WF_GROUPS_MAX; g++)
		for (uint8_t p = 0; p < (uint8_t)WF_PHASES; p++)
			add_counts(retiming, wanted, g, p);
}

static size_t add_sum(struct wf_retiming *retiming, double sum, double tolerance)
{
	retiming->sums[retiming->sum_count] = sum;
	retiming->tolerances[retiming->sum_count] = tolerance;
	return retiming->sum_count++;
}

/* A swing of VCOM counts against each table of the cycle. */
static double table_weight(const struct wf_cycle *cycle, unsigned table)
{
	if (table == WF_VCOM)
		return -(double)__builtin_popcount(cycle->tables);
	return (cycle->tables >> table) & 1U;
}

void wf_retiming_hold_cycle(struct wf_retiming *retiming, const struct wf_cycle *cycle,
			    double tolerance_frames)
{
	const struct wf_band *band = retiming->band;
	const size_t s = add_sum(retiming, wf_cycle_frames(cycle), tolerance_frames);
	double volts[WF_LEVEL_COUNT];

	for (int level = 0; level < WF_LEVEL_COUNT; level++)
		volts[level] = wf_level_volts(band, (enum wf_level)level);
	for (size_t k = 0; k < retiming->count_total; k++) {
		struct wf_frame_count *count = &retiming->counts[k];
		double volt_seconds = 0;
		for (unsigned t = 0; t < WF_TABLE_COUNT; t++) {
			const struct wf_group *group = &band->tables[t].groups[count->group];
			const double drive =
				table_weight(cycle, t) * volts[group->phases[count->phase].level];
			if (count->tables & (1U << t) && drive != 0)
				volt_seconds += drive / wf_group_hz(band, group);
		}
		count->effects[s] = count->plays * volt_seconds / cycle->frame_volt_seconds;
	}
}

void wf_retiming_hold_lengths(struct wf_retiming *retiming, enum wf_table_id a, enum wf_table_id b)
{
	const double apart = (double)wf_table_frames(retiming->band, a) -
			     (double)wf_table_frames(retiming->band, b);
	bool can_part = apart != 0;

	for (size_t k = 0; k < retiming->count_total; k++) {
		struct wf_frame_count *count = &retiming->counts[k];
		const int sign = !!(count->tables & (1U << a)) - !!(count->tables & (1U << b));

		count->effects[retiming->sum_count] = count->plays * sign;
		can_part = can_part || sign != 0;
	}
	if (can_part)
		add_sum(retiming, apart, WF_EXACTLY);
}

static bool settled(const struct wf_retiming *retiming)
{
	for (size_t s = 0; s < retiming->sum_count; s++)
		if (fabs(retiming->sums[s]) > retiming->tolerances[s])
			return false;
	return true;
}

static void write_frames(struct wf_retiming *retiming, const uint8_t *frames)
{
	for (size_t k = 0; k < retiming->count_total; k++) {
		const struct wf_frame_count *count = &retiming->counts[k];
		retiming->frames_changed += count->plays * fabs((double)frames[k] - count->frames);
		for (unsigned t = 0; t < WF_TABLE_COUNT; t++) {
			struct wf_group *group = &retiming->band->tables[t].groups[count->group];
			if (count->tables & (1U << t))
				group->phases[count->phase].frames = frames[k];
		}
	}
}

/* Coarse counts first, so that the fine ones can mop up after them. */
static int coarsest_first(const void *left, const void *right)
{
	const struct wf_frame_count *a = left;
	const struct wf_frame_count *b = right;

	if (a->plays != b->plays)
		return a->plays > b->plays ? -1 : 1;
	if (a->group != b->group)
		return a->group - b->group;
	return a->phase != b->phase ? a->phase - b->phase : a->tables - b->tables;
}

static void drop_idle_counts(struct wf_retiming *retiming)
{
	size_t kept = 0;

	for (size_t k = 0; k < retiming->count_total; k++) {
		bool acts = false;
		for (size_t s = 0; s < retiming->sum_count; s++)
			acts = acts || retiming->counts[k].effects[s] != 0;
		if (acts && retiming->counts[k].fewest < retiming->counts[k].most)
			retiming->counts[kept++] = retiming->counts[k];
	}
	retiming->count_total = kept;
}

bool wf_retiming_solve(struct wf_retiming *retiming)
{
	uint8_t frames[WF_COUNTS_MAX];

	if (settled(retiming))
		return true;
	drop_idle_counts(retiming);
	qsort(retiming->counts, retiming->count_total, sizeof(retiming->counts[0]), coarsest_first);
	if (retiming->count_total == 0 || !wf_beam_search(retiming, frames))
		return false;
	write_frames(retiming, frames);
	return true;
}
