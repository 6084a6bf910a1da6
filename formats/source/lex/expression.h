/* Constant integer expressions, by each language's own precedence. */
#ifndef WF_FORMATS_SOURCE_LEX_EXPRESSION_H
#define WF_FORMATS_SOURCE_LEX_EXPRESSION_H

#include "formats/source/lex/symbols.h"

/* The value of a constant, of true or false, or of Arduino's B01010101. */
struct wf_number wf_constant_named(const struct wf_symbols *symbols, const struct wf_token *name);

/* The whole of a range that is not empty. Brackets need not be paired. */
struct wf_number wf_evaluate(struct wf_range range, enum wf_notation language,
			     const struct wf_symbols *symbols);

#endif
