#include "tools/wfprog/otp_report.h"

static const char *place_of(const struct wf_state *state)
{
	if (!state->otp.chip->otp.option_cells)
		return "first range block";
	return state->spare_vcom ? "spare cell" : "default cell";
}

static enum wf_status read_vcom(struct connection *conn, void *context, struct wf_error *err)
{
	(void)context;
	const struct wf_chip *chip = conn->session.chip;
	struct wf_target any_vcom;
	struct wf_state state;
	wf_target_init(&any_vcom, chip);
	any_vcom.has_vcom = true;
	WF_TRY(wf_target_check(&any_vcom, err));
	WF_TRY(wf_state_read_vcom(&conn->session, true, &state, err));

	int slot;
	const int16_t code = wf_state_own_vcom(&state, &slot);

	if (slot >= 0 && code != WF_UNSET)
		print_result(conn, "VCOM in slot %d: %s; the %s is blank", slot,
			     vcom_text(chip, code).text, place_of(&state));
	else
		print_result(conn, "VCOM in the %s: %s", place_of(&state),
			     vcom_text(chip, code).text);
	return print_result_json(conn,
				 json_pack("{s:o, s:o, s:b}", "volts",
					   wf_json_number(wf_vcom_volts(chip, code)), "code",
					   code == WF_UNSET ? json_null() : json_integer(code),
					   "spare_vcom", state.spare_vcom),
				 err);
}

static enum wf_status run(const struct cli_args *args, struct wf_error *err)
{
	return connection_run(args, FOR_READING, NULL, read_vcom, NULL, err);
}

const struct cli_command cmd_vcom_read = {
	.name = "vcom read",
	.rank = 410,
	.operands = "",
	.summary = "print the VCOM that is burnt into the chip",
	.example = "wfprog vcom read --json",
	.options = { connection_chip_options },
	.run = run,
};
