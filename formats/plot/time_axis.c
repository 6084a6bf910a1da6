#include <math.h>
#include <stdlib.h>

#include "formats/plot/views.h"

enum {
	/* Past this many phases in a lane, single ones can no longer be told apart. */
	PICTURE_SEGMENTS = 400,
	TEXT_SEGMENTS_PER_COLUMN = 1,
	PICTURE_TICS = 11,
	TEXT_TIC_COLUMNS = 12,
};

/* The share of the axis that a cut takes. */
#define CUT_SHARE 0.025

static void add_window(struct wf_time_axis *axis, double from_s, double seconds)
{
	axis->windows[axis->count++] =
		(struct wf_time_window){ .from_s = from_s, .to_s = from_s + seconds };
}

/* The last window is empty. It marks the end, so that the final repeats get their cut. */
static void add_first_plays(struct wf_time_axis *axis, const struct wf_drive *drive)
{
	double now_s = 0;

	for (const struct wf_drive_group *g = drive->groups; g < drive->groups + drive->count;
	     g++) {
		const double first_pair_s = wf_drive_pair_seconds(g, 0);

		add_window(axis, now_s, first_pair_s);
		if (wf_drive_pair_seconds(g, 1) > 0)
			add_window(axis, now_s + first_pair_s * g->pair_plays[0],
				   wf_drive_pair_seconds(g, 1));
		now_s += wf_drive_group_seconds(g) * g->plays;
	}
	add_window(axis, now_s, 0);
}

static int by_start(const void *a, const void *b)
{
	const double difference = ((const struct wf_time_window *)a)->from_s -
				  ((const struct wf_time_window *)b)->from_s;

	return (difference > 0) - (difference < 0);
}

/* Joins windows that are no more than `gap_s` apart, and returns the time that they show. */
static double join_windows(struct wf_time_axis *axis, double gap_s)
{
	size_t last = 0;
	double shown_s = 0;

	for (size_t i = 1; i < axis->count; i++) {
		if (axis->windows[i].from_s - axis->windows[last].to_s <= gap_s)
			axis->windows[last].to_s =
				fmax(axis->windows[last].to_s, axis->windows[i].to_s);
		else
			axis->windows[++last] = axis->windows[i];
	}
	axis->count = last + 1;
	for (size_t i = 0; i < axis->count; i++)
		shown_s += axis->windows[i].to_s - axis->windows[i].from_s;
	return shown_s;
}

void wf_time_axis_init(struct wf_time_axis *axis, const struct wf_plot *plot)
{
	const int drawable =
		plot->format == WF_PLOT_TEXT
			? (plot->columns - WF_TEXT_LEFT - WF_TEXT_RIGHT) * TEXT_SEGMENTS_PER_COLUMN
			: PICTURE_SEGMENTS;
	double segments = 0;
	struct wf_drive drive;

	axis->count = 0;
	for (size_t i = 0; i < plot->count; i++) {
		for (enum wf_table_id table = 0; table < WF_TABLE_COUNT; table++) {
			wf_source_drive(plot->subjects[i].band, table, &drive);
			add_first_plays(axis, &drive);
			segments = fmax(segments, (double)wf_drive_segment_count(&drive));
		}
	}
	qsort(axis->windows, axis->count, sizeof(axis->windows[0]), by_start);

	const double cut_s = CUT_SHARE * join_windows(axis, segments > drawable ? 1e-6 : INFINITY);
	join_windows(axis, cut_s);
	axis->cut_width = 1000 * cut_s;
	axis->length = -axis->cut_width;
	for (struct wf_time_window *w = axis->windows; w < axis->windows + axis->count; w++) {
		w->x = axis->length + axis->cut_width;
		axis->length = w->x + 1000 * (w->to_s - w->from_s);
	}
	axis->length = fmax(axis->length, 1);
}

double wf_time_axis_x(const struct wf_time_axis *axis, double seconds)
{
	const struct wf_time_window *w = axis->windows;

	while (w + 1 < axis->windows + axis->count && seconds > w->to_s + 1e-6)
		w++;
	return w->x + 1000 * fmax(0, seconds - w->from_s);
}

struct placing {
	const struct wf_time_window *window;
	wf_piece_visitor *visit;
	void *context;
};

static void place(const struct wf_segment *segment, void *context)
{
	const struct placing *placing = context;
	const struct wf_time_window *w = placing->window;

	placing->visit(segment, w->x + 1000 * (segment->start_s - w->from_s),
		       w->x + 1000 * (segment->end_s - w->from_s), placing->context);
}

void wf_time_axis_walk(const struct wf_time_axis *axis, const struct wf_drive *drive,
		       wf_piece_visitor *visit, void *context)
{
	for (const struct wf_time_window *w = axis->windows; w < axis->windows + axis->count; w++)
		wf_drive_segments(drive, w->from_s, w->to_s, place,
				  &(struct placing){ w, visit, context });
}

/* True times at the starts of windows, thinned out so that they do not collide. */
static void write_folded_tics(const struct wf_time_axis *axis, int tics, struct wf_buffer *script)
{
	const double spacing = axis->length / tics;
	double last_x = 0;

	wf_buffer_puts(script, "set xtics (\"0\" 0");
	for (const struct wf_time_window *w = axis->windows + 1; w < axis->windows + axis->count;
	     w++) {
		if (w->x - last_x >= spacing && axis->length - w->x >= spacing) {
			wf_buffer_printf(script, ", \"%.0f\" %.9g", 1000 * w->from_s, w->x);
			last_x = w->x;
		}
	}
	wf_buffer_printf(script, ", \"%.0f\" %.9g)\n", 1000 * axis->windows[axis->count - 1].to_s,
			 axis->length);
}

double wf_round_step(double wanted)
{
	const double decade = pow(10, floor(log10(wanted)));
	const double ratio = wanted / decade;

	return decade * (ratio <= 1 ? 1 : ratio <= 2 ? 2 : ratio <= 5 ? 5 : 10);
}

void wf_time_axis_write(const struct wf_time_axis *axis, const struct wf_plot *plot,
			struct wf_buffer *script)
{
	const bool text = plot->format == WF_PLOT_TEXT;
	const int tics = text ? plot->columns / TEXT_TIC_COLUMNS : PICTURE_TICS;

	wf_buffer_printf(script, "set xrange [0:%.9g]\nset format x '%%.10g'\n", axis->length);
	if (axis->count > 1)
		write_folded_tics(axis, tics, script);
	else
		wf_buffer_printf(script, "set xtics %g\n", wf_round_step(axis->length / tics));
	wf_buffer_printf(script, "set xtics nomirror out%s\nset xlabel \"ms%s\"\n",
			 text ? " scale 0" : "",
			 axis->count == 1 ? ""
			 : text		  ? "; repeats are folded where the drawing breaks"
				: "; repeats are drawn once, and folded in the grey bars");
	for (size_t i = 1; i < axis->count && !text; i++)
		wf_buffer_printf(
			script,
			"set object rect from %.9g,graph 0 to %.9g,graph 1 back fc rgb '#e6e6e6' "
			"fs solid noborder\n",
			axis->windows[i].x - axis->cut_width, axis->windows[i].x);
}
