/* The arguments of a command or data function, as steps. */
#include "formats/source/calls/follower.h"
#include "formats/source/scan/naming.h"

struct argument {
	struct wf_range range;
	struct wf_operand operand;
	bool may_be_length;
};

struct wf_sent_step *wf_open_call(const struct wf_follower *f)
{
	const struct wf_driver *driver = f->driver;

	if (driver->out_of_memory || driver->routines[driver->routine_count - 1].count == 0)
		return NULL;

	struct wf_sent_step *last = &driver->calls[driver->call_count - 1];
	return last->type == WF_CALL_COMMAND ? last : NULL;
}

void wf_send_gap(struct wf_follower *f)
{
	struct wf_sent_step *call = wf_open_call(f);

	if (call)
		call->unsure = true;
	f->gap = true;
}

void wf_send_step(struct wf_follower *f, enum wf_call_type type, const struct wf_token *at)
{
	/* Data may still follow a delay, so within a command it is no step. */
	if (type == WF_CALL_DELAY && wf_open_call(f)) {
		f->paused = true;
		return;
	}
	wf_driver_add_call(
		f->driver,
		(struct wf_sent_step){ .type = type,
				       .line = at->line,
				       .command = WF_NO_COMMAND,
				       .gap = f->gap || f->vague,
				       .paused = f->paused,
				       .guess = f->guess,
				       .guess_here = f->guess && f->guesser == f->function });
	f->gap = f->paused = false;
	f->driver->gave_up |= f->driver->call_count > WF_CALLS_MAX;
}

/* Notes which of the file's arrays a byte comes from. False if it lies past that array's end. */
static bool note_array(const struct wf_follower *f, struct wf_sent_step *call, int64_t place)
{
	size_t offset;
	const struct wf_array *array =
		wf_table_at(f, (struct wf_operand){ .value = place }, &offset);

	if (!array)
		return true;

	const size_t index = (size_t)(array - f->source->arrays);
	const uint32_t origin = index < f->written_arrays ? (uint32_t)index + 1 : array->origin;
	size_t i = 0;

	while (i + 1 < WF_CALL_ARRAYS && call->arrays[i] && call->arrays[i] != origin)
		i++;
	if (!call->arrays[0])
		call->offset = offset;
	if (origin)
		call->arrays[i] = origin;
	return !origin || array->computed || offset < wf_array_size(array);
}

static void put_byte(struct wf_follower *f, struct wf_operand byte)
{
	struct wf_sent_step *call = wf_open_call(f);

	if (!call || call->open)
		return;
	if (!note_array(f, call, byte.from)) {
		call->overrun = true;
		byte = (struct wf_operand){ 0 };
	}
	/* A table's value that is no byte is an error, where a call's is cut as in C. */
	if (!byte.unknown && byte.from && (byte.value < 0 || byte.value > UINT8_MAX))
		byte.unknown = f->function->name;
	wf_driver_add_byte(f->driver, byte.value, byte.unknown);
}

static void put_table(struct wf_follower *f, struct wf_operand table, size_t length,
		      const struct wf_token *at)
{
	for (size_t i = 0; i < length && i <= WF_CALL_DATA_MAX; i++)
		put_byte(f, wf_item_at(f, table, (struct wf_operand){ .value = (int64_t)i }, at));
}

static void leave_open(struct wf_sent_step *call, const struct wf_token *why)
{
	call->open = true;
	if (!call->unknown)
		call->unknown = why;
}

/* In a loop of unknown length, zeros pad a table, and a table's items are all of it. */
static void put_repeated(struct wf_follower *f, struct wf_sent_step *call,
			 const struct argument *byte)
{
	const struct wf_operand table = { .value = byte->operand.from };
	size_t length;

	call->unsure = true;
	if (call->size == 0 && byte->operand.unknown && wf_length_of(f, table, &length))
		put_table(f, table, length, byte->range.at);
	else if (byte->operand.unknown || byte->operand.value != 0)
		leave_open(call, byte->operand.unknown ? byte->operand.unknown : byte->range.at);
}

/* A table, with its length after it or before it. `skipped` of its bytes are sent already. */
static void put_counted(struct wf_follower *f, const struct argument *arguments, size_t count,
			size_t at, size_t skipped)
{
	const struct argument *given = at + 1 < count ? &arguments[at + 1]
				       : at	      ? &arguments[at - 1]
						      : NULL;
	struct wf_operand table = arguments[at].operand;
	struct wf_sent_step *call = wf_open_call(f);
	size_t length;

	/* Of two tables, it is not known which is sent, or whether both are. */
	if (!wf_length_of(f, table, &length) || (given && wf_table_at(f, given->operand, NULL))) {
		note_array(f, call, table.value);
		leave_open(call, arguments[at].range.at);
		return;
	}
	if (given && given->may_be_length && !given->operand.unknown && given->operand.value >= 0)
		length = (size_t)given->operand.value;
	call->unsure |= count > 2 || (given && given->operand.unknown);
	table.value += (int64_t)skipped;
	put_table(f, table, length > skipped ? length - skipped : 0, arguments[at].range.at);
}

static void put_data(struct wf_follower *f, const struct argument *arguments, size_t count,
		     bool listed)
{
	struct wf_sent_step *call = wf_open_call(f);
	const struct wf_token *unknown = NULL;
	size_t length;

	for (size_t i = 0; i < count && call; i++) {
		if (wf_token_is(arguments[i].range.at, "NULL nullptr None nil"))
			return;
		if (wf_table_at(f, arguments[i].operand, NULL)) {
			put_counted(f, arguments, count, i, 0);
			return;
		}
		if (wf_length_of(f, arguments[i].operand, &length))
			leave_open(call, arguments[i].range.at);
		unknown = unknown ? unknown : arguments[i].operand.unknown;
	}
	if (!call || count == 0)
		return;
	if (count == 1 && f->vague && !listed) {
		put_repeated(f, call, arguments);
	} else if (count == 1) {
		/* A bare name may be a buffer. */
		call->unsure |= unknown && (unknown == arguments->range.end - 1 ||
					    !wf_find(arguments->range, "+ - * / % & | >> ["));
		put_byte(f, arguments->operand);
	} else if (unknown || !listed) {
		leave_open(call, unknown ? unknown : arguments->range.at);
	} else {
		/* As in send(0x01, 3, a, b, c), which is told from four bytes only by chance. */
		const bool counted = arguments->operand.value == (int64_t)count - 1 &&
				     !wf_mentions(wf_token_slice(arguments->range.at), "0x");

		call->unsure = true;
		for (size_t i = counted; i < count; i++)
			put_byte(f, arguments[i].operand);
	}
}

static void put_command(struct wf_follower *f, const struct wf_token *name,
			const struct argument *arguments, size_t count)
{
	const struct wf_array *table = wf_table_at(f, arguments->operand, NULL);
	struct wf_operand opcode = arguments->operand;
	size_t length = 0;

	/* An init sequence is a routine of its own. */
	if (table && table->is_sequence) {
		wf_send_gap(f);
		return;
	}
	if (table && wf_length_of(f, opcode, &length))
		opcode = wf_item_at(f, opcode, (struct wf_operand){ 0 }, name);
	wf_send_step(f, WF_CALL_COMMAND, name);

	struct wf_sent_step *call = wf_open_call(f);
	if (!call)
		return;
	if (!opcode.unknown && opcode.value >= 0 && opcode.value <= UINT8_MAX)
		call->command = (int)opcode.value;
	else
		call->command = wf_command_in(arguments->range);
	if (call->command == WF_NO_COMMAND)
		call->unknown = opcode.unknown ? opcode.unknown : arguments->range.at;
	if (length > 1)
		put_counted(f, arguments, count, 0, 1);
	else
		put_data(f, arguments + 1, count - 1, true);
}

void wf_send_call(struct wf_follower *f, const struct wf_callee *callee,
		  const struct wf_token *name)
{
	struct argument arguments[WF_ARGUMENTS_MAX];
	struct wf_range rest = wf_inside(name + 1), range;
	size_t count = 0;

	if (callee->role == WF_ROLE_WAIT || callee->role == WF_ROLE_DELAY) {
		wf_send_step(f, callee->role == WF_ROLE_WAIT ? WF_CALL_WAIT : WF_CALL_DELAY, name);
		return;
	}
	for (unsigned i = 0; count < WF_ARGUMENTS_MAX && wf_next_item(&rest, ",", &range); i++) {
		const bool keyword = wf_token_is(wf_peek(range, 1), "=");

		if (keyword && wf_mentions(wf_token_slice(range.at), "data"))
			range.at += 2;
		/* Flags say whether to wait, or to end the transfer. */
		else if (keyword || wf_token_is(wf_peek(range, 0), "true false True False"))
			continue;
		if (range.at != range.end && (i >= callee->handles || rest.at == rest.end))
			arguments[count++] = (struct argument){ range, wf_operand_of(f, range),
								callee->takes_length };
	}
	if (count && callee->role == WF_ROLE_COMMAND)
		put_command(f, name, arguments, count);
	else
		put_data(f, arguments, count, false);
	if (count == 0 || rest.at != rest.end)
		wf_send_gap(f);
}
