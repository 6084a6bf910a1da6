/* Rearranging a band's repeats and groups until each phase's wanted frames suit the chip. */
#ifndef WF_EDIT_TIMING_SPILL_H
#define WF_EDIT_TIMING_SPILL_H

#include "libwf/edit/timing/retime.h"

/* How far to go. Each also does what those before it do. */
enum wf_spill {
	WF_SPILL_REPEAT, /* repeat a phase that stands alone, which plays the very same */
	WF_SPILL_SPLIT,	 /* first move a phase to a group of its own */
	WF_SPILL_CYCLES, /* give what already repeats more cycles rather than longer ones */
	WF_SPILL_COUNT
};

/*
 * Changes the band and `wanted` together, keeping the time that they describe. False if some phase
 * still wants more frames than the chip can count.
 */
bool wf_spill(struct wf_band *band, struct wf_wanted *wanted, enum wf_spill how);

#endif
