#include "libwf/codec/infer.h"

#include <math.h>
#include <string.h>
#include <strings.h>

#include "libwf/analysis/drive.h"
#include "libwf/analysis/timing.h"
#include "libwf/base/words.h"
#include "libwf/model/lut.h"
#include "libwf/model/names.h"

static bool same_levels(const struct wf_table *a, const struct wf_table *b)
{
	for (size_t g = 0; g < WF_GROUPS_MAX; g++)
		for (size_t p = 0; p < WF_PHASES; p++)
			if (a->groups[g].phases[p].level != b->groups[g].phases[p].level)
				return false;
	return true;
}

/* Red is slow: it takes a large share of a table's time at the weak VSH2. */
static bool drives_red(const struct wf_band *band, enum wf_table_id table)
{
	return wf_level_frames(band, table, WF_VSH2) * 8 > wf_table_frames(band, table);
}

/* The two changes drive opposite ways, and more than the tables of unchanged pixels do. */
static bool looks_differential(const struct wf_band *band, enum wf_table_id w2b,
			       enum wf_table_id b2b)
{
	const double to_white = wf_net_volt_seconds(band, WF_B2W);
	const double to_black = wf_net_volt_seconds(band, w2b);
	const double idle =
		fmax(fabs(wf_net_volt_seconds(band, WF_W2W)), fabs(wf_net_volt_seconds(band, b2b)));

	return to_white * to_black < -1e-9 && fmin(fabs(to_white), fabs(to_black)) >= idle - 1e-9;
}

static uint64_t driven_frames(const struct wf_band *band, enum wf_table_id table)
{
	return wf_level_frames(band, table, WF_VSH1) + wf_level_frames(band, table, WF_VSL);
}

static bool drives(const struct wf_band *band, enum wf_table_id table)
{
	return driven_frames(band, table) > 0;
}

/*
 * Some drivers set both planes for red, which selects the second red table and leaves the first
 * unused. Their tables for black and white alone still shake the second, which a partial
 * waveform would not do to one unchanged colour only.
 */
static bool has_second_red(const struct wf_band *band)
{
	if (drives_red(band, WF_W2W))
		return !drives_red(band, WF_WHITE) && !drives_red(band, WF_BLACK);
	return wf_table_rests(band, WF_RED) && drives(band, WF_BLACK) && drives(band, WF_WHITE) &&
	       2 * driven_frames(band, WF_W2W) > driven_frames(band, WF_WHITE);
}

/* Whether black and white pixels end up at opposite extremes, whatever they were before. */
static bool looks_two_level(const struct wf_band *band)
{
	const struct wf_table *tables = band->tables;

	if (same_levels(&tables[WF_B2B], &tables[WF_W2B]) ||
	    same_levels(&tables[WF_B2W], &tables[WF_W2W]))
		return true;
	/* The same with b2w and w2b swapped, which must not pass for grey: greys are not judged. */
	if (wf_same_table(&tables[WF_B2B], &tables[WF_B2W]) ||
	    wf_same_table(&tables[WF_W2B], &tables[WF_W2W]))
		return true;
	return !drives(band, WF_W2B) && !drives(band, WF_W2W);
}

enum wf_kind wf_infer_kind(const struct wf_band *band)
{
	/* Read in the black/white layout, a UC chip's red table passes for b2w. */
	const bool swapped = wf_lut_is_split(band->chip) && !band->layout->colour_tables;

	if (drives_red(band, swapped ? WF_B2W : WF_RED) &&
	    !drives_red(band, swapped ? WF_W2B : WF_WHITE))
		return WF_COLOUR;
	if (band->layout->colour_tables)
		return WF_FULL;
	if (!swapped && has_second_red(band))
		return WF_COLOUR;
	/* Some drivers send w2b and b2b to each other's registers. */
	if (looks_differential(band, WF_W2B, WF_B2B) || looks_differential(band, WF_B2B, WF_W2B) ||
	    (!drives(band, WF_W2W) && !drives(band, WF_B2B)))
		return WF_PARTIAL;
	return looks_two_level(band) ? WF_FULL : WF_GREY;
}

static bool name_has(const char *name, const char *word)
{
	for (; name && *name; name++)
		if (strncasecmp(name, word, strlen(word)) == 0)
			return true;
	return false;
}

static bool named_as_quick(const char *name)
{
	return (name_has(name, "fast") || name_has(name, "quick") || name_has(name, "part")) &&
	       !name_has(name, "gray") && !name_has(name, "grey") && !name_has(name, "4g");
}

enum wf_kind wf_infer_kind_with(const struct wf_band *band, const char *name, uint8_t mode)
{
	const enum wf_kind kind = wf_infer_kind(band);

	/* In mode 1 the second plane is red, and tables that leave it alone know no old picture. */
	if (kind == WF_PARTIAL && mode == 1 && band->chip->display_modes > 1 &&
	    wf_table_rests(band, WF_W2B) && wf_table_rests(band, WF_W2W))
		return WF_FULL;
	/* Four unlike tables pass for greys, but a quick update that was tuned by hand has them
	 * too. */
	if (kind == WF_GREY && named_as_quick(name))
		return WF_PARTIAL;
	return kind == WF_COLOUR && !wf_chip_has_colour(band->chip) ? WF_FULL : kind;
}

void wf_waveform_set_kind(struct wf_waveform *waveform, enum wf_kind kind)
{
	waveform->kind = kind;
	for (size_t b = 0; b < waveform->band_count; b++) {
		struct wf_band *band = &waveform->bands[b];
		struct wf_band fresh;
		struct wf_error err;
		struct wf_lut lut;

		wf_band_init(&fresh, band->chip, kind, band->mode);
		if (fresh.layout != band->layout && wf_lut_encode(band, &lut, &err) == WF_OK) {
			wf_lut_decode(lut.bytes, fresh.layout->size, &fresh);
			memcpy(band->tables, fresh.tables, sizeof(band->tables));
			/* What is kept beside the LUT means the same in either layout. */
			memcpy(band->unused.given, fresh.unused.given,
			       fresh.layout->size * sizeof(bool));
			memcpy(band->unused.value, fresh.unused.value, fresh.layout->size);
			band->layout = fresh.layout;
		}
		band->kind = kind;
	}
}

void wf_waveform_settle_kind(struct wf_waveform *waveform)
{
	const struct wf_band *first = &waveform->bands[0];
	const enum wf_kind kind = wf_infer_kind(first);

	/* On SSD chips the mode bits have spoken, and only colour can be told from them. */
	if (first->chip->display_modes > 1 && (waveform->mode == 2 || kind != WF_COLOUR))
		return;
	/* The image has been read in one layout, and the other's bytes lie elsewhere. */
	if (kind == WF_COLOUR && first->chip->layouts[1]->size != first->layout->size)
		return;
	wf_waveform_set_kind(waveform, kind);
	wf_copy_text(waveform->name, sizeof(waveform->name), wf_kind_names[kind]);
}

/* How much of a LUT makes no sense when read in some layout. 0 is what vendors ship. */
struct misread_signs {
	bool reserved_bits, silent, unknown_rate;
	size_t dead_groups; /* with frames that never play */
	size_t late_starts; /* tables whose first group is empty, though others are not */
	size_t lengths;	    /* different lengths among the tables that play */
};

static bool plays_at_unknown_rate(const struct wf_band *band, const struct wf_group *group)
{
	const int16_t code = wf_group_rate_code(band, group);

	return wf_group_frames(group) && code != WF_UNSET &&
	       wf_rate_hz(wf_scan_of(band), code) == 0;
}

static struct misread_signs signs_in_band(const struct wf_band *band)
{
	uint64_t frames[WF_TABLE_COUNT];
	struct misread_signs signs = { .silent = true };

	for (size_t i = 0; i < band->layout->size; i++)
		signs.reserved_bits |= (band->unused.value[i] & band->layout->reserved[i]) != 0;
	for (enum wf_table_id table = 0; table < WF_TABLE_COUNT; table++) {
		frames[table] = wf_table_frames(band, table);

		bool new_length = frames[table] > 0 && table != WF_BORDER;
		for (size_t earlier = 0; earlier < table; earlier++)
			new_length = new_length && frames[earlier] != frames[table];
		signs.lengths += new_length;
		signs.late_starts +=
			frames[table] && wf_group_empty(&band->tables[table].groups[0]);
		signs.silent = signs.silent && (table == WF_VCOM || !drives(band, table));
		for (size_t g = 0; g < WF_GROUPS_MAX; g++) {
			const struct wf_group *group = &band->tables[table].groups[g];

			if (wf_group_empty(group))
				continue;
			signs.dead_groups += !wf_group_frames(group);
			signs.unknown_rate |= plays_at_unknown_rate(band, group);
		}
	}
	return signs;
}

static struct misread_signs signs_in_bytes(const struct wf_chip *chip, uint8_t mode,
					   const uint8_t *bytes)
{
	struct wf_band band;

	wf_band_init(&band, chip, WF_FULL, mode);
	wf_lut_decode(bytes, band.layout->size, &band);
	return signs_in_band(&band);
}

bool wf_band_looks_misread(const struct wf_band *band)
{
	if (wf_lut_is_split(band->chip))
		return false;

	const struct misread_signs signs = signs_in_band(band);
	return signs.silent || signs.reserved_bits || signs.unknown_rate ||
	       signs.dead_groups >= 2 || signs.lengths > 1 || signs.late_starts;
}

size_t wf_band_oddities(const struct wf_band *band)
{
	const struct misread_signs signs = signs_in_band(band);
	size_t count =
		signs.dead_groups + signs.late_starts + signs.reserved_bits + signs.unknown_rate;

	/* Vendors' tables all end together, but for a slip of a few frames in one of them. */
	count += signs.lengths > 1 ? signs.lengths - 1 : 0;
	count += wf_level_frames(band, WF_VCOM, WF_FLOAT) > 0;
	return count + (signs.silent ? WF_PIXEL_TABLES : 0);
}

uint8_t wf_infer_mode(const struct wf_chip *chip, const uint8_t *bytes)
{
	if (chip->display_modes == 1 || chip->layouts[0] == chip->layouts[1])
		return 0;

	const struct misread_signs one = signs_in_bytes(chip, 1, bytes);
	const struct misread_signs two = signs_in_bytes(chip, 2, bytes);
	const size_t score_one = one.lengths + 2 * one.late_starts;
	const size_t score_two = two.lengths + 2 * two.late_starts;

	if (two.reserved_bits && !one.reserved_bits)
		return 1;
	if (score_one == score_two)
		return 0;
	return score_one < score_two ? 1 : 2;
}

bool wf_fits_other_mode(const struct wf_band *band, const uint8_t *bytes)
{
	const uint8_t other = (uint8_t)(3 - band->mode);

	if (wf_infer_mode(band->chip, bytes) != other)
		return false;

	const struct misread_signs signs = signs_in_bytes(band->chip, other, bytes);
	return signs.lengths <= 2 && !signs.late_starts && !signs.silent;
}

static bool makes_sense(const struct wf_chip *chip, const uint8_t *bytes, bool rate_may_be_lost)
{
	for (uint8_t mode = 1; mode <= 2; mode++) {
		const struct misread_signs signs = signs_in_bytes(chip, mode, bytes);

		if (!signs.silent && !signs.reserved_bits && signs.dead_groups < 2 &&
		    (rate_may_be_lost || !signs.unknown_rate))
			return true;
	}
	return false;
}

const struct wf_chip *wf_infer_other_chip(const struct wf_chip *chip, const uint8_t *bytes,
					  size_t size)
{
	uint8_t padded[WF_LUT_MAX] = { 0 };

	memcpy(padded, bytes, size < sizeof(padded) ? size : sizeof(padded));
	if (wf_lut_is_split(chip) || chip->display_modes == 1 || makes_sense(chip, padded, false))
		return NULL;
	WF_FOR_EACH_CHIP(other)
	{
		const size_t other_size = other->layouts[0]->size;

		if (other->family != chip->family || other->layouts[0] == chip->layouts[0] ||
		    other->display_modes == 1)
			continue;
		/* A longer format's bytes go on where this one's stop; a padded one's are zero. */
		size_t overflow = 0;
		for (size_t i = other_size + other->layouts[0]->tail_size;
		     i + 3 < chip->layouts[0]->size; i++)
			overflow += padded[i] != 0;
		if (overflow == 0 && makes_sense(other, padded, true))
			return other;
	}
	return NULL;
}
