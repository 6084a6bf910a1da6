/* Whether a chip can hold a band. The codecs rely on this, and never clamp. */
#include <inttypes.h>
#include <math.h>

#include "libwf/model/names.h"

static enum wf_status count_fits(const struct wf_band *band, const char *what, uint32_t count,
				 uint32_t min, uint32_t max, int line, struct wf_error *err)
{
	if (count >= min && count <= max)
		return WF_OK;
	if (min == max)
		return wf_fail(err, WF_UNFIT, line,
			       "%" PRIu32 " %s: the %s has no such count, so it is always %" PRIu32,
			       count, what, band->chip->name, min);
	return wf_fail(err, WF_UNFIT, line,
		       "%" PRIu32 " %s: the %s holds %" PRIu32 " to %" PRIu32
		       "; the nearest that fits is %" PRIu32,
		       count, what, band->chip->name, min, max, count < min ? min : max);
}

/* Says how a phase that is too long could be had by repeating a shorter one. */
static void suggest_repeat(uint32_t frames, const struct wf_layout *layout, struct wf_error *err)
{
	for (uint32_t plays = 2; plays <= layout->max_plays; plays++) {
		if (frames % plays == 0 && frames / plays <= layout->max_frames) {
			wf_error_append(err, ", or %" PRIu32 " frames with repeat=\"%" PRIu32 "\"",
					frames / plays, plays);
			return;
		}
	}
}

static enum wf_status phase_fits(const struct wf_band *band, enum wf_table_id table,
				 const struct wf_phase *phase, struct wf_error *err)
{
	const struct wf_layout *layout = band->layout;

	if (count_fits(band, "frames in a phase", phase->frames, 0, layout->max_frames, phase->line,
		       err) != WF_OK) {
		suggest_repeat(phase->frames, layout, err);
		return WF_UNFIT;
	}
	if (table == WF_VCOM && phase->level == WF_VSH2)
		return wf_fail(err, WF_UNFIT, phase->line,
			       "vcom cannot be at vsh2; its levels are vss, vsh1, vsl and float");
	if (table != WF_VCOM && phase->level == WF_FLOAT)
		return wf_fail(err, WF_UNFIT, phase->line,
			       "%s cannot float; its levels are vss, vsh1, vsl and vsh2",
			       wf_table_name(band, table));
	return WF_OK;
}

static enum wf_status group_fits(const struct wf_band *band, enum wf_table_id table,
				 const struct wf_group *group, struct wf_error *err)
{
	const struct wf_layout *layout = band->layout;

	for (size_t p = 0; p < WF_PHASES; p++)
		WF_TRY(phase_fits(band, table, &group->phases[p], err));
	WF_TRY(count_fits(band, "plays of a group", group->plays, layout->min_plays,
			  layout->max_plays, group->line, err));
	for (size_t pair = 0; pair < WF_PAIRS; pair++)
		WF_TRY(count_fits(band, "plays of a pair", group->pair_plays[pair],
				  layout->min_pair_plays, layout->max_pair_plays, group->line,
				  err));
	if (group->rate_code == WF_UNSET && band->rate_code == WF_UNSET &&
	    band->chip->rates.in_lut && !wf_group_empty(group))
		return wf_fail(err, WF_UNFIT, band->line,
			       "the %s keeps the frame rate in its LUT, so the band needs one, "
			       "such as rate=\"50\"",
			       band->chip->name);
	if (group->rate_code != WF_UNSET && group->rate_code != band->rate_code &&
	    !layout->rate_per_group)
		return wf_fail(err, WF_UNFIT, group->line,
			       "the %s has one frame rate for a whole band: put rate on the band",
			       band->chip->name);
	return WF_OK;
}

static enum wf_status table_fits(const struct wf_band *band, enum wf_table_id id,
				 struct wf_error *err)
{
	const struct wf_table *table = &band->tables[id];
	const size_t length = wf_table_length(table);
	const size_t room = band->layout->groups[id];

	if (length > room)
		return wf_fail(err, WF_UNFIT, table->groups[length - 1].line,
			       "%zu groups: the %s holds at most %zu in a table of its %s layout",
			       length, band->chip->name, room, band->layout->name);
	for (size_t g = 0; g < room; g++)
		WF_TRY(group_fits(band, id, &table->groups[g], err));
	if (band->layout->one_timeline && room > 0 && !wf_same_timeline(table, &band->tables[0]))
		return wf_fail(err, WF_UNFIT, band->line,
			       "the %s has one timeline for all tables, but %s and %s are timed "
			       "differently",
			       band->chip->name, wf_table_name(band, 0), wf_table_name(band, id));
	return WF_OK;
}

static enum wf_status limit_fits(const struct wf_band *band, double celsius, struct wf_error *err)
{
	int16_t code;

	if (isinf(celsius) || wf_temperature_code(band->chip, celsius, &code, err) == WF_OK)
		return WF_OK;
	err->line = band->line;
	return WF_UNFIT;
}

static enum wf_status supplies_fit(const struct wf_band *band, struct wf_error *err)
{
	const struct wf_chip *chip = band->chip;
	const int16_t *codes = band->voltage_codes;

	for (enum wf_supply supply = 0; supply < WF_SUPPLY_COUNT; supply++) {
		const bool mirror = supply == WF_SUPPLY_VSL && chip->vsl_mirrors_vsh1;

		if (codes[supply] == WF_UNSET || wf_code_place(chip, supply, NULL) ||
		    (mirror && codes[supply] == codes[WF_SUPPLY_VSH1]))
			continue;
		return wf_fail(
			err, WF_UNFIT, band->voltage_lines[supply],
			"the %s has no setting for %s%s", chip->name, wf_supply_names[supply],
			mirror ? ", which is always the negative of vsh1; give only that" : "");
	}
	return WF_OK;
}

bool wf_chip_has_colour(const struct wf_chip *chip)
{
	return wf_supply_listed(chip, WF_SUPPLY_VSH2);
}

enum wf_status wf_kind_fits(const struct wf_chip *chip, enum wf_kind kind, struct wf_error *err)
{
	if (kind != WF_COLOUR || wf_chip_has_colour(chip))
		return WF_OK;
	return wf_fail(err, WF_UNFIT, 0, "the %s drives only black and white", chip->name);
}

enum wf_status wf_band_fits(const struct wf_band *band, struct wf_error *err)
{
	const struct wf_layout *layout = band->layout;

	WF_TRY(limit_fits(band, band->above_c, err));
	WF_TRY(limit_fits(band, band->upto_c, err));
	if (band->above_c >= band->upto_c)
		return wf_fail(err, WF_UNFIT, band->line,
			       "no temperature is above %g and up to %g C: above must be the lower",
			       band->above_c, band->upto_c);
	if (band->gates_on && !layout->gates_on_bits)
		return wf_fail(err, WF_UNFIT, band->line, "the %s's LUT has no gates-on flags",
			       band->chip->name);
	if ((uint64_t)band->gates_on >> layout->gates_on_bits)
		return wf_fail(err, WF_UNFIT, band->line, "gates-on has %" PRIu32 " bits on the %s",
			       layout->gates_on_bits, band->chip->name);
	if (band->rate_code > UINT8_MAX && !band->chip->rates.by_gates)
		return wf_fail(err, WF_UNFIT, band->line,
			       "rate code 0x%X is too long: the %s's has one byte", band->rate_code,
			       band->chip->name);
	if (band->vcom_high >> layout->vcom_high_bits)
		return wf_fail(err, WF_UNFIT, band->line, "the %s has no vcom-high mask here",
			       band->chip->name);
	if (band->end_code != WF_UNSET && !wf_code_place(band->chip, WF_CODE_END, NULL))
		return wf_fail(err, WF_UNFIT, band->line, "the %s has no end option",
			       band->chip->name);
	for (enum wf_table_id table = 0; table < WF_TABLE_COUNT; table++)
		WF_TRY(table_fits(band, table, err));
	return supplies_fit(band, err);
}
