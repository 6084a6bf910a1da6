#include "tools/wfprog/station/summary.h"

#include <math.h>
#include <string.h>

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

static void put_vcom(const struct wf_statistics *statistics, struct wf_buffer *out)
{
	if (!statistics->vcom_count)
		return;
	wf_buffer_printf(out, "VCOM        mean %.3f V", statistics->mean);
	if (!isnan(statistics->deviation))
		wf_buffer_printf(out, ", sd %.3f V", statistics->deviation);
	wf_buffer_printf(out, ", from %g to %g V, n = %lld\n", statistics->lowest,
			 statistics->highest, (long long)statistics->vcom_count);
	if (isnan(statistics->limit_min) && isnan(statistics->limit_max))
		wf_buffer_puts(out,
			       "Cpk         none: these units do not share one set of limits\n");
	else if (isnan(statistics->cpk))
		wf_buffer_puts(out, "Cpk         none: the values do not vary\n");
	else
		wf_buffer_printf(out, "Cpk         %.2f\n", statistics->cpk);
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
	put_vcom(statistics, out);
}

static json_t *counts_json(const int64_t *counts, const char *const *names, size_t size)
{
	json_t *object = json_object();

	for (size_t i = 0; i < size; i++)
		if (counts[i] && names[i][0])
			json_object_set_new(object, names[i], json_integer(counts[i]));
	return object;
}

static json_t *vcom_json(const struct wf_statistics *statistics)
{
	return json_pack(
		"{s:I, s:o, s:o, s:o, s:o, s:o}", "count", (json_int_t)statistics->vcom_count,
		"mean", wf_json_number(statistics->mean), "sd",
		wf_json_number(statistics->deviation), "lowest", wf_json_number(statistics->lowest),
		"highest", wf_json_number(statistics->highest), "cpk",
		wf_json_number(statistics->cpk));
}

json_t *summary_json(const struct wf_statistics *statistics)
{
	return json_pack(
		"{s:b, s:I, s:I, s:o, s:o, s:o, s:o, s:o}", "simulated", statistics->simulated,
		"units", (json_int_t)statistics->units, "passed", (json_int_t)statistics->passed,
		"yield", wf_json_number(share(statistics->passed, statistics->units)),
		"first_pass_yield",
		wf_json_number(share(statistics->passed_first_time, statistics->units)), "causes",
		counts_json(statistics->causes, wf_cause_names, WF_CAUSE_COUNT), "cycle_seconds",
		wf_json_number(statistics->mean_seconds), "vcom", vcom_json(statistics));
}
