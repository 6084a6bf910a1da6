#include "libwf/analysis/coverage.h"

#include <math.h>

bool wf_next_stretch(const struct wf_waveform *waveform, struct wf_stretch *stretch)
{
	const double from = stretch->upto_c;

	if (from == INFINITY)
		return false;
	*stretch = (struct wf_stretch){ from, INFINITY, NULL };
	/* The last band that covers the start wins, until it ends or a later one begins. */
	for (size_t b = waveform->band_count; b-- > 0 && !stretch->band;) {
		const struct wf_band *band = &waveform->bands[b];

		if (band->above_c > from) {
			stretch->upto_c = fmin(stretch->upto_c, band->above_c);
		} else if (band->upto_c > from) {
			stretch->upto_c = fmin(stretch->upto_c, band->upto_c);
			stretch->band = band;
		}
	}
	return true;
}
