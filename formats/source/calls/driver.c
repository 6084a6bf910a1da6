#include "formats/source/calls/driver.h"

#include <stdlib.h>
#include <string.h>

#include "formats/source/calls/follower.h"
#include "formats/source/calls/sequence.h"
#include "formats/source/scan/naming.h"

void wf_driver_add_routine(struct wf_driver *driver, const struct wf_routine *routine)
{
	struct wf_routine *routines =
		wf_array_grow(driver->routines, driver->routine_count, sizeof(*routines));

	if (!routines) {
		driver->out_of_memory = true;
		return;
	}
	driver->routines = routines;
	routines[driver->routine_count] = *routine;
	routines[driver->routine_count++].first = driver->call_count;
}

void wf_driver_add_call(struct wf_driver *driver, struct wf_sent_step call)
{
	if (driver->out_of_memory)
		return;

	struct wf_sent_step *calls =
		wf_array_grow(driver->calls, driver->call_count, sizeof(*calls));
	if (!calls) {
		driver->out_of_memory = true;
		return;
	}
	call.first = driver->byte_count;
	driver->calls = calls;
	calls[driver->call_count++] = call;
	driver->routines[driver->routine_count - 1].count++;
	driver->routines[driver->routine_count - 1].resets |= call.type == WF_CALL_RESET;
}

void wf_driver_add_byte(struct wf_driver *driver, int64_t byte, const struct wf_token *unknown)
{
	if (driver->out_of_memory)
		return;

	struct wf_sent_step *call = &driver->calls[driver->call_count - 1];
	call->open = call->open || call->size == WF_CALL_DATA_MAX;
	if (call->open)
		return;

	int16_t *bytes = wf_array_grow(driver->bytes, driver->byte_count, sizeof(*bytes));
	if (!bytes) {
		driver->out_of_memory = true;
		return;
	}
	driver->bytes = bytes;
	bytes[driver->byte_count++] = (int16_t)(unknown ? WF_UNKNOWN_BYTE : byte & UINT8_MAX);
	call->size++;
	if (!call->unknown)
		call->unknown = unknown;
}

bool wf_calls_same_data(const struct wf_driver *driver, const struct wf_sent_step *a,
			const struct wf_sent_step *b)
{
	return a->command == b->command && a->size == b->size &&
	       (!a->size || memcmp(driver->bytes + a->first, driver->bytes + b->first,
				   a->size * sizeof(*driver->bytes)) == 0);
}

static bool same_steps(const struct wf_driver *driver, const struct wf_routine *a,
		       const struct wf_routine *b)
{
	for (size_t i = 0; i < a->count && a->count == b->count; i++) {
		const struct wf_sent_step *x = &driver->calls[a->first + i];
		const struct wf_sent_step *y = &driver->calls[b->first + i];

		if (x->line != y->line || x->arrays[0] != y->arrays[0] ||
		    !wf_calls_same_data(driver, x, y))
			return false;
	}
	return a->count == b->count;
}

void wf_driver_end_routine(struct wf_driver *driver)
{
	if (driver->out_of_memory)
		return;

	const struct wf_routine *last = &driver->routines[driver->routine_count - 1];
	bool keep = false;

	for (size_t i = 0; i < last->count; i++)
		keep = keep || driver->calls[last->first + i].type == WF_CALL_COMMAND;
	for (const struct wf_routine *other = last - last->path; other < last && keep; other++)
		keep = !same_steps(driver, other, last);
	if (keep)
		return;
	if (last->count)
		driver->byte_count = driver->calls[last->first].first;
	driver->call_count = last->first;
	driver->routine_count--;
}

size_t wf_call_known(const struct wf_driver *driver, const struct wf_sent_step *call,
		     uint8_t *bytes)
{
	size_t count = 0;

	for (; count < call->size && driver->bytes[call->first + count] >= 0; count++)
		if (bytes)
			bytes[count] = (uint8_t)driver->bytes[call->first + count];
	return count;
}

bool wf_is_init_name(struct wf_slice name)
{
	return wf_mentions_any(name, "init setup set_up begin config wake start") &&
	       !wf_mentions_any(name, "deinit uninit transfer transaction");
}

enum wf_status wf_driver_read(struct wf_source *source, enum wf_thoroughness thoroughness,
			      struct wf_driver *driver, struct wf_error *err)
{
	for (size_t i = 0; i < source->array_count && driver->call_count < WF_CALLS_MAX; i++)
		wf_follow_sequence(source, &source->arrays[i], driver);

	const struct wf_driver before = *driver;

	wf_follow_functions(source, thoroughness, driver);
	if (driver->gave_up) {
		driver->routine_count = before.routine_count;
		driver->call_count = before.call_count;
	}
	return driver->out_of_memory ? wf_no_memory(err) : WF_OK;
}

void wf_driver_free(struct wf_driver *driver)
{
	free(driver->routines);
	free(driver->calls);
	free(driver->bytes);
	*driver = (struct wf_driver){ 0 };
}
