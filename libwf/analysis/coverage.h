/* Which temperatures a waveform's bands really serve. */
#ifndef WF_ANALYSIS_COVERAGE_H
#define WF_ANALYSIS_COVERAGE_H

#include "libwf/model/set.h"

/* above < T <= upto, served by one band; or by none, a gap. */
struct wf_stretch {
	double above_c, upto_c;
	const struct wf_band *band;
};

/* Steps along the whole scale. Start from { .upto_c = -INFINITY }; false after the last. */
bool wf_next_stretch(const struct wf_waveform *waveform, struct wf_stretch *stretch);

#endif
