/* VCOM statistics as gnuplot scripts. */
#ifndef WF_PROGRAMMER_STATION_JOURNAL_CHARTS_H
#define WF_PROGRAMMER_STATION_JOURNAL_CHARTS_H

#include "formats/plot/gnuplot.h"
#include "programmer/station/journal/query.h"

/* Each follows wf_gnuplot_begin(), and needs at least one VCOM value. */
void wf_chart_histogram(const struct wf_statistics *statistics, struct wf_buffer *script);
/* The latest units in order above their moving ranges, with control limits and signals. */
void wf_chart_control(const struct wf_statistics *statistics, struct wf_buffer *script);

#endif
