#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "formats/file.h"
#include "formats/ink/plots.h"
#include "formats/xml/waveforms.h"
#include "libwf/model/names.h"
#include "tools/cli/input.h"
#include "tools/cli/print.h"
#include "tools/wf/editing.h"

#define USUAL_CONTRAST 0.9
#define POOR_CONTRAST 0.5

struct tuning {
	struct wf_goal goal;
	struct wf_set *set;
	struct wf_tuned *results; /* one for each band */
	struct wf_buffer text;
};

static enum wf_status read_goal(const struct cli_args *args, const struct wf_chip *chip,
				struct wf_goal *goal, struct wf_error *err)
{
	static const char *const partial_only[] = { "contrast", "ghost", "time", "updates",
						    "plot" };
	uint64_t updates = WF_INK_UPDATES;
	int16_t rate_code;

	*goal = (struct wf_goal){ .greys = cli_flag(args, "greys"),
				  .contrast = NAN,
				  .ghost = NAN,
				  .budget_ms = INFINITY,
				  .rate_code = WF_UNSET };
	for (size_t i = 0; goal->greys && i < WF_COUNT(partial_only); i++)
		if (cli_value(args, partial_only[i]))
			return wf_fail(err, WF_BAD_INPUT, 0, "--%s does not go with --greys",
				       partial_only[i]);
	WF_TRY(cli_number(args, "contrast", 0.01, 1, &goal->contrast, err));
	WF_TRY(cli_number(args, "ghost", 0, 1, &goal->ghost, err));
	WF_TRY(cli_number(args, "time", 1, 600000, &goal->budget_ms, err));
	WF_TRY(cli_unsigned(args, "updates", 1, WF_INK_UPDATES_MAX, &updates, err));
	goal->updates = (unsigned)updates;
	if (isnan(goal->contrast) && isnan(goal->ghost) && isinf(goal->budget_ms)) {
		goal->contrast = USUAL_CONTRAST;
		goal->ghost = WF_INK_GHOST_LIMIT;
	}
	if (!cli_value(args, "rate"))
		return WF_OK;
	WF_TRY(wf_rate_parse(wf_full_scan(chip), cli_value(args, "rate"), &rate_code, err));
	if (wf_rate_hz(wf_full_scan(chip), rate_code) == 0)
		return wf_fail(err, WF_BAD_INPUT, 0, "rate code %s has no known rate on the %s",
			       cli_value(args, "rate"), chip->name);
	goal->rate_code = rate_code;
	return WF_OK;
}

/* The first waveform of the kind being made, or else the first of all. */
static const struct wf_waveform *model_in(const struct wf_set *set, const struct wf_goal *goal)
{
	for (size_t i = 0; i < set->waveform_count; i++)
		if (set->waveforms[i].kind == (goal->greys ? WF_GREY : WF_PARTIAL))
			return &set->waveforms[i];
	return set->waveforms;
}

static void print_results(const struct tuning *tuning)
{
	const struct wf_waveform *waveform = tuning->set->waveforms;
	const struct wf_ink ink = wf_ink_of(&tuning->set->panel);

	for (size_t i = 0; i < waveform->band_count; i++) {
		const struct wf_band *band = &waveform->bands[i];
		const struct wf_tuned *result = &tuning->results[i];

		fprintf(stderr, "%s: refresh %.0f ms at %.4g Hz; at %g C, ",
			wf_band_label(band).text, result->refresh_ms,
			wf_rate_hz(wf_scan_of(band), band->rate_code), result->celsius);
		if (tuning->goal.greys)
			fprintf(stderr, "greys %.2f %.2f %.2f %.2f", result->levels[0],
				result->levels[1], result->levels[2], result->levels[3]);
		else
			fprintf(stderr, "contrast %.3f, ghost %.3f", result->run.contrast,
				result->run.ghost);
		fprintf(stderr, " (%s)\n", wf_ink_standing(&ink));
		if (result->run.contrast < POOR_CONTRAST)
			cli_say(WF_WARNING,
				"that is too short for the new picture to replace the old");
	}
}

static bool is_standard_output(const char *path)
{
	return !path || strcmp(path, "-") == 0;
}

static enum wf_status check_outputs(const struct cli_args *args, struct wf_error *err)
{
	const char *output = cli_value(args, "output"), *plot = cli_value(args, "plot");

	if (!is_standard_output(output) && wf_same_file(output, args->operands[0]))
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "the result holds only the tuned waveform, so it may not replace %s",
			       output);
	if (plot && is_standard_output(plot) && cli_flag(args, "json"))
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "--json and --plot - cannot share standard output");
	if (plot && is_standard_output(plot) && is_standard_output(output))
		return wf_fail(err, WF_BAD_INPUT, 0, "--plot - needs -o FILE for the XML");
	return WF_OK;
}

static enum wf_status plot(const char *path, struct tuning *tuning, struct wf_error *err)
{
	enum wf_plot_format format;

	WF_TRY(wf_plot_format_of(path, &format, err));
	wf_plot_tradeoff(&tuning->text, format, cli_terminal_columns(), tuning->set,
			 tuning->results, tuning->goal.updates);
	WF_TRY(cli_write_plot(path, &tuning->text, err));
	wf_buffer_free(&tuning->text);
	return WF_OK;
}

static enum wf_status tune(const struct cli_args *args, const struct wf_set *source,
			   struct tuning *tuning, struct wf_error *err)
{
	WF_TRY(check_outputs(args, err));
	WF_TRY(read_goal(args, source->chip, &tuning->goal, err));

	const struct wf_waveform *model = model_in(source, &tuning->goal);

	if (!model || model->band_count == 0)
		return wf_fail(err, WF_BAD_INPUT, 0, "%s has no band to tune", source->file);
	if (source->waveform_count > 1)
		cli_say(WF_NOTE, "taking the bands of '%s'; --waveform names another", model->name);
	if (source->panel.red || model->kind == WF_COLOUR)
		cli_say(WF_WARNING, "the ink model has no red, and may be far out on this glass");
	tuning->results = calloc(model->band_count, sizeof(*tuning->results));
	if (!tuning->results)
		return wf_no_memory(err);
	WF_TRY(wf_tune_waveform(source, model, &tuning->goal, &tuning->set, tuning->results, err));
	if (cli_value(args, "plot"))
		WF_TRY(plot(cli_value(args, "plot"), tuning, err));
	wf_xml_write(tuning->set, &tuning->text);
	if (cli_flag(args, "json"))
		return editing_finish(args, &tuning->text, NULL, tuning->set, err);
	WF_TRY(cli_write_output(args, &tuning->text, err));
	print_results(tuning);
	return WF_OK;
}

static enum wf_status tune_set(const struct cli_args *args, struct wf_set *source,
			       struct wf_error *err)
{
	struct tuning tuning = { 0 };
	const enum wf_status status = tune(args, source, &tuning, err);

	wf_set_free(tuning.set);
	free(tuning.results);
	wf_buffer_free(&tuning.text);
	return status;
}

static enum wf_status run(const struct cli_args *args, struct wf_error *err)
{
	return cli_with_set(args, tune_set, err);
}

static const struct cli_option options[] = {
	{ "contrast", 0, "LEAST", "white less black after an update, from 0 to 1" },
	{ "ghost", 0, "MOST", "gap between pixels that should match, from 0 to 1" },
	{ "time", 0, "MS", "the longest refresh, power ramps included" },
	{ "updates", 0, "N", "partial updates to judge the ghost over (20)" },
	{ "rate", 0, "HZ", "use only this frame rate, not the best of 25 to 125 Hz" },
	{ "greys", 0, NULL, "make four evenly spaced greys instead" },
	{ "plot", 0, "FILE", "ghost against time (.png, .svg, .pdf; - for text)" },
	{ 0 },
};

const struct cli_command cmd_tune = {
	.name = "tune",
	.rank = 420,
	.operands = "IN",
	.min_operands = 1,
	.max_operands = 1,
	.summary = "find the fastest balanced partial waveform, or even greys",
	.details = "Writes new XML with IN's panel and one waveform, which has the temperature\n"
		   "ranges and voltages of IN's bands. Each band is the shortest that reaches\n"
		   "--contrast and --ghost; with --time alone, the one with the least ghost; with\n"
		   "none of the three, the shortest with contrast 0.9 and ghost 0.05. A goal out\n"
		   "of reach is exit 1. The result is only as good as the ink model: see `wf fit`.",
	.example = "wf tune panel.xml --ghost 0.03 -o fast.xml --plot choice.png\n"
		   "wf tune panel.xml --temp 25 --time 550 -o fast.xml\n"
		   "wf tune panel.xml --greys -o greys.xml",
	.options = { options, cli_output_option, cli_json_option, cli_narrow_options,
		     cli_input_options },
	.run = run,
};
