/*
 * The LUT registers of the UC chips, end to end. Each table has its own timeline.
 * Here the datasheet puts the old state first: its LUTBW, register 0x22, goes from black to white.
 */
#include <stdio.h>

#include "libwf/family/uc/uc.h"
#include "libwf/model/levels.h"

enum {
	LEVELS = 0,
	FRAMES = 1,
	REPEAT = 5,
	/* Two bytes of a 44-byte VCOM table, all gates on and VCOM high: a bit a group, one spare.
	 */
	MASKS_LAST = 42,
	MASKS_FIRST = 0,
	MASKS_SIZE = 2,
	MASK_BITS = 7,
	MASK = 0x7F,
};

static size_t masks_at(const struct wf_layout *layout)
{
	return layout->table_offset[WF_VCOM] ? MASKS_FIRST : MASKS_LAST;
}

static void decode_group(const uint8_t *bytes, enum wf_table_id table, struct wf_group *group)
{
	wf_levels_decode(table, bytes[LEVELS], group);
	for (size_t p = 0; p < WF_PHASES; p++)
		group->phases[p].frames = bytes[FRAMES + p];
	group->plays = bytes[REPEAT];
}

static void decode(const uint8_t *bytes, struct wf_band *band)
{
	const struct wf_layout *layout = band->layout;

	for (enum wf_table_id table = 0; table < WF_TABLE_COUNT; table++) {
		for (size_t g = 0; g < layout->groups[table]; g++) {
			const size_t at = layout->table_offset[table] + layout->group_size * g;
			struct wf_group *group = &band->tables[table].groups[g];

			if (layout->group_size == WF_GROUP7_SIZE)
				wf_group7_decode(bytes + at, table, group);
			else
				decode_group(bytes + at, table, group);
		}
	}
	if (layout->vcom_high_bits) {
		band->gates_on = bytes[masks_at(layout)] & MASK;
		band->vcom_high = bytes[masks_at(layout) + 1] & MASK;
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
	const size_t masks = masks_at(layout);

	for (enum wf_table_id table = 0; table < WF_TABLE_COUNT; table++) {
		for (size_t g = 0; g < layout->groups[table]; g++) {
			const size_t at = layout->table_offset[table] + layout->group_size * g;
			const struct wf_group *group = &band->tables[table].groups[g];

			if (layout->group_size == WF_GROUP7_SIZE)
				wf_group7_encode(group, bytes + at, live + at);
			else
				encode_group(group, bytes + at, live + at);
		}
	}
	if (layout->vcom_high_bits) {
		bytes[masks] = (uint8_t)band->gates_on;
		bytes[masks + 1] = band->vcom_high;
		live[masks] = live[masks + 1] = MASK;
	}
}

static size_t describe(const struct wf_band *band, size_t at, char name[WF_ROW_NAME_MAX])
{
	const bool masks = at == masks_at(band->layout) && band->layout->vcom_high_bits;

	snprintf(name, WF_ROW_NAME_MAX, masks ? "all gates on, VCOM high" : "unused");
	return masks ? MASKS_SIZE : band->layout->group_size;
}

/* clang-format off */
#define CODEC .stops_at_silence = true, .max_plays = 255, .decode = decode, .encode = encode, \
	.describe = describe
#define GROUPS_OF_6 CODEC, .group_size = UC_GROUP_SIZE, .max_frames = 255, .min_pair_plays = 1, \
	.max_pair_plays = 1
#define GROUPS_OF_7 CODEC, .group_size = WF_GROUP7_SIZE, .max_frames = WF_GROUP7_FRAMES_MAX, \
	.max_pair_plays = 255

/* Most of these take the lengths of the VCOM table and of the last three. That of w2w is 42. */
#define AT(vcom, other, index) ((vcom) + 42 + (index) * (other))
#define FIVE(vcom, other) { 0x20, "vcom", 0, vcom, false }, { 0x21, "ww", vcom, 42, false }, \
	{ 0x22, "bw", AT(vcom, other, 0), other, false }, \
	{ 0x23, "wb", AT(vcom, other, 1), other, false }, \
	{ 0x24, "bb", AT(vcom, other, 2), other, false }
#define REGISTERS(vcom, other) .size = AT(vcom, other, 3), .register_count = UC_TABLES, \
	.registers = { FIVE(vcom, other) }
#define REGISTERS_AND_BORDER(each) .size = AT(each, each, 3) + 42, .register_count = UC_TABLES + 1, \
	.registers = { FIVE(each, each), { UC_LUT_BORDER, "border", AT(each, each, 3), 42, true } }, \
	.groups[WF_BORDER] = 7, .table_offset[WF_BORDER] = AT(each, each, 3)

#define TABLE(id, count, offset) .groups[id] = (count), .table_offset[id] = (offset)
#define BLACK_WHITE(count, vcom, other, vcom_at) TABLE(WF_VCOM, count, vcom_at), \
	TABLE(WF_W2W, count, vcom), TABLE(WF_B2W, count, AT(vcom, other, 0)), \
	TABLE(WF_W2B, count, AT(vcom, other, 1)), TABLE(WF_B2B, count, AT(vcom, other, 2))
/* In colour mode no pixel selects register 0x21. */
#define COLOUR(count, vcom, other, vcom_at) TABLE(WF_VCOM, count, vcom_at), .colour_tables = true, \
	TABLE(WF_RED, count, AT(vcom, other, 0)), TABLE(WF_WHITE, count, AT(vcom, other, 1)), \
	TABLE(WF_BLACK, count, AT(vcom, other, 2))

#define MASKS(at) GROUPS_OF_6, REGISTERS(44, 42), .gates_on_bits = MASK_BITS, \
	.vcom_high_bits = MASK_BITS, .reserved = { [at] = 0x80, [(at) + 1] = 0x80 }

const struct wf_layout wf_layout_uc_bw = {
	.name = "black/white", MASKS(MASKS_LAST), BLACK_WHITE(7, 44, 42, 0),
};

const struct wf_layout wf_layout_uc_colour = {
	.name = "colour", MASKS(MASKS_LAST), COLOUR(7, 44, 42, 0),
};

/* The UC8151D's datasheet omits its tables. These sizes are the UC8179's, which drivers use. */
const struct wf_layout wf_layout_uc_colour60 = {
	.name = "60-byte colour", GROUPS_OF_6, REGISTERS(60, 60), COLOUR(10, 60, 60, 0),
};

/* From here on, what is kept beside a LUT is the head of its OTP block. */
const struct wf_layout wf_layout_il91874_bw = {
	.name = "black/white", MASKS(MASKS_FIRST), BLACK_WHITE(7, 44, 42, MASKS_SIZE), .kept_size = 6,
};

const struct wf_layout wf_layout_il91874_colour = {
	.name = "colour", MASKS(MASKS_FIRST), COLOUR(7, 44, 42, MASKS_SIZE), .kept_size = 6,
};

const struct wf_layout wf_layout_uc8179_bw = {
	.name = "black/white", GROUPS_OF_6, REGISTERS_AND_BORDER(42), BLACK_WHITE(7, 42, 42, 0),
	.gates_on_bits = 10, .kept_size = 6,
};

const struct wf_layout wf_layout_uc8179_colour = {
	.name = "colour", GROUPS_OF_6, REGISTERS_AND_BORDER(60), COLOUR(10, 60, 60, 0),
	.gates_on_bits = 10, .kept_size = 7,
};

const struct wf_layout wf_layout_uc8253_bw = {
	.name = "black/white", GROUPS_OF_7, REGISTERS(42, 42), BLACK_WHITE(6, 42, 42, 0),
	.gates_on_bits = 16, .gates_on_by_pair = true, .kept_size = 9,
};

const struct wf_layout wf_layout_uc8253_colour = {
	.name = "colour", GROUPS_OF_7, REGISTERS(56, 56), COLOUR(8, 56, 56, 0),
	.gates_on_bits = 16, .gates_on_by_pair = true, .kept_size = 9,
};
/* clang-format on */
