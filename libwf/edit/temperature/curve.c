#include "libwf/edit/temperature/curve.h"

#include <gsl/gsl_const_mksa.h>
#include <gsl/gsl_fit.h>
#include <gsl/gsl_interp.h>
#include <math.h>

#include "libwf/analysis/timing.h"

#define GAS_KJ_MOL_K (GSL_CONST_MKSA_MOLAR_GAS / 1000)
#define ZERO_C_K 273.15
/* A limit past these is an open end, and a band past them is not about temperature. */
#define COLDEST_REAL_C (-60.0)
#define WARMEST_REAL_C 80.0
/* The width given to an open band that lies wholly outside the panel's range. */
#define OUTER_BAND_C 5.0
/* A band that lies above this serves a temperature register that was never set. */
#define UNMEASURED_ABOVE_C 126.0

static double per_kelvin(double celsius)
{
	return 1 / (celsius + ZERO_C_K);
}

void wf_operating_range(const struct wf_panel *panel, double *coldest_c, double *warmest_c)
{
	*coldest_c = !panel || isnan(panel->coldest_c) ? 0 : panel->coldest_c;
	*warmest_c = !panel || isnan(panel->warmest_c) ? 50 : panel->warmest_c;
}

bool wf_range_is_unmeasured(double above_c)
{
	return above_c >= UNMEASURED_ABOVE_C;
}

double wf_middle_celsius(double above_c, double upto_c, const struct wf_panel *panel)
{
	double coldest_c, warmest_c;

	if (wf_range_is_unmeasured(above_c))
		return WF_ROOM_C;
	wf_operating_range(panel, &coldest_c, &warmest_c);
	if (above_c < COLDEST_REAL_C)
		above_c = upto_c > coldest_c ? coldest_c : upto_c - OUTER_BAND_C;
	if (upto_c > WARMEST_REAL_C)
		upto_c = above_c < warmest_c ? warmest_c : above_c + OUTER_BAND_C;
	return (above_c + upto_c) / 2;
}

double wf_arrhenius(double activation_kj_mol, double celsius, double reference_c)
{
	return exp(activation_kj_mol / GAS_KJ_MOL_K *
		   (per_kelvin(celsius) - per_kelvin(reference_c)));
}

/* Of two bands at one temperature the later wins, as on the chip. */
static enum wf_status add_point(struct wf_curve *curve, double celsius, double ms,
				struct wf_error *err)
{
	const double x = per_kelvin(celsius);
	size_t at = 0;

	while (at < curve->count && curve->per_kelvin[at] < x)
		at++;
	if (at == curve->count || curve->per_kelvin[at] > x) {
		if (curve->count == WF_CURVE_POINTS_MAX)
			return wf_fail(err, WF_BAD_INPUT, 0,
				       "a temperature curve has at most %d bands",
				       WF_CURVE_POINTS_MAX);
		for (size_t i = curve->count++; i > at; i--) {
			curve->per_kelvin[i] = curve->per_kelvin[i - 1];
			curve->log_ms[i] = curve->log_ms[i - 1];
		}
	}
	curve->per_kelvin[at] = x;
	curve->log_ms[at] = log(ms);
	return WF_OK;
}

static void fit_law(struct wf_curve *curve)
{
	double slope, covariance[3], squares;

	gsl_fit_linear(curve->per_kelvin, 1, curve->log_ms, 1, curve->count, &curve->intercept,
		       &slope, &covariance[0], &covariance[1], &covariance[2], &squares);
	curve->activation_kj_mol = slope * GAS_KJ_MOL_K;
	for (size_t i = 0; i < curve->count; i++) {
		const double error =
			expm1(curve->intercept + slope * curve->per_kelvin[i] - curve->log_ms[i]);
		curve->worst_error = fmax(curve->worst_error, fabs(error));
		curve->rms_error += error * error / (double)curve->count;
	}
	curve->rms_error = sqrt(curve->rms_error);
}

enum wf_status wf_curve_of(const struct wf_waveform *waveform, const struct wf_panel *panel,
			   bool derived_too, struct wf_curve *curve, struct wf_error *err)
{
	*curve = (struct wf_curve){ 0 };
	for (size_t b = 0; b < waveform->band_count; b++) {
		const struct wf_band *band = &waveform->bands[b];
		const double celsius = wf_middle_celsius(band->above_c, band->upto_c, panel);
		const double ms = wf_band_timing(band, NULL, WF_POWER_NONE).drive_ms;
		if ((derived_too || band->derivation.from[0] == '\0') && ms > 0 &&
		    celsius >= COLDEST_REAL_C && celsius <= WARMEST_REAL_C)
			WF_TRY(add_point(curve, celsius, ms, err));
	}
	if (curve->count >= 2)
		fit_law(curve);
	return WF_OK;
}

double wf_curve_law_ms(const struct wf_curve *curve, double celsius)
{
	return exp(curve->intercept +
		   curve->activation_kj_mol / GAS_KJ_MOL_K * per_kelvin(celsius));
}

enum wf_status wf_curve_ms(const struct wf_curve *curve, double celsius, double beyond_kj_mol,
			   double *ms, struct wf_error *err)
{
	const double x = per_kelvin(celsius);
	/* GSL aborts on a point outside the data, or on data that does not rise. */
	const double inside =
		fmin(fmax(x, curve->per_kelvin[0]), curve->per_kelvin[curve->count - 1]);
	/* Steffen's spline never overshoots, so a flat stretch of a vendor's curve stays flat. */
	gsl_interp *spline = gsl_interp_alloc(
		curve->count >= 3 ? gsl_interp_steffen : gsl_interp_linear, curve->count);

	if (!spline)
		return wf_no_memory(err);
	gsl_interp_init(spline, curve->per_kelvin, curve->log_ms, curve->count);
	*ms = exp(gsl_interp_eval(spline, curve->per_kelvin, curve->log_ms, inside, NULL) +
		  beyond_kj_mol / GAS_KJ_MOL_K * (x - inside));
	gsl_interp_free(spline);
	return WF_OK;
}
