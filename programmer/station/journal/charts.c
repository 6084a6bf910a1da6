#include "programmer/station/journal/charts.h"

#include <math.h>

#define DATA_COLOUR "'#0072B2'"
#define LIMIT_STYLE "lc rgb '#D55E00' lw 2"
#define MEAN_STYLE "lc rgb '#009E73' lw 2"
#define SIGMA_STYLE "lc rgb '#555555' lw 1.5 dt 2"

/* Two lines at constant voltages, under one name. Either may be NAN. */
struct marks {
	double volts[2];
	const char *title, *style;
};

static void put_frame(const struct wf_statistics *statistics, const char *name,
		      struct wf_buffer *script)
{
	wf_buffer_printf(script, "set title '%s%s: %lld unit%s, mean %.3f V",
			 statistics->simulated ? "SIMULATED " : "", name,
			 (long long)statistics->vcom_count, statistics->vcom_count == 1 ? "" : "s",
			 statistics->mean);
	if (!isnan(statistics->deviation))
		wf_buffer_printf(script, ", sd %.3f V", statistics->deviation);
	if (!isnan(statistics->cpk))
		wf_buffer_printf(script, ", Cpk %.2f", statistics->cpk);
	wf_buffer_puts(
		script,
		"'\nset key below horizontal height 1\nset tics nomirror out\nset border 3\n");
}

/* Wide enough for the data, the limits and three sigma; fmin() and fmax() pass over a NAN. */
static void put_volts_axis(const struct wf_statistics *statistics, char axis,
			   struct wf_buffer *script)
{
	const double reach = 3 * statistics->deviation;
	const double low =
		fmin(fmin(statistics->lowest, statistics->limit_min), statistics->mean - reach);
	const double high =
		fmax(fmax(statistics->highest, statistics->limit_max), statistics->mean + reach);
	const double margin = fmax(0.1, (high - low) / 20);

	wf_buffer_printf(script, "set %crange [%g:%g]\nset %clabel 'VCOM (V)'\n", axis,
			 low - margin, high + margin, axis);
}

/* Counts and unit numbers have no fractions. */
static void put_whole_axis(char axis, const char *label, double from, double to,
			   struct wf_buffer *script)
{
	wf_buffer_printf(script,
			 "set %crange [%.1f:%.1f]\nset %clabel '%s'\nset format %c '%%.0f'\n", axis,
			 from, to, axis, label, axis);
	if (to - from < 12)
		wf_buffer_printf(script, "set %ctics 1\n", axis);
}

/* Ends a plot command. Each line runs from `from` to `to` along the other axis. */
static void put_marks(const struct marks *marks, size_t count, bool upright, double from, double to,
		      struct wf_buffer *script)
{
	for (size_t i = 0; i < count; i++) {
		const char *title = marks[i].title;

		for (size_t side = 0; side < 2; side++) {
			const double volts = marks[i].volts[side];

			if (isnan(volts))
				continue;
			wf_buffer_printf(script,
					 upright ? ", $ends using (%g):(%.1f + $1 * %.1f)"
						 : ", $ends using (%.1f + $1 * %.1f):(%g)",
					 upright ? volts : from, upright ? from : to - from,
					 upright ? to - from : volts);
			wf_buffer_printf(script, " with lines %s title '%s'", marks[i].style,
					 title);
			title = "";
		}
	}
	wf_buffer_putc(script, '\n');
}

static size_t common_divisor(size_t a, size_t b)
{
	return b ? common_divisor(b, a % b) : a;
}

/* As wide as the chip's step, which is two bins on a UC chip, so that no false gaps show. */
static double bar_volts(const struct wf_statistics *statistics)
{
	size_t bins = 4;

	for (size_t bin = 0; bin < WF_HISTOGRAM_BINS; bin++)
		if (statistics->histogram[bin])
			bins = common_divisor(bin, bins);
	return (double)bins * WF_HISTOGRAM_STEP_VOLTS;
}

void wf_chart_histogram(const struct wf_statistics *statistics, struct wf_buffer *script)
{
	const struct marks marks[] = {
		{ { statistics->mean, NAN }, "mean", MEAN_STYLE },
		{ { statistics->limit_min, statistics->limit_max }, "job limits", LIMIT_STYLE },
	};
	double tallest = 0;

	wf_buffer_puts(script, "$ends << END\n0\n1\nEND\n$bins << END\n");
	for (size_t bin = 0; bin < WF_HISTOGRAM_BINS; bin++) {
		if (statistics->histogram[bin])
			wf_buffer_printf(script, "%g %lld\n",
					 -(double)bin * WF_HISTOGRAM_STEP_VOLTS,
					 (long long)statistics->histogram[bin]);
		tallest = fmax(tallest, (double)statistics->histogram[bin]);
	}
	wf_buffer_puts(script, "END\n");

	const double top = ceil(tallest * 1.05);
	put_frame(statistics, "VCOM", script);
	put_volts_axis(statistics, 'x', script);
	put_whole_axis('y', "units", 0, top, script);
	wf_buffer_printf(
		script,
		"set boxwidth %g absolute\nplot $bins with boxes fs solid 0.5 lc rgb " DATA_COLOUR
		" notitle",
		bar_volts(statistics));
	put_marks(marks, WF_COUNT(marks), true, 0, top, script);
}

void wf_chart_control(const struct wf_statistics *statistics, struct wf_buffer *script)
{
	const double reach = 3 * statistics->deviation;
	const struct marks marks[] = {
		{ { statistics->mean, NAN }, "mean", MEAN_STYLE },
		{ { statistics->mean - reach, statistics->mean + reach }, "3 sd", SIGMA_STYLE },
		{ { statistics->limit_min, statistics->limit_max }, "job limits", LIMIT_STYLE },
	};
	const int64_t count = statistics->vcom_count;
	const int64_t first = count > WF_CHART_POINTS ? count - WF_CHART_POINTS : 0;
	const double from = (double)first + 0.5, to = (double)count + 0.5;

	wf_buffer_puts(script, "$ends << END\n0\n1\nEND\n$units << END\n");
	for (int64_t n = first; n < count; n++)
		wf_buffer_printf(script, "%lld %g\n", (long long)n + 1,
				 statistics->latest[n % WF_CHART_POINTS]);
	wf_buffer_puts(script, "END\n");
	put_frame(statistics, "VCOM control chart", script);
	put_volts_axis(statistics, 'y', script);
	put_whole_axis('x', "unit", from, to, script);
	wf_buffer_puts(script,
		       "plot $units with linespoints pt 7 ps 0.7 lc rgb " DATA_COLOUR " notitle");
	put_marks(marks, WF_COUNT(marks), false, from, to, script);
}
