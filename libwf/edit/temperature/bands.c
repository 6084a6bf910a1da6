#include "libwf/edit/temperature/bands.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "libwf/analysis/timing.h"
#include "libwf/edit/derive.h"
#include "libwf/edit/edit.h"
#include "libwf/edit/groups.h"

struct work {
	struct wf_set *set;
	struct wf_waveform *waveform;
	const struct wf_banding *banding;
	struct wf_banded *result;
	double tuned_c; /* of the one source; NAN where every tuned band is a source */
	/* The bands as they were, so that a derived one whose range survives keeps what it says. */
	const struct wf_band *old;
	size_t old_count;
};

static bool is_tuned(const struct wf_band *band)
{
	return band->derivation.from[0] == '\0';
}

static double middle_of(const struct work *work, const struct wf_band *band)
{
	return wf_middle_celsius(band->above_c, band->upto_c, &work->set->panel);
}

enum wf_status wf_banding_steps(struct wf_banding *banding, const struct wf_set *set, double step_c,
				struct wf_error *err)
{
	const struct wf_chip *chip = set->chip;
	double coldest_c, warmest_c;
	size_t count = 0;

	wf_operating_range(&set->panel, &coldest_c, &warmest_c);
	banding->edges_c[count++] = wf_temperature_of(chip, wf_temperature_lowest(chip));

	const double n = floor(coldest_c / step_c);
	while ((n + (double)count) * step_c < warmest_c) {
		if (count == WF_EDGES_MAX - 1)
			return wf_fail(err, WF_BAD_INPUT, 0, "steps of %g C make over %d bands",
				       step_c, WF_EDGES_MAX - 1);
		banding->edges_c[count] = (n + (double)count) * step_c;
		count++;
	}
	banding->edges_c[count++] = wf_warmest_measured_celsius(chip);
	banding->edge_count = count;
	return WF_OK;
}

static enum wf_status check_edges(const struct work *work, struct wf_error *err)
{
	const struct wf_banding *banding = work->banding;
	int16_t code;

	if (banding->edge_count < 2)
		return wf_fail(err, WF_BAD_INPUT, 0, "bands need at least two edges");
	for (size_t e = 0; e < banding->edge_count; e++) {
		WF_TRY(wf_temperature_code(work->set->chip, banding->edges_c[e], &code, err));
		if (e > 0 && banding->edges_c[e] <= banding->edges_c[e - 1])
			return wf_fail(err, WF_BAD_INPUT, 0, "edges must rise, but %g follows %g",
				       banding->edges_c[e], banding->edges_c[e - 1]);
	}
	return WF_OK;
}

/* Leaves the band only the steps that touch the temperature at which it was tuned. */
static enum wf_status narrow(const struct work *work, struct wf_band *band, struct wf_error *err)
{
	const double *edges = work->banding->edges_c;
	size_t low = 0;
	size_t high = work->banding->edge_count - 1;

	if (work->tuned_c <= edges[low] || work->tuned_c > edges[high])
		return wf_fail(err, WF_BAD_INPUT, band->line,
			       "the band is taken as tuned at %g C, outside the edges; give its "
			       "temperature with --temp",
			       work->tuned_c);
	while (edges[low + 1] < work->tuned_c)
		low++;
	while (edges[high - 1] > work->tuned_c)
		high--;
	return wf_edit_limits(band, edges[low], edges[high], err);
}

/* Settles whether one band is the source of all, and at what temperature it was tuned. */
static enum wf_status find_source(struct work *work, struct wf_error *err)
{
	struct wf_waveform *waveform = work->waveform;
	struct wf_band *band = &waveform->bands[0];
	double coldest_c, warmest_c;

	wf_operating_range(&work->set->panel, &coldest_c, &warmest_c);
	work->tuned_c = work->banding->tuned_c;
	if (!isnan(work->tuned_c) && !wf_waveform_band_at(waveform, work->tuned_c))
		return wf_fail(err, WF_BAD_INPUT, 0, "the band for %g C is not a tuned one",
			       work->tuned_c);
	if (waveform->band_count > 1)
		return WF_OK;

	const bool covers_all = band->above_c <= coldest_c && band->upto_c >= warmest_c;
	if (isnan(work->tuned_c))
		work->tuned_c = covers_all ? WF_ROOM_C : middle_of(work, band);
	return covers_all ? narrow(work, band, err) : WF_OK;
}

static enum wf_status choose_law(const struct work *work, struct wf_error *err)
{
	const struct wf_banding *banding = work->banding;
	struct wf_banded *result = work->result;

	WF_TRY(wf_curve_of(work->waveform, &work->set->panel, false, &result->tuned, err));
	if (result->tuned.count == 0)
		return wf_fail(err, WF_BAD_INPUT, work->waveform->line,
			       "no tuned band plays anything to derive from");

	const bool several = isnan(work->tuned_c) && result->tuned.count >= 2;
	if (banding->fit && !several)
		return wf_fail(err, WF_BAD_INPUT, work->waveform->line,
			       "a fit needs two tuned bands at different temperatures");
	result->activation_kj_mol = banding->activation_kj_mol;
	if (banding->borrowed) {
		result->law = WF_LAW_BORROWED;
	} else if (several && isnan(banding->activation_kj_mol)) {
		result->law = banding->fit ? WF_LAW_FITTED : WF_LAW_INTERPOLATED;
		result->activation_kj_mol = result->tuned.activation_kj_mol;
	} else {
		result->law = WF_LAW_ARRHENIUS;
		if (isnan(result->activation_kj_mol))
			result->activation_kj_mol = work->set->panel.activation_kj_mol;
	}
	return WF_OK;
}

static struct wf_band *source_for(const struct work *work, double celsius)
{
	struct wf_band *nearest = NULL;

	if (!isnan(work->tuned_c))
		return wf_waveform_band_at(work->waveform, work->tuned_c);
	for (size_t b = 0; b < work->waveform->band_count; b++) {
		struct wf_band *band = &work->waveform->bands[b];
		if (is_tuned(band) && wf_band_timing(band, NULL, WF_POWER_NONE).frames > 0 &&
		    (!nearest || fabs(middle_of(work, band) - celsius) <
					 fabs(middle_of(work, nearest) - celsius)))
			nearest = band;
	}
	return nearest;
}

static enum wf_status scale_for(const struct work *work, const struct wf_band *source,
				double celsius, double *scale, struct wf_error *err)
{
	const struct wf_banded *result = work->result;
	const double source_c = isnan(work->tuned_c) ? middle_of(work, source) : work->tuned_c;
	double source_ms = wf_band_timing(source, NULL, WF_POWER_NONE).drive_ms;
	double ms = source_ms * wf_arrhenius(result->activation_kj_mol, celsius, source_c);

	if (result->law == WF_LAW_FITTED) {
		ms = wf_curve_law_ms(&result->tuned, celsius);
	} else if (result->law == WF_LAW_INTERPOLATED) {
		WF_TRY(wf_curve_ms(&result->tuned, celsius, result->activation_kj_mol, &ms, err));
	} else if (result->law == WF_LAW_BORROWED) {
		WF_TRY(wf_curve_ms(work->banding->borrowed, celsius, 0, &ms, err));
		WF_TRY(wf_curve_ms(work->banding->borrowed, source_c, 0, &source_ms, err));
	}
	if (!isnormal(ms / source_ms))
		return wf_fail(err, WF_BAD_INPUT, source->line,
			       "the tuned bands give no usable time for %g C", celsius);
	*scale = wf_tidy_scale(ms / source_ms, 3);
	return WF_OK;
}

static bool id_taken(const struct wf_set *set, const char *id)
{
	for (size_t w = 0; w < set->waveform_count; w++)
		if (wf_waveform_band_named(&set->waveforms[w], id))
			return true;
	return false;
}

static void name_source(const struct wf_set *set, struct wf_band *source)
{
	char id[WF_NAME_MAX] = "tuned";

	if (source->id[0] != '\0')
		return;
	for (unsigned n = 2; id_taken(set, id); n++)
		snprintf(id, sizeof(id), "tuned%u", n);
	memcpy(source->id, id, sizeof(id));
}

static enum wf_status add_derived(const struct work *work, double above_c, double upto_c,
				  struct wf_error *err)
{
	const double celsius = wf_middle_celsius(above_c, upto_c, &work->set->panel);
	struct wf_band *source = source_for(work, celsius);
	struct wf_derivation derivation = { .rate_code = WF_UNSET };
	size_t at;

	if (!source)
		return wf_fail(err, WF_BAD_INPUT, 0, "no tuned band to derive %g C from", celsius);
	WF_TRY(scale_for(work, source, celsius, &derivation.scale, err));
	name_source(work->set, source);
	memcpy(derivation.from, source->id, sizeof(derivation.from));
	WF_TRY(wf_edit_insert_band(work->set, work->waveform,
				   (size_t)(source - work->waveform->bands), above_c, upto_c, &at,
				   err));

	struct wf_band *band = &work->waveform->bands[at];
	band->waivers.count = 0;
	for (size_t b = 0; b < work->old_count; b++) {
		const struct wf_band *old = &work->old[b];
		if (!is_tuned(old) && old->above_c == above_c && old->upto_c == upto_c)
			*band = *old;
	}
	band->derivation = derivation;
	return WF_OK;
}

/* Derives a band for each stretch between two edges that no band serves yet. */
static enum wf_status fill_step(const struct work *work, double from_c, double upto_c,
				struct wf_error *err)
{
	while (from_c < upto_c) {
		double served_to_c = from_c;
		double next_c = upto_c;
		for (size_t b = 0; b < work->waveform->band_count; b++) {
			const struct wf_band *band = &work->waveform->bands[b];
			if (band->above_c <= from_c)
				served_to_c = fmax(served_to_c, band->upto_c);
			else
				next_c = fmin(next_c, band->above_c);
		}
		if (served_to_c == from_c)
			WF_TRY(add_derived(work, from_c, next_c, err));
		from_c = served_to_c > from_c ? served_to_c : next_c;
	}
	return WF_OK;
}

static bool otp_has_room(const struct wf_set *set)
{
	size_t used = 0;

	for (size_t w = 0; w < set->waveform_count; w++)
		used += set->waveforms[w].in_otp ? set->waveforms[w].band_count : 0;
	return used < set->chip->otp.slots;
}

/* Many drivers never start the sensor, so its reset value gets the band for room temperature. */
static enum wf_status serve_unmeasured(const struct work *work, struct wf_error *err)
{
	const struct wf_chip *chip = work->set->chip;
	const double unmeasured_c = wf_unmeasured_celsius(chip);
	const double warmest_c = wf_warmest_measured_celsius(chip);
	struct wf_band *band = wf_waveform_band_at(work->waveform, unmeasured_c);

	if (isnan(unmeasured_c) || !work->waveform->in_otp || !otp_has_room(work->set))
		return WF_OK;
	if (band && (is_tuned(band) || band->above_c >= warmest_c))
		return WF_OK;
	if (band)
		band->upto_c = warmest_c;
	return add_derived(work, warmest_c, unmeasured_c, err);
}

static enum wf_status derive_all(struct work *work, struct wf_error *err)
{
	struct wf_waveform *waveform = work->waveform;

	for (size_t b = waveform->band_count; b-- > 0;)
		if (!is_tuned(&waveform->bands[b]))
			wf_waveform_remove_band(waveform, b);
	if (waveform->band_count == 0)
		return wf_fail(err, WF_BAD_INPUT, waveform->line,
			       "it has no tuned band of its own");
	WF_TRY(find_source(work, err));
	WF_TRY(choose_law(work, err));

	const size_t tuned = waveform->band_count;
	for (size_t e = 1; e < work->banding->edge_count; e++)
		WF_TRY(fill_step(work, work->banding->edges_c[e - 1], work->banding->edges_c[e],
				 err));
	/* Edges that ask for no new band get none. */
	if (waveform->band_count > tuned || work->banding->edges_c[work->banding->edge_count - 1] >=
						    wf_warmest_measured_celsius(work->set->chip))
		WF_TRY(serve_unmeasured(work, err));
	return wf_set_derive(work->set, err);
}

enum wf_status wf_waveform_band(struct wf_set *set, struct wf_waveform *waveform,
				const struct wf_banding *banding, struct wf_banded *result,
				struct wf_error *err)
{
	struct work work = { set, waveform, banding, result, NAN, NULL, waveform->band_count };

	WF_TRY(check_edges(&work, err));

	struct wf_band *old = calloc(waveform->band_count + 1, sizeof(*old));
	if (!old)
		return wf_no_memory(err);
	for (size_t b = 0; b < waveform->band_count; b++)
		old[b] = waveform->bands[b];
	work.old = old;

	const enum wf_status status = derive_all(&work, err);
	free(old);
	if (status != WF_OK)
		wf_error_prefix(err, "%s: ", waveform->name);
	return status;
}
