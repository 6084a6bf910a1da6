#include "programmer/station/journal/charts.h"

#include <math.h>

#include "libwf/base/words.h"

#define DATA_COLOUR "'#0072B2'"
#define DATA_STYLE "with linespoints pt 7 ps 0.7 lc rgb " DATA_COLOUR
#define LIMIT_STYLE "lc rgb '#D55E00' lw 2"
#define MEAN_STYLE "lc rgb '#009E73' lw 2"
#define SIGMA_STYLE "lc rgb '#555555' lw 1.5 dt 2"

#define BEYOND_STYLE "pt 6 ps 2 lw 2 lc rgb '#CC0000'"
#define RUN_STYLE "pt 5 ps 1 lc rgb '#E69F00'"

/* Two lines at constant voltages, under one name. Either may be NAN. */
struct marks {
	double volts[2];
	const char *title, *style;
};

static void put_frame(const struct wf_statistics *statistics, const struct wf_control *control,
		      const char *name, struct wf_buffer *script)
{
	const int64_t count = statistics->vcom.count;

	wf_buffer_printf(script, "set title '%s%s: %lld unit%s, mean %.3f V",
			 statistics->simulated ? "SIMULATED " : "", name, (long long)count,
			 wf_plural((uint64_t)count), control->mean);
	if (!isnan(control->deviation))
		wf_buffer_printf(script, ", sd %.3f V", control->deviation);
	if (!isnan(control->cpk))
		wf_buffer_printf(script, ", Cpk %.2f, Ppk %.2f", control->cpk, control->ppk);
	wf_buffer_puts(
		script,
		"'\nset key below horizontal height 1\nset tics nomirror out\nset border 3\n");
}

/* fmin() and fmax() pass over a NAN. */
static void put_volts_axis(double lowest, double highest, double min, double max, char axis,
			   struct wf_buffer *script)
{
	const double low = fmin(lowest, min), high = fmax(highest, max);
	const double margin = fmax(2 * WF_HISTOGRAM_STEP_VOLTS, (high - low) / 20);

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

/* Adds to a plot command. Each line runs from `from` to `to` along the other axis. */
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
	const struct wf_series *vcom = &statistics->vcom;
	const struct marks marks[] = {
		{ { vcom->mean, NAN }, "mean", MEAN_STYLE },
		{ { vcom->limit_min, vcom->limit_max }, "job limits", LIMIT_STYLE },
	};
	struct wf_control control;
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
	wf_series_control(vcom, &control);
	put_frame(statistics, &control, "VCOM", script);
	put_volts_axis(vcom->lowest, vcom->highest, vcom->limit_min, vcom->limit_max, 'x', script);
	put_whole_axis('y', "units", 0, top, script);
	wf_buffer_printf(
		script,
		"set boxwidth %g absolute\nplot $bins with boxes fs solid 0.5 lc rgb " DATA_COLOUR
		" notitle",
		bar_volts(statistics));
	put_marks(marks, WF_COUNT(marks), true, 0, top, script);
	wf_buffer_putc(script, '\n');
}

enum column {
	VALUE = 2,
	RANGE
};

/* Adds to a plot command. */
static void put_signal(const struct wf_control *control, enum wf_alarm signal, enum column column,
		       const char *style, const char *title, struct wf_buffer *script)
{
	if (wf_control_count(control, signal))
		wf_buffer_printf(
			script,
			", $units using 1:(int($4) & %d ? $%d : NaN) with points %s title '%s'",
			(int)signal, (int)column, style, title);
}

static void put_individuals(const struct wf_series *vcom, const struct wf_control *control,
			    double from, double to, struct wf_buffer *script)
{
	const struct marks marks[] = {
		{ { control->mean, NAN }, "mean", MEAN_STYLE },
		{ { control->lower, control->upper }, "control limits", SIGMA_STYLE },
		{ { vcom->limit_min, vcom->limit_max }, "job limits", LIMIT_STYLE },
	};

	/* The job's limits are often far off, and would flatten the chart, so they show only if
	 * near. */
	put_volts_axis(vcom->lowest, vcom->highest, control->lower, control->upper, 'y', script);
	wf_buffer_puts(script, "plot NaN notitle");
	put_marks(marks, WF_COUNT(marks), false, from, to, script);
	wf_buffer_puts(script, ", $units using 1:2 " DATA_STYLE " notitle");
	put_signal(control, WF_ALARM_RUN, VALUE, RUN_STYLE, "run on one side", script);
	put_signal(control, WF_ALARM_BEYOND, VALUE, BEYOND_STYLE, "beyond the limits", script);
	wf_buffer_putc(script, '\n');
}

static void put_ranges(const struct wf_control *control, double from, double to,
		       struct wf_buffer *script)
{
	const struct marks marks[] = {
		{ { control->mean_range, NAN }, "", MEAN_STYLE },
		{ { control->upper_range, NAN }, "", SIGMA_STYLE },
	};
	double top = fmax(control->upper_range, WF_HISTOGRAM_STEP_VOLTS);

	for (unsigned i = 0; i < control->count; i++)
		top = fmax(top, control->points[i].range);
	wf_buffer_printf(script,
			 "unset title\nunset key\nset ylabel 'moving range (V)'\n"
			 "set yrange [0:%g]\nset ytics %g\n"
			 "plot NaN",
			 1.15 * top, wf_round_step(1000 * top / 3) / 1000);
	put_marks(marks, WF_COUNT(marks), false, from, to, script);
	wf_buffer_puts(script, ", $units using 1:3 " DATA_STYLE);
	put_signal(control, WF_ALARM_RANGE, RANGE, BEYOND_STYLE, "", script);
	wf_buffer_putc(script, '\n');
}

void wf_chart_control(const struct wf_statistics *statistics, struct wf_buffer *script)
{
	struct wf_control control;

	wf_series_control(&statistics->vcom, &control);
	wf_buffer_puts(script, "$ends << END\n0\n1\nEND\n$units << END\n");
	for (unsigned i = 0; i < control.count; i++)
		wf_buffer_printf(script, "%lld %g %g %u\n", (long long)control.first + i + 1,
				 control.points[i].value, control.points[i].range,
				 control.points[i].signals);
	wf_buffer_puts(script, "END\n");

	const double from = (double)control.first + 0.5, to = from + control.count;
	const bool has_ranges = control.count > 1;
	put_frame(statistics, &control, "VCOM", script);
	put_whole_axis('x', "", from, to, script);
	if (has_ranges)
		wf_buffer_puts(script, "set lmargin 12\nset rmargin 3\nset multiplot\n"
				       "set origin 0,0.34\nset size 1,0.66\n");
	put_individuals(&statistics->vcom, &control, from, to, script);
	if (!has_ranges)
		return;
	wf_buffer_puts(script, "set origin 0,0\nset size 1,0.34\nset xlabel 'unit'\n");
	put_ranges(&control, from, to, script);
	wf_buffer_puts(script, "unset multiplot\n");
}
