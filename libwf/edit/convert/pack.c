/* Groups that do not fit are written out, and the fewest groups that play the same are sought. */
#include "libwf/edit/convert/pack.h"

#include <stdlib.h>

#include "libwf/edit/convert/runs.h"

/* One group, as the runs that it plays. */
struct shape {
	size_t start;
	size_t pair_runs[WF_PAIRS]; /* 0 to 2 */
	size_t pair_plays[WF_PAIRS];
	size_t plays;
};

struct packer {
	const struct wf_table *tables;
	struct wf_band *target;
	struct wf_runs runs, pieces, scratch[2];
	/* For each count of pieces: the fewest groups that play them, and the last of those. */
	size_t groups[WF_PACK_PHASES_MAX + 1];
	struct shape last[WF_PACK_PHASES_MAX + 1];
};

/* How often the `length` pieces at `start` occur in a row, up to `most`; 0 if they overrun. */
static size_t repeats(const struct wf_runs *pieces, size_t start, size_t length, size_t most)
{
	size_t end = start + length;

	if (length == 0)
		return 1;
	if (end > pieces->count)
		return 0;
	while (end < pieces->count && end < start + length * most &&
	       wf_same_run(&pieces->items[end], &pieces->items[end - length]))
		end++;
	return (end - start) / length;
}

static bool one_rate(const struct wf_runs *pieces, size_t start, size_t length)
{
	for (size_t i = start; i < start + length; i++)
		if (pieces->items[i].rate_code != pieces->items[start].rate_code)
			return false;
	return true;
}

static void offer_shape(struct packer *packer, struct shape shape)
{
	const size_t length =
		shape.pair_runs[0] * shape.pair_plays[0] + shape.pair_runs[1] * shape.pair_plays[1];
	const size_t most =
		repeats(&packer->pieces, shape.start, length, packer->target->layout->max_plays);

	if (most == 0 || !one_rate(&packer->pieces, shape.start, length))
		return;
	for (shape.plays = 1; shape.plays <= most; shape.plays++) {
		const size_t end = shape.start + length * shape.plays;
		if (packer->groups[shape.start] + 1 < packer->groups[end]) {
			packer->groups[end] = packer->groups[shape.start] + 1;
			packer->last[end] = shape;
		}
	}
}

/* A pair has two phases or one, and plays once or as often as it can. The plainest come first. */
static bool choose_pair(const struct packer *packer, struct shape *shape, size_t pair,
			size_t option)
{
	static const struct {
		size_t runs;
		bool repeated;
	} options[] = { { 2, false }, { 1, false }, { 2, true }, { 1, true } };
	const size_t start = shape->start + pair * shape->pair_runs[0] * shape->pair_plays[0];
	const size_t most = options[option].repeated ? packer->target->layout->max_pair_plays : 1;

	shape->pair_runs[pair] = options[option].runs;
	shape->pair_plays[pair] = repeats(&packer->pieces, start, options[option].runs, most);
	return shape->pair_plays[pair] > (options[option].repeated ? 1U : 0U);
}

static void offer_shapes(struct packer *packer, size_t start)
{
	for (size_t first = 0; first < 4; first++) {
		struct shape shape = { .start = start, .pair_plays = { 1, 1 } };
		if (!choose_pair(packer, &shape, 0, first))
			continue;
		offer_shape(packer, shape);
		for (size_t second = 0; second < 4; second++)
			if (choose_pair(packer, &shape, 1, second))
				offer_shape(packer, shape);
	}
}

static void write_group(const struct wf_runs *pieces, const struct shape *shape, enum wf_table_id t,
			struct wf_group *group)
{
	const struct wf_level_run *run = &pieces->items[shape->start];

	group->plays = (uint32_t)shape->plays;
	group->rate_code = run->rate_code;
	for (size_t pair = 0; pair < WF_PAIRS; pair++) {
		group->pair_plays[pair] = (uint32_t)shape->pair_plays[pair];
		for (size_t i = 0; i < shape->pair_runs[pair]; i++)
			group->phases[2 * pair + i] =
				(struct wf_phase){ .frames = (uint32_t)run[i].frames,
						   .level = (enum wf_level)run[i].levels[t] };
		run += shape->pair_runs[pair] * shape->pair_plays[pair];
	}
}

static void write_table(const struct packer *packer, enum wf_table_id t)
{
	struct wf_group *groups = packer->target->tables[t].groups;

	for (size_t g = 0; g < WF_GROUPS_MAX; g++)
		wf_group_clear(&groups[g]);
	for (size_t end = packer->pieces.count; end > 0; end = packer->last[end].start)
		write_group(&packer->pieces, &packer->last[end], t,
			    &groups[packer->groups[end] - 1]);
}

static bool pack_joined(struct packer *packer, unsigned bits, enum wf_joining joining)
{
	const struct wf_layout *layout = packer->target->layout;
	size_t room = WF_GROUPS_MAX;

	if (!wf_runs_of(packer->tables, bits, joining, &packer->runs, packer->scratch) ||
	    !wf_runs_cut(&packer->runs, layout->max_frames, &packer->pieces))
		return false;
	for (enum wf_table_id t = 0; t < WF_TABLE_COUNT; t++)
		if ((bits >> t) & 1U && layout->groups[t] < room)
			room = layout->groups[t];
	for (size_t i = 0; i <= packer->pieces.count; i++)
		packer->groups[i] = i == 0 ? 0 : room + 1;
	for (size_t i = 0; i < packer->pieces.count; i++)
		if (packer->groups[i] < room)
			offer_shapes(packer, i);
	if (packer->groups[packer->pieces.count] > room)
		return false;
	for (enum wf_table_id t = 0; t < WF_TABLE_COUNT; t++)
		if ((bits >> t) & 1U)
			write_table(packer, t);
	return true;
}

static bool pack_together(struct packer *packer, unsigned bits)
{
	for (enum wf_joining joining = 0; joining < WF_JOINING_COUNT; joining++)
		if (pack_joined(packer, bits, joining))
			return true;
	return false;
}

/* One timeline reads best. Where the chip allows, each table may have its own instead. */
static bool regroup(struct packer *packer)
{
	const bool one_timeline = packer->target->layout->one_timeline;
	unsigned bits = 0;

	for (enum wf_table_id t = 0; t < WF_TABLE_COUNT; t++)
		if (wf_band_has_table(packer->target, t) &&
		    (one_timeline || wf_table_length(&packer->tables[t]) > 0))
			bits |= 1U << t;
	if (pack_together(packer, bits))
		return true;
	for (enum wf_table_id t = 0; t < WF_TABLE_COUNT; t++)
		if ((bits >> t) & 1U && (one_timeline || !pack_together(packer, 1U << t)))
			return false;
	return true;
}

static bool copy_groups(const struct wf_table *tables, struct wf_band *target, bool close_gaps)
{
	struct wf_error ignored;

	for (enum wf_table_id t = 0; t < WF_TABLE_COUNT; t++) {
		size_t count = 0;
		for (size_t g = 0; g < WF_GROUPS_MAX; g++)
			if (!close_gaps || wf_group_frames(&tables[t].groups[g]) > 0)
				target->tables[t].groups[count++] = tables[t].groups[g];
		while (count < WF_GROUPS_MAX)
			wf_group_clear(&target->tables[t].groups[count++]);
		if (wf_table_length(&target->tables[t]) > target->layout->groups[t] ||
		    wf_table_reached(target, t) < wf_table_length(&target->tables[t]))
			return false;
		if (target->layout->one_timeline && wf_band_has_table(target, t) &&
		    !wf_same_timeline(&target->tables[t], &target->tables[0]))
			return false;
	}
	return wf_band_fits(target, &ignored) == WF_OK;
}

enum wf_status wf_pack(const struct wf_table tables[WF_TABLE_COUNT], struct wf_band *target,
		       bool *regrouped, struct wf_error *err)
{
	const struct wf_layout *layout = target->layout;

	*regrouped = !copy_groups(tables, target, false);
	if (!*regrouped || copy_groups(tables, target, true))
		return WF_OK;

	struct packer *packer = calloc(1, sizeof(*packer));
	if (!packer)
		return wf_no_memory(err);
	packer->tables = tables;
	packer->target = target;

	const bool packed = regroup(packer);
	free(packer);
	if (packed)
		return wf_band_fits(target, err);
	return wf_fail(
		err, WF_UNFIT, 0,
		"found no way to play it in the %s's %d groups of 4 phases, each of up to %d "
		"frames%s",
		target->chip->name, layout->groups[WF_B2B], layout->max_frames,
		layout->one_timeline ? " and shared by all tables" : "");
}
