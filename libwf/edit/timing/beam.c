/*
 * A beam search over the frame counts that may change. It settles one count after another. A trial
 * is a choice for the counts so far; its score is how far they are from the wanted ones, plus how
 * far the sums are from zero. Trials with the same sums have the same future, so only the best of
 * them is kept, and only the best few in all. A narrow beam nearly always succeeds, so wider ones
 * are a fallback.
 *
 * Stored files hold a scale and not its result, so the outcome must never change. That fixes the
 * efforts, the arithmetic of a score, and the order of equal scores: by the rank of the trial that
 * they come from, then small steps upwards, then large steps by sum.
 */
#include "libwf/edit/timing/beam.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
	WIDTH_MAX = 192,
	RADIUS_MAX = 5,
	STEPS = 2 * RADIUS_MAX + 2, /* an even number, so that compilers score them in pairs */
	OFFERS_MAX = WIDTH_MAX * (STEPS + WF_SUMS_MAX),
	BUCKETS_PER_TRIAL = 4,
	TWIN_SLOTS = 1024,
};

static const struct effort {
	size_t width;
	int radius; /* frames either way that every count tries */
} efforts[] = { { 6, 1 }, { 32, 2 }, { WIDTH_MAX, RADIUS_MAX } };

struct trial {
	double sums[WF_SUMS_MAX];
	double cost;
};

/* The frames of one count, and the rank of the trial that they extend. */
struct choice {
	uint16_t parent, frames;
};

struct offer {
	double score;
	struct choice choice;
};

struct search {
	const struct wf_retiming *retiming;
	const struct effort *effort;
	size_t movers[WF_SUMS_MAX]; /* how many counts it takes to include all that move a sum */

	size_t settled; /* counts so far */
	struct trial beams[2][WIDTH_MAX];
	size_t trial_count; /* of the newer beam, whose best comes first */
	struct choice history[WF_COUNTS_MAX][WIDTH_MAX];

	double step_scores[WIDTH_MAX][STEPS];
	double bound; /* no offer with a higher score can enter the beam */
	struct offer offers[OFFERS_MAX], sorted[OFFERS_MAX];
	size_t offer_count;
	uint16_t twins[TWIN_SLOTS]; /* a hash table by sums, of ranks plus one */
};

/* How far a sum lies outside its tolerance, or 0; exact, and without a branch. */
static double excess(double sum, double tolerance)
{
	const double over = fabs(sum) - tolerance;

	return (over + fabs(over)) / 2;
}

/* Frames played too many or too few. One counts for more in a short phase, being a larger share. */
static double count_cost(const struct wf_frame_count *count, double frames)
{
	const double error = fabs(frames - count->wanted);

	if (frames < count->fewest || frames > count->most)
		return INFINITY;
	return count->plays * error * (1 + error / (count->wanted + 1));
}

/* Whether the count in hand is the last chance to bring this sum into tolerance. */
static bool is_final(const struct search *search, size_t s)
{
	return search->movers[s] <= search->settled + 1;
}

/* Infinite for a step that is not allowed. The scores stay in registers once the loops unroll. */
static void score_small_steps(struct search *search, const struct trial *beam)
{
	const struct wf_retiming *retiming = search->retiming;
	const struct wf_frame_count *count = &retiming->counts[search->settled];
	double costs[STEPS], moves[WF_SUMS_MAX][STEPS];

	for (int j = 0; j < STEPS; j++) {
		const double step = j - RADIUS_MAX;

		costs[j] = fabs(step) > search->effort->radius
				   ? INFINITY
				   : count_cost(count, count->frames + step);
		for (size_t s = 0; s < retiming->sum_count; s++)
			moves[s][j] = step * count->effects[s];
	}
	for (size_t i = 0; i < search->trial_count; i++) {
		double excesses[STEPS] = { 0 };

		for (size_t s = 0; s < retiming->sum_count; s++) {
#pragma GCC unroll 12
			for (int j = 0; j < STEPS; j++)
				excesses[j] += excess(beam[i].sums[s] + moves[s][j],
						      retiming->tolerances[s]);
		}
#pragma GCC unroll 12
		for (int j = 0; j < STEPS; j++)
			search->step_scores[i][j] = beam[i].cost + costs[j] + excesses[j];
	}
	for (size_t s = 0; s < retiming->sum_count; s++)
		for (size_t i = 0; is_final(search, s) && i < search->trial_count; i++)
			for (int j = 0; j < STEPS; j++)
				if (fabs(beam[i].sums[s] + moves[s][j]) > retiming->tolerances[s])
					search->step_scores[i][j] = INFINITY;
}

/*
 * One step, taken from each trial of a full beam, gives enough different trials to fill the next.
 * So the worst of those bounds the scores that matter.
 */
static double bound_of(const struct search *search)
{
	double bound = DBL_MAX;

	for (int j = 0; j < STEPS && search->trial_count == search->effort->width; j++) {
		double worst = 0;

		for (size_t i = search->trial_count; i-- > 0 && worst < bound;)
			worst = search->step_scores[i][j] > worst ? search->step_scores[i][j]
								  : worst;
		bound = fmin(bound, worst);
	}
	return bound;
}

static double score_step(const struct search *search, const struct trial *from, double step)
{
	const struct wf_retiming *retiming = search->retiming;
	const struct wf_frame_count *count = &retiming->counts[search->settled];
	const double cost = from->cost + count_cost(count, count->frames + step);
	double total = 0;

	for (size_t s = 0; s < retiming->sum_count && cost <= search->bound; s++) {
		const double over =
			excess(from->sums[s] + step * count->effects[s], retiming->tolerances[s]);

		if (is_final(search, s) && over > 0)
			return INFINITY;
		total += over;
	}
	return cost + total;
}

/* The small steps, and each larger one that would settle a sum by itself. */
static void gather_offers(struct search *search, const struct trial *beam)
{
	const struct wf_retiming *retiming = search->retiming;
	const struct wf_frame_count *count = &retiming->counts[search->settled];
	const int radius = search->effort->radius;
	const int lowest = (int)fmax(-radius, (double)count->fewest - count->frames);
	const double bound = search->bound;
	struct offer *end = search->offers;

	for (size_t i = 0; i < search->trial_count; i++) {
		/* An offer is always written, and kept by moving on: a branch would be slower. */
		for (int step = lowest; step <= radius; step++) {
			*end = (struct offer){ search->step_scores[i][step + RADIUS_MAX],
					       { (uint16_t)i,
						 (uint16_t)((int)count->frames + step) } };
			end += end->score <= bound;
		}
		for (size_t s = 0; s < retiming->sum_count; s++) {
			const double over = fabs(beam[i].sums[s]) - retiming->tolerances[s];

			if (count->effects[s] == 0 || over / fabs(count->effects[s]) <= radius)
				continue;
			const double step = copysign(ceil(over / fabs(count->effects[s])),
						     -beam[i].sums[s] * count->effects[s]);
			const double score = score_step(search, &beam[i], step);
			if (score <= bound)
				*end++ = (struct offer){
					score, { (uint16_t)i, (uint16_t)(count->frames + step) }
				};
		}
	}
	search->offer_count = (size_t)(end - search->offers);
}

/* A counting sort into ranges of score, which keeps the order within each. `ends` delimits them. */
static void sort_roughly(struct search *search, uint16_t *ends, size_t buckets)
{
	const struct offer *offers = search->offers;
	const size_t count = search->offer_count;
	double lowest = DBL_MAX, highest = 0;
	uint16_t bucket_of[OFFERS_MAX];

	for (size_t i = 0; i < count; i++) {
		lowest = offers[i].score < lowest ? offers[i].score : lowest;
		highest = offers[i].score > highest ? offers[i].score : highest;
	}

	const double per_score = (double)(buckets - 1) / (highest - lowest + WF_EXACTLY);

	memset(ends, 0, (buckets + 1) * sizeof(*ends));
	for (size_t i = 0; i < count; i++) {
		bucket_of[i] = (uint16_t)((offers[i].score - lowest) * per_score);
		ends[bucket_of[i] + 1]++;
	}
	for (size_t b = 1; b < buckets; b++)
		ends[b] += ends[b - 1];
	for (size_t i = 0; i < count; i++)
		search->sorted[ends[bucket_of[i]]++] = offers[i];
}

static void sort_exactly(struct offer *offers, size_t count)
{
	for (size_t i = 1; i < count; i++) {
		const struct offer moving = offers[i];
		size_t at = i;

		for (; at > 0 && offers[at - 1].score > moving.score; at--)
			offers[at] = offers[at - 1];
		offers[at] = moving;
	}
}

static bool same_sums(const struct trial *a, const struct trial *b, size_t count)
{
	for (size_t s = 0; s < count; s++)
		if (fabs(a->sums[s] - b->sums[s]) > WF_EXACTLY)
			return false;
	return true;
}

/* The slot that holds the trial's twin, or else the free one at which the look for it ends. */
static inline uint16_t *twin_slot(struct search *search, const struct trial *beam,
				  const struct trial *trial, double key)
{
	size_t slot = (size_t)(int64_t)key % TWIN_SLOTS;

	while (search->twins[slot] &&
	       !same_sums(&beam[search->twins[slot] - 1], trial, search->retiming->sum_count))
		slot = (slot + 1) % TWIN_SLOTS;
	return &search->twins[slot];
}

/* Puts the offer at the end of the next beam, unless a better one has the same sums. */
static void admit(struct search *search, struct choice choice, const struct trial *beam,
		  struct trial *next)
{
	/* Unrelated weights scatter the keys. Those of twins differ by less than the margin. */
	static const double weights[WF_SUMS_MAX] = { 37.37,  211.21, 587.53, 97.91, 331.77,
						     149.13, 443.29, 277.61, 59.83 };
	const double margin = 2500 * WF_EXACTLY;
	const struct wf_frame_count *count = &search->retiming->counts[search->settled];
	const struct trial *from = &beam[choice.parent];
	const double step = (double)choice.frames - count->frames;
	struct trial *trial = &next[search->trial_count];
	double key = 0;

	for (size_t s = 0; s < search->retiming->sum_count; s++) {
		trial->sums[s] = from->sums[s] + step * count->effects[s];
		key += weights[s] * trial->sums[s];
	}

	uint16_t *slot = twin_slot(search, next, trial, key);
	const bool borderline = (int64_t)(key - margin) != (int64_t)(key + margin);

	if (*slot || (borderline && (*twin_slot(search, next, trial, key - margin) ||
				     *twin_slot(search, next, trial, key + margin))))
		return;
	trial->cost = from->cost + count_cost(count, choice.frames);
	search->history[search->settled][search->trial_count] = choice;
	*slot = (uint16_t)++search->trial_count;
}

static void settle_count(struct search *search)
{
	const struct trial *beam = search->beams[search->settled % 2];
	struct trial *next = search->beams[(search->settled + 1) % 2];
	const size_t width = search->effort->width;
	uint16_t ends[BUCKETS_PER_TRIAL * WIDTH_MAX + 1];
	size_t taken = 0;

	score_small_steps(search, beam);
	search->bound = bound_of(search);
	gather_offers(search, beam);
	sort_roughly(search, ends, BUCKETS_PER_TRIAL * width);
	search->trial_count = 0;
	memset(search->twins, 0, sizeof(search->twins));
	for (size_t b = 0; taken < search->offer_count && search->trial_count < width; b++) {
		sort_exactly(&search->sorted[taken], ends[b] - taken);
		for (; taken < ends[b] && search->trial_count < width; taken++)
			admit(search, search->sorted[taken].choice, beam, next);
	}
	search->settled++;
}

/* The least and the most that the counts still open can add to the difference of two sums. */
struct reach {
	double least, most;
};

static struct reach reach_of(const struct search *search, size_t a, size_t b)
{
	const struct wf_retiming *retiming = search->retiming;
	const double slack = retiming->tolerances[a] + retiming->tolerances[b] + WF_EXACTLY;
	struct reach reach = { -slack, slack };

	for (size_t k = search->settled; k < retiming->count_total; k++) {
		const struct wf_frame_count *count = &retiming->counts[k];
		const double effect = count->effects[a] - count->effects[b];
		const double down = effect * ((double)count->fewest - count->frames);
		const double up = effect * ((double)count->most - count->frames);

		reach.least += effect > 0 ? down : up;
		reach.most += effect > 0 ? up : down;
	}
	return reach;
}

/* Most phases move all cycles alike, so a difference between two is soon past mending. */
static bool has_hope(const struct search *search)
{
	const struct trial *beam = search->beams[search->settled % 2];
	const size_t sum_count = search->retiming->sum_count;
	struct reach reaches[WF_SUMS_MAX][WF_SUMS_MAX];
	bool hope = false;

	for (size_t a = 0; a < sum_count; a++)
		for (size_t b = 0; b < a; b++)
			reaches[a][b] = reach_of(search, a, b);
	for (size_t i = 0; i < search->trial_count && !hope; i++) {
		hope = true;
		for (size_t a = 0; a < sum_count; a++) {
			for (size_t b = 0; b < a; b++) {
				const double needed = beam[i].sums[b] - beam[i].sums[a];
				hope = hope && needed >= reaches[a][b].least &&
				       needed <= reaches[a][b].most;
			}
		}
	}
	return hope;
}

static bool search_with(struct search *search, const struct effort *effort, uint8_t *frames)
{
	const struct wf_retiming *retiming = search->retiming;

	search->effort = effort;
	search->settled = 0;
	search->trial_count = 1;
	search->beams[0][0].cost = 0;
	memcpy(search->beams[0][0].sums, retiming->sums, retiming->sum_count * sizeof(double));
	while (search->settled < retiming->count_total) {
		settle_count(search);
		if (!has_hope(search))
			return false;
	}
	/* After the last count, only trials within tolerance are left. */
	for (size_t k = retiming->count_total, rank = 0; k-- > 0;) {
		frames[k] = (uint8_t)search->history[k][rank].frames;
		rank = search->history[k][rank].parent;
	}
	return true;
}

bool wf_beam_search(const struct wf_retiming *retiming, uint8_t frames[WF_COUNTS_MAX])
{
	struct search *search = calloc(1, sizeof(*search));
	bool found = false;

	if (!search)
		return false;
	search->retiming = retiming;
	for (size_t s = 0; s < retiming->sum_count; s++) {
		search->movers[s] = retiming->count_total;
		while (search->movers[s] > 0 &&
		       retiming->counts[search->movers[s] - 1].effects[s] == 0)
			search->movers[s]--;
	}
	for (size_t e = 0; e < WF_COUNT(efforts) && !found; e++)
		found = search_with(search, &efforts[e], frames);
	free(search);
	return found;
}
