/*
 * A three-way merge. The writer says what the set was and what it is now; where the two differ, the
 * file takes the new words, and everywhere else it keeps its own.
 *
 * Each element thus has three versions: the file's, and the writer's before and after the edit. An
 * attribute or child changes in the file only if it differs between the writer's two. That test
 * fails when the file's words change meaning, as under another chip; such an element is "reworded",
 * and is compared with the file's own version instead.
 */
#include <string.h>

#include "formats/xml/update/parts.h"
#include "libwf/base/words.h"

/* One element in the file, and in the writer's two texts. `was` is NULL where they lack it. */
struct versions {
	struct wf_element *file, *was, *now;
	bool reworded; /* its children inherit this */
};

static struct versions reworded_if(struct versions element, bool reworded)
{
	element.reworded = reworded;
	return element;
}

struct children {
	struct wf_element **items;
	size_t count;
};

static struct children children_of(struct wf_markup *markup, const struct wf_element *parent,
				   const char *name)
{
	struct children children = { 0 };
	size_t count = 0;

	if (!parent)
		return children;
	foreach (child, parent, name)
		count++;
	children.items = wf_markup_allocate(markup, count * sizeof(struct wf_element *));
	foreach (child, parent, name)
		if (children.items)
			children.items[children.count++] = child;
	return children;
}

/* "15.0" for "15", but never a raw code, whose meaning depends on the chip. */
static bool same_value(struct wf_markup *markup, const struct wf_attribute *a,
		       const struct wf_attribute *b)
{
	double first, second;

	if (wf_slice_equal(a->value, b->value))
		return true;
	return (wf_slice_is(a->name, "above") || wf_slice_is(a->name, "upto") ||
		wf_slice_is(a->name, "rate") || wf_slice_is(a->name, "scale")) &&
	       wf_parse_number(wf_attribute_text(markup, a), &first) &&
	       wf_parse_number(wf_attribute_text(markup, b), &second) && first == second;
}

/* Such as the location of the schema. */
static bool is_foreign(const struct wf_attribute *attribute)
{
	return memchr(attribute->name.text, ':', attribute->name.size) ||
	       wf_slice_is(attribute->name, "xmlns");
}

/* A waveform is named by its kind unless it says otherwise. */
static bool is_implied(const struct wf_element *element, const struct wf_attribute *attribute)
{
	const struct wf_attribute *kind = wf_attribute_find(element, wf_slice_of("kind"));

	return kind && wf_slice_is(attribute->name, "name") &&
	       wf_slice_equal(attribute->value, kind->value);
}

static void merge_attributes(struct wf_markup *markup, struct versions element)
{
	const struct wf_element *base = element.reworded ? element.file : element.was;
	struct wf_attribute *previous = NULL;

	for (struct wf_attribute *own = element.file->attributes; own; own = own->next)
		if (!is_foreign(own) && wf_attribute_find(base, own->name) &&
		    !wf_attribute_find(element.now, own->name))
			wf_attribute_remove(element.file, own);
	for (const struct wf_attribute *now = element.now->attributes; now; now = now->next) {
		const struct wf_attribute *was = wf_attribute_find(base, now->name);
		struct wf_attribute *own = wf_attribute_find(element.file, now->name);

		if ((!was || !same_value(markup, was, now)) &&
		    (own || !is_implied(element.now, now)))
			own = wf_attribute_put(markup, element.file, previous, now->name,
					       now->value);
		if (own)
			previous = own;
	}
}

static bool holds_text(const struct wf_element *element)
{
	return !element->first && wf_slice_trim(element->tail).size > 0;
}

static bool same_tree(const struct wf_element *a, const struct wf_element *b)
{
	const struct wf_attribute *x = a->attributes, *y = b->attributes;

	for (; x && y; x = x->next, y = y->next)
		if (!wf_slice_equal(x->name, y->name) || !wf_slice_equal(x->value, y->value))
			return false;
	if (x || y || !wf_slice_equal(wf_slice_trim(a->tail), wf_slice_trim(b->tail)))
		return false;
	for (a = a->first, b = b->first; a && b; a = a->next, b = b->next)
		if (!wf_slice_equal(a->name, b->name) || !same_tree(a, b))
			return false;
	return !a && !b;
}

static bool same_children(struct children a, struct children b)
{
	for (size_t i = 0; i < a.count && i < b.count; i++)
		if (!same_tree(a.items[i], b.items[i]))
			return false;
	return a.count == b.count;
}

/* The children of one name, in all three versions. */
struct siblings {
	struct versions parent;
	const char *name;
	struct children file, was, now;
	struct wf_element *previous;
};

static struct siblings siblings_named(struct wf_markup *markup, struct versions parent,
				      const char *name)
{
	return (struct siblings){ parent,
				  name,
				  children_of(markup, parent.file, name),
				  children_of(markup, parent.was, name),
				  children_of(markup, parent.now, name),
				  NULL };
}

/* Gives the next new child its place and attributes, as the old one at `old` or as a new element.
 */
static bool take_child(struct wf_markup *markup, struct siblings *siblings, size_t new_index,
		       int old, struct versions *child)
{
	const bool known = old != WF_UNMATCHED && (size_t)old < siblings->file.count;

	if (new_index >= siblings->now.count)
		return false;
	*child = (struct versions){
		.file = known ? siblings->file.items[old]
			      : wf_element_new(markup, siblings->now.items[new_index]->name),
		.was = known && (size_t)old < siblings->was.count ? siblings->was.items[old] : NULL,
		.now = siblings->now.items[new_index],
		.reworded = siblings->parent.reworded,
	};
	if (!child->file)
		return false;
	wf_element_arrange(markup, siblings->parent.file, siblings->previous, child->file);
	merge_attributes(markup, *child);
	siblings->previous = child->file;
	return true;
}

/* The old child, not yet taken, with the same first attribute: a check's name, a run's address. */
static int namesake(const struct siblings *siblings, size_t new_index)
{
	const struct wf_attribute *key = siblings->now.items[new_index]->attributes;

	if (siblings->now.count == 1 && siblings->file.count == 1)
		return 0;
	for (size_t old = 0; key && old < siblings->was.count && old < siblings->file.count;
	     old++) {
		const struct wf_attribute *other = siblings->was.items[old]->attributes;

		if (other && !siblings->file.items[old]->kept &&
		    wf_slice_equal(key->value, other->value))
			return (int)old;
	}
	return WF_UNMATCHED;
}

static void merge_plain(struct wf_markup *markup, struct versions parent, const char *name);

/* Each name of child once: those that the element has now, then those that it has lost. */
static void merge_kinds(struct wf_markup *markup, struct versions parent)
{
	const struct wf_element *base = parent.reworded ? parent.file : parent.was;

	for (const struct wf_element *child = parent.now->first; child; child = child->next) {
		const char *name = wf_markup_string(markup, child->name);

		if (wf_element_from(parent.now->first, name) == child)
			merge_plain(markup, parent, name);
	}
	/* A merge may take the child out of the file. */
	for (struct wf_element *child = base ? base->first : NULL, *next; child; child = next) {
		const char *name = wf_markup_string(markup, child->name);

		next = child->next;
		if (!wf_element_from(parent.now->first, name))
			merge_plain(markup, parent, name);
	}
}

/* Elements that have no lines to go by and inherit nothing: <panel>, <check>, <unused>, <otp>. */
static void merge_plain(struct wf_markup *markup, struct versions parent, const char *name)
{
	struct siblings siblings = siblings_named(markup, parent, name);
	struct versions child;

	if (!parent.reworded && same_children(siblings.was, siblings.now))
		return;
	/* The file may divide its bytes into other runs than the writer does. */
	if (siblings.now.count > 0 && holds_text(siblings.now.items[0]))
		siblings.parent.reworded = true;
	for (size_t new_index = 0; new_index < siblings.now.count; new_index++) {
		if (!take_child(markup, &siblings, new_index, namesake(&siblings, new_index),
				&child))
			return;
		if (holds_text(child.now))
			wf_element_set_text(markup, child.file, child.now->tail);
		merge_kinds(markup, child);
	}
	wf_element_sweep(markup, parent.file, name);
}

struct two_waveforms {
	const struct wf_waveform *before, *after;
};

static int band_likeness(const void *context, size_t old, size_t new_index)
{
	const struct two_waveforms *pair = context;
	const struct wf_band *a = &pair->before->bands[old], *b = &pair->after->bands[new_index];

	if (a->id[0] && strcmp(a->id, b->id) == 0)
		return WF_ALIKE;
	return (a->above_c == b->above_c) + (a->upto_c == b->upto_c);
}

static const int *band_lines(struct wf_markup *markup, const struct wf_waveform *waveform)
{
	int *lines = wf_markup_allocate(markup, waveform->band_count * sizeof(*lines));

	for (size_t b = 0; lines && b < waveform->band_count; b++)
		lines[b] = waveform->bands[b].line;
	return lines;
}

/* Once the panel has a height, a rate is written for that, and no longer for gates of its own. */
static void drop_stale_gates(struct wf_markup *markup, struct versions band)
{
	struct wf_attribute *gates = wf_attribute_find(band.file, wf_slice_of("gates"));
	const char *was = band.was ? wf_element_get(markup, band.was, "rate") : NULL;
	const char *now = wf_element_get(markup, band.now, "rate");

	if (gates && !wf_element_get(markup, band.now, "gates") &&
	    (!was || !now || strcmp(was, now) != 0))
		wf_attribute_remove(band.file, gates);
}

static void merge_bands(struct wf_update *update, struct versions waveform,
			struct two_waveforms pair)
{
	struct wf_markup *markup = &update->markup;
	struct siblings siblings = siblings_named(markup, waveform, "band");
	const struct wf_lists lists = { pair.before->band_count,
					pair.after->band_count,
					band_lines(markup, pair.before),
					band_lines(markup, pair.after),
					band_likeness,
					&pair };
	const int *matches = markup->failed ? NULL : wf_update_match(markup, &lists);
	struct versions band;

	for (size_t b = 0;
	     matches && b < lists.new_count && take_child(markup, &siblings, b, matches[b], &band);
	     b++) {
		const struct wf_band *before =
			matches[b] == WF_UNMATCHED ? NULL : &pair.before->bands[matches[b]];

		drop_stale_gates(markup, band);
		merge_plain(markup, reworded_if(band, false), "check");
		wf_update_tables(update, band.file, before, &pair.after->bands[b]);
		merge_plain(markup, reworded_if(band, false), "unused");
	}
	wf_element_sweep(markup, waveform.file, "band");
}

static int waveform_likeness(const void *context, size_t old, size_t new_index)
{
	const struct wf_update *update = context;
	const struct wf_waveform *a = &update->before->waveforms[old],
				 *b = &update->after->waveforms[new_index];

	return strcmp(a->name, b->name) == 0 ? WF_ALIKE : a->kind == b->kind;
}

static const int *waveform_lines(struct wf_markup *markup, const struct wf_set *set)
{
	int *lines = wf_markup_allocate(markup, set->waveform_count * sizeof(*lines));

	for (size_t w = 0; lines && w < set->waveform_count; w++)
		lines[w] = set->waveforms[w].line;
	return lines;
}

static void merge_waveforms(struct wf_update *update, struct versions root)
{
	static const struct wf_waveform none = { 0 };
	struct wf_markup *markup = &update->markup;
	struct siblings siblings = siblings_named(markup, root, "waveform");
	const struct wf_lists lists = { update->before->waveform_count,
					update->after->waveform_count,
					waveform_lines(markup, update->before),
					waveform_lines(markup, update->after),
					waveform_likeness,
					update };
	const int *matches = markup->failed ? NULL : wf_update_match(markup, &lists);
	struct versions waveform;

	for (size_t w = 0; matches && w < lists.new_count; w++) {
		const struct two_waveforms pair = {
			matches[w] == WF_UNMATCHED ? &none : &update->before->waveforms[matches[w]],
			&update->after->waveforms[w]
		};

		/* The kind stands in for a name and a mode that the file leaves out. */
		siblings.parent.reworded = root.reworded || pair.before->kind != pair.after->kind;
		if (!take_child(markup, &siblings, w, matches[w], &waveform))
			return;
		merge_bands(update, waveform, pair);
		merge_plain(markup, reworded_if(waveform, false), "check");
	}
	wf_element_sweep(markup, root.file, "waveform");
}

void wf_update_elements(struct wf_update *update, struct wf_element *root, struct wf_element *was,
			struct wf_element *now)
{
	const struct wf_set *before = update->before, *after = update->after;
	const bool names_panel = wf_attribute_find(root, wf_slice_of("panel")) != NULL;
	const struct versions versions = { root, was, now, before->chip != after->chip };
	/* A panel's name brings its chip and its figures with it. */
	const bool new_panel = versions.reworded || before->panel.chip != after->panel.chip ||
			       strcmp(before->panel.name, after->panel.name) != 0;

	merge_waveforms(update, versions);
	merge_plain(&update->markup, versions, "otp");
	merge_attributes(&update->markup, reworded_if(versions, new_panel));
	merge_plain(&update->markup, reworded_if(versions, new_panel), "panel");
	if (!names_panel &&
	    wf_attribute_find(wf_element_from(root->first, "panel"), wf_slice_of("name")))
		wf_attribute_remove(root, wf_attribute_find(root, wf_slice_of("panel")));
	merge_plain(&update->markup, reworded_if(versions, false), "check");
}
