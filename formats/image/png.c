/* PNG through libpng's simplified interface, which prints nothing and needs no setjmp. */
#include <png.h>
#include <stdlib.h>

#include "formats/image/decoders.h"

enum {
	SIGNATURE_SIZE = 8,
	RGB = 3,
	RGBA = 4
};

bool wf_is_png(const uint8_t *bytes, size_t size)
{
	return size >= SIGNATURE_SIZE && png_sig_cmp(bytes, 0, SIGNATURE_SIZE) == 0;
}

static unsigned on_white(unsigned value, unsigned alpha)
{
	return (value * alpha + 255 * (255 - alpha) + 127) / 255;
}

static uint16_t pixel_of(const uint8_t rgba[RGBA])
{
	const unsigned red = on_white(rgba[0], rgba[3]);
	const unsigned green = on_white(rgba[1], rgba[3]);
	const unsigned blue = on_white(rgba[2], rgba[3]);

	if (red >= 128 && red >= 2 * green && red >= 2 * blue)
		return WF_PIXEL_RED;
	/* The luma weights of ITU-R BT.601. */
	return (uint16_t)((299 * red + 587 * green + 114 * blue + 500) / 1000);
}

static enum wf_status damaged(const png_image *png, struct wf_error *err)
{
	return wf_fail(err, WF_BAD_INPUT, 0, "the PNG is damaged: %s", png->message);
}

static enum wf_status read_pixels(png_image *png, struct wf_image *image, struct wf_error *err)
{
	WF_TRY(wf_image_new(png->width, png->height, image, err));
	const size_t count = image->width * image->height;
	uint8_t *rgba = calloc(count, RGBA);

	if (!rgba)
		return wf_no_memory(err);
	png->format = PNG_FORMAT_RGBA;
	/* Else libpng takes 16-bit greys as linear light, and they come out paler than 8-bit ones.
	 */
	png->flags |= PNG_IMAGE_FLAG_16BIT_sRGB;
	const bool whole = png_image_finish_read(png, NULL, rgba, 0, NULL);

	for (size_t i = 0; whole && i < count; i++)
		image->pixels[i] = pixel_of(&rgba[i * RGBA]);
	free(rgba);
	return whole ? WF_OK : damaged(png, err);
}

enum wf_status wf_png_decode(const uint8_t *bytes, size_t size, struct wf_image *image,
			     struct wf_error *err)
{
	png_image png = { .version = PNG_IMAGE_VERSION };
	const enum wf_status status = png_image_begin_read_from_memory(&png, bytes, size)
					      ? read_pixels(&png, image, err)
					      : damaged(&png, err);

	png_image_free(&png);
	return status;
}

static void fill_rgb(const struct wf_image *image, uint8_t *rgb)
{
	for (size_t i = 0; i < image->width * image->height; i++, rgb += RGB) {
		const bool red = image->pixels[i] == WF_PIXEL_RED;

		rgb[0] = red ? 255 : (uint8_t)image->pixels[i];
		rgb[1] = rgb[2] = red ? 0 : rgb[0];
	}
}

enum wf_status wf_image_encode_png(const struct wf_image *image, struct wf_buffer *png,
				   struct wf_error *err)
{
	png_image header = { .version = PNG_IMAGE_VERSION,
			     .width = (png_uint_32)image->width,
			     .height = (png_uint_32)image->height,
			     .format = PNG_FORMAT_RGB };
	const size_t rgb_size = image->width * image->height * RGB;
	png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(header);
	uint8_t *rgb = malloc(rgb_size + size);

	if (!rgb)
		return wf_no_memory(err);
	uint8_t *encoded = rgb + rgb_size;

	fill_rgb(image, rgb);
	const bool whole = png_image_write_to_memory(&header, encoded, &size, 0, rgb, 0, NULL);

	if (whole)
		wf_buffer_append(png, encoded, size);
	free(rgb);
	if (!whole)
		return wf_fail(err, WF_BAD_INPUT, 0, "cannot make a PNG: %s", header.message);
	return wf_buffer_status(png, err);
}
