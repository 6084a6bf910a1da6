/* The <panel> element. */
#ifndef WF_FORMATS_XML_PANEL_H
#define WF_FORMATS_XML_PANEL_H

#include "formats/xml/document.h"
#include "libwf/chip/panel.h"

/*
 * The panel of a file, from the root's `panel` attribute and its <panel> element; either may be
 * NULL. An element with a built-in panel's name starts from that panel's figures.
 */
enum wf_status wf_xml_read_panel(const char *name, const xmlNode *element, struct wf_panel *panel,
				 struct wf_error *err);
/* A line with what the name alone does not say; nothing if that is all. */
void wf_xml_write_panel(const struct wf_panel *panel, struct wf_buffer *out);

#endif
