#include "libwf/edit/band_selection.h"

#include <math.h>
#include <stdlib.h>

#include "libwf/edit/derive.h"
#include "libwf/model/names.h"

static int band_index(const struct wf_waveform *waveform, double celsius)
{
	if (isnan(celsius))
		return WF_EVERY_BAND;

	const struct wf_band *band = wf_waveform_band_at(waveform, celsius);
	return band ? (int)(band - waveform->bands) : WF_NO_BAND;
}

enum wf_status wf_selection_init(struct wf_selection *selection, struct wf_set *set,
				 const char *waveform, double celsius, struct wf_error *err)
{
	struct wf_waveform *named = NULL;
	bool any = false;

	if (waveform)
		WF_TRY(wf_set_find_waveform(set, waveform, &named, err));
	*selection = (struct wf_selection){ set, calloc(set->waveform_count + 1, sizeof(int)) };
	if (!selection->bands)
		return wf_no_memory(err);
	for (size_t w = 0; w < set->waveform_count; w++) {
		const struct wf_waveform *each = &set->waveforms[w];
		selection->bands[w] =
			named && named != each ? WF_NO_BAND : band_index(each, celsius);
		any = any || selection->bands[w] != WF_NO_BAND;
	}
	if (any)
		return WF_OK;
	wf_selection_free(selection);
	return wf_fail(err, WF_BAD_INPUT, 0, "no band serves %g C", celsius);
}

void wf_selection_free(struct wf_selection *selection)
{
	free(selection->bands);
	selection->bands = NULL;
}

static bool is_chosen(const struct wf_selection *selection, size_t w, size_t b)
{
	return selection->bands[w] == WF_EVERY_BAND || selection->bands[w] == (int)b;
}

static bool follows_chosen(const struct wf_selection *selection, size_t w,
			   const struct wf_band *band)
{
	const struct wf_waveform *home = &selection->set->waveforms[w];

	if (band->derivation.from[0] == '\0')
		return false;

	const struct wf_band *source = wf_set_source_of(selection->set, &home, band);
	return source && is_chosen(selection, (size_t)(home - selection->set->waveforms),
				   (size_t)(source - home->bands));
}

enum wf_status wf_blame_band(const struct wf_waveform *waveform, const struct wf_band *band,
			     enum wf_status status, struct wf_error *err)
{
	if (status == WF_OK)
		return WF_OK;
	wf_error_prefix(err, "%s, %s: ", waveform->name, wf_band_label(band).text);
	if (err->line == 0)
		err->line = band->line;
	return status;
}

enum wf_status wf_selection_edit(const struct wf_selection *selection, enum wf_reach reach,
				 wf_band_edit *edit, const void *context, struct wf_error *err)
{
	size_t edited = 0;

	for (size_t w = 0; w < selection->set->waveform_count; w++) {
		const struct wf_waveform *waveform = &selection->set->waveforms[w];
		for (size_t b = 0; b < waveform->band_count; b++) {
			struct wf_band *band = &waveform->bands[b];
			if (!is_chosen(selection, w, b) ||
			    (reach == WF_SELECTED_LEADERS && follows_chosen(selection, w, band)))
				continue;
			WF_TRY(wf_blame_band(waveform, band, edit(band, context, err), err));
			edited++;
		}
	}
	if (edited == 0)
		return wf_fail(err, WF_BAD_INPUT, 0, "no chosen band is left to change");
	return wf_set_derive(selection->set, err);
}

enum wf_status wf_selection_waveform(const struct wf_selection *selection, size_t *waveform,
				     struct wf_error *err)
{
	size_t count = 0;

	for (size_t w = 0; w < selection->set->waveform_count; w++) {
		if (selection->bands[w] != WF_NO_BAND) {
			*waveform = w;
			count++;
		}
	}
	if (count == 1)
		return WF_OK;
	return wf_fail(err, WF_BAD_INPUT, 0,
		       "this is for one waveform, not %zu: choose it with --waveform", count);
}

enum wf_status wf_selection_band(const struct wf_selection *selection, size_t *waveform,
				 size_t *band, struct wf_error *err)
{
	WF_TRY(wf_selection_waveform(selection, waveform, err));

	const size_t count = selection->set->waveforms[*waveform].band_count;
	const bool every = selection->bands[*waveform] == WF_EVERY_BAND;
	if (every && count != 1)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "this is for one band, not %zu: choose it with --temp", count);
	*band = every ? 0 : (size_t)selection->bands[*waveform];
	return WF_OK;
}
