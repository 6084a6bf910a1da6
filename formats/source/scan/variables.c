#include <string.h>

#include "formats/source/scan/scanner.h"

static const char changes[] = "+= -= *= /= |= &= ^= %= <<= >>= ++ --";

static enum wf_status make_variable(struct wf_scanner *scanner, const struct wf_token *name,
				    bool patched, struct wf_error *err)
{
	struct wf_symbol *symbol;

	WF_TRY(wf_symbol_enter(&scanner->source->symbols, name, &symbol, err));
	symbol->constancy = WF_VARIABLE;
	if (patched && !symbol->patch_line)
		symbol->patch_line = name->line;
	return WF_OK;
}

/* Two values for one name make it a variable, as this walk cannot tell which is in force. */
static enum wf_status make_constant(struct wf_scanner *scanner, const struct wf_token *name,
				    struct wf_number number, bool replaces, struct wf_error *err)
{
	struct wf_symbol *symbol;

	WF_TRY(wf_symbol_enter(&scanner->source->symbols, name, &symbol, err));
	if (number.unknown) {
		if (symbol->constancy != WF_UNASSIGNED || scanner->source->language == WF_PYTHON)
			symbol->constancy = WF_VARIABLE;
	} else if (replaces || symbol->constancy == WF_UNASSIGNED) {
		symbol->constancy = WF_CONSTANT;
		symbol->value = number.value;
		symbol->doubt = number.doubt;
	} else if (symbol->value != number.value) {
		symbol->constancy = WF_VARIABLE;
	}
	return WF_OK;
}

/* As in lut = scale(lut, 2); a mere change of type leaves the bytes as they were. */
static bool is_recomputed(const struct wf_token *name, struct wf_range value)
{
	if (!wf_token_is_name(wf_peek(value, 0)) ||
	    wf_token_is(value.at, "bytes bytearray list tuple memoryview"))
		return false;
	for (const struct wf_token *token = value.at + 1; token < value.end; token++)
		if (token->size == name->size && memcmp(token->text, name->text, name->size) == 0 &&
		    !wf_token_is(token - 1, ". ->"))
			return true;
	return false;
}

enum wf_status wf_scan_scalar(struct wf_scanner *scanner, const struct wf_token *name,
			      struct wf_range value, struct wf_error *err)
{
	const struct wf_token *before = wf_scanner_back(scanner, name, 1);
	const struct wf_token *owner = wf_scanner_back(scanner, name, 2);
	const bool member = wf_token_is(before, ". ->");
	const bool bracketed = name < scanner->brackets_end;

	if (!member && !bracketed && is_recomputed(name, value))
		return make_variable(scanner, name, true, err);
	if (scanner->source->language == WF_PYTHON) {
		if (bracketed || (member && !wf_token_is(owner, "self cls")))
			return WF_OK;
		if (!(member ? owner : name)->starts_line)
			return make_variable(scanner, name, false, err);
		return make_constant(scanner, name, wf_source_evaluate(scanner->source, value),
				     !name->indented, err);
	}
	if (member)
		return WF_OK;
	/* Go's "a, b = 1, 2" would give b the first value. */
	if (name >= scanner->constants_end ||
	    (scanner->source->language == WF_GO ? wf_token_is(before, ",") : bracketed))
		return make_variable(scanner, name, false, err);
	return make_constant(scanner, name, wf_source_evaluate(scanner->source, value), false, err);
}

static enum wf_status scan_enum(struct wf_scanner *scanner, struct wf_error *err)
{
	struct wf_range rest = scanner->rest, item;
	struct wf_number number = { .value = -1 };

	for (int i = 0;
	     i < 8 && (wf_token_is_name(wf_peek(rest, 0)) || wf_token_is(wf_peek(rest, 0), ": ::"));
	     i++)
		rest.at++;
	if (!wf_token_is(wf_peek(rest, 0), "{") || !rest.at->reach)
		return WF_OK;
	scanner->rest.at = rest.at + rest.at->reach;
	for (rest = wf_inside(rest.at); wf_next_item(&rest, ",", &item);) {
		const struct wf_token *name = wf_peek(item, 0);

		number.value++;
		if (wf_token_is(wf_peek(item, 1), "=") && wf_peek(item, 2))
			number = wf_source_evaluate(scanner->source,
						    (struct wf_range){ item.at + 2, item.end });
		else if (name && name->doubt)
			number.doubt = name->doubt;
		if (wf_token_is_name(name))
			WF_TRY(make_constant(scanner, name, number, false, err));
	}
	return WF_OK;
}

static void note_constants(struct wf_scanner *scanner)
{
	struct wf_range rest = { scanner->rest.at + 1, scanner->rest.end };
	const bool go = scanner->source->language == WF_GO;

	while (rest.at != rest.end && !wf_token_is(rest.at, "; { } )") &&
	       !(go && rest.at->starts_line))
		wf_skip(&rest);
	scanner->constants_end = rest.at;
}

/* A parameter hides a constant of the same name. */
static enum wf_status scan_parameters(struct wf_scanner *scanner, const struct wf_token *bracket,
				      struct wf_error *err)
{
	struct wf_range rest = wf_inside(bracket), item;

	while (wf_next_item(&rest, ",", &item))
		if (wf_token_is_name(wf_peek(item, 0)))
			WF_TRY(make_variable(scanner, item.at, false, err));
	return WF_OK;
}

/* As in lut[60] = n, lut[2].frames++, lut += more and lut.append(n); but not a declaration. */
static bool is_patched(const struct wf_scanner *scanner)
{
	struct wf_range rest = { scanner->rest.at + 1, scanner->rest.end };
	const struct wf_token *before = wf_scanner_back(scanner, scanner->rest.at, 1);
	bool indexed = false;

	for (int i = 0; i < 8 && wf_token_is(wf_peek(rest, 0), indexed ? "[ ." : "["); i++) {
		indexed = true;
		wf_accept(&rest, ".");
		wf_skip(&rest);
	}
	if (wf_token_is(wf_peek(rest, 0), changes))
		return true;
	if (wf_token_is(wf_peek(rest, 0), "."))
		return wf_token_is(wf_peek(rest, 1), "append extend insert pop reverse remove push "
						     "push_back fill copy_from_slice");
	if (!indexed || !wf_accept(&rest, "="))
		return false;
	return scanner->source->language == WF_PYTHON ||
	       !(wf_token_is(before, "var ::") || wf_token_is(wf_peek(rest, 0), "{ include") ||
		 (wf_peek(rest, 0) && rest.at->type == WF_TOKEN_STRING && rest.at->text[0] == '"'));
}

/* The target of memcpy(&lut[60], ...) and its like. */
static const struct wf_token *copy_target(struct wf_range rest)
{
	if (!wf_accept(&rest, "memcpy memcpy_P memmove memset copy") || !wf_accept(&rest, "("))
		return NULL;
	wf_accept(&rest, "&");
	while (wf_token_is(wf_peek(rest, 1), ". -> ::"))
		rest.at += 2;
	return wf_token_is_name(wf_peek(rest, 0)) ? rest.at : NULL;
}

enum wf_status wf_scan_name(struct wf_scanner *scanner, struct wf_error *err)
{
	const struct wf_token *name = scanner->rest.at, *next = wf_peek(scanner->rest, 1);
	const enum wf_notation language = scanner->source->language;
	const struct wf_token *target = copy_target(scanner->rest);

	if (wf_token_is(name, "enum") && language != WF_PYTHON)
		return scan_enum(scanner, err);
	if (name >= scanner->constants_end &&
	    (wf_token_is(name, "const constexpr") ||
	     (language == WF_RUST && wf_token_is(name, "static"))))
		note_constants(scanner);
	if (wf_token_is(name, "def") && wf_token_is(wf_peek(scanner->rest, 2), "("))
		return scan_parameters(scanner, name + 2, err);
	if (wf_token_is(name, "for") && wf_token_is_name(next))
		return make_variable(scanner, next, false, err);
	if (target || is_patched(scanner))
		return make_variable(scanner, target ? target : name, true, err);
	return WF_OK;
}
