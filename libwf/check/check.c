/* The table of checks, and how a finding gets its severity and its place. */
#include "libwf/check/check.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "libwf/analysis/drive.h"
#include "libwf/analysis/timing.h"
#include "libwf/base/words.h"
#include "libwf/check/rules.h"
#include "libwf/controller/traffic_check.h"
#include "libwf/model/names.h"

struct check {
	struct wf_check_info info;
	/* Whichever it has runs on every band, every waveform, or the set. Readers report the rest.
	 */
	void (*on_band)(struct wf_scope *scope);
	void (*on_waveform)(struct wf_scope *scope);
	void (*on_set)(struct wf_scope *scope);
	/* After its error the band's bytes mean nothing, and later checks would only add noise. */
	bool spoils_band;
};

/* clang-format off */
static const struct check checks[] = {
	{ { "encoding", WF_ERROR, "a value that the chip cannot hold" },
	  .on_band = wf_check_encoding, .spoils_band = true },
	{ { "wrong-layout", WF_ERROR, "a table in the layout of another chip or mode" },
	  .on_band = wf_check_layout, .spoils_band = true },
	{ { "plays-nothing", WF_ERROR, "a waveform that drives no pixel" },
	  .on_band = wf_check_silence, .spoils_band = true },
	{ { "after-terminator", WF_ERROR, "groups after the one that ends a UC8151 table" },
	  .on_band = wf_check_terminator },
	{ { "skipped-group", WF_WARNING, "frames that a repeat of 0 skips, or a group the chip may lack" },
	  .on_band = wf_check_skipped },
	{ { "dc-balance", WF_WARNING, "charge left on a pixel after a closed cycle" },
	  .on_band = wf_check_balance },
	{ { "final-drive", WF_WARNING, "a pixel that ends driven the wrong way" },
	  .on_band = wf_check_final_drive },
	{ { "red-drive", WF_WARNING, "red drive on a black/white panel" },
	  .on_band = wf_check_red_drive },
	{ { "duration", WF_WARNING, "a refresh too long to be meant" },
	  .on_band = wf_check_duration },
	{ { "unequal-tables", WF_NOTE, "tables of different lengths" },
	  .on_band = wf_check_lengths },
	{ { "unlisted-rail", WF_ERROR, "a phase that selects a rail of unknown voltage" },
	  .on_band = wf_check_rails },
	{ { "unlisted-voltage", WF_WARNING, "a voltage code that the datasheet does not list" },
	  .on_band = wf_check_voltages },
	{ { "rail-order", WF_ERROR, "VSH1 below VSH2" },
	  .on_band = wf_check_rail_order },
	{ { "frame-rate", WF_WARNING, "an unknown or unlisted frame rate on a group that plays" },
	  .on_band = wf_check_rates },
	{ { "reserved-bits", WF_WARNING, "bits that the datasheet wants zero" },
	  .on_band = wf_check_reserved },
	{ { "end-option", WF_NOTE, "an end option that the datasheet does not explain" },
	  .on_band = wf_check_end_option },
	{ { "vcom-level", WF_WARNING, "a floating, undefined or high-voltage VCOM level" },
	  .on_band = wf_check_vcom_level },
	{ { "all-gates-on", WF_WARNING, "phases with every gate on" },
	  .on_band = wf_check_gates },
	{ { "band-gap", WF_ERROR, "temperatures in the panel's range that no band serves" },
	  .on_waveform = wf_check_gaps },
	{ { "band-shadowed", WF_WARNING, "a band that later bands hide completely" },
	  .on_waveform = wf_check_shadows },
	{ { "sensor-reset", WF_WARNING, "no band for a driver that never measures the temperature" },
	  .on_waveform = wf_check_sensor_reset },
	{ { "band-count", WF_ERROR, "more bands than the OTP holds, or slots that clash" },
	  .on_set = wf_check_band_count },
	{ .info = { "odd-length", WF_WARNING, "input of a length between the usual ones" } },
	{ .info = { "import", WF_WARNING, "something odd in the file that a table came from" } },
	{ { "assumed", WF_NOTE, "what was assumed because the input does not say" },
	  .on_band = wf_check_grey_guess },
};
/* clang-format on */

const struct wf_check_info *wf_check_at(size_t index)
{
	if (index < WF_COUNT(checks))
		return &checks[index].info;
	/* Those of the commands around a LUT come as remarks, from driver source or traffic. */
	index -= WF_COUNT(checks);
	return index < WF_TRAFFIC_COUNT ? &wf_traffic_checks[index] : NULL;
}

enum wf_status wf_check_find(const char *name, const struct wf_check_info **info,
			     struct wf_error *err)
{
	struct wf_lookup lookup = { .word = name };

	for (size_t i = 0; (*info = wf_check_at(i)) != NULL; i++)
		if (wf_lookup_offer(&lookup, (*info)->name))
			return WF_OK;
	wf_lookup_explain(&lookup, "check", 0, err);
	return WF_BAD_INPUT;
}

static void apply_waivers(const struct wf_waivers *waivers, const char *check,
			  enum wf_severity *severity)
{
	for (size_t i = 0; i < waivers->count; i++)
		if (strcmp(waivers->items[i].check, check) == 0)
			*severity = waivers->items[i].severity;
}

/* The innermost word wins: the set's, the waveform's, the band's, then the command line's. */
static enum wf_severity severity_of(const struct wf_scope *scope, const char *check,
				    enum wf_severity severity)
{
	apply_waivers(&scope->set->waivers, check, &severity);
	if (scope->waveform)
		apply_waivers(&scope->waveform->waivers, check, &severity);
	if (scope->band)
		apply_waivers(&scope->band->waivers, check, &severity);
	for (size_t i = 0; scope->options && i < scope->options->count; i++)
		if (strcmp(scope->options->overrides[i].check, check) == 0)
			severity = scope->options->overrides[i].severity;
	return severity;
}

static void describe_place(const struct wf_scope *scope, const char *table, char *text, size_t size)
{
	const struct wf_band *band = scope->band;
	const bool banded =
		band && (band->id[0] || isfinite(band->above_c) || isfinite(band->upto_c));

	snprintf(text, size, "%s%s%s%s%s%s%s", scope->waveform ? scope->waveform->name : "",
		 banded ? " (" : "", banded ? wf_band_label(band).text : "", banded ? ")" : "",
		 table ? ", " : "", table ? table : "", scope->waveform ? ": " : "");
}

struct wf_label wf_assumed_for_time(const struct wf_band *band)
{
	struct wf_label label = { "" };

	const struct wf_code_text rate = wf_assumed_rate(band);

	if (rate.text[0])
		snprintf(label.text, sizeof(label.text), ", assuming %s", rate.text);
	return label;
}

struct wf_label wf_assumed_for_charge(const struct wf_band *band)
{
	struct wf_label label = wf_assumed_for_time(band);
	const size_t used = strlen(label.text);

	if (isnan(wf_stated_volts(band, WF_SUPPLY_VSH1)) ||
	    isnan(wf_stated_volts(band, WF_SUPPLY_VSL)))
		snprintf(label.text + used, sizeof(label.text) - used, "%s rails of %+g and %+g V",
			 used ? " and" : ", assuming", wf_level_volts(band, WF_VSH1),
			 wf_level_volts(band, WF_VSL));
	return label;
}

void wf_report(struct wf_scope *scope, struct wf_report_place place, const char *format, ...)
{
	const enum wf_severity usual = place.severity ? place.severity : scope->check->severity;
	const enum wf_severity severity = severity_of(scope, scope->check->name, usual);
	const struct wf_band *band = scope->band;
	char where[3 * WF_NAME_MAX];
	char what[512];
	va_list args;

	if (severity == WF_OFF)
		return;
	scope->worst = severity > scope->worst ? severity : scope->worst;
	va_start(args, format);
	vsnprintf(what, sizeof(what), format, args);
	va_end(args);
	describe_place(scope, place.table, where, sizeof(where));
	/* A derived band's groups carry the lines of its source. */
	if (band && (!place.line || (band->derivation.from[0] && !place.shared)))
		place.line = band->line;

	struct wf_finding *finding = wf_findings_add(scope->findings, scope->check->name, severity,
						     place.line, "%s%s", where, what);
	if (!finding)
		return;
	finding->table = place.table;
	if (scope->waveform)
		finding->waveform = (int)(scope->waveform - scope->set->waveforms);
	if (scope->waveform && band)
		finding->band = (int)(band - scope->waveform->bands);
}

static void check_band(struct wf_scope scope)
{
	for (const struct check *check = checks; check < checks + WF_COUNT(checks); check++) {
		scope.check = &check->info;
		scope.worst = WF_OFF;
		if (check->on_band)
			check->on_band(&scope);
		if (scope.worst == WF_ERROR && check->spoils_band)
			return;
	}
}

static void check_whole(struct wf_scope scope)
{
	for (const struct check *check = checks; check < checks + WF_COUNT(checks); check++) {
		void (*run)(struct wf_scope *) =
			scope.waveform ? check->on_waveform : check->on_set;

		scope.check = &check->info;
		if (run)
			run(&scope);
	}
}

enum wf_status wf_check(const struct wf_set *set, const struct wf_check_options *options,
			struct wf_findings *findings, struct wf_error *err)
{
	struct wf_scope scope = { .set = set, .options = options, .findings = findings };

	for (size_t i = 0; i < set->remarks.count; i++) {
		struct wf_finding remark = set->remarks.items[i];

		remark.severity = severity_of(&scope, remark.check, remark.severity);
		if (remark.severity != WF_OFF)
			wf_findings_copy(findings, &remark);
	}
	for (size_t w = 0; w < set->waveform_count; w++) {
		scope.waveform = &set->waveforms[w];
		for (size_t b = 0; b < scope.waveform->band_count; b++) {
			scope.band = &scope.waveform->bands[b];
			check_band(scope);
		}
		scope.band = NULL;
		check_whole(scope);
	}
	scope.waveform = NULL;
	check_whole(scope);
	return findings->failed ? wf_no_memory(err) : WF_OK;
}

enum wf_status wf_check_for_panel(const struct wf_set *set, bool for_otp,
				  struct wf_findings *findings, struct wf_error *err)
{
	WF_TRY(wf_check(set, &(struct wf_check_options){ .for_otp = for_otp }, findings, err));

	const size_t errors = wf_findings_count(findings, WF_ERROR);

	if (errors == 0)
		return WF_OK;
	return wf_fail(err, WF_FOUND, 0, "the checks found %zu error%s, so %s", errors,
		       wf_plural(errors),
		       for_otp ? "nothing is burnt" : "the waveform is not played");
}
