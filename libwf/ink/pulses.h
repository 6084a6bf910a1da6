/* Tables from plain lists of pulses, for the waveforms that the tuner and the step wedge make. */
#ifndef WF_INK_PULSES_H
#define WF_INK_PULSES_H

#include "libwf/model/band.h"

enum {
	WF_PULSES_MAX = 4
};

/* Played in order, and then 0 V. A pulse of no frames is skipped. */
struct wf_pulses {
	struct wf_pulse {
		enum wf_level level;
		uint32_t frames;
	} pulses[WF_PULSES_MAX];
};

/*
 * Writes each pixel table's pulses, on one timeline, into groups after those that the band has,
 * each of which plays `plays` times. False if the chip has too few groups or repeats.
 */
bool wf_pulses_append(struct wf_band *band, const struct wf_pulses tables[WF_PIXEL_TABLES],
		      uint32_t plays);

#endif
