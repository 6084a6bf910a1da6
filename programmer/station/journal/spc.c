#include "programmer/station/journal/spc.h"

#include <math.h>
#include <stdbool.h>

/* Shewhart's constants d2 and D4, for the range of two values. */
#define RANGE_PER_DEVIATION 1.128
#define UPPER_RANGE_FACTOR 3.267
/* A smaller difference is rounding. */
#define DUST 1e-9

static bool same_limit(double a, double b)
{
	return a == b || (isnan(a) && isnan(b));
}

void wf_series_add(struct wf_series *series, double value, double min, double max)
{
	const double from_mean = value - series->mean;

	if (series->count == 0) {
		series->lowest = series->highest = value;
		series->limit_min = min;
		series->limit_max = max;
	} else {
		series->ranges +=
			fabs(value - series->latest[(series->count - 1) % WF_CHART_POINTS]);
	}
	if (!same_limit(min, series->limit_min) || !same_limit(max, series->limit_max))
		series->limit_min = series->limit_max = NAN;
	series->latest[series->count++ % WF_CHART_POINTS] = value;
	series->lowest = fmin(series->lowest, value);
	series->highest = fmax(series->highest, value);
	/* Welford's update, which keeps its precision over millions of values. */
	series->mean += from_mean / (double)series->count;
	series->squares += from_mean * (value - series->mean);
}

/* fmin() passes over a limit that is NAN. */
static double capability(const struct wf_series *series, double deviation)
{
	const double margin =
		fmin(series->limit_max - series->mean, series->mean - series->limit_min);

	return deviation > DUST ? margin / (3 * deviation) : NAN;
}

static int side_of(const struct wf_control *control, unsigned index)
{
	const double offset = control->points[index].value - control->mean;

	return (offset > DUST) - (offset < -DUST);
}

/* Every point of a run is marked, so that the chart shows where it began. */
static void mark_runs(struct wf_control *control)
{
	for (unsigned start = 0, end; start < control->count; start = end) {
		const int side = side_of(control, start);

		for (end = start + 1; end < control->count && side_of(control, end) == side;)
			end++;
		for (unsigned i = start; side && end - start >= WF_RUN_LENGTH && i < end; i++)
			control->points[i].signals |= WF_ALARM_RUN;
	}
}

static void place_points(const struct wf_series *series, struct wf_control *control)
{
	control->first = series->count > WF_CHART_POINTS ? series->count - WF_CHART_POINTS : 0;
	control->count = (unsigned)(series->count - control->first);
	for (unsigned i = 0; i < control->count; i++) {
		struct wf_control_point *point = &control->points[i];

		point->value = series->latest[(control->first + i) % WF_CHART_POINTS];
		point->range = i ? fabs(point->value - point[-1].value) : NAN;
		if (point->value > control->upper + DUST || point->value < control->lower - DUST)
			point->signals |= WF_ALARM_BEYOND;
		if (point->range > control->upper_range + DUST)
			point->signals |= WF_ALARM_RANGE;
	}
}

void wf_series_control(const struct wf_series *series, struct wf_control *control)
{
	const double steps = series->count > 1 ? (double)(series->count - 1) : NAN;

	*control = (struct wf_control){ .mean = series->count ? series->mean : NAN,
					.lowest = series->count ? series->lowest : NAN,
					.highest = series->count ? series->highest : NAN,
					.deviation = sqrt(series->squares / steps),
					.mean_range = series->ranges / steps };
	control->deviation_within = control->mean_range / RANGE_PER_DEVIATION;
	control->cpk = capability(series, control->deviation_within);
	control->ppk = capability(series, control->deviation);
	control->lower = control->mean - 3 * control->deviation_within;
	control->upper = control->mean + 3 * control->deviation_within;
	control->upper_range = UPPER_RANGE_FACTOR * control->mean_range;
	place_points(series, control);
	mark_runs(control);
}

unsigned wf_control_count(const struct wf_control *control, enum wf_alarm signal)
{
	unsigned count = 0;

	for (unsigned i = 0; i < control->count; i++)
		count += (control->points[i].signals & signal) != 0;
	return count;
}
