/* The walk over a file's tokens that finds its arrays. */
#ifndef WF_FORMATS_SOURCE_SCAN_SCANNER_H
#define WF_FORMATS_SOURCE_SCAN_SCANNER_H

#include "formats/source/scan/arrays.h"

/* A struct, a dict or an array of arrays: what it holds is named after it. */
struct wf_nesting {
	char name[WF_ARRAY_NAME_MAX];
	struct wf_symbol *symbol;
	struct wf_range range;
	unsigned rows;
	size_t row_size;
};

struct wf_scanner {
	struct wf_source *source;
	struct wf_range all, rest;
	struct wf_nesting scopes[WF_NESTING_MAX];
	size_t depth;
	const struct wf_token *function; /* the last one defined */
	const struct wf_token *node;	 /* the last devicetree node opened */
	const struct wf_token
		*brackets_end; /* of the outermost round or square ones that are open */
	const struct wf_token *constants_end; /* of a "const" declaration */
};

/* The token that far before `token`, or NULL. */
const struct wf_token *wf_scanner_back(const struct wf_scanner *scanner,
				       const struct wf_token *token, size_t distance);
/* "load_luts()" in a function, else "line-12". */
void wf_scanner_name_place(const struct wf_scanner *scanner, struct wf_array *array);

/* What a statement that begins at the next token does to names: constants, enums, patches. */
enum wf_status wf_scan_name(struct wf_scanner *scanner, struct wf_error *err);
/* `name` gets a value that is no list. */
enum wf_status wf_scan_scalar(struct wf_scanner *scanner, const struct wf_token *name,
			      struct wf_range value, struct wf_error *err);

#endif
