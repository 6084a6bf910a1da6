/* A driver's steps, function by function, as text and as JSON. */
#ifndef WF_FORMATS_SOURCE_LISTING_H
#define WF_FORMATS_SOURCE_LISTING_H

#include <jansson.h>

#include "formats/source/calls/driver.h"

void wf_driver_format(const struct wf_driver *driver, const struct wf_chip *chip,
		      struct wf_buffer *out);
/* An array of functions, each with its steps. NULL when memory runs out. */
json_t *wf_driver_json(const struct wf_driver *driver, const struct wf_chip *chip);

#endif
