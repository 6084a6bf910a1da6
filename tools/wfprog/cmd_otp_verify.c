#include "tools/cli/input.h"
#include "tools/wfprog/facts.h"
#include "tools/wfprog/order.h"

static enum wf_status verify(struct link *link, void *context, struct wf_error *err)
{
	struct order *order = context;
	struct wf_state state;
	WF_TRY(wf_state_read(&link->session, &state, err));
	WF_TRY(wf_state_require_image(&state, err));
	WF_TRY(order_settle_vcom(link, order, &state, err));
	const enum wf_status status = wf_target_compare(&order->target, &state, err);
	json_t *result = json_pack("{s:b}", "same", status == WF_OK);
	if (status != WF_OK)
		return link_fail_json(link, result, status, err);
	link_print(link, "verified: the %s holds %s", link->session.chip->name,
		   link->args->operands[0]);
	return link_print_json(link, result, err);
}

static enum wf_status run(const struct cli_args *args, struct wf_error *err)
{
	struct order order;
	WF_TRY(order_read(args, false, &order, err));
	return link_run(args, LINK_READING, order.target.otp.chip, verify, &order, err);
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
	.options = { order_options, cli_input_options },
	.run = run,
};
