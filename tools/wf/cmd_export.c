#include "formats/export/export.h"
#include "tools/cli/input.h"
#include "tools/cli/print.h"

static const struct cli_option options[] = {
	{ "format", 0, "FORMAT", "the form to write; see below" },
	{ 0 },
};

static enum wf_status export_set(const struct cli_args *args, struct wf_set *set,
				 struct wf_error *err)
{
	struct wf_findings remarks = { 0 };
	struct wf_buffer out = { 0 };
	const char *name;
	size_t format = 0;

	WF_TRY(cli_require(args, "format", &name, err));
	WF_TRY(cli_choice(args, "format", wf_export_names, WF_EXPORT_COUNT, &format, err));

	enum wf_status status = wf_export(set, (enum wf_export_format)format, &out, &remarks, err);
	if (status == WF_OK) {
		cli_print_findings(stderr, set->file, &remarks, WF_NOTE);
		status = cli_write_output(args, &out, err);
	}
	wf_findings_free(&remarks);
	wf_buffer_free(&out);
	return status;
}

static enum wf_status run(const struct cli_args *args, struct wf_error *err)
{
	return cli_with_set(args, export_set, err);
}

const struct cli_command cmd_export = {
	.name = "export",
	.rank = 110,
	.operands = "IN",
	.min_operands = 1,
	.max_operands = 1,
	.summary = "write LUTs as firmware source, hex, CSV or a trace",
	.details =
		"Formats:\n"
		"  hex, bin, ihex   the bytes of one band; choose it with --waveform and --temp\n"
		"  c, python, rust  arrays, and load and refresh functions that play them\n"
		"  circuitpython    a sequence for each band, and the arguments of displayio\n"
		"  zephyr           devicetree nodes for a full and a partial refresh\n"
		"  csv              a row for each phase, to edit in a spreadsheet\n"
		"  trace            what `wfprog show` sends for one band, with a test picture\n"
		"The opening comment says what the driver must still do. Give the panel's size.\n"
		"A voltage or frame rate that the format cannot carry is named in a warning.",
	.example = "wf export panel.xml --format c -o panel_lut.h\n"
		   "wf export panel.xml --waveform fast --temp 20 --format hex",
	.options = { options, cli_output_option, cli_narrow_options, cli_input_options },
	.run = run,
};
