/* What a panel would show after a series of pictures. */
#ifndef WF_FORMATS_INK_RENDER_H
#define WF_FORMATS_INK_RENDER_H

#include "formats/image/image.h"
#include "libwf/ink/ink.h"

/* Start from { 0 }: white glass, as large as the first picture. */
struct wf_preview {
	struct wf_image shown;
	struct wf_ink_pixel *pixels;
	uint8_t *tables; /* those that each pixel last played */
};

/* One update, with any band but a colour one. A picture of another size is refused. */
enum wf_status wf_preview_update(struct wf_preview *glass, const struct wf_ink *ink,
				 const struct wf_band *band, double celsius,
				 const struct wf_image *picture, struct wf_error *err);
void wf_preview_free(struct wf_preview *glass);

#endif
