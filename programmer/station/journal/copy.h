/* A whole journal into another, in either engine, with every id kept. */
#ifndef WF_PROGRAMMER_STATION_JOURNAL_COPY_H
#define WF_PROGRAMMER_STATION_JOURNAL_COPY_H

#include <stdint.h>

#include "libwf/base/error.h"

struct wf_copy_counts {
	int64_t records; /* in the source */
	int64_t added;	 /* of those, to the target */
};

/*
 * The target is made if need be. It may be an earlier copy, or one that has been worked on since
 * while the source has not. Anything else is WF_REFUSED. After a failure its records are as they
 * were.
 */
enum wf_status wf_journal_copy(const char *source, const char *target,
			       struct wf_copy_counts *counts, struct wf_error *err);

#endif
