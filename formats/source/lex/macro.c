#include "formats/source/lex/preprocess.h"

enum {
	ARGUMENTS_MAX = 32,
	WORK_MAX = 8 * WF_TOKENS_MAX,
};

struct arguments {
	struct wf_range items[ARGUMENTS_MAX];
	size_t count;
	const struct wf_token *close;
};

/* False unless a whole list in brackets is next. */
static bool take_arguments(struct wf_expander *expander, struct wf_range rest,
			   struct arguments *arguments)
{
	size_t depth = 0;

	if (!wf_accept(&rest, "("))
		return false;
	for (const struct wf_token *start = rest.at; rest.at != rest.end; rest.at++) {
		expander->work++;
		if (depth == 0 && wf_token_is(rest.at, ", )")) {
			if (arguments->count < ARGUMENTS_MAX)
				arguments->items[arguments->count++] =
					(struct wf_range){ start, rest.at };
			start = rest.at + 1;
			if (rest.at->text[0] == ')') {
				arguments->close = rest.at;
				return true;
			}
		}
		if (wf_token_is(rest.at, "#"))
			return false;
		depth = depth + wf_token_is(rest.at, "(") - wf_token_is(rest.at, ")");
	}
	return false;
}

/* What the token stands for, if it is a parameter that has an argument. */
static bool find_argument(const struct wf_macro *macro, const struct arguments *arguments,
			  const struct wf_token *token, struct wf_range *argument)
{
	struct wf_range parameters = macro->parameters, parameter;

	for (size_t i = 0; i < arguments->count && wf_next_item(&parameters, ",", &parameter);
	     i++) {
		*argument = arguments->items[i];
		if (wf_token_is(wf_peek(parameter, 0), "...") &&
		    wf_token_is(token, "__VA_ARGS__")) {
			argument->end = arguments->close;
			return true;
		}
		if (wf_peek(parameter, 0) && wf_tokens_same(parameter.at, token))
			return true;
	}
	return false;
}

static enum wf_status substitute(struct wf_expander *expander, const struct wf_macro *macro,
				 const struct arguments *arguments, struct wf_tokens *body,
				 struct wf_error *err)
{
	struct wf_range argument;

	for (const struct wf_token *token = macro->body.at; token != macro->body.end; token++) {
		expander->work++;
		if (token->type == WF_TOKEN_NAME &&
		    find_argument(macro, arguments, token, &argument))
			WF_TRY(wf_expand(expander, argument, body, err));
		else
			WF_TRY(wf_tokens_add(body, token, err));
	}
	return WF_OK;
}

static enum wf_status expand_macro(struct wf_expander *expander, struct wf_symbol *symbol,
				   const struct arguments *arguments, struct wf_tokens *out,
				   struct wf_error *err)
{
	struct wf_range body = symbol->macro.body;
	struct wf_tokens substituted = { 0 };
	enum wf_status status = WF_OK;

	expander->depth++;
	if (symbol->macro.parameters.at) {
		status = substitute(expander, &symbol->macro, arguments, &substituted, err);
		body = wf_tokens_range(&substituted);
	}
	symbol->expanding = true;
	if (status == WF_OK)
		status = wf_expand(expander, body, out, err);
	symbol->expanding = false;
	expander->depth--;
	wf_tokens_free(&substituted);
	return status;
}

enum wf_status wf_expand_next(struct wf_expander *expander, struct wf_range *rest,
			      struct wf_tokens *out, struct wf_error *err)
{
	const struct wf_token *token = rest->at++;
	struct wf_symbol *symbol =
		token->type == WF_TOKEN_NAME
			? wf_symbol_find(expander->symbols, wf_token_slice(token))
			: NULL;
	struct arguments arguments;
	const size_t first = out->count;

	arguments.count = 0;
	arguments.close = NULL;
	if (++expander->work > WORK_MAX)
		return wf_fail(err, WF_BAD_INPUT, token->line,
			       "macros expand to more than the limit, %d tokens", WORK_MAX);
	if (!symbol || !symbol->macro.name || symbol->expanding ||
	    (symbol->macro.parameters.at && !take_arguments(expander, *rest, &arguments)))
		return wf_tokens_add(out, token, err);
	if (expander->depth == WF_NESTING_MAX)
		return wf_fail(err, WF_BAD_INPUT, token->line,
			       "macros nest deeper than the limit, %d", WF_NESTING_MAX);
	if (symbol->macro.parameters.at)
		rest->at = arguments.close + 1;
	WF_TRY(expand_macro(expander, symbol, &arguments, out, err));
	/* A call that a macro makes, and all that a header's macro makes, stands where it is used.
	 */
	for (size_t i = first; i < out->count && !token->included; i++) {
		if (out->items[i].included ||
		    (symbol->macro.parameters.at && out->items[i].line < token->line))
			out->items[i].line = token->line;
		out->items[i].included = false;
	}
	if (out->count > first) {
		out->items[first].column = token->column;
		out->items[first].starts_line = token->starts_line;
		if (symbol->macro.doubt)
			out->items[first].doubt = symbol->macro.doubt;
	}
	return WF_OK;
}

enum wf_status wf_expand(struct wf_expander *expander, struct wf_range range, struct wf_tokens *out,
			 struct wf_error *err)
{
	while (range.at != range.end)
		WF_TRY(wf_expand_next(expander, &range, out, err));
	return WF_OK;
}
