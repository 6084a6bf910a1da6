/*
 * CircuitPython's EPaperDisplay resets the chip, sends start_sequence, paints one plane and then
 * the other, sends refresh_display_command, waits for BUSY, and sends stop_sequence. So a band's
 * calls are cut at the planes and at that wait. The planes fill the RAM window, and each leaves the
 * address counter back at its start.
 */
#include <math.h>
#include <string.h>

#include "formats/export/writer.h"
#include "formats/load.h"
#include "libwf/analysis/drive.h"
#include "libwf/analysis/timing.h"

enum {
	THEN_DELAY = 0x80, /* in a command's count */
	HEADER_MAX = 3,
	PAINTINGS = 8,
};

/* With no BUSY pin, the display waits this much longer than the predicted refresh. */
#define TIME_MARGIN 1.2

/* Adafruit's classes that take a custom_lut. They play it in display mode 1. */
static const struct driver {
	const char *chip, *name;
	double volts[WF_SUPPLY_COUNT]; /* that it fixes; NAN for those that it takes as arguments */
} drivers[] = {
	{ "ssd1680", "adafruit_ssd1680.SSD1680", { 20, 15, NAN, -15, NAN } },
	{ "ssd1680a", "adafruit_ssd1680.SSD1680", { 20, 15, NAN, -15, NAN } },
	{ "ssd1683", "adafruit_ssd1683.SSD1683", { 20, 15, 5, -15, 0 } },
};

/* displayio sends a pixel's top bit as "black" and its next as "color", each perhaps inverted. */
struct painting {
	bool swapped; /* "black" goes to plane 1 */
	bool black_inverted, color_inverted;
};

static enum wf_table_id table_painted(struct painting painting, unsigned level)
{
	const unsigned black = (level >> 1) ^ painting.black_inverted;
	const unsigned color = (level & 1) ^ painting.color_inverted;

	return (enum wf_table_id)(painting.swapped ? 2 * black + color : 2 * color + black);
}

static size_t greys_right(const struct wf_routines *routines, struct painting painting)
{
	size_t right = 0;

	for (unsigned grey = 0; grey < routines->grey_count; grey++)
		right += table_painted(painting, grey) == routines->greys[grey];
	return right;
}

static struct painting best_painting(const struct wf_routines *routines, bool may_swap)
{
	struct painting best = { 0 };

	for (unsigned i = 0; i < PAINTINGS; i++) {
		const struct painting painting = { may_swap && (i & 4), i & 2, i & 1 };

		if (greys_right(routines, painting) > greys_right(routines, best))
			best = painting;
	}
	return best;
}

/* The top bit of a one-byte count asks for a delay, so an SSD LUT needs the two-byte count. */
static bool has_wide_counts(const struct wf_writer *w)
{
	return !wf_lut_is_split(w->band->chip);
}

static size_t make_header(const struct wf_writer *w, uint8_t command, size_t size, uint8_t *header)
{
	const size_t length = has_wide_counts(w) ? HEADER_MAX : HEADER_MAX - 1;

	header[0] = command;
	header[1] = 0;
	header[length - 1] = (uint8_t)size;
	return length;
}

static void put_call(const struct wf_writer *w, const struct wf_routine_call *call, bool with_delay,
		     const struct wf_row_style *style)
{
	uint8_t row[HEADER_MAX + WF_LUT_MAX + 1];
	size_t size = make_header(w, call->command, call->size, row);

	memcpy(row + size, call->bytes, call->size);
	size += call->size;
	if (with_delay && call->wait_ms) {
		row[1] |= THEN_DELAY;
		row[size++] = (uint8_t)call->wait_ms;
	}
	wf_put_row(w->out, (struct wf_bytes){ row, size }, call->name, style);
}

/* Places among the calls of a refresh. */
struct cuts {
	size_t first_plane, after_planes, activation;
};

static struct cuts cuts_of(const struct wf_calls *refresh)
{
	struct cuts cuts = { 0 };

	for (size_t i = 0; i < refresh->count; i++) {
		if (refresh->items[i].plane == WF_NO_PLANE)
			continue;
		if (cuts.after_planes == 0)
			cuts.first_plane = i;
		cuts.after_planes = i + 1;
	}
	cuts.activation = cuts.after_planes;
	while (cuts.activation + 1 < refresh->count && !refresh->items[cuts.activation].wait_ms)
		cuts.activation++;
	return cuts;
}

/* The table and its settings; then what tells the chip to play that, and not its OTP. */
static void put_sequence(const struct wf_writer *w, const struct wf_writes *parts, struct cuts cuts)
{
	const struct wf_row_style *rows = &w->language->rows;

	wf_put(w, has_wide_counts(w) ? "# Needs two_byte_sequence_length=True.\n"
				     : "# Needs bit 5 of the panel setting (command 0x00): LUT "
				       "from the registers.\n");
	wf_put(w, w->language->array_open);
	for (const struct wf_write *part = parts->items; part < parts->items + parts->count;
	     part++) {
		uint8_t header[HEADER_MAX];
		const size_t size = make_header(w, part->command, part->size, header);

		if (part->size)
			wf_put_row(w->out, (struct wf_bytes){ header, size },
				   wf_write_name(part).text, rows);
		wf_put_rows(w->out, w->band, part, rows);
	}
	for (size_t i = cuts.after_planes; i < cuts.activation; i++)
		put_call(w, &w->routines.refresh.items[i], false, rows);
	wf_put(w, w->language->array_close);
}

static const struct wf_row_style inner_rows = { "        b\"", "\\x", "", "\"", "  # ", "" };

static bool is_in_sequence(const struct wf_writes *parts, const struct wf_routine_call *call)
{
	for (size_t i = 0; i < parts->count; i++)
		if (parts->items[i].command == call->command && parts->items[i].size)
			return true;
	return false;
}

static void put_calls(const struct wf_writer *w, const char *name, size_t from, size_t to,
		      bool with_delays)
{
	wf_buffer_printf(w->out, "    %s = %s\n", name, from < to ? "(" : "b\"\"");
	for (size_t i = from; i < to; i++)
		put_call(w, &w->routines.refresh.items[i], with_delays, &inner_rows);
	if (from < to)
		wf_buffer_puts(w->out, "    )\n");
}

static void put_flag(const struct wf_writer *w, const char *name, bool value)
{
	wf_buffer_printf(w->out, "        \"%s\": %s,\n", name, value ? "True" : "False");
}

static void put_plane(const struct wf_writer *w, const char *name, int plane)
{
	const struct wf_routine_call *call = wf_plane_call(&w->routines, plane);

	if (call)
		wf_buffer_printf(w->out, "        \"write_%s_ram_command\": 0x%02X,\n", name,
				 call->command);
}

static void put_painting(const struct wf_writer *w, struct painting painting)
{
	if (w->band->kind == WF_COLOUR)
		wf_buffer_puts(w->out, "        \"highlight_color\": 0xFF0000,\n");
	if (w->band->kind != WF_GREY)
		return;
	put_flag(w, "grayscale", true);
	put_flag(w, "black_bits_inverted", painting.black_inverted);
	put_flag(w, "color_bits_inverted", painting.color_inverted);
}

/* Two inversions and a swap give only a third of the orders in which four greys can come. */
static void put_palette(const struct wf_writer *w, struct painting painting)
{
	const struct wf_routines *routines = &w->routines;

	if (w->band->kind != WF_GREY)
		return;
	wf_put(w, "\n# The colours to draw with, for the greys from darkest to lightest.\n"
		  "$B_GREYS = (");
	for (size_t grey = 0; grey < routines->grey_count; grey++)
		for (unsigned level = 0; level < WF_PIXEL_TABLES; level++)
			if (table_painted(painting, level) == routines->greys[grey])
				wf_buffer_printf(w->out, "%s0x%06X", grey ? ", " : "",
						 level * 0x555555U);
	wf_buffer_puts(w->out, ")\n");
	if (greys_right(routines, painting) < WF_PIXEL_TABLES)
		wf_findings_add(w->exporter->remarks, WF_IMPORT_CHECK, WF_WARNING, w->band->line,
				"no argument gives displayio these greys in their order; draw with "
				"the colours of the export's GREYS");
}

static void put_arguments(const struct wf_writer *w, const struct wf_writes *parts,
			  struct cuts cuts)
{
	const struct wf_routines *routines = &w->routines;
	const struct wf_family *family = w->band->chip->family;
	const struct painting painting = best_painting(routines, true);
	const double ms =
		wf_band_timing(w->band, &w->exporter->set->panel, WF_POWER_CYCLE).refresh_ms;

	put_palette(w, painting);
	wf_put(w, "\n\ndef $b_arguments():\n"
		  "    \"\"\"For epaperdisplay.EPaperDisplay.\"\"\"\n    before = (\n");
	for (size_t i = 0; i < routines->load.count; i++)
		if (!is_in_sequence(parts, &routines->load.items[i]))
			put_call(w, &routines->load.items[i], true, &inner_rows);
	wf_buffer_puts(w->out, "    )\n");
	put_calls(w, "after", 0, cuts.first_plane, true);
	put_calls(w, "play", cuts.after_planes, cuts.activation + 1, false);
	put_calls(w, "stop", cuts.activation + 1, routines->refresh.count, false);
	wf_put(w, "    return {\n"
		  "        \"start_sequence\": b\"\".join([before, $B_SEQUENCE, after]),\n"
		  "        \"refresh_display_command\": play,\n"
		  "        \"stop_sequence\": stop,\n");
	wf_buffer_printf(w->out,
			 "        \"width\": %u,\n        \"height\": %u,\n"
			 "        \"ram_width\": %u,\n        \"ram_height\": %u,\n"
			 "        \"refresh_time\": %.1f,\n",
			 routines->width, routines->height, w->band->chip->sources,
			 w->band->chip->gates, ceil(ms * TIME_MARGIN / 100) / 10);
	put_plane(w, "black", painting.swapped);
	put_plane(w, "color", !painting.swapped);
	put_flag(w, "busy_state", family->busy_high);
	put_flag(w, "always_toggle_chip_select", family->select_each_byte);
	put_flag(w, "two_byte_sequence_length", has_wide_counts(w));
	put_painting(w, painting);
	wf_buffer_puts(w->out, "    }\n\n");
}

/* Why the class would play the band wrongly; or NULL. */
static const char *misfit(const struct wf_writer *w, const struct driver *driver)
{
	const struct wf_band *band = w->band;

	if (band->layout != band->chip->layouts[0])
		return "it has no display mode 2";
	if (band->end_code != WF_UNSET && band->end_code != WF_END_NORMAL)
		return "it takes no end option";
	for (enum wf_supply supply = 0; supply < WF_SUPPLY_COUNT; supply++)
		if (band->voltage_codes[supply] != WF_UNSET && !isnan(driver->volts[supply]) &&
		    wf_stated_volts(band, supply) != driver->volts[supply])
			return "it sets other voltages";
	if (band->kind == WF_GREY &&
	    greys_right(&w->routines, best_painting(&w->routines, false)) < WF_PIXEL_TABLES)
		return "its greys would come in the wrong order";
	return NULL;
}

static void put_driver_arguments(const struct wf_writer *w, const struct driver *driver)
{
	const char *reason = misfit(w, driver);

	if (reason) {
		wf_buffer_printf(w->out, "\n# Not for Adafruit's own driver class: %s.\n", reason);
		return;
	}
	wf_put(w, "\ndef $b_driver_arguments():\n");
	wf_buffer_printf(w->out, "    \"\"\"For %s, which sends no end option.\"\"\"\n",
			 driver->name);
	wf_put(w, "    return {\n        \"custom_lut\": $B_SEQUENCE[");
	wf_buffer_printf(w->out, "%d:%d],\n", HEADER_MAX, HEADER_MAX + w->band->layout->size);
	for (enum wf_supply supply = 0; supply < WF_SUPPLY_COUNT; supply++)
		if (isnan(driver->volts[supply]) && w->band->voltage_codes[supply] != WF_UNSET)
			wf_buffer_printf(w->out, "        \"%s\": 0x%02X,\n",
					 wf_supply_names[supply], w->band->voltage_codes[supply]);
	put_painting(w, best_painting(&w->routines, false));
	wf_buffer_puts(w->out, "    }\n\n");
}

bool wf_displayio_plays(const struct wf_writer *w)
{
	const struct wf_routine_call *second = wf_plane_call(&w->routines, 1);

	return wf_second_plane_of(w->band, &w->routines) != WF_SECOND_OLD &&
	       (!second || second->command != wf_plane_call(&w->routines, 0)->command);
}

void wf_put_circuitpython(const struct wf_writer *w)
{
	const struct wf_writes *parts = &w->parts;
	const struct cuts cuts = cuts_of(&w->routines.refresh);
	struct wf_buffer text = { 0 };

	wf_guide_planes(&text, w->band, &w->routines);
	wf_guide_gaps(&text, w->band);
	wf_put_comment(w->out, &w->language->comment, &text);
	put_sequence(w, parts, cuts);
	if (!wf_displayio_plays(w)) {
		wf_put(w, "# No arguments: displayio cannot send the old picture that this needs.\n"
			  "# The Python export plays it, over FourWire.send().\n");
		wf_findings_add(
			w->exporter->remarks, WF_IMPORT_CHECK, WF_NOTE, w->band->line,
			"displayio does not send the old picture, which this waveform needs; "
			"--format python plays it in CircuitPython too");
		return;
	}
	put_arguments(w, parts, cuts);
	for (size_t i = 0; i < WF_COUNT(drivers); i++)
		if (strcmp(drivers[i].chip, w->band->chip->name) == 0)
			put_driver_arguments(w, &drivers[i]);
}
