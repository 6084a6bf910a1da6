#include "formats/ink/render.h"

#include <math.h>
#include <stdlib.h>

#include "libwf/ink/assess.h"

static enum wf_status start_white(struct wf_preview *glass, const struct wf_image *picture,
				  struct wf_error *err)
{
	const size_t count = picture->width * picture->height;

	WF_TRY(wf_image_new(picture->width, picture->height, &glass->shown, err));
	glass->pixels = calloc(count, sizeof(*glass->pixels));
	glass->tables = calloc(count, sizeof(*glass->tables));
	if (!glass->pixels || !glass->tables) {
		wf_preview_free(glass);
		return wf_no_memory(err);
	}
	for (size_t i = 0; i < count; i++) {
		glass->pixels[i].lightness = 1;
		glass->tables[i] = WF_W2W;
	}
	return WF_OK;
}

static void choose_tables(struct wf_preview *glass, const struct wf_ink *ink,
			  const struct wf_band *band, double celsius,
			  const struct wf_image *picture)
{
	enum wf_table_id order[WF_PIXEL_TABLES];
	const unsigned greys = (unsigned)wf_ink_grey_order(ink, band, celsius, order);

	for (size_t i = 0; i < picture->width * picture->height; i++) {
		const bool was_white = glass->tables[i] == WF_B2W || glass->tables[i] == WF_W2W;
		const uint16_t wanted = picture->pixels[i];

		glass->tables[i] =
			(uint8_t)(band->kind == WF_GREY
					  ? order[wf_pixel_level(wanted, greys)]
					  : wf_ink_transition(band, was_white,
							      wf_pixel_level(wanted, 2)));
	}
}

enum wf_status wf_preview_update(struct wf_preview *glass, const struct wf_ink *ink,
				 const struct wf_band *band, double celsius,
				 const struct wf_image *picture, struct wf_error *err)
{
	const size_t count = picture->width * picture->height;

	if (!glass->pixels)
		WF_TRY(start_white(glass, picture, err));
	if (picture->width != glass->shown.width || picture->height != glass->shown.height)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "this picture is %zu x %zu, and the first was %zu x %zu",
			       picture->width, picture->height, glass->shown.width,
			       glass->shown.height);
	choose_tables(glass, ink, band, celsius, picture);
	WF_TRY(wf_ink_refresh(ink, band, celsius, glass->tables, glass->pixels, count, err));
	wf_ink_rest(ink, WF_INK_PAUSE_SECONDS, glass->pixels, count);
	for (size_t i = 0; i < count; i++)
		glass->shown.pixels[i] = (uint16_t)lround(glass->pixels[i].lightness * UINT8_MAX);
	return WF_OK;
}

void wf_preview_free(struct wf_preview *glass)
{
	wf_image_free(&glass->shown);
	free(glass->pixels);
	free(glass->tables);
	*glass = (struct wf_preview){ 0 };
}
