/* The options of a programmer spec: the "key=value,key=value" after its colon. */
#ifndef WF_PROGRAMMER_BUS_OPTIONS_H
#define WF_PROGRAMMER_BUS_OPTIONS_H

#include <stdbool.h>
#include <stdint.h>

#include "libwf/base/error.h"

enum {
	WF_BUS_OPTIONS_LIMIT = 4095, /* bytes of text */
	/* The SSD1680 allows 2.5 MHz, with no margin. Writes go no faster unless asked. */
	WF_BUS_READ_HZ = 2000000,
	WF_BUS_PIN_NAME_MAX = 16,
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

/* The value of "mhz". It lowers `*read_hz` too if that would be the faster. */
enum wf_status wf_bus_option_clock(const char *value, uint32_t *write_hz, uint32_t *read_hz,
				   struct wf_error *err);
/* The value of "power" or "vpp": PIN:high or PIN:low. `example` is one that would be valid. */
enum wf_status wf_bus_option_switch(const char *value, const char *example,
				    char pin[WF_BUS_PIN_NAME_MAX], bool *active_low,
				    struct wf_error *err);

#endif
