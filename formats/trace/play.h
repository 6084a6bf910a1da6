/* Steps into the register model. */
#ifndef WF_FORMATS_TRACE_PLAY_H
#define WF_FORMATS_TRACE_PLAY_H

#include "formats/trace/trace.h"
#include "libwf/controller/controller.h"

void wf_trace_play(struct wf_controller *controller, const struct wf_trace *trace, size_t index);
/* The chip that the commands suit best; of equals, the first in the chip table. */
const struct wf_chip *wf_trace_guess_chip(const struct wf_trace *trace);
/*
 * The user's chip, else the trace's own, else a guess, which leaves a remark. Without either of the
 * first two, traffic for a chip that is not supported is refused.
 */
enum wf_status wf_trace_choose_chip(const struct wf_trace *trace, const struct wf_hints *hints,
				    const struct wf_chip **chip, struct wf_findings *remarks,
				    struct wf_error *err);

#endif
