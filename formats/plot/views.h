/* What the views of waveform.h share. */
#ifndef WF_FORMATS_PLOT_VIEWS_H
#define WF_FORMATS_PLOT_VIEWS_H

#include "formats/plot/waveform.h"
#include "libwf/analysis/segments.h"

enum {
	WF_PLOT_WIDTH = 1100,		   /* pixels */
	WF_LANES_MAX = WF_TABLE_COUNT + 2, /* two red tables beside four transitions */
	WF_WINDOWS_MAX = WF_PLOT_SUBJECTS * WF_TABLE_COUNT * (WF_GROUPS_MAX * WF_PAIRS + 1),
};

/*
 * The time axis. Where repeats are too many to draw it is folded: it keeps windows that hold the
 * first play of every pair of every table, and cuts what lies between them. A position on the axis
 * is in milliseconds until the first cut.
 */
struct wf_time_axis {
	struct wf_time_window {
		double from_s, to_s, x;
	} windows[WF_WINDOWS_MAX];
	size_t count;
	double cut_width, length;
};

typedef void wf_piece_visitor(const struct wf_segment *segment, double from_x, double to_x,
			      void *context);

void wf_time_axis_init(struct wf_time_axis *axis, const struct wf_plot *plot);
double wf_time_axis_x(const struct wf_time_axis *axis, double seconds);
/* Visits what the axis shows of a drive. */
void wf_time_axis_walk(const struct wf_time_axis *axis, const struct wf_drive *drive,
		       wf_piece_visitor *visit, void *context);
/* The range, tics and label, and a mark at each cut. */
void wf_time_axis_write(const struct wf_time_axis *axis, const struct wf_plot *plot,
			struct wf_buffer *script);

/* The table that each subject shows in a lane; WF_TABLE_COUNT where it has none. */
struct wf_lane {
	enum wf_table_id tables[WF_PLOT_SUBJECTS];
};

/* Lists the lanes from the top, and returns their number. */
size_t wf_plot_list_lanes(const struct wf_plot *plot, struct wf_lane lanes[WF_LANES_MAX]);

/* Appends text as a gnuplot string. */
void wf_plot_quotef(struct wf_buffer *script, const char *format, ...) WF_PRINTF(2, 3);
/* A line for each subject, above the plot. */
void wf_plot_titles(const struct wf_plot *plot, int rows, struct wf_buffer *script);

/* The groups of one table: a label for each, at height `y`, and lines from there down to `low_y`.
 */
void wf_plot_groups(const struct wf_time_axis *axis, const struct wf_plot *plot,
		    const struct wf_band *band, enum wf_table_id table, double y, double low_y,
		    struct wf_buffer *script);

void wf_plot_lanes(const struct wf_plot *plot, struct wf_buffer *script);
void wf_plot_text_lanes(const struct wf_plot *wanted, struct wf_buffer *script);
void wf_plot_charge(const struct wf_plot *plot, struct wf_buffer *script);
void wf_plot_bands(const struct wf_plot *plot, struct wf_buffer *script);

/* The columns of a text plot that are not the drawing itself. */
enum {
	WF_TEXT_LEFT = 8,
	WF_TEXT_RIGHT = 12
};

#endif
