#include <ctype.h>
#include <string.h>

#include "formats/source/scan/arrays.h"
#include "libwf/base/words.h"

static bool take_digits(struct wf_slice *rest, unsigned base, size_t least, size_t most,
			int64_t *number)
{
	size_t count = 0;

	for (*number = 0; count < most && count < rest->size; count++) {
		const unsigned digit = (unsigned)wf_hex_digit(rest->text[count]);

		if (digit >= base)
			break;
		*number = *number * base + digit;
	}
	*rest = (struct wf_slice){ rest->text + count, rest->size - count };
	return count >= least;
}

/* After the backslash. */
static bool take_escape(struct wf_slice *rest, enum wf_notation language, int64_t *number)
{
	static const char letters[] = "abtnvfr\\'\"", codes[] = "\a\b\t\n\v\f\r\\'\"";
	const char c = rest->text[0];
	const char *letter = strchr(letters, c);

	if (isdigit((unsigned char)c))
		return take_digits(rest, 8, 1, language == WF_RUST ? 1 : 3, number);
	*rest = (struct wf_slice){ rest->text + 1, rest->size - 1 };
	/* C takes as many hex digits as there are. */
	if (c == 'x')
		return language == WF_C ? take_digits(rest, 16, 1, 8, number)
					: take_digits(rest, 16, 2, 2, number);
	*number = letter ? codes[letter - letters] : 0;
	return letter != NULL;
}

/* What stands between the quotes. False for a string that is raw, formatted or never closed. */
static bool contents_of(const struct wf_token *string, struct wf_slice *contents)
{
	const size_t prefix = (string->text[0] | 0x20) == 'b';
	const char *text = string->text + prefix;
	const size_t size = string->size - prefix;
	const size_t quotes = size >= 6 && text[1] == text[0] && text[2] == text[0] ? 3 : 1;

	*contents = (struct wf_slice){ text + quotes, size < 2 ? 0 : size - 2 * quotes };
	return size >= 2 && strchr("\"'", text[0]) && text[size - 1] == text[0];
}

static void read_hex(struct wf_draft *draft, const struct wf_token *string, struct wf_slice rest)
{
	for (rest = wf_slice_trim(rest); rest.size; rest = wf_slice_trim(rest)) {
		struct wf_value value = { .token = string };

		if (!take_digits(&rest, 16, 2, 2, &value.number)) {
			draft->array.computed = string;
			return;
		}
		wf_draft_put(draft, value);
	}
}

void wf_draft_read_string(struct wf_draft *draft, const struct wf_token *string, bool as_hex)
{
	const enum wf_notation language = draft->source->language;
	struct wf_slice rest;

	if (!contents_of(string, &rest)) {
		draft->array.computed = string;
		return;
	}
	if (as_hex) {
		read_hex(draft, string, rest);
		return;
	}
	while (rest.size) {
		struct wf_value value = { (uint8_t)rest.text[0], string, NULL };

		rest = (struct wf_slice){ rest.text + 1, rest.size - 1 };
		if (value.number == '\\' && rest.size && rest.text[0] == '\n') {
			/* Only Rust drops the indentation of a continued line. */
			do
				rest = (struct wf_slice){ rest.text + 1, rest.size - 1 };
			while (language == WF_RUST && rest.size &&
			       isspace((unsigned char)rest.text[0]));
			if (rest.size && isblank((unsigned char)rest.text[0]))
				draft->array.with_indents = true;
			continue;
		}
		if (value.number > '~' ||
		    (value.number == '\\' &&
		     !(rest.size && take_escape(&rest, language, &value.number))))
			draft->array.computed = string;
		wf_draft_put(draft, value);
	}
}
