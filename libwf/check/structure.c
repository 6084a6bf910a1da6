/* Checks of what the tables play. */
#include <inttypes.h>
#include <stdio.h>

#include "libwf/analysis/timing.h"
#include "libwf/base/words.h"
#include "libwf/check/rules.h"
#include "libwf/codec/infer.h"
#include "libwf/model/lut.h"
#include "libwf/model/names.h"

/* About twice the longest factory waveforms known: 8 s in black/white and 58 s in colour. */
static const double longest_ms[WF_KIND_COUNT] = {
	[WF_FULL] = 25e3,
	[WF_PARTIAL] = 10e3,
	[WF_GREY] = 25e3,
	[WF_COLOUR] = 120e3,
};
/* No ink takes this long. */
#define ABSURD_MS 300e3

void wf_check_encoding(struct wf_scope *scope)
{
	struct wf_error err;

	if (wf_band_fits(scope->band, &err) != WF_OK)
		wf_report(scope, AT(err.line), "%s", err.message);
}

void wf_check_layout(struct wf_scope *scope)
{
	const struct wf_band *band = scope->band;
	struct wf_error err;
	struct wf_lut lut;

	if (!wf_band_looks_misread(band) || wf_lut_encode(band, &lut, &err) != WF_OK)
		return;

	/* One oddity alone, such as a rate of 0, has a check of its own and points to no other
	 * chip. */
	const struct wf_chip *other = wf_band_oddities(band) > 1
					      ? wf_infer_other_chip(band->chip, lut.bytes, lut.size)
					      : NULL;
	if (other)
		wf_report(scope, AT(0),
			  "these bytes make no sense on the %s, but fit the %d-byte LUT of the %s",
			  band->chip->name, other->layouts[0]->size, other->name);
	else if (wf_fits_other_mode(band, lut.bytes))
		wf_report(scope, AT(0, .severity = WF_WARNING),
			  "read as display mode %d the tables do not line up; they fit the %s's "
			  "layout for mode %d",
			  band->mode, band->chip->name, 3 - band->mode);
}

void wf_check_silence(struct wf_scope *scope)
{
	const struct wf_band *band = scope->band;
	bool has_frames = false;
	uint64_t frames = 0;

	for (enum wf_table_id table = 0; table < WF_TABLE_COUNT; table++) {
		const uint64_t own = wf_table_frames(band, table);

		if (table != WF_BORDER && own > wf_level_frames(band, table, WF_VSS))
			return;
		frames = own > frames ? own : frames;
		has_frames = has_frames || wf_table_length(&band->tables[table]);
	}
	if (frames)
		wf_report(scope, AT(0), "all %" PRIu64 " frames rest at 0 V, so no pixel moves",
			  frames);
	else if (!has_frames)
		wf_report(scope, AT(0), "plays no frame");
	else
		wf_report(scope, AT(0), "plays no frame: on the %s %s", band->chip->name,
			  band->layout->stops_at_silence
				  ? "an empty group or a repeat of 0 ends a table"
				  : "a repeat of 0 skips its group or pair, and 1 plays it once");
}

/* A table that is timed like an earlier one would only repeat that one's finding. */
static bool repeats_earlier(const struct wf_band *band, enum wf_table_id table)
{
	for (size_t earlier = 0; earlier < table; earlier++)
		if (wf_same_timeline(&band->tables[earlier], &band->tables[table]))
			return true;
	return false;
}

void wf_check_terminator(struct wf_scope *scope)
{
	const struct wf_band *band = scope->band;

	for (enum wf_table_id table = 0; band->layout->stops_at_silence && table < WF_TABLE_COUNT;
	     table++) {
		const struct wf_group *groups = band->tables[table].groups;
		const size_t end = wf_table_reached(band, table);
		size_t g = end;

		while (g < WF_GROUPS_MAX && wf_group_frames(&groups[g]) == 0)
			g++;
		if (g < WF_GROUPS_MAX && !repeats_earlier(band, table))
			wf_report(
				scope, AT(groups[g].line, wf_table_name(band, table)),
				"group %zu plays nothing, which ends the table on the %s, so group "
				"%zu (%" PRIu64 " frame%s) is never reached",
				end, band->chip->name, g, wf_group_frames(&groups[g]),
				wf_plural(wf_group_frames(&groups[g])));
	}
}

static uint32_t skipped_drive(const struct wf_group *group)
{
	uint32_t frames = 0;

	for (size_t p = 0; p < WF_PHASES; p++)
		if (wf_phase_plays(group, p) == 0 && group->phases[p].level != WF_VSS)
			frames += group->phases[p].frames;
	return frames;
}

void wf_check_skipped(struct wf_scope *scope)
{
	const struct wf_band *band = scope->band;
	const size_t sure = band->layout->colour_tables ? 0 : band->chip->sure_groups;

	for (enum wf_table_id table = 0; table < WF_TABLE_COUNT; table++) {
		const struct wf_group *groups = band->tables[table].groups;
		size_t g = 0;

		while (g < WF_GROUPS_MAX && !skipped_drive(&groups[g]))
			g++;
		/* Vendors switch groups off this way, so by itself it is only worth a note. */
		if (g < WF_GROUPS_MAX)
			wf_report(scope, AT(groups[g].line, wf_table_name(band, table), WF_NOTE),
				  "a repeat of 0 skips %" PRIu32 " frames of drive in group %zu",
				  skipped_drive(&groups[g]), g);
		if (sure && wf_table_reached(band, table) > sure && !repeats_earlier(band, table))
			wf_report(scope, AT(groups[sure].line, wf_table_name(band, table)),
				  "group %zu may not play: the %s seems to hold only %zu groups",
				  sure, band->chip->name, sure);
	}
}

void wf_check_duration(struct wf_scope *scope)
{
	const struct wf_band *band = scope->band;
	const struct wf_timing timing = wf_band_timing(band, NULL, WF_POWER_NONE);

	if (timing.drive_ms > longest_ms[band->kind])
		wf_report(scope,
			  AT(0, .severity = timing.drive_ms > ABSURD_MS ? WF_ERROR : WF_WARNING),
			  "plays %" PRIu64 " frames, %.1f s%s; a %s refresh should take under %g s",
			  timing.frames, timing.drive_ms / 1000, wf_assumed_for_time(band).text,
			  wf_kind_names[band->kind], longest_ms[band->kind] / 1000);
}

/* Tables left empty on purpose, as in no-flicker waveforms, do not count. */
void wf_check_lengths(struct wf_scope *scope)
{
	const struct wf_band *band = scope->band;
	uint64_t frames[WF_TABLE_COUNT];
	uint64_t longest = 0;
	bool unequal = false;
	char list[160] = "";
	int used = 0;

	for (size_t i = 0; !band->layout->one_timeline && i < WF_TABLE_COUNT; i++) {
		frames[i] = wf_table_order[i] == WF_BORDER
				    ? 0
				    : wf_table_frames(band, wf_table_order[i]);
		unequal = unequal || (frames[i] && longest && frames[i] != longest);
		longest = frames[i] > longest ? frames[i] : longest;
	}
	if (!unequal)
		return;
	for (size_t i = 0; i < WF_TABLE_COUNT; i++)
		if (frames[i])
			used += snprintf(list + used, sizeof(list) - (size_t)used, "%s%s %" PRIu64,
					 used ? ", " : "", wf_table_name(band, wf_table_order[i]),
					 frames[i]);
	wf_report(scope, AT(0), "tables differ in frames (%s); the refresh lasts %" PRIu64, list,
		  longest);
}
