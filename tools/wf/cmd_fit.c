#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "formats/ink/readings.h"
#include "libwf/ink/assess.h"
#include "libwf/ink/estimate.h"
#include "libwf/model/names.h"
#include "tools/cli/input.h"
#include "tools/cli/print.h"
#include "tools/wf/editing.h"
#include "tools/wf/like.h"

struct calibration {
	struct wf_buffer original;
	struct wf_set *set;
	struct wf_set *like; /* NULL without --like */
	struct wf_measurements data;
	struct wf_fit ink, timing; /* each with a count of 0 if there were no such data */
};

static json_t *estimate_json(const struct wf_estimate *estimate)
{
	return json_pack("{ss sb so so}", "name", wf_figures[estimate->figure].name, "fitted",
			 estimate->fitted, "value", wf_json_number(estimate->value), "margin",
			 wf_json_number(estimate->margin));
}

static json_t *fit_json(const struct wf_fit *fit)
{
	if (fit->count == 0)
		return json_null();

	json_t *parameters = json_array(), *residuals = json_array();

	for (size_t i = 0; i < fit->estimate_count; i++)
		json_array_append_new(parameters, estimate_json(&fit->estimates[i]));
	for (size_t i = 0; i < fit->count; i++)
		json_array_append_new(residuals,
				      wf_json_number(fit->measured[i] - fit->modelled[i]));
	return json_pack("{so so so}", "parameters", parameters, "residuals", residuals, "rms",
			 wf_json_number(fit->rms));
}

static void print_residual(const struct wf_fit *fit, size_t index)
{
	printf(" %9.1f %9.1f %+9.1f\n", fit->measured[index], fit->modelled[index],
	       fit->measured[index] - fit->modelled[index]);
}

static void print_estimates(const struct wf_fit *fit, const char *unit, bool simulated)
{
	printf("%zu %smeasurements, missed by %.2f %s rms; margins are 95 %% intervals\n",
	       fit->count, simulated ? "simulated " : "", fit->rms, unit);
	for (size_t i = 0; i < fit->estimate_count; i++) {
		const struct wf_estimate *estimate = &fit->estimates[i];

		printf("  %-14s ", wf_figures[estimate->figure].name);
		if (estimate->fitted)
			printf("%-7.4g +- %.2g\n", estimate->value, estimate->margin);
		else if (isnan(estimate->value))
			printf("%-7s not determined: needs %s\n", "-", estimate->needs);
		else
			printf("%-7.4g assumed, not determined: needs %s\n", estimate->value,
			       estimate->needs);
	}
}

static void print_ink(const struct calibration *work)
{
	printf("line  to     drive ms  measured  modelled  residual\n");
	for (size_t i = 0, measured = 0; i < work->data.reading_count; i++) {
		const struct wf_reading *reading = &work->data.readings[i];

		if (isnan(reading->lstar))
			continue;
		printf("%4d  %-6s %8g", reading->line, reading->to_white ? "white" : "black",
		       reading->step.drive_ms);
		print_residual(&work->ink, measured++);
	}
	print_estimates(&work->ink, "L*", work->data.simulated);
}

static void print_timing(const struct calibration *work)
{
	printf("line  power   measured  modelled  residual\n");
	for (size_t i = 0; i < work->data.time_count; i++) {
		printf("%4d  %-6s", work->data.times[i].line,
		       wf_power_names[work->data.times[i].power]);
		print_residual(&work->timing, i);
	}
	print_estimates(&work->timing, "ms", work->data.simulated);
}

static json_t *like_json(const struct calibration *work)
{
	const struct wf_panel *panel = &work->set->panel;

	if (!work->like)
		return json_null();

	const struct wf_waveform *waveform = wf_most_telling_waveform(work->like);

	return json_pack("{so ss sb so so so}", "waveform", wf_json_text(waveform->name), "kind",
			 wf_kind_names[waveform->kind], "bound", waveform->kind != WF_GREY, "swing",
			 wf_json_number(panel->swing_volt_seconds), "min",
			 wf_json_number(panel->least_swing_volt_seconds), "max",
			 wf_json_number(panel->most_swing_volt_seconds));
}

static void print_like(const struct calibration *work)
{
	const struct wf_waveform *waveform = wf_most_telling_waveform(work->like);
	const struct wf_panel *panel = &work->set->panel;

	printf("an estimate, not a measurement, from the %s table '",
	       wf_kind_names[waveform->kind]);
	cli_print_text(stdout, waveform->name);
	printf("'\n  %-14s %-7g %s V s\n", wf_figures[WF_INK_SWING].name, panel->swing_volt_seconds,
	       like_range(panel).text);
	if (waveform->kind == WF_GREY)
		printf("That swing spaces the table's greys best; outside the range they crowd.\n");
	else
		printf("That is a bound: on a slower ink the table's contrast would be under %g.\n"
		       "The ink may be %sfaster. A grey table would give a value.\n",
		       WF_INK_GOOD_CONTRAST, waveform->kind == WF_FULL ? "many times " : "");
}

static enum wf_status report(const struct cli_args *args, const struct calibration *work,
			     struct wf_error *err)
{
	if (cli_flag(args, "json"))
		return cli_print_json(json_pack("{so so so sb}", "ink", fit_json(&work->ink),
						"timing", fit_json(&work->timing), "estimate",
						like_json(work), "simulated", work->data.simulated),
				      err);
	if (work->like)
		print_like(work);
	if (work->ink.count > 0)
		print_ink(work);
	if (work->timing.count > 0)
		print_timing(work);
	return WF_OK;
}

static enum wf_status estimate(const struct cli_args *args, struct calibration *work,
			       struct wf_error *err)
{
	double celsius = NAN;

	WF_TRY(cli_celsius(args, &celsius, err));
	if (work->data.reading_count > 0)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "these readings measure the swing, so leave out --like");
	if (wf_ink_of(&work->set->panel).calibrated && cli_flag(args, "in-place"))
		return wf_fail(
			err, WF_BAD_INPUT, 0,
			"an estimate would replace the measured ink-swing of %s, %g; use -o, "
			"or take that out of <panel>",
			work->set->file, work->set->panel.swing_volt_seconds);
	WF_TRY(cli_load(args, cli_value(args, "like"), &work->like, err));
	if (work->like->chip == work->set->chip && !work->like->panel.height)
		wf_set_use_panel(work->like, &work->set->panel); /* its gates may set the rate */
	return like_estimate(work->like, celsius, &work->set->panel, err);
}

static enum wf_status fit_panel(const struct cli_args *args, struct calibration *work,
				struct wf_error *err)
{
	const struct wf_measurements *data = &work->data;
	struct wf_panel *panel = &work->set->panel;
	const double earlier_swing = panel->swing_volt_seconds;

	if (cli_value(args, "like"))
		WF_TRY(estimate(args, work, err));
	if (data->reading_count > 0)
		WF_TRY(wf_fit_ink(data->readings, data->reading_count, panel, &work->ink, err));
	for (size_t i = 0; i < data->time_count; i++) {
		const struct wf_code_text assumed = wf_assumed_rate(data->times[i].band);

		if (!assumed.text[0])
			continue;
		cli_say(WF_WARNING,
			"the rate of a timed band is assumed (%s); clock takes up any error in "
			"that",
			assumed.text);
		break;
	}
	if (data->time_count > 0)
		WF_TRY(wf_fit_timing(data->times, data->time_count, panel, &work->timing, err));
	if (!isnan(earlier_swing) && earlier_swing != panel->swing_volt_seconds)
		cli_say(WF_NOTE, "ink-swing was %g; what is not given here counts no more",
			earlier_swing);
	return WF_OK;
}

static enum wf_status calibrate(const struct cli_args *args, struct calibration *work,
				struct wf_error *err)
{
	const char *output = cli_value(args, "output");
	const bool piped = output && strcmp(output, "-") == 0;

	if (piped && cli_flag(args, "json"))
		return wf_fail(err, WF_BAD_INPUT, 0, "--json and -o - both want standard output");
	if (!cli_value(args, "like") && args->operand_count < 2)
		return wf_fail(err, WF_BAD_INPUT, 0, "give a CSV of measurements, or --like FILE");
	if (!cli_value(args, "like") && (cli_value(args, "waveform") || cli_value(args, "temp")))
		return wf_fail(err, WF_BAD_INPUT, 0, "--waveform and --temp go only with --like");
	WF_TRY(editing_read(args, &work->original, &work->set, err));
	for (size_t i = 1; i < args->operand_count; i++)
		WF_TRY(wf_measurements_read(args->operands[i], work->set, &work->data, err));
	WF_TRY(fit_panel(args, work, err));
	if (work->data.simulated)
		cli_say(WF_WARNING, "these measurements are simulated, and say nothing of a panel");
	if (output || cli_flag(args, "in-place"))
		WF_TRY(editing_write(args, &work->original, work->set, err));
	else
		cli_say(WF_NOTE, "nothing is saved without -o or --in-place");
	return piped ? WF_OK : report(args, work, err);
}

static enum wf_status run(const struct cli_args *args, struct wf_error *err)
{
	struct calibration *work = calloc(1, sizeof(*work));

	if (!work)
		return wf_no_memory(err);

	const enum wf_status status = calibrate(args, work, err);

	wf_set_free(work->set);
	wf_set_free(work->like);
	wf_buffer_free(&work->original);
	free(work);
	return status;
}

static const struct cli_option options[] = {
	{ "like", 0, "FILE", "estimate the swing from a table that works on this glass" },
	{ "waveform", 0, "NAME", "which of that file's waveforms" },
	{ "temp", 0, "C", "the temperature at which it is known to work" },
	{ "output", 'o', "FILE", "write IN there, with the fitted <panel>" },
	{ "in-place", 0, NULL, "write the <panel> into IN, which must be XML" },
	{ 0 },
};

const struct cli_command cmd_fit = {
	.name = "fit",
	.rank = 410,
	.operands = "IN [CSV...]",
	.min_operands = 1,
	.max_operands = CLI_MANY,
	.summary = "fit the panel's ink and time models to measurements",
	.details =
		"Each CSV is either one from `wfprog sweep`, with readings filled in, or a list\n"
		"of measured BUSY times of IN's waveforms, with the columns waveform, celsius,\n"
		"power (none, on or cycle) and busy_ms. Give all of a panel's files together.\n"
		"A figure that they do not determine is reported as such, and left as it was.\n"
		"With no instrument, --like estimates the ink's swing: a grey table gives a value\n"
		"and a range, a partial one a bound. Input options apply to both files.",
	.example = "wf fit panel.xml room.csv cold.csv --in-place\n"
		   "wf fit panel.xml --like vendor_grey.h --in-place\n"
		   "wf fit panel.xml busy.csv -o timed.xml",
	.options = { options, cli_json_option, cli_input_options },
	.run = run,
};
