/* The edits of edit.h that concern whole bands and their limits. */
#include <math.h>
#include <string.h>

#include "libwf/edit/derive.h"
#include "libwf/edit/edit.h"
#include "libwf/edit/groups.h"
#include "libwf/model/names.h"

enum wf_status wf_edit_limits(struct wf_band *band, double above_c, double upto_c,
			      struct wf_error *err)
{
	int16_t code;

	if (!(above_c < upto_c))
		return wf_fail(err, WF_BAD_INPUT, 0, "no temperature is above %g C and up to %g C",
			       above_c, upto_c);
	if (isfinite(above_c))
		WF_TRY(wf_temperature_code(band->chip, above_c, &code, err));
	if (isfinite(upto_c))
		WF_TRY(wf_temperature_code(band->chip, upto_c, &code, err));
	band->above_c = above_c;
	band->upto_c = upto_c;
	return WF_OK;
}

enum wf_status wf_edit_slots_suffice(const struct wf_set *set, const struct wf_waveform *waveform,
				     size_t more, struct wf_error *err)
{
	const struct wf_chip *chip = set->chip;
	size_t needed = waveform->band_count + more;

	/* A UC chip is burnt with one waveform, and lone tables are mostly a driver's alternatives.
	 */
	if (!waveform->in_otp || chip->otp.slots == 0 || needed == 1)
		return WF_OK;
	for (size_t w = 0; w < set->waveform_count && !chip->otp.upper_limits_only; w++) {
		const struct wf_waveform *other = &set->waveforms[w];
		if (other != waveform && other->in_otp && other->band_count > 1)
			needed += other->band_count;
	}
	if (needed <= chip->otp.slots)
		return WF_OK;
	return wf_fail(err, WF_UNFIT, waveform->line,
		       "the %s's OTP holds only %d bands: use fewer, or mark a waveform that is "
		       "only for registers otp=\"no\"",
		       chip->name, chip->otp.slots);
}

static void give_way(struct wf_band *band, const struct wf_band *added)
{
	if (band->above_c < added->above_c && band->upto_c <= added->upto_c)
		band->upto_c = fmin(band->upto_c, added->above_c);
	else if (band->upto_c > added->upto_c && band->above_c >= added->above_c)
		band->above_c = fmax(band->above_c, added->upto_c);
}

enum wf_status wf_edit_insert_band(struct wf_set *set, struct wf_waveform *waveform, size_t model,
				   double above_c, double upto_c, size_t *added,
				   struct wf_error *err)
{
	struct wf_band copy = waveform->bands[model];
	struct wf_band *last;
	size_t at = 0;

	WF_TRY(wf_edit_limits(&copy, above_c, upto_c, err));
	WF_TRY(wf_edit_slots_suffice(set, waveform, 1, err));
	wf_make_copy(&copy);
	for (size_t b = 0; b < waveform->band_count; b++) {
		const struct wf_band *band = &waveform->bands[b];
		if (band->above_c >= above_c && band->upto_c <= upto_c)
			return wf_fail(err, WF_BAD_INPUT, band->line,
				       "a band for %s would hide the band for %s",
				       wf_band_label(&copy).text, wf_band_label(band).text);
	}
	WF_TRY(wf_set_add_band(set, waveform, &last, err));

	/* The last match wins, so a band that lies inside another must come after it. */
	const size_t others = waveform->band_count - 1;
	for (size_t b = 0; b < others; b++) {
		give_way(&waveform->bands[b], &copy);
		if (waveform->bands[b].above_c < above_c)
			at = b + 1;
	}
	memmove(&waveform->bands[at + 1], &waveform->bands[at], (others - at) * sizeof(copy));
	waveform->bands[at] = copy;
	*added = at;
	return WF_OK;
}

enum wf_status wf_edit_remove_band(struct wf_set *set, struct wf_waveform *waveform, size_t index,
				   struct wf_error *err)
{
	const struct wf_band *band = &waveform->bands[index];

	if (waveform->band_count == 1)
		return wf_fail(err, WF_BAD_INPUT, band->line, "this is the only band of '%s'",
			       waveform->name);
	for (size_t w = 0; w < set->waveform_count; w++) {
		for (size_t b = 0; b < set->waveforms[w].band_count; b++) {
			const struct wf_band *other = &set->waveforms[w].bands[b];
			const struct wf_waveform *home = &set->waveforms[w];
			if (other->derivation.from[0] &&
			    wf_set_source_of(set, &home, other) == band)
				return wf_fail(err, WF_BAD_INPUT, other->line,
					       "the band for %s is derived from '%s': remove or "
					       "detach it first",
					       wf_band_label(other).text, band->id);
		}
	}
	wf_waveform_remove_band(waveform, index);
	return WF_OK;
}
