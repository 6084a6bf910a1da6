/* The figures on the level steps of several curves, placed so that each can be read. */
#ifndef WF_FORMATS_PLOT_STEP_LABELS_H
#define WF_FORMATS_PLOT_STEP_LABELS_H

#include "libwf/base/buffer.h"

/* A plot with more steps is too crowded for figures. */
enum {
	WF_LABELLED_STEPS_MAX = 400
};

struct wf_level_step {
	double from_x, to_x, y;
	const char *colour; /* static */
};

struct wf_step_labels {
	struct wf_level_step steps[WF_LABELLED_STEPS_MAX];
	size_t count; /* may exceed what `steps` holds */
	double highest;
};

void wf_step_labels_add(struct wf_step_labels *labels, struct wf_level_step step);
/* For axes that span `width` and run from 0 to `height`. A figure with no free place is left out.
 */
void wf_step_labels_write(const struct wf_step_labels *labels, double width, double height,
			  struct wf_buffer *script);

#endif
