#include "tools/cli/input.h"
#include "tools/wfprog/burning.h"

static enum wf_status run(const struct cli_args *args, struct wf_error *err)
{
	struct wf_burn_request request;
	WF_TRY(burning_read(args, true, &request, err));
	return burning_run(args, &request, err);
}

const struct cli_command cmd_otp_program = {
	.name = "otp program",
	.rank = 310,
	.operands = "IN",
	.min_operands = 1,
	.max_operands = 1,
	.summary = "burn waveforms or a raw image into OTP, and verify",
	.details =
		"A burn cannot be undone. It goes ahead only if the checks pass, the chip is the\n"
		"one named, its supplies are good and no burnt bit is in the way. A chip that\n"
		"already holds the same is left alone. A raw SSD image needs --mode-bits if any\n"
		"slot is for display mode 2.",
	.example = "wfprog -p sim:chip=ssd1680,state=chip.sim otp program banded.xml --yes\n"
		   "wfprog otp program banded.xml --vcom sense --accept-unproven",
	.options = { burning_options, operator_policy_options, vcom_sense_options,
		     vcom_limit_options, cli_input_options },
	.run = run,
};
