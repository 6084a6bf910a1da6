#include "formats/source/calls/syntax.h"

enum {
	HEADING_MAX = 64 /* tokens between a function's parameters and its body */
};

bool wf_is_call(const struct wf_token *token, const struct wf_token *end)
{
	return token->type == WF_TOKEN_NAME && token + 1 < end && token[1].text[0] == '(' &&
	       token[1].reach && token + 1 + token[1].reach < end &&
	       !wf_token_is(token, "if elif for while switch match return catch in not and or func "
				   "fn sizeof defined __attribute__");
}

/* The lines from `at` that are indented further than `column`. */
static struct wf_range indented_block(struct wf_range rest, unsigned column)
{
	const struct wf_token *const start = rest.at;

	while (rest.at != rest.end && !(rest.at->starts_line && rest.at->column <= column))
		wf_skip(&rest);
	return (struct wf_range){ start, rest.at };
}

static bool find_body(enum wf_notation language, const struct wf_token *first, struct wf_range rest,
		      struct wf_range *body)
{
	const bool initialisers = wf_token_is(wf_peek(rest, 0), ": ->");

	for (int i = 0; i < HEADING_MAX && rest.at != rest.end; i++, wf_skip(&rest)) {
		if (language == WF_PYTHON && wf_accept(&rest, ":")) {
			*body = indented_block(rest, first->column);
			return true;
		}
		if (wf_token_is(rest.at, "{")) {
			*body = wf_inside(rest.at);
			return rest.at->reach != 0;
		}
		if (wf_token_is(rest.at, "; = } )") ||
		    (language == WF_C && !initialisers &&
		     !wf_token_is(rest.at, "const override final noexcept")))
			break;
	}
	return false;
}

/* Where the definition begins, if the token is the name in one. */
static const struct wf_token *definition_at(enum wf_notation language, struct wf_range before,
					    const struct wf_token *name)
{
	if (language == WF_C)
		return name;
	if (name == before.at)
		return NULL;
	if (wf_token_is(name - 1, "def fn func"))
		return name - 1 > before.at && wf_token_is(name - 2, "async") ? name - 2 : name - 1;
	return language == WF_GO && wf_token_is(name - 1, ")") && !name->starts_line ? name : NULL;
}

bool wf_next_function(enum wf_notation language, struct wf_range *rest,
		      struct wf_function *function)
{
	const struct wf_range all = *rest;

	for (; wf_peek(*rest, 2); rest->at++) {
		const struct wf_token *name = rest->at, *bracket = name + 1;

		if (name->type != WF_TOKEN_NAME)
			continue;
		if (wf_token_is(name, "class") && wf_token_is_name(name + 1))
			function->owner = name + 1;
		/* Rust's type parameters. */
		for (int i = 0; language == WF_RUST && wf_token_is(name + 1, "<") &&
				i < HEADING_MAX && bracket + 1 < rest->end && !bracket->reach;
		     i++)
			bracket++;

		const struct wf_token *first = definition_at(language, all, name);
		if (!first || bracket->text[0] != '(' || !bracket->reach ||
		    (bracket == name + 1 && !wf_is_call(name, rest->end)) ||
		    !find_body(language, first,
			       (struct wf_range){ bracket + bracket->reach + 1, rest->end },
			       &function->body))
			continue;
		function->name = name;
		if (name - all.at >= 2 && wf_token_is(name - 1, "::"))
			function->owner = name - 2;
		function->parameters = wf_inside(bracket);

		struct wf_range others = function->parameters, self;
		if (wf_next_item(&others, ",", &self) && wf_find(self, "self cls void") &&
		    !wf_find(self, "*"))
			function->parameters = others;
		rest->at = function->body.end;
		return true;
	}
	return false;
}

const struct wf_token *wf_parameter_name(enum wf_notation language, struct wf_range parameter)
{
	const struct wf_token *name = NULL;

	for (; parameter.at != parameter.end && !wf_token_is(parameter.at, "= :");
	     wf_skip(&parameter))
		if (parameter.at->type == WF_TOKEN_NAME && !(name && language == WF_GO))
			name = parameter.at;
	return name;
}

static struct wf_range take_simple(enum wf_notation language, struct wf_range *rest)
{
	const struct wf_token *const start = rest->at;
	const bool lines_end = language == WF_PYTHON || language == WF_GO;

	do
		wf_skip(rest);
	while (rest->at != rest->end && rest->at->text[0] != ';' &&
	       !(lines_end && rest->at->starts_line &&
		 !wf_token_is(rest->at - 1, ". , + | && ||")));

	const struct wf_range simple = { start, rest->at };
	wf_accept(rest, ";");
	return simple;
}

/* Up to the mark, which stays next; all that is left if there is none. */
static struct wf_range take_until(struct wf_range *rest, const char *mark)
{
	const struct wf_token *const start = rest->at, *found = wf_find(*rest, mark);

	rest->at = found ? found : rest->end;
	return (struct wf_range){ start, rest->at };
}

static struct wf_range take_head(enum wf_notation language, struct wf_range *rest)
{
	if (language != WF_C)
		return take_until(rest, language == WF_PYTHON ? ":" : "{");
	wf_accept(rest, "constexpr");
	if (!wf_token_is(wf_peek(*rest, 0), "(") || !wf_peek(*rest, rest->at->reach))
		return (struct wf_range){ rest->at, rest->at };

	const struct wf_range head = wf_inside(rest->at);
	wf_skip(rest);
	return head;
}

static bool take_statement(enum wf_notation language, struct wf_range *rest, unsigned depth,
			   struct wf_statement *statement);

static struct wf_range take_body(enum wf_notation language, const struct wf_token *keyword,
				 struct wf_range *rest, unsigned depth)
{
	struct wf_range body = { rest->at, rest->at };
	struct wf_statement inner;

	if (language == WF_PYTHON) {
		wf_accept(rest, ":");
		body = indented_block(*rest, keyword->column);
		rest->at = body.end;
	} else if (!wf_accept(rest, ";") && take_statement(language, rest, depth + 1, &inner)) {
		body = inner.type == WF_STATEMENT_BLOCK ? inner.body : inner.all;
	}
	return body;
}

/* A chain of "else if" is stepped over in a loop, however long it is. */
static struct wf_range take_otherwise(enum wf_notation language, const struct wf_token *keyword,
				      struct wf_range *rest, unsigned depth)
{
	const struct wf_token *chain = NULL;

	while (wf_token_is(wf_peek(*rest, 0), "else elif") &&
	       (language != WF_PYTHON || rest->at->column == keyword->column)) {
		wf_accept(rest, "else");
		if (!wf_accept(rest, "if elif")) {
			const struct wf_range last = take_body(language, keyword, rest, depth);

			return chain ? (struct wf_range){ chain, rest->at } : last;
		}
		chain = chain ? chain : rest->at - 1;
		take_head(language, rest);
		take_body(language, keyword, rest, depth);
	}
	return (struct wf_range){ chain ? chain : rest->at, rest->at };
}

static enum wf_statement_type type_of(enum wf_notation language, const struct wf_token *word)
{
	if (word->type != WF_TOKEN_NAME)
		return word->text[0] == '{' && word->reach && language != WF_PYTHON
			       ? WF_STATEMENT_BLOCK
			       : WF_STATEMENT_SIMPLE;
	if (wf_token_is(word, "if elif"))
		return WF_STATEMENT_IF;
	if (wf_token_is(word, language == WF_C	    ? "for while do"
			      : language == WF_RUST ? "for while loop"
						    : "for while"))
		return WF_STATEMENT_LOOP;
	if (language == WF_PYTHON)
		return wf_token_is(word, "with try finally else except def class")
			       ? WF_STATEMENT_BLOCK
			       : WF_STATEMENT_SIMPLE;
	if (wf_token_is(word, language == WF_RUST ? "match" : "switch"))
		return WF_STATEMENT_SWITCH;
	if (wf_token_is(word, "try catch unsafe"))
		return WF_STATEMENT_BLOCK;
	return wf_token_is(word, "case default") ? WF_STATEMENT_CASE : WF_STATEMENT_SIMPLE;
}

static void take_compound(enum wf_notation language, struct wf_range *rest, unsigned depth,
			  struct wf_statement *statement)
{
	const struct wf_token *keyword = rest->at++;

	statement->head = take_head(language, rest);
	statement->body = take_body(language, keyword, rest, depth);
	if (statement->type == WF_STATEMENT_IF)
		statement->otherwise = take_otherwise(language, keyword, rest, depth);
	if (wf_token_is(keyword, "except catch def class"))
		statement->body.end = statement->body.at;
	if (wf_token_is(keyword, "do") && wf_accept(rest, "while")) {
		statement->head = take_head(language, rest);
		wf_accept(rest, ";");
		/* What macros wrap their statements in. */
		if (wf_token_is(wf_peek(statement->head, 0), "0 false"))
			statement->type = WF_STATEMENT_BLOCK;
	}
}

static bool take_statement(enum wf_notation language, struct wf_range *rest, unsigned depth,
			   struct wf_statement *statement)
{
	while (wf_accept(rest, "; async"))
		continue;
	if (rest->at == rest->end)
		return false;
	*statement = (struct wf_statement){ .all.at = rest->at };
	if (depth < WF_NESTING_MAX && wf_peek(*rest, rest->at->reach))
		statement->type = type_of(language, rest->at);
	if (statement->type == WF_STATEMENT_SIMPLE) {
		statement->head = take_simple(language, rest);
	} else if (statement->type == WF_STATEMENT_CASE) {
		rest->at++;
		statement->head = take_until(rest, ":");
		wf_accept(rest, ":");
	} else if (rest->at->reach) {
		statement->body = wf_inside(rest->at);
		wf_skip(rest);
	} else {
		take_compound(language, rest, depth, statement);
	}
	statement->all.end = rest->at;
	return true;
}

bool wf_next_statement(enum wf_notation language, struct wf_range *rest,
		       struct wf_statement *statement)
{
	return take_statement(language, rest, 0, statement);
}
