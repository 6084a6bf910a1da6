#include "libwf/edit/convert/convert.h"
#include "tools/cli/input.h"
#include "tools/cli/print.h"
#include "tools/wf/editing.h"

static const struct cli_option options[] = {
	{ "to", 0, "CHIP", "the chip to convert to" },
	{ 0 },
};

static enum wf_status convert(const struct cli_args *args, struct wf_selection *selection,
			      struct wf_error *err)
{
	struct wf_findings remarks = { 0 };
	const struct wf_chip *chip;
	struct wf_set *converted;
	const char *name;

	WF_TRY(cli_require(args, "to", &name, err));
	WF_TRY(wf_chip_find(name, &chip, err));

	const enum wf_status status =
		wf_set_convert(selection->set, chip, &converted, &remarks, err);
	if (status == WF_OK) {
		cli_print_findings(stderr, args->operands[0], &remarks, WF_NOTE);
		if (wf_findings_count(&remarks, WF_WARNING) == 0)
			cli_say(WF_NOTE, "exact: the %s plays the same voltages for the same times",
				chip->name);
		wf_set_free(selection->set);
		selection->set = converted;
	}
	wf_findings_free(&remarks);
	return status;
}

static enum wf_status run(const struct cli_args *args, struct wf_error *err)
{
	return editing_run(args, convert, err);
}

const struct cli_command cmd_convert = {
	.name = "convert",
	.rank = 350,
	.operands = "IN",
	.min_operands = 1,
	.max_operands = 1,
	.summary = "move waveforms to another chip",
	.details = "The result is exact where the chip can play the same thing. Otherwise each\n"
		   "rounding is listed as a warning, or the conversion is refused with the reason.",
	.example = "wf convert old.xml --to ssd1680a -o new.xml",
	.options = { options, editing_save_options, cli_input_options },
	.run = run,
};
