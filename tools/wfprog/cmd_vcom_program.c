#include "tools/wfprog/burning.h"

static const struct cli_option options[] = {
	{ "volts", 0, "VOLTS", "burn this value, such as -1.35" },
	{ "sense", 0, NULL, "burn what the panel is sensed to need" },
	{ 0 },
};

static enum wf_status run(const struct cli_args *args, struct wf_error *err)
{
	const char *volts = cli_value(args, "volts");
	struct wf_burn_request request = { 0 };
	double number = 0;
	if (!volts == !cli_flag(args, "sense"))
		return wf_fail(err, WF_BAD_INPUT, 0, "give either --volts VOLTS or --sense");
	WF_TRY(cli_number(args, "volts", -100, 100, &number, err));
	WF_TRY(vcom_choice_read(args, volts ? volts : "sense", &request.vcom, err));
	return burning_run(args, &request, err);
}

const struct cli_command cmd_vcom_program = {
	.name = "vcom program",
	.rank = 420,
	.operands = "",
	.summary = "burn a given or sensed VCOM, and verify",
	.details =
		"An SSD chip takes two values in its life: one in the default cell, then one in\n"
		"the spare. A UC chip has no cell, so the value goes into every range block;\n"
		"burn it before the waveforms, or with them through 'otp program --vcom'.",
	.example = "wfprog -p sim:chip=ssd1680,state=chip.sim vcom program --volts -1.4 --yes\n"
		   "wfprog vcom program --sense --min -2.5 --max -0.5 --accept-unproven",
	.options = { options, vcom_sense_options, vcom_limit_options, operator_policy_options,
		     connection_chip_options },
	.run = run,
};
