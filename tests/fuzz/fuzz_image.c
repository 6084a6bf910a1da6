/* Any bytes as a picture. What is accepted must come back the same from a PNG. */
#include <stdlib.h>
#include <string.h>

#include "formats/image/image.h"

enum {
	MOST_PIXELS_TO_WRITE = 1 << 16
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void check_round_trip(const struct wf_image *image)
{
	struct wf_buffer png = { 0 };
	struct wf_image again;
	struct wf_error err;

	if (wf_image_encode_png(image, &png, &err) != WF_OK ||
	    wf_image_parse(png.data, png.size, &again, &err) != WF_OK ||
	    memcmp(again.pixels, image->pixels, image->width * image->height * sizeof(uint16_t)))
		abort();
	wf_image_free(&again);
	wf_buffer_free(&png);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct wf_image image;
	struct wf_error err;

	if (wf_image_parse(data, size, &image, &err) == WF_OK &&
	    image.width * image.height <= MOST_PIXELS_TO_WRITE)
		check_round_trip(&image);
	wf_image_free(&image);
	return 0;
}
