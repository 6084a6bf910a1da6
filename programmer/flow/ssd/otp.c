/* SSD chips: reading the OTP and staging it for a burn. The image passes through RAM both ways. */
#include <stdlib.h>
#include <string.h>

#include "programmer/flow/ssd/ssd.h"

enum {
	/* Of the bytes of SSD_OPTIONS. SSD_READ_OPTIONS has VCOM after the first. */
	MODE_BITS_AT = 1,
	PING_PONG_AT = 5,
	REPLY_VCOM_AT = 1,
	DUMMY_BYTES = 1, /* before the reply to SSD_READ_RAM */
};

size_t wf_options_size(const struct wf_chip *chip)
{
	return chip->otp.option_cells ? wf_command_find(chip, SSD_OPTIONS)->size : WF_OPTIONS_SIZE;
}

/* The version comes last, and the mode bits fill the bytes before it. */
static size_t version_at(const struct wf_chip *chip)
{
	return wf_options_size(chip) - chip->otp.version_size;
}

void wf_ssd_pack_options(const struct wf_state *state, uint8_t options[WF_OPTIONS_SIZE])
{
	const struct wf_chip *chip = state->otp.chip;

	memset(options, 0, WF_OPTIONS_SIZE);
	options[0] = state->spare_vcom ? SSD_SPARE_VCOM : 0;
	for (size_t i = 0; chip->otp.option_cells && MODE_BITS_AT + i < version_at(chip); i++)
		options[MODE_BITS_AT + i] = (uint8_t)(state->otp.mode_bits >> (8 * i));
	if (state->ping_pong)
		options[PING_PONG_AT] |= SSD_PING_PONG;
	memcpy(options + version_at(chip), state->version, chip->otp.version_size);
}

static void unpack_options(const uint8_t reply[WF_OPTIONS_SIZE + 1], struct wf_state *state)
{
	const struct wf_chip *chip = state->otp.chip;
	const uint8_t *options = reply + 1;
	state->spare_vcom = reply[0] & SSD_SPARE_VCOM;
	state->vcom_cell = reply[REPLY_VCOM_AT];
	for (size_t i = 0; chip->otp.mode_bits && MODE_BITS_AT + i < version_at(chip); i++)
		state->otp.mode_bits |= (uint64_t)options[MODE_BITS_AT + i] << (8 * i);
	state->otp.mode_bits &= (UINT64_C(1) << state->otp.chip->otp.slots) - 1;
	state->ping_pong = chip->otp.ping_pong && (options[PING_PONG_AT] & SSD_PING_PONG);
	memcpy(state->version, options + version_at(chip), chip->otp.version_size);
}

enum wf_status wf_ssd_read_vcom(struct wf_session *session, uint8_t *code, struct wf_error *err)
{
	uint8_t reply[WF_OPTIONS_SIZE + 1] = { 0 };
	WF_TRY(wf_receive_twice(session, SSD_READ_OPTIONS, reply,
				wf_options_size(session->chip) + 1, err));
	*code = reply[REPLY_VCOM_AT];
	return WF_OK;
}

static size_t row_bytes(const struct wf_chip *chip)
{
	return chip->sources / 8U;
}

/* The chip's whole RAM, whatever the glass: the image is larger than some panels. */
static size_t ram_rows(const struct wf_chip *chip)
{
	const size_t image_rows = (chip->otp.size + row_bytes(chip) - 1) / row_bytes(chip);
	return image_rows > chip->gates ? image_rows : chip->gates;
}

static enum wf_status open_ram(struct wf_session *session, struct wf_error *err)
{
	WF_TRY(wf_ssd_restart(session, err));
	WF_TRY(wf_ssd_run(session, SSD_CLOCK_ON, err));
	return wf_ssd_set_window(session, 0, row_bytes(session->chip), ram_rows(session->chip),
				 err);
}

static enum wf_status write_ram(struct wf_session *session, const uint8_t *bytes, size_t size,
				struct wf_error *err)
{
	WF_TRY(wf_ssd_home(session, 0, err));
	return wf_send(session, SSD_WRITE_NEW, bytes, size, err);
}

enum wf_status wf_ssd_read_ram(struct wf_session *session, uint8_t *bytes, size_t size,
			       struct wf_error *err)
{
	uint8_t reply[DUMMY_BYTES + WF_OTP_MAX] = { 0 };

	memcpy(reply + DUMMY_BYTES, bytes, size);
	WF_TRY(WF_SEND(session, err, SSD_READ_PLANE, 0));
	WF_TRY(wf_receive(session, SSD_READ_RAM, reply, DUMMY_BYTES + size, err));
	memcpy(bytes, reply + DUMMY_BYTES, size);
	return WF_OK;
}

static enum wf_status read_ram(struct wf_session *session, uint8_t *image, struct wf_error *err)
{
	WF_TRY(wf_ssd_home(session, 0, err));
	return wf_ssd_read_ram(session, image, session->chip->otp.size, err);
}

/* Writes `size` bytes, and reads back those that the image would take. */
static enum wf_status fill_ram(struct wf_session *session, const char *what, const uint8_t *bytes,
			       size_t size, struct wf_error *err)
{
	const size_t image_size = session->chip->otp.size;
	uint8_t found[WF_OTP_MAX];
	memcpy(found, bytes, image_size);
	WF_TRY(write_ram(session, bytes, size, err));
	WF_TRY(read_ram(session, found, err));
	return wf_expect_same(what, found, bytes, image_size, err);
}

static enum wf_status load_image(struct wf_session *session, uint8_t *image, struct wf_error *err)
{
	WF_TRY(wf_ssd_home(session, 0, err));
	WF_TRY(wf_send(session, SSD_OTP_TO_RAM, NULL, 0, err));
	WF_TRY(wf_wait(session, "loading the OTP (command 31)", WF_BRIEF_DEADLINE_MS, NULL, err));
	return read_ram(session, image, err);
}

/*
 * RAM outlives a reset, so a load that did nothing would show the image staged for a burn as if it
 * had been burnt. Loading over a marker and then over its inverse proves that every bit came from
 * the OTP. The marker follows the address, so a sibling with less RAM cannot hold it.
 */
static enum wf_status read_image(struct wf_session *session, uint8_t *image, struct wf_error *err)
{
	const size_t size = session->chip->otp.size;
	uint8_t marker[WF_OTP_MAX] = { 0 }, again[WF_OTP_MAX] = { 0 };
	for (size_t i = 0; i < size; i++)
		marker[i] = (uint8_t)(i + i / 256);
	WF_TRY(open_ram(session, err));
	WF_TRY(fill_ram(session, "the RAM that the OTP passes through", marker, size, err));
	WF_TRY(load_image(session, image, err));
	if (memcmp(image, marker, size) == 0)
		return wf_fail(err, WF_NO_ANSWER, 0,
			       "command 31 did not load the OTP into RAM 24, so it cannot be read");

	for (size_t i = 0; i < size; i++)
		marker[i] ^= 0xFF;
	WF_TRY(write_ram(session, marker, size, err));
	WF_TRY(load_image(session, again, err));
	WF_TRY(wf_expect_same("the OTP", again, image, size, err));
	return wf_ssd_run(session, SSD_CLOCK_OFF, err);
}

/* Into a blank state. */
static enum wf_status read_options(struct wf_session *session, struct wf_state *state,
				   struct wf_error *err)
{
	uint8_t reply[WF_OPTIONS_SIZE + 1] = { 0 };
	WF_TRY(wf_receive_twice(session, SSD_READ_OPTIONS, reply,
				wf_options_size(session->chip) + 1, err));
	unpack_options(reply, state);
	if (!session->chip->otp.user_id)
		return WF_OK;
	return wf_receive_twice(session, SSD_READ_USER_ID, state->user_id, WF_USER_ID_SIZE, err);
}

/* The options are read before any software reset, which is not known to reload them. */
enum wf_status wf_ssd_read_state(struct wf_session *session, struct wf_state *state,
				 struct wf_error *err)
{
	WF_TRY(wf_reset(session, err));
	WF_TRY(read_options(session, state, err));
	if (wf_command_find(session->chip, SSD_READ_INITIAL_CODE))
		WF_TRY(wf_receive(session, SSD_READ_INITIAL_CODE, state->initial_code,
				  WF_INITIAL_CODE_SIZE, err));
	return state->has_image ? read_image(session, state->otp.bytes, err) : WF_OK;
}

/* The rest of the plane is made blank, in case a burn takes more of it than the image. */
static enum wf_status stage_image(struct wf_session *session, const struct wf_otp *otp,
				  struct wf_error *err)
{
	const size_t size = row_bytes(otp->chip) * ram_rows(otp->chip);

	WF_TRY(open_ram(session, err));

	uint8_t *plane = calloc(1, size);

	if (!plane)
		return wf_no_memory(err);
	memcpy(plane, otp->bytes, otp->chip->otp.size);

	const enum wf_status status = fill_ram(session, "the staged image", plane, size, err);

	free(plane);
	WF_TRY(status);
	return wf_ssd_home(session, 0, err);
}

static enum wf_status write_options(struct wf_session *session, const struct wf_state *state,
				    struct wf_error *err)
{
	uint8_t options[WF_OPTIONS_SIZE];
	wf_ssd_pack_options(state, options);
	WF_TRY(wf_send(session, SSD_OPTIONS, options, wf_options_size(session->chip), err));
	if (!session->chip->otp.user_id)
		return WF_OK;
	return wf_send(session, SSD_USER_ID, state->user_id, WF_USER_ID_SIZE, err);
}

static enum wf_status stage_vcom(struct wf_session *session, uint8_t code, struct wf_error *err)
{
	uint8_t staged = code;
	WF_TRY(WF_SEND(session, err, SSD_VCOM, code));
	if (!session->dry_run)
		WF_TRY(wf_ssd_read_vcom(session, &staged, err));
	return wf_expect_same("the staged VCOM", &staged, &code, 1, err);
}

/*
 * It is not known whether commands 2D and 2E show what is staged or only what is burnt, so either
 * will do. Anything else was garbled on its way.
 */
static enum wf_status check_options(struct wf_session *session, const struct wf_plan *plan,
				    struct wf_error *err)
{
	struct wf_state found;
	uint8_t options[WF_OPTIONS_SIZE], burnt[WF_OPTIONS_SIZE], staged[WF_OPTIONS_SIZE];
	if (session->dry_run)
		return WF_OK;
	wf_state_init_blank(&found, session->chip);
	WF_TRY(read_options(session, &found, err));
	wf_ssd_pack_options(&found, options);
	wf_ssd_pack_options(&plan->before, burnt);
	wf_ssd_pack_options(&plan->after, staged);
	if (memcmp(options, burnt, sizeof(options)) != 0)
		WF_TRY(wf_expect_same("the staged option register", options, staged,
				      sizeof(options), err));
	if (memcmp(found.user_id, plan->before.user_id, WF_USER_ID_SIZE) == 0)
		return WF_OK;
	return wf_expect_same("the staged user ID", found.user_id, plan->after.user_id,
			      WF_USER_ID_SIZE, err);
}

/* One command burns options and user ID, and the options choose the VCOM cell: all are written. */
enum wf_status wf_ssd_stage(struct wf_session *session, const struct wf_plan *plan,
			    enum wf_area area, struct wf_error *err)
{
	if (area == WF_AREA_IMAGE)
		return stage_image(session, &plan->after.otp, err);
	WF_TRY(wf_ssd_restart(session, err));
	WF_TRY(wf_ssd_run(session, SSD_CLOCK_ON, err));
	WF_TRY(write_options(session, &plan->after, err));
	WF_TRY(check_options(session, plan, err));
	return area == WF_AREA_VCOM ? stage_vcom(session, plan->after.vcom_cell, err) : WF_OK;
}

/* Clears the staged registers, so that what is read back can only have come from the OTP. */
enum wf_status wf_ssd_unstage(struct wf_session *session, struct wf_error *err)
{
	struct wf_state blank;
	wf_state_init_blank(&blank, session->chip);
	WF_TRY(write_options(session, &blank, err));
	WF_TRY(WF_SEND(session, err, SSD_VCOM, blank.vcom_cell));
	return wf_ssd_run(session, SSD_CLOCK_OFF, err);
}

void wf_ssd_apply(const struct wf_target *target, const struct wf_state *state,
		  struct wf_state *wanted)
{
	const struct wf_chip *chip = state->otp.chip;

	for (size_t slot = 0; target->has_vcom && target->has_image && slot < chip->otp.slots;
	     slot++)
		if (wf_otp_slot_used(&wanted->otp, slot) && wf_otp_slots_hold_vcom(chip))
			wanted->otp.bytes[wf_otp_vcom_address(chip, slot)] = target->vcom_code;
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

static bool fills_mode_1(const struct wf_otp *otp)
{
	for (size_t slot = 0; slot < otp->chip->otp.slots; slot++)
		if (wf_otp_slot_used(otp, slot) && !(otp->mode_bits >> slot & 1))
			return true;
	return false;
}

void wf_ssd_warn(const struct wf_target *target, const struct wf_plan *plan,
		 struct wf_findings *warnings)
{
	if ((plan->areas & 1U << WF_AREA_IMAGE) && !wf_otp_is_blank(&plan->before.otp))
		wf_findings_add(warnings, "second-burn", WF_WARNING, 0,
				"the waveform OTP is partly burnt, and whether a second pass can "
				"add bits is not known");
	if (target->has_image && !wf_otp_slots_hold_vcom(target->otp.chip) &&
	    plan->after.vcom_cell == 0)
		wf_findings_add(warnings, "vcom-differs", WF_WARNING, 0,
				"the %s's slots hold no VCOM, and its VCOM cell stays blank; "
				"--vcom burns it",
				target->otp.chip->name);
	if (target->has_image && !target->has_mode_bits && target->otp.chip->otp.mode_bits)
		wf_findings_add(warnings, "mode-bits", WF_WARNING, 0,
				"a raw image holds no mode bits; without --mode-bits no slot is "
				"put in display mode 2");
	if (target->has_image && !fills_mode_1(&plan->after.otp))
		wf_findings_add(warnings, "mode-bits", WF_WARNING, 0,
				"no slot is for display mode 1, so the panel will have no full "
				"refresh of its own");
}
