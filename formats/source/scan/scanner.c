/*
 * Finds arrays without parsing any one language. It walks the tokens once, and at each '=', ':' or
 * opening bracket tries to read what follows as a list of numbers. A list that is one table is kept
 * under the name before the sign. A list of lists opens a nesting, whose members are then found in
 * turn and named after it. Anything else may be a scalar, which later expressions can use.
 */
#include "formats/source/scan/scanner.h"

#include <stdio.h>
#include <string.h>

#include "formats/source/scan/naming.h"
#include "formats/source/scan/target.h"

enum {
	TARGETS_MAX = 8,  /* in a = b = c = ... */
	ROW_MAX = 64,	  /* a longer row of a C array is a table of its own */
	UC_ROWS_MAX = 10, /* groups, in one table */
};

const struct wf_token *wf_scanner_back(const struct wf_scanner *scanner,
				       const struct wf_token *token, size_t distance)
{
	return token && (size_t)(token - scanner->all.at) >= distance ? token - distance : NULL;
}

void wf_scanner_name_place(const struct wf_scanner *scanner, struct wf_array *array)
{
	if (scanner->function)
		snprintf(array->name, sizeof(array->name), "%.*s()", (int)scanner->function->size,
			 scanner->function->text);
	else
		snprintf(array->name, sizeof(array->name), "line-%d", array->line);
}

/* From after a '=' or a ':' to the end of that value. */
static struct wf_range value_at(const struct wf_scanner *scanner, const struct wf_token *at,
				bool commas_end, bool field)
{
	const enum wf_notation language = scanner->source->language;
	const bool lines_end =
		(language == WF_PYTHON || language == WF_GO) && at >= scanner->brackets_end;
	struct wf_range rest = { at, scanner->all.end };

	for (; rest.at && rest.at != rest.end; wf_skip(&rest)) {
		if (wf_token_is(rest.at, "; = := ) ] }") ||
		    (commas_end && wf_token_is(rest.at, ",")) ||
		    (field && wf_token_is(rest.at, ":")))
			break;
		if ((lines_end || language == WF_GO) && rest.at->starts_line && rest.at != at &&
		    !wf_token_is(rest.at - 1, "+ | *"))
			break;
	}
	return (struct wf_range){ at, rest.at };
}

static void name_after(const struct wf_scanner *scanner, const struct wf_token *name, char *text)
{
	const struct wf_token *class_name = wf_token_is(wf_scanner_back(scanner, name, 1), "::")
						    ? wf_scanner_back(scanner, name, 2)
						    : NULL;
	const bool property = scanner->node && wf_token_is(wf_peek(scanner->rest, 1), "[ <") &&
			      scanner->source->language == WF_C;
	const struct wf_token *owner = property ? scanner->node : class_name;
	const int quote = name->type == WF_TOKEN_STRING && name->size > 1;
	char prefix[WF_ARRAY_NAME_MAX / 2] = "";

	/* A property's name may hold hyphens. */
	const struct wf_token *first = name;

	while (property && wf_token_is(wf_scanner_back(scanner, first, 1), "-") &&
	       wf_token_is_name(wf_scanner_back(scanner, first, 2)) &&
	       first[-2].text + first[-2].size + 1 == first->text)
		first -= 2;
	if (scanner->depth)
		snprintf(prefix, sizeof(prefix), "%.60s.",
			 scanner->scopes[scanner->depth - 1].name);
	else if (owner)
		snprintf(prefix, sizeof(prefix), "%.*s%s", (int)owner->size, owner->text,
			 property ? "." : "::");
	snprintf(text, WF_ARRAY_NAME_MAX, "%s%.*s", prefix,
		 (int)(name->text - first->text) + (int)name->size - 2 * quote,
		 first->text + quote);
}

/* Rows make one table if they add up to an SSD LUT, or are the groups of a UC table. */
static bool is_one_table(const struct wf_draft *draft)
{
	const size_t count = draft->array.count;
	const struct wf_chip *chip = wf_chip_for_size(count);

	if (draft->rows == 0)
		return true;
	if (chip && !wf_lut_is_split(chip) && draft->longest_row < ROW_MAX &&
	    (count >= WF_TELLING_SIZE || draft->longest_row < WF_FLAT_LUT_MIN))
		return true;
	WF_FOR_EACH_CHIP(each)
	{
		const size_t group = each->layouts[0]->group_size,
			     rest = count % (group ? group : 1);

		if (group && draft->longest_row == group && draft->rows > 1 &&
		    draft->rows <= UC_ROWS_MAX && count / group + (rest != 0) == draft->rows &&
		    (!rest || rest == draft->shortest_row))
			return true;
	}
	return false;
}

static void open_scope(struct wf_scanner *scanner, const struct wf_array *array,
		       struct wf_range range, size_t row_size)
{
	if (scanner->depth == WF_NESTING_MAX)
		return;

	struct wf_nesting *scope = &scanner->scopes[scanner->depth++];
	*scope = (struct wf_nesting){ .symbol = array->symbol,
				      .range = range,
				      .row_size = row_size };
	memcpy(scope->name, array->name, sizeof(scope->name));
}

/* Devicetree's <0x3c>, or items without brackets, as in a macro or a Python tuple. */
static bool read_value(struct wf_draft *draft, struct wf_range value)
{
	if (wf_token_is(value.at, "<") && wf_token_is(value.end - 1, ">") &&
	    value.end - value.at > 2)
		return wf_draft_read_items(draft, (struct wf_range){ value.at + 1, value.end - 1 });
	return wf_find(value, ",") ? wf_draft_read_items(draft, value)
				   : wf_draft_read(draft, value);
}

static enum wf_status keep_named(struct wf_scanner *scanner, struct wf_draft *draft,
				 struct wf_error *err)
{
	struct wf_symbol *symbol = draft->array.symbol;
	const size_t count = scanner->source->array_count;

	WF_TRY(wf_draft_keep(draft, err));
	if (symbol && scanner->depth == 0 && scanner->source->array_count > count) {
		symbol->many_arrays = symbol->array != 0;
		symbol->array = scanner->source->array_count;
	}
	return WF_OK;
}

/* The LUT command that a dict's key stands for, as in { 0x20: ... } and { Reg.VCOM: ... }. */
static int command_of_key(const struct wf_scanner *scanner, const struct wf_token *key)
{
	const struct wf_source *source = scanner->source;
	const struct wf_symbol *symbol = wf_symbol_find(&source->symbols, wf_token_slice(key));
	const struct wf_array *array =
		symbol && symbol->array ? &source->arrays[symbol->array - 1] : NULL;
	int64_t command = (int64_t)wf_size_in(scanner, (struct wf_range){ key, key + 1 });

	if (array && array->count == 1)
		command = wf_value_byte(wf_array_values(source, array));
	return command <= UINT8_MAX && wf_is_lut_command((int)command) ? (int)command
								       : WF_NO_COMMAND;
}

/* As in Python's "LUT_BW = LUT_BW", where LUT_WW was meant. */
static bool is_premature(const struct wf_scanner *scanner, const struct wf_draft *draft,
			 struct wf_range value)
{
	const struct wf_symbol *symbol =
		wf_symbol_find(&scanner->source->symbols, wf_token_slice(value.at));

	return draft->aliases && value.at + 1 == value.end && value.at >= scanner->brackets_end &&
	       wf_token_is_name(value.at) &&
	       (!symbol ||
		(!symbol->array && !symbol->items.at && symbol->constancy == WF_UNASSIGNED)) &&
	       wf_mentions(wf_token_slice(value.at), "lut") &&
	       wf_register_named(draft->array.name).index >= 0;
}

/* `taken` tells whether the value was a table, so that there is nothing more to find in it. */
static enum wf_status bind(struct wf_scanner *scanner, const struct wf_target_name *target,
			   struct wf_range value, bool field, bool *taken, struct wf_error *err)
{
	struct wf_draft draft = wf_draft_begin(scanner->source, target->name);
	const bool macro = wf_token_is(wf_scanner_back(scanner, target->name, 1), "#");

	name_after(scanner, target->name, draft.array.name);
	WF_TRY(wf_symbol_enter(&scanner->source->symbols, target->name, &draft.array.symbol, err));
	draft.aliases = scanner->source->language != WF_C && !field;
	draft.row_size = target->row_size < ROW_MAX ? target->row_size : 0;
	draft.array.declared = target->declared * (target->row_size ? target->row_size : 1);

	if (field && scanner->depth)
		draft.array.command = command_of_key(scanner, target->name);
	if (draft.array.command != WF_NO_COMMAND)
		memcpy(draft.array.name, scanner->scopes[scanner->depth - 1].name,
		       WF_ARRAY_NAME_MAX);
	if (is_premature(scanner, &draft, value)) {
		draft.array.premature = true;
		draft.array.computed = value.at;
	}

	const bool list = draft.array.premature || read_value(&draft, value);
	*taken = list && is_one_table(&draft);
	if (*taken) {
		draft.array.copy = draft.array.copy || macro;
		return keep_named(scanner, &draft, err);
	}
	wf_draft_drop(&draft);
	if (!field && !scanner->depth && (list || wf_find(value, "{"))) {
		draft.array.symbol->many_items =
			draft.array.symbol->items.at && draft.array.symbol->items.at != value.at;
		draft.array.symbol->items = value;
	}
	if (list || wf_find(value, "{ ( ["))
		open_scope(scanner, &draft.array, value, target->row_size);
	if (field || macro || target->subscripted)
		return WF_OK;
	if (draft.array.symbol->array)
		draft.array.symbol->many_arrays = true;
	return wf_scan_scalar(scanner, target->name, value, err);
}

static enum wf_status scan_assignment(struct wf_scanner *scanner, bool *taken, struct wf_error *err)
{
	struct wf_target_name targets[TARGETS_MAX];
	struct wf_range value;
	size_t count = 0;

	do {
		const struct wf_token *sign = scanner->rest.at;
		const struct wf_target_name target = wf_target_before(scanner, sign);
		const bool bare_list =
			wf_token_is(wf_scanner_back(scanner, sign, 2), "#") ||
			(scanner->source->language == WF_PYTHON && sign >= scanner->brackets_end);

		/* In C++, "lut[] {" needs no '='. */
		value = value_at(scanner, sign + !wf_token_is(sign, "{"), !bare_list, false);
		if (target.name && !(target.subscripted && scanner->source->language == WF_PYTHON))
			targets[count++] = target;
		if (value.end == scanner->all.end || !wf_token_is(value.end, "=") ||
		    value.end - value.at > 3 || count == TARGETS_MAX)
			break;
		scanner->rest.at = value.end;
	} while (true);

	for (size_t i = 0; i < count && value.at != value.end; i++)
		WF_TRY(bind(scanner, &targets[i], value, false, taken, err));
	if (*taken)
		scanner->rest.at = value.end;
	return WF_OK;
}

static enum wf_status scan_field(struct wf_scanner *scanner, bool *taken, struct wf_error *err)
{
	const struct wf_target_name target = { .name = wf_scanner_back(scanner, scanner->rest.at,
								       1) };
	const struct wf_range value = value_at(scanner, scanner->rest.at + 1, true, true);

	const size_t key_size = wf_token_is(wf_scanner_back(scanner, target.name, 1), ".") ? 3 : 1;

	if (!target.name || !wf_token_is(wf_scanner_back(scanner, target.name, key_size), "{ ,") ||
	    target.name->type == WF_TOKEN_MARK || value.at == value.end)
		return WF_OK;
	WF_TRY(bind(scanner, &target, value, true, taken, err));
	if (*taken)
		scanner->rest.at = value.end;
	return WF_OK;
}

/* The only list in a struct takes the struct's name, and a first member may be its command. */
static void name_in_scope(struct wf_scanner *scanner, struct wf_range value, struct wf_array *array)
{
	struct wf_nesting *scope = &scanner->scopes[scanner->depth - 1];
	const struct wf_range after = { value.end, value.end < scope->range.end ? scope->range.end
										: value.end };
	const struct wf_token *first = wf_scanner_back(scanner, value.at, 2);

	array->symbol = scope->symbol;
	array->declared = scope->row_size;
	if (scope->rows == 0 && !wf_find(after, "{ ( [") &&
	    !(wf_peek(after, 1) && after.at[1].type == WF_TOKEN_STRING))
		memcpy(array->name, scope->name, sizeof(array->name));
	else
		snprintf(array->name, sizeof(array->name), "%.110s[%u]", scope->name, scope->rows);
	scope->rows++;
	if (first && wf_token_is(first + 1, ",") &&
	    wf_token_is(wf_scanner_back(scanner, first, 1), "{ (")) {
		const size_t command = wf_size_in(scanner, (struct wf_range){ first, first + 1 });

		if (command <= UINT8_MAX && wf_is_lut_command((int)command))
			array->command = (int)command;
	}
}

/* A list that is an item, an argument or a result. */
static enum wf_status scan_unnamed(struct wf_scanner *scanner, bool *taken, struct wf_error *err)
{
	const struct wf_range value = value_at(scanner, scanner->rest.at, true, true);
	struct wf_draft draft = wf_draft_begin(scanner->source, value.at);
	const bool list = wf_draft_read(&draft, value);

	if (!list || draft.array.count < UC_GROUP_SIZE) {
		wf_draft_drop(&draft);
		return WF_OK;
	}
	if (scanner->depth)
		name_in_scope(scanner, value, &draft.array);
	else
		wf_scanner_name_place(scanner, &draft.array);
	if (!is_one_table(&draft)) {
		wf_draft_drop(&draft);
		open_scope(scanner, &draft.array, value, 0);
		return WF_OK;
	}
	*taken = true;
	scanner->rest.at = value.end;
	return wf_draft_keep(&draft, err);
}

static void note_function(struct wf_scanner *scanner)
{
	const struct wf_token *name = scanner->rest.at, *before = wf_scanner_back(scanner, name, 1);
	struct wf_range after = { name + 1, scanner->rest.end };

	if (wf_token_is(wf_peek(after, 0), "{") && (!before || wf_token_is(before, "; { } :")))
		scanner->node = name;
	if (!wf_token_is(wf_peek(after, 0), "(") ||
	    wf_token_is(name, "if for while switch catch func"))
		return;
	wf_skip(&after);
	while (wf_accept(&after, "const override noexcept"))
		;
	if (wf_token_is(before, "def fn func") ||
	    (scanner->source->language == WF_GO && wf_token_is(before, ")") &&
	     !name->starts_line) ||
	    (scanner->source->language == WF_C && wf_token_is(wf_peek(after, 0), "{")))
		scanner->function = name;
}

static bool begins_unnamed(const struct wf_scanner *scanner, const struct wf_token *before)
{
	const struct wf_token *token = scanner->rest.at;

	if (scanner->depth && scanner->scopes[scanner->depth - 1].range.at == token)
		return false;
	if (before && !wf_token_is(before, "( [ { , - return"))
		return false;
	return token->reach || token->type == WF_TOKEN_STRING ||
	       wf_token_is(token, "& bytes bytearray") ||
	       (token->type == WF_TOKEN_NAME && wf_token_is(wf_peek(scanner->rest, 1), "{"));
}

static enum wf_status scan_token(struct wf_scanner *scanner, bool *taken, struct wf_error *err)
{
	const struct wf_token *token = scanner->rest.at,
			      *before = wf_scanner_back(scanner, token, 1);
	const bool c_braces = scanner->source->language == WF_C && wf_token_is(token, "{") &&
			      (wf_token_is(before, "] PROGMEM") ||
			       (wf_token_is_name(before) &&
				wf_token_is(wf_scanner_back(scanner, token, 2), ">")));

	if (wf_token_is(token, "= :=") || c_braces)
		return scan_assignment(scanner, taken, err);
	if (wf_token_is(token, ":"))
		return scan_field(scanner, taken, err);
	if (begins_unnamed(scanner, before))
		WF_TRY(scan_unnamed(scanner, taken, err));
	if (*taken || token->type != WF_TOKEN_NAME)
		return WF_OK;
	note_function(scanner);
	return wf_scan_name(scanner, err);
}

/* A file of nothing but items, made to be included between braces. */
static enum wf_status scan_fragment(struct wf_scanner *scanner, struct wf_error *err)
{
	const struct wf_token *end = wf_find(scanner->all, "; =");
	const struct wf_range items = { scanner->all.at, end ? end : scanner->all.end };
	struct wf_draft draft = wf_draft_begin(scanner->source, items.at);

	if (!wf_find(items, ",") || wf_token_is(end, "=") || !wf_draft_read_items(&draft, items) ||
	    draft.array.count < UC_GROUP_SIZE || !is_one_table(&draft)) {
		wf_draft_drop(&draft);
		return WF_OK;
	}
	snprintf(draft.array.name, sizeof(draft.array.name), "lut");
	scanner->rest.at = items.end;
	return wf_draft_keep(&draft, err);
}

enum wf_status wf_source_scan(struct wf_source *source, struct wf_error *err)
{
	const struct wf_range all = wf_tokens_range(&source->tokens);
	struct wf_scanner scanner = { .source = source,
				      .all = all,
				      .rest = all,
				      .brackets_end = all.at,
				      .constants_end = all.at };

	if (all.at != all.end)
		WF_TRY(scan_fragment(&scanner, err));
	while (scanner.rest.at != scanner.rest.end) {
		const struct wf_token *token = scanner.rest.at;
		bool taken = false;

		while (scanner.depth && token >= scanner.scopes[scanner.depth - 1].range.end)
			scanner.depth--;
		WF_TRY(scan_token(&scanner, &taken, err));
		if (source->work > WF_SOURCE_WORK_MAX)
			return wf_fail(err, WF_BAD_INPUT, token->line,
				       "its lists take more steps to read than the limit, %d",
				       WF_SOURCE_WORK_MAX);
		if (taken)
			continue;
		if (token >= scanner.brackets_end && token->reach &&
		    (token->text[0] != '{' || source->language == WF_PYTHON))
			scanner.brackets_end = token + token->reach;
		scanner.rest.at++;
	}
	return WF_OK;
}
