#include "formats/ink/plots.h"

#include <math.h>
#include <stdio.h>

#include "libwf/ink/play.h"
#include "libwf/model/names.h"

enum {
	SAMPLES = 600,
	WIDTH_PIXELS = 1000,
	TABLE_PIXELS = 180,
	TABLE_ROWS = 12,
	TRADEOFF_PIXELS = 600,
	TRADEOFF_ROWS = 28,
};

static void begin(struct wf_buffer *script, enum wf_plot_format format, int columns, int rows,
		  int pixels)
{
	if (format == WF_PLOT_TEXT) {
		wf_gnuplot_begin(script, format, columns, rows);
		return;
	}
	wf_gnuplot_begin(script, format, WIDTH_PIXELS, pixels);
	wf_buffer_puts(script, "set grid\n");
}

static void put_title(struct wf_buffer *script, const char *subject, const struct wf_ink *ink)
{
	char title[400];

	snprintf(title, sizeof(title), "%s (%s)", subject, wf_ink_standing(ink));
	wf_buffer_puts(script, " title ");
	wf_gnuplot_quote(script, title);
	wf_buffer_putc(script, '\n');
}

static void put_curve(struct wf_buffer *script, const struct wf_ink_course *course, double start)
{
	double lightness[SAMPLES];

	wf_ink_sample(course, (struct wf_ink_pixel){ start, 0 }, lightness, SAMPLES);
	for (size_t i = 0; i < SAMPLES; i++)
		wf_buffer_printf(script, "%.9g %.4f\n",
				 1000 * course->seconds * (double)i / (SAMPLES - 1), lightness[i]);
	wf_buffer_puts(script, "e\n");
}

static void put_table(struct wf_buffer *script, const struct wf_ink_course *course,
		      const char *name)
{
	wf_buffer_printf(script, "set xrange [0:%.9g]\nset ylabel ",
			 fmax(1, 1000 * course->seconds));
	wf_gnuplot_quote(script, name);
	wf_buffer_puts(script, "\nplot '-' with lines lw 3 lc rgb '#202020' title 'from black', "
			       "'-' with lines lw 2 lc rgb '#E69F00' title 'from white'\n");
	put_curve(script, course, 0);
	put_curve(script, course, 1);
}

void wf_plot_lightness(struct wf_buffer *script, enum wf_plot_format format, int columns,
		       const struct wf_ink *ink, const struct wf_band *band, double celsius)
{
	struct wf_ink_course course;
	char subject[100];
	int tables = 0;

	for (enum wf_table_id table = 0; table < WF_PIXEL_TABLES; table++)
		tables += wf_band_has_table(band, table);
	begin(script, format, columns, tables * TABLE_ROWS, tables * TABLE_PIXELS);
	snprintf(subject, sizeof(subject), "Lightness against time in ms, at %g C", celsius);
	wf_buffer_printf(script,
			 "set yrange [-0.15:1.15]\nset ytics 0,0.5,1\nset key outside right\n"
			 "set lmargin 12\nset multiplot layout %d,1",
			 tables);
	put_title(script, subject, ink);
	for (size_t i = 0; i < WF_TABLE_COUNT; i++) {
		const enum wf_table_id table = wf_table_order[i];

		if (table >= WF_PIXEL_TABLES || !wf_band_has_table(band, table))
			continue;
		wf_ink_course_init(&course, ink, band, table, celsius);
		put_table(script, &course, wf_table_name(band, table));
	}
	wf_buffer_puts(script, "unset multiplot\n");
}

static void put_points(struct wf_buffer *script, const struct wf_tuned *points, size_t count)
{
	for (size_t i = 0; i < count; i++)
		wf_buffer_printf(script, "%.3f %.6f\n", points[i].refresh_ms, points[i].run.ghost);
	wf_buffer_puts(script, "e\n");
}

void wf_plot_tradeoff(struct wf_buffer *script, enum wf_plot_format format, int columns,
		      const struct wf_set *set, const struct wf_tuned *tuned, unsigned updates)
{
	const struct wf_waveform *waveform = set->waveforms;
	const struct wf_ink ink = wf_ink_of(&set->panel);
	struct wf_tuned points[WF_TRADEOFF_POINTS];
	char subject[100];

	begin(script, format, columns, TRADEOFF_ROWS, TRADEOFF_PIXELS);
	snprintf(subject, sizeof(subject), "Ghost after %u updates", updates);
	wf_buffer_puts(script, "set xlabel 'refresh time, ms'\nset logscale y\n"
			       "set yrange [0.001:1]\nset key outside right\nset");
	put_title(script, subject, &ink);
	wf_buffer_puts(script, "plot ");
	for (size_t i = 0; i < waveform->band_count; i++) {
		const double warmth = (double)i / fmax(1, (double)waveform->band_count - 1);

		wf_buffer_printf(script, "'-' with lines lw 2 lc rgb hsv2rgb(%.3f,1,0.8) title ",
				 0.66 * (1 - warmth));
		wf_gnuplot_quote(script, wf_band_label(&waveform->bands[i]).text);
		wf_buffer_puts(script, ", ");
	}
	wf_buffer_puts(script, "'-' with points pt 7 ps 1.5 lc rgb 'black' title 'chosen'\n");
	for (size_t i = 0; i < waveform->band_count; i++)
		put_points(script, points,
			   wf_tune_tradeoff(&set->panel, &waveform->bands[i], updates, points));
	put_points(script, tuned, waveform->band_count);
}
