/* How two states of one chip differ, and the words for it. */
#ifndef WF_PROGRAMMER_FLOW_BURN_DIFFERENCE_H
#define WF_PROGRAMMER_FLOW_BURN_DIFFERENCE_H

#include "programmer/flow/burn/plan.h"

enum wf_difference {
	WF_ANY_BIT,
	WF_BURNT_BITS, /* only bits that are burnt in the first state and blank in the second */
};

/* Bits by enum wf_area. */
unsigned wf_areas_differing(const struct wf_state *a, const struct wf_state *b);
/* Appends each part that differs, with its addresses, to the message. False if none does. */
bool wf_describe_difference(const struct wf_state *found, const struct wf_state *wanted,
			    enum wf_difference difference, struct wf_error *err);

#endif
