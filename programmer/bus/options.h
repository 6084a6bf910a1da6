/* The options of a programmer spec: the "key=value,key=value" after its colon. */
#ifndef WF_PROGRAMMER_BUS_OPTIONS_H
#define WF_PROGRAMMER_BUS_OPTIONS_H

#include <stdbool.h>

#include "libwf/base/error.h"

enum {
	WF_BUS_OPTIONS_LIMIT = 4095 /* bytes of text */
};

/* Takes one option. The strings last only for the call. */
typedef enum wf_status wf_bus_option_taker(void *target, const char *key, const char *value,
					   struct wf_error *err);

/*
 * Hands each option to `take`, in order. `text` may be empty. A value runs to the next comma; two
 * commas stand for one inside it.
 */
enum wf_status wf_bus_options_read(const char *text, wf_bus_option_taker *take, void *target,
				   struct wf_error *err);

/* The value of "read", which every bus takes: yes or no. */
enum wf_status wf_bus_option_write_only(const char *value, bool *write_only, struct wf_error *err);

#endif
