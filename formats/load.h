/* Any input into a set. The form is told by the content, never by the file's name. */
#ifndef WF_FORMATS_LOAD_H
#define WF_FORMATS_LOAD_H

#include "libwf/codec/raw_lut.h"

/* The size limit of a saved input; a logic analyser's capture is the largest. */
#define WF_LOAD_LIMIT ((size_t)64 << 20)
/* The check under which the readers and the exports make their remarks. */
#define WF_IMPORT_CHECK "import"

/* On failure `*set` is NULL and `err` names the file. */
enum wf_status wf_load(const char *path, const struct wf_hints *hints, struct wf_set **set,
		       struct wf_error *err);
/* The same for bytes in memory; `file` is only for messages. */
enum wf_status wf_load_bytes(const char *file, const void *data, size_t size,
			     const struct wf_hints *hints, struct wf_set **set,
			     struct wf_error *err);

#endif
