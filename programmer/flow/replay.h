/* Sending a recorded or written trace to a panel. Nothing here burns. */
#ifndef WF_PROGRAMMER_FLOW_REPLAY_H
#define WF_PROGRAMMER_FLOW_REPLAY_H

#include "programmer/flow/session.h"

/* Start from { 0 }, and free `reads` with wf_trace_free(). */
struct wf_replay_result {
	struct wf_trace reads; /* the trace's read steps, with the chip's replies */
	size_t differing;      /* how many of those replies are not the trace's */
	double busy_ms;
	int line; /* of the step being sent, for whoever watches meanwhile */
};

/*
 * Sends nothing, and is WF_REFUSED with the line, if any step would switch VPP on, burn, or read
 * where nothing can be read.
 */
enum wf_status wf_replay(struct wf_session *session, const struct wf_trace *trace,
			 struct wf_replay_result *result, struct wf_error *err);

#endif
