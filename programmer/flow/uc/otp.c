/* UC chips: reading the OTP, what a burn should leave in it, and staging that. */
#include <string.h>

#include "programmer/flow/uc/uc.h"

enum {
	DUMMY_BYTES = 1,	    /* before the reply to UC_READ_OTP */
	DEFAULT_RESOLUTION = 0x029, /* among the register defaults */
};

/* Differs between dumps of one panel type, so it may hold trim values. */
static const struct wf_span own_area = { 0x0F0, 16 };

/*
 * The UC8179's datasheet shows no dummy byte, and the one known reader drops one. So there is taken
 * to be one unless a bank's key comes a byte early.
 */
static size_t dummy_bytes(const struct wf_otp_map *map, const uint8_t *reply)
{
	if (!map->dummy_unsure || reply[DUMMY_BYTES] == UC_KEY)
		return DUMMY_BYTES;
	if (reply[0] == UC_KEY)
		return 0;
	return reply[map->second_bank] == UC_KEY && reply[map->second_bank + DUMMY_BYTES] != UC_KEY
		       ? 0
		       : DUMMY_BYTES;
}

enum wf_status wf_uc_read_state(struct wf_session *session, struct wf_state *state,
				struct wf_error *err)
{
	const struct wf_otp_map *map = &session->chip->otp;
	const size_t size = map->size;
	uint8_t first[DUMMY_BYTES + WF_OTP_MAX], second[DUMMY_BYTES + WF_OTP_MAX];

	WF_TRY(wf_reset(session, err));
	if (!state->has_image)
		return WF_OK;
	WF_TRY(wf_receive(session, UC_READ_OTP, first, DUMMY_BYTES + size, err));
	WF_TRY(wf_receive(session, UC_READ_OTP, second, DUMMY_BYTES + size, err));
	memcpy(state->otp.bytes, first + dummy_bytes(map, first), size);
	return wf_expect_same("the OTP", second + dummy_bytes(map, second), state->otp.bytes, size,
			      err);
}

/* Bytes that stay as they are go as blanks. The chip has no way to read the staged image back. */
enum wf_status wf_uc_stage(struct wf_session *session, const struct wf_plan *plan,
			   enum wf_area area, struct wf_error *err)
{
	const struct wf_otp_map *map = &session->chip->otp;
	const uint8_t *before = plan->before.otp.bytes, *after = plan->after.otp.bytes;
	uint8_t image[WF_OTP_MAX];

	(void)area;
	for (size_t i = 0; i < map->size; i++)
		image[i] = after[i] == before[i] ? map->blank : after[i];
	WF_TRY(wf_reset(session, err));
	/* The UC8151D needs no key and drops it, but it is told from a C only by hearsay. */
	if (wf_command_find(session->chip, UC_PROGRAM_MODE)->size > 0 ||
	    session->chip->command_set == UC_SET_8151D)
		WF_TRY(WF_SEND(session, err, UC_PROGRAM_MODE, UC_KEY));
	else
		WF_TRY(wf_send(session, UC_PROGRAM_MODE, NULL, 0, err));
	return wf_send(session, UC_WRITE_OLD, image, map->size, err);
}

static void keep_if_blank(struct wf_otp *wanted, const struct wf_otp *present, size_t address)
{
	if (wanted->bytes[address] == wanted->chip->otp.blank)
		wanted->bytes[address] = present->bytes[address];
}

/*
 * A chip with no image yet gets the VCOM in every block, since any may come to be used. What
 * belongs to this one chip is no conflict where the image leaves room for it.
 */
void wf_uc_apply(const struct wf_target *target, const struct wf_state *state,
		 struct wf_state *wanted)
{
	struct wf_otp *otp = &wanted->otp;
	const struct wf_otp_map *map = &otp->chip->otp;
	const size_t bank = wf_otp_bank(otp);
	const bool has_own_area = map->slots == 0 || map->first_slot > own_area.offset;

	for (size_t slot = 0; slot < otp->chip->otp.slots; slot++) {
		const size_t address = bank + wf_otp_vcom_address(otp->chip, slot);

		if (target->has_vcom && (otp->bytes[bank] != UC_KEY || wf_otp_slot_used(otp, slot)))
			otp->bytes[address] = target->vcom_code;
		keep_if_blank(otp, &state->otp, address);
	}
	for (size_t i = 0; has_own_area && i < own_area.size; i++)
		keep_if_blank(otp, &state->otp, own_area.offset + i);
}

enum wf_status wf_uc_check_unmapped(const struct wf_otp *otp, struct wf_error *err)
{
	if (otp->bytes[wf_otp_bank(otp)] == UC_KEY)
		return WF_OK;
	return wf_fail(err, WF_BAD_INPUT, 0,
		       "neither bank of the image begins with A5, so the %s would not use it",
		       otp->chip->name);
}

void wf_uc_warn(const struct wf_target *target, const struct wf_plan *plan,
		struct wf_findings *warnings)
{
	static const uint8_t of_uc8176[] = { 0x01, 0x90, 0x01, 0x2C };
	const struct wf_chip *chip = plan->after.otp.chip;

	if (!target->has_image)
		return;
	if (chip->command_set != UC_SET_8176 &&
	    memcmp(target->otp.bytes + DEFAULT_RESOLUTION, of_uc8176, sizeof(of_uc8176)) == 0)
		wf_findings_add(warnings, "otp-map", WF_WARNING, 0,
				"the image's register defaults are a uc8176's, for 400 x 300 "
				"pixels, and do not suit the %s",
				chip->name);
	else if (target->raw && chip->otp.evidence < chip->evidence[WF_OP_OTP_PROGRAM] &&
		 chip->otp.slots)
		wf_findings_add(warnings, "otp-map", WF_WARNING, 0,
				"a raw image is taken to be the panel maker's; one from 'wf build' "
				"rests on the %s's OTP map, which is only inferred",
				chip->name);
}
