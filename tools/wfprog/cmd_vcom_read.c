#include "tools/wfprog/facts.h"

static const char *place_of(const struct wf_state *state)
{
	if (state->otp.chip->family == WF_FAMILY_UC)
		return "first range block";
	return state->spare_vcom ? "spare cell" : "default cell";
}

static enum wf_status read_vcom(struct link *link, void *context, struct wf_error *err)
{
	(void)context;
	const struct wf_chip *chip = link->session.chip;
	struct wf_target any_vcom;
	struct wf_state state;
	wf_target_init(&any_vcom, chip);
	any_vcom.has_vcom = true;
	WF_TRY(wf_target_check(&any_vcom, err));
	WF_TRY(wf_state_read_vcom(&link->session, true, &state, err));

	int slot;
	const int16_t code = wf_state_own_vcom(&state, &slot);

	if (slot >= 0 && code != WF_UNSAID)
		link_print(link, "VCOM in slot %d: %s; the %s is blank", slot,
			   fact_vcom(chip, code).text, place_of(&state));
	else
		link_print(link, "VCOM in the %s: %s", place_of(&state),
			   fact_vcom(chip, code).text);
	return link_print_json(link,
			       json_pack("{s:o, s:o, s:b}", "volts",
					 wf_json_number(fact_vcom_volts(chip, code)), "code",
					 code == WF_UNSAID ? json_null() : json_integer(code),
					 "spare_vcom", state.spare_vcom),
			       err);
}

static enum wf_status run(const struct cli_args *args, struct wf_error *err)
{
	return link_run(args, LINK_READING, NULL, read_vcom, NULL, err);
}

const struct cli_command cmd_vcom_read = {
	.name = "vcom read",
	.rank = 410,
	.operands = "",
	.summary = "print the VCOM that is burnt into the chip",
	.example = "wfprog vcom read --json",
	.options = { link_chip_options },
	.run = run,
};
