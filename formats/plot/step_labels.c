/*
 * Each figure takes the first free place of a few: above or below its step, in the middle or to
 * either side, then further off. A place is free if no step and no earlier figure crosses it.
 */
#include "formats/plot/step_labels.h"

#include <math.h>
#include <stdio.h>

/* As shares of the axes, with room for the wider fonts of SVG and PDF and a long key. */
#define DIGIT_WIDTH 0.0085
#define LABEL_HEIGHT 0.026
#define CLEARANCE 0.006

struct box {
	double left, right, bottom, top;
};

/* In widths of the figure, and in heights from the step: 1 is just above it. */
static const struct {
	double across, up;
} places[] = { { 0, 1 },  { 0, -1 }, { -1, 1 }, { 1, 1 }, { -1, -1 },
	       { 1, -1 }, { 0, 2 },  { 0, -2 }, { 0, 3 }, { 0, -3 } };

void wf_step_labels_add(struct wf_step_labels *labels, struct wf_level_step step)
{
	if (labels->count < WF_LABELLED_STEPS_MAX)
		labels->steps[labels->count] = step;
	labels->count++;
	labels->highest = fmax(labels->highest, step.y);
}

static bool is_free(const struct box *box, const struct box *taken, size_t count)
{
	for (const struct box *other = taken; other < taken + count; other++)
		if (box->left < other->right && other->left < box->right &&
		    box->bottom < other->top && other->bottom < box->top)
			return false;
	return box->bottom > 0;
}

static bool find_place(const struct box *step, double width, const struct box *taken, size_t count,
		       struct box *box)
{
	for (size_t i = 0; i < WF_COUNT(places); i++) {
		const double x =
			(step->left + step->right) / 2 + places[i].across * (width + CLEARANCE);
		const double rise =
			fabs(places[i].up) * (LABEL_HEIGHT + CLEARANCE) - LABEL_HEIGHT / 2;
		const double y = (step->bottom + step->top) / 2 + copysign(rise, places[i].up);

		*box = (struct box){ x - width / 2, x + width / 2, y - LABEL_HEIGHT / 2,
				     y + LABEL_HEIGHT / 2 };
		if (box->left >= step->left && box->right <= step->right &&
		    is_free(box, taken, count))
			return true;
	}
	return false;
}

void wf_step_labels_write(const struct wf_step_labels *labels, double width, double height,
			  struct wf_buffer *script)
{
	struct box taken[2 * WF_LABELLED_STEPS_MAX]; /* the steps, then the figures */
	size_t count = 0;

	if (labels->count > WF_LABELLED_STEPS_MAX)
		return;
	for (; count < labels->count; count++) {
		const struct wf_level_step *step = &labels->steps[count];

		taken[count] = (struct box){ step->from_x / width, step->to_x / width,
					     step->y / height - CLEARANCE / 2,
					     step->y / height + CLEARANCE / 2 };
	}
	for (size_t i = 0; i < labels->count; i++) {
		char figure[32];
		const int digits = snprintf(figure, sizeof(figure), "%.0f", labels->steps[i].y);
		struct box box;

		if (!find_place(&taken[i], digits * DIGIT_WIDTH, taken, count, &box))
			continue;
		taken[count++] = box;
		wf_buffer_printf(script,
				 "set label '%s' at %g,%g center front font ',8' tc rgb '%s'\n",
				 figure, width * (box.left + box.right) / 2,
				 height * (box.bottom + box.top) / 2, labels->steps[i].colour);
	}
}
