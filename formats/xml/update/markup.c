#include "formats/xml/update/markup.h"

#include <stdalign.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
	BLOCK_SIZE = 1 << 16
};

struct wf_block {
	struct wf_block *next;
	size_t used, size;
	alignas(max_align_t) char bytes[];
};

void *wf_markup_allocate(struct wf_markup *markup, size_t size)
{
	struct wf_block *block = markup->blocks;

	size += -size % alignof(max_align_t);
	if (!block || size > block->size - block->used) {
		block = calloc(1, sizeof(*block) + size + BLOCK_SIZE);
		if (!block) {
			markup->failed = true;
			return NULL;
		}
		block->size = size + BLOCK_SIZE;
		block->next = markup->blocks;
		markup->blocks = block;
	}
	block->used += size;
	return block->bytes + block->used - size;
}

struct wf_slice wf_markup_join(struct wf_markup *markup, struct wf_slice a, struct wf_slice b)
{
	if (a.size == 0 || b.size == 0)
		return a.size ? a : b;

	char *text = wf_markup_allocate(markup, a.size + b.size);
	if (!text)
		return a;
	memcpy(text, a.text, a.size);
	memcpy(text + a.size, b.text, b.size);
	return (struct wf_slice){ text, a.size + b.size };
}

const char *wf_markup_string(struct wf_markup *markup, struct wf_slice text)
{
	char *copy = text.size ? wf_markup_allocate(markup, text.size + 1) : NULL;

	return copy ? memcpy(copy, text.text, text.size) : "";
}

void wf_markup_free(struct wf_markup *markup)
{
	while (markup->blocks) {
		struct wf_block *next = markup->blocks->next;

		free(markup->blocks);
		markup->blocks = next;
	}
}

struct wf_slice wf_slice_of(const char *text)
{
	return (struct wf_slice){ text, strlen(text) };
}

bool wf_slice_equal(struct wf_slice a, struct wf_slice b)
{
	return a.size == b.size && (a.size == 0 || memcmp(a.text, b.text, a.size) == 0);
}

/* Takes `size` bytes off the front. */
static struct wf_slice take(const char **text, size_t size)
{
	*text += size;
	return (struct wf_slice){ *text - size, size };
}

/* The length of the comment, processing instruction or CDATA section at `text`; else 0. */
static size_t remark_size(const char *text)
{
	/* The reader forgives a declaration that lacks its last '?'. */
	static const char *const marks[][2] = {
		{ "<!--", "-->" }, { "<?xml ", ">" }, { "<?", "?>" }, { "<![", "]]>" }
	};

	for (size_t i = 0; text[0] == '<' && i < WF_COUNT(marks); i++) {
		if (strncasecmp(text, marks[i][0], strlen(marks[i][0])) != 0)
			continue;

		const char *end = text + strlen(marks[i][0]);
		while (*end && strncmp(end, marks[i][1], strlen(marks[i][1])) != 0)
			end++;
		return (size_t)(end - text) + (*end ? strlen(marks[i][1]) : 0);
	}
	return 0;
}

/* What lies between two tags, divided among the first, neither and the second. */
struct gap {
	struct wf_slice note, loose, lead;
};

static struct gap take_gap(const char **text)
{
	const char *at = *text, *note_end = at, *loose_end = at, *remark_end = at;
	size_t breaks = 0; /* since the last comment */
	bool first_line = true;

	for (size_t size; (size = remark_size(at)) > 0 || (*at && *at != '<');
	     at += size ? size : 1) {
		if (size > 0) {
			remark_end = at + size;
			breaks = 0;
		} else if (*at == '\n' && first_line) {
			note_end = loose_end = at;
			first_line = false;
			breaks = 1;
		} else if (*at == '\n' && ++breaks == 2 && remark_end > loose_end) {
			loose_end = remark_end;
		}
	}
	/* In the middle of a line, a comment is about what follows, if anything does. */
	if (first_line && *at && at[1] == '/')
		note_end = loose_end = remark_end;

	struct gap gap;
	gap.note = take(text, (size_t)(note_end - *text));
	gap.loose = take(text, (size_t)(loose_end - *text));
	gap.lead = take(text, (size_t)(at - *text));
	return gap;
}

static struct wf_slice take_through(const char **text, const char *stops)
{
	const size_t size = strcspn(*text, stops);

	return take(text, size + ((*text)[size] != '\0'));
}

static bool parse_start_tag(struct wf_markup *markup, const char **text, struct wf_element *element)
{
	++*text;
	element->name = take(text, strcspn(*text, " \t\n/>"));
	for (struct wf_attribute **link = &element->attributes;; link = &(*link)->next) {
		const size_t space = strspn(*text, " \t\n");

		if (strchr("/>", (*text)[space]))
			break;
		*link = wf_markup_allocate(markup, sizeof(**link));
		if (!*link)
			return false;
		(*link)->gap = take(text, space);
		(*link)->name = take(text, strcspn(*text, " \t\n="));
		(*link)->equals = take_through(text, "\"'");

		const char quote[] = { (*text)[-1], '\0' };
		(*link)->value = take(text, strcspn(*text, quote));
		take_through(text, quote);
	}
	element->tag_end = take_through(text, ">");
	markup->spaced_ends |= wf_slice_is(element->tag_end, " />");
	return element->tag_end.size > 0;
}

/* Leaves in `*gap` what follows the element. libxml2 has limited the depth. */
static struct wf_element *parse_element(struct wf_markup *markup, const char **text,
					struct gap *gap)
{
	struct wf_element *element = wf_markup_allocate(markup, sizeof(*element));

	if (!element || **text != '<' || !parse_start_tag(markup, text, element))
		return NULL;
	element->loose = gap->loose;
	element->lead = gap->lead;
	if ((*text)[-2] != '/') {
		*gap = take_gap(text);
		element->head_note = gap->note;
		for (struct wf_element **link = &element->first; strncmp(*text, "</", 2) != 0;
		     link = &(*link)->next) {
			*link = parse_element(markup, text, gap);
			if (!*link)
				return NULL;
			(*link)->parent = element;
		}
		element->tail =
			(struct wf_slice){ gap->loose.text, gap->loose.size + gap->lead.size };
		element->end_tag = take_through(text, ">");
	}
	*gap = take_gap(text);
	element->note = gap->note;
	return element;
}

struct wf_element *wf_markup_parse(struct wf_markup *markup, const char *text)
{
	const char *rest = text;

	take_gap(&rest);

	struct gap gap = { .loose = { text, (size_t)(rest - text) } };
	struct wf_element *root = parse_element(markup, &rest, &gap);
	if (root)
		root->note = wf_slice_of(root->note.text);
	return root;
}

void wf_markup_print(const struct wf_element *root, wf_markup_sink *sink, void *context)
{
	sink(context, root->loose);
	sink(context, root->lead);
	sink(context, wf_slice_of("<"));
	sink(context, root->name);
	for (const struct wf_attribute *a = root->attributes; a; a = a->next) {
		sink(context, a->gap);
		sink(context, a->name);
		sink(context, a->equals);
		sink(context, a->value);
		sink(context, (struct wf_slice){ a->equals.text + a->equals.size - 1, 1 });
	}
	sink(context, root->tag_end);
	sink(context, root->head_note);
	for (const struct wf_element *child = root->first; child; child = child->next)
		wf_markup_print(child, sink, context);
	sink(context, root->tail);
	sink(context, root->end_tag);
	sink(context, root->note);
}

struct wf_element *wf_element_from(struct wf_element *element, const char *name)
{
	while (element && !wf_slice_is(element->name, name))
		element = element->next;
	return element;
}
