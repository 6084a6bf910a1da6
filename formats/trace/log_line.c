#include "formats/trace/log_line.h"

#include <ctype.h>
#include <string.h>

#include "libwf/base/words.h"

enum {
	/* A traffic line has its keyword among so many words; this also bounds the work. */
	PREFIX_WORDS_MAX = 32,
	ESCAPE = 0x1b,
};

/* Each may also end a longer name, as in send_cmd and EPD_SendData. */
static const char *const command_words[] = { "cmd", "command", NULL };
static const char *const data_words[] = { "data", "dat", "par", "param", "params", "args", NULL };
static const char *const length_words[] = { "len", "length", "size", NULL };
static const char *const unit_words[] = { "bytes", "byte", NULL };
static const char *const filler_words[] = { "with", "bytearray", NULL };
static const char *const reset_words[] = { "reset", "rst", NULL };
static const char *const wait_words[] = { "wait", "busy", NULL };

static bool is_among(char c, const char *set)
{
	return c && strchr(set, c);
}

static bool is_word_character(char c)
{
	return isalnum((unsigned char)c) || c == '_';
}

static char at(struct wf_slice text, size_t index)
{
	return (char)(index < text.size ? text.text[index] : '\0');
}

static struct wf_slice after(struct wf_slice text, size_t size)
{
	size = size < text.size ? size : text.size;
	return (struct wf_slice){ text.text + size, text.size - size };
}

static struct wf_slice past(struct wf_slice text, const char *set)
{
	while (is_among(at(text, 0), set))
		text = after(text, 1);
	return text;
}

static struct wf_slice word_at(struct wf_slice text)
{
	size_t size = 0;

	while (is_word_character(at(text, size)))
		size++;
	return (struct wf_slice){ text.text, size };
}

/* Up to and with the first `last`, or else the whole text. */
static size_t size_through(struct wf_slice text, char last)
{
	const char *found = memchr(text.text, last, text.size);

	return found ? (size_t)(found - text.text) + 1 : text.size;
}

/* Of one character, or of a terminal's colour code. */
static size_t separator_size(struct wf_slice text)
{
	return at(text, 0) == ESCAPE ? size_through(text, 'm') : 1;
}

static bool is_one_of(struct wf_slice word, const char *const *names)
{
	while (*names && !wf_slice_is(word, *names))
		names++;
	return *names != NULL;
}

/* The last part of a name in snake case or camel case, or one after "send" or "write". */
static struct wf_slice last_part(struct wf_slice word)
{
	static const char *const verbs[] = { "send", "write", NULL };

	for (size_t i = word.size; i-- > 1;)
		if (word.text[i - 1] == '_' ||
		    (islower((unsigned char)word.text[i - 1]) &&
		     isupper((unsigned char)word.text[i])) ||
		    is_one_of((struct wf_slice){ word.text, i }, verbs))
			return after(word, i);
	return word;
}

static bool all_are(struct wf_slice word, int (*test)(int))
{
	for (size_t i = 0; i < word.size; i++)
		if (!test((unsigned char)word.text[i]))
			return false;
	return word.size > 0;
}

/* One byte, or a run of hex pairs. Three digits can only be decimal. */
static bool as_number(struct wf_slice word, struct wf_log_item *item)
{
	*item = (struct wf_log_item){ WF_LOG_NUMBER, word, true };
	if (at(word, 0) == '0' && is_among(at(word, 1), "xX"))
		item->text = after(word, 2);
	else if (word.size == 3 && is_among(word.text[2], "hH"))
		item->text.size = 2;
	else
		item->marked_hex = false;
	if (item->text.size == 3 && !item->marked_hex)
		return all_are(item->text, isdigit);
	return all_are(item->text, isxdigit) && (item->text.size == 1 || item->text.size % 2 == 0);
}

static enum wf_log_item_type letter_type(char letter)
{
	return is_among(letter, "cC")	? WF_LOG_COMMAND
	       : is_among(letter, "dD") ? WF_LOG_DATA
					: WF_LOG_WORD;
}

/* "C22" and "DC7" */
static bool is_compact(struct wf_slice word)
{
	return word.size == 3 && is_among(word.text[0], "CD") && all_are(word, isxdigit);
}

static enum wf_log_item_type keyword_type(struct wf_slice word)
{
	if (word.size == 1 || is_compact(word))
		return letter_type(word.text[0]);
	/* Waveshare's send_data2() takes a whole buffer. */
	if (word.size > 1 && word.text[word.size - 1] == '2')
		word.size--;
	word = last_part(word);
	return is_one_of(word, command_words) ? WF_LOG_COMMAND
	       : is_one_of(word, data_words)  ? WF_LOG_DATA
					      : WF_LOG_WORD;
}

/* C and D are hex digits too. */
static bool letter_is_byte(const struct wf_log_cursor *cursor, bool after_keyword)
{
	if (is_among(at(cursor->rest, 1), ":="))
		return false;
	return after_keyword || (cursor->in_data && cursor->unpadded) ||
	       past(after(cursor->rest, 1), " \t,").size == 0;
}

/* Brackets may hold a command's name, an index, or a byte again in another base. */
static size_t aside_size(const struct wf_log_cursor *cursor)
{
	const struct wf_slice text = cursor->rest;
	const struct wf_slice inside = word_at(after(text, 1));
	const bool round = at(text, 0) == '(';
	struct wf_log_item number;

	if ((!round && at(text, 0) != '[') || is_one_of(inside, length_words) ||
	    is_one_of(word_at(past(after(text, 1 + inside.size), " ")), unit_words))
		return 0;
	if (all_are(inside, isdigit) && is_among(at(text, 1 + inside.size), ")]") &&
	    past(after(text, inside.size + 2), " \t;,").size > 0)
		return inside.size + 2;
	if (!round || cursor->numbers == 0 ||
	    (cursor->marked_hex && as_number(inside, &number) && number.marked_hex))
		return 0;
	return size_through(text, ')');
}

/* Moves to the next word or ellipsis. False if there is none before the end or a comment. */
static bool skip_separators(struct wf_log_cursor *cursor)
{
	struct wf_slice *rest = &cursor->rest;

	while (rest->size > 0 && !is_word_character(rest->text[0])) {
		const size_t aside = aside_size(cursor);

		if (rest->text[0] == '#' || (rest->text[0] == '/' && is_among(at(*rest, 1), "/*")))
			return false;
		if (rest->text[0] == '.' && at(*rest, 1) == '.')
			return true;
		*rest = after(*rest, aside ? aside : separator_size(*rest));
	}
	return rest->size > 0;
}

static void take_literal(struct wf_log_cursor *cursor, struct wf_log_item *item)
{
	const char quote = cursor->rest.text[1];
	const struct wf_slice inside = after(cursor->rest, 2);
	size_t size = 0;

	while (size < inside.size && inside.text[size] != quote)
		size += inside.text[size] == '\\' ? 2 : 1;
	if (size < inside.size)
		*item = (struct wf_log_item){ WF_LOG_LITERAL, { inside.text, size }, false };
	cursor->rest = after(inside, size + 1);
}

/* "len=4", "Length: 4" and "4 bytes" */
static bool take_length(struct wf_log_cursor *cursor, struct wf_slice word,
			struct wf_log_item *item)
{
	const struct wf_slice rest = past(after(cursor->rest, word.size), " :=");
	const struct wf_slice next = word_at(rest);
	const bool named = is_one_of(word, length_words) && all_are(next, isdigit);

	if (!named && !(is_one_of(next, unit_words) && all_are(word, isdigit)))
		return false;
	*item = (struct wf_log_item){ WF_LOG_LENGTH, named ? next : word, false };
	cursor->rest = after(rest, next.size);
	return true;
}

static void take_word(struct wf_log_cursor *cursor, struct wf_slice word, struct wf_log_item *item)
{
	const bool dollar = cursor->begun && word.text[-1] == '$';
	const bool is_number = as_number(word, item);
	const enum wf_log_item_type type =
		is_number && word.size > 1 ? WF_LOG_WORD : keyword_type(word);

	if (is_number && (type == WF_LOG_WORD ||
			  letter_is_byte(cursor, cursor->begun && cursor->numbers == 0))) {
		item->marked_hex |= dollar;
		cursor->marked_hex = item->marked_hex;
		cursor->in_data |= ++cursor->numbers > 1;
	} else {
		*item = (struct wf_log_item){ type, word, false };
		if (type != WF_LOG_WORD) {
			word.size = is_compact(word) ? 1 : word.size;
			cursor->in_data = type == WF_LOG_DATA;
			cursor->numbers = 0;
		}
	}
	cursor->begun = true;
	cursor->rest = after(cursor->rest, word.size);
}

bool wf_log_next(struct wf_log_cursor *cursor, struct wf_log_item *item)
{
	while (skip_separators(cursor)) {
		const struct wf_slice word = word_at(cursor->rest);

		*item = (struct wf_log_item){ WF_LOG_CUT, word, false };
		if (word.size == 0) {
			cursor->rest = past(cursor->rest, ".");
		} else if (wf_slice_is(word, "b") && is_among(at(cursor->rest, 1), "'\"")) {
			take_literal(cursor, item);
		} else if (is_one_of(word, filler_words) || is_one_of(word, unit_words)) {
			cursor->rest = after(cursor->rest, word.size);
			continue;
		} else if (!take_length(cursor, word, item)) {
			take_word(cursor, word, item);
		}
		return true;
	}
	return false;
}

bool wf_log_is_damaged(const struct wf_log_item *item)
{
	return item->type == WF_LOG_WORD && isdigit((unsigned char)at(item->text, 0)) &&
	       (item->text.size == 2 || is_among(at(item->text, 1), "xX"));
}

/* Whether bytes follow the keyword at the front of the text; data may begin on the next line. */
static bool opens_traffic(struct wf_slice text, struct wf_slice word, enum wf_log_item_type type)
{
	const bool by_letter = word.size == 1 || is_compact(word);
	const struct wf_slice rest = past(after(text, word.size), " ");
	struct wf_log_cursor cursor = { .rest = text };
	struct wf_log_item item;
	size_t bytes = 0;

	/* An assignment in source code, and the debug level and time of ESP-IDF. */
	if ((at(text, word.size) == ' ' && at(rest, 0) == '=' && type == WF_LOG_COMMAND) ||
	    (by_letter && at(rest, 0) == '('))
		return false;
	wf_log_next(&cursor, &item);
	while (wf_log_next(&cursor, &item)) {
		if (item.type == WF_LOG_NUMBER || item.type == WF_LOG_LITERAL)
			bytes++;
		else if (item.type != WF_LOG_LENGTH && bytes == 0)
			return !by_letter && wf_log_is_damaged(&item);
		else if (item.type == WF_LOG_WORD)
			return !by_letter;
		/* Not the offset of a hex dump, such as C00. */
		if (is_compact(word) && cursor.numbers > 1)
			return false;
	}
	return bytes > 0 || type == WF_LOG_DATA;
}

static uint32_t add_to_tag(uint32_t tag, struct wf_slice word)
{
	for (size_t i = 0; i < word.size; i++)
		if (isdigit((unsigned char)word.text[i]))
			return tag;
	/* A lone letter is a log level, which may differ from line to line. */
	for (size_t i = 0; i < word.size && word.size > 1; i++)
		tag = 31 * tag + (uint32_t)tolower((unsigned char)word.text[i]);
	return tag;
}

/* Whether the text is bytes between spaces or commas, up to any column of characters. */
static bool is_row_of_bytes(struct wf_slice *text)
{
	struct wf_slice rest = *text;
	struct wf_log_item item;

	while (as_number(word_at(rest), &item) && item.text.size <= 3)
		rest = past(after(rest, word_at(rest).size), " \t,");
	if (rest.size > 0 && !is_among(rest.text[0], "|\x1b"))
		return false;
	text->size -= rest.size;
	return true;
}

/* What a line is if `text`, which follows the character `before`, is all that counts of it. */
static enum wf_log_line_type type_from(char before, struct wf_slice *text)
{
	const struct wf_slice word = word_at(*text);
	const struct wf_slice rest = past(after(*text, word.size), " \t:=(]");
	const enum wf_log_item_type type = keyword_type(word);
	const bool is_last = rest.size == 0 || rest.text[0] == ESCAPE;

	/* The c of "epd.c:12" is no keyword, nor that of "2.13-C". */
	if (type != WF_LOG_WORD && (word.size > 1 || is_among(before, " \t[]<>():|\x1b")) &&
	    opens_traffic(*text, word, type))
		return type == WF_LOG_COMMAND ? WF_LOG_LINE_COMMAND : WF_LOG_LINE_DATA;
	if (is_last && is_one_of(word, reset_words))
		return WF_LOG_LINE_RESET;
	if (is_last && is_one_of(word, wait_words))
		return WF_LOG_LINE_WAIT;
	if (wf_slice_is(word, "delay") && isdigit((unsigned char)at(rest, 0))) {
		*text = rest;
		return WF_LOG_LINE_DELAY;
	}
	return is_among(before, " \t") && is_row_of_bytes(text) ? WF_LOG_LINE_BYTES
								: WF_LOG_LINE_OTHER;
}

struct wf_log_line wf_log_line_of(struct wf_slice text)
{
	struct wf_log_line line = { .body = wf_slice_trim(text) };
	char before = ' ';

	for (size_t words = 0; line.body.size > 0 && words < PREFIX_WORDS_MAX;) {
		const struct wf_slice word = word_at(line.body);
		size_t size = word.size;

		if (size == 0) {
			before = line.body.text[0];
			size = separator_size(line.body);
			/* A comment of source code, or of the user's. */
			if ((before == '#' && !isdigit((unsigned char)at(line.body, 1))) ||
			    (before == '/' && is_among(at(line.body, 1), "/*")))
				break;
		} else {
			line.type = type_from(before, &line.body);
			line.is_call = at(line.body, size) == '(';
			if (line.type != WF_LOG_LINE_OTHER)
				break;
			line.tag = add_to_tag(line.tag, word);
			words++;
		}
		line.body = after(line.body, size);
	}
	return line;
}
