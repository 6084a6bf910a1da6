/* What is wanted of a chip: read from a file, and laid over what the chip holds. */
#include <string.h>

#include "formats/load.h"
#include "libwf/check/check.h"
#include "programmer/flow/difference.h"

enum {
	UC_KEY = 0xA5, /* begins a programmed bank */
	UC_SECOND_BANK = 0x800,
};

/* Where the maker of a UC chip may have left data of its own, such as trim values. */
static const struct wf_span uc_factory_areas[] = { { 0x0F0, 16 }, { 0xFF0, 16 } };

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

const struct wf_chip *wf_raw_image_chip(const void *data, size_t size, const struct wf_hints *hints)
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
	WF_TRY(wf_check(set, NULL, findings, err));
	const size_t errors = wf_findings_count(findings, WF_ERROR);
	if (errors > 0)
		return wf_fail(err, WF_REFUSED, 0,
			       "the checks found %zu error%s, so nothing is burnt", errors,
			       errors == 1 ? "" : "s");
	return WF_OK;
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

static enum wf_status load_set(const char *file, const void *data, size_t size,
			       const struct wf_hints *hints, struct wf_target *target,
			       struct wf_panel *panel, struct wf_findings *findings,
			       struct wf_error *err)
{
	struct wf_set *set = NULL;
	WF_TRY(wf_load_bytes(file, data, size, hints, &set, err));
	const enum wf_status status = target->raw ? run_checks(set, findings, err)
						  : wf_target_of_set(set, target, findings, err);
	if (panel)
		*panel = set->panel;
	wf_set_free(set);
	return status;
}

enum wf_status wf_target_load(const char *file, const void *data, size_t size,
			      const struct wf_hints *hints, struct wf_target *target,
			      struct wf_panel *panel, struct wf_findings *findings,
			      struct wf_error *err)
{
	const struct wf_chip *raw = wf_raw_image_chip(data, size, hints);
	enum wf_status status = WF_OK;
	target->raw = false;
	if (raw)
		take_raw(data, raw, hints, target);
	if (raw && panel)
		wf_panel_init(panel, raw);
	if (!raw || (findings && raw->otp.slots > 0))
		status = load_set(file, data, size, hints, target, panel, findings, err);
	else if (findings)
		status = check_unmapped(data, raw, findings, err);
	if (status != WF_OK)
		wf_error_blame(err, file);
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
	for (size_t area = 0; area < WF_COUNT(uc_factory_areas); area++)
		for (size_t i = 0; i < uc_factory_areas[area].size; i++)
			keep_if_blank(wanted, present, uc_factory_areas[area].offset + i);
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
