/* Checks of the temperature bands. Overlaps and false-temperature slots are legal. */
#include <math.h>

#include "libwf/analysis/coverage.h"
#include "libwf/check/rules.h"
#include "libwf/model/names.h"

/* Drivers force temperatures from here up to select a special slot. */
#define FALSE_TEMPERATURE_C 70.0

/* Whether two waveforms are searched together in the OTP. */
static bool compete(const struct wf_waveform *a, const struct wf_waveform *b)
{
	return a == b || (a->in_otp && b->in_otp && a->mode == b->mode);
}

/* Whether the bands that compete with a waveform's, from a given one on, cover a range. */
static bool covered(const struct wf_set *set, const struct wf_waveform *waveform,
		    size_t first_waveform, size_t first_band, double above_c, double upto_c)
{
	for (double reached = NAN; above_c < upto_c && above_c != reached;) {
		reached = above_c;
		for (size_t w = first_waveform; w < set->waveform_count; w++) {
			const struct wf_waveform *rival = &set->waveforms[w];

			for (size_t b = w == first_waveform ? first_band : 0;
			     compete(waveform, rival) && b < rival->band_count; b++)
				if (rival->bands[b].above_c <= above_c)
					above_c = fmax(above_c, rival->bands[b].upto_c);
		}
	}
	return above_c >= upto_c;
}

/* The panel's range; for an unknown panel, the span of the bands at real temperatures. */
static void range_to_cover(const struct wf_scope *scope, double *coldest_c, double *warmest_c)
{
	*coldest_c = scope->set->panel.coldest_c;
	*warmest_c = scope->set->panel.warmest_c;
	for (size_t b = 0; isnan(scope->set->panel.coldest_c) && b < scope->waveform->band_count;
	     b++) {
		const struct wf_band *band = &scope->waveform->bands[b];

		if (band->above_c < FALSE_TEMPERATURE_C) {
			*coldest_c = fmin(*coldest_c, band->above_c);
			*warmest_c = fmax(*warmest_c, fmin(band->upto_c, FALSE_TEMPERATURE_C));
		}
	}
}

static bool only_false_temperatures(const struct wf_waveform *waveform, double warmest_c)
{
	for (size_t b = 0; b < waveform->band_count; b++)
		if (waveform->bands[b].above_c < fmax(warmest_c, FALSE_TEMPERATURE_C))
			return false;
	return true;
}

static void report_gap(struct wf_scope *scope, const struct wf_stretch *gap, double above_c,
		       double upto_c)
{
	const struct wf_set *set = scope->set;
	const struct wf_waveform *waveform = scope->waveform;
	const bool between = isfinite(gap->above_c) && isfinite(gap->upto_c);
	const bool nearest_plays = set->chip->family == WF_FAMILY_UC && !between;
	/* A file may cover part of the range on purpose, but a hole in the middle is a slip. */
	const bool hole = waveform->in_otp && between && !isnan(set->panel.coldest_c) &&
			  gap->upto_c < FALSE_TEMPERATURE_C;
	const struct wf_band *below = wf_waveform_band_at(waveform, gap->above_c);
	const char *outcome = "the chip would not refresh at all";

	if (!waveform->in_otp)
		outcome = "there is nothing to load";
	else if (nearest_plays)
		outcome = "the chip would play the nearest band";
	else if (set->chip->family == WF_FAMILY_UC)
		outcome = "the chip's OTP cannot hold a gap";
	wf_report(
		scope,
		AT(below ? below->line : waveform->line, .severity = hole ? WF_ERROR : WF_WARNING),
		"no band serves %s%s%s; %s", wf_range_label(above_c, upto_c).text,
		isnan(set->panel.coldest_c) ? "" : ", within the range of ",
		isnan(set->panel.coldest_c) ? "" : set->panel.name, outcome);
}

void wf_check_gaps(struct wf_scope *scope)
{
	struct wf_stretch gap = { .upto_c = -INFINITY };
	double coldest_c, warmest_c;

	range_to_cover(scope, &coldest_c, &warmest_c);
	if (scope->set->one_temperature || only_false_temperatures(scope->waveform, warmest_c))
		return;
	while (wf_next_stretch(scope->waveform, &gap)) {
		const double above_c = fmax(gap.above_c, coldest_c);
		const double upto_c = fmin(gap.upto_c, warmest_c);

		if (!gap.band && !covered(scope->set, scope->waveform, 0, 0, above_c, upto_c))
			report_gap(scope, &gap, above_c, upto_c);
		else if (!gap.band && gap.upto_c == scope->set->panel.coldest_c &&
			 scope->set->chip->family == WF_FAMILY_SSD)
			wf_report(scope, AT(scope->waveform->line, .severity = WF_NOTE),
				  "above=\"%g\" leaves out %g C itself, the coldest that the panel "
				  "is rated for",
				  gap.upto_c, gap.upto_c);
	}
}

static bool banded(const struct wf_band *band)
{
	return isfinite(band->above_c) || isfinite(band->upto_c);
}

void wf_check_shadows(struct wf_scope *scope)
{
	const struct wf_waveform *waveform = scope->waveform;
	const size_t index = (size_t)(waveform - scope->set->waveforms);
	/* Tables with no range, as from a driver, are alternatives and not one OTP image. */
	const bool alone = scope->set->chip->family == WF_FAMILY_UC ||
			   (waveform->band_count == 1 && !banded(waveform->bands));
	struct wf_set rivals = { .waveforms = scope->set->waveforms,
				 .waveform_count = alone ? index + 1 : scope->set->waveform_count };

	for (size_t b = 0; b < waveform->band_count; b++) {
		scope->band = &waveform->bands[b];
		if (covered(&rivals, waveform, index, b + 1, scope->band->above_c,
			    scope->band->upto_c))
			wf_report(scope, AT(0),
				  "never plays: later bands of display mode %d cover all of its "
				  "range, "
				  "and the last match wins",
				  waveform->mode);
	}
	scope->band = NULL;
}

static size_t slots_needed(const struct wf_set *set, const struct wf_waveform *waveform)
{
	struct wf_stretch stretch = { .upto_c = -INFINITY };
	size_t count = 0;

	if (set->chip->family == WF_FAMILY_SSD)
		return waveform->band_count;
	/* A UC chip has no overlaps, so a band that another splits takes two ranges. */
	while (wf_next_stretch(waveform, &stretch))
		count += stretch.band != NULL;
	return count;
}

void wf_check_band_count(struct wf_scope *scope)
{
	const struct wf_set *set = scope->set;
	const size_t slots = set->chip->otp.slots;
	size_t needed = 0;

	for (size_t w = 0; slots && w < set->waveform_count; w++) {
		const struct wf_waveform *waveform = &set->waveforms[w];

		if (!waveform->in_otp || (waveform->band_count == 1 && !banded(waveform->bands)))
			continue;
		/* A UC chip takes one waveform at a time. */
		needed = slots_needed(set, waveform) +
			 (set->chip->family == WF_FAMILY_SSD ? needed : 0);
		if (needed > slots) {
			scope->waveform = waveform;
			wf_report(scope, AT(waveform->bands[waveform->band_count - 1].line),
				  "with these the OTP needs %zu bands, and the %s holds %zu",
				  needed, set->chip->name, slots);
			scope->waveform = NULL;
			return;
		}
	}
}
