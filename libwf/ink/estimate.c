/*
 * Whoever made a table tried it until it looked right, so it records the ink's speed. Greys stop
 * part of the way, and run together on an ink that is either faster or slower: they give a value. A
 * black/white table drives to the ends, and suits any faster ink as well: it gives only a bound.
 * A table's merit may have several peaks, so every swing in the span is tried.
 */
#include "libwf/ink/estimate.h"

#include <math.h>

#include "libwf/ink/assess.h"

/* In volt-seconds, far beyond the 0.7 to 6 of vendors' tables. */
#define FASTEST_INK 0.1
#define SLOWEST_INK 100.0
/* Greys that are no further apart than this are not four greys. */
#define DISTINCT_GREYS 0.1
/* The range holds each swing that keeps this share of the best spacing. */
#define PLAUSIBLE_SHARE 0.7

enum {
	SWINGS = 700 /* 1 % apart */
};

/* To three figures, which is more than is known. */
static double swing_at(size_t index)
{
	const double swing =
		FASTEST_INK * pow(SLOWEST_INK / FASTEST_INK, (double)index / (SWINGS - 1));
	const double scale = pow(10, 2 - floor(log10(swing)));

	return round(swing * scale) / scale;
}

/* The spacing of the greys, or else the contrast, of the band that does worst. */
static double merit(const struct wf_waveform *waveform, const struct wf_panel *panel,
		    double celsius, double swing)
{
	struct wf_ink ink = wf_ink_of(panel);
	double worst = INFINITY;

	ink.swing_volt_seconds = swing;
	for (size_t i = 0; i < waveform->band_count; i++) {
		const struct wf_band *band = &waveform->bands[i];
		const double at = isnan(celsius) ? wf_ink_band_celsius(band, panel) : celsius;

		worst = fmin(worst, waveform->kind == WF_GREY
					    ? wf_ink_grey_spacing(&ink, band, at)
					    : wf_ink_run(&ink, band, at, 1).contrast);
	}
	return worst;
}

static size_t first_reaching(const double merits[SWINGS], double wanted)
{
	size_t index = 0;

	while (merits[index] < wanted)
		index++;
	return index;
}

static size_t last_reaching(const double merits[SWINGS], double wanted)
{
	size_t index = SWINGS - 1;

	while (merits[index] < wanted)
		index--;
	return index;
}

static enum wf_status take_value(const double merits[SWINGS], double best, struct wf_panel *panel,
				 struct wf_error *err)
{
	if (best <= DISTINCT_GREYS)
		return wf_fail(
			err, WF_BAD_INPUT, 0,
			"no ink shows its greys more than %g apart (the best is %.2f); it may "
			"be a second pass over a picture, or not a grey table: see --kind",
			DISTINCT_GREYS, best);
	panel->swing_volt_seconds = swing_at(last_reaching(merits, best));
	panel->least_swing_volt_seconds = swing_at(first_reaching(merits, PLAUSIBLE_SHARE * best));
	panel->most_swing_volt_seconds = swing_at(last_reaching(merits, PLAUSIBLE_SHARE * best));
	return WF_OK;
}

/* The slowest ink is the one to assume: what is tuned for it also serves a faster one. */
static enum wf_status take_bound(const double merits[SWINGS], double best, struct wf_panel *panel,
				 struct wf_error *err)
{
	if (best < WF_INK_GOOD_CONTRAST)
		return wf_fail(
			err, WF_BAD_INPUT, 0,
			"on no ink does it reach a contrast of %g (the best is %.2f); if it is "
			"a grey table, say --kind grey",
			WF_INK_GOOD_CONTRAST, best);
	if (merits[SWINGS - 1] >= WF_INK_GOOD_CONTRAST)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "it is long enough for any ink; give a partial or a grey table");
	panel->swing_volt_seconds = swing_at(last_reaching(merits, WF_INK_GOOD_CONTRAST));
	panel->least_swing_volt_seconds = NAN;
	panel->most_swing_volt_seconds = panel->swing_volt_seconds;
	return WF_OK;
}

const struct wf_waveform *wf_most_telling_waveform(const struct wf_set *set)
{
	static const enum wf_kind kinds[] = { WF_GREY, WF_PARTIAL, WF_FULL };

	for (size_t k = 0; k < WF_COUNT(kinds); k++)
		for (size_t i = 0; i < set->waveform_count; i++)
			if (set->waveforms[i].kind == kinds[k] && set->waveforms[i].band_count > 0)
				return &set->waveforms[i];
	return NULL;
}

enum wf_status wf_estimate_swing(const struct wf_waveform *waveform, double celsius,
				 struct wf_panel *panel, struct wf_error *err)
{
	double merits[SWINGS], best = -INFINITY;

	if (waveform->kind == WF_GREY && waveform->bands->layout->colour_tables)
		return wf_fail(
			err, WF_BAD_INPUT, waveform->line,
			"'%s' is read as three tables, which cannot be four greys; see --mode",
			waveform->name);

	for (size_t i = 0; i < SWINGS; i++) {
		merits[i] = merit(waveform, panel, celsius, swing_at(i));
		best = fmax(best, merits[i]);
	}

	const enum wf_status status =
		(waveform->kind == WF_GREY ? take_value : take_bound)(merits, best, panel, err);

	if (status != WF_OK) {
		err->line = waveform->line;
		wf_error_prefix(err, "'%s' does not tell the ink's speed: ", waveform->name);
	}
	return status;
}
