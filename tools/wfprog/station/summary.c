#include "tools/wfprog/station/summary.h"

#include <math.h>
#include <string.h>

#include "tools/wfprog/station/export.h"

static double share(int64_t part, int64_t whole)
{
	return whole ? (double)part / (double)whole : NAN;
}

/* The commonest first. */
static void put_causes(const struct wf_statistics *statistics, struct wf_buffer *out)
{
	int64_t left[WF_CAUSE_COUNT];

	memcpy(left, statistics->causes, sizeof(left));
	left[WF_CAUSE_NONE] = 0;
	for (const char *label = "failures";; label = "") {
		size_t most = WF_CAUSE_NONE;

		for (size_t cause = 0; cause < WF_CAUSE_COUNT; cause++)
			most = left[cause] > left[most] ? cause : most;
		if (most == WF_CAUSE_NONE)
			return;
		wf_buffer_printf(out, "%-12s%lld %s\n", label, (long long)left[most],
				 wf_cause_names[most]);
		left[most] = 0;
	}
}

static void put_signals(const struct wf_control *control, struct wf_buffer *out)
{
	wf_buffer_printf(out, "%u beyond the limits, %u in runs, %u large steps\n",
			 wf_control_count(control, WF_ALARM_BEYOND),
			 wf_control_count(control, WF_ALARM_RUN),
			 wf_control_count(control, WF_ALARM_RANGE));
}

static void put_vcom(const struct wf_series *vcom, struct wf_buffer *out)
{
	struct wf_control control;

	if (!vcom->count)
		return;
	wf_series_control(vcom, &control);
	wf_buffer_printf(out, "VCOM        mean %.3f V", control.mean);
	if (!isnan(control.deviation))
		wf_buffer_printf(out, ", sd %.3f V", control.deviation);
	wf_buffer_printf(out, ", from %g to %g V, n = %lld\n", control.lowest, control.highest,
			 (long long)vcom->count);
	if (isnan(vcom->limit_min) && isnan(vcom->limit_max))
		wf_buffer_puts(out,
			       "Cpk         none: these units do not share one set of limits\n");
	else if (isnan(control.cpk))
		wf_buffer_puts(out, "Cpk         none: the values do not vary\n");
	else
		wf_buffer_printf(out, "Cpk         %.2f\nPpk         %.2f\n", control.cpk,
				 control.ppk);
	if (vcom->count < 2)
		return;
	wf_buffer_printf(out, "control     %.3f to %.3f V; of the last %u: ", control.lower,
			 control.upper, control.count);
	put_signals(&control, out);
}

static void put_fixture(const struct wf_fixture_series *series, struct wf_buffer *out)
{
	struct wf_control control;

	wf_series_control(&series->vcom, &control);
	wf_buffer_puts(out, "fixture     ");
	export_visible(series->fixture, out);
	wf_buffer_puts(out, " of ");
	export_visible(series->station, out);
	wf_buffer_printf(out, ": n = %lld, mean %.3f V", (long long)series->vcom.count,
			 control.mean);
	if (!isnan(control.cpk))
		wf_buffer_printf(out, ", Cpk %.2f, Ppk %.2f", control.cpk, control.ppk);
	wf_buffer_puts(out, "\n            ");
	put_signals(&control, out);
}

void summary_text(const struct wf_statistics *statistics, struct wf_buffer *out)
{
	wf_buffer_printf(out, "units       %lld%s", (long long)statistics->units,
			 statistics->simulated ? " (simulated)" : "");
	if (statistics->simulated_left_out)
		wf_buffer_printf(out, ", leaving out %lld simulated",
				 (long long)statistics->simulated_left_out);
	wf_buffer_putc(out, '\n');
	if (!statistics->units)
		return;
	wf_buffer_printf(out, "passed      %lld, yield %.1f%% (%.1f%% at the first attempt)\n",
			 (long long)statistics->passed,
			 100 * share(statistics->passed, statistics->units),
			 100 * share(statistics->passed_first_time, statistics->units));
	put_causes(statistics, out);
	if (statistics->passed)
		wf_buffer_printf(out, "cycle time  %.1f s\n", statistics->mean_seconds);
	put_vcom(&statistics->vcom, out);
	for (size_t i = 0; statistics->fixture_count > 1 && i < statistics->fixture_count; i++)
		put_fixture(&statistics->fixtures[i], out);
}

static json_t *counts_json(const int64_t *counts, const char *const *names, size_t size)
{
	json_t *object = json_object();

	for (size_t i = 0; i < size; i++)
		if (counts[i] && names[i][0])
			json_object_set_new(object, names[i], json_integer(counts[i]));
	return object;
}

static json_t *vcom_json(const struct wf_series *vcom)
{
	struct wf_control control;

	wf_series_control(vcom, &control);
	return json_pack(
		"{s:I, s:o, s:o, s:o, s:o, s:o, s:o, s:o, s:{s:o, s:o, s:i, s:i, s:i, s:i}}",
		"count", (json_int_t)vcom->count, "mean", wf_json_number(control.mean), "sd",
		wf_json_number(control.deviation), "lowest", wf_json_number(control.lowest),
		"highest", wf_json_number(control.highest), "cpk", wf_json_number(control.cpk),
		"ppk", wf_json_number(control.ppk), "sd_within",
		wf_json_number(control.deviation_within), "control", "lower",
		wf_json_number(control.lower), "upper", wf_json_number(control.upper), "points",
		(int)control.count, "beyond", (int)wf_control_count(&control, WF_ALARM_BEYOND),
		"in_runs", (int)wf_control_count(&control, WF_ALARM_RUN), "large_steps",
		(int)wf_control_count(&control, WF_ALARM_RANGE));
}

static json_t *fixtures_json(const struct wf_statistics *statistics)
{
	json_t *list = json_array();

	for (size_t i = 0; i < statistics->fixture_count; i++) {
		const struct wf_fixture_series *series = &statistics->fixtures[i];

		json_array_append_new(list, json_pack("{s:o, s:o, s:o}", "station",
						      wf_json_text(series->station), "fixture",
						      wf_json_text(series->fixture), "vcom",
						      vcom_json(&series->vcom)));
	}
	return list;
}

json_t *summary_json(const struct wf_statistics *statistics)
{
	return json_pack("{s:b, s:I, s:I, s:o, s:o, s:o, s:o, s:o, s:o}", "simulated",
			 statistics->simulated, "units", (json_int_t)statistics->units, "passed",
			 (json_int_t)statistics->passed, "yield",
			 wf_json_number(share(statistics->passed, statistics->units)),
			 "first_pass_yield",
			 wf_json_number(share(statistics->passed_first_time, statistics->units)),
			 "causes", counts_json(statistics->causes, wf_cause_names, WF_CAUSE_COUNT),
			 "cycle_seconds", wf_json_number(statistics->mean_seconds), "vcom",
			 vcom_json(&statistics->vcom), "fixtures", fixtures_json(statistics));
}
