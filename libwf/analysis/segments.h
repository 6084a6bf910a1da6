/* Any stretch of a drive, a phase at a time. Repeats before the stretch are skipped by arithmetic.
 */
#ifndef WF_ANALYSIS_SEGMENTS_H
#define WF_ANALYSIS_SEGMENTS_H

#include "libwf/analysis/drive.h"

struct wf_segment {
	double start_s, end_s;
	double volts;
	double volt_seconds; /* all that came before the start */
};

typedef void wf_segment_visitor(const struct wf_segment *segment, void *context);

/* One play of a pair, and of a whole group. */
double wf_drive_pair_seconds(const struct wf_drive_group *group, size_t pair);
double wf_drive_group_seconds(const struct wf_drive_group *group);
/* How many segments the whole drive has. */
uint64_t wf_drive_segment_count(const struct wf_drive *drive);
/* Visits in order what lies between the two times, cut to them; then the rest at 0 V, if any. */
void wf_drive_segments(const struct wf_drive *drive, double from_s, double to_s,
		       wf_segment_visitor *visit, void *context);

/* The sum of volts over the drive's first `seconds`. */
double wf_drive_volt_seconds_at(const struct wf_drive *drive, double seconds);

#endif
