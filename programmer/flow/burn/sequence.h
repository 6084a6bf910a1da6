/* A vendor's burn sequence: a trace with placeholders, run in place of the built-in steps. */
#ifndef WF_PROGRAMMER_FLOW_BURN_SEQUENCE_H
#define WF_PROGRAMMER_FLOW_BURN_SEQUENCE_H

#include "programmer/flow/burn/plan.h"

struct wf_sequence_effect {
	unsigned areas; /* that it burns, as bits by enum wf_area */
	bool vcom_before_options;
};

/* The area that the step burns; WF_AREA_COUNT if none, or none that can be read back. */
enum wf_area wf_step_area(const struct wf_chip *chip, const struct wf_step *step);
/* WF_BAD_INPUT, with the line, for a sequence that could burn anything but its placeholders. */
enum wf_status wf_sequence_examine(const struct wf_trace *sequence, const struct wf_chip *chip,
				   struct wf_sequence_effect *effect, struct wf_error *err);
/* Into an empty trace, with the values of `state`. */
enum wf_status wf_sequence_fill(const struct wf_trace *sequence, const struct wf_state *state,
				struct wf_trace *filled, struct wf_error *err);

#endif
