/* Saving an edited set into the XML file that it came from, touching only what changed. */
#ifndef WF_FORMATS_XML_UPDATE_UPDATE_H
#define WF_FORMATS_XML_UPDATE_UPDATE_H

#include "libwf/base/buffer.h"
#include "libwf/model/set.h"

/*
 * Appends to `out` the file `original` (raw bytes, in any encoding) changed to say what `edited`
 * does. Comments, order, spelling, quotes, indentation, encoding and line endings are kept.
 *
 * The `line` of each waveform, band, group and phase tells which element of `original` it is, so
 * that comments stay with it: move it with the element, and give a new element or a copy line 0.
 * Lines are only hints, and wrong ones never change what the result means.
 *
 * The result is read back and compared with `edited`; if they differ, the call fails and `out` is
 * left alone. `file` is only for messages.
 */
enum wf_status wf_xml_update(const char *file, const void *original, size_t size,
			     const struct wf_set *edited, struct wf_buffer *out,
			     struct wf_error *err);

/*
 * The bytes to save for a set that was loaded from `original`: wf_xml_update() if that is XML,
 * otherwise a new document from wf_xml_write(), proved in the same way.
 */
enum wf_status wf_xml_save(const char *file, const void *original, size_t size,
			   const struct wf_set *edited, struct wf_buffer *out,
			   struct wf_error *err);

/* Whether raw bytes are an XML document, and so may be replaced by what wf_xml_save() gives. */
bool wf_xml_updatable(const void *original, size_t size);

#endif
