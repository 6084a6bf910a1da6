#include "formats/text.h"

#include <ctype.h>
#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "formats/file.h"

enum {
	SAMPLE_SIZE = 4096,	/* enough to tell text from binary */
	DECLARATION_SIZE = 200, /* an encoding is declared within this many bytes */
	DOS_END_OF_FILE = 0x1a,
	ESCAPE = 0x1b,
};

struct mark {
	const char *bytes;
	size_t size;
	const char *encoding;
};

/* UTF-32LE comes before UTF-16LE, whose mark it begins with. */
static const struct mark marks[] = {
	{ "\xef\xbb\xbf", 3, "" },	   { "\xff\xfe\0\0", 4, "UTF-32LE" },
	{ "\0\0\xfe\xff", 4, "UTF-32BE" }, { "\xff\xfe", 2, "UTF-16LE" },
	{ "\xfe\xff", 2, "UTF-16BE" },
};

static bool is_control(uint8_t byte)
{
	return byte < ' ' && !isspace(byte) && byte != DOS_END_OF_FILE && byte != ESCAPE;
}

static const struct mark *find_mark(const uint8_t *bytes, size_t size)
{
	for (size_t i = 0; i < WF_COUNT(marks); i++)
		if (size >= marks[i].size && memcmp(bytes, marks[i].bytes, marks[i].size) == 0)
			return &marks[i];
	return NULL;
}

/* Mostly ASCII and no control character, in 16-bit units whose low byte is at `low`. */
static bool looks_utf16(const uint8_t *bytes, size_t size, size_t low)
{
	const size_t units = (size < SAMPLE_SIZE ? size : SAMPLE_SIZE) / 2;
	size_t ascii = 0;

	for (size_t i = 0; i < units; i++) {
		if (bytes[2 * i + 1 - low] != 0)
			continue;
		if (is_control(bytes[2 * i + low]))
			return false;
		ascii += bytes[2 * i + low] < 0x80;
	}
	return 2 * ascii > units;
}

static const char *unmarked_utf16(const uint8_t *bytes, size_t size)
{
	if (!size || !memchr(bytes, 0, size < SAMPLE_SIZE ? size : SAMPLE_SIZE))
		return NULL;
	if (looks_utf16(bytes, size, 0))
		return "UTF-16LE";
	return looks_utf16(bytes, size, 1) ? "UTF-16BE" : NULL;
}

bool wf_is_text(const void *data, size_t size)
{
	const uint8_t *bytes = data;
	const struct mark *mark = find_mark(bytes, size);
	const size_t sample = size < SAMPLE_SIZE ? size : SAMPLE_SIZE;
	size_t controls = 0, erased = 0;

	/* A LUT may begin with the bytes of a mark, but only a LUT goes on with a NUL character. */
	if (mark && mark->size != 3) {
		for (size_t i = mark->size; i + mark->size <= sample; i += mark->size)
			if (memcmp(bytes + i, "\0\0\0", mark->size) == 0)
				return false;
		return true;
	}
	if (unmarked_utf16(bytes, size))
		return true;
	for (size_t i = 0; i < sample; i++) {
		controls += is_control(bytes[i]);
		erased += bytes[i] == 0xff;
	}
	/* A serial log may begin with a little noise from the boot loader. */
	return 50 * controls <= sample && 2 * erased <= sample;
}

/* The length of the UTF-8 character at `bytes`, or 0 if there is none. */
static size_t utf8_length(const uint8_t *bytes, size_t size)
{
	static const uint32_t smallest[] = { 0, 0, 0x80, 0x800, 0x10000 };
	const size_t length = bytes[0] >= 0xf0 ? 4 : bytes[0] >= 0xe0 ? 3 : 2;
	uint32_t code = bytes[0] & (0x7fu >> length);

	if (bytes[0] < 0xc0 || bytes[0] > 0xf4 || length > size)
		return 0;
	for (size_t i = 1; i < length; i++) {
		if ((bytes[i] & 0xc0) != 0x80)
			return 0;
		code = code << 6 | (bytes[i] & 0x3fu);
	}
	const bool surrogate = code >= 0xd800 && code <= 0xdfff;
	return code >= smallest[length] && code <= 0x10ffff && !surrogate ? length : 0;
}

static bool is_utf8(const uint8_t *bytes, size_t size)
{
	for (size_t i = 0; i < size;) {
		const size_t length = bytes[i] < 0x80 ? 1 : utf8_length(bytes + i, size - i);

		if (!length)
			return false;
		i += length;
	}
	return true;
}

/* Appends the converted text. False if iconv lacks an encoding or cannot convert a character. */
static bool convert(const char *from, const char *to, const void *data, size_t size,
		    struct wf_buffer *out)
{
	iconv_t converter = iconv_open(to, from);
	char *next = (char *)data;
	bool converted = true;

	if ((intptr_t)converter == -1)
		return false;
	while (converted && size > 0) {
		char chunk[1 << 14], *end = chunk;
		size_t room = sizeof(chunk);

		converted =
			iconv(converter, &next, &size, &end, &room) != (size_t)-1 || errno == E2BIG;
		wf_buffer_append(out, chunk, (size_t)(end - chunk));
	}
	iconv_close(converter);
	return converted;
}

/* The name after `encoding=` in an XML declaration or `coding:` in a comment; else empty. */
static void find_declared(const uint8_t *bytes, size_t size, struct wf_text_form *form)
{
	char head[DECLARATION_SIZE + 1] = "";

	memcpy(head, bytes, size < DECLARATION_SIZE ? size : DECLARATION_SIZE);
	for (char *c = head; *c; c++)
		*c = (char)toupper((unsigned char)*c);

	const char *name = strstr(head, "CODING");
	if (!name || (head[0] != '#' && strncmp(head, "<?XML", 5) != 0))
		return;
	name += strlen("CODING");
	name += strspn(name, " \t");
	if (*name != '=' && *name != ':')
		return;
	name += strspn(name, " \t=:\"'");
	/* The declaration was legible as ASCII, so a claim of UTF-16 is left from an earlier save.
	 */
	if (strncmp(name, "UTF", 3) != 0 && strncmp(name, "UCS", 3) != 0)
		snprintf(form->encoding, sizeof(form->encoding), "%.*s",
			 (int)strspn(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_"), name);
}

/* Eight bytes at a time, since nearly every input is ASCII throughout. */
static bool is_ascii(const uint8_t *bytes, size_t size)
{
	uint64_t all = 0;
	uint64_t word;

	for (; size >= sizeof(word); bytes += sizeof(word), size -= sizeof(word)) {
		memcpy(&word, bytes, sizeof(word));
		all |= word;
	}
	while (size-- > 0)
		all |= *bytes++;
	return (all & 0x8080808080808080U) == 0;
}

static bool try_encoding(const char *encoding, const uint8_t *bytes, size_t size,
			 struct wf_buffer *text, struct wf_text_form *form)
{
	if (encoding != form->encoding)
		snprintf(form->encoding, sizeof(form->encoding), "%s", encoding);
	text->size = 0;
	return convert(encoding, "UTF-8", bytes, size, text);
}

static void decode_narrow(const uint8_t *bytes, size_t size, struct wf_buffer *text,
			  struct wf_text_form *form)
{
	/* Editors convert to UTF-8 and leave the declaration, so valid UTF-8 outranks it. */
	const bool ascii = is_ascii(bytes, size);
	const bool utf8 = ascii || is_utf8(bytes, size);

	if (size && !form->byte_order_mark && (!utf8 || ascii))
		find_declared(bytes, size, form);
	if (utf8) {
		wf_buffer_append(text, bytes, size);
		return;
	}
	if (form->encoding[0] && try_encoding(form->encoding, bytes, size, text, form))
		return;
	form->byte_order_mark = false;
	form->guessed = true;
	/* Windows-1252 leaves five bytes undefined; Latin-1 takes any. */
	if (!try_encoding("WINDOWS-1252", bytes, size, text, form) &&
	    !try_encoding("ISO-8859-1", bytes, size, text, form))
		text->failed = true;
}

static int last_line(const struct wf_buffer *text, size_t size)
{
	int line = 1;

	for (size_t i = 0; i < size; i++)
		line += text->data[i] == '\n';
	return line;
}

static void unify_newlines(struct wf_buffer *text, struct wf_text_form *form)
{
	char *const data = text->data;
	const size_t first = strcspn(data, "\r\n");
	size_t kept = 0;

	if (!memchr(data, '\r', text->size))
		return;
	if (data[first] == '\r')
		form->newline = data[first + 1] == '\n' ? WF_NEWLINE_CRLF : WF_NEWLINE_CR;
	for (size_t i = 0; i < text->size; i++) {
		if (data[i] != '\r')
			data[kept++] = data[i];
		/* CR CR LF is one line end: CRLF written once more in text mode. */
		else if (data[i + 1] != '\n' && (data[i + 1] != '\r' || data[i + 2] != '\n'))
			data[kept++] = '\n';
	}
	data[text->size = kept] = '\0';
}

static enum wf_status decode(const uint8_t *bytes, size_t size, struct wf_buffer *text,
			     struct wf_text_form *form, struct wf_error *err)
{
	const struct mark *mark = find_mark(bytes, size);
	const char *wide = mark ? mark->encoding : unmarked_utf16(bytes, size);

	if (mark) {
		form->byte_order_mark = true;
		bytes += mark->size;
		size -= mark->size;
	}
	if (!wide || !wide[0])
		decode_narrow(bytes, size, text, form);
	else if (!try_encoding(wide, bytes, size, text, form))
		return wf_fail(err, WF_BAD_INPUT, last_line(text, text->size),
			       "the %s text is cut short or damaged", wide);
	wf_buffer_puts(text, "");
	WF_TRY(wf_buffer_status(text, err));

	if (text->size && text->data[text->size - 1] == DOS_END_OF_FILE)
		text->data[--text->size] = '\0';
	unify_newlines(text, form);
	if (strlen(text->data) != text->size)
		return wf_fail(err, WF_BAD_INPUT, last_line(text, strlen(text->data)),
			       "a NUL byte: this is not a text file");
	return WF_OK;
}

enum wf_status wf_text_decode(const void *data, size_t size, struct wf_buffer *text,
			      struct wf_text_form *form, struct wf_error *err)
{
	struct wf_text_form found = { 0 };
	const enum wf_status status = decode(data, size, text, &found, err);

	if (status != WF_OK)
		wf_buffer_free(text);
	if (form)
		*form = found;
	return status;
}

enum wf_status wf_text_read(const char *path, size_t limit, struct wf_buffer *text,
			    struct wf_text_form *form, struct wf_error *err)
{
	struct wf_buffer saved = { 0 };

	WF_TRY(wf_file_read(path, limit, &saved, err));

	const enum wf_status status = wf_text_decode(saved.data, saved.size, text, form, err);
	if (status != WF_OK)
		wf_error_blame(err, path);
	wf_buffer_free(&saved);
	return status;
}

enum wf_status wf_text_encode(const char *text, size_t size, const struct wf_text_form *form,
			      struct wf_buffer *out, struct wf_error *err)
{
	static const char *const newlines[] = { "\n", "\r\n", "\r" };
	struct wf_buffer lines = { 0 };

	wf_buffer_puts(&lines, form->byte_order_mark ? marks[0].bytes : "");
	for (size_t i = 0; i < size; i++) {
		if (text[i] == '\n')
			wf_buffer_puts(&lines, newlines[form->newline]);
		else
			wf_buffer_putc(&lines, text[i]);
	}

	enum wf_status status = wf_buffer_status(&lines, err);
	if (status == WF_OK && (!form->encoding[0] || (!form->byte_order_mark &&
						       strncmp(form->encoding, "UTF-", 4) != 0 &&
						       is_ascii((const uint8_t *)text, size))))
		wf_buffer_append(out, lines.data, lines.size);
	else if (status == WF_OK && !convert("UTF-8", form->encoding, lines.data, lines.size, out))
		status = wf_fail(err, WF_BAD_INPUT, 0,
				 "the text has a character that its encoding, %s, cannot hold",
				 form->encoding);
	wf_buffer_free(&lines);
	return status == WF_OK ? wf_buffer_status(out, err) : status;
}

bool wf_text_doubt_name(const struct wf_text_form *form, const char *name, int line,
			struct wf_findings *remarks)
{
	if (!form->guessed || is_ascii((const uint8_t *)name, strlen(name)))
		return false;
	wf_findings_add(remarks, "assumed", WF_WARNING, line,
			"the file is not UTF-8, so Windows-1252 was assumed for the name '%s'; if "
			"that is garbled, save the file as UTF-8 (in Excel, as \"CSV UTF-8\")",
			name);
	return true;
}

bool wf_slice_line(struct wf_slice *rest, struct wf_slice *line)
{
	if (rest->size == 0)
		return false;

	const char *end = memchr(rest->text, '\n', rest->size);
	*line = (struct wf_slice){ rest->text, end ? (size_t)(end - rest->text) : rest->size };

	const size_t taken = line->size + (end != NULL);
	*rest = (struct wf_slice){ rest->text + taken, rest->size - taken };
	return true;
}

struct wf_slice wf_slice_trim(struct wf_slice slice)
{
	while (slice.size && isspace((unsigned char)slice.text[0])) {
		slice.text++;
		slice.size--;
	}
	while (slice.size && isspace((unsigned char)slice.text[slice.size - 1]))
		slice.size--;
	return slice;
}

bool wf_slice_is(struct wf_slice slice, const char *word)
{
	return strlen(word) == slice.size && strncasecmp(slice.text, word, slice.size) == 0;
}
