/* Calibration. Each fit changes only the figures that its data determine, and none on failure. */
#ifndef WF_INK_FIT_H
#define WF_INK_FIT_H

#include "libwf/analysis/timing.h"
#include "libwf/ink/solve.h"
#include "libwf/ink/wedge.h"

/* One measured refresh. */
struct wf_busy_time {
	const struct wf_band *band;
	enum wf_power power;
	double busy_ms;
	int line;
};

/* Of at most WF_SAMPLES_MAX readings. The fit lists the measured ones, in order, as L*. */
enum wf_status wf_fit_ink(const struct wf_reading *readings, size_t count, struct wf_panel *panel,
			  struct wf_fit *fit, struct wf_error *err);
/* The clock and the power ramps, from at most WF_SAMPLES_MAX times. */
enum wf_status wf_fit_timing(const struct wf_busy_time *times, size_t count, struct wf_panel *panel,
			     struct wf_fit *fit, struct wf_error *err);

#endif
