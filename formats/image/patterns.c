/* Test patterns, each a rule that gives the pixel at x, y. */
#include "formats/image/image.h"

#include "libwf/base/words.h"

enum {
	SQUARE = 16,
	STRIPE = 8,
	FRAME = 2
};

struct place {
	size_t x, y, width, height;
};

static uint16_t checker(struct place at)
{
	return (at.x / SQUARE + at.y / SQUARE) % 2 ? WF_PIXEL_WHITE : WF_PIXEL_BLACK;
}

static uint16_t stripes(struct place at)
{
	return at.x / STRIPE % 2 ? WF_PIXEL_WHITE : WF_PIXEL_BLACK;
}

/* A frame shows a wrong size or offset; a mark at the top left shows mirroring and rotation. */
static uint16_t border(struct place at)
{
	const bool frame = at.x < FRAME || at.y < FRAME || at.x + FRAME >= at.width ||
			   at.y + FRAME >= at.height;

	return frame || (at.x < 2 * SQUARE && at.y < SQUARE) ? WF_PIXEL_BLACK : WF_PIXEL_WHITE;
}

static uint16_t greys(struct place at)
{
	static const uint16_t bars[] = { WF_PIXEL_BLACK, WF_PIXEL_DARK_GREY, WF_PIXEL_LIGHT_GREY,
					 WF_PIXEL_WHITE };

	return bars[at.y * WF_COUNT(bars) / at.height];
}

static uint16_t colours(struct place at)
{
	static const uint16_t bars[] = { WF_PIXEL_BLACK, WF_PIXEL_WHITE, WF_PIXEL_RED };

	return bars[at.y * WF_COUNT(bars) / at.height];
}

static const struct pattern {
	const char *name;
	uint16_t (*pixel)(struct place at); /* NULL for a plain fill */
	uint16_t fill;
} patterns[] = {
	{ "white", .fill = WF_PIXEL_WHITE }, { "black", .fill = WF_PIXEL_BLACK },
	{ "red", .fill = WF_PIXEL_RED },     { "checker", .pixel = checker },
	{ "stripes", .pixel = stripes },     { "border", .pixel = border },
	{ "greys", .pixel = greys },	     { "colours", .pixel = colours },
};

static const struct pattern *find(struct wf_lookup *lookup)
{
	for (size_t i = 0; i < WF_COUNT(patterns); i++)
		if (wf_lookup_offer(lookup, patterns[i].name))
			return &patterns[i];
	return NULL;
}

bool wf_image_is_pattern(const char *name)
{
	return find(&(struct wf_lookup){ .word = name }) != NULL;
}

enum wf_status wf_image_pattern(const char *name, size_t width, size_t height,
				struct wf_image *image, struct wf_error *err)
{
	struct wf_lookup lookup = { .word = name };
	const struct pattern *pattern = find(&lookup);

	*image = (struct wf_image){ 0 };
	if (!pattern) {
		wf_lookup_explain(&lookup, "pattern", 0, err);
		return WF_BAD_INPUT;
	}
	WF_TRY(wf_image_new(width, height, image, err));
	for (struct place at = { 0, 0, width, height }; at.y < height; at.y++)
		for (at.x = 0; at.x < width; at.x++)
			image->pixels[at.y * width + at.x] =
				pattern->pixel ? pattern->pixel(at) : pattern->fill;
	return WF_OK;
}
