/* One tolerant tokenizer for the languages that drivers are written in. */
#ifndef WF_FORMATS_SOURCE_LEX_TOKEN_H
#define WF_FORMATS_SOURCE_LEX_TOKEN_H

#include <stdint.h>
#include <string.h>

#include "formats/text.h"

enum {
	WF_TOKENS_MAX = 1 << 21,
	WF_NESTING_MAX = 64, /* of brackets, #if, macros and operators, each */
};

/* A comment that opens so is read as code: it keeps a value that the language has no place for. */
#define WF_LIVE_COMMENT "/* wf: "

enum wf_notation {
	WF_C, /* also C++ and devicetree */
	WF_PYTHON,
	WF_RUST,
	WF_GO,
	WF_LANGUAGE_COUNT
};

enum wf_token_type {
	WF_TOKEN_NAME,
	WF_TOKEN_NUMBER,
	WF_TOKEN_STRING, /* with its prefix and quotes */
	WF_TOKEN_MARK,	 /* an operator, a bracket, or anything else */
};

struct wf_token {
	const char *text;
	/* An undefined name in an #if, were it defined, might have changed what stands here. */
	const struct wf_token *doubt;
	uint32_t size;
	int line;
	uint32_t reach;	 /* from an opening bracket to its partner; else 0 */
	uint32_t branch; /* not 0 in an #if branch that a compiler would skip as things stand */
	uint8_t type;
	bool starts_line, indented;
	bool included;	/* it comes from a header, and has the line of the #include */
	uint8_t column; /* of one that starts a line */
};

/* Start from { 0 }. */
struct wf_tokens {
	struct wf_token *items;
	size_t count;
};

/* From `at` up to, but not including, `end`. */
struct wf_range {
	const struct wf_token *at, *end;
};

enum wf_notation wf_language_of(struct wf_slice text);
/* Appends the tokens, which point into `text`. Comments are dropped. */
enum wf_status wf_tokenize(struct wf_slice text, enum wf_notation language,
			   struct wf_tokens *tokens, struct wf_error *err);
enum wf_status wf_tokens_add(struct wf_tokens *tokens, const struct wf_token *token,
			     struct wf_error *err);
/* Sets `reach` on every bracket that has a partner. */
enum wf_status wf_tokens_pair(struct wf_tokens *tokens, struct wf_error *err);
struct wf_range wf_tokens_range(const struct wf_tokens *tokens);
void wf_tokens_free(struct wf_tokens *tokens);

struct wf_slice wf_token_slice(const struct wf_token *token);
bool wf_token_among(const struct wf_token *token, const char *words);

/*
 * Whether the token is one of the words, which are separated by spaces. NULL is none. Reading
 * source spends most of its time here, and the first character nearly always settles it.
 */
static inline bool wf_token_is(const struct wf_token *token, const char *words)
{
	if (!token || !*words)
		return false;
	if (!words[1])
		return token->size == 1 && token->text[0] == words[0];
	return token->size && strchr(words, token->text[0]) && wf_token_among(token, words);
}
static inline bool wf_token_is_name(const struct wf_token *token)
{
	return token && token->type == WF_TOKEN_NAME;
}

static inline bool wf_tokens_same(const struct wf_token *a, const struct wf_token *b)
{
	return a->size == b->size && memcmp(a->text, b->text, a->size) == 0;
}

/* The token that far into the range, or NULL. */
static inline const struct wf_token *wf_peek(struct wf_range range, size_t ahead)
{
	return range.at != range.end && (size_t)(range.end - range.at) > ahead ? range.at + ahead
									       : NULL;
}
/* Steps over the next token if it is one of the words. */
static inline bool wf_accept(struct wf_range *range, const char *words)
{
	if (range->at == range->end || !wf_token_is(range->at, words))
		return false;
	range->at++;
	return true;
}
/* Steps over one token, or a bracket and all that it holds. */
static inline void wf_skip(struct wf_range *range)
{
	if (range->at != range->end)
		range->at = wf_peek(*range, range->at->reach) ? range->at + range->at->reach + 1
							      : range->end;
}
/* What a paired bracket holds. */
struct wf_range wf_inside(const struct wf_token *bracket);
/* Takes what stands before the next `separator` outside brackets. False when nothing is left. */
bool wf_next_item(struct wf_range *range, const char *separator, struct wf_range *item);
/* The first of the words outside brackets, or NULL. */
const struct wf_token *wf_find(struct wf_range range, const char *words);

#endif
