#include "programmer/flow/state.h"

#include "programmer/flow/difference.h"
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
	if (chip->family == WF_FAMILY_UC)
		code = chip->otp.slots ? state->otp.bytes[wf_otp_vcom_address(chip, 0)]
				       : chip->otp.blank;
	return (int16_t)(code == chip->otp.blank ? WF_UNSAID : code);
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

enum wf_status wf_state_read_vcom(struct wf_session *session, struct wf_state *state,
				  struct wf_error *err)
{
	return read_state(session, session->chip->family == WF_FAMILY_UC, state, err);
}
