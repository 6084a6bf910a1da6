#include "programmer/flow/replay.h"

#include <string.h>

#include "programmer/flow/step.h"

static enum wf_status check_step(const struct wf_step *step, const struct wf_chip *chip,
				 struct wf_error *err)
{
	static const char advice[] = "nothing was sent. A burn sequence runs through --sequence";
	if (step->type == WF_STEP_VPP && step->on)
		return wf_fail(err, WF_REFUSED, step->line, "a replay never switches VPP on; %s",
			       advice);
	if (wf_step_hazard(chip, step) != WF_HARMLESS)
		return wf_fail(err, WF_REFUSED, step->line,
			       "command %02X is one that burns the OTP of the %s; %s",
			       step->command, chip->name, advice);
	return WF_OK;
}

static enum wf_status check_trace(const struct wf_session *session, const struct wf_trace *trace,
				  struct wf_error *err)
{
	for (size_t i = 0; i < trace->count; i++)
		WF_TRY(check_step(&trace->steps[i], session->chip, err));
	for (const struct wf_step *step = trace->steps; step < trace->steps + trace->count;
	     step++) {
		if (step->placeholder)
			return wf_fail(err, WF_BAD_INPUT, step->line,
				       "%s has a value only in a burn sequence",
				       wf_placeholder_names[step->placeholder]);
		if (step->type == WF_STEP_READ &&
		    wf_require_reads(session, "this step", err) != WF_OK) {
			wf_error_append(err, "; nothing was sent. Take the reads out of the trace");
			err->line = step->line;
			return WF_REFUSED;
		}
	}
	return WF_OK;
}

static enum wf_status keep_reply(const struct wf_step *step, const struct wf_buffer *reply,
				 struct wf_replay_result *result, struct wf_error *err)
{
	struct wf_step found = *step;
	found.data = (const uint8_t *)reply->data;
	if (step->size > 0 && memcmp(found.data, step->data, step->size) != 0)
		result->differing++;
	return wf_trace_add(&result->reads, &found, err);
}

static enum wf_status replay_step(struct wf_session *session, const struct wf_step *step,
				  struct wf_replay_result *result, struct wf_error *err)
{
	struct wf_buffer reply = { 0 };
	result->line = step->line;
	enum wf_status status = wf_play_step(session, step, &reply, &result->busy_ms, err);
	if (status == WF_OK && step->type == WF_STEP_READ)
		status = keep_reply(step, &reply, result, err);
	if (status != WF_OK)
		err->line = step->line;
	wf_buffer_free(&reply);
	/* What a foreign trace leaves running is not known. */
	session->drivers_on = true;
	return status;
}

enum wf_status wf_replay(struct wf_session *session, const struct wf_trace *trace,
			 struct wf_replay_result *result, struct wf_error *err)
{
	WF_TRY(check_trace(session, trace, err));
	for (size_t i = 0; i < trace->count; i++)
		WF_TRY(replay_step(session, &trace->steps[i], result, err));
	return WF_OK;
}
