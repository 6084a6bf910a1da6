#include "formats/dump/line.h"

#include <ctype.h>
#include <string.h>

#include "libwf/base/words.h"

/* In a pattern '9' is one or more digits and '_' any number of spaces. */
static const char *const log_prefixes[] = {
	"9-9-9T9:9:9.9Z ",
	"9-9-9T9:9:9.9 ",
	"9-9-9T9:9:9 ",
	"9-9-9 9:9:9.9 ",
	"9-9-9 9:9:9,9 ",
	"9-9-9 9:9:9 ",
	"[9-9-9 9:9:9.9]",
	"[9-9-9 9:9:9]",
	"[9:9:9.9,9]",
	"[9:9:9.9]",
	"[9:9:9:9]",
	"[9:9:9]",
	"[_9.9]",
	"[_9]",
	"9:9:9.9 ",
	"9:9:9,9 ",
	"9:9:9.9>",
	"9:9:9:9 ->",
	"9:9:9 ",
	"I (9)",
	"D (9)",
	"W (9)",
	"->",
	">",
};

static struct wf_slice after(struct wf_slice text, size_t size)
{
	return (struct wf_slice){ text.text + size, text.size - size };
}

/* The length of the match at the front of the text, or 0. */
static size_t match(struct wf_slice text, const char *pattern)
{
	size_t at = 0;

	for (; *pattern; pattern++) {
		const size_t start = at;

		while (at < text.size &&
		       ((*pattern == '9' && isdigit((unsigned char)text.text[at])) ||
			(*pattern == '_' && text.text[at] == ' ')))
			at++;
		if (*pattern == '_' || at > start)
			continue;
		if (at == text.size || text.text[at++] != *pattern)
			return 0;
	}
	return at;
}

/* Of a terminal's colour code, as ESP-IDF puts around each line; else 0. */
static size_t colour_size(struct wf_slice text)
{
	return match(text, "\x1b[9;9m") + match(text, "\x1b[9m");
}

static struct wf_slice without_log_prefix(struct wf_slice text)
{
	text = after(text, colour_size(text));
	for (size_t i = 0; i < WF_COUNT(log_prefixes); i++)
		text = wf_slice_trim(after(text, match(text, log_prefixes[i])));
	return text;
}

static bool at_comment(struct wf_slice text)
{
	return text.size && (text.text[0] == '#' || match(text, "//"));
}

struct wf_dump_line wf_dump_split(struct wf_slice text)
{
	text = wf_slice_trim(text);
	/* Plain hex has neither character, and is the case that must be fast. */
	if (memchr(text.text, ':', text.size) || memchr(text.text, ']', text.size))
		text = without_log_prefix(text);

	for (size_t i = 1; i < text.size && text.text[i] != '|'; i++) {
		const char c = text.text[i];

		if (c != ':' && c != '=' && c != '#' && c != '/')
			continue;
		if (at_comment(text) || at_comment(after(text, i)))
			break;

		/* In 00:40:00 the colons are separators. */
		const bool spaced = i + 1 == text.size || isspace((unsigned char)text.text[i + 1]);
		const bool after_byte = i <= 2 && isxdigit((unsigned char)text.text[i - 1]) &&
					memchr(text.text + i + 1, ':', text.size - i - 1);
		if (c == '=' || (c == ':' && (spaced || !(after_byte || match(text, "0x")))))
			return (struct wf_dump_line){
				wf_slice_trim((struct wf_slice){ text.text, i }), after(text, i + 1)
			};
		if (c == ':')
			break;
	}
	return (struct wf_dump_line){ .label = { text.text, 0 }, .body = text };
}

/* The length of the separator at the front of the text, or 0. */
static size_t separator_size(struct wf_slice text)
{
	switch (text.text[0]) {
	case ' ':
	case '\t':
	case ',':
	case ';':
	case ':':
	case '-':
	case '|':
	case '"':
	case '\'':
		return 1;
	case '\x1b':
		return colour_size(text);
	case '\xc2':
		return match(text, "\xc2\xa0"); /* the no-break space of a web page */
	default:
		return 0;
	}
}

static void find_digits(struct wf_dump_word *word)
{
	struct wf_slice digits = word->whole;

	if (digits.size > 2 && (digits.text[1] | 0x20) == 'x' && strchr("0\\", digits.text[0]))
		digits = after(digits, 2);
	else if (digits.text[0] == '$' || digits.text[0] == '%')
		digits = after(digits, 1);
	else if (digits.size > 2 && (digits.text[digits.size - 1] | 0x20) == 'h')
		digits.size--;
	word->marked = digits.size != word->whole.size;
	for (size_t i = 0; i < digits.size; i++)
		if (wf_hex_digit(digits.text[i]) < 0)
			digits.size = 0;
	word->digits = digits;
}

bool wf_dump_word(struct wf_slice *rest, struct wf_dump_word *word)
{
	size_t size = 0;

	word->after_gap = rest->size > 1 && rest->text[0] == ' ' && rest->text[1] == ' ';
	while (rest->size && (size = separator_size(*rest)) != 0)
		*rest = after(*rest, size);
	if (!rest->size || at_comment(*rest))
		return false;
	for (size = 1; size < rest->size; size++)
		if (separator_size(after(*rest, size)) || rest->text[size] == '\\' ||
		    rest->text[size] == '%')
			break;
	word->whole = (struct wf_slice){ rest->text, size };
	*rest = after(*rest, size);
	find_digits(word);
	return true;
}

bool wf_dump_line_is_source(struct wf_slice text)
{
	static const char *const openings[] = { "#_if", "#_define", "#_include", "[",
						"def ", "b'",	    "b\"" };
	static const char *const marks[] = { "{",    "/*",     "=_[", "=_(",  "=_&[", "=_b\"",
					     "=_b'", "=_byte", "([",  "(b\"", "(b'",  ");" };

	text = wf_slice_trim(text);
	for (size_t i = 0; i < WF_COUNT(openings); i++)
		if (match(text, openings[i]) && without_log_prefix(text).size == text.size)
			return true;
	for (; text.size && !at_comment(text); text = after(text, 1))
		for (size_t i = 0; i < WF_COUNT(marks); i++)
			if (text.text[0] == marks[i][0] && match(text, marks[i]))
				return true;
	return false;
}
