#include "formats/xml/document.h"

#include <inttypes.h>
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

struct first_failure {
	struct wf_error *err;
	bool failed;
};

static void on_error(void *context, reported_error *error)
{
	struct first_failure *first = ((xmlParserCtxt *)context)->_private;
	const char *message = error->message ? error->message : "unreadable";

	if (first->failed || error->level < XML_ERR_ERROR)
		return;
	first->failed = true;
	wf_error_set(first->err, error->line, "malformed XML: %.*s", (int)strcspn(message, "\n"),
		     message);
}

static void on_doctype(void *context, const xmlChar *name, const xmlChar *public_id,
		       const xmlChar *system_id)
{
	xmlParserCtxt *parser = context;
	struct first_failure *first = parser->_private;

	(void)name, (void)public_id, (void)system_id;
	if (!first->failed)
		wf_error_set(first->err, parser->input->line,
			     "a DOCTYPE, and with it any entity, is not allowed: remove it");
	first->failed = true;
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
	const int options = XML_PARSE_NONET | XML_PARSE_IGNORE_ENC | XML_PARSE_BIG_LINES |
			    XML_PARSE_NOCDATA | XML_PARSE_NOBLANKS | XML_PARSE_COMPACT;
	struct first_failure first = { .err = err };

	*document = NULL;
	WF_TRY(within_limits(text, size, err));
	xmlParserCtxt *parser = xmlNewParserCtxt();
	if (!parser)
		return wf_no_memory(err);
	parser->_private = &first;
	parser->sax->serror = on_error;
	parser->sax->internalSubset = on_doctype;

	char *copy = without_late_declaration(text, size);
	xmlDoc *parsed =
		xmlCtxtReadMemory(parser, copy ? copy : text, (int)size, NULL, "UTF-8", options);
	free(copy);
	xmlFreeParserCtxt(parser);

	const xmlNode *root = parsed ? xmlDocGetRootElement(parsed) : NULL;
	if (!root && !first.failed)
		wf_error_set(err, 0, "malformed XML: there is no <%s>", root_name);
	if (!root || first.failed || check_root(root, root_name, newest_format, err) != WF_OK) {
		xmlFreeDoc(parsed);
		return WF_BAD_INPUT;
	}
	*document = parsed;
	return WF_OK;
}

int wf_xml_line(const xmlNode *node)
{
	return (int)xmlGetLineNo(node);
}

bool wf_xml_is(const xmlNode *node, const char *name)
{
	return node->type == XML_ELEMENT_NODE && wf_same_word((const char *)node->name, name);
}

static enum wf_status expect_name(const xmlNode *parent, const xmlChar *name,
				  const char *const *valid, const char *what, int line,
				  struct wf_error *err)
{
	size_t count = 0;
	size_t index;

	while (valid && valid[count])
		count++;
	if (wf_choose((const char *)name, valid, count, what, line, &index, err) == WF_OK)
		return WF_OK;
	wf_error_prefix(err, "in <%s>: ", parent->name);
	return WF_BAD_INPUT;
}

enum wf_status wf_xml_expect_attributes(const xmlNode *node, const char *const *valid,
					struct wf_error *err)
{
	for (const xmlAttr *attribute = node->properties; attribute; attribute = attribute->next) {
		/* Editors find the schema through xsi:noNamespaceSchemaLocation. */
		if (attribute->ns && node->parent->type == XML_DOCUMENT_NODE &&
		    !xmlStrcmp(attribute->name, BAD_CAST "noNamespaceSchemaLocation"))
			continue;
		WF_TRY(expect_name(node, attribute->name, valid, "attribute", wf_xml_line(node),
				   err));
		for (const xmlAttr *earlier = attribute->prev; earlier; earlier = earlier->prev)
			if (xmlStrcasecmp(earlier->name, attribute->name) == 0)
				return wf_fail(err, WF_BAD_INPUT, wf_xml_line(node),
					       "<%s> gives %s twice", node->name, attribute->name);
	}
	return WF_OK;
}

enum wf_status wf_xml_expect(const xmlNode *node, const char *const *attributes,
			     const char *const *children, struct wf_error *err)
{
	WF_TRY(wf_xml_expect_attributes(node, attributes, err));
	return wf_xml_expect_content(node, children, err);
}

enum wf_status wf_xml_expect_content(const xmlNode *node, const char *const *children,
				     struct wf_error *err)
{
	for (const xmlNode *child = node->children; child; child = child->next) {
		if (child->type == XML_ELEMENT_NODE)
			WF_TRY(expect_name(node, child->name, children, "element",
					   wf_xml_line(child), err));
		if (child->type != XML_TEXT_NODE || xmlIsBlankNode(child))
			continue;

		const char *text = (const char *)child->content;
		text += strspn(text, " \t\r\n");
		return wf_fail(err, WF_BAD_INPUT, wf_xml_line(child->prev ? child->prev : node),
			       "stray text in <%s>: '%.*s'; a comment goes in <!-- -->", node->name,
			       (int)strcspn(text, "\n"), text);
	}
	return WF_OK;
}

enum wf_status wf_xml_child(const xmlNode *node, const char *name, const xmlNode **child,
			    struct wf_error *err)
{
	*child = NULL;
	for (const xmlNode *each = node->children; each; each = each->next) {
		if (!wf_xml_is(each, name))
			continue;
		if (*child)
			return wf_fail(err, WF_BAD_INPUT, wf_xml_line(each),
				       "<%s> takes one <%s>, and has one on line %d", node->name,
				       name, wf_xml_line(*child));
		*child = each;
	}
	return WF_OK;
}

const char *wf_xml_attribute_text(const xmlAttr *attribute)
{
	const xmlNode *text = attribute->children;

	return text && text->content ? (const char *)text->content : "";
}

const char *wf_xml_get(const xmlNode *node, const char *name)
{
	for (const xmlAttr *attribute = node->properties; attribute; attribute = attribute->next)
		if (wf_same_word((const char *)attribute->name, name))
			return wf_xml_attribute_text(attribute);
	return NULL;
}

enum wf_status wf_xml_require(const xmlNode *node, const char *name, const char **text,
			      struct wf_error *err)
{
	*text = wf_xml_get(node, name);
	if (*text)
		return WF_OK;
	return wf_fail(err, WF_BAD_INPUT, wf_xml_line(node), "<%s> needs the attribute %s",
		       node->name, name);
}

enum wf_status wf_xml_number(const xmlNode *node, const char *name, double min, double max,
			     double *value, struct wf_error *err)
{
	const char *text = wf_xml_get(node, name);
	double number;

	if (!text)
		return WF_OK;
	if (!wf_parse_number(text, &number) || number < min || number > max)
		return wf_fail(err, WF_BAD_INPUT, wf_xml_line(node),
			       "%s=\"%.40s\" is not a number from %g to %g", name, text, min, max);
	*value = number;
	return WF_OK;
}

enum wf_status wf_xml_unsigned(const xmlNode *node, const char *name, uint32_t min, uint32_t max,
			       uint32_t *value, struct wf_error *err)
{
	const char *text = wf_xml_get(node, name);
	uint64_t number;

	if (!text)
		return WF_OK;
	if (wf_parse_unsigned(text, &number) && number >= min && number <= max) {
		*value = (uint32_t)number;
		return WF_OK;
	}
	wf_error_set(err, wf_xml_line(node), "%s=\"%.40s\" is not a whole number from %" PRIu32,
		     name, text, min);
	if (max < UINT32_MAX)
		wf_error_append(err, " to %" PRIu32, max);
	else
		wf_error_append(err, " up");
	return WF_BAD_INPUT;
}

enum wf_status wf_xml_flag(const xmlNode *node, const char *name, bool *value, struct wf_error *err)
{
	static const char *const words[] = { "no", "yes", "false", "true" };
	const char *text = wf_xml_get(node, name);
	size_t index;

	if (!text)
		return WF_OK;
	WF_TRY(wf_choose(text, words, WF_COUNT(words), name, wf_xml_line(node), &index, err));
	*value = index % 2;
	return WF_OK;
}

enum wf_status wf_xml_copy(const xmlNode *node, const char *name, char *text, size_t size,
			   struct wf_error *err)
{
	const char *given = wf_xml_get(node, name);

	if (!given || wf_copy_text(text, size, given))
		return WF_OK;
	return wf_fail(err, WF_BAD_INPUT, wf_xml_line(node),
		       "%s is %zu bytes long; the limit is %zu", name, strlen(given), size - 1);
}

void wf_xml_put(struct wf_buffer *out, const char *name, const char *text)
{
	static const char special[] = "&<>\"\t\n\r";
	static const char *const escapes[] = { "&amp;", "&lt;",	 "&gt;", "&quot;",
					       "&#9;",	"&#10;", "&#13;" };
	const bool utf8 = xmlCheckUTF8((const xmlChar *)text);

	wf_buffer_printf(out, " %s=\"", name);
	for (; *text; text++) {
		const char *found = strchr(special, *text);
		const unsigned char byte = (unsigned char)*text;

		if (found)
			wf_buffer_puts(out, escapes[found - special]);
		else if (byte < ' ' || (byte >= 0x80 && !utf8)) /* XML has no way to hold these */
			wf_buffer_putc(out, '?');
		else
			wf_buffer_putc(out, *text);
	}
	wf_buffer_putc(out, '"');
}
