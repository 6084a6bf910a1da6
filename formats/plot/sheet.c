#include "formats/plot/sheet.h"

#include <stdio.h>
#include <string.h>

#include "formats/plot/views.h"

/* In pixels. */
enum {
	SHEET_WIDTH_MAX = 1400,
	GLASS_SIDE_MAX = 480, /* larger glass is drawn at a half or a third */
	CELL_WIDTH_MIN = 200,
	GAP = 20,
	LINE_HEIGHT = 16,
	TITLE_HEIGHT = 44,
};

enum {
	CAPTION_LINES = 2,
	FINDING_LINES_MAX = 8
};

static const char *const severity_colours[WF_SEVERITY_COUNT] = {
	[WF_OFF] = "#555555",
	[WF_NOTE] = "#555555",
	[WF_WARNING] = "#a85a00",
	[WF_ERROR] = "#d1342f",
};

struct grid {
	int shrink; /* the glass's pixels to one of the sheet's, each way */
	int columns, cell_width, glass_height, cell_height;
	int width, height;
};

/* The findings under one picture, a line for each check. */
struct tally {
	struct {
		const struct wf_finding *first;
		bool later; /* after the last refresh */
		size_t count;
	} lines[FINDING_LINES_MAX];
	size_t count, unlisted;
};

static bool is_due(const struct wf_contact_sheet *sheet, size_t number)
{
	return (number - 1) % ((size_t)1 << sheet->halvings) == 0;
}

static void drop_undue(struct wf_contact_sheet *sheet)
{
	size_t kept = 0;

	for (size_t i = 0; i < sheet->count; i++) {
		if (is_due(sheet, sheet->pictures[i].number))
			sheet->pictures[kept++] = sheet->pictures[i];
		else
			wf_image_free(&sheet->pictures[i].glass);
	}
	sheet->count = kept;
}

struct wf_sheet_picture *wf_contact_sheet_add(struct wf_contact_sheet *sheet,
					      struct wf_image *glass)
{
	drop_undue(sheet);
	if (sheet->count == WF_SHEET_PICTURES_MAX) {
		sheet->halvings++;
		drop_undue(sheet);
	}
	sheet->pictures[sheet->count] =
		(struct wf_sheet_picture){ .glass = *glass, .number = ++sheet->refreshes };
	return &sheet->pictures[sheet->count++];
}

void wf_contact_sheet_free(struct wf_contact_sheet *sheet)
{
	while (sheet->count > 0)
		wf_image_free(&sheet->pictures[--sheet->count].glass);
}

static struct tally tally_of(const struct wf_contact_sheet *sheet, size_t index,
			     const struct wf_findings *findings)
{
	struct tally tally = { 0 };

	for (size_t f = 0; f < findings->count; f++) {
		const struct wf_finding *finding = &findings->items[f];
		const bool later = finding->line > sheet->pictures[index].step;
		size_t i = 0;

		if ((later && index + 1 < sheet->count) ||
		    (index > 0 && finding->line <= sheet->pictures[index - 1].step))
			continue;
		while (i < tally.count &&
		       (strcmp(tally.lines[i].first->check, finding->check) != 0 ||
			tally.lines[i].first->severity != finding->severity ||
			tally.lines[i].later != later))
			i++;
		if (i == FINDING_LINES_MAX) {
			tally.unlisted++;
			continue;
		}
		if (tally.lines[i].count++ == 0) {
			tally.lines[i].first = finding;
			tally.lines[i].later = later;
			tally.count++;
		}
	}
	return tally;
}

static int larger(int a, size_t b)
{
	return a > (int)b ? a : (int)b;
}

static struct grid grid_of(const struct wf_contact_sheet *sheet, const struct wf_findings *findings)
{
	int width = 1, height = 1, lines = 0;
	struct grid grid;

	for (size_t i = 0; i < sheet->count; i++) {
		const struct tally tally = tally_of(sheet, i, findings);

		width = larger(width, sheet->pictures[i].glass.width);
		height = larger(height, sheet->pictures[i].glass.height);
		lines = larger(lines, tally.count + (tally.unlisted > 0));
	}
	grid.shrink = (larger(width, (size_t)height) + GLASS_SIDE_MAX - 1) / GLASS_SIDE_MAX;
	grid.cell_width = larger(width / grid.shrink, CELL_WIDTH_MIN) + GAP;
	grid.glass_height = height / grid.shrink;
	grid.cell_height =
		grid.glass_height + (CAPTION_LINES + lines) * LINE_HEIGHT + GAP + GAP / 2;
	grid.columns = SHEET_WIDTH_MAX / grid.cell_width;
	/* The title needs the room of two. */
	grid.width =
		GAP + grid.cell_width * ((int)sheet->count < grid.columns ? larger(2, sheet->count)
									  : grid.columns);
	grid.height =
		TITLE_HEIGHT + grid.cell_height * (((int)sheet->count - 1) / grid.columns + 1);
	return grid;
}

/* Ends a "set label" whose text has been written. Positions count from the top left. */
static void place_label(const struct grid *grid, int x, int y, const char *colour,
			struct wf_buffer *script)
{
	wf_buffer_printf(script, " at screen %d./%d,%d./%d tc rgb '%s'\n", x, grid->width,
			 grid->height - y, grid->height, colour);
}

static void write_labels(const struct grid *grid, const struct wf_sheet_picture *picture,
			 const struct tally *tally, int x, int y, struct wf_buffer *script)
{
	for (size_t i = 0; i < CAPTION_LINES; i++, y += LINE_HEIGHT) {
		wf_buffer_puts(script, "set label ");
		wf_gnuplot_quote(script, picture->caption[i]);
		place_label(grid, x, y, "#000000", script);
	}
	for (size_t i = 0; i < tally->count; i++, y += LINE_HEIGHT) {
		const struct wf_finding *finding = tally->lines[i].first;
		char times[32] = "";

		if (tally->lines[i].count > 1)
			snprintf(times, sizeof(times), " ×%zu", tally->lines[i].count);
		wf_buffer_puts(script, "set label ");
		wf_plot_quotef(script, "%s%s: %s%s", tally->lines[i].later ? "later " : "",
			       wf_severity_names[finding->severity], finding->check, times);
		place_label(grid, x, y, severity_colours[finding->severity], script);
	}
	if (tally->unlisted) {
		wf_buffer_printf(script, "set label 'and %zu more'", tally->unlisted);
		place_label(grid, x, y, severity_colours[WF_NOTE], script);
	}
}

/* The mean colour of a square of the glass. */
static void write_pixel(const struct wf_image *glass, size_t left, size_t top, size_t side,
			struct wf_buffer *script)
{
	size_t red = 0, others = 0;

	for (size_t y = top; y < top + side; y++) {
		for (size_t x = left; x < left + side; x++) {
			const uint16_t pixel = x < glass->width && y < glass->height
						       ? glass->pixels[y * glass->width + x]
						       : WF_PIXEL_WHITE;

			red += pixel == WF_PIXEL_RED ? WF_PIXEL_WHITE : pixel;
			others += pixel == WF_PIXEL_RED ? 0 : pixel;
		}
	}
	red /= side * side;
	others /= side * side;

	const uint8_t colour[] = { (uint8_t)red, (uint8_t)others, (uint8_t)others };

	wf_buffer_append(script, colour, sizeof(colour));
}

/* The pixels follow the command as bytes: gnuplot takes seconds to read as many numbers. */
static void write_glass(const struct grid *grid, const struct wf_image *glass, int left, int top,
			struct wf_buffer *script)
{
	const size_t side = (size_t)grid->shrink;
	const int width = larger(2, glass->width / side), height = larger(2, glass->height / side);

	wf_buffer_printf(
		script,
		"set margins at screen %d./%d, at screen %d./%d, at screen %d./%d, at screen "
		"%d./%d\n"
		"plot [-0.5:%d-0.5] [-0.5:%d-0.5] '-' binary array=(%d,%d) format='%%uchar' "
		"flipy with rgbimage\n",
		left, grid->width, left + width, grid->width, grid->height - top - height,
		grid->height, grid->height - top, grid->height, width, height, width, height);
	for (size_t y = 0; y < (size_t)height; y++)
		for (size_t x = 0; x < (size_t)width; x++)
			write_pixel(glass, x * side, y * side, side, script);
	wf_buffer_puts(script, "\nunset label\nunset object\n");
}

enum wf_status wf_contact_sheet_draw(const struct wf_contact_sheet *sheet, const char *title,
				     const struct wf_findings *findings, enum wf_plot_format format,
				     struct wf_buffer *picture, struct wf_error *err)
{
	const struct grid grid = grid_of(sheet, findings);
	struct wf_buffer script = { 0 };

	wf_gnuplot_begin(&script, format, grid.width, grid.height);
	wf_buffer_puts(&script,
		       "unset key\nunset tics\nunset border\nset multiplot\n"
		       "set object rect from screen 0,0 to screen 1,1 behind fc rgb '#d9dee3' "
		       "fs solid noborder\nset label ");
	if (sheet->halvings)
		wf_plot_quotef(&script, "%s: one in %u of %zu refreshes", title,
			       1U << sheet->halvings, sheet->refreshes);
	else
		wf_gnuplot_quote(&script, title);
	place_label(&grid, GAP, TITLE_HEIGHT / 2, "#000000", &script);
	for (size_t i = 0; i < sheet->count; i++) {
		const struct tally tally = tally_of(sheet, i, findings);
		const int left = GAP + (int)i % grid.columns * grid.cell_width;
		const int top = TITLE_HEIGHT + (int)i / grid.columns * grid.cell_height;

		write_labels(&grid, &sheet->pictures[i], &tally, left,
			     top + grid.glass_height + LINE_HEIGHT, &script);
		write_glass(&grid, &sheet->pictures[i].glass, left, top, &script);
	}
	wf_buffer_puts(&script, "unset multiplot\n");

	const enum wf_status status = wf_gnuplot_run(&script, picture, err);

	wf_buffer_free(&script);
	return status;
}
