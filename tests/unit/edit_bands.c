#include "tests/unit/edit_bands.h"

#include <math.h>

#include "libwf/analysis/timing.h"
#include "libwf/chip/codes.h"
#include "tests/unit/unit.h"

enum {
	STRETCHES_MAX = 4096
};

struct played {
	size_t count;
	enum wf_level levels[STRETCHES_MAX];
	double seconds[STRETCHES_MAX];
};

struct wf_band plain_band(const char *chip, enum wf_kind kind, uint8_t mode)
{
	const struct wf_chip *found;
	struct wf_error err;
	struct wf_band band;

	REQUIRE_OK(wf_chip_find(chip, &found, &err), err);
	wf_band_init(&band, found, kind, mode);
	band.rate_code = wf_rate_nearest(wf_full_scan(found), 50);
	return band;
}

void put_phase(struct wf_band *band, size_t group, size_t phase, uint32_t frames,
	       const char *levels)
{
	static const char letters[] = ".HLR";

	for (enum wf_table_id t = 0; t < WF_TABLE_COUNT; t++) {
		const char *letter = t < WF_PIXEL_TABLES ? strchr(letters, levels[t]) : letters;
		if (wf_band_has_table(band, t))
			band->tables[t].groups[group].phases[phase] =
				(struct wf_phase){ frames, (enum wf_level)(letter - letters), 0 };
	}
}

void put_plays(struct wf_band *band, size_t group, uint32_t plays)
{
	for (enum wf_table_id t = 0; t < WF_TABLE_COUNT; t++)
		if (wf_band_has_table(band, t))
			band->tables[t].groups[group].plays = plays;
}

/* Each even group drives, and the odd one after it pays that back in phases of other lengths. */
void put_balanced(struct wf_band *band, uint64_t *seed, size_t groups, uint32_t frames)
{
	for (size_t g = 0; g + 1 < groups; g += 2) {
		const uint32_t plays = 1 + unit_random(seed) % 4;
		char there[WF_PIXEL_TABLES];
		char back[WF_PIXEL_TABLES];

		put_plays(band, g, plays);
		for (size_t p = 0; p < WF_PHASES; p += 2) {
			const uint32_t each = 2 + unit_random(seed) % (frames / plays - 1);
			const uint32_t cut = 1 + unit_random(seed) % (each * plays - 1);
			for (size_t t = 0; t < WF_PIXEL_TABLES; t++) {
				const uint32_t pick = unit_random(seed) % 3;
				there[t] = ".HL"[pick];
				back[t] = ".LH"[pick];
			}
			put_phase(band, g, p, each, there);
			put_phase(band, g + 1, p, cut, back);
			put_phase(band, g + 1, p + 1, each * plays - cut, back);
		}
	}
}

uint32_t frames_at(const struct wf_band *band, size_t group, size_t phase)
{
	return band->tables[WF_B2W].groups[group].phases[phase].frames;
}

int64_t net_frames(const struct wf_band *band, enum wf_table_id table)
{
	return (int64_t)wf_level_frames(band, table, WF_VSH1) -
	       (int64_t)wf_level_frames(band, table, WF_VSL);
}

static void play_pair(const struct wf_phase *pair, uint32_t plays, double hz, struct played *out)
{
	for (uint32_t i = 0; i < 2 * plays; i++) {
		const struct wf_phase *phase = &pair[i % 2];
		if (phase->frames == 0)
			continue;
		if (out->count == 0 || out->levels[out->count - 1] != phase->level) {
			REQUIRE(out->count < STRETCHES_MAX);
			out->levels[out->count] = phase->level;
			out->seconds[out->count++] = 0;
		}
		out->seconds[out->count - 1] += phase->frames / hz;
	}
}

static void play(const struct wf_band *band, enum wf_table_id table, struct played *out)
{
	out->count = 0;
	for (size_t g = 0; g < wf_table_reached(band, table); g++) {
		const struct wf_group *group = &band->tables[table].groups[g];
		for (size_t i = 0; i < 2 * (size_t)group->plays; i++)
			play_pair(&group->phases[i % 2 * 2], group->pair_plays[i % 2],
				  wf_group_hz(band, group), out);
	}
	if (out->count > 0 && out->levels[out->count - 1] == WF_VSS)
		out->count--;
}

bool play_alike(const struct wf_band *a, enum wf_table_id in_a, const struct wf_band *b,
		enum wf_table_id in_b)
{
	static struct played first, second;

	play(a, in_a, &first);
	play(b, in_b, &second);
	for (size_t i = 0; i < first.count && i < second.count; i++)
		if (first.levels[i] != second.levels[i] ||
		    fabs(first.seconds[i] - second.seconds[i]) > 1e-9)
			return false;
	return first.count == second.count;
}
