#include "formats/trace/play.h"

static void end_busy(struct wf_controller *controller)
{
	if (wf_controller_busy(controller))
		controller->now_ns = controller->busy.until_ns;
}

/* A capture holds no waits of the host's own, so the chip is busy only where it surely was. */
static bool may_be_idle(const struct wf_controller *controller, const struct wf_trace *trace,
			const struct wf_step *step)
{
	const struct wf_busy *busy = &controller->busy;

	if (trace->busy_record == WF_BUSY_BY_PIN)
		return !step->busy;
	if (trace->busy_record == WF_BUSY_BY_TIME)
		return busy->guessed ||
		       2 * (controller->now_ns - busy->from_ns) > busy->until_ns - busy->from_ns;
	return trace->busy_record == WF_BUSY_UNKNOWN;
}

static size_t placeholder_size(const struct wf_chip *chip, enum wf_placeholder placeholder)
{
	if (placeholder == WF_PLACEHOLDER_NONE)
		return 0;
	if (placeholder == WF_PLACEHOLDER_IMAGE)
		return chip->otp.size;
	return placeholder == WF_PLACEHOLDER_VCOM ? 1 : WF_PARAMETERS_MAX;
}

static void send(struct wf_controller *controller, const struct wf_step *step)
{
	const struct wf_command *command = wf_command_find(controller->chip, step->command);
	const bool replies = command && (command->flags & WF_READS);
	const size_t open_bytes = placeholder_size(controller->chip, step->placeholder);

	wf_controller_command(controller, step->command);
	for (size_t i = 0; i <= step->size && step->type == WF_STEP_COMMAND && !replies; i++) {
		for (size_t j = 0; i == step->placeholder_at && j < open_bytes; j++)
			wf_controller_data(controller, 0);
		if (i < step->size)
			wf_controller_data(controller, step->data[i]);
	}
	wf_controller_end_command(controller);
}

void wf_trace_play(struct wf_controller *controller, const struct wf_trace *trace, size_t index)
{
	const struct wf_step *step = &trace->steps[index];

	controller->line = step->line > 0 ? step->line : (int)index + 1;
	if (step->type == WF_STEP_DELAY) {
		controller->now_ns += 1000 * (uint64_t)step->us;
		return;
	}
	if (step->type == WF_STEP_WAIT || may_be_idle(controller, trace, step))
		end_busy(controller);
	if (step->type == WF_STEP_RESET || (trace->resets_unseen && controller->registers.asleep))
		wf_controller_reset(controller);
	if (step->type == WF_STEP_COMMAND || step->type == WF_STEP_READ)
		send(controller, step);
	else if (step->type == WF_STEP_POWER)
		wf_controller_set_power(controller, step->on);
	else if (step->type == WF_STEP_VPP)
		wf_controller_set_vpp(controller, step->on);
}
