#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "formats/load.h"
#include "formats/phases/sheet.h"
#include "libwf/base/words.h"
#include "libwf/model/names.h"

const char *wf_sheet_cell(const struct wf_sheet *sheet, enum wf_phase_column column)
{
	return wf_csv_text(&sheet->csv, sheet->columns[column]);
}

static enum wf_status read_number(const struct wf_sheet *sheet, enum wf_phase_column column,
				  double *value, struct wf_error *err)
{
	if (!*wf_sheet_cell(sheet, column))
		return WF_OK;
	return wf_csv_number(&sheet->csv, sheet->columns[column], wf_phase_columns[column], value,
			     err);
}

enum wf_status wf_sheet_count(const struct wf_sheet *sheet, enum wf_phase_column column,
			      uint32_t max, uint32_t *value, struct wf_error *err)
{
	const char *cell = wf_sheet_cell(sheet, column);
	double number = *value;
	uint64_t whole;

	if (wf_parse_unsigned(cell, &whole))
		number = (double)whole;
	else
		WF_TRY(read_number(sheet, column, &number, err));
	if (*cell && (number < 0 || number > max || number != floor(number)))
		return wf_fail(err, WF_BAD_INPUT, 0, "%s '%s' is not a whole number from 0 to %u",
			       wf_phase_columns[column], cell, max);
	*value = (uint32_t)number;
	return WF_OK;
}

enum wf_status wf_sheet_rate(const struct wf_sheet *sheet, enum wf_phase_column column,
			     int16_t *code, struct wf_error *err)
{
	const char *text = wf_sheet_cell(sheet, column);

	return *text ? wf_rate_parse(wf_scan_of(sheet->band), text, code, err) : WF_OK;
}

static enum wf_status read_voltages(const struct wf_sheet *sheet, struct wf_error *err)
{
	for (enum wf_supply supply = 0; supply < WF_SUPPLY_COUNT; supply++) {
		const char *cell = wf_sheet_cell(sheet, WF_COLUMN_SUPPLIES + supply);
		uint8_t code;

		if (!*cell)
			continue;
		WF_TRY(wf_voltage_parse(sheet->band->chip, supply, cell, &code, err));
		sheet->band->voltage_codes[supply] = code;
		sheet->band->voltage_lines[supply] = sheet->csv.line;
	}
	return WF_OK;
}

static enum wf_status read_unused(const char *cell, struct wf_band *band, struct wf_error *err)
{
	for (const char *at = cell; *at; at += strspn(at, " ")) {
		char *end = NULL;
		unsigned long offset =
			strncasecmp(at, "byte", 4) == 0 ? strtoul(at + 4, &end, 10) : 0;

		if (!end || *end != '=')
			return wf_fail(err, WF_BAD_INPUT, 0,
				       "unused '%.40s' is not like byte144=2222", at);
		for (at = end + 1; wf_hex_digit(at[0]) >= 0 && wf_hex_digit(at[1]) >= 0;
		     at += 2, offset++) {
			if (offset >= (size_t)band->layout->size + band->layout->kept_size)
				return wf_fail(err, WF_BAD_INPUT, 0,
					       "unused byte %lu is past the LUT's %u", offset,
					       band->layout->size);
			band->unused.given[offset] = true;
			band->unused.value[offset] =
				(uint8_t)(16 * wf_hex_digit(at[0]) + wf_hex_digit(at[1]));
		}
	}
	return WF_OK;
}

static enum wf_status read_settings(const struct wf_sheet *sheet, struct wf_error *err)
{
	struct wf_band *band = sheet->band;
	uint32_t end = UINT32_MAX, vcom_high = 0;

	band->line = sheet->csv.line;
	if (sheet->hints->has_pll && !band->chip->rates.in_lut)
		band->rate_code = (int16_t)sheet->hints->pll;
	WF_TRY(wf_sheet_rate(sheet, WF_COLUMN_RATE, &band->rate_code, err));
	WF_TRY(read_number(sheet, WF_COLUMN_ABOVE, &band->above_c, err));
	WF_TRY(read_number(sheet, WF_COLUMN_UPTO, &band->upto_c, err));
	WF_TRY(read_voltages(sheet, err));
	WF_TRY(wf_sheet_count(sheet, WF_COLUMN_END, UINT8_MAX, &end, err));
	WF_TRY(wf_sheet_count(sheet, WF_COLUMN_GATES_ON, UINT32_MAX, &band->gates_on, err));
	WF_TRY(wf_sheet_count(sheet, WF_COLUMN_VCOM_HIGH, UINT8_MAX, &vcom_high, err));
	band->end_code = (int16_t)(end == UINT32_MAX ? WF_UNSET : (int)end);
	band->vcom_high = (uint8_t)vcom_high;
	return read_unused(wf_sheet_cell(sheet, WF_COLUMN_UNUSED), band, err);
}

static enum wf_status open_set(const struct wf_sheet *sheet, struct wf_error *err)
{
	const struct wf_hints *hints = sheet->hints;
	const struct wf_chip *given = hints->chip    ? hints->chip
				      : hints->panel ? hints->panel->chip
						     : NULL;
	const struct wf_chip *expected = *sheet->set ? (*sheet->set)->chip : given,
			     *chip = expected;
	uint32_t format = WF_PHASES_FORMAT;

	WF_TRY(wf_sheet_count(sheet, WF_COLUMN_FORMAT, UINT32_MAX, &format, err));
	if (format != WF_PHASES_FORMAT)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "this is format %u, and this wf reads format %d: use a newer wf",
			       format, WF_PHASES_FORMAT);
	if (*wf_sheet_cell(sheet, WF_COLUMN_CHIP))
		WF_TRY(wf_chip_find(wf_sheet_cell(sheet, WF_COLUMN_CHIP), &chip, err));
	if (!chip)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "the chip is not given: add a column 'chip', or use --chip");
	if (expected && chip != expected)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "this band is for the %s, not the %s; wf convert changes the chip",
			       chip->name, expected->name);
	if (*sheet->set)
		return WF_OK;
	*sheet->set = wf_set_new(chip, sheet->file);
	if (!*sheet->set)
		return wf_no_memory(err);
	if (hints->panel)
		(*sheet->set)->panel = *hints->panel;
	return WF_OK;
}

static enum wf_status open_waveform(const struct wf_sheet *sheet, const char *name,
				    struct wf_waveform **waveform, struct wf_error *err)
{
	struct wf_set *set = *sheet->set;
	const struct wf_waveform *earlier = wf_set_waveform_named(set, name);
	const bool said = *wf_sheet_cell(sheet, WF_COLUMN_KIND);
	enum wf_kind kind = earlier		     ? earlier->kind
			    : sheet->hints->has_kind ? sheet->hints->kind
						     : WF_FULL;

	if (said)
		WF_TRY(wf_kind_parse(wf_sheet_cell(sheet, WF_COLUMN_KIND), &kind, err));

	uint32_t mode = earlier		     ? earlier->mode
			: sheet->hints->mode ? sheet->hints->mode
					     : wf_default_mode(set->chip, kind);
	WF_TRY(wf_sheet_count(sheet, WF_COLUMN_MODE, UINT8_MAX, &mode, err));
	if (mode < 1 || mode > set->chip->display_modes)
		return wf_fail(err, WF_BAD_INPUT, 0, "the %s has no display mode %u",
			       set->chip->name, mode);
	name = *name ? name : wf_kind_names[kind];
	*waveform = wf_set_waveform_named(set, name);
	if (*waveform && ((*waveform)->kind != kind || (*waveform)->mode != mode))
		return wf_fail(err, WF_BAD_INPUT, 0, "the bands of '%s' differ in kind or mode",
			       name);
	if (*waveform)
		return WF_OK;
	WF_TRY(wf_set_add_waveform(set, name, kind, (uint8_t)mode, waveform, err));
	(*waveform)->line = sheet->csv.line;
	if (!said && !sheet->hints->has_kind)
		wf_findings_add(&set->remarks, WF_IMPORT_CHECK, WF_NOTE, sheet->csv.line,
				"no kind is given, so '%s' is taken as a full waveform (--kind)",
				name);
	return WF_OK;
}

/* The gates that the rates are for are the panel's height, so all bands must agree on them. */
static enum wf_status read_gates(const struct wf_sheet *sheet, struct wf_error *err)
{
	struct wf_set *set = *sheet->set;
	uint32_t gates = set->panel.height;

	WF_TRY(wf_sheet_count(sheet, WF_COLUMN_GATES, set->chip->gates, &gates, err));
	if (gates != set->panel.height && (set->panel.height || wf_set_band_count(set)))
		return wf_fail(
			err, WF_BAD_INPUT, 0,
			"gates %u differs from the panel's height, or from an earlier band's",
			gates);
	set->panel.height = (uint16_t)gates;
	return WF_OK;
}

enum wf_status wf_sheet_begin_band(struct wf_sheet *sheet, const char *waveform,
				   struct wf_error *err)
{
	struct wf_waveform *found;

	WF_TRY(open_set(sheet, err));
	WF_TRY(read_gates(sheet, err));
	WF_TRY(open_waveform(sheet, waveform, &found, err));
	WF_TRY(wf_set_add_band(*sheet->set, found, &sheet->band, err));
	return read_settings(sheet, err);
}
