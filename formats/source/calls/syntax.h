/* Functions and statements, as far as the four languages agree on them. */
#ifndef WF_FORMATS_SOURCE_CALLS_SYNTAX_H
#define WF_FORMATS_SOURCE_CALLS_SYNTAX_H

#include "formats/source/lex/token.h"

enum {
	WF_FUNCTIONS_MAX = 4096
};

struct wf_function {
	const struct wf_token *name, *owner;
	struct wf_range parameters, body; /* the parameters lack "self" */
	bool sends;			  /* itself, or through another */
	bool running;
};

enum wf_statement_type {
	WF_STATEMENT_SIMPLE,
	WF_STATEMENT_BLOCK,
	WF_STATEMENT_IF,
	WF_STATEMENT_LOOP,
	WF_STATEMENT_SWITCH,
	WF_STATEMENT_CASE, /* the label alone; the default's head is empty */
};

struct wf_statement {
	enum wf_statement_type type;
	struct wf_range all;
	struct wf_range head; /* the condition; or a simple statement, without its ';' */
	struct wf_range body, otherwise;
};

/* Finds the next definition, and steps past it. Start from { 0 }, since it keeps the class. */
bool wf_next_function(enum wf_notation language, struct wf_range *rest,
		      struct wf_function *function);
/* The name in a parameter's declaration, or NULL. */
const struct wf_token *wf_parameter_name(enum wf_notation language, struct wf_range parameter);
/* False when none is left. */
bool wf_next_statement(enum wf_notation language, struct wf_range *rest,
		       struct wf_statement *statement);
/* Whether the token is a name with arguments after it, and no keyword. */
bool wf_is_call(const struct wf_token *token, const struct wf_token *end);

#endif
