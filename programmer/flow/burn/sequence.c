#include "programmer/flow/burn/sequence.h"

#include <string.h>

#include "programmer/flow/family.h"

/* The placeholders that each area's burn takes its data from. */
static const unsigned needed[WF_AREA_COUNT] = {
	[WF_AREA_IMAGE] = 1U << WF_PLACEHOLDER_IMAGE,
	[WF_AREA_OPTIONS] = 1U << WF_PLACEHOLDER_OPTIONS | 1U << WF_PLACEHOLDER_USER_ID,
	[WF_AREA_VCOM] = 1U << WF_PLACEHOLDER_VCOM,
};

enum wf_area wf_step_area(const struct wf_chip *chip, const struct wf_step *step)
{
	if (step->type != WF_STEP_COMMAND)
		return WF_AREA_COUNT;
	const uint8_t wrapper = wf_flows_of(chip)->automatic_burn;
	const bool automatic = wrapper && step->command == wrapper && step->size == 1;
	const uint8_t command = automatic ? step->data[0] : step->command;
	for (const struct wf_guarded *entry = wf_flows_of(chip)->guarded; entry->hazard; entry++)
		if (entry->command == command)
			return entry->area;
	return WF_AREA_COUNT;
}

/* The list's empty end, for a command that does not bear on staging. */
static const struct wf_staging *staging_of(const struct wf_chip *chip, uint8_t command)
{
	const struct wf_staging *entry = wf_flows_of(chip)->staging;

	while (entry->command && entry->command != command)
		entry++;
	return entry;
}

/* Keeps `*staged` as the placeholders whose values are in the chip. */
static enum wf_status follow_staging(const struct wf_chip *chip, const struct wf_step *step,
				     unsigned *staged, struct wf_error *err)
{
	if (step->type == WF_STEP_RESET || step->type == WF_STEP_POWER)
		*staged = 0;
	if (step->type != WF_STEP_COMMAND)
		return WF_OK;
	const enum wf_placeholder place = staging_of(chip, step->command)->stages;
	if (step->placeholder && (step->placeholder != place || step->placeholder_at > 0))
		return wf_fail(err, WF_BAD_INPUT, step->line,
			       "%s must be the first data of the command that stages it on the %s",
			       wf_placeholder_names[step->placeholder], chip->name);
	*staged &= ~(1U << place | staging_of(chip, step->command)->spoils);
	*staged |= 1U << step->placeholder;
	return WF_OK;
}

static enum wf_status follow_burn(const struct wf_chip *chip, const struct wf_step *step,
				  unsigned staged, struct wf_sequence_effect *effect,
				  struct wf_error *err)
{
	const enum wf_area area = wf_step_area(chip, step);
	if (area == WF_AREA_COUNT)
		return wf_fail(err, WF_BAD_INPUT, step->line,
			       "command %02X burns something that cannot be read back",
			       step->command);
	for (unsigned place = 0; place < WF_PLACEHOLDER_COUNT; place++)
		if (needed[area] & ~staged & 1U << place &&
		    (place != WF_PLACEHOLDER_USER_ID || chip->otp.user_id))
			return wf_fail(err, WF_BAD_INPUT, step->line,
				       "command %02X burns %s, but %s is not staged before it",
				       step->command, wf_area_names[area],
				       wf_placeholder_names[place]);
	if (area == WF_AREA_VCOM && !(effect->areas & 1U << WF_AREA_OPTIONS))
		effect->vcom_before_options = true;
	effect->areas |= 1U << area;
	return WF_OK;
}

static enum wf_status follow(const struct wf_trace *sequence, const struct wf_chip *chip,
			     struct wf_sequence_effect *effect, struct wf_error *err)
{
	unsigned staged = 0;
	int vpp_line = 0;
	if (sequence->chip && sequence->chip != chip)
		return wf_fail(err, WF_BAD_INPUT, 0, "it is for the %s, not the %s",
			       sequence->chip->name, chip->name);
	for (size_t i = 0; i < sequence->count; i++) {
		const struct wf_step *step = &sequence->steps[i];
		WF_TRY(follow_staging(chip, step, &staged, err));
		if (step->type == WF_STEP_VPP)
			vpp_line = step->on ? step->line : 0;
		if (wf_step_hazard(chip, step) == WF_IRREVERSIBLE)
			WF_TRY(follow_burn(chip, step, staged, effect, err));
	}
	if (vpp_line)
		return wf_fail(err, WF_BAD_INPUT, vpp_line, "VPP goes on and never off");
	if (!effect->areas)
		return wf_fail(err, WF_BAD_INPUT, 0, "it has no burn command of the %s",
			       chip->name);
	return WF_OK;
}

enum wf_status wf_sequence_examine(const struct wf_trace *sequence, const struct wf_chip *chip,
				   struct wf_sequence_effect *effect, struct wf_error *err)
{
	*effect = (struct wf_sequence_effect){ 0 };
	const enum wf_status status = follow(sequence, chip, effect, err);
	if (status != WF_OK && err->line > 0)
		wf_error_prefix(err, "line %d of the sequence: ", err->line);
	else if (status != WF_OK)
		wf_error_prefix(err, "the sequence: ");
	if (status != WF_OK)
		err->line = 0;
	return status;
}

enum wf_status wf_sequence_fill(const struct wf_trace *sequence, const struct wf_state *state,
				struct wf_trace *filled, struct wf_error *err)
{
	const struct wf_otp_map *map = &state->otp.chip->otp;
	uint8_t options[WF_OPTIONS_SIZE], image[WF_OTP_MAX];
	wf_ssd_pack_options(state, options);
	memcpy(image, state->otp.bytes, map->size);
	memset(image + map->reserved.offset, map->blank, map->reserved.size);
	const struct wf_bytes values[WF_PLACEHOLDER_COUNT] = {
		[WF_PLACEHOLDER_IMAGE] = { image, map->size },
		[WF_PLACEHOLDER_VCOM] = { &state->vcom_cell, 1 },
		[WF_PLACEHOLDER_OPTIONS] = { options, wf_options_size(state->otp.chip) },
		[WF_PLACEHOLDER_USER_ID] = { state->user_id, WF_USER_ID_SIZE },
	};
	return wf_trace_fill(sequence, values, filled, err);
}
