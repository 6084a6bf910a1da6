/*
 * The 30-byte LUT of the SSD1608: 20 phases, taken here as 5 groups that cannot repeat. A byte has
 * one phase of all four transitions, and there is no VCOM table.
 */
#include <stdio.h>

#include "libwf/family/ssd/ssd.h"
#include "libwf/model/levels.h"

enum {
	GROUPS = 5,
	PHASES = GROUPS * WF_PHASES, /* a byte each, with table t in bits 2t + 1 and 2t */
	FRAMES = PHASES,	     /* a nibble a phase, the even phase in the low one */
	SIZE = 30,
};

static void decode(const uint8_t *bytes, struct wf_band *band)
{
	for (size_t p = 0; p < PHASES; p++)
		for (unsigned table = 0; table < WF_PIXEL_TABLES; table++)
			band->tables[table].groups[p / WF_PHASES].phases[p % WF_PHASES] =
				(struct wf_phase){
					.frames = bytes[FRAMES + p / 2] >> 4 * (p % 2) & 0x0F,
					.level = wf_level_decode(table,
								 (unsigned)bytes[p] >> 2 * table),
				};
}

static void encode(const struct wf_band *band, uint8_t *bytes, uint8_t *live)
{
	for (size_t p = 0; p < PHASES; p++) {
		for (unsigned table = 0; table < WF_PIXEL_TABLES; table++) {
			const struct wf_phase *phase =
				&band->tables[table].groups[p / WF_PHASES].phases[p % WF_PHASES];

			bytes[p] |= (uint8_t)(wf_level_encode(phase->level) << 2 * table);
			bytes[FRAMES + p / 2] |= (uint8_t)(phase->frames << 4 * (p % 2));
			live[p] = phase->frames ? 0xFF : 0;
		}
		live[FRAMES + p / 2] = 0xFF;
	}
}

static size_t describe(const struct wf_band *band, size_t at, char name[WF_ROW_NAME_MAX])
{
	(void)band;
	if (at < FRAMES)
		snprintf(name, WF_ROW_NAME_MAX, "levels of phases %zu to %zu", at,
			 at + PHASES / 2 - 1);
	else
		snprintf(name, WF_ROW_NAME_MAX, "frames, the even phase in the low nibble");
	return PHASES / 2;
}

const struct wf_layout wf_layout_ssd30 = {
	.name = "30-byte",
	SSD_REGISTER(SIZE),
	.groups = { GROUPS, GROUPS, GROUPS, GROUPS },
	.max_frames = 15,
	.min_plays = 1,
	.max_plays = 1,
	.min_pair_plays = 1,
	.max_pair_plays = 1,
	.one_timeline = true,
	.decode = decode,
	.encode = encode,
	.describe = describe,
};
