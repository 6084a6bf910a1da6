/* What is wanted of a chip: read from a file, and laid over what the chip holds. */
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "formats/load.h"
#include "libwf/check/check.h"
#include "programmer/flow/burn/difference.h"
#include "programmer/flow/family.h"

void wf_target_init(struct wf_target *target, const struct wf_chip *chip)
{
	*target = (struct wf_target){ 0 };
	wf_otp_init_blank(&target->otp, chip);
}

static bool is_binary(const uint8_t *data, size_t size)
{
	/* UTF-16 text has zeros too, but starts with a byte order mark. */
	const bool marked = size >= 2 && (data[0] ^ data[1]) == 0x01 && data[0] >= 0xFE;
	return !marked && (memchr(data, 0x00, size) || memchr(data, 0xFF, size));
}

/* The chip whose raw image this is, or NULL for any other input. */
static const struct wf_chip *raw_image_chip(const void *data, size_t size,
					    const struct wf_hints *hints)
{
	const struct wf_chip *chip =
		wf_hinted_chip(hints) ? wf_hinted_chip(hints) : wf_chip_for_size(size);
	return chip && chip->otp.size == size && is_binary(data, size) ? chip : NULL;
}

static void take_raw(const uint8_t *data, const struct wf_chip *chip, const struct wf_hints *hints,
		     struct wf_target *target)
{
	wf_target_init(target, chip);
	memcpy(target->otp.bytes, data, chip->otp.size);
	target->has_image = target->raw = true;
	target->chip_assumed = !hints->chip && !hints->panel;
	target->has_mode_bits = hints->has_mode_bits && chip->otp.option_cells;
	target->otp.mode_bits = target->has_mode_bits ? hints->mode_bits : 0;
}

static enum wf_status check_unmapped(const struct wf_otp *otp, struct wf_findings *findings,
				     struct wf_error *err)
{
	const struct wf_chip *chip = otp->chip;

	if (wf_flows_of(chip)->check_unmapped)
		WF_TRY(wf_flows_of(chip)->check_unmapped(otp, err));
	wf_findings_add(
		findings, "otp-map", WF_WARNING, 0,
		"the OTP map of the %s is not known, so the image's waveforms are unchecked",
		chip->name);
	return WF_OK;
}

static enum wf_status run_checks(const struct wf_set *set, struct wf_findings *findings,
				 struct wf_error *err)
{
	const enum wf_status status = wf_check_for_panel(set, true, findings, err);

	return status == WF_FOUND ? WF_REFUSED : status;
}

static enum wf_status take_set(const struct wf_set *set, struct wf_target *target,
			       struct wf_findings *findings, struct wf_error *err)
{
	if (findings)
		WF_TRY(run_checks(set, findings, err));
	wf_target_init(target, set->chip);
	target->has_image = true;
	target->has_mode_bits = set->chip->otp.option_cells;
	return wf_otp_encode(set, &target->otp, findings, err);
}

static void stand_in_for_vcom(struct wf_set *set)
{
	const uint8_t code = wf_voltage_nearest(set->chip, WF_SUPPLY_VCOM, -1, WF_DATASHEET);

	for (size_t w = 0; w < set->waveform_count; w++) {
		for (size_t b = 0; b < set->waveforms[w].band_count; b++) {
			int16_t *vcom = &set->waveforms[w].bands[b].voltage_codes[WF_SUPPLY_VCOM];

			if (*vcom == WF_UNSET)
				*vcom = code;
		}
	}
}

static enum wf_status load_set(const struct wf_target_file *file, struct wf_target *target,
			       struct wf_panel *panel, struct wf_findings *findings,
			       struct wf_error *err)
{
	struct wf_set *set = NULL;

	WF_TRY(wf_load_bytes(file->name, file->data, file->size, file->hints, &set, err));
	if (file->vcom_follows)
		stand_in_for_vcom(set);

	enum wf_status status = wf_set_narrow(set, file->waveform, NAN, err);

	if (status == WF_OK)
		status = target->raw ? run_checks(set, findings, err)
				     : take_set(set, target, findings, err);
	*panel = set->panel;
	wf_set_free(set);
	return status;
}

enum wf_status wf_target_load(const struct wf_target_file *file, struct wf_target *target,
			      struct wf_panel *panel, struct wf_findings *findings,
			      struct wf_error *err)
{
	const struct wf_hints *hints = file->hints;
	const struct wf_chip *raw =
		file->waveform ? NULL : raw_image_chip(file->data, file->size, hints);
	enum wf_status status = WF_OK;

	target->raw = false;
	if (raw) {
		take_raw(file->data, raw, hints, target);
		wf_panel_init(panel, raw);
	}
	if (!raw || (findings && raw->otp.slots > 0))
		status = load_set(file, target, panel, findings, err);
	else if (findings)
		status = check_unmapped(&target->otp, findings, err);
	if (status == WF_OK && hints->has_mode_bits && hints->mode_bits != target->otp.mode_bits)
		status = wf_fail(err, WF_BAD_INPUT, 0,
				 "--mode-bits is for an SSD chip's raw image; this has the mode "
				 "bits 0x%" PRIX64,
				 target->otp.mode_bits);
	if (status != WF_OK)
		wf_error_blame(err, file->name);
	return status;
}

void wf_target_apply(const struct wf_target *target, const struct wf_state *state,
		     struct wf_state *wanted)
{
	const struct wf_chip *chip = state->otp.chip;
	*wanted = *state;
	if (target->has_image)
		memcpy(wanted->otp.bytes, target->otp.bytes, chip->otp.size);
	memcpy(wanted->otp.bytes + chip->otp.reserved.offset,
	       state->otp.bytes + chip->otp.reserved.offset, chip->otp.reserved.size);
	wf_flows_of(chip)->apply(target, state, wanted);
}

enum wf_status wf_target_compare(const struct wf_target *target, const struct wf_state *state,
				 struct wf_error *err)
{
	struct wf_target as_is = *target;
	struct wf_state wanted;
	as_is.keep_spare = true;
	wf_target_apply(&as_is, state, &wanted);
	if (wf_state_equal(state, &wanted))
		return WF_OK;
	wf_error_set(err, 0, "the chip differs in ");
	wf_describe_difference(state, &wanted, WF_ANY_BIT, err);
	if (target->has_image && wf_otp_is_blank(&state->otp))
		wf_error_append(err, "; its waveform OTP is blank");
	return WF_FOUND;
}
