#include "libwf/edit/derive.h"

#include <math.h>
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

/* Keeping a long colour table balanced takes a search, so no band is scaled without need. */
struct deriving {
	struct wf_set *set;
	const struct wf_set *before; /* or NULL */
	/* Both by index_of(). */
	uint8_t depths[WF_BANDS_MAX];
	bool unwanted[WF_BANDS_MAX];
};

static size_t index_of(const struct wf_set *set, const struct wf_waveform *home,
		       const struct wf_band *band)
{
	size_t index = (size_t)(band - home->bands);

	for (const struct wf_waveform *earlier = set->waveforms; earlier < home; earlier++)
		index += earlier->band_count;
	return index;
}

static enum wf_status find_depths(struct deriving *work, struct wf_error *err)
{
	uint8_t *depth = work->depths;

	for (size_t w = 0; w < work->set->waveform_count; w++) {
		const struct wf_waveform *waveform = &work->set->waveforms[w];

		for (size_t b = 0; b < waveform->band_count; b++, depth++)
			WF_TRY(depth_of(work->set, waveform, &waveform->bands[b], depth, err));
	}
	return WF_OK;
}

/* Whole bands are compared, so that nothing on which a scaling depends can be overlooked. */
static bool is_as_before(const struct wf_set *before, size_t w, size_t b,
			 const struct wf_band *band, const struct wf_band *source)
{
	if (!before || w >= before->waveform_count || b >= before->waveforms[w].band_count)
		return false;

	const struct wf_waveform *home = &before->waveforms[w];
	const struct wf_band *was = &home->bands[b];

	/* NOLINTBEGIN(bugprone-suspicious-memory-comparison): padding can only cost a scaling. */
	return memcmp(band, was, sizeof(*band)) == 0 &&
	       memcmp(source, wf_set_source_of(before, &home, was), sizeof(*source)) == 0;
	/* NOLINTEND(bugprone-suspicious-memory-comparison) */
}

static enum wf_status fill_at_depth(const struct deriving *work, unsigned depth,
				    struct wf_error *err)
{
	for (size_t w = 0, index = 0; w < work->set->waveform_count; w++) {
		for (size_t b = 0; b < work->set->waveforms[w].band_count; b++, index++) {
			const struct wf_waveform *home = &work->set->waveforms[w];
			struct wf_band *band = &home->bands[b];

			if (work->depths[index] != depth || work->unwanted[index])
				continue;

			const struct wf_band *source = wf_set_source_of(work->set, &home, band);

			if (!is_as_before(work->before, w, b, band, source))
				WF_TRY(fill(band, source, err));
		}
	}
	return WF_OK;
}

static enum wf_status fill_sources_first(const struct deriving *work, struct wf_error *err)
{
	for (unsigned depth = 1; depth <= WF_CHAIN_MAX; depth++)
		WF_TRY(fill_at_depth(work, depth, err));
	return WF_OK;
}

enum wf_status wf_set_derive_since(struct wf_set *set, const struct wf_set *before,
				   struct wf_error *err)
{
	struct deriving work = { .set = set, .before = before };

	WF_TRY(find_depths(&work, err));
	return fill_sources_first(&work, err);
}

enum wf_status wf_set_derive(struct wf_set *set, struct wf_error *err)
{
	return wf_set_derive_since(set, NULL, err);
}

static void want_with_sources(struct deriving *work, const struct wf_waveform *home,
			      const struct wf_band *band)
{
	for (; band->derivation.from[0]; band = wf_set_source_of(work->set, &home, band))
		work->unwanted[index_of(work->set, home, band)] = false;
}

/* False if the part holds no band. */
static bool want_only(struct deriving *work, const struct wf_part *part)
{
	const struct wf_set *set = work->set;
	const struct wf_waveform *named =
		part->waveform ? wf_set_waveform_named(set, part->waveform) : NULL;
	bool any = false;

	memset(work->unwanted, true, sizeof(work->unwanted));
	for (size_t w = 0; w < set->waveform_count; w++) {
		const struct wf_waveform *home = &set->waveforms[w];
		const struct wf_band *serving = wf_waveform_band_at(home, part->celsius);

		for (size_t b = 0; b < home->band_count; b++) {
			if ((part->waveform && home != named) ||
			    (part->has_celsius && &home->bands[b] != serving))
				continue;
			want_with_sources(work, home, &home->bands[b]);
			any = true;
		}
	}
	return any;
}

enum wf_status wf_set_derive_within(struct wf_set *set, const struct wf_part *part,
				    struct wf_error *err)
{
	struct deriving work = { .set = set };

	WF_TRY(find_depths(&work, err));
	if (!want_only(&work, part))
		return wf_set_derive(set, err);
	WF_TRY(fill_sources_first(&work, err));
	return wf_set_narrow(set, part->waveform, part->has_celsius ? part->celsius : NAN, err);
}
