/*
 * The 227-byte LUT of the SSD1680A and SSD1683. Each table has its own timeline, and a stored
 * repeat of 0 skips. The display mode, which is not in the bytes, selects one of two layouts.
 */
#include <stdio.h>

#include "libwf/family/ssd/ssd.h"
#include "libwf/model/levels.h"

enum {
	GROUP_SIZE = WF_GROUP7_SIZE,
	RATE = 224,
	GATES_ON = 225, /* two bytes, low first */
	SIZE = 227,
};

static uint32_t gates_on_mask(const struct wf_layout *layout)
{
	return (1U << layout->gates_on_bits) - 1;
}

static void decode(const uint8_t *bytes, struct wf_band *band)
{
	const struct wf_layout *layout = band->layout;

	for (enum wf_table_id table = 0; table < WF_TABLE_COUNT; table++)
		for (size_t g = 0; g < layout->groups[table]; g++)
			wf_group7_decode(bytes + layout->table_offset[table] + GROUP_SIZE * g,
					 table, &band->tables[table].groups[g]);
	band->rate_code = (int16_t)(bytes[RATE] & 0x0F);
	band->gates_on =
		(bytes[GATES_ON] | (uint32_t)bytes[GATES_ON + 1] << 8) & gates_on_mask(layout);
}

static void encode(const struct wf_band *band, uint8_t *bytes, uint8_t *live)
{
	const struct wf_layout *layout = band->layout;

	for (enum wf_table_id table = 0; table < WF_TABLE_COUNT; table++) {
		for (size_t g = 0; g < layout->groups[table]; g++) {
			const size_t at = layout->table_offset[table] + GROUP_SIZE * g;

			wf_group7_encode(&band->tables[table].groups[g], bytes + at, live + at);
		}
	}
	bytes[RATE] = band->rate_code == WF_UNSET ? 0 : (uint8_t)band->rate_code;
	live[RATE] = 0x0F;
	for (unsigned i = 0; i < 2; i++) {
		bytes[GATES_ON + i] = (uint8_t)(band->gates_on >> 8 * i);
		live[GATES_ON + i] = (uint8_t)(gates_on_mask(layout) >> 8 * i);
	}
}

static size_t describe(const struct wf_band *band, size_t at, char name[WF_ROW_NAME_MAX])
{
	(void)band;
	snprintf(name, WF_ROW_NAME_MAX, at == RATE ? "frame rate, all gates on" : "unused");
	return at == RATE ? SIZE - RATE : GROUP_SIZE;
}

#define COMMON                                                                                     \
	SSD_REGISTER(SIZE), SSD1680_TAIL,                                                          \
		.group_size = GROUP_SIZE, .max_frames = WF_GROUP7_FRAMES_MAX, .max_plays = 255,    \
		.max_pair_plays = 255, .gates_on_by_pair = true, .decode = decode,                 \
		.encode = encode, .describe = describe

const struct wf_layout wf_layout_ssd227_mode1 = {
	COMMON,
	.name = "mode 1",
	.groups = { [WF_VCOM] = 8, [WF_RED] = 8, [WF_WHITE] = 8, [WF_BLACK] = 8 },
	.table_offset = { [WF_VCOM] = 0, [WF_RED] = 56, [WF_WHITE] = 112, [WF_BLACK] = 168 },
	.gates_on_bits = 16,
	.colour_tables = true,
	.reserved = { [RATE] = 0xF0 },
};

/* The datasheet puts the new state first: its LUTBW, at 84, takes a pixel from white to black. */
const struct wf_layout wf_layout_ssd227_mode2 = {
	COMMON, .name = "mode 2", .groups = { 6, 6, 6, 6, 6 },
	.table_offset = { [WF_VCOM] = 0,
			  [WF_W2W] = 42,
			  [WF_W2B] = 84,
			  [WF_B2W] = 126,
			  [WF_B2B] = 168 },
	.gates_on_bits = 12,
	/* clang-format off */
	.reserved = { [210] = 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF,
		      0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF,
		      [RATE] = 0xF0, [GATES_ON + 1] = 0xF0 },
	/* clang-format on */
};
