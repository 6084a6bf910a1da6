#include "libwf/model/levels.h"

enum {
	GROUP_REPEAT = 0,
	PHASE_BYTES = 1, /* level in the top two bits, frames in the other six */
	PAIR_REPEATS = 5,
};

void wf_group7_decode(const uint8_t *bytes, enum wf_table_id table, struct wf_group *group)
{
	group->plays = bytes[GROUP_REPEAT];
	for (size_t p = 0; p < WF_PHASES; p++) {
		group->phases[p].level = wf_level_decode(table, bytes[PHASE_BYTES + p] >> 6);
		group->phases[p].frames = bytes[PHASE_BYTES + p] & WF_GROUP7_FRAMES_MAX;
	}
	for (size_t pair = 0; pair < WF_PAIRS; pair++)
		group->pair_plays[pair] = bytes[PAIR_REPEATS + pair];
}

void wf_group7_encode(const struct wf_group *group, uint8_t *bytes, uint8_t *live)
{
	for (size_t p = 0; p < WF_PHASES; p++) {
		const struct wf_phase *phase = &group->phases[p];

		bytes[PHASE_BYTES + p] =
			(uint8_t)(wf_level_encode(phase->level) << 6 | phase->frames);
		live[PHASE_BYTES + p] = phase->frames ? 0xFF : WF_GROUP7_FRAMES_MAX;
	}
	if (wf_group_empty(group))
		return;
	bytes[GROUP_REPEAT] = (uint8_t)group->plays;
	live[GROUP_REPEAT] = 0xFF;
	for (size_t pair = 0; pair < WF_PAIRS; pair++) {
		bytes[PAIR_REPEATS + pair] = (uint8_t)group->pair_plays[pair];
		live[PAIR_REPEATS + pair] = wf_pair_empty(group, pair) ? 0 : 0xFF;
	}
}
