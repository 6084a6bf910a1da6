/* A set as bytes for a tool, or as source for firmware. wf_load() reads each form back. */
#ifndef WF_FORMATS_EXPORT_EXPORT_H
#define WF_FORMATS_EXPORT_EXPORT_H

#include "libwf/base/buffer.h"
#include "libwf/model/set.h"

enum wf_export_format {
	/* These hold one band. */
	WF_EXPORT_HEX,
	WF_EXPORT_BIN,
	WF_EXPORT_IHEX,
	/* These hold any number. */
	WF_EXPORT_C,
	WF_EXPORT_PYTHON,
	WF_EXPORT_RUST,
	WF_EXPORT_CIRCUITPYTHON,
	WF_EXPORT_ZEPHYR, /* a full and a partial one */
	WF_EXPORT_CSV,
	WF_EXPORT_TRACE, /* one band */
	WF_EXPORT_COUNT
};

extern const char *const wf_export_names[WF_EXPORT_COUNT];

/* Appends to `out`. Whatever the form cannot carry is named in `remarks`. */
enum wf_status wf_export(const struct wf_set *set, enum wf_export_format format,
			 struct wf_buffer *out, struct wf_findings *remarks, struct wf_error *err);

#endif
