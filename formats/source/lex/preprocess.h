/*
 * The C preprocessor, as far as tables need it. Includes are in place already. A name that neither
 * the file nor -D defines is undefined, as to a compiler, with two differences. What depends on
 * that is marked with a `doubt`. And whole declarations in a branch skipped for that reason alone
 * are kept, marked with a `branch`, because drivers often sit inside an #ifdef of their build
 * system.
 */
#ifndef WF_FORMATS_SOURCE_LEX_PREPROCESS_H
#define WF_FORMATS_SOURCE_LEX_PREPROCESS_H

#include "formats/source/lex/symbols.h"

/* Start from { .symbols }. */
struct wf_expander {
	struct wf_symbols *symbols;
	size_t work;
	unsigned depth;
};

/* Appends the next token of `rest`, or the expansion of the macro that it names, and steps on. */
enum wf_status wf_expand_next(struct wf_expander *expander, struct wf_range *rest,
			      struct wf_tokens *out, struct wf_error *err);
enum wf_status wf_expand(struct wf_expander *expander, struct wf_range range, struct wf_tokens *out,
			 struct wf_error *err);

/*
 * Appends the file with its directives obeyed and its macros expanded. A macro that holds a list
 * comes out as "# NAME = body ;". An #include within a value stays, as "include" and the file.
 */
enum wf_status wf_preprocess(struct wf_range file, enum wf_notation language,
			     struct wf_symbols *symbols, struct wf_tokens *out,
			     struct wf_error *err);

#endif
