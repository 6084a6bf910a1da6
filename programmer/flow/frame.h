/* What one refresh asks of each pixel: which of the waveform's tables drives it. */
#ifndef WF_PROGRAMMER_FLOW_FRAME_H
#define WF_PROGRAMMER_FLOW_FRAME_H

#include "libwf/model/band.h"

struct wf_image;

struct wf_frame {
	uint16_t width, height;
	struct wf_rectangle window; /* the part that is refreshed; at first, all */
	enum wf_table_id white; /* the table that ends lightest, which the border should follow */
	/* Bits 0 and 1 of each pixel's table, in rows of whole bytes with the left pixel on top. */
	uint8_t *planes[2];
};

/* Of the size of wf_panel_window(), with every pixel WF_B2W. */
enum wf_status wf_frame_init(struct wf_frame *frame, const struct wf_panel *panel,
			     struct wf_error *err);

/* Harmless on { 0 }. */
void wf_frame_free(struct wf_frame *frame);
size_t wf_frame_row_bytes(const struct wf_frame *frame);
void wf_frame_set(struct wf_frame *frame, size_t x, size_t y, enum wf_table_id table);
/*
 * Sets every pixel so that a waveform of that kind paints `picture`. `old` is what the glass shows
 * now, or NULL: a partial waveform then takes it to be white. `band` may be NULL; with it, greys
 * go to the tables in the order of their predicted lightness. A picture of another size is refused.
 */
enum wf_status wf_frame_paint(struct wf_frame *frame, enum wf_kind kind, const struct wf_band *band,
			      const struct wf_image *picture, const struct wf_image *old,
			      struct wf_error *err);
/* After painting for a partial waveform: pixels outside the window keep their old colour. */
enum wf_status wf_frame_clip(struct wf_frame *frame, struct wf_rectangle window,
			     struct wf_error *err);

#endif
