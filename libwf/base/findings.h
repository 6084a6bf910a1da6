/* A list of things worth telling the user, each under the name of the check that saw it. */
#ifndef WF_BASE_FINDINGS_H
#define WF_BASE_FINDINGS_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

#include "libwf/base/error.h"

enum wf_severity {
	WF_OFF,
	WF_NOTE,
	WF_WARNING,
	WF_ERROR,
	WF_SEVERITY_COUNT
};

extern const char *const wf_severity_names[WF_SEVERITY_COUNT];

struct wf_finding {
	const char *check; /* static */
	enum wf_severity severity;
	int line;
	int waveform;	   /* index in the set, or -1 */
	int band;	   /* index in the waveform, or -1 */
	const char *table; /* static; NULL when no one table is at fault */
	char *message;
};

/* Start from { 0 }. */
struct wf_findings {
	struct wf_finding *items;
	size_t count;
	bool failed; /* memory ran out, so the list is incomplete */
};

/* Returns the new finding, valid until the next is added; NULL if memory ran out. */
struct wf_finding *wf_findings_add(struct wf_findings *list, const char *check,
				   enum wf_severity severity, int line, const char *format, ...)
	WF_PRINTF(5, 6);
struct wf_finding *wf_findings_vadd(struct wf_findings *list, const char *check,
				    enum wf_severity severity, int line, const char *format,
				    va_list args) WF_PRINTF(5, 0);
struct wf_finding *wf_findings_copy(struct wf_findings *list, const struct wf_finding *finding);
size_t wf_findings_count(const struct wf_findings *list, enum wf_severity severity);
void wf_findings_free(struct wf_findings *list);

#endif
