/* What a source file says about each name that it uses. */
#ifndef WF_FORMATS_SOURCE_LEX_SYMBOLS_H
#define WF_FORMATS_SOURCE_LEX_SYMBOLS_H

#include "formats/source/lex/token.h"

enum {
	WF_SYMBOLS_MAX = 1 << 17
};

struct wf_macro {
	const struct wf_token *name; /* NULL while it is not defined */
	struct wf_range parameters;  /* NULLs for an object macro */
	struct wf_range body;
	const struct wf_token *doubt;
};

enum wf_constancy {
	WF_UNASSIGNED,
	WF_CONSTANT,
	WF_VARIABLE
};

struct wf_symbol {
	struct wf_symbol *next;
	struct wf_slice name;

	struct wf_macro macro;
	bool expanding;
	bool undefined;		      /* by #undef, so an #if may be sure of it */
	bool given;		      /* by -D */
	const struct wf_token *doubt; /* of being undefined, or of the constant */

	enum wf_constancy constancy;
	int64_t value;

	size_t array;	       /* 1 + the index of the last array of this name; else 0 */
	bool many_arrays;      /* so that the name alone does not say which is meant */
	int patch_line;	       /* where the code writes into it; else 0 */
	struct wf_range items; /* its value, if that is a struct, a dict or a list of lists */
	bool many_items;
	bool named_here; /* in the file itself, and not only in a header */
};

struct wf_number {
	int64_t value; /* an unknown name counts as 0, as it does in an #if */
	/* The first name with no known value, or what could not be worked out; else NULL. */
	const struct wf_token *unknown;
	const struct wf_token *doubt;
};

/* Start from { 0 }. */
struct wf_symbols {
	struct wf_symbol **buckets;
	size_t count;
	/* If set, it reads each operand that is no plain number, and steps past it. */
	struct wf_number (*resolve)(void *context, struct wf_range *rest);
	void *context;
};

/* NULL if the name is new. */
struct wf_symbol *wf_symbol_find(const struct wf_symbols *symbols, struct wf_slice name);
/* Finds or adds the token's name. The symbol never moves. */
enum wf_status wf_symbol_enter(struct wf_symbols *symbols, const struct wf_token *name,
			       struct wf_symbol **symbol, struct wf_error *err);
void wf_symbols_free(struct wf_symbols *symbols);

#endif
