#include "formats/source/lex/symbols.h"

#include <stdlib.h>
#include <string.h>

enum {
	BUCKETS = 1 << 13
};

/* FNV-1a. */
static size_t bucket_of(struct wf_slice name)
{
	uint32_t hash = 2166136261u;

	for (size_t i = 0; i < name.size; i++)
		hash = (hash ^ (uint8_t)name.text[i]) * 16777619u;
	return hash % BUCKETS;
}

struct wf_symbol *wf_symbol_find(const struct wf_symbols *symbols, struct wf_slice name)
{
	struct wf_symbol *symbol = symbols->buckets ? symbols->buckets[bucket_of(name)] : NULL;

	while (symbol && (symbol->name.size != name.size ||
			  memcmp(symbol->name.text, name.text, name.size) != 0))
		symbol = symbol->next;
	return symbol;
}

enum wf_status wf_symbol_enter(struct wf_symbols *symbols, const struct wf_token *name,
			       struct wf_symbol **symbol, struct wf_error *err)
{
	*symbol = wf_symbol_find(symbols, wf_token_slice(name));
	if (*symbol)
		return WF_OK;
	if (symbols->count == WF_SYMBOLS_MAX)
		return wf_fail(err, WF_BAD_INPUT, name->line, "too many names: the limit is %d",
			       WF_SYMBOLS_MAX);
	if (!symbols->buckets)
		symbols->buckets = calloc(BUCKETS, sizeof(struct wf_symbol *));
	*symbol = symbols->buckets ? calloc(1, sizeof(**symbol)) : NULL;
	if (!*symbol)
		return wf_no_memory(err);

	struct wf_symbol **bucket = &symbols->buckets[bucket_of(wf_token_slice(name))];
	(*symbol)->name = wf_token_slice(name);
	(*symbol)->next = *bucket;
	*bucket = *symbol;
	symbols->count++;
	return WF_OK;
}

void wf_symbols_free(struct wf_symbols *symbols)
{
	for (size_t i = 0; i < BUCKETS && symbols->buckets; i++) {
		for (struct wf_symbol *symbol = symbols->buckets[i], *next; symbol; symbol = next) {
			next = symbol->next;
			free(symbol);
		}
	}
	free(symbols->buckets);
	*symbols = (struct wf_symbols){ 0 };
}
