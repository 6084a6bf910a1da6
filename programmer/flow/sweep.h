/* Painting a step wedge. Nothing here burns. */
#ifndef WF_PROGRAMMER_FLOW_SWEEP_H
#define WF_PROGRAMMER_FLOW_SWEEP_H

#include "libwf/ink/wedge.h"
#include "programmer/flow/session.h"

/*
 * One refresh a step, each painting a stripe, from the first gate line down. The stripe's left half
 * is driven towards black and its right half towards white. Every refresh is DC-balanced by itself,
 * so the sweep may be stopped between any two.
 */
enum wf_status wf_sweep(struct wf_session *session, const struct wf_panel *panel,
			const struct wf_wedge *wedge, struct wf_error *err);

#endif
