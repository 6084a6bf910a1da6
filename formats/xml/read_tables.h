/* The groups, pairs, phases and tables within a <band>. */
#ifndef WF_FORMATS_XML_READ_TABLES_H
#define WF_FORMATS_XML_READ_TABLES_H

#include "formats/xml/document.h"
#include "libwf/model/band.h"

enum wf_status wf_xml_read_tables(const xmlNode *element, struct wf_band *band,
				  struct wf_error *err);
/* The `rate` attribute, if there is one. */
enum wf_status wf_xml_read_rate(const xmlNode *element, struct wf_scan scan, int16_t *code,
				struct wf_error *err);

#endif
