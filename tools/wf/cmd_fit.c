#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "formats/ink/readings.h"
#include "tools/cli/input.h"
#include "tools/cli/print.h"
#include "tools/wf/editing.h"

struct calibration {
	struct wf_buffer original;
	struct wf_set *set;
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

static enum wf_status report(const struct cli_args *args, const struct calibration *work,
			     struct wf_error *err)
{
	if (cli_flag(args, "json"))
		return cli_print_json(json_pack("{so so sb}", "ink", fit_json(&work->ink), "timing",
						fit_json(&work->timing), "simulated",
						work->data.simulated),
				      err);
	if (work->ink.count > 0)
		print_ink(work);
	if (work->timing.count > 0)
		print_timing(work);
	return WF_OK;
}

static enum wf_status fit_panel(struct calibration *work, struct wf_error *err)
{
	const struct wf_measurements *data = &work->data;
	struct wf_panel *panel = &work->set->panel;
	const double earlier_swing = panel->swing_volt_seconds;

	if (data->reading_count > 0)
		WF_TRY(wf_fit_ink(data->readings, data->reading_count, panel, &work->ink, err));
	if (data->time_count > 0)
		WF_TRY(wf_fit_timing(data->times, data->time_count, panel, &work->timing, err));
	if (!isnan(earlier_swing) && earlier_swing != panel->swing_volt_seconds)
		cli_say(WF_NOTE, "ink-swing was %g; readings that are not given here count no more",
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
	WF_TRY(editing_read(args, &work->original, &work->set, err));
	for (size_t i = 1; i < args->operand_count; i++)
		WF_TRY(wf_measurements_read(args->operands[i], work->set, &work->data, err));
	WF_TRY(fit_panel(work, err));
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
	wf_buffer_free(&work->original);
	free(work);
	return status;
}

static const struct cli_option options[] = {
	{ "output", 'o', "FILE", "write IN there, with the fitted <panel>" },
	{ "in-place", 0, NULL, "write the <panel> into IN, which must be XML" },
	{ 0 },
};

const struct cli_command cmd_fit = {
	.name = "fit",
	.rank = 410,
	.operands = "IN CSV...",
	.min_operands = 2,
	.max_operands = CLI_MANY,
	.summary = "fit the panel's ink and time models to measurements",
	.details =
		"Each CSV is either one from `wfprog sweep`, with readings filled in, or a list\n"
		"of measured BUSY times of IN's waveforms, with the columns waveform, celsius,\n"
		"power (none, on or cycle) and busy_ms. Give all of a panel's files together.\n"
		"A figure that they do not determine is reported as such, and left as it was.",
	.example = "wf fit panel.xml room.csv cold.csv --in-place\n"
		   "wf fit panel.xml busy.csv -o timed.xml",
	.options = { options, cli_json_option, cli_input_options },
	.run = run,
};
