#include <string.h>

#include "formats/source/scan/arrays.h"
#include "libwf/base/words.h"

static const char wrappers[] =
	"bytes bytearray tuple list const memoryview array fromhex unhexlify";

static void put_number(struct wf_draft *draft, struct wf_range item)
{
	const struct wf_number number = wf_source_evaluate(draft->source, item);

	if (number.doubt)
		draft->array.doubt = number.doubt;
	wf_draft_put(draft, (struct wf_value){ number.value, item.at, number.unknown });
}

static void put_zeros(struct wf_draft *draft, size_t total, const struct wf_token *at)
{
	while (draft->array.count < total && !draft->too_long)
		wf_draft_put(draft, (struct wf_value){ .token = at });
}

/* A count or an index. If it is not known, neither is the array's length. */
static bool read_count(struct wf_draft *draft, struct wf_range range, size_t *count)
{
	if (range.at == range.end)
		return false;

	const struct wf_number number = wf_source_evaluate(draft->source, range);
	const bool known = !number.unknown && number.value >= 0;
	if (!known)
		draft->array.computed = number.unknown ? number.unknown : range.at;
	*count = known ? (size_t)number.value : 1;
	return true;
}

/* Makes the values from `start` on stand that many times. */
static bool repeat(struct wf_draft *draft, size_t start, struct wf_range times)
{
	const size_t size = draft->array.count - start;
	size_t count;

	if (!read_count(draft, times, &count))
		return false;
	if (count == 0) {
		draft->array.count = start;
		draft->source->value_count -= size;
	}
	for (size_t i = size; i < size * count && !draft->too_long; i++)
		wf_draft_put(draft, draft->source->values[draft->array.first + start + i - size]);
	return true;
}

static bool read_row(struct wf_draft *draft, struct wf_range item)
{
	const size_t start = draft->array.count, rows = draft->rows;

	if (!wf_draft_read(draft, item))
		return false;
	if (draft->rows != rows)
		return true;
	put_zeros(draft, start + draft->row_size, item.at);

	const size_t size = draft->array.count - start;
	draft->rows++;
	draft->longest_row = size > draft->longest_row ? size : draft->longest_row;
	draft->shortest_row = size < draft->shortest_row ? size : draft->shortest_row;
	return true;
}

/* C's "[60] = 5", which may only move forwards. */
static void take_index(struct wf_draft *draft, struct wf_range *item, size_t start)
{
	struct wf_range rest = *item;
	size_t index;

	wf_skip(&rest);
	if (!wf_token_is(item->at, "[") || !wf_accept(&rest, "=") || rest.at == rest.end ||
	    !read_count(draft, wf_inside(item->at), &index))
		return;
	draft->array.designated = true;
	if (start + index < draft->array.count)
		draft->array.computed = item->at;
	if (!wf_token_is(rest.at, "{"))
		put_zeros(draft, start + index, item->at);
	*item = rest;
}

static bool read_item(struct wf_draft *draft, struct wf_range item, size_t start)
{
	if (item.at + 1 == item.end && item.at->type == WF_TOKEN_NUMBER) {
		put_number(draft, item);
		return true;
	}
	take_index(draft, &item, start);
	if (wf_find(item, "= ;") ||
	    wf_token_is(wf_peek(item, wf_token_is(wf_peek(item, 1), ".") ? 3 : 1), ":"))
		return false; /* a field, or a statement */
	if (wf_token_is(item.at, "*") && draft->source->language == WF_PYTHON) {
		if (!wf_draft_read(draft, (struct wf_range){ item.at + 1, item.end }))
			draft->array.computed = item.end - 1;
		return true;
	}

	const size_t count = draft->array.count;
	if (read_row(draft, item))
		return true;
	if (draft->array.count != count || wf_find(item, "{"))
		return false;
	if (wf_find(item, "include embed"))
		draft->array.computed = wf_find(item, "include embed");
	put_number(draft, item);
	return true;
}

bool wf_draft_read_items(struct wf_draft *draft, struct wf_range range)
{
	const size_t start = draft->array.count;
	const struct wf_token *const first = range.at;
	const struct wf_token *loop = wf_find(range, "for");
	struct wf_range item;

	if (loop && draft->source->language == WF_PYTHON) {
		draft->array.computed = loop;
		return true;
	}
	for (const struct wf_token *token = range.at; token != range.end; token++) {
		if (token->doubt)
			draft->array.doubt = token->doubt;
		if (token->branch != first->branch)
			draft->array.computed = token;
	}
	while (wf_next_item(&range, ",", &item)) {
		if (item.at == item.end)
			draft->array.computed = item.at; /* two commas in a row */
		else if (!read_item(draft, item, start))
			return false;
	}
	return true;
}

/* Devicetree's [80 0C 00] and [800C00]. */
static bool read_bytestring(struct wf_draft *draft, struct wf_range range)
{
	for (; range.at != range.end; range.at++) {
		struct wf_slice digits = wf_token_slice(range.at);
		const size_t prefix = digits.size == 4 && wf_has_hex_prefix(digits.text) ? 2 : 0;

		if (range.at->doubt)
			draft->array.doubt = range.at->doubt;
		for (size_t i = prefix; i < digits.size; i += 2) {
			const int high = wf_hex_digit(digits.text[i]);
			const int low = i + 1 < digits.size ? wf_hex_digit(digits.text[i + 1]) : -1;

			if (high < 0 || low < 0)
				draft->array.computed = range.at;
			wf_draft_put(draft, (struct wf_value){ 16 * high + low, range.at, NULL });
		}
	}
	return true;
}

static bool read_brackets(struct wf_draft *draft, const struct wf_token *bracket)
{
	const struct wf_range inside = wf_inside(bracket);
	const struct wf_token *semicolon = wf_find(inside, ";");
	const size_t start = draft->array.count;

	if (bracket->text[0] == '(' && !wf_find(inside, ", for"))
		return wf_draft_read(draft, inside);
	if (bracket->text[0] == '[' && semicolon) /* Rust's [0; 42] */
		return wf_draft_read_items(draft, (struct wf_range){ inside.at, semicolon }) &&
		       repeat(draft, start, (struct wf_range){ semicolon + 1, inside.end });
	if (bracket->text[0] == '[' && draft->source->language == WF_C && !wf_find(inside, ","))
		return read_bytestring(draft, inside);
	if (inside.end->doubt)
		draft->array.doubt = inside.end->doubt;
	return wf_draft_read_items(draft, inside);
}

/* False for text, such as a message. */
static bool read_strings(struct wf_draft *draft, struct wf_range range, bool as_hex)
{
	bool bytes = as_hex;

	for (const struct wf_token *token = range.at; token != range.end; token++) {
		const char *backslash = memchr(token->text, '\\', token->size - 1);

		if (token->type != WF_TOKEN_STRING)
			return false;
		bytes = bytes || (token->text[0] | 0x20) == 'b' ||
			(backslash && backslash[1] == 'x');
	}
	/* Outside Python, single quotes hold one character, which is a number. */
	if (!bytes || (draft->source->language != WF_PYTHON && wf_peek(range, 0) &&
		       range.at->text[range.at->size - 1] == '\''))
		return false;
	for (; range.at != range.end; range.at++)
		wf_draft_read_string(draft, range.at, as_hex);
	return true;
}

static bool read_wrapped(struct wf_draft *draft, const struct wf_token *name)
{
	struct wf_range inside = wf_inside(name + 1), type_code;
	size_t count;

	if (wf_token_is(name, "fromhex unhexlify"))
		return read_strings(draft, inside, true);
	if (wf_token_is(name, "array"))
		wf_next_item(&inside, ",", &type_code);
	if (inside.at != inside.end && wf_token_is(inside.end - 1, ","))
		inside.end--;
	if (wf_find(inside, "for"))
		return wf_draft_read_items(draft, inside);
	if (wf_draft_read(draft, inside))
		return true;
	if (!wf_token_is(name, "bytes bytearray") || !read_count(draft, inside, &count))
		return false;
	put_zeros(draft, draft->array.count + count, name);
	return true;
}

static bool read_alias(struct wf_draft *draft, const struct wf_token *name)
{
	const struct wf_source *source = draft->source;
	const struct wf_symbol *symbol = wf_symbol_find(&source->symbols, wf_token_slice(name));

	if (!draft->aliases || !symbol || !symbol->array)
		return false;

	const struct wf_array *array = &source->arrays[symbol->array - 1];
	if (array->computed || symbol->many_arrays || symbol->patch_line ||
	    array->declared > array->count)
		draft->array.computed = name;
	draft->array.copy = draft->array.count == 0;
	for (size_t i = 0; i < array->count; i++)
		wf_draft_put(draft, source->values[array->first + i]);
	return true;
}

/* The bracket that ends the range; NULL if something else does. */
static const struct wf_token *last_bracket(struct wf_range range)
{
	const struct wf_token *last = NULL;

	for (; range.at != range.end; wf_skip(&range))
		last = range.at;
	return last && last->reach && last + last->reach + 1 == range.end ? last : NULL;
}

/* Only names, and what joins them in a type or a path. */
static bool is_path(struct wf_range range, const char *marks)
{
	for (; range.at != range.end; wf_skip(&range))
		if (range.at->type != WF_TOKEN_NAME && !wf_token_is(range.at, marks))
			return false;
	return true;
}

static bool read_operand(struct wf_draft *draft, struct wf_range range)
{
	while (wf_accept(&range, "& * .") ||
	       (wf_token_is(wf_peek(range, 1), "!") && wf_accept(&range, "vec")))
		wf_accept(&range, "!");
	if (range.at == range.end)
		return false;
	if (range.at->type == WF_TOKEN_STRING)
		return read_strings(draft, range, false);

	const struct wf_token *bracket = last_bracket(range);
	const struct wf_range before = { range.at, bracket };
	if (!bracket)
		return (range.at + 1 == range.end || wf_token_is(range.at, "self cls Self")) &&
		       is_path(range, ". ::") && read_alias(draft, range.end - 1);
	/* A type may stand before braces: (uint8_t[]){, []byte{, std::array<uint8_t, 6>{, Wave{. */
	if (bracket == range.at || (bracket->text[0] == '{' && is_path(before, "( [ . :: < >")))
		return read_brackets(draft, bracket);
	if (bracket->text[0] == '(' && is_path(before, ". [") &&
	    (wf_token_is(bracket - 1, wrappers) || wf_token_is(range.at, "[")))
		return read_wrapped(draft, bracket - 1);
	return false;
}

static bool read_product(struct wf_draft *draft, struct wf_range range)
{
	const size_t start = draft->array.count;
	struct wf_range after_first = range;

	/* A star in front is Rust's dereference. */
	wf_skip(&after_first);

	const struct wf_token *star = wf_find(after_first, "*");

	if (!star)
		return read_operand(draft, range);

	const struct wf_range left = { range.at, star }, right = { star + 1, range.end };
	if (read_operand(draft, left))
		return repeat(draft, start, right);
	return draft->array.count == start && read_operand(draft, right) &&
	       repeat(draft, start, left);
}

bool wf_draft_read(struct wf_draft *draft, struct wf_range range)
{
	const struct wf_token *other = NULL;
	struct wf_range term;
	size_t lists = 0;

	draft->source->work += (size_t)(range.end - range.at);
	if (draft->source->work > WF_SOURCE_WORK_MAX)
		return false;
	while (wf_next_item(&range, "+", &term)) {
		const size_t start = draft->array.count;

		draft->array.copy = false;
		if (read_product(draft, term))
			lists++;
		else if (draft->array.count != start)
			return false;
		else if (!other)
			other = term.at == term.end ? term.at : term.end - 1;
	}
	if (lists && other)
		draft->array.computed = other;
	draft->array.copy = draft->array.copy && lists == 1 && !other;
	return lists > 0;
}
