/* Netpbm bitmaps: P1 has a digit per pixel, P4 a bit, and in both 1 is black. */
#include <string.h>

#include "formats/image/decoders.h"

enum {
	MAGIC_SIZE = 2,
	MOST_DIGITS = 9
};

struct reader {
	const uint8_t *at, *end;
	int line;
};

static bool is_blank(uint8_t c)
{
	return c && strchr(" \t\r\n\v\f", c);
}

bool wf_is_pbm(const uint8_t *bytes, size_t size)
{
	return size > MAGIC_SIZE && bytes[0] == 'P' && (bytes[1] == '1' || bytes[1] == '4') &&
	       (is_blank(bytes[2]) || bytes[2] == '#');
}

/* Stops at the end of the comment's line. */
static void skip_comment(struct reader *in)
{
	if (in->at < in->end && *in->at == '#')
		while (in->at < in->end && *in->at != '\n' && *in->at != '\r')
			in->at++;
}

static void skip_blanks(struct reader *in)
{
	for (skip_comment(in); in->at < in->end && is_blank(*in->at); skip_comment(in))
		in->line += *in->at++ == '\n';
}

static enum wf_status read_side(struct reader *in, const char *what, size_t *side,
				struct wf_error *err)
{
	int digits = 0;

	skip_blanks(in);
	for (*side = 0; in->at < in->end && *in->at >= '0' && *in->at <= '9'; digits++)
		*side = *side * 10 + (size_t)(*in->at++ - '0');
	skip_comment(in);
	if (!digits || digits > MOST_DIGITS || in->at == in->end || !is_blank(*in->at))
		return wf_fail(err, WF_BAD_INPUT, in->line,
			       "the PBM's %s must be a number from 1 to %d", what,
			       WF_IMAGE_SIDE_LIMIT);
	return WF_OK;
}

static enum wf_status read_digits(struct reader *in, struct wf_image *image, struct wf_error *err)
{
	const size_t count = image->width * image->height;

	for (size_t i = 0; i < count; i++) {
		skip_blanks(in);
		if (in->at == in->end)
			return wf_fail(err, WF_BAD_INPUT, in->line,
				       "the PBM ends after %zu of its %zu pixels", i, count);
		if (*in->at != '0' && *in->at != '1')
			return wf_fail(err, WF_BAD_INPUT, in->line,
				       "a pixel of a PBM must be 0 or 1");
		image->pixels[i] = *in->at++ == '1' ? WF_PIXEL_BLACK : WF_PIXEL_WHITE;
	}
	return WF_OK;
}

static enum wf_status read_bits(struct reader *in, struct wf_image *image, struct wf_error *err)
{
	const size_t stride = (image->width + 7) / 8;
	const uint8_t *rows = in->at + 1; /* one blank ends the header */
	const size_t size = (size_t)(in->end - rows);

	if (size < stride * image->height)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "the PBM ends after %zu of its %zu bytes of pixels", size,
			       stride * image->height);
	for (size_t y = 0; y < image->height; y++)
		for (size_t x = 0; x < image->width; x++)
			if (rows[y * stride + x / 8] & (0x80 >> x % 8))
				image->pixels[y * image->width + x] = WF_PIXEL_BLACK;
	in->at = rows + stride * image->height;
	return WF_OK;
}

enum wf_status wf_pbm_decode(const uint8_t *bytes, size_t size, struct wf_image *image,
			     struct wf_error *err)
{
	struct reader in = { bytes + MAGIC_SIZE, bytes + size, 1 };
	size_t width, height;

	WF_TRY(read_side(&in, "width", &width, err));
	WF_TRY(read_side(&in, "height", &height, err));
	WF_TRY(wf_image_new(width, height, image, err));
	WF_TRY(bytes[1] == '1' ? read_digits(&in, image, err) : read_bits(&in, image, err));
	skip_blanks(&in);
	if (in.at != in.end)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "the PBM holds more than the %zu x %zu pixels that it states", width,
			       height);
	return WF_OK;
}
