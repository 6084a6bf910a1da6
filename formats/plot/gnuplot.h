/* Writing gnuplot scripts and running them, with no shell. */
#ifndef WF_FORMATS_PLOT_GNUPLOT_H
#define WF_FORMATS_PLOT_GNUPLOT_H

#include "libwf/base/buffer.h"

enum wf_plot_format {
	WF_PLOT_TEXT,
	WF_PLOT_PNG,
	WF_PLOT_SVG,
	WF_PLOT_PDF
};

/* By the file's extension; text for NULL and "-". */
enum wf_status wf_plot_format_of(const char *path, enum wf_plot_format *format,
				 struct wf_error *err);
/* Starts a script that draws to standard output. Sizes are characters for text, else pixels. */
void wf_gnuplot_begin(struct wf_buffer *script, enum wf_plot_format format, int width, int height);
/* Appends `text` as a string literal that gnuplot shows and never evaluates. */
void wf_gnuplot_quote(struct wf_buffer *script, const char *text);
/* Runs the script, and appends the picture that it draws. */
enum wf_status wf_gnuplot_run(const struct wf_buffer *script, struct wf_buffer *picture,
			      struct wf_error *err);

/* For an axis: the smallest of 1, 2, 5, 10, 20 ... that is not under `wanted`. */
double wf_round_step(double wanted);

#endif
