#include "programmer/flow/burn/plan.h"

#include "programmer/flow/burn/difference.h"
#include "programmer/flow/burn/sequence.h"
#include "programmer/flow/family.h"

const char *const wf_area_names[WF_AREA_COUNT] = {
	[WF_AREA_IMAGE] = "the waveform OTP",
	[WF_AREA_OPTIONS] = "the options and user ID",
	[WF_AREA_VCOM] = "the VCOM cell",
};

static bool has_area(unsigned areas, enum wf_area area)
{
	return areas & 1U << area;
}

/* The areas that the target would change on a blank chip. */
static unsigned areas_asked(const struct wf_target *target)
{
	struct wf_state blank, wanted;
	wf_state_init_blank(&blank, target->otp.chip);
	wf_target_apply(target, &blank, &wanted);
	return wf_areas_differing(&blank, &wanted);
}

/* The SSD options are burnt by a step of the VCOM flow, and share its evidence. */
static enum wf_evidence evidence_for(const struct wf_target *target, enum wf_area area)
{
	const struct wf_chip *chip = target->otp.chip;
	if (area != WF_AREA_IMAGE || !target->has_image)
		return chip->evidence[WF_OP_VCOM_PROGRAM];
	const enum wf_evidence flow = chip->evidence[WF_OP_OTP_PROGRAM];
	/* Only the map says where VCOM goes in a raw image. */
	const bool mapped = !target->raw || target->has_vcom;
	return mapped && chip->otp.evidence < flow ? chip->otp.evidence : flow;
}

static enum wf_status check_evidence(const struct wf_policy *policy, const struct wf_target *target,
				     enum wf_area area, struct wf_error *err)
{
	const enum wf_evidence evidence = evidence_for(target, area);
	const char *name = target->otp.chip->name;
	if (evidence == WF_UNKNOWN)
		return wf_fail(err, WF_REFUSED, 0,
			       "how to burn %s of the %s is unknown; it needs the vendor's steps, "
			       "with --sequence FILE",
			       wf_area_names[area], name);
	if (policy->simulated || policy->accept_unproven)
		return WF_OK;
	if (evidence == WF_INFERRED)
		return wf_fail(
			err, WF_REFUSED, 0,
			"burning %s of the %s is inferred from other chips and not proven on a "
			"panel; give the vendor's steps for it with --sequence FILE, or run "
			"'wfprog qualify' on a factory panel and then give --accept-unproven",
			wf_area_names[area], name);
	if (target->chip_assumed)
		return wf_fail(
			err, WF_REFUSED, 0,
			"the image is taken for the %s's by its size alone, and a sibling chip "
			"answers the same; name the chip or the panel",
			name);
	return WF_OK;
}

static enum wf_status check_areas(const struct wf_policy *policy, const struct wf_target *target,
				  unsigned areas, struct wf_sequence_effect *effect,
				  struct wf_error *err)
{
	*effect = (struct wf_sequence_effect){ 0 };
	if (policy->sequence)
		WF_TRY(wf_sequence_examine(policy->sequence, target->otp.chip, effect, err));
	const unsigned unasked = effect->areas & ~areas_asked(target);
	for (enum wf_area area = 0; area < WF_AREA_COUNT; area++) {
		/* Burning the options as they stand changes nothing. */
		if (has_area(unasked, area) && area != WF_AREA_OPTIONS)
			return wf_fail(err, WF_BAD_INPUT, 0,
				       "the sequence burns %s, for which no value is given",
				       wf_area_names[area]);
		if (has_area(areas & ~effect->areas, area))
			WF_TRY(check_evidence(policy, target, area, err));
	}
	return WF_OK;
}

enum wf_status wf_target_check(const struct wf_target *target, struct wf_error *err)
{
	const struct wf_chip *chip = target->otp.chip;
	if (chip->write_only)
		return wf_fail(err, WF_REFUSED, 0,
			       "the %s cannot be read over SPI, so no burn could be verified",
			       chip->name);
	if (!chip->otp.option_cells &&
	    (target->has_version || target->has_user_id || target->ping_pong))
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "the %s has no version, user ID or ping-pong option", chip->name);
	if ((target->has_user_id && !chip->otp.user_id) ||
	    (target->ping_pong && !chip->otp.ping_pong))
		return wf_fail(err, WF_BAD_INPUT, 0, "the %s's datasheet gives its OTP no %s",
			       chip->name, target->ping_pong ? "ping-pong option" : "user ID");
	for (size_t i = chip->otp.version_size; target->has_version && i < WF_VERSION_SIZE; i++)
		if (target->version[i])
			return wf_fail(err, WF_BAD_INPUT, 0,
				       "the %s's version has only %u bytes; the rest must be 00",
				       chip->name, chip->otp.version_size);
	if (target->otp.mode_bits && !chip->otp.mode_bits)
		return wf_fail(err, WF_BAD_INPUT, 0, "the %s's OTP has no mode bits", chip->name);
	if (target->has_vcom && !wf_otp_vcom_fits(chip, target->vcom_code))
		return wf_fail(err, WF_REFUSED, 0,
			       "the %s's OTP has too few bits for a VCOM of %g V", chip->name,
			       wf_vcom_volts(chip, target->vcom_code));
	if (target->otp.mode_bits >> chip->otp.slots)
		return wf_fail(err, WF_BAD_INPUT, 0, "the mode bits name a slot past the %s's %u",
			       chip->name, chip->otp.slots);
	if (target->has_vcom && chip->otp.slots == 0)
		return wf_fail(err, WF_REFUSED, 0,
			       "the %s keeps VCOM in its range blocks, whose layout is unknown",
			       chip->name);
	return WF_OK;
}

enum wf_status wf_policy_check(const struct wf_policy *policy, const struct wf_target *target,
			       struct wf_error *err)
{
	struct wf_sequence_effect effect;
	WF_TRY(wf_target_check(target, err));
	return check_areas(policy, target, areas_asked(target), &effect, err);
}

static struct wf_code_text vcom_text(const struct wf_state *state, uint8_t code)
{
	return wf_voltage_text(state->otp.chip, WF_SUPPLY_VCOM, code);
}

static enum wf_status check_vcom_cell(const struct wf_target *target, const struct wf_state *state,
				      struct wf_error *err)
{
	const uint8_t cell = state->vcom_cell;
	if (!target->has_vcom || cell == 0 || cell == target->vcom_code)
		return WF_OK;
	if (target->keep_spare ? !(cell & ~target->vcom_code) : !state->spare_vcom)
		return WF_OK;
	return wf_fail(err, WF_REFUSED, 0,
		       "the VCOM cell already holds %s V, not %s V, and the spare %s",
		       vcom_text(state, cell).text, vcom_text(state, target->vcom_code).text,
		       state->spare_vcom ? "is that cell: both are spent" : "is not to be used");
}

enum wf_status wf_target_reachable(const struct wf_target *target, const struct wf_state *state,
				   struct wf_error *err)
{
	if (target->otp.chip != state->otp.chip)
		return wf_fail(err, WF_REFUSED, 0, "the chip is the %s, not the %s",
			       state->otp.chip->name, target->otp.chip->name);
	if (target->has_image && !state->has_image)
		return wf_fail(
			err, WF_REFUSED, 0,
			"how to read the OTP of the %s is unknown, so no burn could be verified",
			state->otp.chip->name);
	WF_TRY(check_vcom_cell(target, state, err));

	struct wf_state from = *state, wanted;
	struct wf_error conflict = { 0 };
	wf_target_apply(target, state, &wanted);
	if (wanted.spare_vcom != state->spare_vcom)
		from.vcom_cell = 0;
	if (wf_describe_difference(&from, &wanted, WF_BURNT_BITS, &conflict))
		return wf_fail(err, WF_REFUSED, 0,
			       "the chip is not blank, and burnt bits cannot be undone in %.900s",
			       conflict.message);
	return WF_OK;
}

static void warn_of_vcom(const struct wf_plan *plan, struct wf_findings *warnings)
{
	const struct wf_state *after = &plan->after;
	const struct wf_chip *chip = after->otp.chip;
	const int16_t own = wf_state_vcom(chip->otp.option_cells ? after : &plan->before);
	if (after->spare_vcom != plan->before.spare_vcom)
		wf_findings_add(
			warnings, "vcom-spare", WF_WARNING, 0,
			"the default VCOM cell holds %s V, so this uses the spare, the last one",
			vcom_text(after, plan->before.vcom_cell).text);
	for (size_t slot = 0;
	     own != WF_UNSET && wf_otp_slots_hold_vcom(chip) && slot < chip->otp.slots; slot++) {
		const uint8_t code = wf_otp_vcom_code(&after->otp, slot);
		if (code == own || !wf_otp_slot_used(&after->otp, slot))
			continue;
		wf_findings_add(
			warnings, "vcom-differs", WF_WARNING, 0,
			"slot %zu would have VCOM %s V, and the panel's own differs: %s V%s; "
			"'otp program --vcom' puts one value everywhere",
			slot, vcom_text(after, code).text, vcom_text(after, (uint8_t)own).text,
			chip->otp.option_cells ? ". Which wins is not known" : "");
		return;
	}
}

enum wf_status wf_plan_make(const struct wf_state *state, const struct wf_target *target,
			    const struct wf_policy *policy, struct wf_plan *plan,
			    struct wf_findings *warnings, struct wf_error *err)
{
	WF_TRY(wf_target_check(target, err));
	WF_TRY(wf_target_reachable(target, state, err));
	plan->before = *state;
	wf_target_apply(target, state, &plan->after);
	plan->areas = wf_areas_differing(state, &plan->after);
	plan->sequence = policy->sequence;

	struct wf_sequence_effect effect;
	WF_TRY(check_areas(policy, target, plan->areas, &effect, err));
	if (plan->after.spare_vcom != state->spare_vcom && effect.vcom_before_options &&
	    has_area(effect.areas, WF_AREA_OPTIONS))
		return wf_fail(
			err, WF_REFUSED, 0,
			"the sequence burns VCOM before the options that select the spare cell");
	if (warnings && plan->areas)
		wf_flows_of(state->otp.chip)->warn(target, plan, warnings);
	if (warnings && plan->areas && (state->otp.chip->otp.option_cells || target->has_image))
		warn_of_vcom(plan, warnings);
	return WF_OK;
}
