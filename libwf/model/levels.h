/* Every chip stores a level in the same two bits. Code 3 is VSH2 on a source, and floats VCOM. */
#ifndef WF_MODEL_LEVELS_H
#define WF_MODEL_LEVELS_H

#include "libwf/model/band.h"

static inline enum wf_level wf_level_decode(enum wf_table_id table, unsigned bits)
{
	return (bits & 3) == 3 && table == WF_VCOM ? WF_FLOAT : (enum wf_level)(bits & 3);
}

static inline unsigned wf_level_encode(enum wf_level level)
{
	return level == WF_FLOAT ? 3 : (unsigned)level;
}

/* Four levels in a byte, phase A in the top bits. */
static inline void wf_levels_decode(enum wf_table_id table, uint8_t byte, struct wf_group *group)
{
	for (unsigned p = 0; p < WF_PHASES; p++)
		group->phases[p].level = wf_level_decode(table, (unsigned)byte >> (6 - 2 * p));
}

static inline void wf_levels_encode(const struct wf_group *group, uint8_t *byte, uint8_t *live)
{
	for (unsigned p = 0; p < WF_PHASES; p++) {
		*byte |= (uint8_t)(wf_level_encode(group->phases[p].level) << (6 - 2 * p));
		if (group->phases[p].frames)
			*live |= (uint8_t)(3U << (6 - 2 * p));
	}
}

static inline bool wf_pair_empty(const struct wf_group *group, size_t pair)
{
	return !group->phases[2 * pair].frames && !group->phases[2 * pair + 1].frames;
}

/* The 7-byte group of the SSD1680A, SSD1683 and UC8253. A stored repeat of 0 never plays. */
enum {
	WF_GROUP7_SIZE = 7,
	WF_GROUP7_FRAMES_MAX = 0x3F
};

void wf_group7_decode(const uint8_t *bytes, enum wf_table_id table, struct wf_group *group);
void wf_group7_encode(const struct wf_group *group, uint8_t *bytes, uint8_t *live);

#endif
