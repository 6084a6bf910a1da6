#include "formats/source/recognise/sending.h"

#include "formats/source/scan/naming.h"

struct finder {
	const struct wf_source *source;
	const struct wf_driver *driver;
	struct wf_sendings *found;
};

/* The index of the register of a split LUT that the call may write, or -1. */
static int split_register(const struct wf_sent_step *call)
{
	const int index = call->command - UC_LUT_FIRST;

	return index >= 0 && index < WF_REGISTERS_MAX && call->size >= UC_GROUP_SIZE &&
			       call->size <= UC_TABLE_LONGEST && !(call->open && !call->unknown)
		       ? index
		       : -1;
}

/* It sends a LUT from a buffer or a parameter. 0x21, 0x22 and 0x24 mean other things elsewhere. */
static bool is_blind(const struct wf_driver *driver, const struct wf_sent_step *call)
{
	if (call->command == WF_NO_COMMAND)
		return call->unknown && wf_mentions(wf_token_slice(call->unknown), "lut");
	return (call->command == SSD_LUT || call->command == UC_LUT_FIRST ||
		call->command == UC_LUT_FIRST + 3) &&
	       (call->unknown || (call->command == SSD_LUT && call->size == 0)) &&
	       wf_call_known(driver, call, NULL) < UC_GROUP_SIZE && !call->arrays[0];
}

static bool writes_sequence(const struct wf_sending *sending)
{
	return sending->routine->sequence != 0;
}

/* Such an array is better read by its name, which also gives the exact reason if it cannot be. */
static bool is_left_to_name(const struct finder *finder, const struct wf_sending *sending)
{
	bool named = false, spoilt = sending->unknown != NULL, any = false;

	for (size_t r = 0; r < WF_REGISTERS_MAX; r++) {
		const struct wf_sent_step *write = sending->writes[r];
		const struct wf_array *array =
			write && write->arrays[0] ? &finder->source->arrays[write->arrays[0] - 1]
						  : NULL;

		any = any || array;
		named = named || (array && array->symbol);
		spoilt = spoilt || (array && array->with_indents);
	}
	return spoilt && (named || !any) && !writes_sequence(sending);
}

static enum wf_status close_sending(struct finder *finder, struct wf_sending sending,
				    const struct wf_sent_step *stray, struct wf_error *err)
{
	struct wf_sendings *found = finder->found;
	size_t count = 0;

	for (size_t r = 0; r < WF_REGISTERS_MAX; r++) {
		const struct wf_sent_step *write = sending.writes[r];

		count += write != NULL;
		if (write && !sending.unknown)
			sending.unknown = write->unknown;
	}
	/* A table under a command that is not known may be that of a register which seems
	 * unwritten.
	 */
	if (sending.split && count < UC_TABLES && stray && !sending.unknown)
		sending.unknown = stray->unknown;
	/* On other chips 0x24 takes a picture, and the border's table is no LUT by itself. */
	if (sending.split && count == (size_t)(sending.writes[UC_TABLES - 1] != NULL) +
					      (sending.writes[UC_TABLES] != NULL))
		return WF_OK;
	if (is_left_to_name(finder, &sending)) {
		found->unseen_line = found->unseen_line ? found->unseen_line : sending.last->line;
		return WF_OK;
	}
	if (found->count == WF_SENDINGS_MAX)
		return wf_fail(err, WF_BAD_INPUT, sending.last->line,
			       "LUTs are sent in more places than the limit, %d", WF_SENDINGS_MAX);

	struct wf_sending *items = wf_array_grow(found->items, found->count, sizeof(*items));
	if (!items)
		return wf_no_memory(err);
	found->items = items;
	items[found->count++] = sending;
	return WF_OK;
}

/* A split LUT is complete when one of its registers is written again; the others stay as they are.
 */
static enum wf_status find_in(struct finder *finder, const struct wf_routine *routine,
			      struct wf_error *err)
{
	const struct wf_sent_step *const calls = finder->driver->calls + routine->first;
	struct wf_sending sending = { .routine = routine, .split = true };
	const struct wf_sent_step *stray = NULL;
	unsigned fresh = 0;

	for (const struct wf_sent_step *call = calls; call < calls + routine->count; call++) {
		const bool blind = is_blind(finder->driver, call);
		const int index = split_register(call);

		if (blind && !finder->found->unseen_line)
			finder->found->unseen_line = call->line;
		if (blind || (call->command == WF_NO_COMMAND && call->size >= UC_GROUP_SIZE))
			stray = call;
		if (call->command == SSD_LUT && !blind &&
		    (call->size >= WF_FLAT_LUT_MIN - 1 || call->arrays[0]))
			WF_TRY(close_sending(finder,
					     (struct wf_sending){ .routine = routine,
								  .writes = { call },
								  .last = call },
					     NULL, err));
		if (index < 0 || blind)
			continue;
		if (fresh >> index & 1) {
			WF_TRY(close_sending(finder, sending, stray, err));
			fresh = 0;
		}
		fresh |= 1U << index;
		sending.writes[index] = sending.last = call;
	}
	return fresh ? close_sending(finder, sending, stray, err) : WF_OK;
}

static bool same_write(const struct wf_driver *driver, const struct wf_sent_step *a,
		       const struct wf_sent_step *b)
{
	return b && a->arrays[0] == b->arrays[0] && (a->arrays[0] || a->line == b->line) &&
	       (a->unknown ? a->line == b->line : !b->unknown && wf_calls_same_data(driver, a, b));
}

/* Whether `whole` writes all that `part` does. What `part` leaves unknown it may know. */
static bool covers(const struct wf_driver *driver, const struct wf_sending *whole,
		   const struct wf_sending *part)
{
	for (size_t r = 0; r < WF_REGISTERS_MAX; r++)
		if (part->writes[r] && !same_write(driver, part->writes[r], whole->writes[r]))
			return false;
	return whole->split == part->split;
}

/* Chains the repeats to the first of each LUT. Then marks what only a helper function sends. */
static void link_repeats(const struct wf_driver *driver, struct wf_sendings *found)
{
	struct wf_sending *const end = found->items + found->count;

	for (struct wf_sending *first = found->items; first < end; first++) {
		struct wf_sending *tail = first;

		for (struct wf_sending *other = first + 1; other < end && !first->repeat; other++) {
			if (other->repeat || !covers(driver, first, other) ||
			    !covers(driver, other, first))
				continue;
			other->repeat = true;
			tail = tail->next = other;
		}
	}
	for (struct wf_sending *one = found->items; one < end; one++) {
		const struct wf_routine *function = one->routine - one->routine->path;

		for (struct wf_sending *other = one + 1;
		     other < end && other->routine - other->routine->path == function; other++)
			if (other->routine != one->routine && !covers(driver, one, other) &&
			    !covers(driver, other, one))
				one->has_rival = other->has_rival = true;
	}
	for (struct wf_sending *part = found->items; part < end; part++)
		for (struct wf_sending *whole = found->items; whole < end && !part->repeat; whole++)
			part->repeat =
				whole != part && !whole->repeat && covers(driver, whole, part);
}

enum wf_status wf_find_sendings(const struct wf_source *source, const struct wf_driver *driver,
				struct wf_sendings *sendings, struct wf_error *err)
{
	struct finder finder = { source, driver, sendings };

	for (size_t i = 0; i < driver->routine_count; i++)
		WF_TRY(find_in(&finder, &driver->routines[i], err));
	if (sendings->count)
		link_repeats(driver, sendings);
	return WF_OK;
}
