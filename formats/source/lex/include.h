/* A C file's own header and its quoted includes, from its folder and those under it. */
#ifndef WF_FORMATS_SOURCE_LEX_INCLUDE_H
#define WF_FORMATS_SOURCE_LEX_INCLUDE_H

#include "formats/source/lex/token.h"

enum {
	WF_INCLUDES_MAX = 32,
	WF_INCLUDE_DEPTH_MAX = 4,
	WF_INCLUDE_SIZE_MAX = 256 << 10, /* a larger header is a font or a picture */
};

struct wf_include {
	char *path;
	struct wf_buffer text;
	bool own; /* it has the file's name */
};

/* Start from { 0 }. */
struct wf_includes {
	struct wf_include items[WF_INCLUDES_MAX];
	size_t count;
};

/*
 * Puts the tokens of each included file in the place of its #include, marked as `included` and
 * with that line's number. A file that is absent, elsewhere or past a limit is passed over.
 */
enum wf_status wf_include_headers(const char *path, struct wf_tokens *tokens,
				  struct wf_includes *includes, struct wf_error *err);
void wf_includes_free(struct wf_includes *includes);

#endif
