#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "formats/file.h"
#include "formats/ink/plots.h"
#include "formats/xml/waveforms.h"
#include "libwf/analysis/timing.h"
#include "libwf/model/names.h"
#include "tools/cli/input.h"
#include "tools/cli/print.h"
#include "tools/wf/effect.h"
#include "tools/wf/like.h"

#define POOR_CONTRAST 0.5

struct tuning {
	struct wf_goal goal;
	struct wf_set *like;		 /* NULL without --like */
	const struct wf_waveform *start; /* whose ranges and voltages are kept */
	struct wf_set *set;
	struct wf_tuned *results; /* one for each band */
	struct wf_buffer text;
};

static enum wf_status read_goal(const struct cli_args *args, struct wf_goal *goal,
				struct wf_error *err)
{
	static const char *const partial_only[] = { "contrast", "ghost", "time", "updates",
						    "plot" };
	uint64_t updates = WF_INK_UPDATES;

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
		goal->contrast = WF_INK_GOOD_CONTRAST;
		goal->ghost = WF_INK_GHOST_LIMIT;
	}
	return WF_OK;
}

static enum wf_status read_rate(const struct cli_args *args, const struct wf_band *band,
				struct wf_goal *goal, struct wf_error *err)
{
	const char *rate = cli_value(args, "rate");

	if (!rate)
		return WF_OK;
	WF_TRY(wf_rate_parse(wf_scan_of(band), rate, &goal->rate_code, err));
	if (wf_rate_hz(wf_scan_of(band), goal->rate_code) == 0)
		return wf_fail(err, WF_BAD_INPUT, 0, "rate code %s has no known rate on the %s",
			       rate, band->chip->name);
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

static bool is_comparable(const struct tuning *tuning)
{
	return tuning->start->kind == tuning->set->waveforms->kind;
}

static struct wf_tuned judge_start(const struct tuning *tuning, size_t band)
{
	return wf_tune_judge(&tuning->set->panel, &tuning->start->bands[band],
			     tuning->results[band].celsius, tuning->goal.updates);
}

static void print_ms(double ms, const struct wf_band *band)
{
	const struct wf_code_text assumed = wf_assumed_rate(band);

	fprintf(stderr, "%.0f ms", ms);
	if (assumed.text[0])
		fprintf(stderr, " (%s assumed)", assumed.text);
}

static void print_looks(const struct wf_goal *goal, const struct wf_tuned *result)
{
	if (goal->greys)
		fprintf(stderr, "greys %.2f %.2f %.2f %.2f", result->levels[0], result->levels[1],
			result->levels[2], result->levels[3]);
	else
		fprintf(stderr, "contrast %.3f, ghost %.3f", result->run.contrast,
			result->run.ghost);
}

static void print_saving(const struct tuning *tuning, size_t band)
{
	const struct wf_tuned start = judge_start(tuning, band);
	const double saved_ms = start.refresh_ms - tuning->results[band].refresh_ms;

	fprintf(stderr, "  %s %.0f ms (%.0f %%) against '", saved_ms < 0 ? "loses" : "saves",
		fabs(saved_ms), 100 * fabs(saved_ms) / start.refresh_ms);
	cli_print_text(stderr, tuning->start->name);
	fputs("': ", stderr);
	print_ms(start.refresh_ms, &tuning->start->bands[band]);
	fputs(", ", stderr);
	print_looks(&tuning->goal, &start);
	fputc('\n', stderr);
}

/* What the band does if the ink is as slow as an estimate allows. */
static void print_risk(const struct tuning *tuning, size_t band)
{
	struct wf_panel slow = tuning->set->panel;

	if (!(slow.most_swing_volt_seconds > slow.swing_volt_seconds))
		return;
	slow.swing_volt_seconds = slow.most_swing_volt_seconds;

	const struct wf_tuned result =
		wf_tune_judge(&slow, &tuning->set->waveforms->bands[band],
			      tuning->results[band].celsius, tuning->goal.updates);

	fprintf(stderr, "  if the swing is %g, the most of its range: ", slow.swing_volt_seconds);
	print_looks(&tuning->goal, &result);
	fputc('\n', stderr);
}

static void print_results(const struct tuning *tuning)
{
	const struct wf_waveform *waveform = tuning->set->waveforms;
	const struct wf_ink ink = wf_ink_of(&tuning->set->panel);

	for (size_t i = 0; i < waveform->band_count; i++) {
		const struct wf_band *band = &waveform->bands[i];
		const struct wf_tuned *result = &tuning->results[i];

		fprintf(stderr, "%s: refresh ", wf_band_label(band).text);
		print_ms(result->refresh_ms, band);
		fprintf(stderr, " at %.4g Hz; at %g C, ",
			wf_rate_hz(wf_scan_of(band), band->rate_code), result->celsius);
		print_looks(&tuning->goal, result);
		fprintf(stderr, " (%s)\n", wf_ink_standing(&ink));
		if (is_comparable(tuning))
			print_saving(tuning, i);
		print_risk(tuning, i);
		if (result->run.contrast < POOR_CONTRAST)
			cli_say(WF_WARNING,
				"that is too short for the new picture to replace the old");
	}
}

static json_t *looks_json(const struct wf_goal *goal, const struct wf_band *band,
			  const struct wf_tuned *result)
{
	return json_pack("{so sb so so so}", "refresh_ms", wf_json_number(result->refresh_ms),
			 "rate_assumed", wf_assumed_rate(band).text[0] != '\0', "contrast",
			 wf_json_number(result->run.contrast), "ghost",
			 wf_json_number(result->run.ghost), "grey_spacing",
			 wf_json_number(goal->greys ? result->spacing : NAN));
}

static json_t *prediction_json(const struct tuning *tuning, size_t band)
{
	const struct wf_tuned *result = &tuning->results[band];
	json_t *object =
		json_pack("{so so sn sn}", "celsius", wf_json_number(result->celsius), "tuned",
			  looks_json(&tuning->goal, &tuning->set->waveforms->bands[band], result),
			  "start", "saved_ms");

	if (is_comparable(tuning)) {
		const struct wf_tuned start = judge_start(tuning, band);
		json_object_set_new(object, "start",
				    looks_json(&tuning->goal, &tuning->start->bands[band], &start));
		json_object_set_new(object, "saved_ms",
				    wf_json_number(start.refresh_ms - result->refresh_ms));
	}
	return object;
}

static enum wf_status print_json(const struct tuning *tuning, bool with_xml, struct wf_error *err)
{
	const struct wf_ink ink = wf_ink_of(&tuning->set->panel);
	json_t *object = effect_json(NULL, tuning->set), *predictions = json_array();

	for (size_t i = 0; i < tuning->start->band_count; i++)
		json_array_append_new(predictions, prediction_json(tuning, i));
	json_object_set_new(object, "ink", json_string(wf_ink_standing(&ink)));
	json_object_set_new(object, "predictions", predictions);
	if (with_xml)
		json_object_set_new(object, "xml", wf_json_text(wf_buffer_text(&tuning->text)));
	return cli_print_json(object, err);
}

static bool is_standard_output(const char *path)
{
	return !path || strcmp(path, "-") == 0;
}

static enum wf_status check_outputs(const struct cli_args *args, struct wf_error *err)
{
	const char *output = cli_value(args, "output"), *plot = cli_value(args, "plot");
	const char *like = cli_value(args, "like");

	if (!is_standard_output(output) &&
	    (wf_same_file(output, args->operands[0]) || (like && wf_same_file(output, like))))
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

/* Reads the table to start from. It also gives the swing, unless the panel has one. */
static enum wf_status read_like(const struct cli_args *args, struct wf_set *source,
				struct tuning *tuning, struct wf_error *err)
{
	WF_TRY(cli_load(args, cli_value(args, "like"), &tuning->like, err));
	if (tuning->like->chip != source->chip)
		return wf_fail(
			err, WF_BAD_INPUT, 0,
			"%s is read as a table for the %s, and %s is for the %s; see --chip, "
			"or `wf convert`",
			tuning->like->file, tuning->like->chip->name, source->file,
			source->chip->name);
	if (source->panel.height && !tuning->like->panel.height)
		wf_set_use_panel(tuning->like, &source->panel); /* its gates may set the rate */
	if (!isnan(source->panel.swing_volt_seconds))
		return WF_OK;
	WF_TRY(like_estimate(tuning->like, NAN, &source->panel, err));
	cli_say(WF_NOTE, "ink-swing is estimated as %g V s (%s)", source->panel.swing_volt_seconds,
		like_range(&source->panel).text);
	return WF_OK;
}

static enum wf_status choose_start(const struct cli_args *args, struct wf_set *source,
				   struct tuning *tuning, struct wf_error *err)
{
	WF_TRY(cli_value(args, "like") ? read_like(args, source, tuning, err)
				       : cli_narrow(args, source, err));

	const struct wf_set *from = tuning->like ? tuning->like : source;
	const struct wf_waveform *start = model_in(from, &tuning->goal);

	if (!start || start->band_count == 0)
		return wf_fail(err, WF_BAD_INPUT, 0, "%s has no band to tune", from->file);
	if (from->waveform_count > 1)
		cli_say(WF_NOTE, "taking the bands of '%s'; --waveform names another", start->name);
	if (source->panel.red || start->kind == WF_COLOUR)
		cli_say(WF_WARNING, "the ink model has no red, and may be far out on this glass");
	tuning->start = start;
	return WF_OK;
}

static enum wf_status tune(const struct cli_args *args, struct wf_set *source,
			   struct tuning *tuning, struct wf_error *err)
{
	const bool json = cli_flag(args, "json");
	const bool to_file = !is_standard_output(cli_value(args, "output"));

	WF_TRY(check_outputs(args, err));
	WF_TRY(choose_start(args, source, tuning, err));
	WF_TRY(read_rate(args, tuning->start->bands, &tuning->goal, err));
	tuning->results = calloc(tuning->start->band_count, sizeof(*tuning->results));
	if (!tuning->results)
		return wf_no_memory(err);
	WF_TRY(wf_tune_waveform(source, tuning->start, &tuning->goal, &tuning->set, tuning->results,
				err));
	if (cli_value(args, "plot"))
		WF_TRY(plot(cli_value(args, "plot"), tuning, err));
	wf_xml_write(tuning->set, &tuning->text);
	if (to_file || !json)
		WF_TRY(cli_write_output(args, &tuning->text, err));
	if (json)
		return print_json(tuning, !to_file, err);
	print_results(tuning);
	return WF_OK;
}

static enum wf_status run(const struct cli_args *args, struct wf_error *err)
{
	struct tuning tuning = { 0 };
	struct wf_set *source;

	WF_TRY(read_goal(args, &tuning.goal, err));
	WF_TRY(cli_load_whole(args, args->operands[0], &source, err));

	const enum wf_status status = tune(args, source, &tuning, err);

	if (status == WF_UNFIT)
		wf_error_blame(err, source->file);
	wf_set_free(source);
	wf_set_free(tuning.like);
	wf_set_free(tuning.set);
	free(tuning.results);
	wf_buffer_free(&tuning.text);
	return status;
}

static const struct cli_option options[] = {
	{ "like", 0, "FILE", "start from this table, which works on the glass, not IN's" },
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
	.details =
		"Writes new XML with IN's panel and one waveform, which has the temperature\n"
		"ranges and voltages of IN's bands. Each band is the shortest that reaches\n"
		"--contrast and --ghost; with --time alone, the one with the least ghost; with\n"
		"none of the three, the shortest with contrast 0.9 and ghost 0.05. A goal out\n"
		"of reach is exit 1. It says how much time it saves against the starting table.\n"
		"The result is only as good as the ink model: see `wf fit`. --like estimates the\n"
		"swing as that does, unless the panel has one.",
	.example = "wf tune panel.xml --ghost 0.03 -o fast.xml --plot choice.png\n"
		   "wf tune panel.xml --temp 25 --time 550 -o fast.xml\n"
		   "wf tune panel.xml --like vendor_partial.h -o fast.xml\n"
		   "wf tune panel.xml --greys -o greys.xml",
	.options = { options, cli_output_option, cli_json_option, cli_narrow_options,
		     cli_input_options },
	.run = run,
};
