#include "tools/wfprog/picture_options.h"

#include <string.h>
#include <unistd.h>

#include "formats/image/image.h"
#include "libwf/base/words.h"

const struct cli_option picture_options[] = {
	{ "image", 0, "PICTURE", "a PNG or PBM file, or a pattern (default: one for the kind)" },
	{ "old", 0, "PICTURE", "what the glass shows now (default: white)" },
	{ "window", 0, "X,Y,W,H", "change only these pixels, with a partial waveform" },
	{ 0 },
};

static const char *const usual_patterns[WF_KIND_COUNT] = {
	[WF_FULL] = "checker",
	[WF_PARTIAL] = "checker",
	[WF_GREY] = "greys",
	[WF_COLOUR] = "colours",
};

static enum wf_status take_size(const struct wf_image *image, struct wf_panel *panel,
				struct wf_error *err)
{
	const struct wf_chip *chip = panel->chip;
	if (panel->width && panel->height)
		return WF_OK;
	if (image->width > chip->sources || image->height > chip->gates)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "the picture is %zu x %zu, and the %s drives at most %u x %u",
			       image->width, image->height, chip->name, chip->sources, chip->gates);
	panel->width = (uint16_t)image->width;
	panel->height = (uint16_t)image->height;
	return WF_OK;
}

/* A bare word that names no file is taken for a pattern, so that a misspelt one gets a hint. */
static bool names_pattern(const char *name)
{
	return wf_image_is_pattern(name) || (!strpbrk(name, "./-") && access(name, F_OK) != 0);
}

/* Files come first, since they may decide the size of the patterns. */
static enum wf_status read_pictures(const char *const names[2], struct wf_panel *panel,
				    struct wf_image images[2], struct wf_error *err)
{
	for (size_t i = 0; i < 2; i++) {
		if (!names[i] || names_pattern(names[i]))
			continue;
		WF_TRY(wf_image_read(names[i], &images[i], err));
		WF_TRY(take_size(&images[i], panel, err));
	}
	const struct wf_rectangle all = wf_panel_window(panel);
	for (size_t i = 0; i < 2; i++)
		if (names[i] && !images[i].pixels)
			WF_TRY(wf_image_pattern(names[i], all.width, all.height, &images[i], err));
	return WF_OK;
}

static bool parse_window(const char *text, struct wf_rectangle *window)
{
	uint16_t *const fields[] = { &window->x, &window->y, &window->width, &window->height };
	char copy[64];
	char *rest = wf_copy_text(copy, sizeof(copy), text) ? copy : NULL;
	for (size_t i = 0; i < WF_COUNT(fields); i++) {
		uint64_t value = 0;
		if (!rest || !wf_parse_unsigned(strsep(&rest, ","), &value) || value > UINT16_MAX)
			return false;
		*fields[i] = (uint16_t)value;
	}
	return !rest;
}

static enum wf_status clip(const char *text, enum wf_kind kind, const struct wf_band *band,
			   struct wf_frame *frame, struct wf_error *err)
{
	struct wf_rectangle window = { 0 };
	if (!parse_window(text, &window))
		return wf_fail(
			err, WF_BAD_INPUT, 0,
			"--window needs X,Y,WIDTH,HEIGHT in pixels, such as 8,16,32,32, not '%s'",
			text);
	if (kind != WF_PARTIAL || (band && band->layout->colour_tables))
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "--window needs a partial waveform; any other repaints every pixel");
	return wf_frame_clip(frame, window, err);
}

enum wf_status pictures_compose(const struct cli_args *args, enum wf_kind kind,
				const struct wf_band *band, bool undo, struct wf_panel *panel,
				struct wf_frame *frame, struct wf_error *err)
{
	const char *image = cli_value(args, "image"), *old = cli_value(args, "old");
	const char *window = cli_value(args, "window");
	const char *const names[2] = { image ? image : usual_patterns[kind],
				       old || kind != WF_PARTIAL ? old : "white" };
	const size_t shown = undo && kind == WF_PARTIAL;
	struct wf_image images[2] = { 0 };
	enum wf_status status = read_pictures(names, panel, images, err);
	if (status == WF_OK)
		status = wf_frame_init(frame, panel, err);
	if (status == WF_OK)
		status = wf_frame_paint(frame, kind, band, &images[shown],
					names[1] ? &images[1 - shown] : NULL, err);
	if (status == WF_OK && window)
		status = clip(window, kind, band, frame, err);
	wf_image_free(&images[0]);
	wf_image_free(&images[1]);
	return status;
}
