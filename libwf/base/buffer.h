/* Memory that grows: a byte buffer, and arrays of anything. */
#ifndef WF_BASE_BUFFER_H
#define WF_BASE_BUFFER_H

#include <stdbool.h>
#include <stddef.h>

#include "libwf/base/error.h"

/*
 * Start from { 0 }. After any append, even an empty one, `data` ends in a NUL that `size` does not
 * count. A failed allocation is latched, so append freely and ask wf_buffer_status() at the end.
 */
struct wf_buffer {
	char *data;
	size_t size;
	size_t capacity;
	bool failed;
};

void wf_buffer_append(struct wf_buffer *buffer, const void *bytes, size_t size);
void wf_buffer_puts(struct wf_buffer *buffer, const char *text);
void wf_buffer_putc(struct wf_buffer *buffer, char c);
void wf_buffer_printf(struct wf_buffer *buffer, const char *format, ...) WF_PRINTF(2, 3);
/* The contents as a string, never NULL. */
const char *wf_buffer_text(const struct wf_buffer *buffer);
enum wf_status wf_buffer_status(const struct wf_buffer *buffer, struct wf_error *err);
/* Leaves the buffer empty and usable. */
void wf_buffer_free(struct wf_buffer *buffer);

/*
 * Makes room for one more item in an array that holds `count` and has only ever been sized by this
 * function. Returns the array, perhaps moved; or NULL, with the old one intact.
 */
void *wf_array_grow(void *items, size_t count, size_t item_size);

#endif
