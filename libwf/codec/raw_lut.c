#include "libwf/codec/raw_lut.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "libwf/base/words.h"
#include "libwf/codec/infer.h"
#include "libwf/codec/otp.h"
#include "libwf/model/names.h"

enum {
	TOLERATED_ODDITIES = 1, /* a vendor's table may have one; a reading with more is doubtful */
};

struct import {
	const struct wf_raw_lut *raw;
	const struct wf_hints *hints;
	const struct wf_chip *chip;
	uint8_t bytes[WF_LUT_MAX];
	size_t size; /* 0 until the bytes are first taken */
	bool chip_assumed;
	struct wf_findings remarks; /* they reach the set only if the import succeeds */
};

#define remark(import, check, severity, ...)                                                       \
	wf_findings_add(&(import)->remarks, check, severity, (import)->raw->line, __VA_ARGS__)

void wf_raw_lut_init(struct wf_raw_lut *raw)
{
	*raw = (struct wf_raw_lut){ 0 };
	for (size_t code = 0; code < WF_CODE_COUNT; code++)
		raw->codes[code] = WF_UNSET;
}

void wf_setting_apply(const struct wf_setting *setting, const int16_t *values, size_t count,
		      struct wf_raw_lut *raw)
{
	for (size_t i = 0; i < count && i < setting->size; i++)
		raw->codes[setting->codes[i]] = (int16_t)(values[i] < 0 ? WF_UNSET : values[i]);
}

const struct wf_chip *wf_hinted_chip(const struct wf_hints *hints)
{
	return !hints->chip && hints->panel ? hints->panel->chip : hints->chip;
}

static enum wf_status wrong_size(const struct import *import, struct wf_error *err)
{
	return wf_wrong_size(import->chip, import->raw->flat.size, import->raw->line, err);
}

/* Without the zeros at its end. */
static size_t filled_size(struct wf_bytes bytes)
{
	while (bytes.size > 0 && bytes.data[bytes.size - 1] == 0)
		bytes.size--;
	return bytes.size;
}

/* Drivers write short registers and send zeros after them, or write long ones ending in zeros. */
static enum wf_status join_registers(struct import *import, const struct wf_layout *layout,
				     struct wf_error *err)
{
	const struct wf_bytes *registers = import->raw->registers;
	size_t size = wf_lut_least_size(layout);

	if (!wf_lut_is_split(import->chip))
		return wf_fail(err, WF_BAD_INPUT, import->raw->line,
			       "these are the five tables of a uc8151, but the %s takes one LUT of "
			       "%d bytes",
			       import->chip->name, layout->size);
	for (size_t r = 0; r < layout->register_count; r++) {
		const struct wf_bytes *given = &registers[r];
		const struct wf_lut_register *span = &layout->registers[r];

		if (filled_size(*given) > span->size)
			return wf_fail(err, WF_BAD_INPUT, import->raw->line,
				       "found %zu bytes for table %s, but the %s takes %d in its "
				       "%s layout; 60-byte tables fit --chip uc8151d --kind colour",
				       given->size, span->label, import->chip->name, span->size,
				       layout->name);
		if (given->size % layout->group_size && given->size < span->size &&
		    import->size == 0)
			remark(import, "odd-length", WF_WARNING,
			       "table %s has %zu bytes, which is no whole number of %d-byte "
			       "groups; the rest is taken as zero",
			       span->label, given->size, layout->group_size);
		if (given->size == 0)
			continue;
		memcpy(import->bytes + span->offset, given->data, filled_size(*given));
		size = span->optional ? layout->size : size;
	}
	if (layout->register_count < WF_REGISTERS_MAX &&
	    filled_size(registers[layout->register_count]) && import->size == 0)
		remark(import, "assumed", WF_NOTE,
		       "the %s has no border table, so that is left out", import->chip->name);
	import->size = size;
	return WF_OK;
}

static enum wf_status take_bytes(struct import *import, const struct wf_layout *layout,
				 struct wf_error *err)
{
	const struct wf_bytes *flat = &import->raw->flat;

	if (!flat->data)
		return join_registers(import, layout, err);
	if (!wf_lut_size_fits(layout, flat->size))
		return wrong_size(import, err);
	memcpy(import->bytes, flat->data, flat->size);
	import->size = flat->size;
	if (!wf_lut_size_whole(layout, flat->size))
		remark(import, "odd-length", WF_WARNING,
		       "found %zu bytes, where the %s takes %d or %d; the last %zu taken as the "
		       "start of the %svoltages",
		       flat->size, import->chip->name, layout->size,
		       layout->size + layout->tail_size, flat->size - layout->size,
		       layout->tail[0] == WF_CODE_END ? "end option and " : "");
	return WF_OK;
}

/* 0 when the layout does not depend on the mode, which can then follow from the kind. */
static uint8_t choose_mode(struct import *import)
{
	const struct wf_chip *chip = import->chip;
	const struct wf_hints *hints = import->hints;

	if (chip->display_modes == 1)
		return 1;
	if (hints->mode || import->raw->mode)
		return hints->mode ? hints->mode : import->raw->mode;
	if (hints->has_kind)
		return wf_default_mode(chip, hints->kind);
	if (chip->layouts[0] == chip->layouts[1])
		return 0;

	const uint8_t mode = wf_infer_mode(chip, import->bytes);
	if (mode)
		remark(import, "assumed", WF_NOTE, "taken as display mode %d by its shape (--mode)",
		       mode);
	else
		remark(import, "assumed", WF_WARNING,
		       "the bytes fit the layouts of both display modes; taken as mode 2 (--mode)");
	return mode ? mode : 2;
}

static void decode(const struct import *import, enum wf_kind kind, uint8_t mode,
		   struct wf_band *band)
{
	const struct wf_raw_lut *raw = import->raw;

	wf_band_init(band, import->chip, kind, mode ? mode : wf_default_mode(import->chip, kind));
	wf_lut_decode(import->bytes, import->size, band);
	band->line = raw->line;
	for (unsigned code = 0; code < WF_CODE_COUNT; code++)
		if (raw->codes[code] != WF_UNSET && wf_code_place(import->chip, code, NULL))
			wf_band_set_code(band, code, (uint8_t)raw->codes[code]);
	if (import->hints->has_pll && !import->chip->rates.in_lut) {
		band->rate_code = (int16_t)import->hints->pll;
		band->rate_gates = import->chip->rates.by_gates ? import->chip->gates : 0;
	}
}

static bool only_colour_fits(const struct import *import)
{
	const struct wf_layout *plain = import->chip->layouts[0],
			       *colour = import->chip->layouts[1];

	for (size_t r = 0; r < plain->register_count; r++) {
		const size_t size = filled_size(import->raw->registers[r]);

		if (size > plain->registers[r].size && size <= colour->registers[r].size)
			return true;
	}
	return wf_lut_is_split(import->chip) && import->raw->flat.size > plain->size;
}

static enum wf_status read_band(struct import *import, struct wf_band *band, struct wf_error *err)
{
	const struct wf_hints *hints = import->hints;
	const struct wf_chip *chip = import->chip;
	enum wf_kind kind = import->raw->colour || only_colour_fits(import) ? WF_COLOUR : WF_FULL;

	if (hints->has_kind)
		kind = hints->kind;
	wf_band_init(band, chip, kind, 1);
	WF_TRY(wf_kind_fits(chip, kind, err));
	WF_TRY(take_bytes(import, band->layout, err));

	const uint8_t mode = choose_mode(import);
	decode(import, kind, mode, band);
	if (hints->has_kind || kind == WF_COLOUR)
		return WF_OK;

	kind = wf_infer_kind_with(band, import->raw->name, mode);
	if (kind == WF_COLOUR && chip->layouts[1]->size != band->layout->size) {
		/* Colour tables are longer: registers can grow to that, but one run cannot. */
		if (import->raw->flat.data) {
			kind = WF_FULL;
		} else {
			memset(import->bytes, 0, sizeof(import->bytes));
			WF_TRY(join_registers(import, chip->layouts[1], err));
		}
	}
	remark(import, "assumed", WF_NOTE, "taken as a %s waveform by its shape (--kind)",
	       wf_kind_names[kind]);
	decode(import, kind, mode, band);
	return WF_OK;
}

/* The bytes as one chip would play them. */
struct reading {
	const struct wf_chip *chip; /* NULL if it cannot take them */
	struct wf_band band;
	size_t oddities;
};

static void read_as(const struct import *import, const struct wf_chip *chip,
		    struct reading *reading)
{
	const struct wf_raw_lut *raw = import->raw;
	struct import trial = { .raw = raw, .hints = import->hints, .chip = chip };
	struct wf_error ignored;

	reading->chip = NULL;
	if ((!raw->flat.data || wf_chip_takes_whole(chip, raw->flat.size)) &&
	    read_band(&trial, &reading->band, &ignored) == WF_OK) {
		reading->chip = chip;
		reading->oddities = wf_band_oddities(&reading->band);
		/* A border table speaks for a chip that has one. */
		if (raw->registers[WF_REGISTERS_MAX - 1].size &&
		    !wf_band_has_table(&reading->band, WF_BORDER))
			reading->oddities += TOLERATED_ODDITIES + 1;
	}
	wf_findings_free(&trial.remarks);
}

static bool read_alike(const struct reading *a, const struct reading *b)
{
	for (size_t table = 0; table <= WF_VCOM; table++)
		if (!wf_same_table(&a->band.tables[table], &b->band.tables[table]))
			return false;
	return true;
}

/*
 * Length alone does not name a format: 42 bytes are 7 x 6 or 6 x 7. The usual chip for the length
 * stands unless its reading is doubtful and another's is not. Returns a chip that reads the bytes
 * otherwise with as much sense, if there is one.
 */
static const struct wf_chip *weigh_readings(struct import *import)
{
	struct reading chosen, other;
	const struct wf_chip *rival = NULL;

	read_as(import, import->chip, &chosen);
	WF_FOR_EACH_CHIP(chip)
	{
		if (chip->layouts[0] == import->chip->layouts[0] && chosen.chip)
			continue;
		read_as(import, chip, &other);
		if (!other.chip || other.oddities > TOLERATED_ODDITIES)
			continue;
		if (!chosen.chip || chosen.oddities > TOLERATED_ODDITIES) {
			chosen = other;
			import->chip = chip;
		} else if (!rival && other.oddities <= chosen.oddities &&
			   !read_alike(&chosen, &other)) {
			rival = chip;
		}
	}
	return rival;
}

/* The first chip that has as many LUT registers as are given. */
static const struct wf_chip *first_with_registers(const struct wf_raw_lut *raw)
{
	const struct wf_chip *chip = wf_chip_at(0);

	while (!wf_lut_is_split(chip) || (raw->registers[WF_REGISTERS_MAX - 1].size &&
					  chip->layouts[0]->register_count < WF_REGISTERS_MAX))
		chip = wf_chip_after(chip);
	return chip;
}

static enum wf_status choose_chip(struct import *import, const struct wf_set *set,
				  struct wf_error *err)
{
	const struct wf_raw_lut *raw = import->raw;

	import->chip = wf_hinted_chip(import->hints);
	if (!import->chip)
		import->chip = set ? set->chip : raw->chip;
	if (import->chip)
		return WF_OK;
	import->chip =
		raw->flat.data ? wf_chip_for_size(raw->flat.size) : first_with_registers(raw);
	if (!import->chip)
		return wrong_size(import, err);

	const struct wf_chip *usual = import->chip;
	const struct wf_chip *rival =
		raw->flat.size < WF_SMALLEST_IMAGE ? weigh_readings(import) : NULL;

	import->chip_assumed = true;
	if (rival)
		remark(import, "assumed", WF_WARNING,
		       "taken as %s, but the bytes make as much sense for the %s, which plays them "
		       "differently; say which with --chip",
		       import->chip->name, rival->name);
	else
		remark(import, "assumed", WF_NOTE,
		       "taken as %s by its %s; a sibling chip may read voltages differently "
		       "(--chip)",
		       import->chip->name, import->chip == usual ? "size" : "size and shape");
	return WF_OK;
}

static enum wf_status add_band(const struct import *import, const struct wf_band *band,
			       struct wf_set *set, struct wf_error *err)
{
	const char *wanted = import->raw->name ? import->raw->name : wf_kind_names[band->kind];
	struct wf_waveform *waveform;
	struct wf_band *added;
	char name[2 * WF_NAME_MAX];

	snprintf(name, sizeof(name), "%s", wanted);
	for (int copy = 2; wf_set_waveform_named(set, name); copy++)
		snprintf(name, sizeof(name), "%.*s-%d", WF_NAME_MAX - 8, wanted, copy);
	WF_TRY(wf_set_add_waveform(set, name, band->kind, band->mode, &waveform, err));
	waveform->line = band->line;
	waveform->kind_assumed = !import->hints->has_kind;
	if (wf_set_add_band(set, waveform, &added, err) != WF_OK) {
		set->waveform_count--;
		return WF_BAD_INPUT;
	}
	*added = *band;
	added->gates = set->panel.height;
	return WF_OK;
}

static enum wf_status import_image(struct import *import, struct wf_set *set, struct wf_error *err)
{
	const struct wf_hints *hints = import->hints;
	const struct wf_chip *chip = import->chip;
	const uint64_t all_slots = ((uint64_t)1 << chip->otp.slots) - 1;
	struct wf_otp otp = { .chip = chip };

	if (import->raw->flat.size != chip->otp.size)
		return wrong_size(import, err);
	memcpy(otp.bytes, import->raw->flat.data, chip->otp.size);
	otp.has_colour = hints->has_kind;
	otp.colour = hints->kind == WF_COLOUR;
	if (hints->has_mode_bits && (!chip->otp.mode_bits || hints->mode_bits > all_slots))
		return wf_fail(err, WF_BAD_INPUT, 0, "mode bits 0x%" PRIX64 " do not fit the %s",
			       hints->mode_bits, chip->name);
	if (hints->has_mode_bits)
		otp.mode_bits = hints->mode_bits;
	else if (!chip->otp.mode_bits)
		otp.mode_bits = 0;
	else if (hints->mode == 2 || (!hints->mode && hints->has_kind && hints->kind == WF_PARTIAL))
		otp.mode_bits = all_slots;
	else if (!hints->mode)
		remark(import, "assumed", WF_WARNING,
		       "an OTP image does not hold its slots' display modes; all are taken as mode "
		       "1 "
		       "(--mode-bits)");
	WF_TRY(wf_otp_decode(&otp, set, err));
	if (hints->has_kind) {
		wf_waveform_set_kind(&set->waveforms[0], hints->kind);
		if (set->waveform_count == 1)
			wf_copy_text(set->waveforms[0].name, WF_NAME_MAX,
				     wf_kind_names[hints->kind]);
	}
	return WF_OK;
}

/* A set has one panel, so the first table to say how many gates are scanned speaks for all. */
static void take_gates(struct import *import, struct wf_set *set)
{
	const uint16_t gates = import->raw->gates;
	struct wf_panel panel = set->panel;

	if (!set->chip->rates.by_gates || gates == 0 || gates > set->chip->gates ||
	    gates == panel.height)
		return;
	if (panel.height) {
		remark(import, "assumed", WF_WARNING,
		       "this table plays with %u gates, but its rate and times are given for the "
		       "panel's %u",
		       gates, panel.height);
		return;
	}
	panel.height = gates;
	wf_set_use_panel(set, &panel);
}

static enum wf_status import_into(struct import *import, struct wf_set *set, struct wf_error *err)
{
	struct wf_band band;

	if (import->raw->flat.size < WF_SMALLEST_IMAGE) {
		WF_TRY(read_band(import, &band, err));
		WF_TRY(add_band(import, &band, set, err));
		take_gates(import, set);
	} else if (set->waveform_count) {
		return wf_fail(err, WF_BAD_INPUT, import->raw->line,
			       "an OTP image cannot join other tables; choose one with --symbol");
	} else {
		WF_TRY(import_image(import, set, err));
	}
	for (size_t i = 0; i < import->remarks.count; i++)
		wf_findings_copy(&set->remarks, &import->remarks.items[i]);
	return WF_OK;
}

static enum wf_status import_raw(struct import *import, const char *file, struct wf_set **set,
				 struct wf_error *err)
{
	WF_TRY(choose_chip(import, *set, err));
	if (*set)
		return import_into(import, *set, err);

	struct wf_set *fresh = wf_set_new(import->chip, file);
	if (!fresh)
		return wf_no_memory(err);
	fresh->chip_assumed = import->chip_assumed;
	if (import->hints->panel)
		fresh->panel = *import->hints->panel;

	const enum wf_status status = import_into(import, fresh, err);
	if (status == WF_OK)
		*set = fresh;
	else
		wf_set_free(fresh);
	return status;
}

enum wf_status wf_raw_lut_import(const struct wf_raw_lut *raw, const struct wf_hints *hints,
				 const char *file, struct wf_set **set, struct wf_error *err)
{
	struct import import = { .raw = raw, .hints = hints };
	const enum wf_status status = import_raw(&import, file, set, err);

	wf_findings_free(&import.remarks);
	if (status != WF_OK)
		wf_error_blame(err, file);
	return status;
}
