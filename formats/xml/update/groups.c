/* The groups, pairs and phases of one timeline. */
#include <stdio.h>
#include <string.h>

#include "formats/xml/update/parts.h"
#include "libwf/base/words.h"
#include "libwf/model/levels.h"

enum {
	PLACES = WF_GROUPS_MAX * WF_PHASES
};

/* The elements of a timeline, each at its position on the chip. */
struct chart {
	struct wf_element *groups[WF_GROUPS_MAX];
	struct wf_element *pairs[WF_GROUPS_MAX][WF_PAIRS];
	struct wf_element *phases[PLACES];
};

/* Some of a timeline's groups, or some of its phases, by position. */
struct listing {
	const struct wf_table *table;
	size_t count, positions[PLACES];
	int lines[PLACES];
};

struct work {
	struct wf_update *update;
	struct wf_timeline timeline;
	const struct wf_band *before;
	struct chart was, now;
	struct listing old, edited;
};

static uint64_t count_of(struct wf_update *update, const struct wf_element *element,
			 const char *name, uint64_t otherwise)
{
	const char *text = wf_element_get(&update->markup, element, name);
	uint64_t count;

	return text && wf_parse_unsigned(text, &count) ? count : otherwise;
}

static void drop(struct wf_element *element, const char *name)
{
	wf_attribute_remove(element, wf_attribute_find(element, wf_slice_of(name)));
}

/* `implied` is what the element says without the attribute. */
static void set_count(struct wf_update *update, struct wf_element *element, const char *name,
		      uint64_t count, uint64_t implied)
{
	char text[24];

	if (count_of(update, element, name, implied) == count)
		return;
	snprintf(text, sizeof(text), "%llu", (unsigned long long)count);
	if (count == implied)
		drop(element, name);
	else
		wf_attribute_set(&update->markup, element, name, text);
}

static void set_rate(struct wf_update *update, struct wf_element *element, int16_t code)
{
	const struct wf_chip *chip = update->after->chip;
	const char *text = wf_element_get(&update->markup, element, "rate");
	struct wf_error ignored;
	int16_t said;

	if (code == WF_UNSET)
		drop(element, "rate");
	else if (!text || wf_rate_parse(wf_full_scan(chip), text, &said, &ignored) != WF_OK ||
		 said != code)
		wf_attribute_set(&update->markup, element, "rate",
				 wf_rate_text(wf_full_scan(chip), code).text);
}

static void chart_group(struct chart *chart, size_t g)
{
	size_t next = 0;

	for (struct wf_element *child = chart->groups[g]->first; child && next < WF_PHASES;
	     child = child->next) {
		const size_t pair = (next + 1) / 2;

		if (!wf_slice_is(child->name, "pair")) {
			chart->phases[g * WF_PHASES + next++] = child;
		} else if (pair < WF_PAIRS) {
			chart->pairs[g][pair] = child;
			chart->phases[g * WF_PHASES + 2 * pair] = child->first;
			chart->phases[g * WF_PHASES + 2 * pair + 1] =
				child->first ? child->first->next : NULL;
			next = 2 * pair + 2;
		}
	}
}

static void chart_file(struct work *work)
{
	uint64_t g = 0;

	foreach (group, work->timeline.element, "group") {
		g = count_of(work->update, group, "at", g);
		if (g >= WF_GROUPS_MAX)
			return;
		work->was.groups[g] = group;
		chart_group(&work->was, (size_t)g++);
	}
}

static const struct wf_phase *phase_at(const struct wf_table *table, size_t place)
{
	return &table->groups[place / WF_PHASES].phases[place % WF_PHASES];
}

static void list(struct listing *listing, size_t position, int line)
{
	listing->positions[listing->count] = position;
	listing->lines[listing->count++] = line;
}

static bool same_phase(const struct work *work, size_t old_place, size_t new_place)
{
	for (enum wf_table_id t = 0; t < WF_TABLE_COUNT; t++)
		if (work->timeline.tables >> t & 1 &&
		    phase_at(&work->before->tables[t], old_place)->level !=
			    phase_at(&work->timeline.band->tables[t], new_place)->level)
			return false;
	return phase_at(work->old.table, old_place)->frames ==
	       phase_at(work->edited.table, new_place)->frames;
}

static int group_likeness(const void *context, size_t old, size_t new_index)
{
	const struct work *work = context;
	const size_t a = work->old.positions[old], b = work->edited.positions[new_index];

	for (size_t p = 0; p < WF_PHASES; p++)
		if (!same_phase(work, a * WF_PHASES + p, b * WF_PHASES + p))
			return 1;
	return work->old.table->groups[a].plays == work->edited.table->groups[b].plays ? WF_ALIKE
										       : 1;
}

static int phase_likeness(const void *context, size_t old, size_t new_index)
{
	const struct work *work = context;
	const size_t a = work->old.positions[old], b = work->edited.positions[new_index];

	if (work->was.groups[a / WF_PHASES] != work->now.groups[b / WF_PHASES])
		return 0;
	return same_phase(work, a, b) ? WF_ALIKE : 1;
}

/* Hands the elements of the listed old things to the new things that they are. */
static void hand_over(struct work *work, int (*likeness)(const void *, size_t, size_t),
		      struct wf_element *const *was, struct wf_element **now)
{
	const struct wf_lists lists = { work->old.count,    work->edited.count, work->old.lines,
					work->edited.lines, likeness,		work };
	const int *matches = wf_update_match(&work->update->markup, &lists);

	for (size_t i = 0; matches && i < work->edited.count; i++)
		if (matches[i] != WF_UNMATCHED)
			now[work->edited.positions[i]] = was[work->old.positions[matches[i]]];
	work->old.count = work->edited.count = 0;
}

/* Groups and phases of no frames count too if they have a line: the file spells them out. */
static void match(struct work *work)
{
	const size_t room = wf_band_room(work->timeline.band);

	for (size_t g = 0; g < WF_GROUPS_MAX; g++) {
		const struct wf_group *group = &work->edited.table->groups[g];

		if (work->was.groups[g])
			list(&work->old, g, work->old.table->groups[g].line);
		if (!wf_group_empty(group) || (group->line && g < room))
			list(&work->edited, g, group->line);
	}
	hand_over(work, group_likeness, work->was.groups, work->now.groups);
	for (size_t place = 0; place < PLACES; place++) {
		const struct wf_phase *phase = phase_at(work->edited.table, place);

		if (work->was.phases[place])
			list(&work->old, place, phase_at(work->old.table, place)->line);
		if (phase->frames || (phase->line && work->now.groups[place / WF_PHASES]))
			list(&work->edited, place, phase->line);
	}
	hand_over(work, phase_likeness, work->was.phases, work->now.phases);
	for (size_t g = 0; g < WF_GROUPS_MAX; g++)
		for (size_t old = 0; old < WF_GROUPS_MAX; old++)
			if (work->now.groups[g] && work->now.groups[g] == work->was.groups[old])
				memcpy(work->now.pairs[g], work->was.pairs[old],
				       sizeof(work->now.pairs[g]));
}

static void need(struct work *work, struct wf_element **element, const char *name)
{
	if (!*element)
		*element = wf_element_new(&work->update->markup, wf_slice_of(name));
}

static bool drives(const struct work *work, size_t place)
{
	for (enum wf_table_id t = 0; t < WF_TABLE_COUNT; t++)
		if (work->timeline.tables >> t & 1 &&
		    phase_at(&work->timeline.band->tables[t], place)->level != WF_VSS)
			return true;
	return false;
}

/* Makes the elements that the group lacks, with phases of no frames to hold the others' places. */
static void complete_group(struct work *work, size_t g)
{
	const struct wf_group *group = &work->edited.table->groups[g];
	struct wf_element **phases = &work->now.phases[g * WF_PHASES], **pairs = work->now.pairs[g];

	for (size_t p = 0; p < WF_PHASES; p++)
		if (group->phases[p].frames ||
		    (p == 1 && !wf_pair_empty(group, 1) && drives(work, g * WF_PHASES + p)))
			need(work, &phases[p], "phase");
	for (size_t pair = 0; pair < WF_PAIRS; pair++) {
		if (phases[2 * pair + 1])
			need(work, &phases[2 * pair], "phase");
		if (group->pair_plays[pair] != 1 && !wf_pair_empty(group, pair))
			need(work, &pairs[pair], "pair");
		if (!phases[2 * pair] && pairs[pair] && pairs[pair]->first)
			pairs[pair] = NULL;
	}
	if (!pairs[0] && (pairs[1] || phases[2]))
		need(work, &phases[0], "phase");
	if (!pairs[0] && !pairs[1] && phases[2])
		need(work, &phases[1], "phase");
}

static void write_phase(struct work *work, size_t place)
{
	enum wf_level levels[WF_TABLE_COUNT];

	for (enum wf_table_id t = 0; t < WF_TABLE_COUNT; t++)
		levels[t] = phase_at(&work->timeline.band->tables[t], place)->level;
	set_count(work->update, work->now.phases[place], "frames",
		  phase_at(work->edited.table, place)->frames, UINT64_MAX);
	wf_update_levels(work->update, &work->timeline, work->now.phases[place], levels);
}

static void write_group(struct work *work, size_t g)
{
	const struct wf_group *group = &work->edited.table->groups[g];
	struct wf_element *element = work->now.groups[g], *previous = NULL;
	struct wf_markup *markup = &work->update->markup;

	set_count(work->update, element, "repeat", group->plays, 1);
	set_rate(work->update, element, group->rate_code);
	complete_group(work, g);
	for (size_t pair = 0; pair < WF_PAIRS; pair++) {
		struct wf_element *wrapper = work->now.pairs[g][pair],
				  *inner = wrapper ? NULL : previous;
		const size_t first = g * WF_PHASES + 2 * pair;

		if (wrapper) {
			wf_element_arrange(markup, element, previous, wrapper);
			set_count(work->update, wrapper, "repeat", group->pair_plays[pair], 1);
		}
		for (size_t place = first; place < first + 2 && work->now.phases[place]; place++) {
			wf_element_arrange(markup, wrapper ? wrapper : element, inner,
					   work->now.phases[place]);
			inner = work->now.phases[place];
			write_phase(work, place);
		}
		previous = wrapper ? wrapper : inner;
	}
}

static void sweep_groups(struct wf_markup *markup, struct wf_element *parent)
{
	wf_element_sweep(markup, parent, "group");
	foreach (group, parent, "group") {
		wf_element_sweep(markup, group, "phase");
		wf_element_sweep(markup, group, "pair");
		foreach (pair, group, "pair")
			wf_element_sweep(markup, pair, "phase");
	}
}

void wf_update_groups(struct wf_update *update, struct wf_timeline timeline,
		      const struct wf_band *before, unsigned old_tables)
{
	struct work work = { .update = update, .timeline = timeline, .before = before };
	struct wf_element *previous = NULL;

	work.edited.table = &timeline.band->tables[wf_first_table(timeline.tables)];
	if (before && timeline.tables) {
		work.old.table = &before->tables[wf_first_table(old_tables)];
		chart_file(&work);
		match(&work);
	}
	for (size_t g = 0, next = 0; g < WF_GROUPS_MAX && timeline.tables; g++) {
		if (!wf_group_empty(&work.edited.table->groups[g]))
			need(&work, &work.now.groups[g], "group");
		if (!work.now.groups[g])
			continue;
		wf_element_arrange(&update->markup, timeline.element, previous, work.now.groups[g]);
		previous = work.now.groups[g];
		set_count(update, previous, "at", g, next);
		write_group(&work, g);
		next = g + 1;
	}
	sweep_groups(&update->markup, timeline.element);
}
