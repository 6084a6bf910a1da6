#include "formats/export/guide.h"

#include <string.h>

#include "formats/load.h"
#include "libwf/analysis/timing.h"
#include "libwf/ink/assess.h"

enum {
	COMMENT_COLUMNS = 92
};

/* Whether the two tables of a white old pixel paint it too. Many full waveforms leave them out. */
static bool paints_old_white(const struct wf_band *band)
{
	const struct wf_ink ink = wf_ink_of(NULL);

	return wf_ink_outcome(&ink, band, WF_W2B, WF_ROOM_C).from_white < 0.5 &&
	       wf_ink_outcome(&ink, band, WF_W2W, WF_ROOM_C).from_white > 0.5;
}

enum wf_second_plane wf_second_plane_of(const struct wf_band *band,
					const struct wf_routines *routines)
{
	const struct wf_table *tables = band->tables;

	if (band->kind == WF_GREY)
		return WF_SECOND_GREY;
	if (band->kind == WF_COLOUR)
		return WF_SECOND_RED;
	if (band->layout->colour_tables)
		return WF_SECOND_ZEROS;
	if (!wf_plane_call(routines, 1) || (wf_same_table(&tables[WF_B2B], &tables[WF_W2B]) &&
					    wf_same_table(&tables[WF_B2W], &tables[WF_W2W])))
		return WF_SECOND_IGNORED;
	if (band->kind == WF_PARTIAL)
		return WF_SECOND_OLD;
	return paints_old_white(band) ? WF_SECOND_OLD_OR_ZEROS : WF_SECOND_ZEROS;
}

const char *wf_plane_name(const struct wf_band *band, int plane)
{
	static const char *const names[WF_KIND_COUNT][WF_PLANES] = {
		[WF_FULL] = { "picture", "old" },
		[WF_PARTIAL] = { "picture", "old" },
		[WF_GREY] = { "bits0", "bits1" },
		[WF_COLOUR] = { "picture", "red" },
	};

	return names[band->kind][plane];
}

void wf_guide_glass(struct wf_buffer *text, const struct wf_exporter *exporter,
		    const struct wf_routines *routines)
{
	const struct wf_panel *panel = &exporter->set->panel;

	wf_buffer_printf(text,
			 "The glass is set up as %u x %u pixels. A plane is %u rows of %u bytes, "
			 "with the left pixel in the top bit.",
			 routines->width, routines->height, routines->height,
			 (routines->width + 7) / 8);
	if (panel->width && panel->height)
		return;
	wf_buffer_puts(text, " No panel's size was given, so that is all that the chip drives; for "
			     "a smaller glass, export again with one.");
	wf_findings_add(
		exporter->remarks, WF_IMPORT_CHECK, WF_NOTE, 0,
		"no panel's size is given (--panel, or width and height in <panel>), so the "
		"export sets up all %u x %u of the chip",
		routines->width, routines->height);
}

static void put_greys(struct wf_buffer *text, const struct wf_routines *routines)
{
	static const char *const names[][WF_PIXEL_TABLES] = {
		{ "black", "grey", "white" },
		{ "black", "dark grey", "light grey", "white" },
	};

	wf_buffer_puts(text, " A pixel's bits in bits0 and bits1 are");
	for (size_t grey = 0; grey < routines->grey_count; grey++)
		wf_buffer_printf(text, "%s %u and %u for %s", grey ? "," : "",
				 routines->greys[grey] & 1U, routines->greys[grey] >> 1U,
				 names[routines->grey_count == WF_PIXEL_TABLES][grey]);
	wf_buffer_puts(text, ". That order is the ink model's prediction.");
}

void wf_guide_planes(struct wf_buffer *text, const struct wf_band *band,
		     const struct wf_routines *routines)
{
	static const char *const needs[] = {
		[WF_SECOND_IGNORED] = "The old plane makes no difference: give the picture again.",
		[WF_SECOND_ZEROS] = "The old plane must be all 0, whatever the glass shows.",
		[WF_SECOND_OLD_OR_ZEROS] = "The old plane is what the glass shows now, or all 0 if "
					   "that is not known.",
		[WF_SECOND_OLD] = "The old plane must be what the glass shows now, so keep a copy "
				  "of each picture. Begin with a full refresh.",
		[WF_SECOND_RED] =
			"A red pixel is 1 in red and 0 in picture; all others are 0 in red.",
	};
	const char *between = "Command";

	for (size_t i = 0; i < routines->refresh.count; i++) {
		const struct wf_routine_call *call = &routines->refresh.items[i];

		if (call->plane == WF_NO_PLANE)
			continue;
		wf_buffer_printf(text, "%s 0x%02X takes the %s plane", between, call->command,
				 wf_plane_name(band, call->plane));
		between = ", and";
	}
	wf_buffer_putc(text, '.');
	if (band->kind == WF_GREY)
		put_greys(text, routines);
	else
		wf_buffer_printf(text, " In the picture, 1 is white and 0 is black. %s",
				 needs[wf_second_plane_of(band, routines)]);
}

void wf_guide_gaps(struct wf_buffer *text, const struct wf_band *band)
{
	if (band->voltage_codes[WF_SUPPLY_VSH1] == WF_UNSET)
		wf_buffer_printf(text,
				 "\nThe waveform gives no voltages, so it plays at the chip's "
				 "reset values, %g and %g V.",
				 wf_level_volts(band, WF_VSH1), wf_level_volts(band, WF_VSL));
	if (band->voltage_codes[WF_SUPPLY_VCOM] == WF_UNSET)
		wf_buffer_puts(text,
			       "\nThe waveform gives no VCOM, so the chip's reset value plays. "
			       "The glass may need its own.");
	if (wf_assumed_rate(band).text[0])
		wf_buffer_printf(
			text,
			"\nThe frame rate is assumed (%s), so the waveform may play faster or "
			"slower than it was meant to.",
			wf_assumed_rate(band).text);
}

/* Up to the end of the paragraph, or the last space that fits. */
static size_t line_length(const char *text)
{
	size_t length = strcspn(text, "\n");

	if (length <= COMMENT_COLUMNS)
		return length;
	for (size_t at = COMMENT_COLUMNS; at > 0; at--)
		if (text[at] == ' ')
			return at;
	return strcspn(text, " \n");
}

void wf_put_comment(struct wf_buffer *out, const struct wf_comment_style *style,
		    struct wf_buffer *text)
{
	wf_buffer_puts(out, style->open);
	for (const char *rest = wf_buffer_text(text); *rest;) {
		const size_t length = line_length(rest);

		wf_buffer_printf(out, "%s%s%.*s\n", style->line, length ? " " : "", (int)length,
				 rest);
		rest += length + (rest[length] != '\0');
	}
	wf_buffer_puts(out, style->close);
	out->failed |= text->failed;
	wf_buffer_free(text);
}
