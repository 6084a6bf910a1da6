#include "tools/cli/input.h"
#include "tools/wfprog/burning.h"

static enum wf_status verify(struct connection *conn, void *context, struct wf_error *err)
{
	struct wf_burn_request *request = context;
	struct wf_state state;
	WF_TRY(wf_state_read(&conn->session, &state, err));
	WF_TRY(wf_state_require_image(&state, err));
	WF_TRY(wf_request_settle_vcom(&conn->session, request, &state, err));
	vcom_print_sensed(conn, &request->sensed);
	const enum wf_status status = wf_target_compare(&request->target, &state, err);
	json_t *result = json_pack("{s:b}", "same", status == WF_OK);
	if (status != WF_OK)
		return print_failure_json(conn, result, status, err);
	print_result(conn, "verified: the %s holds %s", conn->session.chip->name,
		     conn->args->operands[0]);
	return print_result_json(conn, result, err);
}

static enum wf_status run(const struct cli_args *args, struct wf_error *err)
{
	struct wf_burn_request request;
	WF_TRY(burning_read(args, false, &request, err));
	return connection_run(args, FOR_READING, request.target.otp.chip, verify, &request, err);
}

const struct cli_command cmd_otp_verify = {
	.name = "otp verify",
	.rank = 320,
	.operands = "IN",
	.min_operands = 1,
	.max_operands = 1,
	.summary = "compare a chip's OTP with a file",
	.details = "Exits 1, with the addresses, if they differ. Give the options that the burn\n"
		   "had; for a chip burnt with its own sensed VCOM, give --vcom panel.",
	.example = "wfprog -p sim:chip=ssd1680,state=chip.sim otp verify banded.xml",
	.options = { burning_options, cli_input_options },
	.run = run,
};
