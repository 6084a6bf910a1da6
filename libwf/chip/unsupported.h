/* Controllers that are known by name only. Input meant for one is refused, and never misread. */
#ifndef WF_CHIP_UNSUPPORTED_H
#define WF_CHIP_UNSUPPORTED_H

#include "libwf/base/error.h"

struct wf_unsupported {
	const char *name; /* in capitals, as messages print it */
	const char *aliases[2];
};

/* NULL past the last. */
const struct wf_unsupported *wf_unsupported_at(size_t index);

/* By name or alias, in any letter case, with or without a revision letter. NULL if not listed. */
const struct wf_unsupported *wf_unsupported_find(const char *name);

/* Fills `err` with "this is for the X, which is not supported". Returns WF_BAD_INPUT. */
enum wf_status wf_unsupported_refuse(const struct wf_unsupported *chip, int line,
				     struct wf_error *err);

#endif
