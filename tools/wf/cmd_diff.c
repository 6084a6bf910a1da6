#include "libwf/compare/diff.h"
#include "tools/cli/input.h"
#include "tools/cli/print.h"

static enum wf_status compare(const struct wf_set *old, const struct wf_set *new,
			      struct wf_error *err)
{
	struct wf_buffer report = { 0 };
	const bool differ = wf_diff(old, new, &report);
	const enum wf_status status = wf_buffer_status(&report, err);

	if (old->chip != new->chip)
		cli_say(WF_NOTE, "the chips differ (%s, then %s); comparing what they play",
			old->chip->name, new->chip->name);
	cli_print_lines(stdout, wf_buffer_text(&report));
	wf_buffer_free(&report);
	return status == WF_OK && differ ? WF_FOUND : status;
}

static enum wf_status run_diff(const struct cli_args *args, struct wf_error *err)
{
	struct wf_set *old;
	struct wf_set *new;

	WF_TRY(cli_load(args, args->operands[0], &old, err));

	enum wf_status status = cli_load(args, args->operands[1], &new, err);
	if (status == WF_OK)
		status = compare(old, new, err);
	wf_set_free(old);
	wf_set_free(new);
	return status;
}

const struct cli_command cmd_diff = {
	.name = "diff",
	.rank = 240,
	.operands = "OLD NEW",
	.min_operands = 2,
	.max_operands = 2,
	.summary = "compare two inputs by what they would play",
	.details =
		"Says how NEW differs from OLD, and what that does to time and balance. The\n"
		"input's form, the grouping of frames, the division into bands and bytes that\n"
		"play no part do not count. Against an OTP image, only what would be burnt does.\n"
		"Exits with 1 if they differ, and prints nothing if they do not.",
	.example = "wf diff driver.c driver.py\nwf diff otp.bin banded.xml --temp 25",
	.options = { cli_narrow_options, cli_input_options },
	.run = run_diff,
};
