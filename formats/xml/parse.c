/* Text into a document, within limits. */
#include "formats/xml/document.h"

#include <libxml/SAX2.h>
#include <libxml/parser.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "libwf/base/words.h"

/* libxml2 takes about 400 bytes for a node, and quadratic time over an element's attributes. */
enum {
	MARKUP_MAX = 600000,
	ATTRIBUTES_MAX = 200
};

#if LIBXML_VERSION >= 21200
typedef const xmlError reported_error;
#else
typedef xmlError reported_error;
#endif

struct parse {
	struct wf_error *err; /* the first failure; those after it only follow from it */
	bool failed;
	struct wf_xml_attribute *attributes;
	size_t count;
};

static void on_error(void *context, reported_error *error)
{
	struct parse *parse = ((xmlParserCtxt *)context)->_private;
	const char *message = error->message ? error->message : "unreadable";

	if (parse->failed || error->level < XML_ERR_ERROR)
		return;
	parse->failed = true;
	wf_error_set(parse->err, error->line, "malformed XML: %.*s", (int)strcspn(message, "\n"),
		     message);
}

static void on_doctype(void *context, const xmlChar *name, const xmlChar *public_id,
		       const xmlChar *system_id)
{
	xmlParserCtxt *parser = context;
	struct parse *parse = parser->_private;

	(void)name, (void)public_id, (void)system_id;
	if (!parse->failed)
		wf_error_set(parse->err, parser->input->line,
			     "a DOCTYPE, and with it any entity, is not allowed: remove it");
	parse->failed = true;
	xmlStopParser(parser);
}

static bool add_attribute(struct parse *parse, const xmlChar *name, const xmlChar *text)
{
	struct wf_xml_attribute *all = wf_array_grow(parse->attributes, parse->count, sizeof(*all));

	if (!all)
		return false;
	all[parse->count++] = (struct wf_xml_attribute){ (const char *)name, (const char *)text };
	parse->attributes = all;
	return true;
}

/*
 * libxml2 would make two nodes of each attribute, which is a third of the time that a file takes.
 * They go in one array instead, with their text in the document's dictionary. An element's private
 * field is where its own begin.
 */
static void on_element(void *context, const xmlChar *name, const xmlChar *prefix,
		       const xmlChar *uri, int namespace_count, const xmlChar **namespaces,
		       int count, int defaulted, const xmlChar **fields)
{
	enum {
		NAME,
		PREFIX,
		URI,
		TEXT,
		TEXT_END,
		FIELDS
	};
	xmlParserCtxt *parser = context;
	struct parse *parse = parser->_private;
	const xmlNode *parent = parser->node;
	const size_t first = parse->count;
	bool kept = true;

	(void)defaulted;
	xmlSAX2StartElementNs(context, name, prefix, uri, namespace_count, namespaces, 0, 0, NULL);
	for (; kept && count > 0; count--, fields += FIELDS) {
		const xmlChar *text = xmlDictLookup(parser->dict, fields[TEXT],
						    (int)(fields[TEXT_END] - fields[TEXT]));

		/* Editors find the schema through xsi:noNamespaceSchemaLocation. */
		if (parent || !fields[PREFIX] ||
		    !xmlStrEqual(fields[NAME], BAD_CAST "noNamespaceSchemaLocation"))
			kept = text && add_attribute(parse, fields[NAME], text);
	}
	if (kept && parser->node != parent && add_attribute(parse, NULL, NULL)) {
		parser->node->_private = (void *)(uintptr_t)first;
		return;
	}
	if (!parse->failed)
		wf_error_set(parse->err, parser->input->line, "too large, or out of memory");
	parse->failed = true;
	xmlStopParser(parser);
}

static size_t count_of(char c, const char *text, const char *end)
{
	size_t count = 0;

	for (; (text = memchr(text, c, (size_t)(end - text))) != NULL; text++)
		count++;
	return count;
}

/* Every element begins with a '<' and every attribute has a '='. */
static enum wf_status within_limits(const char *text, size_t size, struct wf_error *err)
{
	const char *const end = text + size;
	size_t markup = 0;

	for (const char *next; text < end; text = next) {
		next = memchr(text + 1, '<', (size_t)(end - text - 1));
		next = next ? next : end;

		const bool comment = next - text > 1 && text[1] == '!';
		const size_t attributes = comment ? 0 : count_of('=', text, next);
		markup += 1 + attributes;
		if (attributes > ATTRIBUTES_MAX || markup > MARKUP_MAX || size > INT_MAX)
			return wf_fail(err, WF_BAD_INPUT, 0,
				       "too large: the limit is %d elements and attributes, and %d "
				       "attributes on one element",
				       MARKUP_MAX, ATTRIBUTES_MAX);
	}
	return WF_OK;
}

/* XML wants its declaration first; after blank lines it is blanked, which keeps line numbers. */
static char *without_late_declaration(const char *text, size_t size)
{
	size_t at = 0;

	while (at < size && text[at] && strchr(" \t\r\n", text[at]))
		at++;
	if (size - at < 6 || strncasecmp(text + at, "<?xml ", 6) != 0 ||
	    (at == 0 && strncmp(text, "<?xml version", size < 13 ? size : 13) == 0))
		return NULL;

	char *copy = malloc(size);
	if (!copy)
		return NULL;
	memcpy(copy, text, size);
	for (bool closed = false; at < size && !closed; at++) {
		closed = copy[at] == '>';
		if (copy[at] != '\n')
			copy[at] = ' ';
	}
	return copy;
}

static enum wf_status check_root(const xmlNode *root, const char *name, unsigned newest_format,
				 struct wf_error *err)
{
	const char *text = wf_xml_get(root, "format");
	uint64_t format;

	if (!wf_xml_is(root, name))
		return wf_fail(err, WF_BAD_INPUT, wf_xml_line(root),
			       "expected <%s>, but the document is a <%.60s>", name, root->name);
	if (!text)
		return wf_fail(err, WF_BAD_INPUT, wf_xml_line(root), "<%s> needs format=\"%u\"",
			       name, newest_format);
	if (!wf_parse_unsigned(text, &format) || format < 1 || format > newest_format)
		return wf_fail(
			err, WF_BAD_INPUT, wf_xml_line(root),
			"format=\"%.20s\" is unknown or newer than this version reads, which "
			"is up to format %u",
			text, newest_format);
	return WF_OK;
}

enum wf_status wf_xml_parse(const char *text, size_t size, const char *root_name,
			    unsigned newest_format, xmlDoc **document, struct wf_error *err)
{
	/* With no DOCTYPE, the entities that NOENT replaces can only be &amp; and its like. */
	const int options = XML_PARSE_NONET | XML_PARSE_NOENT | XML_PARSE_IGNORE_ENC |
			    XML_PARSE_BIG_LINES | XML_PARSE_NOCDATA | XML_PARSE_NOBLANKS |
			    XML_PARSE_COMPACT;
	struct parse parse = { .err = err };

	*document = NULL;
	WF_TRY(within_limits(text, size, err));
	xmlParserCtxt *parser = xmlNewParserCtxt();
	if (!parser)
		return wf_no_memory(err);
	parser->_private = &parse;
	parser->sax->serror = on_error;
	parser->sax->startElementNs = on_element;
	parser->sax->internalSubset = on_doctype;

	char *copy = without_late_declaration(text, size);
	xmlDoc *parsed =
		xmlCtxtReadMemory(parser, copy ? copy : text, (int)size, NULL, "UTF-8", options);
	free(copy);
	xmlFreeParserCtxt(parser);

	if (parsed)
		parsed->_private = parse.attributes;
	else
		free(parse.attributes);

	const xmlNode *root = parsed ? xmlDocGetRootElement(parsed) : NULL;
	if (!root && !parse.failed)
		wf_error_set(err, 0, "malformed XML: there is no <%s>", root_name);
	if (!root || parse.failed || check_root(root, root_name, newest_format, err) != WF_OK) {
		wf_xml_free(parsed);
		return WF_BAD_INPUT;
	}
	*document = parsed;
	return WF_OK;
}

void wf_xml_free(xmlDoc *document)
{
	if (document)
		free(document->_private);
	xmlFreeDoc(document);
}

const struct wf_xml_attribute *wf_xml_attributes(const xmlNode *node)
{
	return (const struct wf_xml_attribute *)node->doc->_private + (uintptr_t)node->_private;
}
