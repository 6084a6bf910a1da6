#include "programmer/flow/burn/request.h"

#include "programmer/flow/burn/burn.h"

enum wf_status wf_request_settle_vcom(struct wf_session *session, struct wf_burn_request *request,
				      const struct wf_state *state, struct wf_error *err)
{
	struct wf_vcom_choice choice = request->vcom;
	struct wf_band band;
	int16_t code = WF_UNSET;

	choice.request.panel = &request->panel;
	if (wf_sense_band_of(request->target.has_image ? &request->target.otp : &state->otp, &band))
		choice.request.band = &band;
	WF_TRY(wf_vcom_choose(session, &choice, state, &request->sensed, &code, err));
	request->target.has_vcom = code != WF_UNSET;
	request->target.vcom_code = (uint8_t)code;
	return WF_OK;
}

/* Before VCOM is sensed, any voltage stands in for it: the evidence needed is the same. */
static enum wf_status check_policy(const struct wf_burn_request *request,
				   const struct wf_policy *policy, struct wf_error *err)
{
	struct wf_target target = request->target;

	target.has_vcom = request->vcom.origin != WF_VCOM_UNCHANGED;
	target.vcom_code = target.otp.chip->voltages[WF_SUPPLY_VCOM].runs[0].first;
	return request->vcom.origin == WF_VCOM_OF_PANEL ? WF_OK
							: wf_policy_check(policy, &target, err);
}

static enum wf_status ask_panel(struct wf_session *session, struct wf_burn_request *request,
				struct wf_state *state, struct wf_error *err)
{
	struct wf_health health;

	wf_state_init_blank(state, session->chip);
	state->has_image |= session->try_image;
	if (session->bus) {
		WF_TRY(wf_read_health(session, &health, err));
		WF_TRY(wf_health_check(&health, err));
		WF_TRY(wf_state_read(session, state, err));
	}
	return wf_request_settle_vcom(session, request, state, err);
}

static bool only_vcom_is_in_the_way(const struct wf_target *target, const struct wf_state *state)
{
	struct wf_target with_own = *target;
	struct wf_error unused = { 0 };
	int slot;
	const int16_t own = wf_state_own_vcom(state, &slot);

	with_own.has_vcom = true;
	with_own.vcom_code = (uint8_t)own;
	return !target->has_vcom && own != WF_UNSET &&
	       wf_target_reachable(target, state, &unused) != WF_OK &&
	       wf_target_reachable(&with_own, state, &unused) == WF_OK;
}

enum wf_status wf_request_plan(struct wf_session *session, struct wf_burn_request *request,
			       const struct wf_policy *policy, struct wf_plan *plan,
			       struct wf_findings *warnings, struct wf_error *err)
{
	const bool dry_run = session->dry_run;
	struct wf_state state;

	session->try_image = policy->sequence && request->target.has_image;
	WF_TRY(check_policy(request, policy, err));
	session->dry_run = !session->bus;

	enum wf_status status = ask_panel(session, request, &state, err);

	session->dry_run = dry_run;
	WF_TRY(status);
	status = wf_plan_make(&state, &request->target, policy, plan, warnings, err);
	if (status == WF_REFUSED && only_vcom_is_in_the_way(&request->target, &state))
		wf_error_append(err, "; only VCOM is in the way, and --vcom panel keeps it");
	return status;
}
