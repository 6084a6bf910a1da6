#include "libwf/ink/fit.h"

#include <math.h>
#include <string.h>

#define LSTAR_RESOLUTION 0.1
#define LEAST_LSTAR_RANGE 5.0
/* Residuals beyond these shares, of the range of L* and of the mean time, are no fit at all. */
#define WORST_INK_RMS 0.1
#define WORST_TIMING_RMS 0.05
#define MS_RESOLUTION 0.1

enum {
	FEWEST_GREYS = 3,
	SWINGS_TRIED = 60,
};

/* The first three are those without which there is no calibration. */
enum {
	SWING,
	BLACK,
	WHITE,
	KNEE,
	VCOM,
	ACTIVATION,
	THRESHOLD,
	REMNANT,
	REMNANT_TIME,
	INK_UNKNOWNS
};

static const struct wf_estimate ink_unknowns[INK_UNKNOWNS] = {
	[SWING] = { WF_INK_SWING, .relative = true, .tolerance = 0.25,
		    .needs = "rising drive times that give three or more greys" },
	[BLACK] = { WF_INK_BLACK, .tolerance = 4, .needs = "patches that are fully black" },
	[WHITE] = { WF_INK_WHITE, .tolerance = 4, .needs = "patches that are fully white" },
	[KNEE] = { WF_INK_KNEE, .tolerance = 0.1, .needs = "more steps near black and white" },
	[VCOM] = { WF_INK_VCOM, .tolerance = 0.15,
		   .needs = "a --vary vcom wedge whose greys differ" },
	[ACTIVATION] = { WF_ACTIVATION, .tolerance = 8, .needs = "wedges 5 C or more apart" },
	[THRESHOLD] = { WF_INK_THRESHOLD, .tolerance = 0.75, .needs = "wedges 2 V or more apart" },
	[REMNANT] = { WF_INK_REMNANT, .tolerance = 0.05,
		      .needs = "a wedge with --vary rest or vcom" },
	[REMNANT_TIME] = { WF_INK_REMNANT_TIME, .relative = true, .tolerance = 0.6,
			   .needs = "a wedge with --vary rest, closely read" },
};

struct readings {
	const struct wf_reading *items;
	size_t count;
};

static void predict_lstars(const void *data, const struct wf_panel *panel, double *modelled)
{
	const struct readings *readings = data;
	const struct wf_ink ink = wf_ink_of(panel);

	for (size_t i = 0; i < readings->count; i++)
		if (!isnan(readings->items[i].lstar))
			*modelled++ = wf_ink_lstar(&ink, wf_reading_lightness(&ink, readings->items,
									      readings->count, i));
}

/* Start from { NAN, NAN }. */
struct spread {
	double low, high;
};

static void widen(struct spread *spread, double value)
{
	spread->low = fmin(spread->low, value);
	spread->high = fmax(spread->high, value);
}

static double width(struct spread spread)
{
	return spread.high - spread.low;
}

static double middle(struct spread spread)
{
	return (spread.low + spread.high) / 2;
}

/* How the measured readings differ from one another. */
struct variety {
	struct spread lstar, drive_ms, rest_ms, shakes, volts, vcom_volts, celsius;
};

static struct variety variety_of(const struct readings *readings)
{
	const struct spread none = { NAN, NAN };
	struct variety variety = { none, none, none, none, none, none, none };

	for (size_t i = 0; i < readings->count; i++) {
		const struct wf_reading *reading = &readings->items[i];

		if (isnan(reading->lstar))
			continue;
		widen(&variety.lstar, reading->lstar);
		widen(&variety.drive_ms, reading->step.drive_ms);
		widen(&variety.rest_ms, reading->step.rest_ms);
		widen(&variety.shakes, reading->step.shakes);
		widen(&variety.volts, reading->step.volts);
		widen(&variety.vcom_volts, reading->step.vcom_volts);
		widen(&variety.celsius, reading->step.celsius);
	}
	return variety;
}

/* Frees only the figures that some difference between the readings bears on. */
static void choose_unknowns(const struct readings *readings, struct wf_fit *fit)
{
	const struct variety variety = variety_of(readings);
	const bool timed = width(variety.drive_ms) > 0, rested = width(variety.rest_ms) >= 100;
	struct wf_estimate *estimates = fit->estimates;
	size_t greys = 0;

	for (size_t i = 0; i < fit->count; i++)
		greys +=
			fabs(fit->measured[i] - middle(variety.lstar)) < 0.4 * width(variety.lstar);
	estimates[SWING].fitted = estimates[KNEE].fitted = timed && greys >= FEWEST_GREYS;
	estimates[BLACK].fitted = estimates[WHITE].fitted = timed;
	estimates[VCOM].fitted = width(variety.vcom_volts) > 0.19;
	estimates[ACTIVATION].fitted = width(variety.celsius) >= 5;
	estimates[THRESHOLD].fitted = width(variety.volts) >= 2;
	/* While a grey is shaken, the soak's remnant pushes it along. */
	estimates[REMNANT].fitted = rested || variety.shakes.high > 0;
	estimates[REMNANT_TIME].fitted = rested;
	estimates[BLACK].start = variety.lstar.low;
	estimates[WHITE].start = variety.lstar.high;
	estimates[VCOM].start = middle(variety.vcom_volts);
}

/* Far from the truth every step saturates, and no slope leads the solver back. */
static double likeliest_swing(const struct readings *readings, struct wf_panel panel,
			      struct wf_fit *fit)
{
	const struct wf_figure_info *range = &wf_figures[WF_INK_SWING];
	double least = INFINITY, best = range->min;

	wf_panel_set(&panel, WF_INK_BLACK, fit->estimates[BLACK].start);
	wf_panel_set(&panel, WF_INK_WHITE, fit->estimates[WHITE].start);
	for (int i = 1; i < SWINGS_TRIED; i++) {
		const double swing =
			range->min * pow(range->max / range->min, (double)i / SWINGS_TRIED);

		wf_panel_set(&panel, WF_INK_SWING, swing);
		predict_lstars(readings, &panel, fit->modelled);
		if (wf_fit_rms(fit) < least) {
			least = wf_fit_rms(fit);
			best = swing;
		}
	}
	return best;
}

static enum wf_status judge_ink(const struct wf_fit *fit, const struct wf_panel *panel,
				struct wf_error *err)
{
	const struct wf_ink ink = wf_ink_of(panel);
	const double range = ink.white_lstar - ink.black_lstar;

	if (range < LEAST_LSTAR_RANGE)
		return wf_fail(
			err, WF_BAD_INPUT, 0,
			"the readings put white at L* %.1f and black at %.1f; either the ink "
			"hardly moved, or the two halves of the wedge are swapped",
			ink.white_lstar, ink.black_lstar);
	for (size_t i = SWING; i <= WHITE; i++)
		if (isnan(fit->estimates[i].value))
			return wf_fail(err, WF_BAD_INPUT, 0,
				       "these %zu readings do not determine %s, which needs %s, "
				       "each in its own patch's row and with little noise",
				       fit->count, wf_figures[fit->estimates[i].figure].name,
				       fit->estimates[i].needs);
	if (fit->rms > WORST_INK_RMS * range)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "the model misses the readings by %.1f L* rms, in a range of %.1f; "
			       "check that each reading is in its patch's row",
			       fit->rms, range);
	return WF_OK;
}

static enum wf_status require_some_fitted(const struct wf_fit *fit, struct wf_error *err)
{
	for (size_t i = 0; i < fit->estimate_count; i++)
		if (fit->estimates[i].fitted)
			return WF_OK;
	return wf_fail(err, WF_BAD_INPUT, 0, "these %zu rows determine nothing; %s needs %s",
		       fit->count, wf_figures[fit->estimates[0].figure].name,
		       fit->estimates[0].needs);
}

enum wf_status wf_fit_ink(const struct wf_reading *readings, size_t count, struct wf_panel *panel,
			  struct wf_fit *fit, struct wf_error *err)
{
	const struct readings data = { readings, count };
	struct wf_panel fitted = *panel;

	*fit = (struct wf_fit){ .estimate_count = INK_UNKNOWNS, .resolution = LSTAR_RESOLUTION };
	memcpy(fit->estimates, ink_unknowns, sizeof(ink_unknowns));
	for (size_t i = 0; i < INK_UNKNOWNS; i++)
		fit->estimates[i].start = wf_ink_figure(panel, fit->estimates[i].figure);
	for (size_t i = 0; i < count; i++)
		if (!isnan(readings[i].lstar))
			fit->measured[fit->count++] = readings[i].lstar;
	if (fit->count == 0)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "no patch has a reading; fill in the lstar or reflectance column");
	choose_unknowns(&data, fit);
	fit->estimates[SWING].start = likeliest_swing(&data, *panel, fit);
	WF_TRY(wf_solve(fit, predict_lstars, &data, &fitted, err));
	WF_TRY(judge_ink(fit, &fitted, err));
	if (fit->estimates[SWING].fitted) /* it is an estimate no longer */
		fitted.least_swing_volt_seconds = fitted.most_swing_volt_seconds = NAN;
	WF_TRY(require_some_fitted(fit, err));
	for (size_t i = 0; i < INK_UNKNOWNS; i++)
		fit->estimates[i].value = wf_ink_figure(&fitted, fit->estimates[i].figure);
	*panel = fitted;
	return WF_OK;
}

enum {
	CLOCK,
	POWER_ON,
	POWER_OFF,
	TIMING_UNKNOWNS
};

static const struct wf_estimate timing_unknowns[TIMING_UNKNOWNS] = {
	[CLOCK] = { WF_CLOCK, .tolerance = 0.02, .start = 1,
		    .needs = "three or more times, of long and short waveforms" },
	[POWER_ON] = { WF_POWER_ON_MS, .tolerance = 20, .start = 100,
		       .needs = "times with power on or cycle" },
	[POWER_OFF] = { WF_POWER_OFF_MS, .tolerance = 20, .start = 100,
			.needs = "times with power on and with power cycle" },
};

struct busy_times {
	const struct wf_busy_time *items;
	size_t count;
};

static void predict_times(const void *data, const struct wf_panel *panel, double *modelled)
{
	const struct busy_times *times = data;

	for (size_t i = 0; i < times->count; i++)
		modelled[i] = wf_band_timing(times->items[i].band, panel, times->items[i].power)
				      .refresh_ms;
}

enum wf_status wf_fit_timing(const struct wf_busy_time *times, size_t count, struct wf_panel *panel,
			     struct wf_fit *fit, struct wf_error *err)
{
	const struct busy_times data = { times, count };
	struct wf_panel fitted = *panel;
	struct spread drive_ms = { NAN, NAN };
	bool timed[WF_POWER_COUNT] = { false };
	double mean_ms = 0;

	for (size_t i = 0; i < count; i++) {
		widen(&drive_ms, wf_band_timing(times[i].band, NULL, WF_POWER_NONE).drive_ms);
		timed[times[i].power] = true;
		mean_ms += times[i].busy_ms / (double)count;
	}

	/* One length with a ramp in it cannot tell a slow clock from a slow ramp. */
	const bool clocked = timed[WF_POWER_NONE] || width(drive_ms) > 0;

	*fit = (struct wf_fit){ .estimate_count = TIMING_UNKNOWNS,
				.count = count,
				.resolution = MS_RESOLUTION };
	memcpy(fit->estimates, timing_unknowns, sizeof(timing_unknowns));
	fit->estimates[CLOCK].fitted = fit->estimates[POWER_ON].fitted = clocked;
	fit->estimates[POWER_OFF].fitted = clocked && timed[WF_POWER_ON];
	if (count == 0)
		return require_some_fitted(fit, err);
	for (size_t i = 0; i < count; i++)
		fit->measured[i] = times[i].busy_ms;
	WF_TRY(wf_solve(fit, predict_times, &data, &fitted, err));
	if (fit->rms > WORST_TIMING_RMS * mean_ms)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "the time model misses these times by %.0f ms rms; check the power "
			       "column, and that these waveforms played and not the chip's own",
			       fit->rms);
	WF_TRY(require_some_fitted(fit, err));
	*panel = fitted;
	return WF_OK;
}
