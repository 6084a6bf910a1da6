/* The drive as a picture: a lane for each table, stacked in one pair of axes. */
#include <math.h>
#include <string.h>

#include "formats/plot/views.h"
#include "libwf/model/names.h"

enum {
	LANE_PIXELS = 112,
	FRAME_PIXELS = 150
};

/* A lane is 1 high; this much of it on either side of 0 V is drawing. */
#define HALF_LANE 0.36

enum layer {
	TO_BLACK,
	TO_WHITE,
	TO_RED,
	OUTLINE,
	PIXEL,
	OVERLAY,
	LAYER_COUNT
};

static const struct {
	const char *style, *title;
} layers[LAYER_COUNT] = {
	[TO_BLACK] = { "using 1:2:1:3:2:4 with boxxyerror fs solid noborder lc rgb '#50555c'",
		       "vsh1: to black" },
	[TO_WHITE] = { "using 1:2:1:3:2:4 with boxxyerror fs solid noborder lc rgb '#a9cdea'",
		       "vsl: to white" },
	[TO_RED] = { "using 1:2:1:3:2:4 with boxxyerror fs solid noborder lc rgb '#d1342f'",
		     "vsh2: red" },
	[OUTLINE] = { "with lines lw 1 lc rgb '#222222'", "" },
	[PIXEL] = { "with lines lw 1 lc rgb '#009e73'", "across the pixel, with VCOM's swing" },
	[OVERLAY] = { "with lines lw 2 lc rgb '#d55e00'", "B" },
};

struct lanes {
	const struct wf_plot *plot;
	struct wf_time_axis axis;
	struct wf_buffer data[LAYER_COUNT];
	double full_volts;
	/* The trace being drawn. */
	enum layer layer;
	double zero_y, last_x, vsh1_volts;
};

static void draw_piece(const struct wf_segment *segment, double from_x, double to_x, void *context)
{
	struct lanes *lanes = context;
	const double y = lanes->zero_y + HALF_LANE * segment->volts / lanes->full_volts;
	const bool continues = fabs(from_x - lanes->last_x) < 1e-3;
	const enum layer fill = segment->volts < 0		      ? TO_WHITE
				: segment->volts == lanes->vsh1_volts ? TO_BLACK
								      : TO_RED;

	wf_buffer_printf(&lanes->data[lanes->layer], "%s%.7g %.4f\n%.7g %.4f\n",
			 continues ? "" : "\n", from_x, y, to_x, y);
	lanes->last_x = to_x;
	if (lanes->layer == OUTLINE && segment->volts != 0)
		wf_buffer_printf(&lanes->data[fill], "%.7g %g %.7g %.4f\n", from_x, lanes->zero_y,
				 to_x, y);
}

static void draw_trace(struct lanes *lanes, enum layer layer, const struct wf_band *band,
		       enum wf_table_id table)
{
	struct wf_drive drive;

	if (layer == PIXEL)
		wf_band_drive(band, table, &drive);
	else
		wf_source_drive(band, table, &drive);
	lanes->layer = layer;
	lanes->last_x = NAN;
	lanes->vsh1_volts = wf_level_volts(band, WF_VSH1);
	if (drive.exact)
		wf_time_axis_walk(&lanes->axis, &drive, draw_piece, lanes);
}

static bool shows_pixel_volts(const struct wf_plot *plot)
{
	return plot->count == 1 && wf_vcom_swings(plot->subjects[0].band);
}

static double full_scale(const struct wf_plot *plot)
{
	double volts = 1;

	for (size_t i = 0; i < plot->count; i++) {
		const struct wf_band *band = plot->subjects[i].band;

		for (enum wf_level level = 0; level < WF_LEVEL_COUNT; level++)
			volts = fmax(volts, fabs(wf_level_volts(band, level)));
		for (enum wf_table_id table = 0; shows_pixel_volts(plot) && table < WF_PIXEL_TABLES;
		     table++)
			volts = fmax(volts, wf_table_charge(band, table).peak_volts);
	}
	return volts;
}

/* The name on the left, unless it repeats the first subject's, and the net charge on the right. */
static void label_table(const struct lanes *lanes, const struct wf_lane *lane, size_t subject,
			struct wf_buffer *script)
{
	const struct wf_plot *plot = lanes->plot;
	const struct wf_band *band = plot->subjects[subject].band;
	const char *name = wf_table_name(band, lane->tables[subject]);
	const char *colour = subject ? "#d55e00" : "#222222";
	const bool second = subject && lane->tables[0] != WF_TABLE_COUNT;

	if (!second || strcmp(name, wf_table_name(plot->subjects[0].band, lane->tables[0])) != 0)
		wf_buffer_printf(script,
				 "set label \"%s\" at graph 0, first %g right offset -5.5,%g font "
				 "'sans Bold' tc rgb '%s'\n",
				 name, lanes->zero_y, second ? -1.2 : 0, colour);
	wf_buffer_printf(
		script,
		"set label \"net %+.4g V·s\" at graph 1, first %g offset 1,%g tc rgb '%s'\n",
		wf_net_volt_seconds(band, lane->tables[subject]), lanes->zero_y,
		0.6 * (double)(plot->count - 1) - 1.2 * (double)subject, colour);
}

static void mark_rails(const struct lanes *lanes, const struct wf_band *band,
		       struct wf_buffer *script)
{
	for (enum wf_level level = WF_VSS; level <= WF_VSL; level++)
		wf_buffer_printf(script, "set ytics add (\"%g V\" %.4f)\n",
				 wf_level_volts(band, level),
				 lanes->zero_y + HALF_LANE * wf_level_volts(band, level) /
							 lanes->full_volts);
}

static void draw_lane(struct lanes *lanes, const struct wf_lane *lane, struct wf_buffer *script)
{
	const struct wf_plot *plot = lanes->plot;
	const struct wf_band *first = plot->subjects[0].band;
	const struct wf_band *last = plot->subjects[plot->count - 1].band;
	const enum wf_table_id table = lane->tables[0];

	mark_rails(lanes, table != WF_TABLE_COUNT ? first : last, script);
	if (table != WF_TABLE_COUNT) {
		label_table(lanes, lane, 0, script);
		wf_plot_groups(&lanes->axis, plot, first, table, lanes->zero_y + HALF_LANE + 0.09,
			       lanes->zero_y - HALF_LANE, script);
		draw_trace(lanes, OUTLINE, first, table);
	}
	if (shows_pixel_volts(plot) && table != WF_VCOM)
		draw_trace(lanes, PIXEL, first, table);
	if (plot->count > 1 && lane->tables[1] != WF_TABLE_COUNT) {
		label_table(lanes, lane, 1, script);
		draw_trace(lanes, OVERLAY, last, lane->tables[1]);
	}
}

static void write_layers(struct lanes *lanes, struct wf_buffer *script)
{
	for (size_t i = 0; i < LAYER_COUNT; i++)
		if (lanes->data[i].size)
			wf_buffer_printf(script, "$layer%zu << END\n%sEND\n", i,
					 lanes->data[i].data);
	wf_buffer_puts(script, "plot -99 notitle");
	for (size_t i = 0; i < LAYER_COUNT; i++) {
		if (lanes->data[i].size)
			wf_buffer_printf(script, ", \\\n  $layer%zu %s title \"%s\"", i,
					 layers[i].style, layers[i].title);
		script->failed |= lanes->data[i].failed;
		wf_buffer_free(&lanes->data[i]);
	}
	wf_buffer_putc(script, '\n');
}

void wf_plot_lanes(const struct wf_plot *plot, struct wf_buffer *script)
{
	struct lanes lanes = { .plot = plot, .full_volts = full_scale(plot) };
	struct wf_lane list[WF_LANES_MAX];
	const int count = (int)wf_plot_list_lanes(plot, list);

	wf_time_axis_init(&lanes.axis, plot);
	wf_gnuplot_begin(script, plot->format, WF_PLOT_WIDTH, FRAME_PIXELS + LANE_PIXELS * count);
	wf_buffer_printf(
		script,
		"set border 1\nset lmargin 13\nset rmargin 18\nset tmargin %zu\nset bmargin 5.5\n"
		"set key at screen 0.5, screen 0 center bottom horizontal Left reverse samplen 2\n"
		"set yrange [%g:0.55]\nset ytics scale 0 nomirror font ',8' (\"\" 9)\n"
		"set grid ytics lc rgb '#dddddd' dt 1\n",
		plot->count + 1, 0.5 - count);
	wf_plot_titles(plot, 0, script);
	wf_time_axis_write(&lanes.axis, plot, script);
	for (int i = 0; i < count; i++) {
		lanes.zero_y = -i;
		draw_lane(&lanes, &list[i], script);
	}
	write_layers(&lanes, script);
}
