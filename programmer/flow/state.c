#include "programmer/flow/state.h"

#include "programmer/flow/burn/difference.h"
#include "programmer/flow/family.h"

void wf_state_init_blank(struct wf_state *state, const struct wf_chip *chip)
{
	*state = (struct wf_state){ .has_image = chip->evidence[WF_OP_OTP_READ] != WF_UNKNOWN };
	wf_otp_init_blank(&state->otp, chip);
}

bool wf_state_equal(const struct wf_state *a, const struct wf_state *b)
{
	return a->otp.chip == b->otp.chip && wf_areas_differing(a, b) == 0;
}

int16_t wf_state_vcom(const struct wf_state *state)
{
	const struct wf_chip *chip = state->otp.chip;
	uint8_t code = state->vcom_cell;
	if (!chip->otp.option_cells)
		code = chip->otp.slots ? wf_otp_vcom_code(&state->otp, 0) : chip->otp.blank;
	return (int16_t)(code == chip->otp.blank ? WF_UNSET : code);
}

int16_t wf_state_own_vcom(const struct wf_state *state, int *slot)
{
	const struct wf_otp *otp = &state->otp;
	const int16_t burnt = wf_state_vcom(state);

	*slot = -1;
	if (burnt != WF_UNSET || !state->has_image || !wf_otp_slots_hold_vcom(otp->chip))
		return burnt;
	*slot = wf_otp_search(otp, (int16_t)(WF_ROOM_C * otp->chip->otp.steps_per_degree), 1);
	for (int other = 0; *slot < 0 && other < otp->chip->otp.slots; other++)
		if (wf_otp_slot_used(otp, (size_t)other))
			*slot = other;
	if (*slot < 0)
		return WF_UNSET;

	const uint8_t code = wf_otp_vcom_code(otp, (size_t)*slot);

	return (int16_t)(code == otp->chip->otp.blank ? WF_UNSET : code);
}

enum wf_status wf_state_require_image(const struct wf_state *state, struct wf_error *err)
{
	if (state->has_image)
		return WF_OK;
	return wf_fail(err, WF_REFUSED, 0,
		       "how to read the OTP of the %s is unknown: it is larger than the RAM that "
		       "it would pass through",
		       state->otp.chip->name);
}

static enum wf_status read_state(struct wf_session *session, bool image, struct wf_state *state,
				 struct wf_error *err)
{
	const struct wf_flows *flows = wf_flows_of(session->chip);
	wf_state_init_blank(state, session->chip);
	state->has_image = image && (state->has_image || session->try_image);
	WF_TRY(flows->read_state(session, state, err));

	/* A panel that has come loose reads as all ones, which on some chips is a blank OTP. */
	uint8_t status = 0;
	bool answered = false;
	WF_TRY(wf_ask_status(session, flows, &status, &answered, err));
	if (!answered)
		return wf_fail(err, WF_NO_ANSWER, 0,
			       "the panel stopped answering while its OTP was read (status %02X)",
			       status);
	return WF_OK;
}

enum wf_status wf_state_read(struct wf_session *session, struct wf_state *state,
			     struct wf_error *err)
{
	return read_state(session, true, state, err);
}

enum wf_status wf_state_read_options(struct wf_session *session, struct wf_state *state,
				     struct wf_error *err)
{
	return read_state(session, false, state, err);
}

enum wf_status wf_state_try_read(struct wf_session *session, struct wf_state *state,
				 struct wf_error *err)
{
	const enum wf_status status = read_state(session, true, state, err);
	struct wf_error again = { 0 };

	if (status != WF_NO_ANSWER || read_state(session, false, state, &again) != WF_OK)
		return status;
	wf_warn(session, "going on without the waveform OTP", err);
	return WF_OK;
}

enum wf_status wf_state_read_vcom(struct wf_session *session, bool slots_too,
				  struct wf_state *state, struct wf_error *err)
{
	WF_TRY(read_state(session, !session->chip->otp.option_cells, state, err));
	if (!slots_too || state->has_image || wf_state_vcom(state) != WF_UNSET)
		return WF_OK;
	return wf_state_try_read(session, state, err);
}
