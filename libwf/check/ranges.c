/* Checks of the temperature bands. Overlaps and false-temperature slots are legal. */
#include <math.h>

#include "libwf/check/gaps.h"
#include "libwf/check/rules.h"
#include "libwf/codec/otp.h"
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
static struct wf_stretch range_to_cover(const struct wf_panel *panel,
					const struct wf_waveform *waveform)
{
	struct wf_stretch range = { panel->coldest_c, panel->warmest_c, NULL };

	for (size_t b = 0; isnan(panel->coldest_c) && b < waveform->band_count; b++) {
		const struct wf_band *band = &waveform->bands[b];
		if (band->above_c < FALSE_TEMPERATURE_C) {
			range.above_c = fmin(range.above_c, band->above_c);
			range.upto_c = fmax(range.upto_c, fmin(band->upto_c, FALSE_TEMPERATURE_C));
		}
	}
	return range;
}

static bool only_false_temperatures(const struct wf_waveform *waveform, double warmest_c)
{
	for (size_t b = 0; b < waveform->band_count; b++)
		if (waveform->bands[b].above_c < fmax(warmest_c, FALSE_TEMPERATURE_C))
			return false;
	return true;
}

static bool between_bands(const struct wf_stretch *gap)
{
	return isfinite(gap->above_c) && isfinite(gap->upto_c);
}

/* A UC chip stores only upper limits, so it has no way to skip any temperature. */
static bool cannot_be_stored(const struct wf_set *set, const struct wf_waveform *waveform,
			     const struct wf_stretch *gap)
{
	return set->chip->otp.upper_limits_only && waveform->in_otp && between_bands(gap);
}

bool wf_gap_matters(const struct wf_set *set, const struct wf_waveform *waveform,
		    const struct wf_stretch *gap, struct wf_stretch *part)
{
	*part = *gap;
	if (gap->band || set->one_temperature)
		return false;
	if (!cannot_be_stored(set, waveform, gap)) {
		const struct wf_stretch range = range_to_cover(&set->panel, waveform);
		if (only_false_temperatures(waveform, range.upto_c))
			return false;
		part->above_c = fmax(gap->above_c, range.above_c);
		part->upto_c = fmin(gap->upto_c, range.upto_c);
	}
	return !covered(set, waveform, 0, 0, part->above_c, part->upto_c);
}

static void report_gap(struct wf_scope *scope, const struct wf_stretch *gap,
		       const struct wf_stretch *part)
{
	const struct wf_set *set = scope->set;
	const struct wf_waveform *waveform = scope->waveform;
	const bool unstorable = cannot_be_stored(set, waveform, gap);
	const bool in_range = !isnan(set->panel.coldest_c) && !unstorable;
	/* A file may cover part of the range on purpose, but a hole in the middle is a slip. */
	const bool hole = waveform->in_otp && between_bands(gap) && in_range &&
			  gap->upto_c < FALSE_TEMPERATURE_C;
	const struct wf_band *below = wf_waveform_band_at(waveform, gap->above_c);
	const char *outcome = "the chip would not refresh at all";

	if (!waveform->in_otp)
		outcome = "there is nothing to load";
	else if (unstorable)
		outcome = "the chip's OTP cannot hold a gap";
	else if (set->chip->otp.upper_limits_only)
		outcome = "the chip would play the nearest band";
	wf_report(scope,
		  AT(below ? below->line : waveform->line,
		     .severity = hole || unstorable ? WF_ERROR : WF_WARNING),
		  "no band serves %s%s%s; %s", wf_range_label(part->above_c, part->upto_c).text,
		  in_range ? ", within the range of " : "", in_range ? set->panel.name : "",
		  outcome);
}

void wf_check_gaps(struct wf_scope *scope)
{
	const struct wf_set *set = scope->set;
	struct wf_stretch gap = { .upto_c = -INFINITY };
	struct wf_stretch part;

	while (!set->one_temperature && wf_next_stretch(scope->waveform, &gap)) {
		if (wf_gap_matters(set, scope->waveform, &gap, &part))
			report_gap(scope, &gap, &part);
		else if (!gap.band && gap.upto_c == set->panel.coldest_c &&
			 !set->chip->otp.upper_limits_only)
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
	const bool alone = scope->set->chip->otp.upper_limits_only ||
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

/* Said once for each display mode, at its first waveform. */
void wf_check_sensor_reset(struct wf_scope *scope)
{
	const struct wf_set *set = scope->set;
	const struct wf_waveform *waveform = scope->waveform;
	const double unmeasured_c = wf_unmeasured_celsius(set->chip);
	const bool for_otp = scope->options && scope->options->for_otp;

	if (isnan(unmeasured_c) || !waveform->in_otp || (set->one_temperature && !for_otp))
		return;
	for (size_t w = 0; w < set->waveform_count; w++) {
		const struct wf_waveform *rival = &set->waveforms[w];

		if (compete(waveform, rival) &&
		    (rival < waveform || wf_waveform_band_at(rival, unmeasured_c)))
			return;
	}
	wf_report(
		scope,
		AT(waveform->line,
		   .severity = for_otp || set->panel.name[0] ? WF_WARNING : WF_NOTE),
		"no band of display mode %d serves %.7g C, the temperature register's reset value, "
		"so the chip would not refresh under a driver that never starts the sensor (18 "
		"80); "
		"'wf bands' adds one",
		waveform->mode, unmeasured_c);
}

static size_t slots_needed(const struct wf_set *set, const struct wf_waveform *waveform)
{
	struct wf_stretch stretch = { .upto_c = -INFINITY };
	size_t count = 0;

	if (!set->chip->otp.upper_limits_only)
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
	struct wf_error err;

	for (size_t w = 0; slots && w < set->waveform_count; w++) {
		const struct wf_waveform *waveform = &set->waveforms[w];

		if (!waveform->in_otp)
			continue;
		/* A UC chip takes one waveform at a time. */
		needed = slots_needed(set, waveform) +
			 (!set->chip->otp.upper_limits_only ? needed : 0);
		if (needed > slots) {
			scope->waveform = waveform;
			wf_report(scope, AT(waveform->bands[waveform->band_count - 1].line),
				  "with these the OTP needs %zu bands, and the %s holds %zu",
				  needed, set->chip->name, slots);
			scope->waveform = NULL;
			return;
		}
	}
	if (slots > 0 && wf_otp_require_slots(set, &err) != WF_OK)
		wf_report(scope, AT(err.line), "%s", err.message);
}
