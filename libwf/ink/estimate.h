/* The ink's speed with no instrument, from a waveform that is known to work on the glass. */
#ifndef WF_INK_ESTIMATE_H
#define WF_INK_ESTIMATE_H

#include "libwf/model/set.h"

/* The waveform that says most about the ink: a grey one, else a partial, else a full; or NULL. */
const struct wf_waveform *wf_most_telling_waveform(const struct wf_set *set);
/*
 * Writes the swing and its range into the panel, whose other figures are taken as right. The
 * waveform works at `celsius`; NAN stands for each band's own. On failure nothing changes.
 */
enum wf_status wf_estimate_swing(const struct wf_waveform *waveform, double celsius,
				 struct wf_panel *panel, struct wf_error *err);

#endif
