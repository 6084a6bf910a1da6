/* The operands of an expression that constants lack: variables, subscripts, members, pointers. */
#include <string.h>

#include "formats/source/calls/follower.h"

struct wf_operand wf_unknown(const struct wf_token *why)
{
	return (struct wf_operand){ .unknown = why };
}

static struct wf_operand length_operand(const struct wf_follower *f, struct wf_operand whole,
					const struct wf_token *at)
{
	size_t length;

	return wf_length_of(f, whole, &length) ? (struct wf_operand){ .value = (int64_t)length }
					       : wf_unknown(at);
}

/* Python's struct.pack(), for bytes and for 16-bit words in a stated order. */
static struct wf_operand read_packed(struct wf_follower *f, const struct wf_token *name)
{
	struct wf_range rest = wf_inside(name + 1), item;
	struct wf_value values[WF_ARGUMENTS_MAX];
	size_t count = 0;

	if (!wf_next_item(&rest, ",", &item) || item.at + 1 != item.end ||
	    item.at->type != WF_TOKEN_STRING)
		return wf_unknown(name);

	const struct wf_slice format = wf_token_slice(item.at);
	const bool ordered = format.size > 2 && strchr("<>", format.text[1]);
	for (size_t i = 1 + ordered; i + 1 < format.size; i++) {
		const unsigned size = format.text[i] == 'B'		 ? 1
				      : ordered && format.text[i] == 'H' ? 2
									 : 0;

		if (!size || count + size > WF_ARGUMENTS_MAX || !wf_next_item(&rest, ",", &item))
			return wf_unknown(name);

		const struct wf_operand number = wf_operand_of(f, item);
		for (unsigned b = 0; b < size; b++)
			values[count++] = (struct wf_value){
				(number.value >> 8 * (format.text[1] == '>' ? size - 1 - b : b)) &
					UINT8_MAX,
				name, number.unknown
			};
	}

	const struct wf_operand table = wf_table_new(f, count, wf_unknown(name), name);
	const struct wf_array *array = wf_table_at(f, table, NULL);
	if (array && count)
		memcpy(f->source->values + array->first, values, count * sizeof(*values));
	return table;
}

/* The few functions whose value is plain from their argument. */
static struct wf_operand read_call(struct wf_follower *f, const struct wf_token *name)
{
	const struct wf_range inside = wf_inside(name + 1);

	if (wf_token_is(name, "sizeof len ARRAY_SIZE countof"))
		return wf_token_is(inside.end - 1, "] uint8_t char")
			       ? (struct wf_operand){ .value = 1 }
			       : length_operand(f, wf_operand_of(f, inside), name);
	if (wf_token_is(name, "pack"))
		return read_packed(f, name);
	if (wf_token_is(name, "pgm_read_byte pgm_read_byte_near"))
		return wf_item_at(f, wf_operand_of(f, inside), (struct wf_operand){ 0 }, name);
	if (wf_token_is(name, "bytes bytearray list tuple memoryview Some int"))
		return wf_operand_of(f, inside);
	return wf_unknown(name);
}

/* Python's [a:b], Go's too, and Rust's [a..b]. */
static bool read_slice(struct wf_follower *f, const struct wf_token *bracket,
		       struct wf_operand *operand)
{
	const struct wf_range inside = wf_inside(bracket);
	const struct wf_token *sign = wf_find(inside, "? : ..");
	struct wf_operand start = { 0 }, end = length_operand(f, *operand, bracket);

	if (!sign || wf_token_is(sign, "?"))
		return false;
	if (sign != inside.at)
		start = wf_operand_of(f, (struct wf_range){ inside.at, sign });
	if (sign + 1 != inside.end)
		end = wf_operand_of(f, (struct wf_range){ sign + 1, inside.end });
	if (!wf_table_at(f, *operand, NULL) || start.unknown || end.unknown || start.value < 0 ||
	    end.value < start.value || end.value > WF_ARRAY_MAX)
		*operand = wf_unknown(operand->unknown ? operand->unknown : bracket);
	else
		*operand = (struct wf_operand){ .value = operand->value + start.value,
						.slice = (size_t)(end.value - start.value) + 1 };
	return true;
}

static struct wf_operand read_member(struct wf_follower *f, struct wf_operand whole,
				     struct wf_range *rest)
{
	const struct wf_token *name = rest->at++;

	if (wf_token_is(wf_peek(*rest, 0), "(")) {
		wf_skip(rest);
		if (wf_token_is(name, "pack"))
			return read_packed(f, name);
		if (wf_token_is(name, "len size"))
			return length_operand(f, whole, name);
		return wf_token_is(name, "iter data begin as_ref as_slice copied into")
			       ? whole
			       : wf_unknown(name);
	}
	return whole.unknown ? wf_variable_get(f, name, true) : wf_item_named(f, whole, name);
}

static struct wf_operand read_subscript(struct wf_follower *f, struct wf_operand whole,
					const struct wf_token *bracket)
{
	if (bracket->reach == 2 && bracket[1].type == WF_TOKEN_STRING)
		return wf_item_named(f, whole, bracket + 1);
	return read_slice(f, bracket, &whole)
		       ? whole
		       : wf_item_at(f, whole, wf_operand_of(f, wf_inside(bracket)), bracket);
}

/* (const UBYTE *)x and (UWORD)x, but not (a) * b. */
static bool is_cast(struct wf_range rest)
{
	const struct wf_range inside = wf_inside(rest.at);
	const struct wf_token *next = wf_peek(rest, rest.at->reach + 1);

	for (const struct wf_token *at = inside.at; at < inside.end; at++)
		if (at->type != WF_TOKEN_NAME && !wf_token_is(at, "* ::"))
			return false;
	return next && (wf_token_is(inside.end - 1, "*") || next->type != WF_TOKEN_MARK ||
			wf_token_is(next, "("));
}

static struct wf_operand read_unary(struct wf_follower *f, struct wf_range *rest);

static struct wf_operand read_primary(struct wf_follower *f, struct wf_range *rest)
{
	const struct wf_token *token = rest->at;

	if (wf_token_is(token, "reinterpret_cast const_cast static_cast") && wf_find(*rest, "("))
		token = rest->at = wf_find(*rest, "(");
	if (!wf_peek(*rest, token->reach)) {
		rest->at = rest->end;
		return wf_unknown(token);
	}
	if (wf_token_is(token, "(") && token->reach) {
		const bool cast = f->source->language == WF_C && is_cast(*rest);

		wf_skip(rest);
		return cast ? read_unary(f, rest) : wf_operand_of(f, wf_inside(token));
	}
	wf_skip(rest);
	if (token->type == WF_TOKEN_NUMBER)
		return wf_operand_of(f, (struct wf_range){ token, token + 1 });
	if (token->type != WF_TOKEN_NAME)
		return wf_unknown(token);
	if (wf_token_is(wf_peek(*rest, 0), "(") && wf_peek(*rest, rest->at->reach)) {
		wf_skip(rest);
		return read_call(f, token);
	}
	if (wf_token_is(token, "sizeof"))
		return length_operand(f, read_unary(f, rest), token);
	return wf_variable_get(f, token, false);
}

static struct wf_operand read_postfix(struct wf_follower *f, struct wf_range *rest)
{
	struct wf_operand operand = read_primary(f, rest);

	while (rest->at != rest->end && rest->at->type == WF_TOKEN_MARK) {
		const struct wf_token *token = rest->at;

		if (wf_token_is(token, "[") && token->reach && wf_peek(*rest, token->reach)) {
			wf_skip(rest);
			operand = read_subscript(f, operand, token);
		} else if (wf_token_is(token, ". -> ::") && wf_token_is_name(wf_peek(*rest, 1))) {
			rest->at++;
			operand = read_member(f, operand, rest);
		} else if (wf_token_is_name(token - 1) && wf_accept(rest, "++ --")) {
			struct wf_operand next = operand;

			next.value += token->text[0] == '+' ? 1 : -1;
			wf_variable_set(f, token - 1, false, next);
		} else {
			break;
		}
	}
	return operand;
}

static struct wf_operand read_pointer(struct wf_follower *f, struct wf_range *rest)
{
	const struct wf_token *sign = rest->at++;
	size_t length;

	wf_accept(rest, "mut");

	const struct wf_operand operand = read_unary(f, rest);
	if (f->source->language != WF_C)
		return operand;
	if (sign->text[0] == '*')
		return wf_item_at(f, operand, (struct wf_operand){ 0 }, sign);
	if (wf_length_of(f, operand, &length))
		return operand;
	if (operand.from && wf_token_is(rest->at - 1, "]"))
		return (struct wf_operand){ .value = operand.from };
	return operand.unknown ? wf_unknown(operand.unknown) : wf_table_new(f, 1, operand, sign);
}

static struct wf_operand read_unary(struct wf_follower *f, struct wf_range *rest)
{
	if (rest->at == rest->end || f->depth > 4 * WF_NESTING_MAX) {
		rest->at = rest->end;
		return wf_unknown(rest->end - 1);
	}
	f->depth++;

	const struct wf_operand operand =
		wf_token_is(rest->at, "* &") ? read_pointer(f, rest) : read_postfix(f, rest);
	f->depth--;
	return operand;
}

struct wf_number wf_resolve_operand(void *context, struct wf_range *rest)
{
	struct wf_follower *f = context;

	f->last = read_unary(f, rest);
	return (struct wf_number){ .value = f->last.value, .unknown = f->last.unknown };
}

/* "c ? a : b" and "a if c else b". Where c is not known, each path takes one of the two. */
static bool read_choice(struct wf_follower *f, struct wf_range range, struct wf_operand *operand)
{
	const bool python = f->source->language == WF_PYTHON;
	const struct wf_token *first = wf_find(range, python ? "if" : "?");
	const struct wf_token *second =
		first ? wf_find((struct wf_range){ first, range.end }, python ? "else" : ":")
		      : NULL;

	if (!second)
		return false;

	const struct wf_range left = { range.at, first }, middle = { first + 1, second };
	const struct wf_range condition = python ? middle : left;
	const struct wf_range arms[2] = { { second + 1, range.end }, python ? left : middle };
	int truth = wf_truth_of(f, condition);

	/* Only a choice between constants or between tables is worth a path of its own. */
	if (truth < 0 && !wf_operand_of(f, arms[0]).unknown && !wf_operand_of(f, arms[1]).unknown)
		truth = wf_guess_truth(f, condition, 2);
	*operand = truth < 0 ? wf_unknown(first) : wf_operand_of(f, arms[truth]);
	return true;
}

static bool may_be_literal(const struct wf_follower *f, struct wf_range range)
{
	return range.at->type != WF_TOKEN_NUMBER &&
	       (f->source->language != WF_C || range.end[-1].type == WF_TOKEN_STRING ||
		wf_token_is(range.end - 1, "}") ||
		(range.end - range.at > 1 && wf_token_is(range.end - 2, "}")));
}

static struct wf_operand evaluate(struct wf_follower *f, struct wf_range range)
{
	const bool one = range.at + 1 == range.end;
	struct wf_operand operand;

	if (one && range.at->type == WF_TOKEN_NAME)
		return wf_variable_get(f, range.at, false);
	if (!one && read_choice(f, range, &operand))
		return operand;
	/* bytes(lut) is the table again, and bytes(n) is n zeros. */
	if (wf_token_is(range.at, "bytes bytearray") && wf_is_call(range.at, range.end) &&
	    range.at + 2 + range.at[1].reach == range.end) {
		operand = wf_operand_of(f, wf_inside(range.at + 1));
		if (operand.unknown || wf_table_at(f, operand, NULL))
			return operand;
	}
	if (may_be_literal(f, range) && wf_literal_of(f, range, &operand))
		return operand;
	f->last = (struct wf_operand){ 0 };

	const struct wf_number number = wf_source_evaluate(f->source, range);
	if (number.value == f->last.value && number.unknown == f->last.unknown)
		return f->last;
	return (struct wf_operand){ .value = number.value, .unknown = number.unknown };
}

struct wf_operand wf_operand_of(struct wf_follower *f, struct wf_range range)
{
	f->source->work += (size_t)(range.end - range.at) + 1;
	if (range.at == range.end || f->depth > 4 * WF_NESTING_MAX ||
	    f->source->work > WF_SOURCE_WORK_MAX)
		return wf_unknown(f->function->name);
	f->depth++;

	const struct wf_operand operand = evaluate(f, range);
	f->depth--;
	return operand;
}
