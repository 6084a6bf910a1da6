/* Strict reading of XML through libxml2, shared by every XML format of the project. */
#ifndef WF_FORMATS_XML_DOCUMENT_H
#define WF_FORMATS_XML_DOCUMENT_H

#include <libxml/tree.h>
#include <stdint.h>

#include "libwf/base/buffer.h"

/*
 * Parses UTF-8 text, whatever encoding it declares. A DOCTYPE is refused, so no entity is ever
 * expanded or fetched. The root must be `root_name`, with a `format` of 1 to `newest_format`.
 * Free the document with wf_xml_free(), and read attributes only through this header.
 */
enum wf_status wf_xml_parse(const char *text, size_t size, const char *root_name,
			    unsigned newest_format, xmlDoc **document, struct wf_error *err);

/* NULL is harmless. */
void wf_xml_free(xmlDoc *document);

struct wf_xml_attribute {
	const char *name, *text;
};

/* An element's attributes, ending with a NULL name. */
const struct wf_xml_attribute *wf_xml_attributes(const xmlNode *node);
int wf_xml_line(const xmlNode *node);
/* Names are compared in any letter case. */
bool wf_xml_is(const xmlNode *node, const char *name);
/* Refuses text, and any attribute or child element outside the two NULL-ended lists. */
enum wf_status wf_xml_expect(const xmlNode *node, const char *const *attributes,
			     const char *const *children, struct wf_error *err);
/* Its two halves. A NULL list is an empty one. */
enum wf_status wf_xml_expect_content(const xmlNode *node, const char *const *children,
				     struct wf_error *err);
enum wf_status wf_xml_expect_attributes(const xmlNode *node, const char *const *valid,
					struct wf_error *err);
/* The one child of that name, or NULL. A second one is an error. */
enum wf_status wf_xml_child(const xmlNode *node, const char *name, const xmlNode **child,
			    struct wf_error *err);
/* An attribute's text, owned by the document; NULL if it is absent. */
const char *wf_xml_get(const xmlNode *node, const char *name);
enum wf_status wf_xml_require(const xmlNode *node, const char *name, const char **text,
			      struct wf_error *err);

/* Each of these leaves its result alone when the attribute is absent. */
enum wf_status wf_xml_number(const xmlNode *node, const char *name, double min, double max,
			     double *value, struct wf_error *err);
enum wf_status wf_xml_unsigned(const xmlNode *node, const char *name, uint32_t min, uint32_t max,
			       uint32_t *value, struct wf_error *err);
enum wf_status wf_xml_flag(const xmlNode *node, const char *name, bool *value,
			   struct wf_error *err);
enum wf_status wf_xml_copy(const xmlNode *node, const char *name, char *text, size_t size,
			   struct wf_error *err);
/* Gives a failure the node's line, and passes the status on. */
static inline enum wf_status wf_xml_at(const xmlNode *node, enum wf_status status,
				       struct wf_error *err)
{
	if (status != WF_OK)
		err->line = wf_xml_line(node);
	return status;
}

/* Appends ` name="text"`, escaped. */
void wf_xml_put(struct wf_buffer *out, const char *name, const char *text);

#endif
