/* One reader per picture format, for wf_image_parse(), which frees the image after a failure. */
#ifndef WF_FORMATS_IMAGE_DECODERS_H
#define WF_FORMATS_IMAGE_DECODERS_H

#include "formats/image/image.h"

bool wf_is_png(const uint8_t *bytes, size_t size);
enum wf_status wf_png_decode(const uint8_t *bytes, size_t size, struct wf_image *image,
			     struct wf_error *err);

bool wf_is_pbm(const uint8_t *bytes, size_t size);
enum wf_status wf_pbm_decode(const uint8_t *bytes, size_t size, struct wf_image *image,
			     struct wf_error *err);

#endif
