/*
 * The 153-byte LUT of the SSD1680 and SSD1681: five rows of levels over one timeline of 12 groups.
 * A stored repeat of n plays n + 1 times.
 */
#include <stdio.h>

#include "libwf/family/ssd/ssd.h"
#include "libwf/model/levels.h"
#include "libwf/model/names.h"

enum {
	GROUPS = 12,
	TIMING = 60, /* 7 bytes a group */
	TIMING_SIZE = 7,
	RATES = 144,	/* a nibble a group, the even group in the high one */
	GATES_ON = 150, /* a bit a pair, from the top bit down */
	SIZE = 153,
	GROUP_REPEAT = 6,
	GATES_ON_BITS = GROUPS * WF_PAIRS,
};

static const uint8_t frames_at[WF_PHASES] = { 0, 1, 3, 4 };
static const uint8_t pair_repeat_at[WF_PAIRS] = { 2, 5 };

static unsigned rate_shift(size_t g)
{
	return g % 2 ? 0 : 4;
}

static void decode(const uint8_t *bytes, struct wf_band *band)
{
	for (size_t g = 0; g < GROUPS; g++) {
		const uint8_t *timing = bytes + TIMING + TIMING_SIZE * g;
		struct wf_group group = {
			.plays = timing[GROUP_REPEAT] + 1U,
			.rate_code = (int16_t)(bytes[RATES + g / 2] >> rate_shift(g) & 0x0F),
		};

		for (size_t p = 0; p < WF_PHASES; p++)
			group.phases[p].frames = timing[frames_at[p]];
		for (size_t pair = 0; pair < WF_PAIRS; pair++)
			group.pair_plays[pair] = timing[pair_repeat_at[pair]] + 1U;
		for (enum wf_table_id table = 0; table <= WF_VCOM; table++) {
			wf_levels_decode(table, bytes[band->layout->table_offset[table] + g],
					 &group);
			band->tables[table].groups[g] = group;
		}
	}
	for (unsigned bit = 0; bit < GATES_ON_BITS; bit++)
		band->gates_on |= (uint32_t)(bytes[GATES_ON + bit / 8] >> (7 - bit % 8) & 1) << bit;
}

/* All tables agree on what plays, so any one gives the timing. */
static void encode_timing(const struct wf_band *band, size_t g, uint8_t *bytes, uint8_t *live)
{
	const struct wf_group *group = &band->tables[0].groups[g];
	const size_t timing = TIMING + TIMING_SIZE * g;
	const int rate = group->rate_code != WF_UNSET ? group->rate_code : band->rate_code;

	for (size_t p = 0; p < WF_PHASES; p++) {
		bytes[timing + frames_at[p]] = (uint8_t)group->phases[p].frames;
		live[timing + frames_at[p]] = 0xFF;
	}
	for (size_t pair = 0; pair < WF_PAIRS; pair++) {
		bytes[timing + pair_repeat_at[pair]] = (uint8_t)(group->pair_plays[pair] - 1);
		live[timing + pair_repeat_at[pair]] = wf_pair_empty(group, pair) ? 0 : 0xFF;
	}
	bytes[timing + GROUP_REPEAT] = (uint8_t)(group->plays - 1);
	if (rate != WF_UNSET)
		bytes[RATES + g / 2] |= (uint8_t)(rate << rate_shift(g));
	if (!wf_group_empty(group)) {
		live[timing + GROUP_REPEAT] = 0xFF;
		live[RATES + g / 2] |= (uint8_t)(0x0F << rate_shift(g));
	}
}

static void encode(const struct wf_band *band, uint8_t *bytes, uint8_t *live)
{
	for (size_t g = 0; g < GROUPS; g++) {
		encode_timing(band, g, bytes, live);
		for (enum wf_table_id table = 0; table <= WF_VCOM; table++) {
			const size_t at = band->layout->table_offset[table] + g;

			wf_levels_encode(&band->tables[table].groups[g], &bytes[at], &live[at]);
		}
	}
	for (unsigned bit = 0; bit < GATES_ON_BITS; bit++) {
		bytes[GATES_ON + bit / 8] |=
			(uint8_t)((band->gates_on >> bit & 1) << (7 - bit % 8));
		live[GATES_ON + bit / 8] = 0xFF;
	}
}

static size_t describe(const struct wf_band *band, size_t at, char name[WF_ROW_NAME_MAX])
{
	if (at < TIMING) {
		snprintf(name, WF_ROW_NAME_MAX, "%s levels",
			 wf_table_name(band, (enum wf_table_id)(at / GROUPS)));
		return GROUPS;
	}
	if (at < RATES) {
		snprintf(name, WF_ROW_NAME_MAX, "group %zu%s", (at - TIMING) / TIMING_SIZE,
			 at == TIMING ? ": A, B, repeat, C, D, repeat, group repeat" : "");
		return TIMING_SIZE;
	}
	snprintf(name, WF_ROW_NAME_MAX, at < GATES_ON ? "frame rates" : "all gates on");
	return (at < GATES_ON ? GATES_ON : SIZE) - at;
}

const struct wf_layout wf_layout_ssd153 = {
	.name = "153-byte",
	SSD_REGISTER(SIZE),
	SSD1680_TAIL,
	.groups = { GROUPS, GROUPS, GROUPS, GROUPS, GROUPS },
	.max_frames = 255,
	.min_plays = 1,
	.max_plays = 256,
	.min_pair_plays = 1,
	.max_pair_plays = 256,
	.gates_on_bits = GATES_ON_BITS,
	.gates_on_by_pair = true,
	.one_timeline = true,
	.rate_per_group = true,
	.table_offset = { 0, 12, 24, 36, 48 },
	.decode = decode,
	.encode = encode,
	.describe = describe,
};
