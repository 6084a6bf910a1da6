#include "libwf/analysis/walk.h"

static void step(struct wf_walk *walk)
{
	const struct wf_group *group = &walk->table->groups[walk->group];
	const size_t pair = walk->phase / 2;
	const bool pair_plays =
		group->phases[2 * pair].frames || group->phases[2 * pair + 1].frames;

	if (walk->phase++ % 2 == 0)
		return;
	if (pair_plays && ++walk->pair_play < group->pair_plays[pair]) {
		walk->phase -= 2;
		return;
	}
	walk->pair_play = 0;
	if (walk->phase < WF_PHASES)
		return;
	walk->phase = 0;
	if (wf_group_frames(group) == 0 || ++walk->play >= group->plays) {
		walk->play = 0;
		walk->group++;
	}
}

/* Moves to the first phase from here that plays. After the last, `frames_left` stays 0. */
static void settle(struct wf_walk *walk)
{
	for (; walk->group < walk->reached; step(walk)) {
		const struct wf_group *group = &walk->table->groups[walk->group];

		if (wf_phase_plays(group, walk->phase) && group->phases[walk->phase].frames) {
			walk->frames_left = group->phases[walk->phase].frames;
			return;
		}
	}
}

struct wf_walk wf_walk_start(const struct wf_band *band, enum wf_table_id table)
{
	struct wf_walk walk = { .table = &band->tables[table],
				.reached = wf_table_reached(band, table) };

	settle(&walk);
	return walk;
}

enum wf_level wf_walk_advance(struct wf_walk *walk, uint32_t frames)
{
	if (!walk->frames_left)
		return WF_VSS;

	const enum wf_level level = walk->table->groups[walk->group].phases[walk->phase].level;
	walk->frames_left -= frames;
	if (!walk->frames_left) {
		step(walk);
		settle(walk);
	}
	return level;
}
