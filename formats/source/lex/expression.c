#include "formats/source/lex/expression.h"

#include <string.h>

#include "libwf/base/words.h"

/* Operands stay within 32 bits and a sign, so that no operation overflows. */
static const int64_t largest = UINT32_MAX;

static const char byte_types[] = "uint8_t uint8 u8 byte char UBYTE BYTE u8_t";
static const char wide_types[] =
	"const unsigned signed int short long size_t usize uint16_t uint32_t "
	"uint16 uint32 u16 u32 int16_t int32_t i32 uint";

#define COMPARISONS "== != < > <= >= is"

/* Loosest first. */
static const char *const c_levels[] = { "||",	     "&&",    "|",   "^",     "&", "== !=",
					"< > <= >=", "<< >>", "+ -", "* / %", NULL };
static const char *const go_levels[] = {
	"||", "&&", COMPARISONS, "+ - | ^", "* / % << >> &", NULL
};
static const char *const rust_levels[] = { "||", "&&",	  COMPARISONS, "|",	"^",
					   "&",	 "<< >>", "+ -",       "* / %", NULL };
static const char *const python_levels[] = { "or", "and",   COMPARISONS, "|",	   "^",
					     "&",  "<< >>", "+ -",	 "* // %", NULL };
static const char *const *const levels[WF_LANGUAGE_COUNT] = {
	[WF_C] = c_levels, [WF_PYTHON] = python_levels, [WF_RUST] = rust_levels, [WF_GO] = go_levels
};

struct parser {
	struct wf_range rest;
	enum wf_notation language;
	const struct wf_symbols *symbols;
	struct wf_number result;
	unsigned depth;
};

static int64_t parse_choice(struct parser *p);
static int64_t parse_unary(struct parser *p);

static int64_t give_up(struct parser *p, const struct wf_token *token)
{
	if (!p->result.unknown)
		p->result.unknown = token;
	return 0;
}

/* At something that is no expression. */
static int64_t stop(struct parser *p)
{
	give_up(p, p->rest.at == p->rest.end ? p->rest.end - 1 : p->rest.at);
	p->rest.at = p->rest.end;
	return 0;
}

static unsigned take_base(struct wf_slice *text, enum wf_notation language)
{
	static const char letters[] = "xbo";
	static const unsigned bases[] = { 16, 2, 8 };
	const char *letter = text->size > 2 ? strchr(letters, text->text[1] | 0x20) : NULL;

	if (text->text[0] != '0')
		return 10;
	if (!letter)
		return language == WF_RUST ? 10 : 8;
	*text = (struct wf_slice){ text->text + 2, text->size - 2 };
	return bases[letter - letters];
}

static int64_t parse_literal(struct parser *p, const struct wf_token *token)
{
	struct wf_slice text = wf_token_slice(token);
	const unsigned base = take_base(&text, p->language);
	int64_t value = 0;
	size_t i = 0, digits = 0;

	for (; i < text.size && value <= largest; i++) {
		const unsigned digit = (unsigned)wf_hex_digit(text.text[i]);

		if (digit < base) {
			value = value * base + digit;
			digits++;
		} else if (text.text[i] != '_' && text.text[i] != '\'') {
			break;
		}
	}

	const struct wf_token suffix = { .text = text.text + i, .size = (uint32_t)(text.size - i) };
	if (!digits || value > largest ||
	    (suffix.size && !wf_token_is(&suffix, "u U l L ul UL ull ULL u8 u16 u32 i32 usize")))
		return give_up(p, token);
	return value;
}

/* Arduino's B01010101. */
static bool parse_binary_name(const struct wf_token *name, int64_t *value)
{
	*value = 0;
	for (size_t i = 1; i < name->size; i++) {
		if (i > 8 || (name->text[i] != '0' && name->text[i] != '1'))
			return false;
		*value = 2 * *value + (name->text[i] - '0');
	}
	return name->text[0] == 'B' && name->size == 9;
}

struct wf_number wf_constant_named(const struct wf_symbols *symbols, const struct wf_token *name)
{
	const struct wf_symbol *symbol = wf_symbol_find(symbols, wf_token_slice(name));
	struct wf_number number = { 0 };

	if (symbol && symbol->constancy == WF_CONSTANT)
		return (struct wf_number){ .value = symbol->value, .doubt = symbol->doubt };
	if (wf_token_is(name, "true True false False"))
		number.value = wf_token_is(name, "true True");
	else if (symbol || !parse_binary_name(name, &number.value))
		number = (struct wf_number){ .unknown = name };
	return number;
}

static int64_t take(struct parser *p, struct wf_number number)
{
	if (number.doubt)
		p->result.doubt = number.doubt;
	return number.unknown ? give_up(p, number.unknown) : number.value;
}

static int64_t parse_name(struct parser *p)
{
	/* A scope or a Python class before the name does not count; any other object does. */
	while (wf_token_is(wf_peek(p->rest, 1), "::") ||
	       (wf_token_is(wf_peek(p->rest, 1), ".") && wf_token_is(p->rest.at, "self cls")))
		p->rest.at += 2;
	if (!wf_token_is_name(wf_peek(p->rest, 0)))
		return parse_unary(p);

	const struct wf_token *name = p->rest.at++;

	if (wf_token_is(wf_peek(p->rest, 0), "( [ . ->")) {
		while (wf_token_is(wf_peek(p->rest, 0), ". ->") &&
		       wf_token_is_name(wf_peek(p->rest, 1))) {
			name = p->rest.at + 1;
			p->rest.at += 2;
		}
		give_up(p, name);
		return stop(p);
	}
	return take(p, wf_constant_named(p->symbols, name));
}

/* Steps over the name of an integer type. `mask` is what a cast to it keeps. */
static bool accept_type(struct wf_range *rest, int64_t *mask)
{
	const struct wf_token *const start = rest->at;

	for (*mask = -1; wf_accept(rest, wide_types) || wf_accept(rest, byte_types);)
		if (wf_token_is(rest->at - 1, byte_types))
			*mask = UINT8_MAX;
	return rest->at != start;
}

/* (uint8_t)x, uint8_t(x) and static_cast<uint8_t>(x); MicroPython's const(x) is like the second. */
static bool accept_cast(struct parser *p, int64_t *mask)
{
	struct wf_range rest = p->rest;

	if (!wf_token_is(rest.at, "(") && !wf_token_is(wf_peek(rest, 1), "( <"))
		return false;

	const bool found =
		wf_accept(&rest, "(") ? accept_type(&rest, mask) && wf_accept(&rest, ")")
		: wf_accept(&rest, "static_cast")
			? wf_accept(&rest, "<") && accept_type(&rest, mask) && wf_accept(&rest, ">")
			: accept_type(&rest, mask) && wf_token_is(wf_peek(rest, 0), "(");

	if (found)
		p->rest = rest;
	return found;
}

/* After one unknown operand the rest matters only if it steps a variable. */
static int64_t resolve(struct parser *p)
{
	const int64_t value = take(p, p->symbols->resolve(p->symbols->context, &p->rest));
	const struct wf_token *at = p->rest.at;

	while (p->result.unknown && at != p->rest.end &&
	       (at->size != 2 || !wf_token_is(at, "++ --")))
		at++;
	if (at == p->rest.end)
		p->rest.at = at;
	return value;
}

static int64_t parse_operand(struct parser *p)
{
	const struct wf_token *token = p->rest.at;
	int64_t mask;

	if (token->type == WF_TOKEN_NUMBER)
		return parse_literal(p, p->rest.at++);
	if (accept_cast(p, &mask))
		return parse_unary(p) & mask;
	if (p->symbols->resolve && !wf_token_is(token, "+ - ~ ! not"))
		return resolve(p);
	if (p->language == WF_PYTHON && wf_accept(&p->rest, "not"))
		return !parse_unary(p);
	if (token->type == WF_TOKEN_NAME)
		return parse_name(p);
	if (wf_accept(&p->rest, "(")) {
		const int64_t value = parse_choice(p);

		return wf_accept(&p->rest, ")") ? value : stop(p);
	}
	if (wf_accept(&p->rest, "+"))
		return parse_unary(p);
	if (wf_accept(&p->rest, "-"))
		return -parse_unary(p);
	if (wf_accept(&p->rest, "~"))
		return ~parse_unary(p);
	if (p->language == WF_C && wf_accept(&p->rest, "!"))
		return !parse_unary(p);
	/* An address is never a constant, but the name after it says more than the '&'. */
	if (wf_accept(&p->rest, "& *"))
		parse_unary(p);
	give_up(p, token);
	return stop(p);
}

static int64_t parse_unary(struct parser *p)
{
	int64_t mask;

	if (p->rest.at == p->rest.end || p->depth == WF_NESTING_MAX)
		return stop(p);
	p->depth++;

	int64_t value = parse_operand(p);
	p->depth--;
	while (p->language == WF_RUST && wf_accept(&p->rest, "as"))
		value = accept_type(&p->rest, &mask) ? value & mask : stop(p);
	return value;
}

static bool compare(const struct wf_token *sign, int64_t a, int64_t b)
{
	if (wf_token_is(sign, "&& || and or"))
		return wf_token_is(sign, "&& and") ? a && b : a || b;
	/* In "a is not None" the right side has been read as "not None". */
	if (wf_token_is(sign, "is"))
		return wf_token_is(sign + 1, "not") ? (a != 0) == b : a == b;
	return wf_token_is(sign, a < b ? "< <= !=" : a > b ? "> >= !=" : "== <= >=");
}

/* The languages differ on dividing and shifting negative numbers, so those are not worked out. */
static int64_t apply(struct parser *p, const struct wf_token *sign, int64_t a, int64_t b)
{
	if (wf_token_is(sign, "&& || and or " COMPARISONS))
		return compare(sign, a, b);
	switch (sign->text[0]) {
	case '+':
		return a + b;
	case '-':
		return a - b;
	case '|':
		return a | b;
	case '^':
		return a ^ b;
	case '&':
		return a & b;
	case '*':
		return b > INT32_MAX / 2 || b < INT32_MIN / 2 ? give_up(p, sign) : a * b;
	case '<':
	case '>':
		if (a < 0 || b < 0 || b > 30)
			return give_up(p, sign);
		return sign->text[0] == '<' ? a << b : a >> b;
	default:
		if (a < 0 || b <= 0)
			return give_up(p, sign);
		return sign->text[0] == '%' ? a % b : a / b;
	}
}

static int64_t parse_binary(struct parser *p, const char *const *level)
{
	if (!*level)
		return parse_unary(p);

	int64_t value = parse_binary(p, level + 1);
	while (wf_accept(&p->rest, *level)) {
		const struct wf_token *sign = p->rest.at - 1;

		value = apply(p, sign, value, parse_binary(p, level + 1));
		if (value > largest || value < -largest)
			value = give_up(p, sign);
	}
	return value;
}

static int64_t parse_choice(struct parser *p)
{
	const int64_t condition = parse_binary(p, levels[p->language]);

	if (p->language != WF_C || !wf_accept(&p->rest, "?"))
		return condition;
	if (p->depth == WF_NESTING_MAX)
		return stop(p);
	p->depth++;

	const int64_t first = parse_choice(p);
	const int64_t second = wf_accept(&p->rest, ":") ? parse_choice(p) : stop(p);
	p->depth--;
	return condition ? first : second;
}

struct wf_number wf_evaluate(struct wf_range range, enum wf_notation language,
			     const struct wf_symbols *symbols)
{
	struct parser p = { .rest = range, .language = language, .symbols = symbols };

	/* Nearly every value is one number. */
	p.result.value = range.at + 1 == range.end ? parse_unary(&p) : parse_choice(&p);
	if (p.rest.at != p.rest.end)
		stop(&p);
	for (; range.at != range.end && !p.result.doubt; range.at++)
		p.result.doubt = range.at->doubt;
	return p.result;
}
