/* Whole files in and out. The path "-" is standard input or output. */
#ifndef WF_FORMATS_FILE_H
#define WF_FORMATS_FILE_H

#include "libwf/base/buffer.h"

/* The size limit of an input that states no other. */
#define WF_FILE_LIMIT ((size_t)16 << 20)

/* Into an empty buffer. A file or stream longer than `limit` bytes is refused, unread. */
enum wf_status wf_file_read(const char *path, size_t limit, struct wf_buffer *contents,
			    struct wf_error *err);
/* Replaces the file in one step, keeping its permissions; after a failure it is as it was. */
enum wf_status wf_file_write(const char *path, const void *data, size_t size, struct wf_error *err);
/* The same, and fails if the buffer ran out of memory. */
enum wf_status wf_file_write_buffer(const char *path, const struct wf_buffer *contents,
				    struct wf_error *err);
/* What follows the last dot of the file's name, or "". */
const char *wf_file_extension(const char *path);

#endif
