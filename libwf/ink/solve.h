/* Least squares over a panel's figures, keeping only those that the data determine. */
#ifndef WF_INK_SOLVE_H
#define WF_INK_SOLVE_H

#include "libwf/chip/panel.h"

enum {
	WF_UNKNOWNS_MAX = 9,
	WF_SAMPLES_MAX = 1000,
};

struct wf_estimate {
	enum wf_figure figure;
	bool relative; /* the tolerance is a share of the value */
	/* Going in, whether the data have any bearing on it; coming out, whether they decide it. */
	bool fitted;
	double tolerance;  /* the widest margin that still counts as knowing it */
	const char *needs; /* what data would determine it */
	double start;
	double value;  /* if not fitted, the one assumed, which may be NAN */
	double margin; /* half the 95 % confidence interval; NAN if not fitted */
};

struct wf_fit {
	/* Most important first: of those that the data leave open, the last is given up first. */
	struct wf_estimate estimates[WF_UNKNOWNS_MAX];
	size_t estimate_count;
	size_t count;
	double measured[WF_SAMPLES_MAX], modelled[WF_SAMPLES_MAX];
	double rms;
	double resolution; /* no measurement is believed to be better than this */
};

/* Fills in what the model gives for each of the fit's measurements. */
typedef void wf_predictor(const void *data, const struct wf_panel *panel, double *modelled);

/* Fits the estimates to `measured`, and writes the determined ones into the panel. */
enum wf_status wf_solve(struct wf_fit *fit, wf_predictor *predict, const void *data,
			struct wf_panel *panel, struct wf_error *err);
/* The root mean square of the residuals. */
double wf_fit_rms(const struct wf_fit *fit);

#endif
