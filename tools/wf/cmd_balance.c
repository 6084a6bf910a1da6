#include "libwf/edit/timing/balance.h"
#include "tools/cli/input.h"
#include "tools/wf/editing.h"

static enum wf_status balance_band(struct wf_band *band, const void *unused, struct wf_error *err)
{
	(void)unused;
	return wf_band_balance(band, err);
}

static enum wf_status balance(const struct cli_args *args, struct wf_selection *selection,
			      struct wf_error *err)
{
	(void)args;
	return wf_selection_edit(selection, WF_SELECTED_LEADERS, balance_band, NULL, err);
}

static enum wf_status run(const struct cli_args *args, struct wf_error *err)
{
	return editing_run(args, balance, err);
}

const struct cli_command cmd_balance = {
	.name = "balance",
	.rank = 330,
	.operands = "IN",
	.min_operands = 1,
	.max_operands = 1,
	.summary = "cancel the net charge with the smallest change",
	.details = "It retimes early phases or adds a pulse at the start, whichever changes fewer\n"
		   "frames. Each pixel's final drive is kept.",
	.example = "wf balance fast.xml --in-place",
	.options = { editing_save_options, editing_selection_options, cli_input_options },
	.run = run,
};
