#include "libwf/compare/diff_tables.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "libwf/analysis/timing.h"
#include "libwf/analysis/walk.h"
#include "libwf/base/words.h"
#include "libwf/model/levels.h"
#include "libwf/model/names.h"

/* Longer tables are compared only by their groups. */
enum {
	LONGEST_WALK = 20000
};

#define SAME_S 1e-7

/* One table of each band: the two that serve the same pixels. */
struct side {
	const struct wf_band *band;
	enum wf_table_id table;
};

/* A layout with only black, white and red serves the other pixels from those. */
static struct side side_of(const struct wf_band *band, const struct wf_band *other,
			   enum wf_table_id table)
{
	if (table == WF_VCOM || !band->layout->colour_tables || other->layout->colour_tables)
		return (struct side){ band, table };
	if (band->kind == WF_COLOUR)
		return (struct side){ band, table == WF_W2W ? WF_RED : table };
	return (struct side){ band, table % 2 ? WF_WHITE : WF_BLACK };
}

static const struct wf_group *group_of(struct side side, size_t g)
{
	return &side.band->tables[side.table].groups[g];
}

struct player {
	const struct wf_band *band;
	struct wf_walk walk;
	enum wf_level level;
	double seconds_left;
};

static void next_phase(struct player *player)
{
	struct wf_walk *walk = &player->walk;

	if (player->seconds_left > SAME_S)
		return;
	player->seconds_left =
		walk->frames_left
			? walk->frames_left /
				  wf_group_hz(player->band, &walk->table->groups[walk->group])
			: INFINITY;
	player->level = wf_walk_advance(walk, walk->frames_left);
}

/* The same level at every moment, however the frames are grouped. */
static bool play_alike(struct side a, struct side b)
{
	struct player one = { .band = a.band, .walk = wf_walk_start(a.band, a.table) };
	struct player two = { .band = b.band, .walk = wf_walk_start(b.band, b.table) };

	for (int steps = 0; steps < LONGEST_WALK; steps++) {
		next_phase(&one);
		next_phase(&two);

		const double both_s = fmin(one.seconds_left, two.seconds_left);
		if (one.level != two.level || isinf(both_s))
			return one.level == two.level;
		one.seconds_left -= both_s;
		two.seconds_left -= both_s;
	}
	return false;
}

static void diff_group_timing(struct side a, struct side b, size_t g, const char *place,
			      struct wf_buffer *report)
{
	const struct wf_group *old = group_of(a, g);
	const struct wf_group *new = group_of(b, g);
	const double old_hz = wf_group_hz(a.band, old);
	const double new_hz = wf_group_hz(b.band, new);
	const bool own_rate = old->rate_code != WF_UNSET || new->rate_code != WF_UNSET;

	if (new->plays != old->plays)
		wf_buffer_printf(report, "  %s plays %" PRIu32 " time%s, not %" PRIu32 "\n", place,
				 new->plays, wf_plural(new->plays), old->plays);
	if (own_rate && new_hz != old_hz)
		wf_buffer_printf(report, "  %s runs at %.4g Hz, not %.4g\n", place, new_hz, old_hz);
	for (size_t pair = 0; pair < WF_PAIRS; pair++)
		if (new->pair_plays[pair] != old->pair_plays[pair] && !wf_pair_empty(new, pair))
			wf_buffer_printf(report,
					 "  %s pair %s plays %" PRIu32 " time%s, not %" PRIu32 "\n",
					 place, pair ? "CD" : "AB", new->pair_plays[pair],
					 wf_plural(new->pair_plays[pair]), old->pair_plays[pair]);
	for (size_t p = 0; p < WF_PHASES; p++)
		if (new->phases[p].frames != old->phases[p].frames)
			wf_buffer_printf(report,
					 "  %s phase %c lasts %" PRIu32 " frame%s, not %" PRIu32
					 "\n",
					 place, (int)('A' + p), new->phases[p].frames,
					 wf_plural(new->phases[p].frames), old->phases[p].frames);
}

static uint64_t played_frames(struct side side, size_t g)
{
	return g < wf_table_reached(side.band, side.table) ? wf_group_frames(group_of(side, g)) : 0;
}

/* `who` names the tables that share this pair of timelines, unless all do. */
static void diff_timing(struct side a, struct side b, const char *who, struct wf_buffer *report)
{
	for (size_t g = 0; g < WF_GROUPS_MAX; g++) {
		const uint64_t old = played_frames(a, g);
		const uint64_t new = played_frames(b, g);
		char place[80];

		snprintf(place, sizeof(place), "%sgroup %zu", who, g);
		if (old && new)
			diff_group_timing(a, b, g, place, report);
		else if (old || new)
			wf_buffer_printf(report, "  %s is %s: %" PRIu64 " frame%s\n", place,
					 new ? "new" : "gone", old + new, wf_plural(old + new));
	}
}

static void diff_levels(struct side a, struct side b, struct wf_buffer *report)
{
	for (size_t g = 0; g < WF_GROUPS_MAX; g++) {
		for (size_t p = 0; p < WF_PHASES && played_frames(a, g) && played_frames(b, g);
		     p++) {
			const struct wf_phase *old = &group_of(a, g)->phases[p];
			const struct wf_phase *new = &group_of(b, g)->phases[p];

			if (new->frames &&new->level != old->level &&
			    wf_phase_plays(group_of(b, g), p))
				wf_buffer_printf(
					report, "  group %zu phase %c puts %s at %s, not %s\n", g,
					(int)('A' + p), wf_table_name(b.band, b.table),
					wf_level_names[new->level], wf_level_names[old->level]);
		}
	}
}

static bool timed_as(struct side one, struct side two)
{
	return wf_same_timeline(&one.band->tables[one.table], &two.band->tables[two.table]);
}

void wf_diff_tables(const struct wf_band *a, const struct wf_band *b, struct wf_buffer *report)
{
	struct side old[WF_TABLE_COUNT], new[WF_TABLE_COUNT];
	bool differs[WF_TABLE_COUNT], told[WF_TABLE_COUNT] = { 0 };
	const bool same_length = fabs(wf_band_timing(a, NULL, WF_POWER_NONE).drive_ms -
				      wf_band_timing(b, NULL, WF_POWER_NONE).drive_ms) < 1e-4;
	size_t count = 0;

	for (size_t i = 0; i < WF_TABLE_COUNT; i++) {
		old[count] = side_of(a, b, wf_table_order[i]);
		new[count] = side_of(b, a, wf_table_order[i]);
		if (wf_band_has_table(b, new[count].table)) {
			differs[count] = !same_length || !play_alike(old[count], new[count]);
			count++;
		}
	}
	for (size_t i = 0; i < count; i++) {
		char who[64] = "";
		size_t sharing = 0;

		if (!differs[i] || told[i])
			continue;
		for (size_t j = 0; j < count; j++) {
			if (!timed_as(old[i], old[j]) || !timed_as(new[i], new[j]))
				continue;
			snprintf(who + strlen(who), sizeof(who) - strlen(who), "%s ",
				 wf_table_name(b, new[j].table));
			told[j] = true;
			sharing++;
		}
		diff_timing(old[i], new[i], sharing == count ? "" : who, report);
	}
	for (size_t i = 0; i < count; i++)
		if (differs[i])
			diff_levels(old[i], new[i], report);
}
