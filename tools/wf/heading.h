/* The lines that introduce a band in `show` and `model`. */
#ifndef WF_TOOLS_WF_HEADING_H
#define WF_TOOLS_WF_HEADING_H

#include "libwf/model/set.h"

/* The name, chip and range, then the voltages. */
void print_band_heading(const struct wf_waveform *waveform, const struct wf_band *band);

#endif
