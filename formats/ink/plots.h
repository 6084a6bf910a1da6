/* gnuplot scripts of the ink model's results. `columns` is the width of a text plot. */
#ifndef WF_FORMATS_INK_PLOTS_H
#define WF_FORMATS_INK_PLOTS_H

#include "formats/plot/gnuplot.h"
#include "libwf/ink/tune.h"

/* Lightness against time for each table, from black and from white. */
void wf_plot_lightness(struct wf_buffer *script, enum wf_plot_format format, int columns,
		       const struct wf_ink *ink, const struct wf_band *band, double celsius);
/* Ghost against refresh time for each band of a tuned partial waveform, with the choices marked. */
void wf_plot_tradeoff(struct wf_buffer *script, enum wf_plot_format format, int columns,
		      const struct wf_set *set, const struct wf_tuned *tuned, unsigned updates);

#endif
