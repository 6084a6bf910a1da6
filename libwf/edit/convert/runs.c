#include "libwf/edit/convert/runs.h"

#include <string.h>

static bool same_drive(const struct wf_level_run *a, const struct wf_level_run *b)
{
	return a->rate_code == b->rate_code && memcmp(a->levels, b->levels, sizeof(a->levels)) == 0;
}

bool wf_same_run(const struct wf_level_run *a, const struct wf_level_run *b)
{
	return a->frames == b->frames && same_drive(a, b);
}

static bool append(struct wf_runs *runs, struct wf_level_run run, enum wf_joining joining)
{
	if (runs->count > 0 && same_drive(&runs->items[runs->count - 1], &run) &&
	    (joining == WF_JOIN_ALL || (joining == WF_JOIN_WITHIN_PLAYS && !run.seam))) {
		runs->items[runs->count - 1].frames += run.frames;
		return true;
	}
	if (runs->count == WF_PACK_PHASES_MAX)
		return false;
	runs->items[runs->count++] = run;
	return true;
}

/* One table being written out. */
struct unrolling {
	struct wf_runs *runs;
	enum wf_table_id table;
	enum wf_joining joining;
	bool seam;
};

static bool play(struct unrolling *out, const struct wf_group *group, size_t p, uint64_t frames)
{
	struct wf_level_run run = { .frames = frames,
				    .rate_code = group->rate_code,
				    .seam = out->seam };

	if (!wf_phase_live(group, p))
		return true;
	run.levels[out->table] = (uint8_t)group->phases[p].level;
	out->seam = false;
	return append(out->runs, run, out->joining);
}

/* A phase that stands for the whole group, because all are at its level; or WF_PHASES. */
static size_t steady_phase(const struct wf_group *group)
{
	size_t steady = WF_PHASES;

	for (size_t p = 0; p < WF_PHASES; p++) {
		if (!wf_phase_live(group, p))
			continue;
		if (steady < WF_PHASES && group->phases[p].level != group->phases[steady].level)
			return WF_PHASES;
		steady = p;
	}
	return steady;
}

static bool unroll_pair(struct unrolling *out, const struct wf_group *group, size_t pair)
{
	const uint32_t plays = group->pair_plays[pair];

	for (uint32_t i = 0; i < plays; i++) {
		out->seam = out->seam || plays > 1;
		for (size_t p = 2 * pair; p < 2 * pair + 2; p++)
			if (!play(out, group, p, group->phases[p].frames))
				return false;
	}
	out->seam = out->seam || plays > 1;
	return true;
}

static bool unroll_group(struct unrolling *out, const struct wf_group *group)
{
	const size_t steady = steady_phase(group);

	if (steady < WF_PHASES && out->joining != WF_JOIN_NONE)
		return play(out, group, steady, wf_group_frames(group));
	for (uint32_t i = 0; i < group->plays; i++) {
		out->seam = out->seam || group->plays > 1;
		if (!unroll_pair(out, group, 0) || !unroll_pair(out, group, 1))
			return false;
	}
	out->seam = out->seam || group->plays > 1;
	return true;
}

/* A place within a list of runs. */
struct cursor {
	const struct wf_runs *runs;
	size_t index;
	uint64_t played;
};

/* Adds the cursor's levels to `run`, and shortens it to end no later than the cursor's. */
static void overlay(const struct cursor *at, struct wf_level_run *run)
{
	if (at->index == at->runs->count)
		return;

	const struct wf_level_run *own = &at->runs->items[at->index];
	if (own->frames - at->played < run->frames)
		run->frames = own->frames - at->played;
	for (size_t t = 0; t < WF_TABLE_COUNT; t++)
		run->levels[t] |= own->levels[t];
	run->rate_code = own->rate_code;
	run->seam = run->seam || (own->seam && at->played == 0);
}

static void advance(struct cursor *at, uint64_t frames)
{
	if (at->index == at->runs->count)
		return;
	at->played += frames;
	if (at->played == at->runs->items[at->index].frames)
		*at = (struct cursor){ at->runs, at->index + 1, 0 };
}

static bool interleave(struct cursor a, struct cursor b, struct wf_runs *both)
{
	both->count = 0;
	while (a.index < a.runs->count || b.index < b.runs->count) {
		struct wf_level_run run = { .frames = UINT64_MAX };
		overlay(&a, &run);
		overlay(&b, &run);
		if (!append(both, run, WF_JOIN_NONE))
			return false;
		advance(&a, run.frames);
		advance(&b, run.frames);
	}
	return true;
}

bool wf_runs_of(const struct wf_table tables[WF_TABLE_COUNT], unsigned bits,
		enum wf_joining joining, struct wf_runs *runs, struct wf_runs scratch[2])
{
	runs->count = 0;
	for (enum wf_table_id t = 0; t < WF_TABLE_COUNT; t++) {
		struct unrolling out = { &scratch[0], t, joining, false };
		if (!((bits >> t) & 1U))
			continue;
		scratch[0].count = 0;
		for (size_t g = 0; g < WF_GROUPS_MAX; g++)
			if (wf_group_frames(&tables[t].groups[g]) > 0 &&
			    !unroll_group(&out, &tables[t].groups[g]))
				return false;
		scratch[1] = *runs;
		if (!interleave((struct cursor){ &scratch[0], 0, 0 },
				(struct cursor){ &scratch[1], 0, 0 }, runs))
			return false;
	}
	return true;
}

/* The largest share of the frames that one pair of phases can hold; 0 if only small ones can. */
static uint64_t even_share(uint64_t frames, uint32_t max_frames)
{
	for (uint64_t share = 2 * (uint64_t)max_frames; share > max_frames / 4; share--)
		if (frames % share == 0)
			return share;
	return 0;
}

static bool cut_run(struct wf_level_run run, uint32_t max_frames, struct wf_runs *pieces)
{
	const uint64_t share = run.frames > max_frames ? even_share(run.frames, max_frames) : 0;

	for (uint64_t left = run.frames, n = 0; left > 0; left -= run.frames, n++) {
		if (share == 0)
			run.frames = left < max_frames ? left : max_frames;
		else
			run.frames = share <= max_frames ? share : (share + (n + 1) % 2) / 2;
		if (!append(pieces, run, WF_JOIN_NONE))
			return false;
	}
	return true;
}

bool wf_runs_cut(const struct wf_runs *runs, uint32_t max_frames, struct wf_runs *pieces)
{
	pieces->count = 0;
	for (size_t i = 0; i < runs->count; i++)
		if (!cut_run(runs->items[i], max_frames, pieces))
			return false;
	return true;
}
