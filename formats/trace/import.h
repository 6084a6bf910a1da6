/* The LUTs in bus traffic: a trace, a VCD, or a sigrok or Saleae CSV. */
#ifndef WF_FORMATS_TRACE_IMPORT_H
#define WF_FORMATS_TRACE_IMPORT_H

#include "formats/trace/trace.h"

/* Whether this UTF-8 text is bus traffic. It looks only at the first lines. */
bool wf_traffic_detect(const char *text, size_t size);
/* Any of those forms into an empty trace, which stays empty on failure. `chip` may be NULL. */
enum wf_status wf_traffic_parse(const char *text, size_t size, const struct wf_chip *chip,
				struct wf_trace *trace, struct wf_error *err);

/*
 * Makes a set with a waveform for each different LUT that the steps write, with the voltages, rate
 * and mode in force when it plays. A driver's init sequence can come this way too. On failure
 * `*set` is NULL.
 */
enum wf_status wf_trace_import(const struct wf_trace *trace, const struct wf_hints *hints,
			       const char *file, struct wf_set **set, struct wf_error *err);
/* The same for a known chip; with no LUT, `*set` is NULL. Free it whatever the status. */
enum wf_status wf_trace_luts(const struct wf_trace *trace, const struct wf_hints *hints,
			     const char *file, struct wf_set **set, struct wf_error *err);
/* Likewise, passing over LUTs that the chip cannot take. NULL if none is left. */
struct wf_set *wf_trace_sound_luts(const struct wf_trace *trace, const struct wf_hints *hints);
/* wf_traffic_parse(), then wf_trace_import(). */
enum wf_status wf_traffic_import(const char *text, size_t size, const struct wf_hints *hints,
				 const char *file, struct wf_set **set, struct wf_error *err);

#endif
