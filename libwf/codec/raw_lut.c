#include "libwf/codec/raw_lut.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "libwf/base/words.h"
#include "libwf/codec/infer.h"
#include "libwf/codec/otp.h"
#include "libwf/model/names.h"

/* No LUT, however padded, is this long: such input is meant as an OTP image. */
enum {
	SMALLEST_IMAGE = 1024
};

struct import {
	const struct wf_raw_lut *raw;
	const struct wf_hints *hints;
	const struct wf_chip *chip;
	uint8_t bytes[WF_LUT_MAX];
	size_t size;		    /* 0 until the bytes are first taken */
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

static bool lut_size_fits(const struct wf_layout *layout, size_t size)
{
	return size >= layout->size && size <= (size_t)layout->size + layout->tail_size;
}

const struct wf_chip *wf_chip_for_size(size_t size)
{
	WF_FOR_EACH_CHIP(chip)
	if (lut_size_fits(chip->layouts[0], size) || lut_size_fits(chip->layouts[1], size) ||
	    size == chip->otp.size)
		return chip;
	return NULL;
}

static void append_sizes(const struct wf_chip *chip, struct wf_error *err)
{
	const struct wf_layout *layout = chip->layouts[0];

	wf_error_append(err, "the %s takes %d", chip->name, layout->size);
	if (layout->tail_size)
		wf_error_append(err, ", or %d with voltages", layout->size + layout->tail_size);
	else
		wf_error_append(err, " (%d + 4 x %d)", layout->registers[0].size,
				layout->registers[1].size);
	if (chip->layouts[1]->size != layout->size)
		wf_error_append(err, " in black/white and %d with --kind colour",
				chip->layouts[1]->size);
	wf_error_append(err, ", or an OTP image of %d", chip->otp.size);
}

static enum wf_status wrong_size(const struct import *import, struct wf_error *err)
{
	const size_t size = import->raw->flat.size;
	const struct wf_chip *fits = wf_chip_for_size(size);
	const bool near_image = import->chip && !fits && size > import->chip->otp.size * 9U / 10 &&
				size < import->chip->otp.size * 11U / 10;

	wf_error_set(err, import->raw->line, "%sfound %zu bytes, but ",
		     near_image ? "the OTP dump is damaged: " : "", size);
	if (import->chip) {
		append_sizes(import->chip, err);
	} else {
		for (size_t i = 0; i < wf_chip_count(); i++) {
			if (wf_chip_for_size(wf_chip_at(i)->layouts[0]->size) != wf_chip_at(i))
				continue;
			wf_error_append(err, "%s", i ? "; " : "");
			append_sizes(wf_chip_at(i), err);
		}
	}
	if (fits && fits != import->chip)
		wf_error_append(err, "; %zu bytes fit the %s", size, fits->name);
	else if (size >= SMALLEST_IMAGE && !near_image)
		wf_error_append(err, "; if this is an OTP dump, it is damaged");
	return WF_BAD_INPUT;
}

static const struct wf_chip *first_with_split_lut(void)
{
	const struct wf_chip *chip = wf_chip_at(0);

	while (!wf_lut_is_split(chip))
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
	import->chip = raw->flat.data ? wf_chip_for_size(raw->flat.size) : first_with_split_lut();
	if (!import->chip)
		return wrong_size(import, err);
	remark(import, "assumed", WF_NOTE,
	       "taken as %s by its size; a sibling chip may read voltages differently (--chip)",
	       import->chip->name);
	return WF_OK;
}

/* Drivers write short registers and send zeros after them, or write long ones ending in zeros. */
static enum wf_status join_registers(struct import *import, const struct wf_layout *layout,
				     struct wf_error *err)
{
	if (!wf_lut_is_split(import->chip))
		return wf_fail(err, WF_BAD_INPUT, import->raw->line,
			       "these are the five tables of a uc8151, but the %s takes one LUT of "
			       "%d bytes",
			       import->chip->name, layout->size);
	for (size_t r = 0; r < layout->register_count; r++) {
		const struct wf_bytes *given = &import->raw->registers[r];
		const struct wf_lut_register *span = &layout->registers[r];
		size_t size = given->size;

		while (size > 0 && given->data[size - 1] == 0)
			size--;
		if (size > span->size)
			return wf_fail(
				err, WF_BAD_INPUT, import->raw->line,
				"found %zu bytes for table %s, but the %s takes %d in its %s "
				"layout; 60-byte tables fit --chip uc8151d --kind colour",
				given->size, span->label, import->chip->name, span->size,
				layout->name);
		if (given->size % layout->group_size && given->size < span->size &&
		    import->size == 0)
			remark(import, "odd-length", WF_WARNING,
			       "table %s has %zu bytes, which is no whole number of %d-byte "
			       "groups; the rest is taken as zero",
			       span->label, given->size, layout->group_size);
		if (size)
			memcpy(import->bytes + span->offset, given->data, size);
	}
	import->size = layout->size;
	return WF_OK;
}

static enum wf_status take_bytes(struct import *import, const struct wf_layout *layout,
				 struct wf_error *err)
{
	const struct wf_bytes *flat = &import->raw->flat;

	if (!flat->data)
		return join_registers(import, layout, err);
	if (!lut_size_fits(layout, flat->size))
		return wrong_size(import, err);
	memcpy(import->bytes, flat->data, flat->size);
	import->size = flat->size;
	if (flat->size > layout->size && flat->size < (size_t)layout->size + layout->tail_size)
		remark(import, "odd-length", WF_WARNING,
		       "found %zu bytes, where the %s takes %d or %d; the last %zu taken as the "
		       "start of the end option and voltages",
		       flat->size, import->chip->name, layout->size,
		       layout->size + layout->tail_size, flat->size - layout->size);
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
	if (import->hints->has_pll && !import->chip->rates.in_lut)
		band->rate_code = import->hints->pll;
}

static enum wf_status read_band(struct import *import, struct wf_band *band, struct wf_error *err)
{
	const struct wf_hints *hints = import->hints;
	const struct wf_chip *chip = import->chip;
	const bool only_colour_fits =
		wf_lut_is_split(chip) && import->raw->flat.size > chip->layouts[0]->size;
	enum wf_kind kind = import->raw->colour || only_colour_fits ? WF_COLOUR : WF_FULL;

	if (hints->has_kind)
		kind = hints->kind;
	wf_band_init(band, chip, kind, 1);
	WF_TRY(take_bytes(import, band->layout, err));

	const uint8_t mode = choose_mode(import);
	decode(import, kind, mode, band);
	if (hints->has_kind || kind == WF_COLOUR)
		return WF_OK;

	kind = wf_infer_kind(band);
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
	if (hints->has_mode_bits && (chip->display_modes == 1 || hints->mode_bits > all_slots))
		return wf_fail(err, WF_BAD_INPUT, 0, "mode bits 0x%" PRIX64 " do not fit the %s",
			       hints->mode_bits, chip->name);
	if (hints->has_mode_bits)
		otp.mode_bits = hints->mode_bits;
	else if (hints->mode == 2 || (!hints->mode && hints->has_kind && hints->kind == WF_PARTIAL))
		otp.mode_bits = all_slots;
	else if (chip->display_modes > 1 && !hints->mode)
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

static enum wf_status import_into(struct import *import, struct wf_set *set, struct wf_error *err)
{
	struct wf_band band;

	if (import->raw->flat.size < SMALLEST_IMAGE) {
		WF_TRY(read_band(import, &band, err));
		WF_TRY(add_band(import, &band, set, err));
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
