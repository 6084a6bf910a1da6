/* How drive time varies with temperature, learnt from the bands of a waveform. */
#ifndef WF_EDIT_TEMPERATURE_CURVE_H
#define WF_EDIT_TEMPERATURE_CURVE_H

#include "libwf/model/set.h"

enum {
	WF_CURVE_POINTS_MAX = 64
};

/* Times are held as logarithms against 1/T, in which an Arrhenius law is a straight line. */
struct wf_curve {
	size_t count;
	double per_kelvin[WF_CURVE_POINTS_MAX]; /* rising */
	double log_ms[WF_CURVE_POINTS_MAX];
	/* The least-squares law, once there are two points. */
	double activation_kj_mol, intercept;
	double worst_error, rms_error; /* of its times, as shares of the points' */
};

/* The panel's operating range; 0 to 50 C where it gives none. */
void wf_operating_range(const struct wf_panel *panel, double *coldest_c, double *warmest_c);
/* The middle of a range, an open end counting only as far as the panel's range. */
double wf_middle_celsius(double above_c, double upto_c, const struct wf_panel *panel);
/* The time that the ink takes at `celsius` over that at `reference_c`. */
double wf_arrhenius(double activation_kj_mol, double celsius, double reference_c);

/*
 * A point for each band that plays, derived ones only if asked. Bands at temperatures that no
 * glass works at are passed over: vendors hide special waveforms there.
 */
enum wf_status wf_curve_of(const struct wf_waveform *waveform, const struct wf_panel *panel,
			   bool derived_too, struct wf_curve *curve, struct wf_error *err);
/* The fitted law's time. This and the next need two points. */
double wf_curve_law_ms(const struct wf_curve *curve, double celsius);
/* Smoothly through every point. Beyond the ends it follows the law with that coefficient. */
enum wf_status wf_curve_ms(const struct wf_curve *curve, double celsius, double beyond_kj_mol,
			   double *ms, struct wf_error *err);

/* Whether a range holds only the sensor's reset value, which stands for room temperature. */
bool wf_range_is_unmeasured(double above_c);

#endif
