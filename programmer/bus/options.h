/* The options of a programmer spec: the "key=value,key=value" after its colon. */
#ifndef WF_PROGRAMMER_BUS_OPTIONS_H
#define WF_PROGRAMMER_BUS_OPTIONS_H

#include <stddef.h>

#include "libwf/base/error.h"

enum {
	WF_BUS_KEYS_MAX = 24,
	WF_BUS_OPTIONS_LIMIT = 4096 /* bytes of text, the NUL included */
};

/* The values point into `text`, so this cannot be copied. */
struct wf_bus_options {
	const char *values[WF_BUS_KEYS_MAX]; /* in the order of the keys; NULL if not given */
	char text[WF_BUS_OPTIONS_LIMIT];
};

/*
 * `text` may be empty. An unknown or repeated key and a missing value are refused. A value runs to
 * the next comma; two commas stand for one inside it.
 */
enum wf_status wf_bus_options_read(const char *text, const char *const *keys, size_t key_count,
				   struct wf_bus_options *options, struct wf_error *err);

#endif
