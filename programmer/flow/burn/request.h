/* From what a user wants of one panel to a plan for it. This asks the chip, and burns nothing. */
#ifndef WF_PROGRAMMER_FLOW_BURN_REQUEST_H
#define WF_PROGRAMMER_FLOW_BURN_REQUEST_H

#include "programmer/flow/burn/plan.h"
#include "programmer/flow/vcom.h"

struct wf_burn_request {
	struct wf_target target;
	struct wf_panel panel;
	struct wf_vcom_choice vcom;
	struct wf_sense_result sensed; /* filled in; its count is 0 if nothing was sensed */
};

/* Gives the target its VCOM, for the chip in `state`. */
enum wf_status wf_request_settle_vcom(struct wf_session *session, struct wf_burn_request *request,
				      const struct wf_state *state, struct wf_error *err);

/*
 * Applies the guards, settles VCOM and plans. A session with no bus plans for a blank chip.
 * Questions reach the chip even in a dry run.
 */
enum wf_status wf_request_plan(struct wf_session *session, struct wf_burn_request *request,
			       const struct wf_policy *policy, struct wf_plan *plan,
			       struct wf_findings *warnings, struct wf_error *err);

#endif
