/* What the edits in this folder share. */
#ifndef WF_EDIT_GROUPS_H
#define WF_EDIT_GROUPS_H

#include "libwf/model/band.h"

/* No edit picks a slower rate: a pixel's charge leaks away between scans. */
#define WF_SLOWEST_HZ 25.0
/* Some chips list faster rates than 125 Hz, at which pixels may not charge fully. */
#define WF_FASTEST_HZ 125.5

/* Puts an empty group at `at`, moving later ones along. False if the table has no room. */
bool wf_open_group(struct wf_band *band, enum wf_table_id table, size_t at);
void wf_close_group(struct wf_band *band, enum wf_table_id table, size_t at);
/* Moves the band's gate and VCOM flags after a group was opened (+1) or closed (-1) at `at`. */
void wf_shift_group_flags(struct wf_band *band, size_t at, int direction);

/* Of the groups that have frames; the band's own rate if none has. */
double wf_fastest_hz(const struct wf_band *band);

/* Marks the groups and phases as standing on no line of any file. */
void wf_forget_lines(struct wf_band *band);
/* Strips what belongs to the original alone: its id, slot and lines. */
void wf_make_copy(struct wf_band *band);
/* A scale fit to be written in a file, with that many significant digits. */
double wf_tidy_scale(double scale, int digits);

#endif
