#include "formats/image/image.h"

#include <stdlib.h>

#include "formats/file.h"
#include "formats/image/decoders.h"

enum wf_status wf_image_new(size_t width, size_t height, struct wf_image *image,
			    struct wf_error *err)
{
	*image = (struct wf_image){ 0 };
	if (!width || !height || width > WF_IMAGE_SIDE_LIMIT || height > WF_IMAGE_SIDE_LIMIT)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "the image is %zu x %zu; each side must be 1 to %d pixels", width,
			       height, WF_IMAGE_SIDE_LIMIT);
	uint16_t *pixels = malloc(width * height * sizeof(*pixels));

	if (!pixels)
		return wf_no_memory(err);
	for (size_t i = 0; i < width * height; i++)
		pixels[i] = WF_PIXEL_WHITE;
	*image = (struct wf_image){ width, height, pixels };
	return WF_OK;
}

void wf_image_free(struct wf_image *image)
{
	free(image->pixels);
	*image = (struct wf_image){ 0 };
}

enum wf_status wf_image_parse(const void *bytes, size_t size, struct wf_image *image,
			      struct wf_error *err)
{
	enum wf_status status;

	*image = (struct wf_image){ 0 };
	if (wf_is_png(bytes, size))
		status = wf_png_decode(bytes, size, image, err);
	else if (wf_is_pbm(bytes, size))
		status = wf_pbm_decode(bytes, size, image, err);
	else
		status = wf_fail(err, WF_BAD_INPUT, 0, "not a PNG or PBM (P1, P4) image");
	if (status != WF_OK)
		wf_image_free(image);
	return status;
}

enum wf_status wf_image_read(const char *path, struct wf_image *image, struct wf_error *err)
{
	struct wf_buffer contents = { 0 };
	enum wf_status status = wf_file_read(path, WF_FILE_LIMIT, &contents, err);

	*image = (struct wf_image){ 0 };
	if (status == WF_OK)
		status = wf_image_parse(contents.data, contents.size, image, err);
	if (status != WF_OK)
		wf_error_blame(err, path);
	wf_buffer_free(&contents);
	return status;
}

enum wf_status wf_image_write_png(const char *path, const struct wf_image *image,
				  struct wf_error *err)
{
	struct wf_buffer png = { 0 };
	enum wf_status status = wf_image_encode_png(image, &png, err);

	if (status == WF_OK)
		status = wf_file_write_buffer(path, &png, err);
	wf_buffer_free(&png);
	return status;
}

unsigned wf_pixel_level(uint16_t pixel, unsigned levels)
{
	return pixel == WF_PIXEL_RED ? 0
				     : (pixel * (levels - 1) + WF_PIXEL_WHITE / 2) / WF_PIXEL_WHITE;
}
