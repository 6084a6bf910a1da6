#include "libwf/ink/assess.h"

#include <math.h>

#include "libwf/analysis/timing.h"
#include "libwf/edit/temperature/curve.h"
#include "libwf/ink/play.h"

enum {
	COLOURS = 2, /* black, then white */
	RUN_FRAMES_MAX = 1000000,
};

const char *const wf_ink_limit_names[WF_INK_LIMIT_COUNT] = { "none", "ghost", "drift", "charge" };

double wf_ink_band_celsius(const struct wf_band *band, const struct wf_panel *panel)
{
	double coldest, warmest;

	if ((isinf(band->above_c) && isinf(band->upto_c)) || wf_range_is_unmeasured(band->above_c))
		return WF_ROOM_C;
	if (band->kind == WF_GREY)
		return wf_middle_celsius(band->above_c, band->upto_c, panel);
	wf_operating_range(panel, &coldest, &warmest);
	return fmin(fmax(band->above_c, coldest), band->upto_c);
}

enum wf_table_id wf_ink_transition(const struct wf_band *band, bool was_white, bool white)
{
	const bool sees_old = !band->layout->colour_tables;

	return (enum wf_table_id)(2 * (was_white && sees_old) + white);
}

struct wf_ink_outcome wf_ink_outcome(const struct wf_ink *ink, const struct wf_band *band,
				     enum wf_table_id table, double celsius)
{
	struct wf_ink_course course;
	struct wf_ink_pixel black = { 0, 0 }, white = { 1, 0 };

	wf_ink_course_init(&course, ink, band, table, celsius);

	const uint64_t black_flashes = wf_ink_play(&course, &black);
	const uint64_t white_flashes = wf_ink_play(&course, &white);

	return (struct wf_ink_outcome){
		.from_black = black.lightness,
		.from_white = white.lightness,
		.flashes = black_flashes > white_flashes ? black_flashes : white_flashes,
	};
}

double wf_ink_level(const struct wf_ink *ink, const struct wf_band *band, enum wf_table_id table,
		    double celsius)
{
	const struct wf_ink_outcome outcome = wf_ink_outcome(ink, band, table, celsius);

	return (outcome.from_black + outcome.from_white) / 2;
}

size_t wf_ink_grey_order(const struct wf_ink *ink, const struct wf_band *band, double celsius,
			 enum wf_table_id order[WF_PIXEL_TABLES])
{
	double levels[WF_PIXEL_TABLES];
	size_t count = 0;

	for (enum wf_table_id table = 0; table < WF_PIXEL_TABLES; table++) {
		if (!wf_band_has_table(band, table))
			continue;

		size_t at = count++;

		levels[table] = wf_ink_level(ink, band, table, celsius);
		for (; at > 0 && levels[order[at - 1]] > levels[table]; at--)
			order[at] = order[at - 1];
		order[at] = table;
	}
	return count;
}

double wf_ink_grey_spacing(const struct wf_ink *ink, const struct wf_band *band, double celsius)
{
	double levels[WF_PIXEL_TABLES], smallest = INFINITY;
	size_t count = 0;

	for (enum wf_table_id table = 0; table < WF_PIXEL_TABLES; table++) {
		if (!wf_band_has_table(band, table))
			continue;
		levels[count] = wf_ink_level(ink, band, table, celsius);
		for (size_t other = 0; other < count; other++)
			smallest = fmin(smallest, fabs(levels[count] - levels[other]));
		count++;
	}
	return smallest;
}

/*
 * N updates give 2^N histories. The lighter of two pixels stays the lighter under the same drive,
 * but for their remnants, so it is enough to follow the two extremes of each colour.
 */
struct extremes {
	struct wf_ink_pixel darkest, lightest;
};

struct follower {
	const struct wf_ink *ink;
	struct wf_ink_course courses[COLOURS][COLOURS]; /* old, new */
	struct extremes shown[COLOURS];
	struct wf_ink_pixel unchanged[COLOURS];
	unsigned most_updates;
	struct wf_ink_run run;
};

static void follower_init(struct follower *follower, const struct wf_ink *ink,
			  const struct wf_band *band, double celsius)
{
	const uint64_t frames = wf_band_timing(band, NULL, WF_POWER_NONE).frames;

	follower->ink = ink;
	follower->run = (struct wf_ink_run){ 0 };
	follower->most_updates = (unsigned)fmax(
		1, fmin(WF_INK_UPDATES_MAX, RUN_FRAMES_MAX / fmax(1, (double)frames)));
	for (int old = 0; old < COLOURS; old++) {
		const struct wf_ink_pixel settled = { old, 0 };

		follower->unchanged[old] = settled;
		follower->shown[old] = (struct extremes){ settled, settled };
		for (int next = 0; next < COLOURS; next++)
			wf_ink_course_init(&follower->courses[old][next], ink, band,
					   wf_ink_transition(band, old, next), celsius);
	}
}

static struct wf_ink_pixel updated(const struct follower *follower, int old, int next,
				   struct wf_ink_pixel pixel)
{
	wf_ink_play(&follower->courses[old][next], &pixel);
	wf_ink_rest(follower->ink, WF_INK_PAUSE_SECONDS, &pixel, 1);
	return pixel;
}

static void widen(struct extremes *extremes, struct wf_ink_pixel pixel)
{
	if (pixel.lightness < extremes->darkest.lightness)
		extremes->darkest = pixel;
	if (pixel.lightness > extremes->lightest.lightness)
		extremes->lightest = pixel;
}

static void follow_update(struct follower *follower)
{
	struct wf_ink_run *run = &follower->run;
	struct extremes shown[COLOURS];

	for (int next = 0; next < COLOURS; next++) {
		const struct wf_ink_pixel same =
			updated(follower, next, next, follower->unchanged[next]);
		struct extremes *now = &shown[next];

		follower->unchanged[next] = same;
		*now = (struct extremes){ same, same };
		for (int old = 0; old < COLOURS; old++) {
			widen(now, updated(follower, old, next, follower->shown[old].darkest));
			widen(now, updated(follower, old, next, follower->shown[old].lightest));
		}
		run->ghost = fmax(run->ghost, now->lightest.lightness - now->darkest.lightness);
		run->drift = fmax(run->drift, fabs(same.lightness - next));
	}
	follower->shown[0] = shown[0];
	follower->shown[1] = shown[1];
	if (++run->updates == 1)
		run->contrast = shown[1].darkest.lightness - shown[0].lightest.lightness;
}

struct wf_ink_run wf_ink_run(const struct wf_ink *ink, const struct wf_band *band, double celsius,
			     unsigned updates)
{
	struct follower follower;

	follower_init(&follower, ink, band, celsius);
	while (follower.run.updates < updates && follower.run.updates < follower.most_updates)
		follow_update(&follower);
	return follower.run;
}

/* The most charge that an update leaves behind, over a history that returns to its start. */
static double charge_per_update(const struct wf_band *band)
{
	struct wf_cycle cycles[WF_CYCLES_MAX];
	const size_t count = wf_band_cycles(band, cycles);
	double most = 0;

	for (size_t i = 0; i < count; i++)
		most = fmax(most, fabs(cycles[i].net_volt_seconds) / cycles[i].updates);
	return most;
}

static struct wf_ink_interval interval_of(const struct wf_ink *ink, const struct wf_band *band,
					  double celsius, double ghost_limit)
{
	const double charge = charge_per_update(band);
	struct follower follower;
	const struct wf_ink_run *run = &follower.run;
	enum wf_ink_limit limit = WF_INK_NO_LIMIT;

	follower_init(&follower, ink, band, celsius);
	while (limit == WF_INK_NO_LIMIT && run->updates < follower.most_updates) {
		follow_update(&follower);
		if (run->drift > ghost_limit)
			limit = WF_INK_DRIFT;
		else if (run->ghost > ghost_limit)
			limit = WF_INK_GHOST;
		else if (charge * run->updates > ink->swing_volt_seconds)
			limit = WF_INK_CHARGE;
	}
	return (struct wf_ink_interval){ run->updates, limit };
}

static struct wf_ink_run grey_run(const struct wf_band *band, const struct wf_ink_outcome *tables)
{
	struct wf_ink_run run = { .updates = 1, .drift = NAN };
	double white = 0, black = 1;

	for (enum wf_table_id table = 0; table < WF_PIXEL_TABLES; table++) {
		if (!wf_band_has_table(band, table))
			continue;

		const double low = fmin(tables[table].from_black, tables[table].from_white);
		const double high = fmax(tables[table].from_black, tables[table].from_white);

		white = fmax(white, low);
		black = fmin(black, high);
		run.ghost = fmax(run.ghost, high - low);
	}
	run.contrast = white - black;
	return run;
}

struct wf_ink_assessment wf_ink_assess(const struct wf_ink *ink, const struct wf_band *band,
				       double celsius, unsigned updates, double ghost_limit)
{
	struct wf_ink_assessment result = { .celsius = celsius };

	for (enum wf_table_id table = 0; table < WF_PIXEL_TABLES; table++)
		result.tables[table] = wf_ink_outcome(ink, band, table, celsius);
	if (band->kind == WF_GREY)
		result.run = grey_run(band, result.tables);
	else
		result.run = wf_ink_run(ink, band, celsius, band->kind == WF_PARTIAL ? updates : 1);
	if (band->kind == WF_PARTIAL)
		result.interval = interval_of(ink, band, celsius, ghost_limit);
	return result;
}
