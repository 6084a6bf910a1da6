#include "libwf/model/band.h"

#include <math.h>
#include <string.h>

#include "libwf/codec/lut.h"

uint8_t wf_default_mode(const struct wf_chip *chip, enum wf_kind kind)
{
	return chip->family == WF_FAMILY_SSD && kind == WF_PARTIAL ? 2 : 1;
}

void wf_band_init(struct wf_band *band, const struct wf_chip *chip, enum wf_kind kind, uint8_t mode)
{
	const bool second_layout = chip->family == WF_FAMILY_SSD ? mode == 2 : kind == WF_COLOUR;

	memset(band, 0, sizeof(*band));
	band->chip = chip;
	band->layout = chip->layouts[second_layout];
	band->kind = kind;
	band->mode = mode;
	band->above_c = -INFINITY;
	band->upto_c = INFINITY;
	band->slot = WF_UNSAID;
	band->derivation.scale = 1;
	band->derivation.rate_code = WF_UNSAID;
	band->rate_code = WF_UNSAID;
	band->end_code = WF_UNSAID;
	for (size_t supply = 0; supply < WF_SUPPLY_COUNT; supply++)
		band->voltage_codes[supply] = WF_UNSAID;
	for (size_t table = 0; table < WF_TABLE_COUNT; table++)
		for (size_t g = 0; g < WF_GROUPS_MAX; g++)
			wf_group_clear(&band->tables[table].groups[g]);
}

bool wf_band_has_table(const struct wf_band *band, enum wf_table_id table)
{
	return band->layout->groups[table] > 0;
}

bool wf_band_serves(const struct wf_band *band, double celsius)
{
	return band->above_c < celsius && celsius <= band->upto_c;
}

void wf_group_clear(struct wf_group *group)
{
	*group = (struct wf_group){ .pair_plays = { 1, 1 }, .plays = 1, .rate_code = WF_UNSAID };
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
