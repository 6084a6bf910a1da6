#include "tools/wf/effect.h"

#include <math.h>
#include <string.h>

#include "libwf/analysis/drive.h"
#include "libwf/analysis/timing.h"
#include "libwf/base/words.h"
#include "libwf/check/check.h"
#include "libwf/edit/groups.h"
#include "libwf/ink/assess.h"
#include "libwf/model/lut.h"
#include "libwf/model/names.h"
#include "tools/cli/print.h"

struct figures {
	double refresh_ms, frames, hz;
	size_t cycle_count;
	struct wf_cycle cycles[WF_CYCLES_MAX];
};

static struct figures figures_of(const struct wf_set *set, const struct wf_band *band)
{
	const struct wf_timing timing = wf_band_timing(band, &set->panel, WF_POWER_CYCLE);
	struct figures figures = { .refresh_ms = round(timing.refresh_ms),
				   .frames = (double)timing.frames,
				   .hz = round(10 * wf_fastest_hz(band)) / 10 };

	figures.cycle_count = wf_band_cycles(band, figures.cycles);
	return figures;
}

/* To the millivolt-second, and never "-0". */
static double net_of(const struct figures *figures, const char *cycle)
{
	for (size_t c = 0; c < figures->cycle_count; c++)
		if (strcmp(figures->cycles[c].name, cycle) == 0)
			return round(1000 * figures->cycles[c].net_volt_seconds) / 1000 + 0.0;
	return NAN;
}

static void put_change(struct wf_buffer *out, const char *lead, double was, double now,
		       const char *unit)
{
	wf_buffer_puts(out, lead);
	if (was != now && !isnan(was))
		wf_buffer_printf(out, "%.12g -> ", was);
	wf_buffer_printf(out, "%.12g %s", now, unit);
}

static void put_figures(struct wf_buffer *out, const struct figures *was, const struct figures *now)
{
	bool balanced = true;

	put_change(out, "refresh ", was->refresh_ms, now->refresh_ms, "ms");
	put_change(out, ", ", was->frames, now->frames, "frames");
	put_change(out, " at ", was->hz, now->hz, "Hz");
	for (size_t c = 0; c < now->cycle_count; c++) {
		const char *name = now->cycles[c].name;
		if (net_of(now, name) == 0 && !(fabs(net_of(was, name)) > 0))
			continue;
		wf_buffer_printf(out, "%s %s", balanced ? "; net" : ",", name);
		put_change(out, " ", net_of(was, name), net_of(now, name), "V.s");
		balanced = false;
	}
	if (balanced)
		wf_buffer_puts(out, "; balanced");
}

static bool same_range(const struct wf_band *a, const struct wf_band *b)
{
	return a->above_c == b->above_c && a->upto_c == b->upto_c;
}

/* What the band at `index` was before the edit, or NULL if it is new. */
static const struct wf_band *earlier(const struct wf_waveform *before,
				     const struct wf_waveform *after, size_t index)
{
	const struct wf_band *band = &after->bands[index];

	if (index < before->band_count && same_range(&before->bands[index], band))
		return &before->bands[index];
	for (size_t b = 0; b < before->band_count; b++)
		if (band->line ? before->bands[b].line == band->line
			       : same_range(&before->bands[b], band))
			return &before->bands[b];
	return before->band_count == after->band_count ? &before->bands[index] : NULL;
}

static bool unchanged(const struct wf_band *was, const struct wf_band *now)
{
	struct wf_lut a, b;
	struct wf_error ignored;

	return was->chip == now->chip && same_range(was, now) && was->rate_code == now->rate_code &&
	       strcmp(was->derivation.from, now->derivation.from) == 0 &&
	       memcmp(was->voltage_codes, now->voltage_codes, sizeof(now->voltage_codes)) == 0 &&
	       wf_lut_encode(was, &a, &ignored) == WF_OK &&
	       wf_lut_encode(now, &b, &ignored) == WF_OK &&
	       memcmp(a.bytes, b.bytes, now->layout->size) == 0;
}

struct report {
	struct wf_buffer text;
	double ghost_was, ghost; /* of the band that the edit leaves with the worst new ghost */
};

static double ghost_of(const struct wf_set *set, const struct wf_band *band)
{
	const struct wf_ink ink = wf_ink_of(&set->panel);

	return wf_ink_run(&ink, band, wf_ink_band_celsius(band, &set->panel), WF_INK_UPDATES).ghost;
}

/* Time and balance have a price: a cancelling pulse moves the ink, and a short one moves less. */
static void watch_ghost(struct report *report, const struct wf_set *before,
			const struct wf_band *old, const struct wf_set *after,
			const struct wf_band *band)
{
	if (old->kind != WF_PARTIAL || band->kind != WF_PARTIAL || band->layout->colour_tables)
		return;

	const double ghost = ghost_of(after, band);

	if (ghost <= fmax(WF_INK_GHOST_LIMIT, report->ghost))
		return;

	const double was = ghost_of(before, old);

	if (was <= WF_INK_GHOST_LIMIT) {
		report->ghost_was = was;
		report->ghost = ghost;
	}
}

static void put_waveform(struct report *report, const struct wf_set *before,
			 const struct wf_set *after, size_t w)
{
	const struct wf_waveform *waveform = &after->waveforms[w];
	struct wf_buffer *out = &report->text;

	for (size_t b = 0; b < waveform->band_count; b++) {
		const struct wf_band *band = &waveform->bands[b];
		const struct wf_band *old =
			before ? earlier(&before->waveforms[w], waveform, b) : NULL;
		if (old && unchanged(old, band))
			continue;
		const struct figures now = figures_of(after, band);
		const struct figures was = old ? figures_of(before, old) : now;
		wf_buffer_printf(out, "%s, %s: ", waveform->name, wf_band_label(band).text);
		put_figures(out, &was, &now);
		wf_buffer_putc(out, '\n');
		if (old && same_range(old, band))
			watch_ghost(report, before, old, after, band);
	}
	if (before && before->waveforms[w].band_count != waveform->band_count)
		wf_buffer_printf(out, "%s: %zu -> %zu bands\n", waveform->name,
				 before->waveforms[w].band_count, waveform->band_count);
}

static void print_lines(struct wf_buffer *text)
{
	char *rest = NULL;

	for (char *line = text->data ? strtok_r(text->data, "\n", &rest) : NULL; line;
	     line = strtok_r(NULL, "\n", &rest)) {
		cli_print_text(stderr, line);
		fputc('\n', stderr);
	}
}

/* The reader's remarks were about the input, and have been shown. */
static void count_findings(const struct wf_set *set, size_t *errors, size_t *warnings)
{
	struct wf_set quiet = *set;
	struct wf_findings findings = { 0 };

	quiet.remarks = findings;
	(void)wf_check(&quiet, NULL, &findings, &(struct wf_error){ 0 });
	*errors = wf_findings_count(&findings, WF_ERROR);
	*warnings = wf_findings_count(&findings, WF_WARNING);
	wf_findings_free(&findings);
}

static void print_check_summary(const struct wf_set *set)
{
	size_t errors, warnings;

	count_findings(set, &errors, &warnings);
	if (errors + warnings > 0)
		cli_say(WF_NOTE, "'wf check' finds %zu error%s and %zu warning%s in the result",
			errors, wf_plural(errors), warnings, wf_plural(warnings));
}

void effect_print(const struct wf_set *before, const struct wf_set *after)
{
	const struct wf_ink ink = wf_ink_of(&after->panel);
	struct report report = { 0 };

	for (size_t w = 0; w < after->waveform_count; w++)
		put_waveform(&report, before, after, w);
	if (report.text.size == 0)
		wf_buffer_puts(&report.text, "no change in time or balance\n");
	print_lines(&report.text);
	wf_buffer_free(&report.text);
	if (report.ghost > 0)
		cli_say(WF_NOTE,
			"the ghost after %d updates grows from %.3f to %.3f (%s); see 'wf "
			"simulate' and 'wf tune'",
			WF_INK_UPDATES, report.ghost_was, report.ghost, wf_ink_standing(&ink));
	print_check_summary(after);
}

static json_t *json_figures(const struct wf_set *set, const struct wf_band *band)
{
	const struct figures figures = figures_of(set, band);
	json_t *nets = json_object();

	for (size_t c = 0; c < figures.cycle_count; c++)
		json_object_set_new(nets, figures.cycles[c].name,
				    wf_json_number(net_of(&figures, figures.cycles[c].name)));
	return json_pack("{s:o, s:I, s:o, s:o}", "refresh_ms", wf_json_number(figures.refresh_ms),
			 "frames", (json_int_t)figures.frames, "hz", wf_json_number(figures.hz),
			 "net_volt_seconds", nets);
}

json_t *effect_json(const struct wf_set *before, const struct wf_set *after)
{
	json_t *bands = json_array();
	size_t errors, warnings;

	for (size_t w = 0; w < after->waveform_count; w++) {
		const struct wf_waveform *waveform = &after->waveforms[w];

		for (size_t b = 0; b < waveform->band_count; b++) {
			const struct wf_band *band = &waveform->bands[b];
			const struct wf_band *old =
				before ? earlier(&before->waveforms[w], waveform, b) : NULL;

			if (old && unchanged(old, band))
				continue;
			json_array_append_new(
				bands, json_pack("{s:o, s:o, s:o, s:o, s:o}", "waveform",
						 wf_json_text(waveform->name), "above",
						 wf_json_number(band->above_c), "upto",
						 wf_json_number(band->upto_c), "before",
						 old ? json_figures(before, old) : json_null(),
						 "after", json_figures(after, band)));
		}
	}
	count_findings(after, &errors, &warnings);
	return json_pack("{s:o, s:I, s:I}", "bands", bands, "errors", (json_int_t)errors,
			 "warnings", (json_int_t)warnings);
}
