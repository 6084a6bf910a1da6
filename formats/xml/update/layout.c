/* Changes to the markup that follow the file's own quotes, spacing and indentation. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "formats/xml/update/markup.h"

static const struct wf_slice nothing = { "", 0 };

static bool holds(struct wf_slice slice, char c)
{
	return slice.size > 0 && memchr(slice.text, c, slice.size);
}

static struct wf_slice after_first(struct wf_slice slice, size_t count)
{
	return count < slice.size ? (struct wf_slice){ slice.text + count, slice.size - count }
				  : nothing;
}

/* The length of the run of those characters at the start. */
static size_t span(struct wf_slice slice, const char *characters)
{
	size_t size = 0;

	while (size < slice.size && strchr(characters, slice.text[size]))
		size++;
	return size;
}

/* The last line break of a lead, with the indentation after it; empty if there is none. */
static struct wf_slice break_of(struct wf_slice lead)
{
	for (size_t i = lead.size; i > 0; i--)
		if (lead.text[i - 1] == '\n')
			return (struct wf_slice){ lead.text + i - 1,
						  1 + span(after_first(lead, i), " \t") };
	return nothing;
}

/* The break that began the line on which the element stands, as far as its ancestors tell. */
static struct wf_slice line_break(const struct wf_element *element)
{
	for (; element; element = element->parent)
		if (holds(element->lead, '\n'))
			return break_of(element->lead);
	return wf_slice_of("\n");
}

/* How much further a child is indented than its parent, nearest to this element. */
static struct wf_slice indent_step(const struct wf_element *element)
{
	for (; element->parent; element = element->parent)
		if (holds(element->lead, '\n'))
			return after_first(break_of(element->lead),
					   line_break(element->parent).size);
	return wf_slice_of("  ");
}

struct wf_attribute *wf_attribute_find(const struct wf_element *element, struct wf_slice name)
{
	for (struct wf_attribute *a = element ? element->attributes : NULL; a; a = a->next)
		if (a->name.size == name.size &&
		    strncasecmp(a->name.text, name.text, name.size) == 0)
			return a;
	return NULL;
}

/* Values come escaped for double quotes, so one with an apostrophe must have those. */
static void set_quotes(struct wf_attribute *attribute, struct wf_slice equals)
{
	attribute->equals =
		holds(equals, '\'') && holds(attribute->value, '\'') ? wf_slice_of("=\"") : equals;
}

static struct wf_slice usual_equals(const struct wf_element *element)
{
	const struct wf_element *root = element;

	while (root->parent)
		root = root->parent;
	if (!element->attributes)
		element = root;
	return element->attributes ? element->attributes->equals : wf_slice_of("=\"");
}

struct wf_attribute *wf_attribute_put(struct wf_markup *markup, struct wf_element *element,
				      struct wf_attribute *after, struct wf_slice name,
				      struct wf_slice value)
{
	struct wf_attribute *attribute = wf_attribute_find(element, name);
	struct wf_attribute **link = after ? &after->next : &element->attributes;

	if (!attribute) {
		attribute = wf_markup_allocate(markup, sizeof(*attribute));
		if (!attribute)
			return after;
		*attribute = (struct wf_attribute){ wf_slice_of(" "), name, usual_equals(element),
						    .next = *link };
		*link = attribute;
	}
	attribute->value = value;
	set_quotes(attribute, attribute->equals);
	return attribute;
}

void wf_attribute_set(struct wf_markup *markup, struct wf_element *element, const char *name,
		      const char *value)
{
	struct wf_attribute *last = element->attributes;

	while (last && last->next)
		last = last->next;
	wf_attribute_put(markup, element, last, wf_slice_of(name),
			 wf_slice_of(wf_markup_string(markup, wf_slice_of(value))));
}

const char *wf_attribute_text(struct wf_markup *markup, const struct wf_attribute *attribute)
{
	if (!attribute)
		return NULL;

	const char *from = wf_markup_string(markup, attribute->value);
	char *text =
		holds(attribute->value, '&') ? wf_markup_allocate(markup, strlen(from) + 1) : NULL;
	if (!text)
		return from;
	/* Only numbers and keywords are ever read, and they are ASCII. */
	for (char *to = text, *end; *from; from++) {
		*to++ = *from;
		if (from[0] == '&' && from[1] == '#') {
			to[-1] = (char)strtoul(from + 2 + (from[2] == 'x'), &end,
					       from[2] == 'x' ? 16 : 10);
			from = *end ? end : end - 1;
		}
	}
	return text;
}

const char *wf_element_get(struct wf_markup *markup, const struct wf_element *element,
			   const char *name)
{
	return wf_attribute_text(markup, wf_attribute_find(element, wf_slice_of(name)));
}

void wf_attribute_remove(struct wf_element *element, const struct wf_attribute *attribute)
{
	struct wf_attribute **link = &element->attributes;

	while (*link && *link != attribute)
		link = &(*link)->next;
	if (!*link)
		return;
	*link = attribute->next;
	if (*link && holds(attribute->gap, '\n'))
		(*link)->gap = attribute->gap;
}

static struct wf_slice empty_tag_end(const struct wf_markup *markup)
{
	return wf_slice_of(markup->spaced_ends ? " />" : "/>");
}

struct wf_element *wf_element_new(struct wf_markup *markup, struct wf_slice name)
{
	struct wf_element *element = wf_markup_allocate(markup, sizeof(*element));

	if (element)
		*element = (struct wf_element){ .name = name, .tag_end = empty_tag_end(markup) };
	return element;
}

static void unlink_element(struct wf_markup *markup, struct wf_element *element)
{
	struct wf_element *parent = element->parent, **link = &parent->first, *next = element->next;

	while (*link != element)
		link = &(*link)->next;
	*link = next;
	if (next && !holds(next->lead, '\n') && !next->loose.size &&
	    (link == &parent->first || holds(element->lead, '\n')))
		next->lead = wf_markup_join(
			markup, holds(element->lead, '\n') ? break_of(element->lead) : nothing,
			after_first(next->lead, span(next->lead, " \t")));
	if (next)
		next->loose = wf_markup_join(markup, element->loose, next->loose);
	else
		parent->tail = wf_markup_join(markup, element->loose, parent->tail);
	element->loose = nothing;
	element->parent = element->next = NULL;
}

void wf_element_remove(struct wf_markup *markup, struct wf_element *element)
{
	struct wf_element *parent = element->parent;

	unlink_element(markup, element);
	if (parent->first || parent->note.size || span(parent->tail, " \t\n") < parent->tail.size)
		return;
	parent->tag_end = empty_tag_end(markup);
	parent->note = parent->head_note;
	parent->head_note = parent->tail = parent->end_tag = nothing;
}

void wf_element_sweep(struct wf_markup *markup, struct wf_element *parent, const char *name)
{
	for (struct wf_element *child = wf_element_from(parent->first, name), *next; child;
	     child = next) {
		next = wf_element_from(child->next, name);
		if (!child->kept)
			wf_element_remove(markup, child);
	}
}

/* Replaces each `from`, a line break with its indentation, by `to`. */
static struct wf_slice shift(struct wf_markup *markup, struct wf_slice text, struct wf_slice from,
			     struct wf_slice to)
{
	struct wf_buffer shifted = { 0 };

	for (size_t i = 0; i < text.size;) {
		const bool found = text.size - i >= from.size &&
				   memcmp(text.text + i, from.text, from.size) == 0 &&
				   !(i + from.size < text.size && text.text[i + from.size] == '\n');

		wf_buffer_append(&shifted, found ? to.text : text.text + i, found ? to.size : 1);
		i += found ? from.size : 1;
	}

	markup->failed |= shifted.failed;
	text = wf_slice_of(wf_markup_string(markup, wf_slice_of(wf_buffer_text(&shifted))));
	wf_buffer_free(&shifted);
	return text;
}

static void shift_tree(struct wf_markup *markup, struct wf_element *element, struct wf_slice from,
		       struct wf_slice to)
{
	element->lead = shift(markup, element->lead, from, to);
	element->tail = shift(markup, element->tail, from, to);
	for (struct wf_element *child = element->first; child; child = child->next)
		shift_tree(markup, child, from, to);
}

/* Makes <x/> into <x></x>, and <x></x> ready for lines of children. */
static void open_up(struct wf_markup *markup, struct wf_element *element)
{
	if (!element->end_tag.size) {
		element->tag_end = wf_slice_of(">");
		element->end_tag = wf_markup_join(
			markup, wf_markup_join(markup, wf_slice_of("</"), element->name),
			wf_slice_of(">"));
		element->head_note = element->note;
		element->note = nothing;
	}
	if (!element->tail.size && holds(element->lead, '\n'))
		element->tail = break_of(element->lead);
}

void wf_element_set_text(struct wf_markup *markup, struct wf_element *element, struct wf_slice text)
{
	open_up(markup, element);
	element->tail = text;
}

/* The space that goes before a new child of `parent`, after `after`. */
static struct wf_slice lead_for(struct wf_markup *markup, const struct wf_element *parent,
				const struct wf_element *after, struct wf_slice name)
{
	const struct wf_element *next = after ? after->next : parent->first;
	const struct wf_element *model = after && (!next || holds(next->lead, '\n')) ? after : next;

	if (!model)
		return holds(parent->tail, '\n')
			       ? wf_markup_join(markup, line_break(parent), indent_step(parent))
			       : nothing;
	if (!holds(model->lead, '\n') && next && holds(next->lead, '\n'))
		model = next;
	if (!holds(model->lead, '\n'))
		return (struct wf_slice){ model->lead.text, span(model->lead, " \t") };

	/* Where blank lines part the elements of this kind, the new one gets its own. */
	const struct wf_element *kin = next && wf_slice_equal(next->name, name) ? next : model;
	const bool spaced = after && !kin->loose.size && wf_slice_equal(kin->name, name) &&
			    span(kin->lead, "\n") > 1;
	return wf_markup_join(markup, spaced ? wf_slice_of("\n") : nothing, break_of(model->lead));
}

/* An element that has moved keeps its comments, at its new indentation. */
static void change_lead(struct wf_markup *markup, struct wf_element *element, struct wf_slice lead)
{
	const struct wf_slice from = break_of(element->lead), to = break_of(lead);

	if (!from.size || !to.size)
		element->lead = wf_markup_join(
			markup, lead, after_first(element->lead, span(element->lead, " \t\n")));
	else if (!wf_slice_equal(from, to))
		shift_tree(markup, element, from, to);
}

static size_t rank_of(const struct wf_element *element)
{
	static const char *const order[] = { "panel", "voltages", "check",  "waveform", "band",
					     "group", "table",	  "unused", "otp" };
	size_t rank = 0;

	while (rank < WF_COUNT(order) && !wf_slice_is(element->name, order[rank]))
		rank++;
	return rank;
}

/* The child after which the first element of its kind belongs; NULL if it belongs before all. */
static struct wf_element *usual_place(const struct wf_element *parent,
				      const struct wf_element *element)
{
	struct wf_element *after = NULL;

	for (struct wf_element *child = parent->first; child && rank_of(child) < rank_of(element);
	     child = child->next)
		after = child;
	return after;
}

static bool follows(const struct wf_element *element, const struct wf_element *previous)
{
	while (previous && previous != element)
		previous = previous->next;
	return previous != NULL;
}

void wf_element_arrange(struct wf_markup *markup, struct wf_element *parent,
			struct wf_element *previous, struct wf_element *element)
{
	element->kept = true;
	if (element->parent) {
		if (element->parent == parent && (!previous || follows(element, previous)))
			return;
		unlink_element(markup, element);
	}
	if (!parent->first)
		open_up(markup, parent);

	struct wf_element *after = previous ? previous : usual_place(parent, element);
	struct wf_element **link = after ? &after->next : &parent->first;
	change_lead(markup, element, lead_for(markup, parent, after, element->name));
	if (!after && parent->first) {
		element->loose = parent->first->loose;
		parent->first->loose = nothing;
	}
	element->parent = parent;
	element->next = *link;
	*link = element;
}
