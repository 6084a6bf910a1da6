#include "libwf/base/findings.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "libwf/base/buffer.h"

const char *const wf_severity_names[WF_SEVERITY_COUNT] = { "off", "note", "warning", "error" };

struct wf_finding *wf_findings_vadd(struct wf_findings *list, const char *check,
				    enum wf_severity severity, int line, const char *format,
				    va_list args)
{
	char text[1024];

	vsnprintf(text, sizeof(text), format, args);
	struct wf_finding *items = wf_array_grow(list->items, list->count, sizeof(*items));
	char *message = items ? strdup(text) : NULL;
	if (items)
		list->items = items;
	if (!message) {
		list->failed = true;
		return NULL;
	}
	items[list->count] = (struct wf_finding){
		.check = check,
		.severity = severity,
		.line = line,
		.waveform = -1,
		.band = -1,
		.message = message,
	};
	return &items[list->count++];
}

struct wf_finding *wf_findings_add(struct wf_findings *list, const char *check,
				   enum wf_severity severity, int line, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	struct wf_finding *finding = wf_findings_vadd(list, check, severity, line, format, args);
	va_end(args);
	return finding;
}

struct wf_finding *wf_findings_copy(struct wf_findings *list, const struct wf_finding *finding)
{
	struct wf_finding *copy = wf_findings_add(list, finding->check, finding->severity,
						  finding->line, "%s", finding->message);

	if (copy) {
		copy->waveform = finding->waveform;
		copy->band = finding->band;
		copy->table = finding->table;
	}
	return copy;
}

size_t wf_findings_count(const struct wf_findings *list, enum wf_severity severity)
{
	size_t count = 0;

	for (size_t i = 0; i < list->count; i++)
		count += list->items[i].severity == severity;
	return count;
}

void wf_findings_free(struct wf_findings *list)
{
	for (size_t i = 0; i < list->count; i++)
		free(list->items[i].message);
	free(list->items);
	*list = (struct wf_findings){ 0 };
}
