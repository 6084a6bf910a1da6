/* gnuplot scripts that show waveforms. */
#ifndef WF_FORMATS_PLOT_WAVEFORM_H
#define WF_FORMATS_PLOT_WAVEFORM_H

#include "formats/plot/gnuplot.h"
#include "libwf/model/set.h"

enum {
	WF_PLOT_SUBJECTS = 2
};

enum wf_view {
	WF_VIEW_DRIVE,	/* a lane for each table: volts against time */
	WF_VIEW_CHARGE, /* running volt-seconds */
	WF_VIEW_BANDS,	/* refresh time against temperature */
	WF_VIEW_COUNT
};

extern const char *const wf_view_names[WF_VIEW_COUNT];

struct wf_plot_subject {
	const struct wf_set *set;
	/* The band to draw. The view of bands draws the whole set. */
	const struct wf_waveform *waveform;
	const struct wf_band *band;
};

struct wf_plot {
	enum wf_view view;
	enum wf_plot_format format;
	int columns;  /* for text */
	size_t count; /* a second subject is laid over the first */
	struct wf_plot_subject subjects[WF_PLOT_SUBJECTS];
};

/* The first waveform's band for room temperature, or else its first. */
struct wf_plot_subject wf_plot_subject_of(const struct wf_set *set);
void wf_plot_script(const struct wf_plot *plot, struct wf_buffer *script);

#endif
