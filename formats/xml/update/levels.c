/* The levels of a <phase>, which a file may spell in several ways. */
#include "formats/xml/update/parts.h"
#include "libwf/model/names.h"

static const char *const uc_level_names[WF_LEVEL_COUNT] = { "gnd", "vdh", "vdl", "vdhr", "float" };

struct phase {
	struct wf_update *update;
	const struct wf_timeline *timeline;
	struct wf_element *element;
	const enum wf_level *wanted;
};

bool wf_update_finds_uc_words(const struct wf_element *element)
{
	for (const struct wf_attribute *a = element->attributes; a; a = a->next)
		for (size_t level = 0; level < WF_FLOAT; level++)
			if (wf_slice_is(element->name, "phase") &&
			    wf_slice_is(a->value, uc_level_names[level]))
				return true;
	for (const struct wf_element *child = element->first; child; child = child->next)
		if (wf_update_finds_uc_words(child))
			return true;
	return false;
}

static bool one_table(unsigned tables)
{
	return (tables & (tables - 1)) == 0;
}

static unsigned tables_of(const struct phase *phase, const struct wf_attribute *attribute)
{
	const struct wf_timeline *timeline = phase->timeline;

	if (wf_slice_is(attribute->name, "level"))
		return wf_slice_is(timeline->element->name, "table") ? timeline->tables : 0;
	return wf_tables_named(timeline->band,
			       wf_markup_string(&phase->update->markup, attribute->name));
}

/* The attribute that decides the table's level, other than `ignored`: its own, or else the last. */
static struct wf_attribute *source_of(const struct phase *phase, enum wf_table_id table,
				      const struct wf_attribute *ignored)
{
	struct wf_attribute *source = NULL;

	for (struct wf_attribute *a = phase->element->attributes; a; a = a->next) {
		const unsigned tables = a == ignored ? 0 : tables_of(phase, a);

		if (tables == 1U << table)
			return a;
		if (tables >> table & 1)
			source = a;
	}
	return source;
}

static enum wf_level level_of(const struct phase *phase, const struct wf_attribute *attribute)
{
	enum wf_level level = WF_VSS;
	struct wf_error ignored;

	if (attribute)
		wf_level_parse(wf_attribute_text(&phase->update->markup, attribute), &level,
			       &ignored);
	return level;
}

/* Whether an attribute that stands for two tables is still right for one of them. */
static bool still_serves(const struct phase *phase, const struct wf_attribute *attribute)
{
	for (enum wf_table_id t = 0; t < WF_TABLE_COUNT; t++)
		if (source_of(phase, t, NULL) == attribute &&
		    phase->wanted[t] == level_of(phase, attribute))
			return true;
	return false;
}

static bool is_needless(const struct phase *phase, const struct wf_attribute *attribute)
{
	for (enum wf_table_id t = 0; t < WF_TABLE_COUNT; t++)
		if (source_of(phase, t, NULL) == attribute &&
		    phase->wanted[t] != level_of(phase, source_of(phase, t, attribute)))
			return false;
	return true;
}

/* A phase that spells out a resting table will want the others spelt out too. */
static bool spells_out_rest(const struct phase *phase)
{
	for (const struct wf_attribute *a = phase->element->attributes; a; a = a->next)
		if (tables_of(phase, a) && level_of(phase, a) == WF_VSS && is_needless(phase, a))
			return true;
	return false;
}

static bool says_level(const struct wf_element *element)
{
	for (const struct wf_element *child = element->first; child; child = child->next)
		if (says_level(child))
			return true;
	return wf_attribute_find(element, wf_slice_of("level")) != NULL;
}

/* The attribute after which a new one for that table keeps the usual order. */
static struct wf_attribute *place_for(const struct phase *phase, enum wf_table_id table)
{
	struct wf_attribute *after = NULL;
	unsigned earlier = 0;

	for (size_t i = 0; wf_table_order[i] != table; i++)
		earlier |= 1U << wf_table_order[i];
	for (struct wf_attribute *a = phase->element->attributes; a; a = a->next)
		if (wf_slice_is(a->name, "frames") ||
		    (tables_of(phase, a) & (earlier | 1U << table)))
			after = a;
	return after;
}

static void change_level(const struct phase *phase, enum wf_table_id table, bool keep_needless)
{
	const struct wf_timeline *timeline = phase->timeline;
	const char *const *words = phase->update->uc_words ? uc_level_names : wf_level_names;
	const struct wf_attribute *source = source_of(phase, table, NULL);
	struct wf_slice name = wf_slice_of(wf_table_name(timeline->band, table));

	if (source && (one_table(tables_of(phase, source)) || !still_serves(phase, source)))
		name = source->name;
	else if (one_table(timeline->tables) && wf_slice_is(timeline->element->name, "table") &&
		 says_level(timeline->element))
		name = wf_slice_of("level");
	source = wf_attribute_put(&phase->update->markup, phase->element, place_for(phase, table),
				  name, wf_slice_of(words[phase->wanted[table]]));
	if (source && !keep_needless && is_needless(phase, source))
		wf_attribute_remove(phase->element, source);
}

void wf_update_levels(struct wf_update *update, const struct wf_timeline *timeline,
		      struct wf_element *element, const enum wf_level levels[WF_TABLE_COUNT])
{
	const struct phase phase = { update, timeline, element, levels };

	for (struct wf_attribute *a = element->attributes; a; a = a->next) {
		const unsigned tables = tables_of(&phase, a);

		if (!wf_slice_is(a->name, "frames") && (!tables || (tables & ~timeline->tables)))
			wf_attribute_remove(element, a);
	}
	/* In this order "red", which stands for two tables, is settled before "red2". */
	for (enum wf_table_id t = 0; t < WF_TABLE_COUNT; t++)
		if (timeline->tables >> t & 1 &&
		    level_of(&phase, source_of(&phase, t, NULL)) != levels[t])
			change_level(&phase, t, spells_out_rest(&phase));
}
