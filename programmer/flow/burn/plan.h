/* What a burn would do, and every reason not to. Planning uses no bus. */
#ifndef WF_PROGRAMMER_FLOW_BURN_PLAN_H
#define WF_PROGRAMMER_FLOW_BURN_PLAN_H

#include "programmer/flow/state.h"

/* In the order in which they are burnt. */
enum wf_area {
	WF_AREA_IMAGE,
	WF_AREA_OPTIONS, /* SSD: mode bits, version, user ID and the choice of VCOM cell, together
			  */
	WF_AREA_VCOM,	 /* SSD: the VCOM cell */
	WF_AREA_COUNT
};

extern const char *const wf_area_names[WF_AREA_COUNT];

/* On what grounds a burn may go ahead, given that no flow is proven on a panel. */
struct wf_policy {
	bool simulated; /* the bus is, so an inferred flow needs no more */
	bool accept_unproven;
	const struct wf_trace *sequence; /* the vendor's, for the areas that it burns; or NULL */
};

/* Plain data, but for the sequence, which it borrows. */
struct wf_plan {
	struct wf_state before, after;
	unsigned areas; /* bits by enum wf_area; 0 when there is nothing to do */
	const struct wf_trace *sequence;
};

/* Whether the chip has a place for all that the target gives. */
enum wf_status wf_target_check(const struct wf_target *target, struct wf_error *err);
/*
 * That, and what else can be refused with no panel at hand: a flow with too little evidence
 * (WF_REFUSED), or a sequence that burns what the target does not give or leaves VPP on
 * (WF_BAD_INPUT).
 */
enum wf_status wf_policy_check(const struct wf_policy *policy, const struct wf_target *target,
			       struct wf_error *err);
/* WF_OK if burning can take `state` to the target; else WF_REFUSED, with the addresses. */
enum wf_status wf_target_reachable(const struct wf_target *target, const struct wf_state *state,
				   struct wf_error *err);
/* All of those, then the plan. What the user should know goes to `warnings`, unless NULL. */
enum wf_status wf_plan_make(const struct wf_state *state, const struct wf_target *target,
			    const struct wf_policy *policy, struct wf_plan *plan,
			    struct wf_findings *warnings, struct wf_error *err);

#endif
