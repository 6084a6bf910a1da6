/* The drive in a terminal. Lines are illegible there, so each level is a row of characters. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "formats/plot/views.h"
#include "libwf/model/names.h"

enum {
	LANE_ROWS = 3, /* positive, 0 V, negative */
	AXIS_ROWS = 4,
	COLUMNS_MAX = 400,
};

struct lane {
	char rows[LANE_ROWS][COLUMNS_MAX + 1];
	int width;
	double length, vsh1_volts;
};

/* Every phase gets at least a column, however short it is. */
static void draw_piece(const struct wf_segment *segment, double from_x, double to_x, void *context)
{
	struct lane *lane = context;
	const int first = (int)fmin(round(from_x / lane->length * lane->width), lane->width - 1);
	const int end = (int)fmin(round(to_x / lane->length * lane->width), lane->width);
	const int row = segment->volts > 0 ? 0 : segment->volts < 0 ? 2 : 1;
	const bool weak = wf_drive_is_weak(segment->volts, lane->vsh1_volts);

	memset(lane->rows[row] + first,
	       row == 1 ? '-'
	       : weak	? 'r'
			: '#',
	       end > first ? (size_t)(end - first) : 1);
}

static void write_lane(const struct wf_plot *plot, const struct wf_time_axis *axis, size_t subject,
		       enum wf_table_id table, int top, struct wf_buffer *script)
{
	const struct wf_band *band = plot->subjects[subject].band;
	struct lane lane = {
		.width = plot->columns - WF_TEXT_LEFT - WF_TEXT_RIGHT,
		.length = axis->length,
		.vsh1_volts = wf_level_volts(band, WF_VSH1),
	};
	char margins[LANE_ROWS][WF_TEXT_LEFT + 16];
	struct wf_drive drive;

	for (size_t row = 0; row < LANE_ROWS; row++)
		memset(lane.rows[row], ' ', (size_t)lane.width);
	wf_source_drive(band, table, &drive);
	wf_time_axis_walk(axis, &drive, draw_piece, &lane);
	snprintf(margins[0], sizeof(margins[0]), "%+6.3gV", lane.vsh1_volts);
	snprintf(margins[1], sizeof(margins[1]), "%-5s %c", wf_table_name(band, table),
		 plot->count > 1 ? (int)('A' + subject) : ' ');
	snprintf(margins[2], sizeof(margins[2]), "%+6.3gV", wf_level_volts(band, WF_VSL));
	for (int row = 0; row < LANE_ROWS; row++) {
		wf_buffer_puts(script, "set label ");
		wf_plot_quotef(script, "%s|%s|", margins[row], lane.rows[row]);
		wf_buffer_printf(script, " at character 0, character %d front\n", top - row);
	}
	wf_buffer_printf(script, "set label \"%+.3g V.s\" at character %d, character %d front\n",
			 wf_net_volt_seconds(band, table), plot->columns - WF_TEXT_RIGHT + 1,
			 top - 1);
}

/* A row of group labels goes above the first lane, and above each one that is timed otherwise. */
static bool needs_groups(const struct wf_table *table, const struct wf_table *above)
{
	return wf_table_length(table) && (!above || !wf_same_timeline(table, above));
}

/* Returns the rows that the lanes take. With no script, it only counts them. */
static int write_lanes(const struct wf_plot *plot, const struct wf_time_axis *axis, int top,
		       struct wf_buffer *script)
{
	struct wf_lane lanes[WF_LANES_MAX];
	const size_t count = wf_plot_list_lanes(plot, lanes);
	const struct wf_table *above = NULL;
	int rows = 0;

	for (size_t i = 0; i < count * plot->count; i++) {
		const enum wf_table_id table = lanes[i / plot->count].tables[i % plot->count];
		const struct wf_band *band = plot->subjects[i % plot->count].band;

		if (table == WF_TABLE_COUNT)
			continue;
		if (script && needs_groups(&band->tables[table], above))
			wf_plot_groups(axis, plot, band, table, top - rows, 0, script);
		if (script)
			write_lane(plot, axis, i % plot->count, table, top - rows - 1, script);
		rows += 1 + LANE_ROWS;
		above = &band->tables[table];
	}
	return rows;
}

void wf_plot_text_lanes(const struct wf_plot *wanted, struct wf_buffer *script)
{
	struct wf_plot plot = *wanted;
	struct wf_time_axis axis;

	plot.columns = plot.columns < COLUMNS_MAX ? plot.columns : COLUMNS_MAX;
	wf_time_axis_init(&axis, &plot);

	const int top = AXIS_ROWS - 2 + write_lanes(&plot, &axis, 0, NULL);
	const int rows = top + 1 + (int)plot.count;
	wf_gnuplot_begin(script, plot.format, plot.columns, rows);
	/* The y axis counts rows of the terminal. */
	wf_buffer_printf(script,
			 "unset key\nunset ytics\nset border 1\nset lmargin %d\nset rmargin %d\n"
			 "set bmargin 2\nset tmargin 0\nset yrange [2:%d]\n",
			 WF_TEXT_LEFT, WF_TEXT_RIGHT - 1, rows - 1);
	wf_plot_titles(&plot, rows, script);
	wf_time_axis_write(&axis, &plot, script);
	write_lanes(&plot, &axis, top, script);
	wf_buffer_puts(script, "plot -99\n");
}
