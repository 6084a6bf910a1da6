/*
 * The file keeps its own division of a band into a shared timeline and <table> elements, for as
 * long as that can still say what the band plays.
 */
#include "formats/xml/update/parts.h"
#include "libwf/model/names.h"

struct division {
	struct wf_update *update;
	struct wf_element *element, *last_table;
	const struct wf_band *before, *band;
	unsigned old_shared; /* the tables that had no <table> */
	unsigned left;	     /* those that no <table> has claimed */
	unsigned homeless;   /* those that have fallen out of step, and need a new <table> */
};

enum wf_table_id wf_first_table(unsigned tables)
{
	enum wf_table_id table = 0;

	while (table < WF_BORDER && !(tables >> table & 1))
		table++;
	return table;
}

/* The most of these tables that keep one time; of two such sets, the one that has not changed. */
static unsigned staying(const struct wf_band *before, const struct wf_band *band, unsigned tables)
{
	unsigned best = 0;
	int most = 0;

	for (enum wf_table_id t = 0; t < WF_TABLE_COUNT; t++) {
		const unsigned in_step = wf_tables_timed_as(band, t) & tables;
		int weight = before && wf_same_timeline(&before->tables[t], &band->tables[t]);

		for (unsigned rest = in_step; rest; rest &= rest - 1)
			weight += 2;
		if (tables >> t & 1 && weight > most) {
			most = weight;
			best = in_step;
		}
	}
	return best;
}

static unsigned tables_in(const struct wf_band *band)
{
	return band ? wf_band_tables(band) : 0;
}

static unsigned tables_named(struct division *division, const struct wf_band *band,
			     const struct wf_element *table)
{
	const char *name = wf_element_get(&division->update->markup, table, "name");

	return band && name ? wf_tables_named(band, name) : 0;
}

/* Gives a <table> to those of `tables` that one name can stand for. `old` are those that it had. */
static void fill_table(struct division *division, struct wf_element *table, unsigned tables,
		       unsigned old)
{
	struct wf_markup *markup = &division->update->markup;
	const struct wf_band *band = division->band;

	wf_element_arrange(markup, division->element, division->last_table, table);
	division->last_table = table;
	if (tables_named(division, band, table) != tables)
		wf_attribute_set(markup, table, "name",
				 wf_table_name(band, wf_first_table(tables)));
	tables = tables_named(division, band, table);
	division->homeless |= old & division->left & ~tables;
	division->left &= ~(old | tables);
	wf_update_groups(division->update, (struct wf_timeline){ table, band, tables },
			 old ? division->before : NULL, old);
}

/* For a chip with one timeline, a table's groups can stand for all if there are no others. */
static void dissolve_table(struct division *division, struct wf_element *table, unsigned old)
{
	struct wf_element *previous = NULL;

	if (wf_element_from(division->element->first, "group"))
		return;
	for (struct wf_element *group; (group = table->first) != NULL; previous = group)
		wf_element_arrange(&division->update->markup, division->element, previous, group);
	foreach (group, division->element, "group")
		group->kept = false;
	division->old_shared = old;
}

static void update_old_tables(struct division *division)
{
	const struct wf_band *before = division->before, *band = division->band;

	foreach (table, division->element, "table")
		division->old_shared &= ~tables_named(division, before, table);
	foreach (table, division->element, "table") {
		const unsigned old = tables_named(division, before, table);
		const unsigned kept = staying(before, band, old & division->left);

		if (kept && band->layout->one_timeline && band->layout != before->layout)
			dissolve_table(division, table, old);
		else if (kept)
			fill_table(division, table, kept, old);
	}
}

void wf_update_tables(struct wf_update *update, struct wf_element *element,
		      const struct wf_band *before, const struct wf_band *band)
{
	struct division division = { .update = update,
				     .element = element,
				     .before = before,
				     .band = band,
				     .old_shared = tables_in(before),
				     .left = band->derivation.from[0] ? 0 : tables_in(band) };

	if (before)
		update_old_tables(&division);

	const unsigned shared = staying(before, band, division.left);
	wf_update_groups(update, (struct wf_timeline){ element, band, shared }, before,
			 division.old_shared);
	division.homeless |= division.left & ~shared;
	for (size_t i = 0; i < WF_TABLE_COUNT; i++) {
		const unsigned one = division.homeless & 1U << wf_table_order[i];
		struct wf_element *table =
			one ? wf_element_new(&update->markup, wf_slice_of("table")) : NULL;

		if (table)
			fill_table(&division, table, one, 0);
	}
	wf_element_sweep(&update->markup, element, "table");
}
