#include "formats/source/scan/arrays.h"

#include <stdlib.h>
#include <string.h>

#include "formats/source/lex/preprocess.h"

enum {
	VALUES_MAX = 1 << 21
};

/* The tokens must not move once a macro points to them, so all are made first. */
static enum wf_status tokenize_defines(const struct wf_hints *hints, struct wf_tokens *tokens,
				       struct wf_error *err)
{
	for (size_t i = 0; i < hints->define_count; i++) {
		const char *define = hints->defines[i];
		const size_t first = tokens->count;

		WF_TRY(wf_tokenize((struct wf_slice){ define, strcspn(define, "\n") }, WF_C, tokens,
				   err));
		if (tokens->count == first + 1)
			WF_TRY(wf_tokenize((struct wf_slice){ "=1", 2 }, WF_C, tokens, err));
		if (tokens->count < first + 2 || !wf_token_is_name(&tokens->items[first]) ||
		    !wf_token_is(&tokens->items[first + 1], "="))
			return wf_fail(err, WF_BAD_INPUT, 0,
				       "-D takes NAME or NAME=VALUE, not '%s'", define);
		tokens->items[first + 1].starts_line = false;
	}
	return WF_OK;
}

static enum wf_status enter_defines(struct wf_source *source, struct wf_error *err)
{
	for (struct wf_range rest = wf_tokens_range(&source->given); rest.at != rest.end;) {
		struct wf_macro macro = { .name = rest.at, .body.at = rest.at + 2 };
		struct wf_symbol *symbol;

		for (rest.at += 2; rest.at != rest.end && !rest.at->starts_line;)
			rest.at++;
		macro.body.end = rest.at;
		WF_TRY(wf_symbol_enter(&source->symbols, macro.name, &symbol, err));
		symbol->macro = macro;
		symbol->given = true;
	}
	return WF_OK;
}

enum wf_status wf_source_read(struct wf_slice text, const char *path, const struct wf_hints *hints,
			      struct wf_source *source, struct wf_error *err)
{
	source->language = wf_language_of(text);
	WF_TRY(tokenize_defines(hints, &source->given, err));
	WF_TRY(enter_defines(source, err));
	WF_TRY(wf_tokenize(text, source->language, &source->written, err));
	if (path && source->language == WF_C)
		WF_TRY(wf_include_headers(path, &source->written, &source->includes, err));
	WF_TRY(wf_preprocess(wf_tokens_range(&source->written), source->language, &source->symbols,
			     &source->tokens, err));
	WF_TRY(wf_tokens_pair(&source->tokens, err));
	/* Rust and Go may use a constant above its definition, so a first scan learns those. */
	if (source->language == WF_RUST || source->language == WF_GO) {
		WF_TRY(wf_source_scan(source, err));
		for (size_t i = 0; i < source->array_count; i++) {
			struct wf_symbol *symbol = source->arrays[i].symbol;

			if (symbol) {
				symbol->array = 0;
				symbol->many_arrays = false;
			}
		}
		source->array_count = source->value_count = 0;
	}
	WF_TRY(wf_source_scan(source, err));
	for (size_t i = 0; i < source->tokens.count && source->includes.count; i++) {
		const struct wf_token *token = &source->tokens.items[i];
		struct wf_symbol *symbol =
			token->type == WF_TOKEN_NAME && !token->included
				? wf_symbol_find(&source->symbols, wf_token_slice(token))
				: NULL;

		if (symbol)
			symbol->named_here = true;
	}
	return WF_OK;
}

void wf_source_free(struct wf_source *source)
{
	wf_tokens_free(&source->given);
	wf_tokens_free(&source->written);
	wf_tokens_free(&source->tokens);
	wf_includes_free(&source->includes);
	wf_symbols_free(&source->symbols);
	free(source->arrays);
	free(source->values);
	*source = (struct wf_source){ 0 };
}

struct wf_number wf_source_evaluate(const struct wf_source *source, struct wf_range range)
{
	return wf_evaluate(range, source->language, &source->symbols);
}

const struct wf_value *wf_array_values(const struct wf_source *source, const struct wf_array *array)
{
	return source->values ? source->values + array->first : NULL;
}

size_t wf_array_size(const struct wf_array *array)
{
	return array->declared > array->count ? array->declared : array->count;
}

int16_t wf_value_byte(const struct wf_value *value)
{
	return (int16_t)(value->unknown || value->number < 0 || value->number > UINT8_MAX
				 ? -1
				 : value->number);
}

struct wf_draft wf_draft_begin(struct wf_source *source, const struct wf_token *at)
{
	return (struct wf_draft){
		.source = source,
		.array = { .line = at->line,
			   .first = source->value_count,
			   .command = WF_NO_COMMAND,
			   .skipped = at->branch != 0,
			   .included = at->included },
		.shortest_row = SIZE_MAX,
	};
}

void wf_draft_put(struct wf_draft *draft, struct wf_value value)
{
	struct wf_source *source = draft->source;

	if (draft->array.count == WF_ARRAY_MAX || draft->out_of_memory) {
		draft->too_long = true;
		return;
	}
	if (source->value_count == source->value_room) {
		struct wf_value *values =
			wf_array_grow(source->values, source->value_room, sizeof(*values));

		draft->out_of_memory = !values;
		if (!values)
			return;
		source->values = values;
		source->value_room++;
	}
	source->values[source->value_count++] = value;
	source->work++;
	draft->array.count++;
}

void wf_draft_drop(struct wf_draft *draft)
{
	draft->source->value_count = draft->array.first;
	draft->array.count = 0;
}

enum wf_status wf_draft_keep(struct wf_draft *draft, struct wf_error *err)
{
	struct wf_source *source = draft->source;

	if (draft->out_of_memory)
		return wf_no_memory(err);
	if (source->array_count == WF_ARRAYS_MAX || source->value_count > VALUES_MAX)
		return wf_fail(err, WF_BAD_INPUT, draft->array.line,
			       "too many tables: the limit is %d, with %d values in all",
			       WF_ARRAYS_MAX, VALUES_MAX);
	if (draft->too_long) {
		wf_draft_drop(draft);
		return WF_OK;
	}

	struct wf_array *arrays =
		wf_array_grow(source->arrays, source->array_count, sizeof(*arrays));
	if (!arrays)
		return wf_no_memory(err);
	source->arrays = arrays;
	arrays[source->array_count++] = draft->array;
	return WF_OK;
}
