/* What is wanted of a chip: read from a file, and laid over what the chip holds. */
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "formats/load.h"
#include "libwf/check/check.h"
#include "libwf/chip/codes.h"
#include "programmer/flow/difference.h"

enum {
	UC_KEY = 0xA5, /* begins a programmed bank */
	UC_SECOND_BANK = 0x800,
};

/* Differs between dumps of one panel type, so it may hold trim values. */
static const struct wf_span uc_own_area = { 0x0F0, 16 };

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
	const struct wf_chip *chip = hints->chip    ? hints->chip
				     : hints->panel ? hints->panel->chip
						    : wf_chip_for_size(size);
	return chip && chip->otp.size == size && is_binary(data, size) ? chip : NULL;
}

static void take_raw(const uint8_t *data, const struct wf_chip *chip, const struct wf_hints *hints,
		     struct wf_target *target)
{
	wf_target_init(target, chip);
	memcpy(target->otp.bytes, data, chip->otp.size);
	target->has_image = target->raw = true;
	target->chip_assumed = !hints->chip && !hints->panel;
	target->has_mode_bits = hints->has_mode_bits && chip->family == WF_FAMILY_SSD;
	target->otp.mode_bits = target->has_mode_bits ? hints->mode_bits : 0;
}

static enum wf_status check_unmapped(const uint8_t *image, const struct wf_chip *chip,
				     struct wf_findings *findings, struct wf_error *err)
{
	if (image[0] != UC_KEY && image[UC_SECOND_BANK] != UC_KEY)
		return wf_fail(
			err, WF_BAD_INPUT, 0,
			"neither bank of the image begins with A5, so the %s would not use it",
			chip->name);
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

enum wf_status wf_target_of_set(const struct wf_set *set, struct wf_target *target,
				struct wf_findings *findings, struct wf_error *err)
{
	if (findings)
		WF_TRY(run_checks(set, findings, err));
	wf_target_init(target, set->chip);
	target->has_image = true;
	target->has_mode_bits = set->chip->family == WF_FAMILY_SSD;
	return wf_otp_encode(set, &target->otp, findings, err);
}

static void stand_in_for_vcom(struct wf_set *set)
{
	const uint8_t code = wf_voltage_nearest(set->chip, WF_SUPPLY_VCOM, -1, WF_DATASHEET);

	for (size_t w = 0; w < set->waveform_count; w++) {
		for (size_t b = 0; b < set->waveforms[w].band_count; b++) {
			int16_t *vcom = &set->waveforms[w].bands[b].voltage_codes[WF_SUPPLY_VCOM];

			if (*vcom == WF_UNSAID)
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
				     : wf_target_of_set(set, target, findings, err);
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
		status = check_unmapped(file->data, raw, findings, err);
	if (status == WF_OK && hints->has_mode_bits && hints->mode_bits != target->otp.mode_bits)
		status = wf_fail(err, WF_BAD_INPUT, 0,
				 "--mode-bits is for an SSD chip's raw image; this has the mode "
				 "bits 0x%" PRIX64,
				 target->otp.mode_bits);
	if (status != WF_OK)
		wf_error_blame(err, file->name);
	return status;
}

/* A UC chip with no image yet gets the VCOM in every block, since any may come to be used. */
static void put_vcom(struct wf_otp *otp, uint8_t code)
{
	const bool all = otp->chip->family == WF_FAMILY_UC && otp->bytes[0] != UC_KEY;
	for (size_t slot = 0; slot < otp->chip->otp.slots; slot++)
		if (all || wf_otp_slot_used(otp, slot))
			otp->bytes[wf_otp_vcom_address(otp->chip, slot)] = code;
}

static void keep_if_blank(struct wf_otp *wanted, const struct wf_otp *present, size_t address)
{
	if (wanted->bytes[address] == wanted->chip->otp.blank)
		wanted->bytes[address] = present->bytes[address];
}

/* What belongs to this one UC chip is no conflict where the image leaves room for it. */
static void keep_own_bytes(struct wf_otp *wanted, const struct wf_otp *present)
{
	for (size_t i = 0; i < uc_own_area.size; i++)
		keep_if_blank(wanted, present, uc_own_area.offset + i);
	for (size_t slot = 0; slot < wanted->chip->otp.slots; slot++)
		keep_if_blank(wanted, present, wf_otp_vcom_address(wanted->chip, slot));
}

static void apply_ssd(const struct wf_target *target, struct wf_state *wanted)
{
	if (target->has_mode_bits)
		wanted->otp.mode_bits = target->otp.mode_bits;
	wanted->ping_pong |= target->ping_pong;
	if (target->has_version)
		memcpy(wanted->version, target->version, WF_VERSION_SIZE);
	if (target->has_user_id)
		memcpy(wanted->user_id, target->user_id, WF_USER_ID_SIZE);
	if (target->has_vcom && target->vcom_code != wanted->vcom_cell) {
		wanted->spare_vcom |= wanted->vcom_cell != 0 && !target->keep_spare;
		wanted->vcom_cell = target->vcom_code;
	}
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
	if (target->has_vcom && (target->has_image || chip->family == WF_FAMILY_UC))
		put_vcom(&wanted->otp, target->vcom_code);
	if (chip->family == WF_FAMILY_UC)
		keep_own_bytes(&wanted->otp, &state->otp);
	else
		apply_ssd(target, wanted);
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
