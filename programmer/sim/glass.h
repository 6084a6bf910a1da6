/* The picture on a simulated panel, from its first source and its first gate. */
#ifndef WF_PROGRAMMER_SIM_GLASS_H
#define WF_PROGRAMMER_SIM_GLASS_H

#include "formats/image/image.h"
#include "libwf/controller/controller.h"
#include "libwf/ink/ink.h"

struct wf_glass {
	unsigned width, height;
	unsigned used_width, used_height; /* what refreshes have reached so far */
	unsigned first_column;		  /* of RAM, to which the glass's first pixels are bonded */
	/* Both are NULL while the glass is as new, all white. */
	struct wf_ink_pixel *pixels;
	bool *red;
	uint64_t refreshed_ns;
};

/* Gives the glass its pixels, unless it has them. */
enum wf_status wf_glass_prepare(struct wf_glass *glass, struct wf_error *err);
void wf_glass_free(struct wf_glass *glass);
/* Plays the band on each pixel that the controller drives. */
enum wf_status wf_glass_refresh(struct wf_glass *glass, const struct wf_controller *controller,
				const struct wf_band *band, const struct wf_ink *ink,
				double celsius, struct wf_error *err);
/* Cut to the panel's size; if `panel` is NULL or has none, to the part in use. */
enum wf_status wf_glass_image(const struct wf_glass *glass, const struct wf_panel *panel,
			      struct wf_image *image, struct wf_error *err);

#endif
