#include "formats/file.h"
#include "formats/plot/waveform.h"
#include "libwf/model/names.h"
#include "tools/cli/input.h"
#include "tools/cli/print.h"

enum {
	NARROWEST_COLUMNS = 40
};

static const struct cli_option options[] = {
	{ "output", 'o', "FILE", "write a .png, .svg, .pdf or .txt, not to the terminal" },
	{ "view", 0, "VIEW",
	  "drive (the default): volts against time; charge: running volt-seconds; bands: refresh "
	  "time against temperature" },
	{ "script", 0, "FILE", "also save the gnuplot script, which draws to standard output" },
	{ 0 },
};

static enum wf_status draw(const struct cli_args *args, struct wf_plot *plot, struct wf_error *err)
{
	struct wf_buffer script = { 0 };
	enum wf_status status = WF_OK;

	for (size_t i = 0; i < plot->count && plot->view != WF_VIEW_BANDS; i++)
		if (wf_set_band_count(plot->subjects[i].set) > 1)
			cli_say(WF_NOTE, "drawing %s (%s); see --waveform, --temp and --view bands",
				plot->subjects[i].waveform->name,
				wf_band_label(plot->subjects[i].band).text);
	wf_plot_script(plot, &script);
	if (cli_flag(args, "script"))
		status = wf_file_write_buffer(cli_value(args, "script"), &script, err);
	if (status == WF_OK)
		status = cli_write_plot(cli_value(args, "output"), &script, err);
	wf_buffer_free(&script);
	return status;
}

static enum wf_status run_plot(const struct cli_args *args, struct wf_error *err)
{
	struct wf_plot plot = { .columns = cli_terminal_columns(), .count = args->operand_count };
	struct wf_set *sets[WF_PLOT_SUBJECTS] = { 0 };
	size_t view = WF_VIEW_DRIVE;
	enum wf_status status = WF_OK;

	WF_TRY(cli_choice(args, "view", wf_view_names, WF_VIEW_COUNT, &view, err));
	WF_TRY(wf_plot_format_of(cli_value(args, "output"), &plot.format, err));
	plot.view = (enum wf_view)view;
	if (plot.columns < NARROWEST_COLUMNS)
		plot.columns = NARROWEST_COLUMNS;
	for (size_t i = 0; i < plot.count && status == WF_OK; i++) {
		status = cli_load(args, args->operands[i], &sets[i], err);
		if (status == WF_OK)
			plot.subjects[i] = wf_plot_subject_of(sets[i]);
	}
	if (status == WF_OK)
		status = draw(args, &plot, err);
	for (size_t i = 0; i < WF_PLOT_SUBJECTS; i++)
		wf_set_free(sets[i]);
	return status;
}

const struct cli_command cmd_plot = {
	.name = "plot",
	.rank = 230,
	.operands = "FILE [OTHER]",
	.min_operands = 1,
	.max_operands = WF_PLOT_SUBJECTS,
	.summary = "draw a waveform, or lay one over another",
	.details =
		"Labels give each group and its repeats: 'g2 x3 ABx8' is group 2, played 3 times,\n"
		"with its first pair played 8 times in each. In the terminal, r is vsh2.",
	.example = "wf plot fast.xml\n"
		   "wf plot vendor.hex fast.xml -o both.png\n"
		   "wf plot banded.xml --view bands -o bands.pdf",
	.options = { options, cli_narrow_options, cli_input_options },
	.run = run_plot,
};
