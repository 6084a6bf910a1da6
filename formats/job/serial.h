/* Serial numbers, and the user ID that is made from one. */
#ifndef WF_FORMATS_JOB_SERIAL_H
#define WF_FORMATS_JOB_SERIAL_H

#include <regex.h>
#include <stdbool.h>
#include <stdint.h>

#include "libwf/base/error.h"

enum {
	WF_SERIAL_MAX = 64,
	WF_SERIAL_GROUPS_MAX = 9,
	WF_JOB_USER_ID_SIZE = 10
};

/* What a scan must be, and which part of it is the serial. { 0 } takes any scan whole. */
struct wf_serial_pattern {
	bool compiled;
	regex_t expression;
	size_t group;
};

/* A POSIX extended expression. `group` may be 0 if it has at most one. Free it whatever the status.
 */
enum wf_status wf_serial_pattern_compile(const char *text, size_t group,
					 struct wf_serial_pattern *pattern, struct wf_error *err);
void wf_serial_pattern_free(struct wf_serial_pattern *pattern);
/* The whole scan must match, and the part that is picked must pass wf_serial_check(). */
enum wf_status wf_serial_pick(const struct wf_serial_pattern *pattern, const char *scan,
			      char serial[WF_SERIAL_MAX + 1], struct wf_error *err);

/* 1 to WF_SERIAL_MAX printable ASCII characters, with no space at either end. */
enum wf_status wf_serial_check(const char *serial, struct wf_error *err);
/* How many characters come before the digits at its end. */
size_t wf_serial_prefix(const char *serial);
/* Adds one to those digits. It fails, with the serial as it was, when they are all nines. */
enum wf_status wf_serial_next(char *serial, struct wf_error *err);

/*
 * A template is hex bytes and fields: {serial:N} is the serial's text in N bytes, and {number:N}
 * the digits at its end as a big-endian number. Bytes left over stay 0. A serial that does not fit
 * is refused. With a NULL serial, only the template is checked.
 */
enum wf_status wf_user_id_make(const char *template_text, const char *serial,
			       uint8_t user_id[WF_JOB_USER_ID_SIZE], struct wf_error *err);

/* False for a template of bytes alone, which gives every panel the same ID. */
bool wf_user_id_varies(const char *template_text);

#endif
