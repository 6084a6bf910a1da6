#include "formats/source/lex/token.h"

#include <stdlib.h>
#include <string.h>

enum wf_status wf_tokens_add(struct wf_tokens *tokens, const struct wf_token *token,
			     struct wf_error *err)
{
	if (tokens->count == WF_TOKENS_MAX)
		return wf_fail(err, WF_BAD_INPUT, token->line,
			       "the source is too long: the limit is %d tokens", WF_TOKENS_MAX);

	struct wf_token *items = wf_array_grow(tokens->items, tokens->count, sizeof(*items));
	if (!items)
		return wf_no_memory(err);
	tokens->items = items;
	items[tokens->count++] = *token;
	return WF_OK;
}

/* Both branches of an #if may be present, so a bracket without a partner is no error. */
enum wf_status wf_tokens_pair(struct wf_tokens *tokens, struct wf_error *err)
{
	static const char openers[] = "([{", closers[] = ")]}";
	struct wf_token *open[WF_NESTING_MAX];
	size_t depth = 0;

	for (size_t i = 0; i < tokens->count; i++) {
		struct wf_token *token = &tokens->items[i];
		const char *closer = strchr(closers, token->text[0]);

		if (strchr(openers, token->text[0])) {
			if (depth == WF_NESTING_MAX)
				return wf_fail(err, WF_BAD_INPUT, token->line,
					       "brackets nest deeper than the limit, %d",
					       WF_NESTING_MAX);
			open[depth++] = token;
		} else if (closer) {
			size_t at = depth;

			while (at && open[at - 1]->text[0] != openers[closer - closers])
				at--;
			if (at == 0)
				continue;
			if (at == depth)
				open[at - 1]->reach = (uint32_t)(token - open[at - 1]);
			depth = at - 1;
		}
	}
	return WF_OK;
}

struct wf_range wf_tokens_range(const struct wf_tokens *tokens)
{
	return (struct wf_range){ tokens->items,
				  tokens->items ? tokens->items + tokens->count : NULL };
}

void wf_tokens_free(struct wf_tokens *tokens)
{
	free(tokens->items);
	*tokens = (struct wf_tokens){ 0 };
}

struct wf_slice wf_token_slice(const struct wf_token *token)
{
	return (struct wf_slice){ token->text, token->size };
}

bool wf_token_among(const struct wf_token *token, const char *words)
{
	while (*words) {
		size_t size = 1;

		while (words[size] > ' ')
			size++;
		if (size == token->size && *words == *token->text &&
		    memcmp(words, token->text, size) == 0)
			return true;
		words += size + (words[size] == ' ');
	}
	return false;
}

struct wf_range wf_inside(const struct wf_token *bracket)
{
	return (struct wf_range){ bracket + 1, bracket + (bracket->reach ? bracket->reach : 1) };
}

const struct wf_token *wf_find(struct wf_range range, const char *words)
{
	for (; range.at != range.end; wf_skip(&range))
		if (wf_token_is(range.at, words))
			return range.at;
	return NULL;
}

bool wf_next_item(struct wf_range *range, const char *separator, struct wf_range *item)
{
	if (range->at == range->end)
		return false;

	const struct wf_token *end = wf_find(*range, separator);
	*item = (struct wf_range){ range->at, end ? end : range->end };
	range->at = end ? end + 1 : range->end;
	return true;
}
