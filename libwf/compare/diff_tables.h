/* The part of wf_diff() that compares tables. */
#ifndef WF_COMPARE_DIFF_TABLES_H
#define WF_COMPARE_DIFF_TABLES_H

#include "libwf/base/buffer.h"
#include "libwf/model/band.h"

void wf_diff_tables(const struct wf_band *a, const struct wf_band *b, struct wf_buffer *report);

#endif
