/*
 * A beam search. It turns one knob after another, and after each keeps only the most promising
 * distinct sets of sums. A narrow beam nearly always succeeds, so wider ones are a fallback.
 */
#include "libwf/edit/retime.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "libwf/analysis/timing.h"
#include "libwf/codec/lut.h"

/* The knobs turned so far; the others stand as they began. */
struct trial {
	double sums[WF_SUMS_MAX];
	double cost, score;
	uint8_t frames[WF_KNOBS_MAX];
};

/* Best score first. */
struct beam {
	struct trial *trials;
	uint16_t *order;
	size_t count, width;
};

static const struct effort {
	size_t width;
	int radius; /* frames either way that every knob tries */
} efforts[] = { { 6, 1 }, { 32, 2 }, { 192, 5 } };

double wf_cycle_frames(const struct wf_cycle *cycle)
{
	return cycle->net_volt_seconds / cycle->frame_volt_seconds;
}

static struct wf_knob *find_knob(struct wf_retiming *retiming, size_t first,
				 const struct wf_knob *like)
{
	for (size_t k = first; k < retiming->knob_count; k++) {
		struct wf_knob *knob = &retiming->knobs[k];
		if (knob->wanted == like->wanted && knob->plays == like->plays)
			return knob;
	}
	retiming->knobs[retiming->knob_count] = *like;
	return &retiming->knobs[retiming->knob_count++];
}

static void add_knobs(struct wf_retiming *retiming, const struct wf_wanted *wanted, uint8_t g,
		      uint8_t p)
{
	const size_t first = retiming->knob_count;

	for (unsigned t = 0; t < WF_TABLE_COUNT; t++) {
		const struct wf_group *group = &retiming->band->tables[t].groups[g];
		if (wanted->frames[t][g][p] == 0)
			continue;
		const struct wf_knob like = {
			.group = g,
			.phase = p,
			.frames = group->phases[p].frames,
			.fewest = 1,
			.most = retiming->band->layout->max_frames,
			.wanted = wanted->frames[t][g][p],
			.plays = (double)wf_phase_plays(group, p),
		};
		find_knob(retiming, wanted->apart ? retiming->knob_count : first, &like)->tables |=
			(uint8_t)(1U << t);
	}
}

void wf_retiming_init(struct wf_retiming *retiming, struct wf_band *band,
		      const struct wf_wanted *wanted)
{
	retiming->band = band;
	retiming->knob_count = 0;
	retiming->sum_count = 0;
	retiming->frames_changed = 0;
	for (uint8_t g = 0; g < (uint8_t)WF_GROUPS_MAX; g++)
		for (uint8_t p = 0; p < (uint8_t)WF_PHASES; p++)
			add_knobs(retiming, wanted, g, p);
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
	for (size_t k = 0; k < retiming->knob_count; k++) {
		struct wf_knob *knob = &retiming->knobs[k];
		double volt_seconds = 0;
		for (unsigned t = 0; t < WF_TABLE_COUNT; t++) {
			const struct wf_group *group = &band->tables[t].groups[knob->group];
			const double drive =
				table_weight(cycle, t) * volts[group->phases[knob->phase].level];
			if (knob->tables & (1U << t) && drive != 0)
				volt_seconds += drive / wf_group_hz(band, group);
		}
		knob->effects[s] = knob->plays * volt_seconds / cycle->frame_volt_seconds;
	}
}

void wf_retiming_hold_lengths(struct wf_retiming *retiming, enum wf_table_id a, enum wf_table_id b)
{
	const double apart = (double)wf_table_frames(retiming->band, a) -
			     (double)wf_table_frames(retiming->band, b);
	const size_t s = add_sum(retiming, apart, WF_EXACTLY);

	for (size_t k = 0; k < retiming->knob_count; k++) {
		struct wf_knob *knob = &retiming->knobs[k];
		knob->effects[s] =
			knob->plays * (!!(knob->tables & (1U << a)) - !!(knob->tables & (1U << b)));
	}
}

/* How far the sums lie outside their tolerances, in all. */
static double excess(const struct wf_retiming *retiming, const double *sums)
{
	double total = 0;

	for (size_t s = 0; s < retiming->sum_count; s++)
		if (fabs(sums[s]) > retiming->tolerances[s])
			total += fabs(sums[s]) - retiming->tolerances[s];
	return total;
}

/* Frames played astray. One counts for more in a short phase, where it is a larger share. */
static double knob_cost(const struct wf_knob *knob, double frames)
{
	const double astray = fabs(frames - knob->wanted);

	return knob->plays * astray * (1 + astray / (knob->wanted + 1));
}

static bool same_sums(const struct trial *a, const struct trial *b, size_t count)
{
	for (size_t s = 0; s < count; s++)
		if (fabs(a->sums[s] - b->sums[s]) > WF_EXACTLY)
			return false;
	return true;
}

/* Where the trial belongs in the beam, in place of its twin or of the worst; NULL if nowhere. */
static struct trial *admit(struct beam *beam, const struct trial *trial, size_t sum_count)
{
	size_t rank = 0;

	if (beam->count == beam->width &&
	    trial->score >= beam->trials[beam->order[beam->count - 1]].score)
		return NULL;
	while (rank < beam->count && !same_sums(&beam->trials[beam->order[rank]], trial, sum_count))
		rank++;
	if (rank < beam->count && beam->trials[beam->order[rank]].score <= trial->score)
		return NULL;
	if (rank == beam->width)
		rank--;
	else if (rank == beam->count)
		beam->order[beam->count++] = (uint16_t)rank;

	const uint16_t slot = beam->order[rank];
	for (; rank > 0 && beam->trials[beam->order[rank - 1]].score > trial->score; rank--)
		beam->order[rank] = beam->order[rank - 1];
	beam->order[rank] = slot;
	return &beam->trials[slot];
}

/* Whether each sum is in tolerance, or some knob after the k-th can still move it. */
static bool can_recover(const struct wf_retiming *retiming, size_t k, const double *sums)
{
	for (size_t s = 0; s < retiming->sum_count; s++) {
		size_t later = k + 1;
		if (fabs(sums[s]) <= retiming->tolerances[s])
			continue;
		while (later < retiming->knob_count && retiming->knobs[later].effects[s] == 0)
			later++;
		if (later == retiming->knob_count)
			return false;
	}
	return true;
}

static void try_step(const struct wf_retiming *retiming, size_t k, const struct trial *from,
		     double step, struct beam *next)
{
	const struct wf_knob *knob = &retiming->knobs[k];
	const double frames = knob->frames + step;
	struct trial trial;

	if (frames < knob->fewest || frames > knob->most)
		return;
	for (size_t s = 0; s < retiming->sum_count; s++)
		trial.sums[s] = from->sums[s] + step * knob->effects[s];
	if (!can_recover(retiming, k, trial.sums))
		return;
	trial.cost = from->cost + knob_cost(knob, frames);
	trial.score = trial.cost + excess(retiming, trial.sums);

	struct trial *kept = admit(next, &trial, retiming->sum_count);
	if (kept) {
		memcpy(kept, &trial, offsetof(struct trial, frames));
		memcpy(kept->frames, from->frames, k);
		kept->frames[k] = (uint8_t)frames;
	}
}

/* Small steps, and each larger one that would settle a sum by itself. */
static void turn_knob(const struct wf_retiming *retiming, size_t k, const struct trial *from,
		      int radius, struct beam *next)
{
	const struct wf_knob *knob = &retiming->knobs[k];

	for (int step = -radius; step <= radius; step++)
		try_step(retiming, k, from, step, next);
	for (size_t s = 0; s < retiming->sum_count; s++) {
		const double over = fabs(from->sums[s]) - retiming->tolerances[s];
		if (knob->effects[s] == 0 || over <= 0)
			continue;
		const double size = ceil(over / fabs(knob->effects[s]));
		if (size > radius)
			try_step(retiming, k, from,
				 copysign(size, -from->sums[s] * knob->effects[s]), next);
	}
}

static void write_frames(struct wf_retiming *retiming, const struct trial *best)
{
	for (size_t k = 0; k < retiming->knob_count; k++) {
		const struct wf_knob *knob = &retiming->knobs[k];
		retiming->frames_changed +=
			knob->plays * fabs((double)best->frames[k] - knob->frames);
		for (unsigned t = 0; t < WF_TABLE_COUNT; t++) {
			struct wf_group *group = &retiming->band->tables[t].groups[knob->group];
			if (knob->tables & (1U << t))
				group->phases[knob->phase].frames = best->frames[k];
		}
	}
}

static bool search(struct wf_retiming *retiming, int radius, struct beam now, struct beam next)
{
	memcpy(now.trials[0].sums, retiming->sums, sizeof(retiming->sums));
	now.trials[0].cost = 0;
	now.order[0] = 0;
	now.count = 1;
	for (size_t k = 0; k < retiming->knob_count; k++) {
		next.count = 0;
		for (size_t i = 0; i < now.count; i++)
			turn_knob(retiming, k, &now.trials[now.order[i]], radius, &next);
		const struct beam spent = now;
		now = next;
		next = spent;
	}
	/* After the last knob, only trials within tolerance are left. */
	if (now.count > 0)
		write_frames(retiming, &now.trials[now.order[0]]);
	return now.count > 0;
}

static bool search_with(struct wf_retiming *retiming, const struct effort *effort)
{
	const size_t width = effort->width;
	struct trial *trials = malloc(2 * width * sizeof(*trials));
	uint16_t *order = malloc(2 * width * sizeof(*order));
	const bool found =
		trials && order &&
		search(retiming, effort->radius, (struct beam){ trials, order, 0, width },
		       (struct beam){ trials + width, order + width, 0, width });

	free(trials);
	free(order);
	return found;
}

/* Coarse knobs first, so that the fine ones can mop up after them. */
static int coarsest_first(const void *left, const void *right)
{
	const struct wf_knob *a = left;
	const struct wf_knob *b = right;

	if (a->plays != b->plays)
		return a->plays > b->plays ? -1 : 1;
	if (a->group != b->group)
		return a->group - b->group;
	return a->phase != b->phase ? a->phase - b->phase : a->tables - b->tables;
}

static void drop_idle_knobs(struct wf_retiming *retiming)
{
	size_t kept = 0;

	for (size_t k = 0; k < retiming->knob_count; k++) {
		bool acts = false;
		for (size_t s = 0; s < retiming->sum_count; s++)
			acts = acts || retiming->knobs[k].effects[s] != 0;
		if (acts && retiming->knobs[k].fewest < retiming->knobs[k].most)
			retiming->knobs[kept++] = retiming->knobs[k];
	}
	retiming->knob_count = kept;
}

bool wf_retiming_solve(struct wf_retiming *retiming)
{
	if (excess(retiming, retiming->sums) == 0)
		return true;
	drop_idle_knobs(retiming);
	qsort(retiming->knobs, retiming->knob_count, sizeof(retiming->knobs[0]), coarsest_first);
	for (size_t e = 0; e < WF_COUNT(efforts) && retiming->knob_count > 0; e++)
		if (search_with(retiming, &efforts[e]))
			return true;
	return false;
}
