#include "programmer/flow/burn/burn.h"

#include <string.h>

#include "programmer/flow/burn/difference.h"
#include "programmer/flow/burn/sequence.h"
#include "programmer/flow/family.h"

enum {
	VPP_SETTLE_US = 10000,
	VPP_FALL_US = 50000,	  /* the UC8179 is read only below 3 V; the time is our choice */
	BURN_DEADLINE_MS = 20000, /* no datasheet gives a programming time */
};

const char *const wf_outcome_names[WF_OUTCOME_COUNT] = {
	[WF_OUTCOME_UNTOUCHED] = "untouched",
	[WF_OUTCOME_DONE] = "done",
	[WF_OUTCOME_RETRY] = "retry",
	[WF_OUTCOME_SCRAP] = "scrap",
};

static const char *const burning[WF_AREA_COUNT] = {
	[WF_AREA_IMAGE] = "burning the waveform OTP",
	[WF_AREA_OPTIONS] = "burning the options and user ID",
	[WF_AREA_VCOM] = "burning the VCOM cell",
};

struct burn {
	struct wf_session *session;
	const struct wf_plan *plan;
	struct wf_burn_result *result;
	struct wf_trace sequence; /* filled in */
	unsigned sequence_areas;
};

enum wf_status wf_health_check(const struct wf_health *health, struct wf_error *err)
{
	if (!health->supply_good)
		return wf_fail(err, WF_REFUSED, 0, "the panel's supply is too low for a safe burn");
	if (!health->high_voltage_good)
		return wf_fail(
			err, WF_REFUSED, 0,
			"the panel's high voltages do not come up; check the booster circuit");
	return WF_OK;
}

/* Consent takes time, in which a panel can be swapped or come loose. */
static enum wf_status check_panel(const struct burn *burn, struct wf_error *err)
{
	struct wf_identity identity;
	struct wf_health health;
	struct wf_state state;
	wf_note(burn->session, "guards: the chip, its supplies and its OTP");
	if (burn->session->dry_run)
		return WF_OK;
	WF_TRY(wf_identify(burn->session, &identity, err));
	WF_TRY(wf_read_health(burn->session, &health, err));
	WF_TRY(wf_health_check(&health, err));
	WF_TRY(wf_state_read(burn->session, &state, err));
	if (!wf_state_equal(&state, &burn->plan->before))
		return wf_fail(err, WF_REFUSED, 0,
			       "the OTP is no longer what the burn was planned for");
	return WF_OK;
}

static enum wf_status ask_hook(struct wf_session *session, enum wf_area area, struct wf_error *err)
{
	const struct wf_hooks *hooks = &session->hooks;
	if (session->dry_run || !hooks->before_vpp)
		return WF_OK;
	return hooks->before_vpp(hooks->context, burning[area], err);
}

static enum wf_status await_burn(struct burn *burn, enum wf_area area, struct wf_error *err)
{
	burn->result->read_back = false;
	/* A cell may burn faster than a USB poll sees BUSY, so the read-back decides. */
	return wf_wait_if_busy(burn->session, burning[area], BURN_DEADLINE_MS,
			       &burn->result->busy_ms, err);
}

static enum wf_status run_built_in(struct burn *burn, enum wf_area area, struct wf_error *err)
{
	struct wf_session *session = burn->session;
	const struct wf_flows *flows = wf_flows_of(session->chip);
	const struct wf_guarded *command = flows->guarded;
	while (command->area != area)
		command++;

	/* Where VPP must precede the reset, this is a rehearsal, so that every refusal comes first.
	 */
	WF_TRY(flows->stage(session, burn->plan, area, err));
	WF_TRY(ask_hook(session, area, err));
	WF_TRY(wf_switch_vpp(session, true, err));
	WF_TRY(wf_delay(session, VPP_SETTLE_US, err));
	if (command->vpp != WF_VPP_AROUND_COMMAND)
		WF_TRY(flows->stage(session, burn->plan, area, err));
	WF_TRY(wf_send(session, command->command, NULL, 0, err));
	WF_TRY(await_burn(burn, area, err));
	if (command->vpp != WF_VPP_THROUGHOUT) {
		WF_TRY(wf_switch_vpp(session, false, err));
		WF_TRY(wf_delay(session, VPP_FALL_US, err));
	}
	if (flows->unstage)
		WF_TRY(flows->unstage(session, err));
	return command->vpp == WF_VPP_THROUGHOUT ? wf_switch_vpp(session, false, err) : WF_OK;
}

/* Each burn command is waited for, whether or not the vendor's steps wait for it. */
static enum wf_status run_sequence(struct burn *burn, enum wf_area first, struct wf_error *err)
{
	struct wf_buffer replies = { 0 };
	enum wf_status status = ask_hook(burn->session, first, err);
	for (size_t i = 0; status == WF_OK && i < burn->sequence.count; i++) {
		const struct wf_step *step = &burn->sequence.steps[i];
		const enum wf_area area = wf_step_area(burn->session->chip, step);
		status = wf_play_step(burn->session, step, &replies, NULL, err);
		if (status == WF_OK && area != WF_AREA_COUNT)
			status = await_burn(burn, area, err);
	}
	wf_buffer_free(&replies);
	return status;
}

/* The chip once those areas are burnt. Until VCOM is, a newly chosen spare cell is blank. */
static void expect_after(const struct wf_plan *plan, unsigned areas, struct wf_state *state)
{
	*state = areas & 1U << WF_AREA_OPTIONS ? plan->after : plan->before;
	const struct wf_state *image = areas & 1U << WF_AREA_IMAGE ? &plan->after : &plan->before;
	memcpy(state->otp.bytes, image->otp.bytes, sizeof(state->otp.bytes));
	if (areas & 1U << WF_AREA_VCOM)
		state->vcom_cell = plan->after.vcom_cell;
	else
		state->vcom_cell =
			state->spare_vcom == plan->before.spare_vcom ? plan->before.vcom_cell : 0;
}

static enum wf_status read_back(struct burn *burn, struct wf_error *err)
{
	struct wf_state state;
	/* Vendors' steps end with the panel switched off. */
	if (burn->sequence_areas)
		WF_TRY(wf_power_up(burn->session, err));
	WF_TRY(wf_state_read(burn->session, &state, err));
	burn->result->after = state;
	burn->result->read_back = true;
	return WF_OK;
}

static enum wf_status verify(struct burn *burn, unsigned areas, struct wf_error *err)
{
	struct wf_state expected;
	wf_note(burn->session, "reset, read everything back and compare");
	if (burn->session->dry_run)
		return WF_OK;
	WF_TRY(read_back(burn, err));
	expect_after(burn->plan, areas, &expected);
	if (wf_state_equal(&burn->result->after, &expected))
		return WF_OK;
	wf_error_set(err, 0, "the burn does not read back: it is wrong in ");
	wf_describe_difference(&burn->result->after, &expected, WF_ANY_BIT, err);
	return WF_BURN_FAILED;
}

/* A sequence runs once, in the turn of the last area that it burns. */
static unsigned areas_in_turn(const struct burn *burn, enum wf_area area)
{
	const unsigned bit = 1U << area;
	if (!(burn->sequence_areas & bit))
		return burn->plan->areas & bit;
	const bool last = burn->sequence_areas >> area == 1;
	return last ? burn->plan->areas & burn->sequence_areas : 0;
}

static enum wf_status burn_areas(struct burn *burn, struct wf_error *err)
{
	unsigned done = 0;
	for (enum wf_area area = 0; area < WF_AREA_COUNT; area++) {
		const unsigned areas = areas_in_turn(burn, area);
		if (!areas)
			continue;
		burn->session->finishing = false;
		wf_note(burn->session, burning[area]);
		WF_TRY(areas & burn->sequence_areas ? run_sequence(burn, area, err)
						    : run_built_in(burn, area, err));
		done |= areas;
		WF_TRY(verify(burn, done, err));
	}
	return WF_OK;
}

static enum wf_outcome judge(const struct burn *burn)
{
	const struct wf_burn_result *result = burn->result;
	struct wf_error unused = { 0 };
	if (!result->read_back)
		return WF_OUTCOME_RETRY;
	if (wf_state_equal(&result->after, &burn->plan->before))
		return WF_OUTCOME_UNTOUCHED;
	/* Until the spare is chosen, what the default cell holds is no loss. */
	struct wf_state found = result->after;
	if (burn->plan->after.spare_vcom && !found.spare_vcom)
		found.vcom_cell = 0;
	return wf_describe_difference(&found, &burn->plan->after, WF_BURNT_BITS, &unused)
		       ? WF_OUTCOME_SCRAP
		       : WF_OUTCOME_RETRY;
}

static void explain_outcome(const struct wf_burn_result *result, struct wf_error *err)
{
	if (!result->read_back)
		wf_error_append(err, ". The OTP may have changed and could not be read back; "
				     "running the same burn again will finish it or refuse");
	else if (result->outcome == WF_OUTCOME_UNTOUCHED)
		wf_error_append(
			err, ". No bit changed: check that VPP reaches the panel, and try again");
	else if (result->outcome == WF_OUTCOME_RETRY)
		wf_error_append(
			err,
			". The OTP changed, but no wrong bit is burnt: run the same burn again");
	else
		wf_error_append(err, ". Wrong bits are burnt: the panel is scrap");
}

/* `err` holds the first failure, and keeps it. */
static enum wf_status recover(struct burn *burn, enum wf_status status, struct wf_error *err)
{
	struct wf_session *session = burn->session;
	struct wf_error later = { 0 };
	if (session->vpp_on && wf_switch_vpp(session, false, &later) != WF_OK)
		wf_error_append(err, ". VPP could not be switched off: remove it now");
	if (!session->burn_sent) {
		wf_error_append(err, "; nothing was burnt");
		return status;
	}
	/* Still `finishing` means that a burn command went out after the last read-back. */
	if (session->finishing && status != WF_BURN_FAILED) {
		burn->result->read_back = false;
		if (!session->vpp_on)
			(void)read_back(burn, &later);
	}
	burn->result->outcome = judge(burn);
	explain_outcome(burn->result, err);
	return WF_BURN_FAILED;
}

static enum wf_status prepare(struct burn *burn, struct wf_error *err)
{
	const struct wf_plan *plan = burn->plan;
	struct wf_sequence_effect effect;
	burn->session->chip = plan->before.otp.chip;
	burn->session->lenient = burn->session->spare_ram = false;
	burn->session->try_image = plan->before.has_image;
	if (plan->sequence) {
		WF_TRY(wf_sequence_examine(plan->sequence, burn->session->chip, &effect, err));
		WF_TRY(wf_sequence_fill(plan->sequence, &plan->after, &burn->sequence, err));
		burn->sequence_areas = effect.areas;
	}
	return check_panel(burn, err);
}

/* A UC chip cannot read a staged image back, so a bit lost to a fast clock would be burnt. */
static void guard(struct wf_session *session, bool inside)
{
	session->may_burn = inside;
	if (session->bus)
		session->bus->careful = inside;
}

enum wf_status wf_burn(struct wf_session *session, const struct wf_plan *plan,
		       struct wf_burn_result *result, struct wf_error *err)
{
	struct burn burn = { .session = session, .plan = plan, .result = result };
	*result = (struct wf_burn_result){ .read_back = true, .after = plan->before };
	session->burn_sent = false;
	if (!plan->areas)
		return WF_OK;

	enum wf_status status = prepare(&burn, err);
	guard(session, true);
	if (status == WF_OK)
		status = burn_areas(&burn, err);
	guard(session, false);
	if (status != WF_OK)
		status = recover(&burn, status, err);
	else if (!session->dry_run)
		result->outcome = WF_OUTCOME_DONE;
	session->finishing = false;
	wf_trace_free(&burn.sequence);
	return status;
}
