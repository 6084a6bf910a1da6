/* Making a band play for longer or shorter. docs/reference/edits.md gives the method. */
#ifndef WF_EDIT_TIMING_SCALE_H
#define WF_EDIT_TIMING_SCALE_H

#include "libwf/model/band.h"

/*
 * Multiplies the drive time of the band's tables by `factor`. Frames are rounded, and then nudged
 * if that upset the balance; no phase is dropped. What overflows goes into repeats or the frame
 * rate. After a failure the band is as it was. It pays no heed to the band's derivation.
 */
enum wf_status wf_band_scale(struct wf_band *band, double factor, struct wf_error *err);

/* The factor with which wf_band_scale() comes closest to that refresh time, power ramps included.
 */
enum wf_status wf_band_factor_for(const struct wf_band *band, const struct wf_panel *panel,
				  double refresh_ms, double *factor, struct wf_error *err);

#endif
