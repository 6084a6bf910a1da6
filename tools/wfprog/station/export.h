/* A journal's records, written as they are read so that memory stays constant. */
#ifndef WF_TOOLS_WFPROG_STATION_EXPORT_H
#define WF_TOOLS_WFPROG_STATION_EXPORT_H

#include "programmer/station/journal/query.h"

enum export_format {
	EXPORT_TEXT,
	EXPORT_CSV,
	EXPORT_JSON
};

/* WF_FOUND if the filter names a serial and no record matches. */
enum wf_status export_records(struct wf_journal *journal, const struct wf_filter *filter,
			      enum export_format format, const char *path, struct wf_error *err);
/* Appends the value on one line, and releases it. NULL fails the buffer. */
void export_json(json_t *value, struct wf_buffer *out);

/* Appends a journal's text so that it cannot drive the terminal. */
void export_visible(const char *text, struct wf_buffer *out);

#endif
