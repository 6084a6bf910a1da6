/*
 * Moving waveforms to another chip. docs/reference/edits.md says what is kept, rounded and refused.
 */
#ifndef WF_EDIT_CONVERT_CONVERT_H
#define WF_EDIT_CONVERT_CONVERT_H

#include "libwf/model/set.h"

/*
 * Makes a new set with the same waveforms and bands in the same order. Each way in which it plays
 * differently is a warning in `remarks`, and what firmware must know is a note; so with no warning
 * it is exact. On failure `*converted` is NULL.
 */
enum wf_status wf_set_convert(const struct wf_set *set, const struct wf_chip *chip,
			      struct wf_set **converted, struct wf_findings *remarks,
			      struct wf_error *err);

#endif
