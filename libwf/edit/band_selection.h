/* The bands that an edit is for. The rest of the set stays, to be saved with them. */
#ifndef WF_EDIT_BAND_SELECTION_H
#define WF_EDIT_BAND_SELECTION_H

#include "libwf/model/set.h"

enum {
	WF_NO_BAND = -1,
	WF_EVERY_BAND = -2
};

struct wf_selection {
	struct wf_set *set;
	int *bands; /* for each waveform: a band's index, WF_NO_BAND or WF_EVERY_BAND */
};

/* The named waveform (NULL: all) and its band for `celsius` (NAN: all). Free it on success only. */
enum wf_status wf_selection_init(struct wf_selection *selection, struct wf_set *set,
				 const char *waveform, double celsius, struct wf_error *err);
void wf_selection_free(struct wf_selection *selection);

enum wf_reach {
	WF_CHOSEN,
	WF_SELECTED_LEADERS /* but not derived bands that follow another chosen one */
};

typedef enum wf_status wf_band_edit(struct wf_band *band, const void *context,
				    struct wf_error *err);

/* Edits each band, then derives. A failure names its band, and may leave others edited. */
enum wf_status wf_selection_edit(const struct wf_selection *selection, enum wf_reach reach,
				 wf_band_edit *edit, const void *context, struct wf_error *err);
/* The one waveform chosen; or an error that says how to choose. */
enum wf_status wf_selection_waveform(const struct wf_selection *selection, size_t *waveform,
				     struct wf_error *err);
/* Likewise the one band. */
enum wf_status wf_selection_band(const struct wf_selection *selection, size_t *waveform,
				 size_t *band, struct wf_error *err);
/* Puts the names of the waveform and band in front of a failure, and passes the status on. */
enum wf_status wf_blame_band(const struct wf_waveform *waveform, const struct wf_band *band,
			     enum wf_status status, struct wf_error *err);

#endif
