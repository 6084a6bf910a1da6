#include "formats/source/scan/target.h"

#include "formats/source/scan/naming.h"

enum {
	LOOK_BACK = 32 /* tokens, from '=' to the name */
};

static const struct wf_token *opener_of(const struct wf_scanner *scanner,
					const struct wf_token *closer)
{
	for (size_t distance = 1; distance < LOOK_BACK; distance++) {
		const struct wf_token *token = wf_scanner_back(scanner, closer, distance);

		if (!token || token->reach == distance)
			return token;
	}
	return NULL;
}

size_t wf_size_in(const struct wf_scanner *scanner, struct wf_range range)
{
	if (range.at == range.end)
		return 0;

	const struct wf_number number = wf_source_evaluate(scanner->source, range);
	return number.unknown || number.value < 0 ? 0 : (size_t)number.value;
}

static bool is_attribute(const struct wf_scanner *scanner, const struct wf_token *token)
{
	return wf_token_is(token, "PROGMEM __attribute__ alignas") ||
	       (wf_token_is_name(token) && !token->starts_line &&
		(wf_token_is(wf_scanner_back(scanner, token, 1), "]") ||
		 wf_mentions(wf_token_slice(token), "_ATTR")));
}

/* The name in "NAME: type =", as in Rust, Zig and Python. */
static const struct wf_token *annotated_name(const struct wf_scanner *scanner,
					     const struct wf_token *sign)
{
	for (size_t distance = 1; distance < LOOK_BACK; distance++) {
		const struct wf_token *token = wf_scanner_back(scanner, sign, distance);
		const struct wf_token *name = wf_scanner_back(scanner, token, 1);
		const struct wf_token *before = wf_scanner_back(scanner, token, 2);

		if (!name || token->starts_line || wf_token_is(token, "= { } ("))
			break;
		if (wf_token_is(token, ":") && wf_token_is_name(name) &&
		    !wf_token_is(name, "else try") &&
		    (scanner->source->language == WF_PYTHON
			     ? name->starts_line || wf_token_is(before, ".")
			     : wf_token_is(before, "const static let var mut")))
			return name;
	}
	return NULL;
}

struct wf_target_name wf_target_before(const struct wf_scanner *scanner,
				       const struct wf_token *sign)
{
	struct wf_target_name target = { .name = annotated_name(scanner, sign) };
	const struct wf_token *token = wf_scanner_back(scanner, sign, 1);

	if (target.name)
		return target;
	for (int i = 0;
	     i < LOOK_BACK && (wf_token_is(token, "] )") || is_attribute(scanner, token)); i++) {
		if (wf_token_is(token, "] )"))
			token = opener_of(scanner, token);
		if (wf_token_is(token, "[")) {
			target.row_size = target.declared;
			target.declared = wf_size_in(scanner, wf_inside(token));
			target.subscripted = true;
		}
		token = wf_scanner_back(scanner, token, 1);
	}

	/* Go puts the type after the name. */
	const struct wf_token *before = wf_scanner_back(scanner, token, 1);
	if (scanner->source->language == WF_GO && wf_token_is_name(before) && !token->starts_line &&
	    !wf_token_is(before, "const var if for"))
		token = before;
	if (wf_token_is_name(token))
		target.name = token;
	if (scanner->source->language != WF_C)
		target.declared = target.row_size = 0;
	return target;
}
