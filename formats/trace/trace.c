#include "formats/trace/trace.h"

#include <stdlib.h>
#include <string.h>

const char *const wf_placeholder_names[WF_PLACEHOLDER_COUNT] = {
	[WF_PLACEHOLDER_IMAGE] = "{image}",
	[WF_PLACEHOLDER_VCOM] = "{vcom}",
	[WF_PLACEHOLDER_OPTIONS] = "{options}",
	[WF_PLACEHOLDER_USER_ID] = "{user-id}",
};

enum wf_status wf_trace_add(struct wf_trace *trace, const struct wf_step *step,
			    struct wf_error *err)
{
	struct wf_step copy = *step;

	if (trace->count == WF_TRACE_STEPS_MAX)
		return wf_fail(err, WF_BAD_INPUT, step->line, "a trace holds at most %d steps",
			       WF_TRACE_STEPS_MAX);

	struct wf_step *steps = wf_array_grow(trace->steps, trace->count, sizeof(*steps));

	if (!steps)
		return wf_no_memory(err);
	trace->steps = steps;
	copy.data = NULL;
	if (copy.size > 0) {
		uint8_t *data = malloc(copy.size);

		if (!data)
			return wf_no_memory(err);
		copy.data = memcpy(data, step->data, copy.size);
	}
	steps[trace->count++] = copy;
	return WF_OK;
}

void wf_trace_free(struct wf_trace *trace)
{
	for (size_t i = 0; i < trace->count; i++)
		free((void *)trace->steps[i].data);
	free(trace->steps);
	wf_findings_free(&trace->remarks);
	*trace = (struct wf_trace){ 0 };
}

static enum wf_status add_filled(struct wf_trace *filled, const struct wf_step *open,
				 struct wf_bytes value, struct wf_error *err)
{
	const size_t at = open->placeholder_at;
	struct wf_buffer data = { 0 };

	if (value.size == 0)
		return wf_fail(err, WF_BAD_INPUT, open->line, "nothing here gives a value for %s",
			       wf_placeholder_names[open->placeholder]);
	if (at > 0)
		wf_buffer_append(&data, open->data, at);
	wf_buffer_append(&data, value.data, value.size);
	if (at < open->size)
		wf_buffer_append(&data, open->data + at, open->size - at);

	const struct wf_step step = { .type = open->type,
				      .line = open->line,
				      .command = open->command,
				      .data = (const uint8_t *)data.data,
				      .size = data.size };
	enum wf_status status = wf_buffer_status(&data, err);

	if (status == WF_OK)
		status = wf_trace_add(filled, &step, err);
	wf_buffer_free(&data);
	return status;
}

enum wf_status wf_trace_fill(const struct wf_trace *sequence,
			     const struct wf_bytes values[WF_PLACEHOLDER_COUNT],
			     struct wf_trace *filled, struct wf_error *err)
{
	enum wf_status status = WF_OK;

	filled->chip = sequence->chip;
	for (size_t i = 0; i < sequence->count && status == WF_OK; i++) {
		const struct wf_step *step = &sequence->steps[i];

		if (step->placeholder == WF_PLACEHOLDER_NONE)
			status = wf_trace_add(filled, step, err);
		else
			status = add_filled(filled, step, values[step->placeholder], err);
	}
	if (status != WF_OK)
		wf_trace_free(filled);
	return status;
}
