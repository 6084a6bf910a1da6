/* Bus traffic explained: each step, each refresh, and what is wrong with their order. */
#ifndef WF_FORMATS_TRACE_DECODE_H
#define WF_FORMATS_TRACE_DECODE_H

#include <jansson.h>

#include "formats/trace/trace.h"
#include "libwf/controller/controller.h"

/* The size limit of a capture that is only decoded. */
#define WF_CAPTURE_LIMIT ((size_t)64 << 20)

struct wf_decoded_refresh {
	struct wf_refresh refresh;
	double measured_ms; /* BUSY in a capture, or NAN */
};

/* Start from { 0 }. */
struct wf_decoding {
	struct wf_trace trace;
	const struct wf_chip *chip;
	struct wf_buffer meanings; /* a string for each step, one after another */
	struct wf_decoded_refresh *refreshes;
	size_t refresh_count;
	struct wf_findings findings; /* of order, and wf_check()'s on each LUT; by line */
};

/* UTF-8 text in any form that wf_traffic_parse() reads. Free the result whatever the status. */
enum wf_status wf_decode(const char *text, size_t size, const struct wf_hints *hints,
			 struct wf_decoding *decoding, struct wf_error *err);
void wf_decoding_free(struct wf_decoding *decoding);
/*
 * For wf_check(): the traffic's LUTs, if it has any, with the findings of order as the set's
 * remarks. Free the set whatever the status.
 */
enum wf_status wf_decode_to_set(const char *text, size_t size, const struct wf_hints *hints,
				const char *file, struct wf_set **set, struct wf_error *err);

/* Appends a line for each step, and then one for each refresh. */
void wf_decoding_format(const struct wf_decoding *decoding, struct wf_buffer *out);
/* NULL when memory runs out. `file` goes into the findings. */
json_t *wf_decoding_json(const struct wf_decoding *decoding, const char *file);

#endif
