/* Playing a script's cues as steps. */
#ifndef WF_PROGRAMMER_FLOW_CUES_H
#define WF_PROGRAMMER_FLOW_CUES_H

#include "libwf/codec/script.h"
#include "programmer/flow/frame.h"
#include "programmer/flow/step.h"

/* Those that load the waveform; or all, of a script that has no refresh. */
enum wf_status wf_play_cues(struct wf_session *session, const struct wf_script *script,
			    struct wf_error *err);
/* The refresh. `deadline_ms` is for the waveform itself. Adds the time that BUSY lasts to `*ms`. */
enum wf_status wf_play_refresh(struct wf_session *session, const struct wf_script *script,
			       const struct wf_frame *frame, double deadline_ms, double *ms,
			       struct wf_error *err);

#endif
