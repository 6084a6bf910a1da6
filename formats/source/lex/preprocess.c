#include "formats/source/lex/preprocess.h"

#include <stdlib.h>

#include "formats/source/lex/expression.h"

enum {
	LIST_COMMAS_MIN = 5 /* in a macro that may hold a table */
};

enum branch_state {
	TAKEN,
	KEPT, /* skipped for want of a definition, yet read for its declarations */
	SKIPPED,
};

/* An #if with its #elif and #else branches. */
struct chain {
	enum branch_state state;
	bool decided; /* some branch was taken */
	bool sure;    /* and no definition from outside could change that */
	const struct wf_token *doubt;
	size_t first_change;
	uint32_t branch;
};

/* A #define or an #undef, and what it replaced. */
struct change {
	struct wf_symbol *symbol;
	struct wf_macro before;
	bool was_undefined;
	const struct wf_token *defined;
};

struct preprocessor {
	struct wf_expander expander;
	struct wf_tokens *out;
	struct chain chains[WF_NESTING_MAX + 1]; /* the first stands for the whole file */
	size_t depth;
	struct change *changes;
	size_t change_count;
	bool in_value;
	const struct wf_token *pending_doubt; /* for the next token of the value */
};

static struct wf_token mark(const char *text, int line)
{
	return (struct wf_token){ .text = text, .size = 1, .line = line, .type = WF_TOKEN_MARK };
}

/* Follows whether the output stands between declarations, or within a value. */
static void stamp(struct preprocessor *p, size_t first)
{
	for (size_t i = first; i < p->out->count; i++) {
		struct wf_token *token = &p->out->items[i];
		const bool block = wf_token_is(token, "{") && i > 1 &&
				   wf_token_is(token - 1, ") const") &&
				   !wf_token_is(token - 2, "]");

		token->branch = p->chains[p->depth].branch;
		if (p->pending_doubt)
			token->doubt = p->pending_doubt;
		p->pending_doubt = NULL;
		if (block || wf_token_is(token, ";"))
			p->in_value = false;
		else if (token->type == WF_TOKEN_NUMBER || wf_token_is(token, "= , ]"))
			p->in_value = true;
	}
}

static enum wf_status put_list_macro(struct preprocessor *p, const struct wf_macro *macro,
				     struct wf_error *err)
{
	const int line = macro->name->line;
	const struct wf_token head[] = { mark(";", line), mark("#", line), *macro->name,
					 mark("=", line) };
	const size_t first = p->out->count;
	size_t commas = 0;

	for (const struct wf_token *token = macro->body.at; token != macro->body.end; token++)
		commas += wf_token_is(token, ",");
	if (commas < LIST_COMMAS_MIN || macro->parameters.at)
		return WF_OK;
	for (size_t i = 0; i < WF_COUNT(head); i++)
		WF_TRY(wf_tokens_add(p->out, &head[i], err));
	WF_TRY(wf_expand(&p->expander, macro->body, p->out, err));
	WF_TRY(wf_tokens_add(p->out, &head[0], err));
	stamp(p, first);
	return WF_OK;
}

/* A macro's body may use macros defined after it, so it is read as late as can be. */
static enum wf_status put_list_macros(struct preprocessor *p, size_t first, struct wf_error *err)
{
	for (size_t i = first; i < p->change_count; i++) {
		const struct change *change = &p->changes[i];

		if (change->defined && change->symbol->macro.name == change->defined)
			WF_TRY(put_list_macro(p, &change->symbol->macro, err));
	}
	return WF_OK;
}

static enum wf_status close_branch(struct preprocessor *p, struct wf_error *err)
{
	struct chain *chain = &p->chains[p->depth];

	if (chain->state == KEPT)
		WF_TRY(put_list_macros(p, chain->first_change, err));
	for (size_t i = p->change_count; i-- > chain->first_change;) {
		const struct change *change = &p->changes[i];

		if (chain->state == KEPT) {
			change->symbol->macro = change->before;
			change->symbol->undefined = change->was_undefined;
		}
		if (chain->doubt && !change->symbol->given)
			change->symbol->macro.doubt = chain->doubt;
	}
	if (chain->state == KEPT)
		p->change_count = chain->first_change;
	return WF_OK;
}

/* "defined NAME" as a token: 1, 0, or the name itself where nothing is known of it. */
static struct wf_token definedness(const struct preprocessor *p, const struct wf_token *name)
{
	const struct wf_symbol *symbol = wf_symbol_find(p->expander.symbols, wf_token_slice(name));
	struct wf_token token = *name;

	if (symbol && (symbol->macro.name || symbol->undefined)) {
		token = mark(symbol->macro.name ? "1" : "0", name->line);
		token.type = WF_TOKEN_NUMBER;
		token.doubt = symbol->macro.doubt;
	}
	return token;
}

static enum wf_status expand_condition(struct preprocessor *p, struct wf_range rest, bool of_name,
				       struct wf_tokens *tokens, struct wf_error *err)
{
	while (rest.at != rest.end) {
		if (!of_name && !wf_accept(&rest, "defined")) {
			WF_TRY(wf_expand_next(&p->expander, &rest, tokens, err));
			continue;
		}

		const bool bracket = wf_accept(&rest, "(");
		if (!wf_peek(rest, 0))
			break;

		const struct wf_token token = definedness(p, rest.at++);
		WF_TRY(wf_tokens_add(tokens, &token, err));
		if (of_name)
			break;
		if (bracket)
			wf_accept(&rest, ")");
	}
	return WF_OK;
}

/* The token of the directive, which lasts, for one of its expansion, which does not. */
static const struct wf_token *original(struct wf_range directive, const struct wf_token *token)
{
	const struct wf_token *name = NULL;

	for (const struct wf_token *at = directive.at + 1; at < directive.end; at++) {
		if (at->text == token->text)
			return at;
		if (!name && at->type == WF_TOKEN_NAME && !wf_token_is(at, "defined"))
			name = at;
	}
	return name ? name : directive.at;
}

static enum wf_status test(struct preprocessor *p, struct wf_range directive, bool *holds,
			   const struct wf_token **doubt, struct wf_error *err)
{
	const bool negated = wf_token_is(directive.at, "ifndef elifndef");
	const bool of_name = negated || wf_token_is(directive.at, "ifdef elifdef");
	struct wf_tokens tokens = { 0 };
	const enum wf_status status = expand_condition(
		p, (struct wf_range){ directive.at + 1, directive.end }, of_name, &tokens, err);

	*holds = wf_token_is(directive.at, "else");
	if (status == WF_OK && tokens.count && !*holds) {
		const struct wf_number number =
			wf_evaluate(wf_tokens_range(&tokens), WF_C, p->expander.symbols);

		*holds = (number.value != 0) != negated;
		*doubt = number.unknown ? original(directive, number.unknown) : number.doubt;
	}
	wf_tokens_free(&tokens);
	return status;
}

static enum wf_status open_branch(struct preprocessor *p, struct wf_range directive,
				  struct wf_error *err)
{
	struct chain *chain = &p->chains[p->depth];
	const struct wf_token *doubt = NULL;
	bool holds = false;

	chain->first_change = p->change_count;
	chain->branch = chain[-1].branch;
	chain->state = SKIPPED;
	if (chain[-1].state == SKIPPED || chain->sure)
		return WF_OK;
	WF_TRY(test(p, directive, &holds, &doubt, err));
	chain->sure = holds && !doubt;
	if (holds && !chain->decided) {
		chain->state = TAKEN;
		chain->decided = true;
		/* A branch that holds by a test of its own settles the doubts before it. */
		if (!wf_token_is(directive.at, "else"))
			chain->doubt = NULL;
	} else if ((holds || doubt) && !p->in_value) {
		chain->state = KEPT;
		chain->branch = (uint32_t)directive.at->line;
	}
	if (!chain->doubt)
		chain->doubt = doubt;
	return WF_OK;
}

static enum wf_status obey_condition(struct preprocessor *p, struct wf_range directive,
				     struct wf_error *err)
{
	if (wf_token_is(directive.at, "if ifdef ifndef")) {
		if (p->depth == WF_NESTING_MAX)
			return wf_fail(err, WF_BAD_INPUT, directive.at->line,
				       "#if nests deeper than the limit, %d", WF_NESTING_MAX);
		p->chains[++p->depth] = (struct chain){ 0 };
		return open_branch(p, directive, err);
	}
	if (p->depth == 0)
		return wf_fail(err, WF_BAD_INPUT, directive.at->line, "#%.*s without #if",
			       (int)directive.at->size, directive.at->text);
	WF_TRY(close_branch(p, err));
	if (!wf_token_is(directive.at, "endif"))
		return open_branch(p, directive, err);
	if (p->in_value && p->chains[p->depth].doubt)
		p->pending_doubt = p->chains[p->depth].doubt;
	p->depth--;
	return WF_OK;
}

static struct wf_macro parse_macro(struct wf_range rest)
{
	struct wf_macro macro = { .name = rest.at++ };

	macro.body = rest;
	if (wf_token_is(wf_peek(rest, 0), "(") &&
	    rest.at->text == macro.name->text + macro.name->size) {
		const struct wf_token *close = wf_find(rest, ")");

		macro.parameters = (struct wf_range){ rest.at + 1, close ? close : rest.end };
		macro.body.at = close ? close + 1 : rest.end;
	}
	return macro;
}

static enum wf_status obey_definition(struct preprocessor *p, struct wf_range directive,
				      struct wf_error *err)
{
	const bool define = wf_token_is(directive.at++, "define");
	struct chain *chain = &p->chains[p->depth];
	struct wf_symbol *symbol;

	WF_TRY(wf_symbol_enter(p->expander.symbols, directive.at, &symbol, err));
	/* -D is how a user tries another value, so it outranks the file. */
	if (symbol->given)
		return WF_OK;

	struct change *changes = wf_array_grow(p->changes, p->change_count, sizeof(*changes));
	if (!changes)
		return wf_no_memory(err);
	p->changes = changes;
	changes[p->change_count++] = (struct change){ symbol, symbol->macro, symbol->undefined,
						      define ? directive.at : NULL };
	symbol->macro = define ? parse_macro(directive) : (struct wf_macro){ 0 };
	symbol->undefined = !define;
	/* An include guard or a default value leaves nothing open. */
	if (define && chain->state == TAKEN && chain->doubt &&
	    wf_tokens_same(chain->doubt, directive.at))
		chain->doubt = NULL;
	return WF_OK;
}

static enum wf_status obey(struct preprocessor *p, struct wf_range directive, struct wf_error *err)
{
	const struct wf_token *word = wf_peek(directive, 0);

	if (wf_token_is(word, "if ifdef ifndef elif elifdef elifndef else endif"))
		return obey_condition(p, directive, err);
	if (p->chains[p->depth].state == SKIPPED)
		return WF_OK;
	if (wf_token_is(word, "define undef") && wf_token_is_name(wf_peek(directive, 1)))
		return obey_definition(p, directive, err);
	if (wf_token_is(word, "include embed") && p->in_value) {
		const size_t first = p->out->count;

		WF_TRY(wf_expand(&p->expander, directive, p->out, err));
		stamp(p, first);
	}
	return WF_OK;
}

static enum wf_status read_file(struct preprocessor *p, struct wf_range rest,
				enum wf_notation language, struct wf_error *err)
{
	while (rest.at != rest.end) {
		const size_t first = p->out->count;

		if (language == WF_C && rest.at->starts_line && wf_accept(&rest, "#")) {
			const struct wf_token *start = rest.at;

			while (rest.at != rest.end && !rest.at->starts_line)
				rest.at++;
			WF_TRY(obey(p, (struct wf_range){ start, rest.at }, err));
		} else if (p->chains[p->depth].state == SKIPPED) {
			rest.at++;
		} else {
			WF_TRY(wf_expand_next(&p->expander, &rest, p->out, err));
			stamp(p, first);
		}
	}
	return put_list_macros(p, 0, err);
}

enum wf_status wf_preprocess(struct wf_range file, enum wf_notation language,
			     struct wf_symbols *symbols, struct wf_tokens *out,
			     struct wf_error *err)
{
	struct preprocessor p = { .expander = { .symbols = symbols }, .out = out };
	const enum wf_status status = read_file(&p, file, language, err);

	free(p.changes);
	return status;
}
