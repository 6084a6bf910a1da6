/*
 * Statistical process control of single values: an individuals and moving-range chart.
 *
 * The spread of the process itself is judged from the steps between neighbours, which a shift or a
 * drift hardly widens. The control limits and Cpk use that. Ppk uses the spread of all the values.
 */
#ifndef WF_PROGRAMMER_STATION_JOURNAL_SPC_H
#define WF_PROGRAMMER_STATION_JOURNAL_SPC_H

#include <stdint.h>

enum {
	WF_CHART_POINTS = 500,
	WF_RUN_LENGTH = 8 /* on one side of the mean: Western Electric's fourth rule */
};

/* Bits. */
enum wf_alarm {
	WF_ALARM_BEYOND = 1, /* the control limits */
	WF_ALARM_RUN = 2,
	WF_ALARM_RANGE = 4, /* the step to this value is beyond its limit */
};

/* Start from { 0 }. Its size does not grow with the count. */
struct wf_series {
	int64_t count;
	double mean, lowest, highest;
	double squares, ranges;		/* sums: about the mean, and of the steps */
	double limit_min, limit_max;	/* NAN unless all the values had the same */
	double latest[WF_CHART_POINTS]; /* a ring */
};

/* A figure that there are too few values for, or too little spread, is NAN. */
struct wf_control {
	double mean, lowest, highest;
	double deviation, deviation_within;
	double cpk, ppk;
	double lower, upper; /* control limits */
	double mean_range, upper_range;

	/* The latest values, in order. */
	int64_t first; /* how many come before them */
	unsigned count;
	struct wf_control_point {
		double value, range;
		unsigned signals;
	} points[WF_CHART_POINTS];
};

/* With its specification's limits, either of which may be NAN. */
void wf_series_add(struct wf_series *series, double value, double min, double max);
void wf_series_control(const struct wf_series *series, struct wf_control *control);
/* How many of the points have that signal. */
unsigned wf_control_count(const struct wf_control *control, enum wf_alarm signal);

#endif
