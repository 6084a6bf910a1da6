/* The guarded path: the only code that switches VPP on or lets a burn command through. */
#ifndef WF_PROGRAMMER_FLOW_BURN_BURN_H
#define WF_PROGRAMMER_FLOW_BURN_BURN_H

#include "programmer/flow/burn/plan.h"
#include "programmer/flow/identify.h"

enum wf_outcome {
	WF_OUTCOME_UNTOUCHED, /* no bit has changed */
	WF_OUTCOME_DONE,      /* burnt, and read back as planned */
	WF_OUTCOME_RETRY,     /* bits may have changed; a second run can finish or will refuse */
	WF_OUTCOME_SCRAP,     /* a bit is burnt that should not be */
	WF_OUTCOME_COUNT
};

extern const char *const wf_outcome_names[WF_OUTCOME_COUNT];

struct wf_burn_result {
	enum wf_outcome outcome;
	bool read_back; /* `after` is what the chip holds now; else the last that it was seen to */
	struct wf_state after;
	double busy_ms; /* of the burns together */
};

/* WF_REFUSED, with the reason, unless both supplies are good. */
enum wf_status wf_health_check(const struct wf_health *health, struct wf_error *err);
/*
 * Carries out a plan. First it makes sure that the chip, its supplies and its OTP are still what
 * was planned for. Then for each area: stage, read back, hooks.before_vpp, VPP on, burn, VPP off,
 * reset, read back. Once a burn command has gone out every failure is WF_BURN_FAILED, and before
 * that none is. The result is filled in whatever the status.
 */
enum wf_status wf_burn(struct wf_session *session, const struct wf_plan *plan,
		       struct wf_burn_result *result, struct wf_error *err);

#endif
