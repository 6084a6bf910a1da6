/* Whole files in and out. The path "-" is standard input or output. */
#ifndef WF_FORMATS_FILE_H
#define WF_FORMATS_FILE_H

#include <limits.h>
#include <stdio.h>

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
/* The same for output too large to hold in memory. Close what was opened, whatever happens. */
struct wf_output {
	const char *path;
	FILE *stream;
	char target[PATH_MAX];
	char temporary[PATH_MAX + 64]; /* empty when writing straight through */
};

enum wf_status wf_output_open(const char *path, struct wf_output *output, struct wf_error *err);
enum wf_status wf_output_write(struct wf_output *output, const void *data, size_t size,
			       struct wf_error *err);
/* Puts the file in place only if `status` is WF_OK. Returns `status`, or its own failure. */
enum wf_status wf_output_close(struct wf_output *output, enum wf_status status,
			       struct wf_error *err);

/* What follows the last dot of the file's name, or "". */
const char *wf_file_extension(const char *path);

/* False too if either does not exist. */
bool wf_same_file(const char *a, const char *b);

#endif
