/* Each table's voltage against time, in characters. Repeats are counted, never unrolled. */
#include <math.h>

#include "formats/plot/gnuplot.h"
#include "libwf/analysis/segments.h"
#include "libwf/analysis/timing.h"
#include "libwf/model/names.h"
#include "tools/wf/editor/editor.h"

enum {
	NAME_COLUMNS = 7,
	NET_COLUMNS = 9,
	TICK_COLUMNS = 12, /* at least, between labels of the time axis */
};

/* What a column of a table's trace shows. */
enum stroke {
	STROKE_HIGH,
	STROKE_WEAK, /* upwards, but to well under VSH1 */
	STROKE_LOW,
	STROKE_REST,
	STROKE_BOTH, /* up and down, too fast to draw */
	STROKE_OVER, /* the table has ended */
};

static const struct {
	const char *unicode, *ascii;
	enum style style;
	int row; /* of three */
} strokes[] = {
	[STROKE_HIGH] = { "▀", "+", STYLE_HIGH, 0 },  [STROKE_WEAK] = { "▔", "'", STYLE_WEAK, 0 },
	[STROKE_LOW] = { "▄", "-", STYLE_LOW, 2 },    [STROKE_REST] = { "─", ".", STYLE_FAINT, 1 },
	[STROKE_BOTH] = { "▒", "#", STYLE_PLAIN, 1 }, [STROKE_OVER] = { " ", " ", STYLE_PLAIN, 1 },
};

/* Of a column: no more than this is nothing, and no less than the other is all of it. */
#define EMPTY_SHARE 1e-3
#define FULL_SHARE 0.999

struct trace {
	struct wf_drive drive;
	double vsh1_volts;
	double column_seconds;
};

static enum stroke stroke_of(const struct trace *trace, double volts)
{
	if (volts > 0)
		return wf_drive_is_weak(volts, trace->vsh1_volts) ? STROKE_WEAK : STROKE_HIGH;
	return volts < 0 ? STROKE_LOW : STROKE_REST;
}

/* With 1 V wherever the stroke is and 0 V elsewhere, volt-seconds count the stroke's time. */
static double share_of(const struct trace *trace, enum stroke stroke, int column)
{
	const double width = trace->column_seconds;
	struct wf_drive marked;

	marked.count = column < 0 ? 0 : trace->drive.count;
	for (size_t g = 0; g < marked.count; g++) {
		marked.groups[g] = trace->drive.groups[g];
		for (size_t p = 0; p < WF_PHASES; p++)
			marked.groups[g].volts[p] =
				stroke_of(trace, marked.groups[g].volts[p]) == stroke;
	}
	return (wf_drive_volt_seconds_at(&marked, (column + 1) * width) -
		wf_drive_volt_seconds_at(&marked, fmax(0, column * width))) /
	       width;
}

/* A pulse that fills neither this column nor one beside it, and so would be drawn nowhere else. */
static bool is_short_pulse(const struct trace *trace, enum stroke stroke, int column)
{
	for (int near = column - 1; near <= column + 1; near++)
		if (share_of(trace, stroke, near) >= FULL_SHARE)
			return false;
	return stroke != STROKE_REST && share_of(trace, stroke, column) > EMPTY_SHARE;
}

/* The stroke that fills most of the column; but a short pulse beats all that are not. */
static enum stroke column_stroke(const struct trace *trace, int column)
{
	enum stroke best = STROKE_OVER;
	bool pulses[STROKE_OVER + 1] = { false };
	double most = EMPTY_SHARE;

	for (enum stroke stroke = 0; stroke <= STROKE_REST; stroke++) {
		const double share = share_of(trace, stroke, column);

		pulses[stroke] = is_short_pulse(trace, stroke, column);
		if (pulses[stroke] == pulses[best] ? share > most : pulses[stroke]) {
			most = share;
			best = stroke;
		}
	}
	return pulses[STROKE_LOW] && (pulses[STROKE_HIGH] || pulses[STROKE_WEAK]) ? STROKE_BOTH
										  : best;
}

static void put(int y, int x, enum style style, const char *unicode, const char *ascii)
{
	terminal_print(y, x, 1, style, "%s", terminal_symbol(unicode, ascii));
}

/* A column three rows high: a line at the stroke's level, with an edge if it came from another. */
static void draw_tall(int y, int x, enum stroke before, enum stroke stroke)
{
	const int from = strokes[before].row, to = strokes[stroke].row;
	const enum style style =
		strokes[stroke == STROKE_REST && from != to ? before : stroke].style;

	if (stroke == STROKE_BOTH) {
		for (int row = 0; row < 3; row++)
			put(y + row, x, style, strokes[stroke].unicode, strokes[stroke].ascii);
	} else if (from != to) {
		put(y + 1, x, style, "│", "|");
		put(y + from, x, style, from < to ? "┐" : "┘", "+");
		put(y + to, x, style, from < to ? "└" : "┌", "+");
	} else if (stroke != STROKE_OVER) {
		put(y + to, x, style, stroke == STROKE_WEAK ? "╌" : "─",
		    stroke == STROKE_WEAK ? "'" : "-");
	}
}

static void draw_trace(struct area area, const struct trace *trace)
{
	enum stroke before = STROKE_REST;

	for (int column = 0; column < area.width; column++) {
		const enum stroke stroke = column_stroke(trace, column);

		if (area.height > 1)
			draw_tall(area.y, area.x + column, before, stroke);
		else
			put(area.y, area.x + column, strokes[stroke].style, strokes[stroke].unicode,
			    strokes[stroke].ascii);
		before = stroke;
	}
}

static void draw_ticks(struct area axis, double column_seconds)
{
	const double step = wf_round_step(TICK_COLUMNS * column_seconds * 0.8);
	const bool in_ms = step < 1;

	for (int tick = 0; tick * step / column_seconds < axis.width; tick++) {
		const int x = axis.x + (int)(tick * step / column_seconds + 1e-6);

		terminal_print(axis.y + 1, x, axis.width, STYLE_FAINT, "%g %s",
			       tick * step * (in_ms ? 1000 : 1), in_ms ? "ms" : "s");
		put(axis.y, x, STYLE_FAINT, "┬", "+");
	}
}

/* Marks when the cursor's phase plays, by drawing a band in which nothing else drives. */
static void mark_phase(struct area axis, struct trace *trace, const struct wf_band *band,
		       const struct cell *cursor)
{
	struct wf_band marked = *band;

	for (enum wf_table_id t = 0; t < WF_TABLE_COUNT; t++)
		for (size_t g = 0; g < WF_GROUPS_MAX; g++)
			for (size_t p = 0; p < WF_PHASES; p++)
				marked.tables[t].groups[g].phases[p].level = WF_VSS;
	for (size_t p = 0; p < WF_PHASES; p++)
		if (cursor->kind >= CELL_REPEAT || p == cursor->place.phase ||
		    (cursor->kind == CELL_PAIR_REPEAT && p / 2 == cursor->place.phase / 2))
			marked.tables[cursor->table].groups[cursor->place.group].phases[p].level =
				WF_VSL;
	wf_band_drive(&marked, cursor->table, &trace->drive);
	for (int column = 0; column < axis.width; column++)
		if (column_stroke(trace, column) == STROKE_LOW)
			put(axis.y, axis.x + column, STYLE_WARNING, "━", "=");
}

void drawing_draw(struct area area, int rows, const struct wf_band *band, const struct cell *cursor)
{
	const double seconds = wf_band_timing(band, NULL, WF_POWER_NONE).drive_ms / 1000;
	struct area strip = { area.y, area.x + NAME_COLUMNS, rows,
			      area.width - NAME_COLUMNS - NET_COLUMNS };
	struct trace trace = { .vsh1_volts = wf_level_volts(band, WF_VSH1),
			       .column_seconds = (seconds > 0 ? seconds : 1) / strip.width };

	for (size_t i = 0; i < WF_TABLE_COUNT; i++) {
		const enum wf_table_id table = wf_table_order[i];
		const int middle = strip.y + rows / 2;

		if (!wf_band_shows_table(band, table))
			continue;

		const double net = wf_net_volt_seconds(band, table);
		wf_band_drive(band, table, &trace.drive);
		draw_trace(strip, &trace);
		terminal_print(middle, area.x + 1, NAME_COLUMNS - 1, STYLE_PLAIN, "%s",
			       wf_table_name(band, table));
		terminal_print(middle, strip.x + strip.width, NET_COLUMNS, STYLE_PLAIN,
			       fabs(net) < 1e-9 ? "%8.0f" : "%+8.3g", fabs(net) < 1e-9 ? 0 : net);
		strip.y += rows;
	}
	terminal_repeat(strip.y, strip.x, strip.width, STYLE_FAINT, terminal_symbol("─", "-"));
	terminal_print(strip.y, strip.x + strip.width, NET_COLUMNS, STYLE_FAINT, "%8s", "net V s");
	draw_ticks(strip, trace.column_seconds);
	if (cell_in_tables(cursor))
		mark_phase(strip, &trace, band, cursor);
}
