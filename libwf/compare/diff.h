/* What differs between two sets in what they would play. Spelling and unused bytes do not count. */
#ifndef WF_COMPARE_DIFF_H
#define WF_COMPARE_DIFF_H

#include "libwf/base/buffer.h"
#include "libwf/model/set.h"

/* Describes `b` against `a`, a line for each difference and for its effect. True if they differ. */
bool wf_diff(const struct wf_set *a, const struct wf_set *b, struct wf_buffer *report);

#endif
