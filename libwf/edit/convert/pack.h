/* Writing the very same frames in another layout, whose groups and counts have other limits. */
#ifndef WF_EDIT_CONVERT_PACK_H
#define WF_EDIT_CONVERT_PACK_H

#include "libwf/model/band.h"

enum {
	WF_PACK_PHASES_MAX = 2048 /* that a table may play, if its groups must be rebuilt */
};

/*
 * Gives `target` tables that play what `tables` do, frame for frame, or fails with WF_UNFIT. The
 * groups stay as they are if they fit, and `*regrouped` says whether they did not. Every group of
 * `tables` counts as reached, and their counts may exceed any chip's.
 */
enum wf_status wf_pack(const struct wf_table tables[WF_TABLE_COUNT], struct wf_band *target,
		       bool *regrouped, struct wf_error *err);

#endif
