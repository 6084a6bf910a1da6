/*
 * XML as a tree that keeps every byte, so that it prints back as it was read. libxml2 cannot: it
 * drops the quotes, the spacing inside tags and the spelling of references.
 */
#ifndef WF_FORMATS_XML_UPDATE_MARKUP_H
#define WF_FORMATS_XML_UPDATE_MARKUP_H

#include "formats/text.h"

struct wf_attribute {
	struct wf_slice gap, name;
	struct wf_slice equals; /* up to and including the opening quote */
	struct wf_slice value;	/* with references as written */
	struct wf_attribute *next;
};

/* The slices are in the order of the text. */
struct wf_element {
	struct wf_slice loose; /* comments that a blank line sets apart: they stay where they are */
	struct wf_slice lead;  /* the line break, the element's own comments and the indentation */
	struct wf_slice name;
	struct wf_attribute *attributes;
	struct wf_slice tag_end;   /* any space, then ">" or "/>" */
	struct wf_slice head_note; /* a comment on the line of the start tag */
	struct wf_element *first;
	struct wf_slice tail; /* between the last child and the end tag */
	struct wf_slice end_tag;
	struct wf_slice note; /* a comment on the line of the end tag */

	struct wf_element *parent, *next;
	bool kept; /* given a place by wf_element_arrange() */
};

/* Owns the elements of any number of trees. Start from { 0 }. */
struct wf_markup {
	struct wf_block *blocks;
	bool spaced_ends; /* the file writes <x /> */
	bool failed;	  /* latched, when memory runs out */
};

/* NULL when memory runs out. */
void *wf_markup_allocate(struct wf_markup *markup, size_t size);
struct wf_slice wf_markup_join(struct wf_markup *markup, struct wf_slice a, struct wf_slice b);
/* A copy that ends in a NUL; "" when memory runs out. */
const char *wf_markup_string(struct wf_markup *markup, struct wf_slice text);
void wf_markup_free(struct wf_markup *markup);
struct wf_slice wf_slice_of(const char *text);
bool wf_slice_equal(struct wf_slice a, struct wf_slice b);

/* The root of text that libxml2 has accepted, and that must outlive the tree; or NULL. */
struct wf_element *wf_markup_parse(struct wf_markup *markup, const char *text);

typedef void wf_markup_sink(void *context, struct wf_slice text);
void wf_markup_print(const struct wf_element *root, wf_markup_sink *sink, void *context);

/* From `element` on, the first sibling of that name in any letter case; or NULL. */
struct wf_element *wf_element_from(struct wf_element *element, const char *name);
/* Runs over the children of that name. clang-format knows this macro by its name. */
#define foreach(child, parent, name)                                                               \
	for (struct wf_element * (child) = wf_element_from((parent)->first, name); (child);        \
	     (child) = wf_element_from((child)->next, name))

/* update_layout.c: changes that keep the file's look. */

/* In any letter case. A NULL element has no attributes. */
struct wf_attribute *wf_attribute_find(const struct wf_element *element, struct wf_slice name);
/* Changes the value, or adds the attribute after `after` (NULL: first). Returns the attribute. */
struct wf_attribute *wf_attribute_put(struct wf_markup *markup, struct wf_element *element,
				      struct wf_attribute *after, struct wf_slice name,
				      struct wf_slice value);
/* The same for a string that need not last, and a new attribute goes last. */
void wf_attribute_set(struct wf_markup *markup, struct wf_element *element, const char *name,
		      const char *value);
/* The value with character references undone, or NULL for a NULL attribute. */
const char *wf_attribute_text(struct wf_markup *markup, const struct wf_attribute *attribute);
const char *wf_element_get(struct wf_markup *markup, const struct wf_element *element,
			   const char *name);
void wf_attribute_remove(struct wf_element *element, const struct wf_attribute *attribute);

/* An element with no attributes and no place yet; NULL when memory runs out. */
struct wf_element *wf_element_new(struct wf_markup *markup, struct wf_slice name);
void wf_element_set_text(struct wf_markup *markup, struct wf_element *element,
			 struct wf_slice text);
/* Takes it out, with its own comments. */
void wf_element_remove(struct wf_markup *markup, struct wf_element *element);
/*
 * Makes it a child of `parent`, somewhere after `previous` (NULL: anywhere), and marks it as kept.
 * If that already holds it stays put; if not it is indented like its new neighbours.
 */
void wf_element_arrange(struct wf_markup *markup, struct wf_element *parent,
			struct wf_element *previous, struct wf_element *element);
/* Removes the children of that name that are not marked as kept. */
void wf_element_sweep(struct wf_markup *markup, struct wf_element *parent, const char *name);

#endif
