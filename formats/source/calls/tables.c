/*
 * Tables, structs and dicts as values. A place in a table is a number above all that a driver
 * sends, so that lut + 153 and *p++ need only the arithmetic of constants. A struct, a dict or a
 * list of lists is the place of its opening bracket, and its items are read when asked for.
 */
#include <string.h>

#include "formats/source/calls/follower.h"
#include "formats/source/scan/naming.h"

enum {
	FIRST_BRACKET = 1 << 29,
	FIRST_TABLE = 1 << 30,
	TABLE_STRIDE = 2 * WF_ARRAY_MAX,
	CHOICES_MAX = 16,
};

struct wf_array *wf_table_at(const struct wf_follower *f, struct wf_operand operand, size_t *offset)
{
	if (operand.unknown || operand.value < FIRST_TABLE)
		return NULL;

	const size_t place = (size_t)(operand.value - FIRST_TABLE);
	if (offset)
		*offset = place % TABLE_STRIDE;
	return place / TABLE_STRIDE < f->source->array_count
		       ? &f->source->arrays[place / TABLE_STRIDE]
		       : NULL;
}

struct wf_operand wf_table_operand(const struct wf_follower *f, const struct wf_array *array)
{
	return (struct wf_operand){ .value = FIRST_TABLE +
					     TABLE_STRIDE * (array - f->source->arrays) };
}

static const struct wf_token *bracket_at(const struct wf_follower *f, struct wf_operand operand)
{
	const int64_t index = operand.value - FIRST_BRACKET;

	return !operand.unknown && index >= 0 && index < (int64_t)f->source->tokens.count &&
			       f->source->tokens.items[index].reach
		       ? &f->source->tokens.items[index]
		       : NULL;
}

static struct wf_operand keep(struct wf_follower *f, struct wf_draft *draft,
			      const struct wf_token *at)
{
	const size_t count = f->source->array_count;
	struct wf_error ignored;

	if (wf_draft_keep(draft, &ignored) != WF_OK)
		f->driver->gave_up = true;
	return f->source->array_count > count ? wf_table_operand(f, &f->source->arrays[count])
					      : wf_unknown(at);
}

struct wf_operand wf_table_new(struct wf_follower *f, size_t size, struct wf_operand fill,
			       const struct wf_token *at)
{
	struct wf_draft draft = wf_draft_begin(f->source, at);

	if (f->drafting || size > WF_CALL_DATA_MAX)
		return wf_unknown(at);
	for (size_t i = 0; i < size; i++)
		wf_draft_put(&draft, (struct wf_value){ fill.value, at, fill.unknown });
	return keep(f, &draft, at);
}

/* The scan has seen the same list, without this path's variables, and has named it. */
static void find_origin(const struct wf_follower *f, struct wf_array *list)
{
	const struct wf_value *values = wf_array_values(f->source, list);

	for (size_t a = 0; a < f->written_arrays && list->count >= UC_GROUP_SIZE; a++) {
		const struct wf_array *array = &f->source->arrays[a];
		size_t i = 0;

		while (array->count == list->count && i < list->count &&
		       wf_array_values(f->source, array)[i].token->text == values[i].token->text)
			i++;
		f->source->work += i + 1;
		if (i == list->count) {
			list->origin = (uint32_t)a + 1;
			list->declared = array->declared;
			list->symbol = array->symbol;
			return;
		}
	}
}

bool wf_literal_of(struct wf_follower *f, struct wf_range range, struct wf_operand *operand)
{
	struct wf_draft draft = wf_draft_begin(f->source, range.at);
	const struct wf_token *last = range.at;

	if (f->drafting)
		return false;
	f->drafting = true;

	const bool list = wf_draft_read(&draft, range);
	f->drafting = false;
	if (list && !draft.rows && !draft.array.computed) {
		find_origin(f, &draft.array);
		*operand = keep(f, &draft, range.at);
		return true;
	}
	wf_draft_drop(&draft);
	for (struct wf_range rest = range; rest.at != rest.end; wf_skip(&rest))
		last = rest.at;
	if (!last->reach || draft.array.computed || !(list || last->text[0] == '{')) {
		*operand = wf_unknown(draft.array.computed ? draft.array.computed : range.at);
		return list;
	}
	*operand = (struct wf_operand){ .value = FIRST_BRACKET + (last - f->source->tokens.items) };
	return true;
}

bool wf_length_of(const struct wf_follower *f, struct wf_operand operand, size_t *length)
{
	const struct wf_token *bracket = bracket_at(f, operand);
	size_t offset;
	const struct wf_array *array = wf_table_at(f, operand, &offset);
	struct wf_range item;

	*length = 0;
	if (array && offset < wf_array_size(array))
		*length = wf_array_size(array) - offset;
	if (array && operand.slice && operand.slice - 1 < *length)
		*length = operand.slice - 1;
	if (bracket)
		for (struct wf_range rest = wf_inside(bracket); wf_next_item(&rest, ",", &item);)
			++*length;
	return bracket || (array && !array->computed);
}

/* Splits ".key = value" and "key: value". The key is empty if the item has none. */
static struct wf_range take_key(struct wf_range *item)
{
	const struct wf_token *sign = wf_find(*item, "? : =");
	struct wf_range key = { item->at, item->at };

	if (sign && !wf_token_is(sign, "?")) {
		key.end = sign;
		item->at = sign + 1;
	}
	return key;
}

static struct wf_operand byte_at(struct wf_follower *f, const struct wf_array *array, size_t at,
				 const struct wf_token *reader)
{
	const bool own = (size_t)(array - f->source->arrays) >= f->written_arrays && !array->origin;

	if (array->computed || (!own && array->symbol && array->symbol->patch_line))
		return wf_unknown(array->computed ? array->computed : reader);
	if (at >= array->count)
		return at < array->declared ? (struct wf_operand){ 0 } : wf_unknown(reader);

	const struct wf_value value = wf_array_values(f->source, array)[at];
	/* A list of tables. */
	if (value.unknown == value.token && wf_token_is_name(value.token) && !own) {
		const struct wf_operand table = wf_variable_get(f, value.token, true);

		if (wf_table_at(f, table, NULL))
			return table;
	}
	return (struct wf_operand){ .value = value.number, .unknown = value.unknown };
}

static struct wf_operand item_of(struct wf_follower *f, const struct wf_token *bracket,
				 struct wf_operand index, size_t count, const struct wf_token *at)
{
	struct wf_range rest = wf_inside(bracket), item;
	const bool guessed = index.unknown && count > 0 && count <= CHOICES_MAX;

	if (guessed)
		index = (struct wf_operand){ .value = wf_guess_arm(f, at, (unsigned)count) };
	for (int64_t i = 0; !index.unknown && wf_next_item(&rest, ",", &item); i++) {
		const struct wf_range key = take_key(&item);
		struct wf_operand number = { .value = i };

		if (key.at != key.end && !guessed)
			number = wf_operand_of(f, key);
		if (!number.unknown && number.value == index.value)
			return wf_operand_of(f, item);
	}
	return wf_unknown(at);
}

struct wf_operand wf_item_at(struct wf_follower *f, struct wf_operand whole,
			     struct wf_operand index, const struct wf_token *at)
{
	const struct wf_token *bracket = bracket_at(f, whole);
	size_t offset, count;
	const struct wf_array *array = wf_table_at(f, whole, &offset);

	f->source->work += bracket ? bracket->reach : 1;
	if (bracket && wf_length_of(f, whole, &count))
		return item_of(f, bracket, index, count, at);
	if (!array)
		return wf_unknown(whole.unknown ? whole.unknown : at);

	const bool known = !index.unknown && index.value >= 0 && index.value < WF_ARRAY_MAX;
	struct wf_operand item = known ? byte_at(f, array, offset + (size_t)index.value, at)
				       : wf_unknown(index.unknown ? index.unknown : at);

	item.from = whole.value + (known ? index.value : 0);
	return item;
}

struct wf_operand wf_item_named(struct wf_follower *f, struct wf_operand whole,
				const struct wf_token *name)
{
	const struct wf_token *bracket = bracket_at(f, whole);
	const struct wf_slice text = wf_token_slice(name);
	struct wf_range item, guess = { 0 };

	if (!bracket)
		return wf_unknown(name);
	f->source->work += bracket->reach;

	/* Where the type is not at hand, { 0x20, { ... }, 44 } is a command, its data and a count.
	 */
	const bool command = wf_mentions_any(text, "cmd command reg");
	const bool count = wf_mentions_any(text, "len size count databytes");
	for (struct wf_range rest = wf_inside(bracket); wf_next_item(&rest, ",", &item);) {
		const struct wf_range key = take_key(&item);

		if (key.at != key.end && wf_tokens_same(key.end - 1, name))
			return wf_operand_of(f, item);
		if (key.at != key.end || item.at == item.end)
			continue;
		if (command ? item.at == bracket + 1
			    : item.at != bracket + 1 && count == !item.at->reach &&
				      (count || wf_mentions(text, "data")))
			guess = item;
	}
	return guess.at ? wf_operand_of(f, guess) : wf_unknown(name);
}
