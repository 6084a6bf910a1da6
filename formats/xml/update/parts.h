/* The steps of wf_xml_update(). Each changes the file's tree, and leaves failure to the proof. */
#ifndef WF_FORMATS_XML_UPDATE_PARTS_H
#define WF_FORMATS_XML_UPDATE_PARTS_H

#include "formats/xml/update/markup.h"
#include "libwf/model/set.h"

struct wf_update {
	struct wf_markup markup;
	const struct wf_set *before, *after;
	bool uc_words; /* the file says vdh and gnd, not vsh1 and vss */
};

/* update_match.c */

enum {
	WF_UNMATCHED = -1
};

/* A list before and after an edit. */
struct wf_lists {
	size_t old_count, new_count;
	const int *old_lines, *new_lines;
	/* From 0 to WF_ALIKE: how much speaks for the two being one, their lines aside. */
	int (*likeness)(const void *context, size_t old, size_t new_index);
	const void *context;
};

enum {
	WF_ALIKE = 2
};

/* For each new item, the index of the old one that it is, or WF_UNMATCHED. NULL without memory. */
const int *wf_update_match(struct wf_markup *markup, const struct wf_lists *lists);

/* update_merge.c: everything but voltages. `was` and `now` are the writer's trees of the two sets.
 */
void wf_update_elements(struct wf_update *update, struct wf_element *root, struct wf_element *was,
			struct wf_element *now);

/* update_tables.c: the tables and groups of a <band>. `before` is NULL for a new one. */
void wf_update_tables(struct wf_update *update, struct wf_element *element,
		      const struct wf_band *before, const struct wf_band *band);

/* The lowest of some tables, given as bits. */
enum wf_table_id wf_first_table(unsigned tables);

/* Some tables of a band, whose groups are the children of one <band> or <table>. */
struct wf_timeline {
	struct wf_element *element;
	const struct wf_band *band;
	unsigned tables;
};

/* update_groups.c. `old_tables` are those whose groups the element held in `before`. */
void wf_update_groups(struct wf_update *update, struct wf_timeline timeline,
		      const struct wf_band *before, unsigned old_tables);

/* update_levels.c */
bool wf_update_finds_uc_words(const struct wf_element *element);
void wf_update_levels(struct wf_update *update, const struct wf_timeline *timeline,
		      struct wf_element *element, const enum wf_level levels[WF_TABLE_COUNT]);

/* update_voltages.c: once the tree has the bands of the edited set. */
void wf_update_voltages(struct wf_update *update, struct wf_element *root);

#endif
