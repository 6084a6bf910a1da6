/*
 * Cancelling the charge that a band leaves on its pixels. docs/reference/edits.md gives the method.
 */
#ifndef WF_EDIT_TIMING_BALANCE_H
#define WF_EDIT_TIMING_BALANCE_H

#include "libwf/model/band.h"

/*
 * Brings each closed cycle to zero, or within half a frame of it where the rails are unequal, by
 * changing as few frames as it can. Each table's final drive is kept. A balanced band is left
 * alone, as is any band after a failure. A derived band is refused.
 */
enum wf_status wf_band_balance(struct wf_band *band, struct wf_error *err);

/* The charge of the worst closed cycle, in frames at the strongest rail. */
double wf_imbalance_frames(const struct wf_band *band);

#endif
