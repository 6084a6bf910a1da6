/* A contact sheet: the glass after each refresh, side by side, with a few lines under each. */
#ifndef WF_FORMATS_PLOT_SHEET_H
#define WF_FORMATS_PLOT_SHEET_H

#include "formats/image/image.h"
#include "formats/plot/gnuplot.h"
#include "libwf/base/findings.h"

enum {
	WF_SHEET_PICTURES_MAX = 96
};

struct wf_sheet_picture {
	struct wf_image glass;
	size_t number; /* of the refresh, from 1 */
	int step;      /* findings up to this `line`, and since the picture before, belong to it */
	char caption[2][64];
};

/* Start from { 0 }. */
struct wf_contact_sheet {
	struct wf_sheet_picture pictures[WF_SHEET_PICTURES_MAX];
	size_t count;
	size_t refreshes;
	unsigned halvings; /* of the pictures, each time that they did not fit */
};

/*
 * Takes over `glass`, and returns the picture for its step and caption to be filled in. A full
 * sheet drops every other picture, and from then on takes half as many; the latest is always there.
 */
struct wf_sheet_picture *wf_contact_sheet_add(struct wf_contact_sheet *sheet,
					      struct wf_image *glass);
/* `findings` are in the order of their lines. `format` is not text, and the sheet is not empty. */
enum wf_status wf_contact_sheet_draw(const struct wf_contact_sheet *sheet, const char *title,
				     const struct wf_findings *findings, enum wf_plot_format format,
				     struct wf_buffer *picture, struct wf_error *err);
void wf_contact_sheet_free(struct wf_contact_sheet *sheet);

#endif
