/* The waveform file. docs/reference/xml.md describes it, and waveforms.xsd beside this file. */
#ifndef WF_FORMATS_XML_WAVEFORMS_H
#define WF_FORMATS_XML_WAVEFORMS_H

#include "libwf/base/buffer.h"
#include "libwf/model/set.h"

enum {
	WF_XML_FORMAT = 1
};

/* From UTF-8 text. Derived bands come back filled in, and every band fits its chip. */
enum wf_status wf_xml_read(const char *file, const char *text, size_t size, struct wf_set **set,
			   struct wf_error *err);
/* The same, narrowed as by wf_set_derive_within(). */
enum wf_status wf_xml_read_within(const char *file, const char *text, size_t size,
				  const struct wf_part *part, struct wf_set **set,
				  struct wf_error *err);
/* Appends a whole document. */
void wf_xml_write(const struct wf_set *set, struct wf_buffer *out);

#endif
