#include "libwf/edit/change.h"
#include "tools/cli/input.h"
#include "tools/wf/editing.h"

static enum wf_status make_changes(const struct cli_args *args, struct wf_selection *selection,
				   struct wf_error *err)
{
	for (size_t i = 1; i < args->operand_count; i++)
		WF_TRY(wf_change(selection, args->operands[i], err));
	return WF_OK;
}

static enum wf_status run(const struct cli_args *args, struct wf_error *err)
{
	return editing_run(args, make_changes, err);
}

const struct cli_command cmd_set = {
	.name = "set",
	.rank = 310,
	.operands = "IN CHANGE...",
	.min_operands = 2,
	.max_operands = CLI_MANY,
	.summary = "change frames, levels, repeats, rates, voltages or bands",
	.details = "Groups count from 0 and phases are A to D, as 'wf show' prints them. Changes\n"
		   "are made in order, in every band unless --waveform or --temp chooses.\n"
		   "\n"
		   "  0A=12              frames of phase A in group 0\n"
		   "  0A.b2w=vsl         its level in one table\n"
		   "  0.repeat=3         plays of group 0; 0AB.repeat=3 for one pair\n"
		   "  b2w:0A=12          one table's timing, on chips that time each separately\n"
		   "  rate=100           hertz; 0.rate=50 or 0.rate=none for one group\n"
		   "  vsh1=14.6          volts; also vgh, vsh2, vsl, vcom\n"
		   "  above=15 upto=30   one band's limits, in degrees C or 'none'\n"
		   "  add=0B add=1       a phase or group there: one frame at 0 V\n"
		   "  remove=0B remove=1\n"
		   "  add=0..10          a copy of the nearest band, which later changes go to\n"
		   "  remove=band\n"
		   "  from=none          give a derived band tables of its own",
	.example = "wf set fast.xml 0A=12 vcom=-1.2 --in-place\n"
		   "wf set panel.xml --waveform fast --temp 25 add=0 0A=2 0A.w2w=vsh1 -o new.xml",
	.options = { editing_save_options, editing_selection_options, cli_input_options },
	.run = run,
};
