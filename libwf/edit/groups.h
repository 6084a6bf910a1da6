/* Moving groups about within a table, for the edits in this folder. */
#ifndef WF_EDIT_GROUPS_H
#define WF_EDIT_GROUPS_H

#include "libwf/model/band.h"

/* Puts an empty group at `at`, moving later ones along. False if the table has no room. */
bool wf_open_group(struct wf_band *band, enum wf_table_id table, size_t at);
void wf_close_group(struct wf_band *band, enum wf_table_id table, size_t at);
/* Moves the band's gate and VCOM flags after a group was opened (+1) or closed (-1) at `at`. */
void wf_shift_group_flags(struct wf_band *band, size_t at, int direction);
/* Whether the phase is ever played, given that its group is reached. */
bool wf_phase_live(const struct wf_group *group, size_t phase);

#endif
