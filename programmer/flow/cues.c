#include "programmer/flow/cues.h"

static enum wf_status play_cue(struct wf_session *session, const struct wf_script *script,
			       const struct wf_cue *cue, double deadline_ms, double *ms,
			       struct wf_error *err)
{
	session->drivers_on |= (cue->flags & WF_CUE_RAISES) != 0;
	if (cue->type == WF_CUE_RESET)
		WF_TRY(wf_pulse_reset(session, err));
	else if (cue->type == WF_CUE_SEND)
		WF_TRY(wf_send(session, cue->command, script->bytes + cue->at, cue->size, err));
	else if (cue->type == WF_CUE_DELAY)
		WF_TRY(wf_delay(session, cue->us, err));
	else if (cue->flags & WF_CUE_ASSERTS)
		WF_TRY(wf_wait_worked(session, cue->what, deadline_ms, ms, err));
	else
		WF_TRY(wf_wait(session, cue->what, deadline_ms, ms, err));
	session->drivers_on &= !(cue->flags & WF_CUE_LOWERS);
	return WF_OK;
}

enum wf_status wf_play_cues(struct wf_session *session, const struct wf_script *script,
			    struct wf_error *err)
{
	for (size_t i = 0; i < (script->load_count ? script->load_count : script->count); i++)
		WF_TRY(play_cue(session, script, &script->cues[i], WF_BRIEF_DEADLINE_MS, NULL,
				err));
	return WF_OK;
}

static enum wf_status write_plane(struct wf_session *session, const struct wf_cue *cue,
				  struct wf_rectangle window, const struct wf_frame *frame,
				  struct wf_error *err)
{
	struct wf_buffer bytes = { 0 };

	for (size_t row = window.y; row < (size_t)window.y + window.height; row++)
		wf_buffer_append(&bytes,
				 frame->planes[cue->plane] + row * wf_frame_row_bytes(frame) +
					 window.x / 8U,
				 window.width / 8U);

	const enum wf_status status =
		bytes.failed ? wf_no_memory(err)
			     : wf_send(session, cue->command, (const uint8_t *)bytes.data,
				       bytes.size, err);

	wf_buffer_free(&bytes);
	return status;
}

enum wf_status wf_play_refresh(struct wf_session *session, const struct wf_script *script,
			       const struct wf_frame *frame, double deadline_ms, double *ms,
			       struct wf_error *err)
{
	for (const struct wf_cue *cue = script->cues + script->load_count;
	     cue < script->cues + script->count; cue++) {
		if (cue->type == WF_CUE_PLANE)
			WF_TRY(write_plane(session, cue, script->window, frame, err));
		else
			WF_TRY(play_cue(session, script, cue,
					cue->flags & WF_CUE_PLAYS ? deadline_ms
								  : WF_BRIEF_DEADLINE_MS,
					cue->flags & WF_CUE_TIMED ? ms : NULL, err));
	}
	return WF_OK;
}
