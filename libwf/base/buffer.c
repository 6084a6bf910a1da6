#include "libwf/base/buffer.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool reserve(struct wf_buffer *buffer, size_t more)
{
	if (buffer->failed || more > SIZE_MAX / 4 - buffer->size) {
		buffer->failed = true;
		return false;
	}
	if (buffer->size + more < buffer->capacity)
		return true;

	size_t capacity = buffer->capacity ? buffer->capacity : 256;
	while (capacity <= buffer->size + more)
		capacity *= 2;

	char *data = realloc(buffer->data, capacity);
	if (!data) {
		buffer->failed = true;
		return false;
	}
	buffer->data = data;
	buffer->capacity = capacity;
	return true;
}

void wf_buffer_append(struct wf_buffer *buffer, const void *bytes, size_t size)
{
	if (!reserve(buffer, size))
		return;
	if (size)
		memcpy(buffer->data + buffer->size, bytes, size);
	buffer->size += size;
	buffer->data[buffer->size] = '\0';
}

void wf_buffer_puts(struct wf_buffer *buffer, const char *text)
{
	wf_buffer_append(buffer, text, strlen(text));
}

void wf_buffer_putc(struct wf_buffer *buffer, char c)
{
	wf_buffer_append(buffer, &c, 1);
}

void wf_buffer_printf(struct wf_buffer *buffer, const char *format, ...)
{
	size_t needed = 0;

	/* The second pass is for text that did not fit the room there was. */
	while (reserve(buffer, needed)) {
		const size_t room = buffer->capacity - buffer->size;
		va_list args;

		va_start(args, format);
		const int length = vsnprintf(buffer->data + buffer->size, room, format, args);
		va_end(args);
		if (length < 0) {
			buffer->failed = true;
		} else if ((size_t)length < room) {
			buffer->size += (size_t)length;
			return;
		}
		needed = (size_t)length;
	}
}

const char *wf_buffer_text(const struct wf_buffer *buffer)
{
	return buffer->data ? buffer->data : "";
}

enum wf_status wf_buffer_status(const struct wf_buffer *buffer, struct wf_error *err)
{
	return buffer->failed ? wf_no_memory(err) : WF_OK;
}

void wf_buffer_free(struct wf_buffer *buffer)
{
	free(buffer->data);
	*buffer = (struct wf_buffer){ 0 };
}

void *wf_array_grow(void *items, size_t count, size_t item_size)
{
	/* Capacity doubles, so the array can only be full when its count is a power of two. */
	if (items && (count & (count - 1)) != 0)
		return items;
	if (count > SIZE_MAX / 2 / item_size)
		return NULL;
	return realloc(items, (count ? 2 * count : 1) * item_size);
}
