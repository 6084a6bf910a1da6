#include "libwf/compare/diff.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "libwf/analysis/coverage.h"
#include "libwf/analysis/drive.h"
#include "libwf/analysis/timing.h"
#include "libwf/codec/infer.h"
#include "libwf/codec/otp.h"
#include "libwf/compare/diff_tables.h"
#include "libwf/model/lut.h"
#include "libwf/model/names.h"

/* The ends of the chips' scales, which mean the same as an unsaid limit. */
#define COLDEST_C (-128.0)
#define WARMEST_C 127.0

static void diff_voltages(const struct wf_band *a, const struct wf_band *b,
			  struct wf_buffer *report)
{
	for (enum wf_supply s = 0; s < WF_SUPPLY_COUNT; s++) {
		const double old = wf_stated_volts(a, s);
		const double new = wf_stated_volts(b, s);

		if (isnan(old) && isnan(new) ? a->voltage_codes[s] == b->voltage_codes[s]
					     : old == new)
			continue;
		wf_buffer_printf(report, "  %s is %s, where it was %s\n", wf_supply_names[s],
				 wf_voltage_label(b->chip, s, b->voltage_codes[s]).text,
				 wf_voltage_label(a->chip, s, a->voltage_codes[s]).text);
	}
}

static double band_hz(const struct wf_band *band)
{
	return wf_group_hz(band, &(struct wf_group){ .rate_code = WF_UNSET });
}

static void diff_settings(const struct wf_band *a, const struct wf_band *b,
			  struct wf_buffer *report)
{
	const int16_t old_end = wf_band_end_code(a);
	const int16_t new_end = wf_band_end_code(b);

	diff_voltages(a, b, report);
	if (old_end != new_end && old_end != WF_UNSET && new_end != WF_UNSET)
		wf_buffer_printf(report, "  the end option is 0x%02X, not 0x%02X\n",
				 (unsigned)new_end, (unsigned)old_end);
	if (a->gates_on != b->gates_on)
		wf_buffer_printf(report, "  gates-on is 0x%02" PRIX32 ", not 0x%02" PRIX32 "\n",
				 b->gates_on, a->gates_on);
	if (a->vcom_high != b->vcom_high)
		wf_buffer_printf(report, "  vcom-high is 0x%02X, not 0x%02X\n", b->vcom_high,
				 a->vcom_high);
	if (fabs(band_hz(a) - band_hz(b)) > 1e-9)
		wf_buffer_printf(report, "  the frame rate is %.4g Hz, not %.4g\n", band_hz(b),
				 band_hz(a));
}

static void describe_balance(const struct wf_band *a, const struct wf_band *b,
			     struct wf_buffer *report)
{
	struct wf_cycle cycles[WF_CYCLES_MAX];
	const size_t count = wf_band_cycles(b, cycles);
	bool changed = false;

	for (size_t i = 0; i < count; i++) {
		double old = 0;

		for (enum wf_table_id table = 0; table < WF_PIXEL_TABLES; table++)
			if (cycles[i].tables >> table & 1)
				old += wf_net_volt_seconds(a, table);
		if (fabs(old - cycles[i].net_volt_seconds) < 1e-6)
			continue;
		wf_buffer_printf(report, "  balance: %s nets %+.4g V.s, not %+.4g\n",
				 cycles[i].name, cycles[i].net_volt_seconds, old);
		changed = true;
	}
	if (!changed)
		wf_buffer_puts(report, "  balance: unchanged\n");
}

static void describe_effect(const struct wf_band *a, const struct wf_band *b,
			    struct wf_buffer *report)
{
	const struct wf_timing old = wf_band_timing(a, NULL, WF_POWER_NONE);
	const struct wf_timing new = wf_band_timing(b, NULL, WF_POWER_NONE);

	if (old.frames == new.frames && fabs(old.drive_ms - new.drive_ms) < 1e-4)
		wf_buffer_puts(report, "  time: unchanged\n");
	else
		wf_buffer_printf(report,
				 "  time: %" PRIu64 " frames and %.1f ms of drive, not %" PRIu64
				 " and %.1f (%+.1f ms)\n",
				 new.frames, new.drive_ms, old.frames, old.drive_ms,
				 new.drive_ms - old.drive_ms);
	describe_balance(a, b, report);
}

static void diff_band(const char *name, struct wf_label where, const struct wf_band *a,
		      const struct wf_band *b, struct wf_buffer *report)
{
	struct wf_buffer lines = { 0 };

	diff_settings(a, b, &lines);
	wf_diff_tables(a, b, &lines);
	if (lines.size) {
		wf_buffer_printf(report, "%s (%s):\n%s", name, where.text, lines.data);
		describe_effect(a, b, report);
	}
	report->failed |= lines.failed;
	wf_buffer_free(&lines);
}

/* Over a range in which each side plays one band, or none. */
static void diff_range(const char *name, double above_c, double upto_c, const struct wf_band *old,
		       const struct wf_band *new, struct wf_buffer *report)
{
	const bool whole = new &&new->above_c == above_c &&new->upto_c == upto_c;
	const struct wf_label where = whole ? wf_band_label(new) : wf_range_label(above_c, upto_c);

	if (upto_c <= COLDEST_C || above_c >= WARMEST_C)
		return;
	if (old && new)
		diff_band(name, where, old, new, report);
	else if (old || new)
		wf_buffer_printf(report, "%s (%s): %s\n", name, where.text,
				 new ? "a band serves this, where none did"
				     : "no band serves this any more");
}

/* What plays at each temperature counts, however the bands are split, ordered or overlaid. */
static void diff_temperatures(const struct wf_waveform *a, const struct wf_waveform *b,
			      struct wf_buffer *report)
{
	struct wf_stretch old = { .upto_c = -INFINITY };
	struct wf_stretch new = old;

	while (old.upto_c != INFINITY || new.upto_c != INFINITY) {
		const double above_c = fmin(old.upto_c, new.upto_c);
		if (old.upto_c == above_c)
			wf_next_stretch(a, &old);
		if (new.upto_c == above_c)
			wf_next_stretch(b, &new);
		diff_range(b->name, above_c, fmin(old.upto_c, new.upto_c), old.band, new.band,
			   report);
	}
}

static void diff_waveform(const struct wf_waveform *a, const struct wf_waveform *b,
			  bool one_temperature, struct wf_buffer *report)
{
	const bool have_modes =
		a->bands->chip->display_modes > 1 && b->bands->chip->display_modes > 1;
	const bool stated = !a->kind_assumed && !b->kind_assumed;
	const struct wf_band *last = &b->bands[b->band_count - 1];

	if (stated && have_modes && a->mode != b->mode)
		wf_buffer_printf(report, "%s: display mode %d, not %d\n", b->name, b->mode,
				 a->mode);
	if (stated && a->in_otp != b->in_otp && strcmp(a->name, b->name) == 0)
		wf_buffer_printf(report, "%s: now %s the OTP image\n", b->name,
				 b->in_otp ? "in" : "left out of");
	if (one_temperature)
		diff_band(b->name, wf_band_label(last), &a->bands[a->band_count - 1], last, report);
	else
		diff_temperatures(a, b, report);
}

/* The one waveform of that mode which the other set has no namesake for. */
static const struct wf_waveform *only_unnamed(const struct wf_set *in, const struct wf_set *other,
					      uint8_t mode)
{
	const struct wf_waveform *found = NULL;

	for (size_t w = 0; w < in->waveform_count; w++) {
		if (in->waveforms[w].mode != mode || !in->waveforms[w].in_otp ||
		    wf_set_waveform_named(other, in->waveforms[w].name))
			continue;
		if (found)
			return NULL;
		found = &in->waveforms[w];
	}
	return found;
}

/* By name; or by display mode, since a bare table and an OTP image keep no names. */
static const struct wf_waveform *partner(const struct wf_set *in, const struct wf_set *of,
					 size_t index)
{
	const struct wf_waveform *waveform = &of->waveforms[index];
	const struct wf_waveform *named = wf_set_waveform_named(in, waveform->name);

	if (in->waveform_count == 1 && of->waveform_count == 1)
		return in->waveforms;
	if (named || only_unnamed(of, in, waveform->mode) != waveform)
		return named;
	return only_unnamed(in, of, waveform->mode);
}

static void diff_background(const struct wf_set *a, const struct wf_set *b,
			    struct wf_buffer *report)
{
	size_t count = 0;
	size_t first = 0;

	for (size_t at = a->chip->otp.size; a->chip->otp.size == b->chip->otp.size && at-- > 0;) {
		if (a->otp_background[at] != b->otp_background[at]) {
			first = at;
			count++;
		}
	}
	if (count)
		wf_buffer_printf(report,
				 "OTP outside the bands: %zu byte%s, from address 0x%03zX\n", count,
				 count == 1 ? " differs" : "s differ", first);
}

static void diff_sets(const struct wf_set *a, const struct wf_set *b, struct wf_buffer *report)
{
	const bool one_temperature = a->one_temperature && b->one_temperature;

	for (size_t w = 0; w < b->waveform_count; w++) {
		const struct wf_waveform *old = partner(a, b, w);
		if (old)
			diff_waveform(old, &b->waveforms[w], one_temperature, report);
		else
			wf_buffer_printf(report, "%s: a new waveform\n", b->waveforms[w].name);
	}
	for (size_t w = 0; w < a->waveform_count; w++)
		if (!partner(b, a, w))
			wf_buffer_printf(report, "%s: this waveform is gone\n",
					 a->waveforms[w].name);
	diff_background(a, b, report);
}

/* Of the forms that give temperature ranges, only an OTP image has no lines. */
static bool from_image(const struct wf_set *set)
{
	return set->waveform_count && set->waveforms->line == 0 &&
	       isfinite(set->waveforms->bands->upto_c);
}

/*
 * The set as it would read back from OTP, which has no names, lacks some waveforms and on a UC
 * chip has open ends. NULL unless only `image` is an image, and the set can become one.
 */
static struct wf_set *as_burnt(const struct wf_set *set, const struct wf_set *image)
{
	struct wf_error err;
	struct wf_otp otp;

	if (from_image(set) || !from_image(image) || wf_otp_encode(set, &otp, NULL, &err) != WF_OK)
		return NULL;
	struct wf_set *burnt = wf_set_new(set->chip, set->file);
	if (!burnt || wf_otp_decode(&otp, burnt, &err) != WF_OK) {
		wf_set_free(burnt);
		return NULL;
	}
	burnt->one_temperature = set->one_temperature;
	if (set->chip->display_modes == 1)
		wf_waveform_set_kind(burnt->waveforms, image->waveforms->kind);
	return burnt;
}

bool wf_diff(const struct wf_set *a, const struct wf_set *b, struct wf_buffer *report)
{
	const size_t before = report->size;
	struct wf_set *burnt_a = as_burnt(a, b);
	struct wf_set *burnt_b = as_burnt(b, a);

	diff_sets(burnt_a ? burnt_a : a, burnt_b ? burnt_b : b, report);
	wf_set_free(burnt_a);
	wf_set_free(burnt_b);
	return report->size > before;
}
