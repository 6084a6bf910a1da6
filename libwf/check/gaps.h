/* Which gaps between bands are faults. The check and the plot of bands agree through this. */
#ifndef WF_CHECK_GAPS_H
#define WF_CHECK_GAPS_H

#include "libwf/analysis/coverage.h"

/*
 * Whether a stretch of the waveform is a gap that could be met in use; `part` is then where. One
 * beyond the panel's range, or that another waveform of the OTP fills, is not.
 */
bool wf_gap_matters(const struct wf_set *set, const struct wf_waveform *waveform,
		    const struct wf_stretch *gap, struct wf_stretch *part);

#endif
