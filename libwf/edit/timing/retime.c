/*
 * A beam search over the frame counts that may change. It settles one count after another. A trial
 * is a choice for the counts so far; its score is how far they are from the wanted ones, plus how
 * far the sums are from zero. Trials with the same sums have the same future, so only the best of
 * them is kept, and only the best few in all. A narrow beam nearly always succeeds, so wider ones
 * are a fallback.
 */
#include "libwf/edit/timing/retime.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "libwf/analysis/timing.h"

struct standing {
	double sums[WF_SUMS_MAX];
	double cost, score;
};

/* The counts settled so far; the others stand as they began. */
struct trial {
	struct standing standing;
	uint8_t frames[WF_COUNTS_MAX];
};

/* Best score first. */
struct beam {
	struct trial *trials;
	uint16_t *order;
	size_t count, width;
};

static const struct effort {
	size_t width;
	int radius; /* frames either way that every count tries */
} efforts[] = { { 6, 1 }, { 32, 2 }, { 192, 5 } };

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
	const size_t s = add_sum(retiming, apart, WF_EXACTLY);

	for (size_t k = 0; k < retiming->count_total; k++) {
		struct wf_frame_count *count = &retiming->counts[k];
		count->effects[s] = count->plays *
				    (!!(count->tables & (1U << a)) - !!(count->tables & (1U << b)));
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

/* Frames played too many or too few. One counts for more in a short phase, being a larger share. */
static double count_cost(const struct wf_frame_count *count, double frames)
{
	const double error = fabs(frames - count->wanted);

	return count->plays * error * (1 + error / (count->wanted + 1));
}

static bool same_sums(const struct standing *a, const struct standing *b, size_t count)
{
	for (size_t s = 0; s < count; s++)
		if (fabs(a->sums[s] - b->sums[s]) > WF_EXACTLY)
			return false;
	return true;
}

static const struct standing *ranked(const struct beam *beam, size_t rank)
{
	return &beam->trials[beam->order[rank]].standing;
}

/* The rank that a new trial would free: its twin's, a new last one, or the worst's. */
static size_t rank_to_replace(const struct beam *beam, const struct standing *standing,
			      size_t sum_count)
{
	for (size_t rank = 0; rank < beam->count; rank++)
		if (same_sums(ranked(beam, rank), standing, sum_count))
			return rank;
	return beam->count < beam->width ? beam->count : beam->count - 1;
}

/* Makes room for a trial at the rank that its score earns. NULL if it is not worth keeping. */
static struct trial *make_room(struct beam *beam, const struct standing *standing, size_t sum_count)
{
	if (beam->count == beam->width && ranked(beam, beam->count - 1)->score <= standing->score)
		return NULL;

	size_t rank = rank_to_replace(beam, standing, sum_count);

	if (rank == beam->count)
		beam->order[beam->count++] = (uint16_t)rank;
	else if (ranked(beam, rank)->score <= standing->score)
		return NULL;

	const uint16_t slot = beam->order[rank];

	for (; rank > 0 && ranked(beam, rank - 1)->score > standing->score; rank--)
		beam->order[rank] = beam->order[rank - 1];
	beam->order[rank] = slot;
	return &beam->trials[slot];
}

/* Whether each sum is in tolerance, or some count after the k-th can still move it. */
static bool can_recover(const struct wf_retiming *retiming, size_t k, const double *sums)
{
	for (size_t s = 0; s < retiming->sum_count; s++) {
		size_t later = k + 1;
		if (fabs(sums[s]) <= retiming->tolerances[s])
			continue;
		while (later < retiming->count_total && retiming->counts[later].effects[s] == 0)
			later++;
		if (later == retiming->count_total)
			return false;
	}
	return true;
}

static void try_step(const struct wf_retiming *retiming, size_t k, const struct trial *from,
		     double step, struct beam *next)
{
	const struct wf_frame_count *count = &retiming->counts[k];
	const double frames = count->frames + step;
	struct standing trial;

	if (frames < count->fewest || frames > count->most)
		return;
	for (size_t s = 0; s < retiming->sum_count; s++)
		trial.sums[s] = from->standing.sums[s] + step * count->effects[s];
	if (!can_recover(retiming, k, trial.sums))
		return;
	trial.cost = from->standing.cost + count_cost(count, frames);
	trial.score = trial.cost + excess(retiming, trial.sums);

	struct trial *kept = make_room(next, &trial, retiming->sum_count);
	if (kept) {
		kept->standing = trial;
		memcpy(kept->frames, from->frames, k);
		kept->frames[k] = (uint8_t)frames;
	}
}

/* Small steps, and each larger one that would settle a sum by itself. */
static void vary_count(const struct wf_retiming *retiming, size_t k, const struct trial *from,
		       int radius, struct beam *next)
{
	const struct wf_frame_count *count = &retiming->counts[k];

	for (int step = -radius; step <= radius; step++)
		try_step(retiming, k, from, step, next);
	for (size_t s = 0; s < retiming->sum_count; s++) {
		const double over = fabs(from->standing.sums[s]) - retiming->tolerances[s];
		if (count->effects[s] == 0 || over <= 0)
			continue;
		const double size = ceil(over / fabs(count->effects[s]));
		if (size > radius)
			try_step(retiming, k, from,
				 copysign(size, -from->standing.sums[s] * count->effects[s]), next);
	}
}

static void write_frames(struct wf_retiming *retiming, const struct trial *best)
{
	for (size_t k = 0; k < retiming->count_total; k++) {
		const struct wf_frame_count *count = &retiming->counts[k];
		retiming->frames_changed +=
			count->plays * fabs((double)best->frames[k] - count->frames);
		for (unsigned t = 0; t < WF_TABLE_COUNT; t++) {
			struct wf_group *group = &retiming->band->tables[t].groups[count->group];
			if (count->tables & (1U << t))
				group->phases[count->phase].frames = best->frames[k];
		}
	}
}

static bool search(struct wf_retiming *retiming, int radius, struct beam now, struct beam next)
{
	memcpy(now.trials[0].standing.sums, retiming->sums, sizeof(retiming->sums));
	now.trials[0].standing.cost = 0;
	now.order[0] = 0;
	now.count = 1;
	for (size_t k = 0; k < retiming->count_total; k++) {
		next.count = 0;
		for (size_t i = 0; i < now.count; i++)
			vary_count(retiming, k, &now.trials[now.order[i]], radius, &next);
		const struct beam spent = now;
		now = next;
		next = spent;
	}
	/* After the last count, only trials within tolerance are left. */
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
	if (excess(retiming, retiming->sums) == 0)
		return true;
	drop_idle_counts(retiming);
	qsort(retiming->counts, retiming->count_total, sizeof(retiming->counts[0]), coarsest_first);
	for (size_t e = 0; e < WF_COUNT(efforts) && retiming->count_total > 0; e++)
		if (search_with(retiming, &efforts[e]))
			return true;
	return false;
}
