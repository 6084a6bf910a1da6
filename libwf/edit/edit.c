#include "libwf/edit/edit.h"

#include <string.h>

#include "libwf/edit/derive.h"
#include "libwf/edit/groups.h"
#include "libwf/edit/timing/scale.h"
#include "libwf/model/levels.h"

/* An edit of one table. */
struct target {
	struct wf_band *band;
	enum wf_table_id table;
	struct wf_group *group;
	size_t g, p;
	char letter;
};

typedef enum wf_status table_edit(const struct target *at, uint32_t value, struct wf_error *err);

enum wf_status wf_edit_allowed(const struct wf_band *band, struct wf_error *err)
{
	if (band->derivation.from[0] == '\0')
		return WF_OK;
	return wf_fail(err, WF_BAD_INPUT, band->line,
		       "this band is derived from '%s': edit that one, or detach this one first",
		       band->derivation.from);
}

static enum wf_status edit_table(struct wf_band *band, enum wf_table_id t, struct wf_place place,
				 table_edit *edit, uint32_t value, struct wf_error *err)
{
	if (place.group >= band->layout->groups[t])
		return wf_fail(err, WF_UNFIT, 0, "there is no group %zu: the %s has groups 0 to %d",
			       place.group, band->chip->name, band->layout->groups[t] - 1);
	if (place.phase >= WF_PHASES)
		return wf_fail(err, WF_UNFIT, 0, "a group has only phases A to D");

	const struct target at = { band,	t,	     &band->tables[t].groups[place.group],
				   place.group, place.phase, (char)('A' + place.phase) };
	return edit(&at, value, err);
}

/* An empty border stays empty, unless the edit names it alone. */
static enum wf_status edit_tables(struct wf_band *band, struct wf_place place, table_edit *edit,
				  uint32_t value, struct wf_error *err)
{
	struct wf_band edited = *band;

	WF_TRY(wf_edit_allowed(band, err));
	for (enum wf_table_id t = 0; t < WF_TABLE_COUNT; t++)
		if (place.tables == 1U << t
			    ? wf_band_has_table(band, t)
			    : (place.tables >> t) & 1U && wf_band_shows_table(band, t))
			WF_TRY(edit_table(&edited, t, place, edit, value, err));
	WF_TRY(wf_band_fits(&edited, err));
	*band = edited;
	return WF_OK;
}

static enum wf_status edit_timeline(struct wf_band *band, struct wf_place place, table_edit *edit,
				    uint32_t value, struct wf_error *err)
{
	if (band->layout->one_timeline)
		place.tables = WF_ALL_TABLES;
	return edit_tables(band, place, edit, value, err);
}

static enum wf_status need_group(const struct target *at, struct wf_error *err)
{
	if (!wf_group_empty(at->group))
		return WF_OK;
	return wf_fail(err, WF_BAD_INPUT, 0, "group %zu is empty", at->g);
}

static enum wf_status need_phase(const struct target *at, struct wf_error *err)
{
	if (at->group->phases[at->p].frames > 0)
		return WF_OK;
	return wf_fail(err, WF_BAD_INPUT, 0, "phase %zu%c has no frames", at->g, at->letter);
}

/* What has no frames has no level or count either, as in a file. */
static void tidy(const struct target *at)
{
	for (size_t p = 0; p < WF_PHASES; p++) {
		if (at->group->phases[p].frames == 0)
			at->group->phases[p].level = WF_VSS;
		if (wf_pair_empty(at->group, p / 2))
			at->group->pair_plays[p / 2] = 1;
	}
	if (wf_group_empty(at->group))
		wf_group_clear(at->group);
}

static enum wf_status set_frames(const struct target *at, uint32_t frames, struct wf_error *err)
{
	(void)err;
	at->group->phases[at->p].frames = frames;
	tidy(at);
	return WF_OK;
}

static enum wf_status set_level(const struct target *at, uint32_t level, struct wf_error *err)
{
	WF_TRY(need_phase(at, err));
	at->group->phases[at->p].level = (enum wf_level)level;
	return WF_OK;
}

static enum wf_status set_repeat(const struct target *at, uint32_t plays, struct wf_error *err)
{
	WF_TRY(need_group(at, err));
	at->group->plays = plays;
	return WF_OK;
}

static enum wf_status set_pair_repeat(const struct target *at, uint32_t plays, struct wf_error *err)
{
	if (wf_pair_empty(at->group, at->p / 2))
		return need_phase(at, err);
	at->group->pair_plays[at->p / 2] = plays;
	return WF_OK;
}

static enum wf_status set_group_rate(const struct target *at, uint32_t code, struct wf_error *err)
{
	WF_TRY(need_group(at, err));
	at->group->rate_code = (int16_t)(code > UINT8_MAX ? WF_UNSET : (int)code);
	return WF_OK;
}

static bool pairs_differ(const struct target *at)
{
	const uint32_t gates =
		at->band->layout->gates_on_by_pair ? (at->band->gates_on >> (2 * at->g)) & 3U : 0;

	return gates != 0 || at->group->pair_plays[0] != 1 || at->group->pair_plays[1] != 1;
}

static enum wf_status insert_phase(const struct target *at, uint32_t frames, struct wf_error *err)
{
	struct wf_phase *phases = at->group->phases;
	size_t unused = at->p;

	while (unused < WF_PHASES && phases[unused].frames > 0)
		unused++;
	if (unused == WF_PHASES)
		return wf_fail(err, WF_UNFIT, 0,
			       "group %zu has no unused phase after %c; add a group instead", at->g,
			       at->letter);
	if (unused / 2 != at->p / 2 && pairs_differ(at))
		return wf_fail(err, WF_UNFIT, 0,
			       "a new phase %zu%c would push another out of its pair", at->g,
			       at->letter);
	memmove(&phases[at->p + 1], &phases[at->p], (unused - at->p) * sizeof(*phases));
	phases[at->p] = (struct wf_phase){ .frames = frames };
	return WF_OK;
}

static enum wf_status remove_phase(const struct target *at, uint32_t unused, struct wf_error *err)
{
	struct wf_phase *phases = at->group->phases;
	const size_t last = pairs_differ(at) ? at->p : WF_PHASES - 1;

	(void)unused;
	WF_TRY(need_phase(at, err));
	memmove(&phases[at->p], &phases[at->p + 1], (last - at->p) * sizeof(*phases));
	phases[last] = (struct wf_phase){ 0 };
	tidy(at);
	if (wf_group_empty(at->group))
		wf_close_group(at->band, at->table, at->g);
	return WF_OK;
}

static enum wf_status insert_group(const struct target *at, uint32_t frames, struct wf_error *err)
{
	const size_t length = wf_table_length(&at->band->tables[at->table]);

	if (at->g > length)
		return wf_fail(err, WF_BAD_INPUT, 0, "the next group to add is %zu, not %zu",
			       length, at->g);
	if (!wf_open_group(at->band, at->table, at->g))
		return wf_fail(err, WF_UNFIT, 0, "all %d groups of the %s are in use",
			       at->band->layout->groups[at->table], at->band->chip->name);
	at->group->phases[0].frames = frames;
	return WF_OK;
}

static enum wf_status remove_group(const struct target *at, uint32_t unused, struct wf_error *err)
{
	(void)unused;
	if (at->g >= wf_table_length(&at->band->tables[at->table]))
		return need_group(at, err);
	wf_close_group(at->band, at->table, at->g);
	return WF_OK;
}

enum wf_status wf_edit_frames(struct wf_band *band, struct wf_place place, uint32_t frames,
			      struct wf_error *err)
{
	return edit_timeline(band, place, set_frames, frames, err);
}

enum wf_status wf_edit_level(struct wf_band *band, struct wf_place place, enum wf_level level,
			     struct wf_error *err)
{
	return edit_tables(band, place, set_level, level, err);
}

enum wf_status wf_edit_repeat(struct wf_band *band, struct wf_place place, uint32_t plays,
			      struct wf_error *err)
{
	return edit_timeline(band, place, set_repeat, plays, err);
}

enum wf_status wf_edit_pair_repeat(struct wf_band *band, struct wf_place place, uint32_t plays,
				   struct wf_error *err)
{
	return edit_timeline(band, place, set_pair_repeat, plays, err);
}

enum wf_status wf_edit_group_rate(struct wf_band *band, size_t group, int16_t rate_code,
				  struct wf_error *err)
{
	if (!band->layout->rate_per_group)
		return wf_fail(err, WF_UNFIT, 0, "the %s has one rate for the whole band",
			       band->chip->name);
	return edit_tables(band, (struct wf_place){ WF_ALL_TABLES, group, 0 }, set_group_rate,
			   (uint32_t)rate_code, err);
}

enum wf_status wf_edit_insert_phase(struct wf_band *band, struct wf_place place, uint32_t frames,
				    struct wf_error *err)
{
	return edit_timeline(band, place, insert_phase, frames, err);
}

/* The gate flags belong to the band, so they follow only when no table keeps its old numbering. */
static bool moves_every_table(const struct wf_band *band, struct wf_place place)
{
	for (enum wf_table_id t = 0; t < WF_TABLE_COUNT && !band->layout->one_timeline; t++)
		if (!((place.tables >> t) & 1U) && wf_table_length(&band->tables[t]) > place.group)
			return false;
	return true;
}

static size_t groups_in_all(const struct wf_band *band)
{
	size_t count = 0;

	for (enum wf_table_id t = 0; t < WF_TABLE_COUNT; t++)
		count += wf_table_length(&band->tables[t]);
	return count;
}

enum wf_status wf_edit_remove_phase(struct wf_band *band, struct wf_place place,
				    struct wf_error *err)
{
	const size_t before = groups_in_all(band);

	WF_TRY(edit_timeline(band, place, remove_phase, 0, err));
	if (groups_in_all(band) < before && moves_every_table(band, place))
		wf_shift_group_flags(band, place.group, -1);
	return WF_OK;
}

enum wf_status wf_edit_insert_group(struct wf_band *band, struct wf_place place, uint32_t frames,
				    struct wf_error *err)
{
	place.phase = 0;
	WF_TRY(edit_timeline(band, place, insert_group, frames, err));
	if (moves_every_table(band, place))
		wf_shift_group_flags(band, place.group, 1);
	return WF_OK;
}

enum wf_status wf_edit_remove_group(struct wf_band *band, struct wf_place place,
				    struct wf_error *err)
{
	place.phase = 0;
	WF_TRY(edit_timeline(band, place, remove_group, 0, err));
	if (moves_every_table(band, place))
		wf_shift_group_flags(band, place.group, -1);
	return WF_OK;
}

void wf_edit_rate(struct wf_band *band, int16_t rate_code)
{
	band->rate_code = rate_code;
	if (band->derivation.from[0] != '\0')
		band->derivation.rate_code = rate_code;
}

/* Whether `band` comes from `leader` through bands that all have the leader's voltage. */
static bool takes_voltage(const struct wf_set *set, const struct wf_waveform *home,
			  const struct wf_band *band, const struct wf_band *leader,
			  enum wf_supply supply, int16_t was)
{
	for (size_t links = 0; band && band != leader && links < WF_BANDS_MAX; links++) {
		if (band->derivation.from[0] == '\0' || band->voltage_codes[supply] != was)
			return false;
		band = wf_set_source_of(set, &home, band);
	}
	return band == leader;
}

void wf_edit_voltage(struct wf_set *set, struct wf_band *band, enum wf_supply supply, uint8_t code)
{
	const int16_t was = band->voltage_codes[supply];
	struct wf_band *followers[WF_BANDS_MAX];
	size_t count = 0;

	for (size_t w = 0; w < set->waveform_count; w++) {
		const struct wf_waveform *waveform = &set->waveforms[w];
		for (size_t b = 0; b < waveform->band_count; b++)
			if (takes_voltage(set, waveform, &waveform->bands[b], band, supply, was))
				followers[count++] = &waveform->bands[b];
	}
	for (size_t i = 0; i < count; i++)
		followers[i]->voltage_codes[supply] = code;
	band->voltage_codes[supply] = code;
}

enum wf_status wf_edit_scale(struct wf_band *band, double factor, struct wf_error *err)
{
	if (band->derivation.from[0] == '\0' || !(factor > 0))
		return wf_band_scale(band, factor, err);
	band->derivation.scale = wf_tidy_scale(band->derivation.scale * factor, 4);
	return WF_OK;
}

void wf_edit_detach(struct wf_band *band)
{
	if (band->derivation.from[0] == '\0')
		return;
	band->derivation = (struct wf_derivation){ .scale = 1, .rate_code = WF_UNSET };
	wf_forget_lines(band);
}
