#include "formats/source/scan/naming.h"
#include "formats/source/scan/scanner.h"

enum {
	PATH_MAX_TOKENS = 12,
	CONDITION_MAX_TOKENS = 48,
};

static bool sends_command(const struct wf_token *callee)
{
	return wf_mentions(wf_token_slice(callee), "cmd") ||
	       wf_mentions(wf_token_slice(callee), "command");
}

static bool sends_data(const struct wf_token *callee)
{
	return wf_mentions(wf_token_slice(callee), "data") && !sends_command(callee);
}

/* A number, a constant's name, or a string of one byte. */
static int command_in(struct wf_source *source, struct wf_range argument)
{
	if (argument.at == argument.end)
		return WF_NO_COMMAND;

	const struct wf_number number = wf_source_evaluate(source, argument);
	if (!number.unknown)
		return number.value >= 0 && number.value <= UINT8_MAX ? (int)number.value
								      : WF_NO_COMMAND;
	if (argument.at->type != WF_TOKEN_STRING)
		return wf_token_is_name(argument.end - 1) ? wf_command_named(argument.end - 1)
							  : WF_NO_COMMAND;

	struct wf_draft draft = wf_draft_begin(source, argument.at);
	const int command = wf_draft_read(&draft, argument) && draft.array.count == 1
				    ? wf_value_byte(wf_array_values(source, &draft.array))
				    : WF_NO_COMMAND;
	wf_draft_drop(&draft);
	return command;
}

/* Appends the first argument that is a list. */
static bool read_list_argument(struct wf_draft *draft, struct wf_range arguments)
{
	struct wf_range argument;

	while (wf_next_item(&arguments, ",", &argument))
		if (wf_draft_read(draft, argument))
			return true;
	return false;
}

/* A call with no list sends one byte, or something that only the running program knows. */
static void read_data_call(struct wf_draft *draft, struct wf_range arguments)
{
	struct wf_range last = arguments, argument;
	size_t count = 0;

	if (read_list_argument(draft, arguments) || arguments.at == arguments.end)
		return;
	for (; wf_next_item(&arguments, ",", &argument); count++)
		if (argument.at != argument.end)
			last = argument;

	const struct wf_number number = wf_source_evaluate(draft->source, last);
	if (count > 1)
		draft->array.computed = number.unknown ? number.unknown : last.at;
	if (number.doubt)
		draft->array.doubt = number.doubt;
	wf_draft_put(draft, (struct wf_value){ number.value, last.at, number.unknown });
}

/* The bracket of the next statement, if that is a call such as epd->send_data(...). */
static const struct wf_token *next_data_call(struct wf_range rest)
{
	for (int i = 0; i < PATH_MAX_TOKENS && rest.at != rest.end; i++, rest.at++) {
		if (wf_token_is(rest.at, "(") && rest.at->reach)
			return i && wf_token_is_name(rest.at - 1) && sends_data(rest.at - 1)
				       ? rest.at
				       : NULL;
		if (!wf_token_is_name(rest.at) && !wf_token_is(rest.at, "; ? . -> ::"))
			break;
	}
	return NULL;
}

static bool ends_in_zero(const struct wf_source *source, const struct wf_token *bracket)
{
	const struct wf_token *closer = bracket + bracket->reach;
	const struct wf_number number =
		wf_source_evaluate(source, (struct wf_range){ closer - 1, closer });

	return !number.unknown && number.value == 0 && wf_token_is(closer - 2, "( ,");
}

/* The callee, if the next statement is a branch or a loop that sends more data. */
static const struct wf_token *data_call_under_condition(const struct wf_source *source,
							struct wf_range rest,
							const struct wf_token *sender)
{
	while (wf_accept(&rest, "; ?"))
		continue;
	if (!wf_accept(&rest, "if for while switch match"))
		return NULL;
	for (int i = 0; i < CONDITION_MAX_TOKENS && wf_peek(rest, 1); i++, rest.at++) {
		if (wf_token_is(rest.at, "} def"))
			break;
		if (!wf_token_is_name(rest.at) || !wf_token_is(rest.at + 1, "(") ||
		    !rest.at[1].reach)
			continue;
		if (sends_command(rest.at) || wf_tokens_same(rest.at, sender))
			break;
		/* Zeros only pad the table, as reading it does. */
		if (sends_data(rest.at) && !ends_in_zero(source, rest.at + 1))
			return rest.at;
	}
	return NULL;
}

/* The command may follow a handle, as in send(spi, 0x32, ...). */
static int take_command(struct wf_source *source, struct wf_range *arguments)
{
	struct wf_range argument;
	int command = WF_NO_COMMAND;

	for (int i = 0;
	     i < 2 && command == WF_NO_COMMAND && wf_next_item(arguments, ",", &argument); i++)
		command = command_in(source, argument);
	return command;
}

enum wf_status wf_scan_call(struct wf_scanner *scanner, bool *taken, struct wf_error *err)
{
	const struct wf_token *callee = scanner->rest.at, *bracket = callee + 1;
	struct wf_range arguments = wf_inside(bracket);
	struct wf_range rest = { arguments.end + 1, scanner->rest.end };
	const int command =
		sends_data(callee) ? WF_NO_COMMAND : take_command(scanner->source, &arguments);
	struct wf_draft draft = wf_draft_begin(scanner->source, callee);

	*taken = false;
	if (sends_command(callee)) {
		scanner->command = command;
		scanner->command_at = callee;
	}
	if (!wf_is_lut_command(command))
		return WF_OK;
	if (read_list_argument(&draft, arguments) || sends_command(callee)) {
		while ((bracket = next_data_call(rest)) != NULL) {
			if (bracket->branch != callee->branch)
				draft.array.computed = bracket;
			read_data_call(&draft, wf_inside(bracket));
			rest.at = bracket + bracket->reach + 1;
		}
	}
	if (draft.array.count < UC_GROUP_SIZE) {
		wf_draft_drop(&draft);
		return WF_OK;
	}
	if (!draft.array.computed)
		draft.array.computed = data_call_under_condition(scanner->source, rest, callee);
	*taken = true;
	scanner->rest = rest;
	draft.array.command = command;
	wf_scanner_name_place(scanner, &draft.array);
	return wf_draft_keep(&draft, err);
}
