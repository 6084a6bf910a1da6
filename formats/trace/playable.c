#include "formats/trace/playable.h"

#include "formats/file.h"
#include "formats/trace/decode.h"
#include "formats/trace/import.h"
#include "formats/trace/play.h"

enum wf_status wf_traffic_read(const char *path, const struct wf_chip *chip, struct wf_trace *trace,
			       struct wf_error *err)
{
	struct wf_buffer text = { 0 };
	enum wf_status status = wf_text_read(path, WF_CAPTURE_LIMIT, &text, NULL, err);

	if (status == WF_OK)
		status = wf_traffic_parse(wf_buffer_text(&text), text.size, chip, trace, err);
	if (status != WF_OK)
		wf_error_blame(err, path);
	wf_buffer_free(&text);
	return status;
}

static enum wf_status add_and_play(struct wf_controller *controller, struct wf_trace *playable,
				   const struct wf_step *step, struct wf_error *err)
{
	WF_TRY(wf_trace_add(playable, step, err));
	wf_trace_play(controller, playable, playable->count - 1);
	return WF_OK;
}

static enum wf_status copy_steps(const struct wf_trace *recorded, struct wf_controller *controller,
				 struct wf_trace *playable, struct wf_error *err)
{
	const bool waits_unseen = recorded->busy_record == WF_BUSY_BY_TIME ||
				  recorded->busy_record == WF_BUSY_UNKNOWN;

	for (size_t i = 0; i < recorded->count; i++) {
		struct wf_step step = recorded->steps[i];
		const struct wf_step reset = { .type = WF_STEP_RESET, .line = step.line };
		const struct wf_step wait = { .type = WF_STEP_WAIT, .line = step.line };

		/* A log tells of the command that asks, and not of the reply. */
		if (step.type == WF_STEP_READ && step.size == 0 && waits_unseen)
			step.type = WF_STEP_COMMAND;
		if (recorded->resets_unseen && controller->registers.asleep &&
		    (step.type == WF_STEP_COMMAND || step.type == WF_STEP_READ)) {
			WF_TRY(add_and_play(controller, playable, &reset, err));
			WF_TRY(add_and_play(controller, playable, &wait, err));
		}
		WF_TRY(add_and_play(controller, playable, &step, err));
		if (waits_unseen && wf_controller_busy(controller) && !controller->registers.asleep)
			WF_TRY(add_and_play(controller, playable, &wait, err));
	}
	return WF_OK;
}

enum wf_status wf_trace_make_playable(const struct wf_trace *recorded, const struct wf_chip *chip,
				      struct wf_trace *playable, struct wf_error *err)
{
	struct wf_controller controller;

	if (!wf_controller_init(&controller, chip))
		return wf_no_memory(err);

	const enum wf_status status = copy_steps(recorded, &controller, playable, err);

	wf_controller_free(&controller);
	if (status != WF_OK)
		wf_trace_free(playable);
	return status;
}
