#include "libwf/analysis/diff.h"

#include <inttypes.h>
#include <math.h>

#include "libwf/analysis/diff_tables.h"
#include "libwf/analysis/drive.h"
#include "libwf/analysis/timing.h"
#include "libwf/chip/codes.h"
#include "libwf/codec/lut.h"
#include "libwf/model/names.h"

/* An unsaid limit and the end of the chip's scale mean the same. */
static bool same_range(const struct wf_band *a, const struct wf_band *b)
{
	return fmax(a->above_c, -128) == fmax(b->above_c, -128) &&
	       fmin(a->upto_c, 127) == fmin(b->upto_c, 127);
}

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
	return wf_group_hz(band, &(struct wf_group){ .rate_code = WF_UNSAID });
}

static void diff_settings(const struct wf_band *a, const struct wf_band *b,
			  struct wf_buffer *report)
{
	const int16_t old_end = wf_band_end_code(a);
	const int16_t new_end = wf_band_end_code(b);

	if (!same_range(a, b))
		wf_buffer_printf(report, "  serves %s, not %s\n",
				 wf_range_label(b->above_c, b->upto_c).text,
				 wf_range_label(a->above_c, a->upto_c).text);
	diff_voltages(a, b, report);
	if (old_end != new_end && old_end != WF_UNSAID && new_end != WF_UNSAID)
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

static void diff_band(const char *name, const struct wf_band *a, const struct wf_band *b,
		      struct wf_buffer *report)
{
	struct wf_buffer lines = { 0 };

	diff_settings(a, b, &lines);
	wf_diff_tables(a, b, &lines);
	if (lines.size) {
		wf_buffer_printf(report, "%s (%s):\n%s", name, wf_band_label(b).text, lines.data);
		describe_effect(a, b, report);
	}
	report->failed |= lines.failed;
	wf_buffer_free(&lines);
}

static const struct wf_band *band_with_range(const struct wf_waveform *waveform,
					     const struct wf_band *band)
{
	for (size_t b = waveform->band_count; b-- > 0;)
		if (same_range(&waveform->bands[b], band))
			return &waveform->bands[b];
	return NULL;
}

/* By range; failing that by place, if the band there has no better match. */
static const struct wf_band *counterpart(const struct wf_waveform *in, const struct wf_waveform *of,
					 size_t index)
{
	const bool in_step = in->band_count == of->band_count;
	const struct wf_band *same = band_with_range(in, &of->bands[index]);

	if (in_step && (same_range(&in->bands[index], &of->bands[index]) ||
			(!same && !band_with_range(of, &in->bands[index]))))
		return &in->bands[index];
	return same;
}

/* Where bands overlap their order matters, though each has its like. */
static void diff_order(const struct wf_waveform *a, const struct wf_waveform *b,
		       struct wf_buffer *report)
{
	for (size_t i = 0; i < b->band_count; i++) {
		const double celsius = fmin(b->bands[i].upto_c, 127);
		const struct wf_band *old = wf_waveform_band_at(a, celsius);
		const struct wf_band *new = wf_waveform_band_at(b, celsius);

		if (old && new && !same_range(old, new)) {
			wf_buffer_printf(
				report, "%s: at %g C the band for %s wins, not that for %s\n",
				b->name, celsius, wf_band_label(new).text, wf_band_label(old).text);
			return;
		}
	}
}

static void diff_waveform(const struct wf_waveform *a, const struct wf_waveform *b,
			  struct wf_buffer *report)
{
	const bool both_ssd =
		a->bands->chip->family == WF_FAMILY_SSD && b->bands->chip->family == WF_FAMILY_SSD;
	const bool stated = !a->kind_assumed && !b->kind_assumed;
	const size_t before = report->size;

	if (stated && both_ssd && a->mode != b->mode)
		wf_buffer_printf(report, "%s: display mode %d, not %d\n", b->name, b->mode,
				 a->mode);
	for (size_t i = 0; i < b->band_count; i++) {
		const struct wf_band *old = counterpart(a, b, i);

		if (old)
			diff_band(b->name, old, &b->bands[i], report);
		else
			wf_buffer_printf(report, "%s (%s): a new band\n", b->name,
					 wf_band_label(&b->bands[i]).text);
	}
	for (size_t i = 0; i < a->band_count; i++)
		if (!counterpart(b, a, i))
			wf_buffer_printf(report, "%s (%s): this band is gone\n", b->name,
					 wf_band_label(&a->bands[i]).text);
	if (report->size == before)
		diff_order(a, b, report);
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

bool wf_diff(const struct wf_set *a, const struct wf_set *b, struct wf_buffer *report)
{
	const size_t before = report->size;

	for (size_t w = 0; w < b->waveform_count; w++) {
		const struct wf_waveform *old = partner(a, b, w);

		if (old)
			diff_waveform(old, &b->waveforms[w], report);
		else
			wf_buffer_printf(report, "%s: a new waveform\n", b->waveforms[w].name);
	}
	for (size_t w = 0; w < a->waveform_count; w++)
		if (!partner(b, a, w))
			wf_buffer_printf(report, "%s: this waveform is gone\n",
					 a->waveforms[w].name);
	diff_background(a, b, report);
	return report->size > before;
}
