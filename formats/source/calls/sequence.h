/* Init sequences: arrays of commands with their data, in the framings that libraries use. */
#ifndef WF_FORMATS_SOURCE_CALLS_SEQUENCE_H
#define WF_FORMATS_SOURCE_CALLS_SEQUENCE_H

#include "formats/source/calls/driver.h"

/* If the array is a sequence, marks it so; and if that is sound, adds it as a routine. */
void wf_follow_sequence(const struct wf_source *source, struct wf_array *array,
			struct wf_driver *driver);
/* WF_BAD_INPUT, saying what is wrong with a sequence that is marked as broken. */
enum wf_status wf_explain_sequence(const struct wf_source *source, const struct wf_array *array,
				   struct wf_error *err);

#endif
