/* Constant integer expressions, by each language's own precedence. */
#ifndef WF_FORMATS_SOURCE_LEX_EXPRESSION_H
#define WF_FORMATS_SOURCE_LEX_EXPRESSION_H

#include "formats/source/lex/symbols.h"

struct wf_number {
	int64_t value; /* an unknown name counts as 0, as it does in an #if */
	/* The first name with no known value, or what could not be worked out. NULL if all is well.
	 */
	const struct wf_token *unknown;
	const struct wf_token *doubt;
};

/* The whole of a range that is not empty. Brackets need not be paired. */
struct wf_number wf_evaluate(struct wf_range range, enum wf_language language,
			     const struct wf_symbols *symbols);

#endif
