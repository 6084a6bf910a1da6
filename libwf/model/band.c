#include "libwf/model/band.h"

#include <math.h>
#include <string.h>

#include "libwf/model/lut.h"

uint8_t wf_default_mode(const struct wf_chip *chip, enum wf_kind kind)
{
	return kind == WF_PARTIAL ? chip->display_modes : 1;
}

void wf_band_init(struct wf_band *band, const struct wf_chip *chip, enum wf_kind kind, uint8_t mode)
{
	const bool second_layout = chip->display_modes > 1 ? mode == 2 : kind == WF_COLOUR;

	memset(band, 0, sizeof(*band));
	band->chip = chip;
	band->layout = chip->layouts[second_layout];
	band->kind = kind;
	band->mode = mode;
	band->above_c = -INFINITY;
	band->upto_c = INFINITY;
	band->slot = WF_UNSET;
	band->derivation.scale = 1;
	band->derivation.rate_code = WF_UNSET;
	band->rate_code = WF_UNSET;
	band->end_code = WF_UNSET;
	for (size_t supply = 0; supply < WF_SUPPLY_COUNT; supply++)
		band->voltage_codes[supply] = WF_UNSET;
	for (size_t table = 0; table < WF_TABLE_COUNT; table++)
		for (size_t g = 0; g < WF_GROUPS_MAX; g++)
			wf_group_clear(&band->tables[table].groups[g]);
}

struct wf_scan wf_scan_of(const struct wf_band *band)
{
	return (struct wf_scan){ band->chip, band->gates ? band->gates : band->chip->gates };
}

/* Where the byte that a code stands for lies in the all-gates-on mask: mask = byte << shift. */
static bool gates_on_part(unsigned code, unsigned *shift, uint32_t *bits)
{
	*shift = code == WF_CODE_GATES_ON_HIGH ? 8 : code == WF_CODE_GATES_ON_TOP ? 2 : 0;
	*bits = (code == WF_CODE_GATES_ON_TOP ? 0xC0U : 0xFFU) << *shift;
	return code >= WF_CODE_GATES_ON && code <= WF_CODE_GATES_ON_TOP;
}

int16_t wf_band_code(const struct wf_band *band, unsigned code)
{
	const bool has_rate = band->rate_code != WF_UNSET && !band->chip->rates.in_lut;
	unsigned shift;
	uint32_t bits;

	if (code < WF_SUPPLY_COUNT)
		return band->voltage_codes[code];
	if (code == WF_CODE_END)
		return wf_band_end_code(band);
	if (has_rate && (code == WF_CODE_RATE || code == WF_CODE_RATE_HIGH))
		return (int16_t)(code == WF_CODE_RATE ? band->rate_code & 0xFF
						      : band->rate_code >> 8);
	if (band->gates_on && gates_on_part(code, &shift, &bits))
		return (int16_t)((band->gates_on & bits) >> shift);
	return WF_UNSET;
}

void wf_band_set_code(struct wf_band *band, unsigned code, uint8_t value)
{
	/* Where only one of two registers is given, the other is as a reset leaves it. */
	const int rate =
		band->rate_code == WF_UNSET ? wf_rate_after_reset(band->chip) : band->rate_code;
	unsigned shift;
	uint32_t bits;

	if (band->chip->rates.by_gates && (code == WF_CODE_RATE || code == WF_CODE_RATE_HIGH))
		band->rate_gates = band->chip->gates;
	if (code < WF_SUPPLY_COUNT)
		band->voltage_codes[code] = value;
	else if (code == WF_CODE_END)
		band->end_code = value;
	else if (code == WF_CODE_RATE)
		band->rate_code = (int16_t)((rate & ~0xFF) | value);
	else if (code == WF_CODE_RATE_HIGH)
		band->rate_code = (int16_t)((rate & 0xFF) | (value & 0x7F) << 8);
	else if (gates_on_part(code, &shift, &bits))
		band->gates_on = ((band->gates_on & ~bits) | ((uint32_t)value << shift & bits)) &
				 ((1U << band->layout->gates_on_bits) - 1);
}

bool wf_band_has_table(const struct wf_band *band, enum wf_table_id table)
{
	return band->layout->groups[table] > 0;
}

bool wf_band_shows_table(const struct wf_band *band, enum wf_table_id table)
{
	return table == WF_BORDER ? wf_table_length(&band->tables[table]) > 0
				  : wf_band_has_table(band, table);
}

unsigned wf_band_tables(const struct wf_band *band)
{
	unsigned tables = 0;

	for (enum wf_table_id table = 0; table < WF_TABLE_COUNT; table++)
		tables |= (unsigned)wf_band_has_table(band, table) << table;
	return tables;
}

size_t wf_band_room(const struct wf_band *band)
{
	return band->layout->groups[WF_B2B];
}

bool wf_band_serves(const struct wf_band *band, double celsius)
{
	return band->above_c < celsius && celsius <= band->upto_c;
}

void wf_group_clear(struct wf_group *group)
{
	*group = (struct wf_group){ .pair_plays = { 1, 1 }, .plays = 1, .rate_code = WF_UNSET };
}

bool wf_group_empty(const struct wf_group *group)
{
	for (size_t p = 0; p < WF_PHASES; p++)
		if (group->phases[p].frames)
			return false;
	return true;
}

uint64_t wf_phase_plays(const struct wf_group *group, size_t phase)
{
	return (uint64_t)group->plays * group->pair_plays[phase / 2];
}

bool wf_phase_live(const struct wf_group *group, size_t phase)
{
	return group->phases[phase].frames > 0 && wf_phase_plays(group, phase) > 0;
}

uint64_t wf_group_frames(const struct wf_group *group)
{
	uint64_t frames = 0;

	for (size_t p = 0; p < WF_PHASES; p++)
		frames += group->phases[p].frames * wf_phase_plays(group, p);
	return frames;
}

size_t wf_table_length(const struct wf_table *table)
{
	size_t length = WF_GROUPS_MAX;

	while (length > 0 && wf_group_empty(&table->groups[length - 1]))
		length--;
	return length;
}

size_t wf_table_reached(const struct wf_band *band, enum wf_table_id table)
{
	const size_t length = wf_table_length(&band->tables[table]);

	for (size_t g = 0; g < length && band->layout->stops_at_silence; g++)
		if (wf_group_frames(&band->tables[table].groups[g]) == 0)
			return g;
	return length;
}

static bool same_timing(const struct wf_group *a, const struct wf_group *b)
{
	for (size_t p = 0; p < WF_PHASES; p++) {
		if (a->phases[p].frames != b->phases[p].frames)
			return false;
		if (a->phases[p].frames && a->pair_plays[p / 2] != b->pair_plays[p / 2])
			return false;
	}
	return wf_group_empty(a) || (a->plays == b->plays && a->rate_code == b->rate_code);
}

bool wf_same_timeline(const struct wf_table *a, const struct wf_table *b)
{
	for (size_t g = 0; g < WF_GROUPS_MAX; g++)
		if (!same_timing(&a->groups[g], &b->groups[g]))
			return false;
	return true;
}

bool wf_same_table(const struct wf_table *a, const struct wf_table *b)
{
	for (size_t g = 0; g < WF_GROUPS_MAX; g++)
		for (size_t p = 0; p < WF_PHASES; p++)
			if (wf_phase_live(&a->groups[g], p) &&
			    a->groups[g].phases[p].level != b->groups[g].phases[p].level)
				return false;
	return wf_same_timeline(a, b);
}

unsigned wf_tables_timed_as(const struct wf_band *band, enum wf_table_id table)
{
	unsigned tables = 0;

	for (enum wf_table_id other = 0; other < WF_TABLE_COUNT; other++)
		if (wf_band_has_table(band, other) &&
		    wf_same_timeline(&band->tables[table], &band->tables[other]))
			tables |= 1U << other;
	return tables;
}

unsigned wf_shared_timeline(const struct wf_band *band, enum wf_table_id *lead)
{
	unsigned best = 0;
	int most = 1;

	*lead = 0;
	for (enum wf_table_id table = 0; table < WF_TABLE_COUNT; table++) {
		const unsigned tables = wf_tables_timed_as(band, table);

		if (wf_table_length(&band->tables[table]) && __builtin_popcount(tables) > most) {
			most = __builtin_popcount(tables);
			best = tables;
			*lead = table;
		}
	}
	return best;
}
