/* What names hold on the present path. Members and globals share one list, by their last name. */
#include <stdlib.h>
#include <string.h>

#include "formats/source/calls/follower.h"

enum {
	BUFFER_MAX = 16 /* a longer local array is no command's parameters */
};

static const char assignments[] = "= := += -= *= /= |= &= ^= %= <<= >>= ++ --";

static struct wf_variable *find(struct wf_variables *list, size_t first,
				const struct wf_token *name)
{
	for (size_t i = list->count; i-- > first;)
		if (wf_tokens_same(list->items[i].name, name))
			return &list->items[i];
	return NULL;
}

static bool is_member(const struct wf_token *name)
{
	return wf_token_is(name - 1, ". ->");
}

void wf_variable_set(struct wf_follower *f, const struct wf_token *name, bool declares,
		     struct wf_operand operand)
{
	struct wf_variable *variable = is_member(name) ? NULL : find(&f->locals, f->frame, name);
	struct wf_variables *list = declares ? &f->locals : &f->members;

	if (!variable && !declares)
		variable = find(&f->members, 0, name);
	if (!variable && list->count < WF_VARIABLES_MAX)
		variable = &list->items[list->count++];
	if (variable)
		*variable = (struct wf_variable){ name, operand };
}

/* Among namesakes, the nearest that is compiled along with the running function. */
static const struct wf_array *table_named(const struct wf_follower *f,
					  const struct wf_symbol *symbol,
					  const struct wf_token *name)
{
	const struct wf_array *best = &f->source->arrays[symbol->array - 1];

	f->source->work += symbol->many_arrays ? f->written_arrays : 0;
	for (size_t i = 0; i < f->written_arrays && symbol->many_arrays; i++) {
		const struct wf_array *array = &f->source->arrays[i];
		const bool hidden = array->skipped && !name->branch;
		const bool best_hidden = best->skipped && !name->branch;

		if (array->symbol == symbol && !hidden &&
		    (best_hidden || abs(array->line - name->line) < abs(best->line - name->line)))
			best = array;
	}
	return best;
}

struct wf_operand wf_variable_get(struct wf_follower *f, const struct wf_token *name, bool member)
{
	const struct wf_variable *variable = member ? NULL : find(&f->locals, f->frame, name);
	struct wf_operand operand;

	if (!variable)
		variable = find(&f->members, 0, name);
	if (variable)
		return variable->operand;
	if (wf_token_is(name, "NULL nullptr None nil"))
		return (struct wf_operand){ 0 };

	const struct wf_symbol *symbol = wf_symbol_find(&f->source->symbols, wf_token_slice(name));
	if (symbol && symbol->array)
		return wf_table_operand(f, table_named(f, symbol, name));
	if (symbol && symbol->items.at && !symbol->many_items && !symbol->patch_line &&
	    wf_literal_of(f, symbol->items, &operand))
		return operand;

	/* A constant, unless it is the member of some other object. */
	const struct wf_number number = wf_constant_named(&f->source->symbols, name);
	if (member && is_member(name) && !wf_token_is(name - 2, "self cls this") &&
	    (name[-2].text[0] < 'A' || name[-2].text[0] > 'Z'))
		return wf_unknown(name);
	return (struct wf_operand){ .value = number.value, .unknown = number.unknown };
}

/* The values of a table that this path made and may change; else NULL. */
static struct wf_value *buffer_at(const struct wf_follower *f, struct wf_operand operand,
				  size_t *count)
{
	size_t offset;
	const struct wf_array *array = wf_table_at(f, operand, &offset);

	if (!array || (size_t)(array - f->source->arrays) < f->written_arrays ||
	    offset >= array->count)
		return NULL;
	*count = array->count - offset;
	return &f->source->values[array->first + offset];
}

static void spoil(const struct wf_follower *f, struct wf_operand operand,
		  const struct wf_token *why)
{
	size_t count = 0;
	struct wf_value *values = buffer_at(f, operand, &count);

	for (size_t i = 0; i < count; i++)
		values[i].unknown = why;
}

static void store(struct wf_follower *f, const struct wf_token *name, struct wf_operand value)
{
	const struct wf_operand whole = wf_variable_get(f, name, is_member(name));
	const struct wf_operand index = wf_operand_of(f, wf_inside(name + 1));
	size_t count = 0;
	struct wf_value *values = buffer_at(f, whole, &count);

	if (index.unknown || index.value < 0 || (size_t)index.value >= count)
		spoil(f, whole, name);
	else
		values[index.value] = (struct wf_value){ value.value, name, value.unknown };
}

/* As in "uint8_t buf[5];" and "uint8_t buf[5] = { 1 };". */
static struct wf_operand declare_buffer(struct wf_follower *f, const struct wf_token *name,
					struct wf_operand given)
{
	const struct wf_operand size = wf_operand_of(f, wf_inside(name + 1));
	size_t count = 0;

	if (size.unknown || size.value < 0 || size.value > BUFFER_MAX ||
	    (!given.unknown && (!buffer_at(f, given, &count) || (int64_t)count >= size.value)))
		return given;

	const struct wf_operand buffer = wf_table_new(
		f, (size_t)size.value, given.unknown ? given : (struct wf_operand){ 0 }, name);
	size_t room = 0;
	struct wf_value *values = buffer_at(f, buffer, &room);

	if (values && count)
		memcpy(values, buffer_at(f, given, &count), count * sizeof(*values));
	return buffer;
}

static struct wf_operand combine(const struct wf_token *sign, struct wf_operand old,
				 struct wf_operand value)
{
	if (old.unknown || value.unknown || !strchr("+-|&", sign->text[0]))
		return wf_unknown(sign);
	if (strchr("+-", sign->text[0]))
		old.value += sign->text[0] == '+' ? value.value : -value.value;
	else
		old.value =
			sign->text[0] == '|' ? old.value | value.value : old.value & value.value;
	return llabs(old.value) > UINT32_MAX ? wf_unknown(sign)
					     : (struct wf_operand){ .value = old.value };
}

static void assign_one(struct wf_follower *f, struct wf_range range, bool declares,
		       const struct wf_operand *given)
{
	const struct wf_token *sign = wf_find(range, assignments);
	const bool steps = wf_token_is(sign, "++ --");
	const struct wf_range left = { range.at, sign && sign != range.at ? sign : range.end };
	const struct wf_token *name = wf_parameter_name(WF_C, left);

	if (!name || (!sign && !declares))
		return;

	struct wf_operand value =
		given	       ? *given
		: steps	       ? (struct wf_operand){ .value = 1 }
		: sign == NULL ? wf_unknown(name)
			       : wf_operand_of(f, (struct wf_range){ sign + 1, range.end });
	const bool subscripted = name + 1 < left.end && wf_token_is(name + 1, "[") && name[1].reach;
	const bool plain = !sign || wf_token_is(sign, "= :=");

	if (subscripted && !declares) {
		store(f, name, plain ? value : wf_unknown(sign));
		return;
	}
	if (!declares && wf_token_is(range.at, "*"))
		return;
	if (subscripted)
		value = declare_buffer(f, name, value);
	if (!plain)
		value = combine(sign, wf_variable_get(f, name, is_member(name)), value);
	wf_variable_set(f, name,
			declares || wf_token_is(sign, ":=") ||
				(f->source->language == WF_PYTHON && name == range.at),
			value);
}

void wf_assign(struct wf_follower *f, struct wf_range statement, const struct wf_operand *value)
{
	const struct wf_token *second = wf_peek(statement, 1);
	const bool declares = second && wf_token_is_name(statement.at) &&
			      (second->type == WF_TOKEN_NAME || wf_token_is(second, "*"));
	struct wf_range item;

	/* Outside C a comma makes a tuple. A static keeps what an earlier call left in it. */
	if ((f->source->language != WF_C && !value && wf_find(statement, ",")) ||
	    (wf_token_is(wf_peek(statement, 0), "static") && !wf_find(statement, "const ["))) {
		const struct wf_token *sign = wf_find(statement, assignments);

		for (const struct wf_token *at = statement.at;
		     at && at < (sign ? sign : statement.end); at++)
			if (at->type == WF_TOKEN_NAME)
				wf_variable_set(f, at, !is_member(at), wf_unknown(at));
		return;
	}
	while (wf_next_item(&statement, ",", &item))
		assign_one(f, item, declares, value);
}

void wf_forget(struct wf_follower *f, struct wf_range range, bool passed)
{
	for (const struct wf_token *at = range.at; at < range.end; at++) {
		if (at->type != WF_TOKEN_NAME)
			continue;

		const struct wf_token *next = at + 1 < range.end ? at + 1 : NULL;
		const struct wf_token *after =
			wf_token_is(next, "[") && next + next->reach + 1 < range.end
				? next + next->reach + 1
				: NULL;
		const struct wf_variable *local =
			passed || after ? find(&f->locals, f->frame, at) : NULL;

		if (local && (passed || wf_token_is(after, assignments)))
			spoil(f, local->operand, at);
		if ((next && next->type == WF_TOKEN_MARK && wf_token_is(next, assignments)) ||
		    wf_token_is(at - 1, passed && local ? "++ -- &" : "++ --"))
			wf_variable_set(f, at, false, wf_unknown(at));
	}
}
