/* Reading a parsed document strictly, and writing an attribute. */
#include "formats/xml/document.h"

#include <inttypes.h>
#include <string.h>

#include "libwf/base/words.h"

int wf_xml_line(const xmlNode *node)
{
	return (int)xmlGetLineNo(node);
}

bool wf_xml_is(const xmlNode *node, const char *name)
{
	return node->type == XML_ELEMENT_NODE && wf_same_word((const char *)node->name, name);
}

static enum wf_status expect_name(const xmlNode *parent, const char *name, const char *const *valid,
				  const char *what, int line, struct wf_error *err)
{
	size_t count = 0;
	size_t index;

	while (valid && valid[count])
		count++;
	if (wf_choose(name, valid, count, what, line, &index, err) == WF_OK)
		return WF_OK;
	wf_error_prefix(err, "in <%s>: ", parent->name);
	return WF_BAD_INPUT;
}

enum wf_status wf_xml_expect_attributes(const xmlNode *node, const char *const *valid,
					struct wf_error *err)
{
	const struct wf_xml_attribute *const all = wf_xml_attributes(node);

	for (const struct wf_xml_attribute *attribute = all; attribute->name; attribute++) {
		WF_TRY(expect_name(node, attribute->name, valid, "attribute", wf_xml_line(node),
				   err));
		for (const struct wf_xml_attribute *earlier = all; earlier < attribute; earlier++)
			if (wf_same_word(earlier->name, attribute->name))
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
			WF_TRY(expect_name(node, (const char *)child->name, children, "element",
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

const char *wf_xml_get(const xmlNode *node, const char *name)
{
	for (const struct wf_xml_attribute *each = wf_xml_attributes(node); each->name; each++)
		if (wf_same_word(each->name, name))
			return each->text;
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
