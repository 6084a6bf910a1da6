#include "libwf/base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void wf_error_set(struct wf_error *err, int line, const char *format, ...)
{
	/* An argument may be the old message, so it cannot be written in place. */
	char message[sizeof(err->message)];
	va_list args;

	va_start(args, format);
	vsnprintf(message, sizeof(message), format, args);
	va_end(args);
	memcpy(err->message, message, strlen(message) + 1);
	err->file[0] = '\0';
	err->line = line;
}

void wf_error_append(struct wf_error *err, const char *format, ...)
{
	const size_t used = strlen(err->message);
	va_list args;

	va_start(args, format);
	vsnprintf(err->message + used, sizeof(err->message) - used, format, args);
	va_end(args);
}

void wf_error_prefix(struct wf_error *err, const char *format, ...)
{
	char rest[sizeof(err->message)];
	va_list args;

	memcpy(rest, err->message, strlen(err->message) + 1);
	va_start(args, format);
	vsnprintf(err->message, sizeof(err->message), format, args);
	va_end(args);
	wf_error_append(err, "%s", rest);
}

void wf_error_blame(struct wf_error *err, const char *file)
{
	if (file && !err->file[0])
		snprintf(err->file, sizeof(err->file), "%s", file);
}
