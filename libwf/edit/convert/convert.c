#include "libwf/edit/convert/convert.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "libwf/analysis/timing.h"
#include "libwf/edit/band_selection.h"
#include "libwf/edit/convert/conversion.h"
#include "libwf/edit/derive.h"
#include "libwf/edit/edit.h"
#include "libwf/edit/groups.h"
#include "libwf/edit/timing/balance.h"
#include "libwf/edit/timing/retime.h"
#include "libwf/edit/timing/scale.h"
#include "libwf/model/names.h"

static const char CHECK[] = "convert";

void wf_conversion_remark(const struct wf_conversion *conversion, enum wf_severity severity,
			  const char *format, ...)
{
	char text[WF_NAME_MAX + 400];
	const size_t named = (size_t)snprintf(text, sizeof(text), "%s: ", conversion->waveform);
	va_list args;

	va_start(args, format);
	vsnprintf(text + named, sizeof(text) - named, format, args);
	va_end(args);
	for (size_t i = conversion->remarks->count; i-- > 0;) {
		if (strncmp(conversion->remarks->items[i].message, text, named) != 0)
			break;
		if (strcmp(conversion->remarks->items[i].message, text) == 0)
			return;
	}
	wf_findings_add(conversion->remarks, CHECK, severity, conversion->from->line, "%s", text);
}

/* Where mode 1 has only three pixel tables, a waveform that needs four must use mode 2. */
static uint8_t choose_mode(const struct wf_waveform *waveform, const struct wf_chip *chip)
{
	if (chip->display_modes == 1)
		return 1;
	if (waveform->band_count == 0 || waveform->bands[0].chip->display_modes == 1) {
		if (wf_default_mode(chip, waveform->kind) == 2)
			return 2;
	} else if (waveform->mode == 2) {
		return 2;
	}
	for (size_t b = 0; b < waveform->band_count && chip->layouts[0]->colour_tables; b++)
		if (!wf_suits_colour_tables(&waveform->bands[b]))
			return 2;
	return 1;
}

/* Rounding a rate or a rail must not cost a balanced waveform its balance. */
static enum wf_status keep_balance(const struct wf_conversion *conversion, struct wf_error *err)
{
	const double was = wf_imbalance_frames(conversion->from);
	const double frames_per_frame =
		wf_fastest_hz(conversion->to) / wf_fastest_hz(conversion->from);
	const double allowed = was <= WF_EXACTLY ? 0.5 : fmax(1, frames_per_frame);

	if (was > 1 + WF_EXACTLY || wf_imbalance_frames(conversion->to) <= allowed + WF_EXACTLY)
		return WF_OK;
	wf_conversion_remark(conversion, WF_WARNING,
			     "rounding upset the balance, which is restored");
	return wf_band_balance(conversion->to, err);
}

static enum wf_status convert_band(const struct wf_conversion *conversion, struct wf_error *err)
{
	const struct wf_band *from = conversion->from;
	struct wf_band *to = conversion->to;

	memcpy(to->id, from->id, sizeof(to->id));
	to->line = from->line;
	to->waivers = from->waivers;
	if (to->chip->otp.slots == from->chip->otp.slots)
		to->slot = from->slot;
	WF_TRY(wf_convert_settings(conversion, err));
	WF_TRY(wf_convert_tables(conversion, err));
	return keep_balance(conversion, err);
}

static enum wf_status convert_waveform(const struct wf_waveform *from, struct wf_set *set,
				       struct wf_findings *remarks, struct wf_error *err)
{
	const uint8_t mode = choose_mode(from, set->chip);
	struct wf_waveform *to;

	WF_TRY(wf_set_add_waveform(set, from->name, from->kind, mode, &to, err));
	to->in_otp = from->in_otp;
	to->line = from->line;
	to->waivers = from->waivers;
	for (size_t b = 0; b < from->band_count; b++) {
		struct wf_conversion conversion = { &from->bands[b], NULL, from->name, remarks };
		WF_TRY(wf_set_add_band(set, to, &conversion.to, err));
		WF_TRY(wf_blame_band(from, conversion.from, convert_band(&conversion, err), err));
		if (mode != from->mode && mode != wf_default_mode(set->chip, from->kind))
			wf_conversion_remark(&conversion, WF_NOTE,
					     "its four different tables need display mode 2 on "
					     "the %s, which firmware must select",
					     set->chip->name);
	}
	return WF_OK;
}

static bool plays_alike(const struct wf_band *a, const struct wf_band *b)
{
	for (enum wf_table_id t = 0; t < WF_TABLE_COUNT; t++)
		if (fabs(wf_table_ms(a, t) - wf_table_ms(b, t)) > 1e-6 ||
		    fabs(wf_net_volt_seconds(a, t) - wf_net_volt_seconds(b, t)) > 1e-9)
			return false;
	return true;
}

/* A band stays derived if deriving it on the new chip gives what converting it did. */
static void restore_derivation(const struct wf_conversion *conversion, const struct wf_set *set,
			       const struct wf_waveform *waveform)
{
	struct wf_band *band = conversion->to;
	struct wf_error ignored;

	band->derivation = conversion->from->derivation;
	if (band->derivation.rate_code != WF_UNSET)
		band->derivation.rate_code = band->rate_code;

	const struct wf_band *source = wf_set_source_of(set, &waveform, band);
	if (source && source->layout == band->layout) {
		struct wf_band derived = *band;
		memcpy(derived.tables, source->tables, sizeof(derived.tables));
		if (band->derivation.rate_code == WF_UNSET)
			derived.rate_code = source->rate_code;
		if (wf_band_scale(&derived, band->derivation.scale, &ignored) == WF_OK &&
		    plays_alike(&derived, band))
			return;
	}
	wf_edit_detach(band);
	wf_conversion_remark(conversion, WF_NOTE,
			     "the band for %s gets tables of its own, as scaling rounds otherwise "
			     "on the %s",
			     wf_band_label(band).text, set->chip->name);
}

static void restore_derivations(const struct wf_set *from, struct wf_set *to,
				struct wf_findings *remarks)
{
	for (size_t w = 0; w < from->waveform_count; w++) {
		const struct wf_waveform *waveform = &from->waveforms[w];
		for (size_t b = 0; b < waveform->band_count; b++) {
			const struct wf_conversion conversion = { &waveform->bands[b],
								  &to->waveforms[w].bands[b],
								  waveform->name, remarks };
			if (conversion.from->derivation.from[0] != '\0')
				restore_derivation(&conversion, to, &to->waveforms[w]);
		}
	}
}

static bool has_vendor_data(const struct wf_set *set)
{
	for (size_t i = 0; i < set->chip->otp.size; i++)
		if (set->otp_background[i] != set->chip->otp.blank)
			return true;
	return false;
}

/* The glass stays the same, but times measured through the old chip no longer hold. */
static void carry_over(const struct wf_set *from, struct wf_set *to, struct wf_findings *remarks)
{
	to->waivers = from->waivers;
	to->panel = from->panel;
	to->panel.chip = to->chip;
	if (to->panel.width > to->chip->sources || to->panel.height > to->chip->gates)
		wf_findings_add(remarks, CHECK, WF_WARNING, 0,
				"the panel is larger than the %s's %d x %d pixels", to->chip->name,
				to->chip->sources, to->chip->gates);
	if (to->chip == from->chip) {
		memcpy(to->otp_background, from->otp_background, sizeof(to->otp_background));
		return;
	}
	to->panel.clock = to->panel.power_on_ms = to->panel.power_off_ms = NAN;
	if (has_vendor_data(from))
		wf_findings_add(remarks, CHECK, WF_NOTE, 0,
				"the vendor's data in the %s's OTP image is left behind",
				from->chip->name);
}

static enum wf_status convert_set(const struct wf_set *from, struct wf_set *to,
				  struct wf_findings *remarks, struct wf_error *err)
{
	carry_over(from, to, remarks);
	for (size_t w = 0; w < from->waveform_count; w++) {
		WF_TRY(convert_waveform(&from->waveforms[w], to, remarks, err));
		WF_TRY(wf_edit_slots_suffice(to, &to->waveforms[w], 0, err));
	}
	restore_derivations(from, to, remarks);
	WF_TRY(wf_set_derive(to, err));
	return remarks->failed ? wf_no_memory(err) : WF_OK;
}

enum wf_status wf_set_convert(const struct wf_set *set, const struct wf_chip *chip,
			      struct wf_set **converted, struct wf_findings *remarks,
			      struct wf_error *err)
{
	*converted = wf_set_new(chip, set->file);
	if (!*converted)
		return wf_no_memory(err);

	const enum wf_status status = convert_set(set, *converted, remarks, err);
	if (status != WF_OK) {
		wf_set_free(*converted);
		*converted = NULL;
	}
	return status;
}
