#include "libwf/model/set.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "libwf/base/buffer.h"
#include "libwf/base/words.h"

struct wf_set *wf_set_new(const struct wf_chip *chip, const char *file)
{
	struct wf_set *set = calloc(1, sizeof(*set));

	if (!set)
		return NULL;
	set->file = strdup(file ? file : "");
	if (!set->file) {
		free(set);
		return NULL;
	}
	set->chip = chip;
	wf_panel_init(&set->panel, chip);
	memset(set->otp_background, chip->otp.blank, sizeof(set->otp_background));
	return set;
}

static bool copy_waveform(struct wf_set *set, const struct wf_waveform *from)
{
	struct wf_waveform *to;
	struct wf_error err;

	if (wf_set_add_waveform(set, from->name, from->kind, from->mode, &to, &err) != WF_OK)
		return false;
	to->in_otp = from->in_otp;
	to->kind_assumed = from->kind_assumed;
	to->line = from->line;
	to->waivers = from->waivers;
	for (size_t b = 0; b < from->band_count; b++) {
		struct wf_band *band;

		if (wf_set_add_band(set, to, &band, &err) != WF_OK)
			return false;
		*band = from->bands[b];
	}
	return true;
}

struct wf_set *wf_set_copy(const struct wf_set *set)
{
	struct wf_set *copy = wf_set_new(set->chip, set->file);
	bool whole = copy != NULL;

	for (size_t w = 0; whole && w < set->waveform_count; w++)
		whole = copy_waveform(copy, &set->waveforms[w]);
	for (size_t i = 0; whole && i < set->remarks.count; i++)
		whole = wf_findings_copy(&copy->remarks, &set->remarks.items[i]) != NULL;
	if (!whole) {
		wf_set_free(copy);
		return NULL;
	}
	copy->panel = set->panel;
	copy->waivers = set->waivers;
	copy->chip_assumed = set->chip_assumed;
	copy->one_temperature = set->one_temperature;
	memcpy(copy->otp_background, set->otp_background, sizeof(copy->otp_background));
	return copy;
}

void wf_set_free(struct wf_set *set)
{
	if (!set)
		return;
	for (size_t w = 0; w < set->waveform_count; w++)
		free(set->waveforms[w].bands);
	free(set->waveforms);
	wf_findings_free(&set->remarks);
	free(set->file);
	free(set);
}

enum wf_status wf_set_add_waveform(struct wf_set *set, const char *name, enum wf_kind kind,
				   uint8_t mode, struct wf_waveform **added, struct wf_error *err)
{
	struct wf_waveform waveform = { .kind = kind, .mode = mode, .in_otp = true };

	if (!name[0] || !wf_copy_text(waveform.name, sizeof(waveform.name), name))
		return wf_fail(err, WF_BAD_INPUT, 0, "a waveform's name takes 1 to %d bytes",
			       WF_NAME_MAX - 1);
	WF_TRY(wf_kind_fits(set->chip, kind, err));
	if (set->waveform_count == WF_WAVEFORMS_MAX)
		return wf_fail(err, WF_BAD_INPUT, 0, "too many waveforms: the limit is %d",
			       WF_WAVEFORMS_MAX);
	if (wf_set_waveform_named(set, name))
		return wf_fail(err, WF_BAD_INPUT, 0, "there is already a waveform named '%s'",
			       name);

	struct wf_waveform *all = wf_array_grow(set->waveforms, set->waveform_count, sizeof(*all));
	if (!all)
		return wf_no_memory(err);
	set->waveforms = all;
	*added = &all[set->waveform_count++];
	**added = waveform;
	return WF_OK;
}

enum wf_status wf_set_add_band(struct wf_set *set, struct wf_waveform *waveform,
			       struct wf_band **added, struct wf_error *err)
{
	if (wf_set_band_count(set) == WF_BANDS_MAX)
		return wf_fail(err, WF_BAD_INPUT, 0, "too many bands: the limit is %d",
			       WF_BANDS_MAX);

	struct wf_band *all = wf_array_grow(waveform->bands, waveform->band_count, sizeof(*all));
	if (!all)
		return wf_no_memory(err);
	waveform->bands = all;
	*added = &all[waveform->band_count++];
	wf_band_init(*added, set->chip, waveform->kind, waveform->mode);
	(*added)->gates = set->panel.height;
	return WF_OK;
}

void wf_waveform_remove_band(struct wf_waveform *waveform, size_t index)
{
	waveform->band_count--;
	memmove(&waveform->bands[index], &waveform->bands[index + 1],
		(waveform->band_count - index) * sizeof(*waveform->bands));
}

void wf_set_use_panel(struct wf_set *set, const struct wf_panel *panel)
{
	set->panel = *panel;
	for (size_t w = 0; w < set->waveform_count; w++)
		for (size_t b = 0; b < set->waveforms[w].band_count; b++)
			set->waveforms[w].bands[b].gates = panel->height;
}

size_t wf_set_band_count(const struct wf_set *set)
{
	size_t count = 0;

	for (size_t w = 0; w < set->waveform_count; w++)
		count += set->waveforms[w].band_count;
	return count;
}

struct wf_waveform *wf_set_waveform_named(const struct wf_set *set, const char *name)
{
	for (size_t w = 0; w < set->waveform_count; w++)
		if (strcmp(set->waveforms[w].name, name) == 0)
			return &set->waveforms[w];
	return NULL;
}

enum wf_status wf_set_find_waveform(const struct wf_set *set, const char *name,
				    struct wf_waveform **found, struct wf_error *err)
{
	struct wf_lookup lookup = { .word = name };

	*found = wf_set_waveform_named(set, name);
	for (size_t w = 0; !*found && w < set->waveform_count; w++)
		if (wf_lookup_offer(&lookup, set->waveforms[w].name))
			*found = &set->waveforms[w];
	if (*found)
		return WF_OK;
	wf_lookup_explain(&lookup, "waveform", 0, err);
	wf_error_blame(err, set->file);
	return WF_BAD_INPUT;
}

struct wf_band *wf_waveform_band_at(const struct wf_waveform *waveform, double celsius)
{
	for (size_t b = waveform->band_count; b-- > 0;)
		if (wf_band_serves(&waveform->bands[b], celsius))
			return &waveform->bands[b];
	return NULL;
}

static void keep_band_at(struct wf_waveform *waveform, double celsius)
{
	const struct wf_band *band = wf_waveform_band_at(waveform, celsius);

	if (band)
		memmove(&waveform->bands[0], band, sizeof(*band));
	waveform->band_count = band ? 1 : 0;
}

/* A band whose source may be gone keeps the tables that it was given. */
static void detach_bands(struct wf_waveform *waveform, bool all)
{
	for (size_t b = 0; b < waveform->band_count; b++) {
		struct wf_derivation *derivation = &waveform->bands[b].derivation;

		if (all || !wf_waveform_band_named(waveform, derivation->from))
			*derivation = (struct wf_derivation){ .scale = 1, .rate_code = WF_UNSET };
	}
}

static bool any_band_at(const struct wf_set *set, const struct wf_waveform *only, double celsius)
{
	for (size_t w = 0; w < set->waveform_count; w++)
		if ((!only || only == &set->waveforms[w]) &&
		    wf_waveform_band_at(&set->waveforms[w], celsius))
			return true;
	return false;
}

enum wf_status wf_set_narrow(struct wf_set *set, const char *waveform, double celsius,
			     struct wf_error *err)
{
	struct wf_waveform *only = NULL;
	size_t kept = 0;

	if (!waveform && isnan(celsius))
		return WF_OK;
	if (waveform)
		WF_TRY(wf_set_find_waveform(set, waveform, &only, err));
	if (!isnan(celsius) && !any_band_at(set, only, celsius)) {
		wf_error_set(err, 0, "no band serves %g C", celsius);
		wf_error_blame(err, set->file);
		return WF_BAD_INPUT;
	}
	for (size_t w = 0; w < set->waveform_count; w++) {
		struct wf_waveform *each = &set->waveforms[w];

		if (!isnan(celsius))
			keep_band_at(each, celsius);
		detach_bands(each, !isnan(celsius));
		if ((only && each != only) || each->band_count == 0)
			free(each->bands);
		else
			set->waveforms[kept++] = *each;
	}
	set->waveform_count = kept;
	set->one_temperature |= !isnan(celsius);
	if (only)
		set->waveforms[0].in_otp = true;
	return WF_OK;
}

enum wf_status wf_set_only_band(const struct wf_set *set, const struct wf_band **band,
				struct wf_error *err)
{
	if (set->waveform_count == 1 && set->waveforms[0].band_count == 1) {
		*band = &set->waveforms[0].bands[0];
		return WF_OK;
	}
	if (set->waveform_count == 1) {
		const struct wf_waveform *waveform = &set->waveforms[0];

		wf_error_set(err, 0, "'%s' has %zu bands; choose one with --temp", waveform->name,
			     waveform->band_count);
	} else {
		wf_error_set(err, 0, "there are %zu waveforms; choose one with --waveform",
			     set->waveform_count);
		for (size_t w = 0; w < set->waveform_count; w++)
			wf_error_append(err, "%s%s", w ? ", " : ": ", set->waveforms[w].name);
	}
	wf_error_blame(err, set->file);
	return WF_BAD_INPUT;
}

struct wf_band *wf_waveform_band_named(const struct wf_waveform *waveform, const char *id)
{
	for (size_t b = 0; id[0] && b < waveform->band_count; b++)
		if (strcmp(waveform->bands[b].id, id) == 0)
			return &waveform->bands[b];
	return NULL;
}
