/*
 * The short form of an edit that `wf set` takes, such as "0A=12". docs/reference/edits.md lists
 * them all.
 */
#ifndef WF_EDIT_CHANGE_H
#define WF_EDIT_CHANGE_H

#include "libwf/edit/band_selection.h"

enum {
	WF_CHANGE_MAX = 127 /* characters */
};

/*
 * Makes the change in the chosen bands. A band that it adds becomes the chosen one. A failure may
 * leave the set partly changed.
 */
enum wf_status wf_change(struct wf_selection *selection, const char *text, struct wf_error *err);

#endif
