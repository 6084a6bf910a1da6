/* The two views that are plain curves: running charge, and refresh time against temperature. */
#include <math.h>

#include "formats/plot/step_labels.h"
#include "formats/plot/views.h"
#include "libwf/analysis/timing.h"
#include "libwf/check/gaps.h"
#include "libwf/model/names.h"

enum {
	HEIGHT_PIXELS = 560,
	HEIGHT_ROWS = 23
};

/* Without a panel or a band limit to go by. */
#define USUAL_COLDEST_C 0.0
#define USUAL_WARMEST_C 50.0
/* A limit this far out stands for "and beyond". */
#define OPEN_END_C 126.0
#define MARGIN_C 5.0
/* The top of the time axis, over the longest time. */
#define HEADROOM 1.2

/* Told apart by the colour-blind too. The tables white, red and black get the second to fourth. */
static const char *const colours[] = { "#009e73", "#56b4e9", "#d55e00",
				       "#222222", "#cc79a7", "#e69f00" };

static void begin(const struct wf_plot *plot, struct wf_buffer *script)
{
	if (plot->format == WF_PLOT_TEXT) {
		wf_gnuplot_begin(script, plot->format, plot->columns, HEIGHT_ROWS);
		wf_buffer_puts(script, "set tics scale 0\nset key below Left reverse samplen 2\n");
	} else {
		wf_gnuplot_begin(script, plot->format, WF_PLOT_WIDTH, HEIGHT_PIXELS);
		wf_buffer_puts(script, "set grid ytics lc rgb '#dddddd' dt 1\n"
				       "set key outside right top Left reverse samplen 3\n");
	}
	wf_buffer_puts(script, "set border 3\nset tics nomirror out\n");
}

/* Adds curve number `index`, whose data block has been written, to a plot command. Later curves are
 * thinner, so that one which coincides with another does not hide it. */
static void add_curve(const struct wf_plot *plot, size_t index, size_t colour, size_t subject,
		      struct wf_buffer *command)
{
	wf_buffer_printf(command, "%s$curve%zu with lines ", index ? ", \\\n  " : "plot ", index);
	if (plot->format == WF_PLOT_TEXT)
		wf_buffer_printf(command, "lt %zu title ", index + 1);
	else
		wf_buffer_printf(command, "lw %g dt %zu lc rgb '%s' title ",
				 colour < 4 ? 4.5 - (double)colour : 1.5, subject + 1,
				 colours[colour % WF_COUNT(colours)]);
}

static void finish(struct wf_buffer *command, struct wf_buffer *script)
{
	wf_buffer_printf(script, "%s\n", wf_buffer_text(command));
	script->failed |= command->failed;
	wf_buffer_free(command);
}

static const char *subject_mark(const struct wf_plot *plot, size_t subject)
{
	return plot->count == 1 ? "" : subject ? "B " : "A ";
}

static void charge_piece(const struct wf_segment *segment, double from_x, double to_x, void *script)
{
	wf_buffer_printf(script, "%.7g %.6g\n%.7g %.6g\n", from_x, segment->volt_seconds, to_x,
			 segment->volt_seconds +
				 segment->volts * (segment->end_s - segment->start_s));
}

void wf_plot_charge(const struct wf_plot *plot, struct wf_buffer *script)
{
	struct wf_buffer command = { 0 };
	struct wf_time_axis axis;
	struct wf_drive drive;
	size_t curves = 0;
	double peak = 0.1;

	begin(plot, script);
	wf_time_axis_init(&axis, plot);
	wf_time_axis_write(&axis, plot, script);
	wf_plot_titles(plot, HEIGHT_ROWS, script);
	for (size_t i = 0; i < WF_PIXEL_TABLES * plot->count; i++) {
		const enum wf_table_id table = wf_table_order[i % WF_PIXEL_TABLES];
		const size_t subject = i / WF_PIXEL_TABLES;
		const struct wf_band *band = plot->subjects[subject].band;

		if (!wf_band_has_table(band, table))
			continue;

		const struct wf_charge charge = wf_table_charge(band, table);
		peak = fmax(peak, charge.peak_volt_seconds);
		wf_band_drive(band, table, &drive);
		wf_buffer_printf(script, "$curve%zu << END\n0 0\n", curves);
		wf_time_axis_walk(&axis, &drive, charge_piece, script);
		wf_buffer_printf(script, "%.7g %.6g\nEND\n", axis.length, charge.net_volt_seconds);
		add_curve(plot, curves++, i % WF_PIXEL_TABLES, subject, &command);
		wf_plot_quotef(&command, "%s%s, net %+.3g%s", subject_mark(plot, subject),
			       wf_table_name(band, table), charge.net_volt_seconds,
			       drive.exact ? "" : " (drawn without VCOM)");
	}
	wf_buffer_printf(script, "set tmargin %zu\nset yrange [%g:%g]\n", plot->count + 2,
			 -1.1 * peak, 1.1 * peak);
	if (plot->format == WF_PLOT_TEXT)
		wf_buffer_printf(script,
				 "set label 'V.s, + towards black' at character 0, character %zu\n",
				 HEIGHT_ROWS - 1 - plot->count);
	else
		wf_buffer_puts(script, "set ylabel 'running charge, V·s (+ towards black)'\n"
				       "set xzeroaxis lt 1 lc rgb '#888888'\n");
	finish(&command, script);
}

struct span {
	double coldest_c, warmest_c;
};

static void include(struct span *span, double celsius)
{
	if (fabs(celsius) < OPEN_END_C) {
		span->coldest_c = fmin(span->coldest_c, celsius);
		span->warmest_c = fmax(span->warmest_c, celsius);
	}
}

static struct span span_of(const struct wf_plot *plot)
{
	struct span span = { INFINITY, -INFINITY };

	for (size_t i = 0; i < plot->count; i++) {
		const struct wf_set *set = plot->subjects[i].set;

		include(&span, set->panel.coldest_c);
		include(&span, set->panel.warmest_c);
		for (size_t w = 0; w < set->waveform_count; w++) {
			for (size_t b = 0; b < set->waveforms[w].band_count; b++) {
				include(&span, set->waveforms[w].bands[b].above_c);
				include(&span, set->waveforms[w].bands[b].upto_c);
			}
		}
	}
	if (span.coldest_c > span.warmest_c)
		span = (struct span){ USUAL_COLDEST_C, USUAL_WARMEST_C };
	return (struct span){ span.coldest_c - MARGIN_C, span.warmest_c + MARGIN_C };
}

static void mark_gap(const struct wf_plot *plot, const struct wf_waveform *waveform,
		     const struct wf_stretch *gap, size_t row, struct wf_buffer *script)
{
	const double from_c = gap->above_c;
	const double to_c = gap->upto_c;
	const bool text = plot->format == WF_PLOT_TEXT;

	if (!text)
		wf_buffer_printf(
			script,
			"set object rect from %g,graph 0 to %g,graph 1 back fc rgb '#d1342f' "
			"fs transparent solid 0.12 noborder\n",
			from_c, to_c);
	wf_buffer_puts(script, "set label ");
	wf_plot_quotef(script, "gap: %s", waveform->name);
	wf_buffer_printf(script, " at %g,graph 1 center front offset 0,%d%s\n", (from_c + to_c) / 2,
			 (text ? 0 : -1) - (int)(row % 6), text ? "" : " tc rgb '#d1342f'");
}

/* Also notes each step in `labels`. */
static void write_steps(const struct wf_plot *plot, const struct wf_set *set,
			const struct wf_waveform *waveform, size_t index,
			struct wf_step_labels *labels, struct wf_buffer *script)
{
	const struct span span = span_of(plot);
	struct wf_stretch stretch = { .upto_c = -INFINITY };
	struct wf_buffer marks = { 0 };

	wf_buffer_printf(script, "$curve%zu << END\n", index);
	while (wf_next_stretch(waveform, &stretch)) {
		const double from_c = fmax(stretch.above_c, span.coldest_c);
		const double to_c = fmin(stretch.upto_c, span.warmest_c);
		struct wf_stretch gap;

		if (!stretch.band) {
			if (wf_gap_matters(set, waveform, &stretch, &gap))
				mark_gap(plot, waveform, &gap, index, &marks);
			wf_buffer_putc(script, '\n');
		} else if (from_c < to_c) {
			/* That leaves out the band at the sensor's reset value. */
			const double ms = wf_band_timing(stretch.band, &set->panel, WF_POWER_CYCLE)
						  .refresh_ms;

			wf_buffer_printf(script, "%g %.1f\n%g %.1f\n", from_c, ms, to_c, ms);
			wf_step_labels_add(labels, (struct wf_level_step){
							   from_c, to_c, ms,
							   colours[index % WF_COUNT(colours)] });
		}
	}
	wf_buffer_puts(script, "END\n");
	finish(&marks, script);
}

void wf_plot_bands(const struct wf_plot *plot, struct wf_buffer *script)
{
	const struct wf_panel *panel = &plot->subjects[0].set->panel;
	const struct span span = span_of(plot);
	struct wf_buffer command = { 0 };
	struct wf_step_labels labels = { .highest = 1 };
	size_t curves = 0;

	begin(plot, script);
	for (size_t i = 0; i < plot->count; i++) {
		const struct wf_set *set = plot->subjects[i].set;

		for (size_t w = 0; w < set->waveform_count; w++) {
			write_steps(plot, set, &set->waveforms[w], curves, &labels, script);
			add_curve(plot, curves, curves, 0, &command);
			curves++;
			wf_plot_quotef(&command, "%s%s", subject_mark(plot, i),
				       set->waveforms[w].name);
		}
	}
	wf_buffer_puts(script,
		       "set title 'Refresh time in ms, with power-up and power-down'\nset xlabel ");
	if (isnan(panel->coldest_c)) {
		wf_plot_quotef(script, "temperature, C");
	} else {
		wf_plot_quotef(script, "temperature, C (%s works from %g to %g)", panel->name,
			       panel->coldest_c, panel->warmest_c);
		for (int end = 0; end < 2 && plot->format != WF_PLOT_TEXT; end++)
			wf_buffer_printf(script,
					 "\nset arrow from %g,graph 0 rto 0,graph 1 nohead dt 2 lc "
					 "rgb '#999999'",
					 end ? panel->warmest_c : panel->coldest_c);
	}
	wf_buffer_printf(script, "\nset xrange [%g:%g]\nset yrange [0:%g]\nset format y '%%.10g'\n",
			 span.coldest_c, span.warmest_c, HEADROOM * labels.highest);
	if (plot->format != WF_PLOT_TEXT)
		wf_step_labels_write(&labels, span.warmest_c - span.coldest_c,
				     HEADROOM * labels.highest, script);
	finish(&command, script);
}
