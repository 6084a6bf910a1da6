/* The search of retime.h. */
#ifndef WF_EDIT_TIMING_BEAM_H
#define WF_EDIT_TIMING_BEAM_H

#include "libwf/edit/timing/retime.h"

/* Gives the frames of each count, in their order. False if it finds none that hold the sums. */
bool wf_beam_search(const struct wf_retiming *retiming, uint8_t frames[WF_COUNTS_MAX]);

#endif
