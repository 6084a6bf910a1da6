/*
 * The five LUT registers of the UC8151 and UC8176, end to end. Each table has its own timeline.
 * Here the datasheet puts the old state first: its LUTBW, register 0x22, goes from black to white.
 */
#include <stdio.h>

#include "libwf/family/uc/uc.h"
#include "libwf/model/levels.h"

enum {
	LEVELS = 0,
	FRAMES = 1,
	REPEAT = 5,
	/* The last two bytes of the 44-byte VCOM table: a bit a group, and a spare top bit. */
	GATES_ON = 42,
	VCOM_HIGH = 43,
	MASK_BITS = 7,
	MASK = 0x7F,
};

static void decode(const uint8_t *bytes, struct wf_band *band)
{
	const struct wf_layout *layout = band->layout;

	for (enum wf_table_id table = 0; table < WF_TABLE_COUNT; table++) {
		for (size_t g = 0; g < layout->groups[table]; g++) {
			const uint8_t *stored =
				bytes + layout->table_offset[table] + UC_GROUP_SIZE * g;
			struct wf_group *group = &band->tables[table].groups[g];

			wf_levels_decode(table, stored[LEVELS], group);
			for (size_t p = 0; p < WF_PHASES; p++)
				group->phases[p].frames = stored[FRAMES + p];
			group->plays = stored[REPEAT];
		}
	}
	if (layout->gates_on_bits) {
		band->gates_on = bytes[GATES_ON] & MASK;
		band->vcom_high = bytes[VCOM_HIGH] & MASK;
	}
}

static void encode_group(const struct wf_group *group, uint8_t *bytes, uint8_t *live)
{
	wf_levels_encode(group, &bytes[LEVELS], &live[LEVELS]);
	for (size_t p = 0; p < WF_PHASES; p++) {
		bytes[FRAMES + p] = (uint8_t)group->phases[p].frames;
		live[FRAMES + p] = 0xFF;
	}
	if (!wf_group_empty(group)) {
		bytes[REPEAT] = (uint8_t)group->plays;
		live[REPEAT] = 0xFF;
	}
}

static void encode(const struct wf_band *band, uint8_t *bytes, uint8_t *live)
{
	const struct wf_layout *layout = band->layout;

	for (enum wf_table_id table = 0; table < WF_TABLE_COUNT; table++) {
		for (size_t g = 0; g < layout->groups[table]; g++) {
			const size_t at = layout->table_offset[table] + UC_GROUP_SIZE * g;

			encode_group(&band->tables[table].groups[g], bytes + at, live + at);
		}
	}
	if (layout->gates_on_bits) {
		bytes[GATES_ON] = (uint8_t)band->gates_on;
		bytes[VCOM_HIGH] = band->vcom_high;
		live[GATES_ON] = live[VCOM_HIGH] = MASK;
	}
}

static size_t describe(const struct wf_band *band, size_t at, char name[WF_ROW_NAME_MAX])
{
	const bool masks = at == GATES_ON && band->layout->gates_on_bits;

	snprintf(name, WF_ROW_NAME_MAX, masks ? "all gates on, VCOM high" : "unused");
	return UC_GROUP_SIZE;
}

/* clang-format off */
#define COMMON .group_size = UC_GROUP_SIZE, .max_frames = 255, .max_plays = 255, .min_pair_plays = 1, \
	.max_pair_plays = 1, .stops_at_silence = true, .decode = decode, .encode = encode, \
	.describe = describe
/* From the lengths of the VCOM table, of w2w, and of each of the other three. */
#define REGISTERS(vcom, ww, other) .size = (vcom) + (ww) + 3 * (other), .register_count = UC_TABLES, \
	.registers = { { 0x20, "vcom", 0, vcom }, { 0x21, "ww", vcom, ww }, \
		       { 0x22, "bw", (vcom) + (ww), other }, \
		       { 0x23, "wb", (vcom) + (ww) + (other), other }, \
		       { 0x24, "bb", (vcom) + (ww) + 2 * (other), other } }
#define SEVEN_GROUPS REGISTERS(44, 42, 42), .gates_on_bits = MASK_BITS, .vcom_high_bits = MASK_BITS, \
	.reserved = { [GATES_ON] = 0x80, [VCOM_HIGH] = 0x80 }
/* clang-format on */

const struct wf_layout wf_layout_uc_bw = {
	COMMON,
	SEVEN_GROUPS,
	.name = "black/white",
	.groups = { 7, 7, 7, 7, 7 },
	.table_offset = { [WF_VCOM] = 0,
			  [WF_W2W] = 44,
			  [WF_B2W] = 86,
			  [WF_W2B] = 128,
			  [WF_B2B] = 170 },
};

/* In colour mode no pixel selects register 0x21. */
const struct wf_layout wf_layout_uc_colour = {
	COMMON,
	SEVEN_GROUPS,
	.name = "colour",
	.groups = { [WF_VCOM] = 7, [WF_RED] = 7, [WF_WHITE] = 7, [WF_BLACK] = 7 },
	.table_offset = { [WF_VCOM] = 0, [WF_RED] = 86, [WF_WHITE] = 128, [WF_BLACK] = 170 },
	.colour_tables = true,
};

/* The UC8151D's datasheet omits its tables. These sizes are the UC8179's, which drivers use. */
const struct wf_layout wf_layout_uc_colour60 = {
	COMMON,
	.name = "60-byte colour",
	REGISTERS(60, 42, 60),
	.groups = { [WF_VCOM] = 10, [WF_RED] = 10, [WF_WHITE] = 10, [WF_BLACK] = 10 },
	.table_offset = { [WF_VCOM] = 0, [WF_RED] = 102, [WF_WHITE] = 162, [WF_BLACK] = 222 },
	.colour_tables = true,
};
