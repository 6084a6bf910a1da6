/* Pictures for a panel and from it: PNG and PBM in, PNG out, and built-in test patterns. */
#ifndef WF_FORMATS_IMAGE_IMAGE_H
#define WF_FORMATS_IMAGE_IMAGE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "libwf/base/buffer.h"

/* The limit on width and on height. A file is limited to WF_FILE_LIMIT. */
enum {
	WF_IMAGE_SIDE_LIMIT = 4096
};

/* A pixel is a grey from WF_PIXEL_BLACK to WF_PIXEL_WHITE, or WF_PIXEL_RED. */
enum {
	WF_PIXEL_BLACK = 0,
	WF_PIXEL_DARK_GREY = 85,
	WF_PIXEL_LIGHT_GREY = 170,
	WF_PIXEL_WHITE = 255,
	WF_PIXEL_RED = 256
};

struct wf_image {
	size_t width, height;
	uint16_t *pixels; /* pixels[y * width + x], from the top left */
};

/* All white. After a failure of any function that makes an image, it is { 0 }. */
enum wf_status wf_image_new(size_t width, size_t height, struct wf_image *image,
			    struct wf_error *err);
void wf_image_free(struct wf_image *image);

/*
 * PNG or PBM (P1, P4), told by content. What is transparent lies on white. A pixel whose red is at
 * least 128 and at least twice its green and its blue is WF_PIXEL_RED; any other becomes its grey.
 */
enum wf_status wf_image_parse(const void *bytes, size_t size, struct wf_image *image,
			      struct wf_error *err);
enum wf_status wf_image_read(const char *path, struct wf_image *image, struct wf_error *err);

/* Appends an 8-bit RGB PNG. */
enum wf_status wf_image_encode_png(const struct wf_image *image, struct wf_buffer *png,
				   struct wf_error *err);
enum wf_status wf_image_write_png(const char *path, const struct wf_image *image,
				  struct wf_error *err);

/* The nearest of `levels` evenly spaced greys, 0 being black. Red counts as black. */
unsigned wf_pixel_level(uint16_t pixel, unsigned levels);

/* Draws the pattern of that name; another name is refused with the valid ones. */
enum wf_status wf_image_pattern(const char *name, size_t width, size_t height,
				struct wf_image *image, struct wf_error *err);
bool wf_image_is_pattern(const char *name);

/* For help texts. */
#define WF_PATTERN_NAMES "white, black, red, checker, stripes, border, greys, colours"

#endif
