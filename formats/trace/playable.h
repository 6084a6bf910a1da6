/* Traffic of any form, as steps that a real or simulated panel can be given. */
#ifndef WF_FORMATS_TRACE_PLAYABLE_H
#define WF_FORMATS_TRACE_PLAYABLE_H

#include "formats/trace/trace.h"

/* As wf_csv_check_limits(), for a text in which no traffic was found. */
enum wf_status wf_traffic_check_limits(const char *text, size_t size, struct wf_error *err);

/*
 * Reads a trace, capture or log into an empty trace. `chip` may be NULL. On failure the trace stays
 * empty, and `err` names the file.
 */
enum wf_status wf_traffic_read(const char *path, const struct wf_chip *chip, struct wf_trace *trace,
			       struct wf_error *err);

/*
 * Copies `recorded` into an empty trace, with what the driver must have done unseen: a wait after
 * each step that makes the chip busy, and a reset to end deep sleep.
 */
enum wf_status wf_trace_make_playable(const struct wf_trace *recorded, const struct wf_chip *chip,
				      struct wf_trace *playable, struct wf_error *err);

#endif
