#include "programmer/flow/frame.h"

#include <stdlib.h>
#include <string.h>

#include "formats/image/image.h"
#include "libwf/ink/assess.h"

enum wf_status wf_frame_init(struct wf_frame *frame, const struct wf_panel *panel,
			     struct wf_error *err)
{
	frame->window = wf_panel_window(panel);
	frame->white = WF_WHITE;
	frame->width = frame->window.width;
	frame->height = frame->window.height;
	const size_t size = wf_frame_row_bytes(frame) * frame->height;

	frame->planes[0] = calloc(2, size);
	if (!frame->planes[0])
		return wf_no_memory(err);
	frame->planes[1] = frame->planes[0] + size;
	memset(frame->planes[0], 0xFF, size);
	return WF_OK;
}

void wf_frame_free(struct wf_frame *frame)
{
	free(frame->planes[0]);
}

size_t wf_frame_row_bytes(const struct wf_frame *frame)
{
	return (frame->width + 7U) / 8;
}

void wf_frame_set(struct wf_frame *frame, size_t x, size_t y, enum wf_table_id table)
{
	const uint8_t bit = (uint8_t)(0x80 >> x % 8);
	for (size_t plane = 0; plane < 2; plane++) {
		uint8_t *byte = &frame->planes[plane][y * wf_frame_row_bytes(frame) + x / 8];
		*byte = (uint8_t)(table >> plane & 1 ? *byte | bit : *byte & ~bit);
	}
}

struct palette {
	enum wf_kind kind;
	bool sees_old;
	unsigned grey_count;
	enum wf_table_id greys[WF_PIXEL_TABLES]; /* darkest first */
};

static struct palette palette_for(enum wf_kind kind, const struct wf_band *band)
{
	struct palette palette = {
		.kind = kind,
		.sees_old = !band || !band->layout->colour_tables,
		.grey_count = WF_PIXEL_TABLES,
		.greys = { WF_B2B, WF_B2W, WF_W2B, WF_W2W },
	};
	if (band && kind == WF_GREY) {
		const struct wf_ink ink = wf_ink_of(NULL);
		palette.grey_count = (unsigned)wf_ink_grey_order(
			&ink, band, wf_ink_band_celsius(band, NULL), palette.greys);
	}
	return palette;
}

static enum wf_table_id table_for(const struct palette *palette, uint16_t pixel, uint16_t old)
{
	if (palette->kind == WF_GREY)
		return palette->greys[wf_pixel_level(pixel, palette->grey_count)];
	if (palette->kind == WF_COLOUR && pixel == WF_PIXEL_RED)
		return WF_RED;
	const bool was_white =
		palette->kind != WF_COLOUR && palette->sees_old && wf_pixel_level(old, 2);
	return (enum wf_table_id)(2U * was_white + wf_pixel_level(pixel, 2));
}

static enum wf_status check_size(const struct wf_frame *frame, const struct wf_image *picture,
				 struct wf_error *err)
{
	if (!picture || (picture->width == frame->width && picture->height == frame->height))
		return WF_OK;
	const bool turned = picture->width == frame->height && picture->height == frame->width;
	return wf_fail(err, WF_BAD_INPUT, 0, "the picture is %zu x %zu, and the panel %u x %u%s",
		       picture->width, picture->height, frame->width, frame->height,
		       turned ? "; give it a quarter turn" : "");
}

enum wf_status wf_frame_paint(struct wf_frame *frame, enum wf_kind kind, const struct wf_band *band,
			      const struct wf_image *picture, const struct wf_image *old,
			      struct wf_error *err)
{
	WF_TRY(check_size(frame, picture, err));
	WF_TRY(check_size(frame, old, err));
	const struct palette palette = palette_for(kind, band);
	/* A full waveform may fill only the two tables that an empty second plane selects. */
	const uint16_t unseen = kind == WF_PARTIAL ? WF_PIXEL_WHITE : WF_PIXEL_BLACK;
	if (kind == WF_GREY)
		frame->white = palette.greys[palette.grey_count - 1];
	for (size_t i = 0; i < picture->width * picture->height; i++)
		wf_frame_set(
			frame, i % picture->width, i / picture->width,
			table_for(&palette, picture->pixels[i], old ? old->pixels[i] : unseen));
	return WF_OK;
}

static bool inside(struct wf_rectangle window, size_t x, size_t y)
{
	return x >= window.x && x - window.x < window.width && y >= window.y &&
	       y - window.y < window.height;
}

enum wf_status wf_frame_clip(struct wf_frame *frame, struct wf_rectangle window,
			     struct wf_error *err)
{
	if (!window.width || !window.height || window.x + window.width > frame->width ||
	    window.y + window.height > frame->height)
		return wf_fail(
			err, WF_BAD_INPUT, 0,
			"a window of %u x %u at %u, %u is empty or leaves the panel of %u x %u",
			window.width, window.height, window.x, window.y, frame->width,
			frame->height);
	frame->window = window;
	for (size_t y = 0; y < frame->height; y++) {
		const uint8_t *old = frame->planes[1] + y * wf_frame_row_bytes(frame);
		for (size_t x = 0; x < frame->width; x++)
			if (!inside(window, x, y))
				wf_frame_set(frame, x, y,
					     old[x / 8] << x % 8 & 0x80 ? WF_W2W : WF_B2B);
	}
	return WF_OK;
}
