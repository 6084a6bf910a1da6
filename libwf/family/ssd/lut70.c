/*
 * The LUTs of the SSD1675A and SSD1619A (7 groups), and of the SSD1675B and SSD1677 (10): five rows
 * of levels over one timeline. A stored repeat of n plays n + 1 times. The SSD1677 adds a rate for
 * each group; the others take theirs from two registers.
 */
#include <stdio.h>

#include "libwf/family/ssd/ssd.h"
#include "libwf/model/levels.h"
#include "libwf/model/names.h"

enum {
	ROWS = WF_VCOM + 1,
	TIMING_SIZE = 5, /* the frames of four phases, then the repeat */
	REPEAT = 4,
	RATES = 100, /* a nibble a group, the even group in the high one */
};

static size_t timing_at(const struct wf_band *band, size_t g)
{
	return ROWS * wf_band_room(band) + TIMING_SIZE * g;
}

static unsigned rate_shift(size_t g)
{
	return g % 2 ? 0 : 4;
}

static void decode(const uint8_t *bytes, struct wf_band *band)
{
	for (size_t g = 0; g < wf_band_room(band); g++) {
		const uint8_t *timing = bytes + timing_at(band, g);
		struct wf_group group;

		wf_group_clear(&group);
		group.plays = timing[REPEAT] + 1U;
		for (size_t p = 0; p < WF_PHASES; p++)
			group.phases[p].frames = timing[p];
		if (band->layout->rate_per_group)
			group.rate_code = (int16_t)(bytes[RATES + g / 2] >> rate_shift(g) & 0x0F);
		for (enum wf_table_id table = 0; table <= WF_VCOM; table++) {
			wf_levels_decode(table, bytes[band->layout->table_offset[table] + g],
					 &group);
			band->tables[table].groups[g] = group;
		}
	}
}

/* All tables agree on what plays, so any one gives the timing. */
static void encode_timing(const struct wf_band *band, size_t g, uint8_t *bytes, uint8_t *live)
{
	const struct wf_group *group = &band->tables[0].groups[g];
	const size_t timing = timing_at(band, g);
	const int rate = group->rate_code != WF_UNSET ? group->rate_code : band->rate_code;

	for (size_t p = 0; p < WF_PHASES; p++) {
		bytes[timing + p] = (uint8_t)group->phases[p].frames;
		live[timing + p] = 0xFF;
	}
	bytes[timing + REPEAT] = (uint8_t)(group->plays - 1);
	live[timing + REPEAT] = wf_group_empty(group) ? 0 : 0xFF;
	if (!band->layout->rate_per_group || rate == WF_UNSET)
		return;
	bytes[RATES + g / 2] |= (uint8_t)(rate << rate_shift(g));
	if (!wf_group_empty(group))
		live[RATES + g / 2] |= (uint8_t)(0x0F << rate_shift(g));
}

static void encode(const struct wf_band *band, uint8_t *bytes, uint8_t *live)
{
	for (size_t g = 0; g < wf_band_room(band); g++) {
		encode_timing(band, g, bytes, live);
		for (size_t table = 0; table < ROWS; table++) {
			const size_t at = band->layout->table_offset[table] + g;

			wf_levels_encode(&band->tables[table].groups[g], &bytes[at], &live[at]);
		}
	}
}

static size_t describe(const struct wf_band *band, size_t at, char name[WF_ROW_NAME_MAX])
{
	const size_t groups = wf_band_room(band), timing = timing_at(band, 0);

	if (at < timing) {
		snprintf(name, WF_ROW_NAME_MAX, "%s levels",
			 wf_table_name(band, (enum wf_table_id)(at / groups)));
		return groups;
	}
	if (at < RATES)
		snprintf(name, WF_ROW_NAME_MAX, "group %zu%s", (at - timing) / TIMING_SIZE,
			 at == timing ? ": A, B, C, D, repeat" : "");
	else
		snprintf(name, WF_ROW_NAME_MAX, "frame rates");
	return TIMING_SIZE;
}

/* clang-format off */
#define GROUPS(n) .groups = { n, n, n, n, n }, .table_offset = { 0, n, 2 * (n), 3 * (n), 4 * (n) }, \
	.max_frames = 255, .min_plays = 1, .max_plays = 256, .min_pair_plays = 1, .max_pair_plays = 1, \
	.one_timeline = true, .decode = decode, .encode = encode, .describe = describe
#define TAIL(count, ...) .tail_size = (count), .kept_size = (count), \
	.tail = { WF_SUPPLY_VGH, WF_SUPPLY_VSH1, WF_SUPPLY_VSH2, WF_SUPPLY_VSL, __VA_ARGS__ }
/* clang-format on */

const struct wf_layout wf_layout_ssd70 = {
	.name = "70-byte",
	SSD_REGISTER(70),
	GROUPS(7),
	TAIL(6, WF_CODE_RATE_HIGH, WF_CODE_RATE),
};

const struct wf_layout wf_layout_ssd100 = {
	.name = "100-byte",
	SSD_REGISTER(100),
	GROUPS(10),
	TAIL(7, WF_SUPPLY_VCOM, WF_CODE_RATE_HIGH, WF_CODE_RATE),
};

const struct wf_layout wf_layout_ssd105 = {
	.name = "105-byte",
	SSD_REGISTER(105),
	GROUPS(10),
	TAIL(7, WF_SUPPLY_VCOM, WF_CODE_RESET, WF_CODE_RESET),
	.rate_per_group = true,
};
