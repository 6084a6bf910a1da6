#include "libwf/edit/derive.h"
#include <string.h>

#include "libwf/base/words.h"
#include "libwf/edit/timing/scale.h"

struct wf_band *wf_set_source_of(const struct wf_set *set, const struct wf_waveform **waveform,
				 const struct wf_band *band)
{
	struct wf_band *source = wf_waveform_band_named(*waveform, band->derivation.from);

	for (size_t w = 0; !source && w < set->waveform_count; w++) {
		source = wf_waveform_band_named(&set->waveforms[w], band->derivation.from);
		if (source)
			*waveform = &set->waveforms[w];
	}
	return source;
}

static enum wf_status no_source(const struct wf_set *set, const struct wf_band *band,
				struct wf_error *err)
{
	struct wf_lookup lookup = { .word = band->derivation.from };

	for (size_t w = 0; w < set->waveform_count; w++) {
		for (size_t b = 0; b < set->waveforms[w].band_count; b++) {
			const char *id = set->waveforms[w].bands[b].id;

			if (id[0] && wf_lookup_offer(&lookup, id))
				lookup = (struct wf_lookup){ .word = lookup.word, .nearest = id };
		}
	}
	wf_lookup_explain(&lookup, "band id", band->line, err);
	return WF_BAD_INPUT;
}

static enum wf_status fill(struct wf_band *band, const struct wf_band *source, struct wf_error *err)
{
	const struct wf_derivation *derivation = &band->derivation;
	const bool own_rate = derivation->rate_code != WF_UNSET;

	if (source->layout != band->layout)
		return wf_fail(
			err, WF_UNFIT, band->line,
			"band '%s' has another set of tables, so this one cannot come from it",
			source->id);
	memcpy(band->tables, source->tables, sizeof(band->tables));
	band->gates_on = source->gates_on;
	band->vcom_high = source->vcom_high;
	band->rate_code = source->rate_code;
	if (own_rate)
		band->rate_code = derivation->rate_code;
	if (derivation->scale == 1 || wf_band_scale(band, derivation->scale, err) == WF_OK)
		return WF_OK;
	wf_error_prefix(err, "band '%s' scaled by %g: ", source->id, derivation->scale);
	err->line = band->line;
	return WF_UNFIT;
}

/* How many bands lie between this one and one with tables of its own. */
static enum wf_status depth_of(const struct wf_set *set, const struct wf_waveform *waveform,
			       const struct wf_band *band, uint8_t *depth, struct wf_error *err)
{
	const struct wf_band *link = band;

	for (*depth = 0; link->derivation.from[0]; ++*depth) {
		const struct wf_band *source = wf_set_source_of(set, &waveform, link);

		if (!source)
			return no_source(set, link, err);
		if (*depth == WF_CHAIN_MAX)
			return wf_fail(
				err, WF_BAD_INPUT, band->line,
				"from=\"%s\" goes round in a circle, or through more than %d "
				"bands",
				band->derivation.from, WF_CHAIN_MAX);
		link = source;
	}
	return WF_OK;
}

static enum wf_status fill_at_depth(struct wf_set *set, const uint8_t *depths, uint8_t depth,
				    struct wf_error *err)
{
	for (size_t w = 0; w < set->waveform_count; w++) {
		for (size_t b = 0; b < set->waveforms[w].band_count; b++) {
			const struct wf_waveform *home = &set->waveforms[w];
			struct wf_band *band = &home->bands[b];

			if (*depths++ == depth)
				WF_TRY(fill(band, wf_set_source_of(set, &home, band), err));
		}
	}
	return WF_OK;
}

enum wf_status wf_set_derive(struct wf_set *set, struct wf_error *err)
{
	uint8_t depths[WF_BANDS_MAX] = { 0 };
	uint8_t *depth = depths;
	uint8_t deepest = 0;

	for (size_t w = 0; w < set->waveform_count; w++) {
		const struct wf_waveform *waveform = &set->waveforms[w];

		for (size_t b = 0; b < waveform->band_count; b++, depth++) {
			WF_TRY(depth_of(set, waveform, &waveform->bands[b], depth, err));
			deepest = *depth > deepest ? *depth : deepest;
		}
	}
	for (uint8_t level = 1; level <= deepest; level++)
		WF_TRY(fill_at_depth(set, depths, level, err));
	return WF_OK;
}
