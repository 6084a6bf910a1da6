/*
 * Hex as people paste it: with titles, labels, offsets, a column of characters, any separator. Each
 * line is sorted into data or not by how many of its words are bytes, and read as hex while the
 * words' shapes are counted. Only if that reading fails is the text read again: with offsets in
 * another base if they do not add up, or in decimal if the counts show that it cannot be hex.
 */
#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "formats/dump/dump.h"
#include "formats/dump/line.h"
#include "libwf/base/words.h"

enum {
	OD_OFFSET_DIGITS =
		7, /* of hexdump and od, or one less in hex; their words are little-endian */
	QUOTED_MAX = 24,
	/* Above the data, a labelled line with less than this is a title, as in "Length: 159". */
	TITLE_WORDS = 6,
	TITLE_CHARACTERS = 24,
	LONG_WORD = 4, /* digits: more than one byte in any base */
	/* Long words this much rarer than single bytes are slips, and not the dump's style. */
	BYTES_PER_SLIP = 8,
};

/* What the words so far say about their base. */
struct evidence {
	size_t marked, bare, letters, leading_zeros;
	size_t binary; /* bare words such as 0b0110, which are hex too */
	size_t pairs;  /* words of two bytes */
	size_t widths[LONG_WORD +
		      1]; /* bare words by their digits; the last counts all long ones */
	bool commas;
};

struct reader {
	struct wf_dump *dump;
	struct wf_buffer *target;
	unsigned offset_base;
	bool decimal;

	int line;
	size_t total;
	struct evidence seen;
	bool has_offsets, little_endian, offsets_disagree;
	uint64_t first_offset;
	size_t row_size; /* of the last row */
	bool repeating;	 /* after hexdump's '*' */
	bool ended;	 /* by a line with only an offset */
	int stray_line;	 /* the first line after the data began that holds none */
	struct wf_slice stray_word;
};

static int quoted(struct wf_slice word)
{
	return word.size < QUOTED_MAX ? (int)word.size : QUOTED_MAX;
}

static bool parse_digits(struct wf_slice digits, unsigned base, uint64_t *value)
{
	*value = 0;
	for (size_t i = 0; i < digits.size; i++) {
		const unsigned digit = (unsigned)wf_hex_digit(digits.text[i]);

		if (digit >= base || *value >> 56)
			return false;
		*value = *value * base + digit;
	}
	return digits.size > 0;
}

static void put_byte(struct reader *r, uint64_t byte)
{
	if (r->total++ == 0)
		r->dump->line = r->line;
	if (r->total <= WF_DUMP_MAX)
		wf_buffer_putc(r->target, (char)byte);
}

static bool is_binary_literal(struct wf_slice word)
{
	uint64_t value;

	return word.size > 2 && word.text[0] == '0' && (word.text[1] | 0x20) == 'b' &&
	       parse_digits((struct wf_slice){ word.text + 2, word.size - 2 }, 2, &value);
}

static void weigh(struct evidence *seen, const struct wf_dump_word *word)
{
	seen->pairs += word->digits.size == 4;
	if (word->marked) {
		seen->marked++;
		return;
	}
	seen->bare++;
	seen->binary += is_binary_literal(word->digits);
	seen->widths[word->digits.size < LONG_WORD ? word->digits.size : LONG_WORD]++;
	seen->leading_zeros += word->digits.size > 1 && word->digits.text[0] == '0';
	for (size_t i = 0; i < word->digits.size; i++)
		seen->letters += word->digits.text[i] > '9';
}

static enum wf_status put_word(struct reader *r, const struct wf_dump_word *word,
			       struct wf_error *err)
{
	const struct wf_slice digits = word->digits;
	uint64_t value = 0;

	if (r->decimal) {
		if (!parse_digits(digits, 10, &value) || value > UINT8_MAX)
			return wf_fail(err, WF_BAD_INPUT, r->line, "'%.*s' is not a byte: 0 to 255",
				       quoted(word->whole), word->whole.text);
		put_byte(r, value);
		return WF_OK;
	}
	if (!digits.size || (digits.size > 1 && digits.size % 2))
		return wf_fail(err, WF_BAD_INPUT, r->line, "'%.*s' is not a hex byte, such as 4a",
			       quoted(word->whole), word->whole.text);
	for (size_t i = 0; i < digits.size; i += 2) {
		const size_t at = r->little_endian && digits.size == 4 ? 2 - i : i;

		parse_digits((struct wf_slice){ digits.text + at, digits.size == 1 ? 1 : 2 }, 16,
			     &value);
		put_byte(r, value);
	}
	return WF_OK;
}

/* Whether `text` is the column in which a dump shows the row just read as characters. */
static bool is_character_column(const struct reader *r, struct wf_slice text)
{
	if (r->total > WF_DUMP_MAX || r->target->failed || r->row_size == 0)
		return false;

	struct wf_slice row = { r->target->data + r->target->size - r->row_size, r->row_size };
	text = wf_slice_trim(text);
	if (text.size == row.size + 2 && strchr("|>", text.text[0]))
		return true;
	while (row.size && row.text[0] == ' ')
		row = (struct wf_slice){ row.text + 1, row.size - 1 };
	while (row.size && row.text[row.size - 1] == ' ')
		row.size--;
	if (text.size != row.size)
		return false;
	for (size_t i = 0; i < row.size; i++) {
		const char shown =
			(char)(row.text[i] >= ' ' && row.text[i] <= '~' ? row.text[i] : '.');

		if (tolower((unsigned char)text.text[i]) != tolower((unsigned char)shown))
			return false;
	}
	return true;
}

static enum wf_status put_row(struct reader *r, struct wf_slice body, struct wf_error *err)
{
	const size_t before = r->total;
	struct wf_dump_word word;
	bool single_spaced = false;

	r->row_size = 0;
	for (struct wf_slice rest = body; wf_dump_word(&rest, &word); body = rest) {
		if (r->has_offsets && is_character_column(r, body))
			break;
		single_spaced = single_spaced || (r->row_size && !word.after_gap);
		if (r->has_offsets && word.after_gap && single_spaced && word.digits.size != 2)
			return wf_fail(err, WF_BAD_INPUT, r->line,
				       "the characters on the right are not those of the bytes; "
				       "dump single bytes, as with 'xxd -g1'");
		WF_TRY(put_word(r, &word, err));
		r->row_size = r->total - before;
	}
	return WF_OK;
}

static enum wf_status take_offset(struct reader *r, struct wf_slice digits, bool last,
				  struct wf_error *err)
{
	uint64_t offset = 0;
	const bool parsed = parse_digits(digits, r->offset_base, &offset);

	if (!r->has_offsets)
		r->first_offset = offset - r->total;
	r->has_offsets = true;
	offset -= r->first_offset;
	while (r->repeating && r->row_size && r->total < offset && r->total <= WF_DUMP_MAX &&
	       !r->target->failed)
		put_byte(r, (uint8_t)r->target->data[r->target->size - r->row_size]);
	r->repeating = false;
	r->ended = last;
	/* A dump of 16-bit words pads an odd last byte. */
	if (last && r->little_endian && offset + 1 == r->total && r->target->size) {
		r->target->size--;
		r->total--;
	}
	if ((parsed && offset == r->total) || r->total > WF_DUMP_MAX)
		return WF_OK;
	r->offsets_disagree = true;
	/* Eight words of six octal digits, taken as hex. */
	if (wf_slice_is(digits, "0000020") && r->total == 24)
		return wf_fail(
			err, WF_BAD_INPUT, r->line,
			"this looks like od's octal words, which are not read; use 'od -tx1'");
	return wf_fail(
		err, WF_BAD_INPUT, r->line,
		"offset %.*s comes after %zu bytes: a line is missing, repeated or cut short",
		quoted(digits), digits.text, r->total);
}

/* Takes a leading offset off the line, if the dump has offsets. */
static bool split_offset(struct reader *r, struct wf_dump_line *line, struct wf_slice *offset)
{
	struct wf_slice label = line->label, rest = line->body;
	struct wf_dump_word first, second;

	if (wf_dump_word(&label, &first) && first.digits.size && !label.size &&
	    (r->has_offsets || (r->total == 0 && isdigit((unsigned char)first.whole.text[0])))) {
		*offset = first.digits;
		return true;
	}
	if (!wf_dump_word(&rest, &first) || !first.digits.size)
		return false;

	const struct wf_slice body = rest;
	if (!r->has_offsets) {
		if (r->total || first.digits.size < 4 || !rest.size ||
		    !isblank((unsigned char)rest.text[0]) || !wf_dump_word(&rest, &second) ||
		    !second.digits.size || second.digits.size >= first.digits.size)
			return false;
		r->little_endian =
			second.digits.size == 4 && (first.digits.size == OD_OFFSET_DIGITS ||
						    first.digits.size == OD_OFFSET_DIGITS - 1);
	}
	*offset = first.digits;
	line->body = body;
	return true;
}

static struct wf_buffer *labelled_register(const struct reader *r, struct wf_slice label)
{
	char command[8];

	for (size_t i = 0; i < WF_REGISTERS_MAX && label.size && !r->has_offsets; i++) {
		const struct wf_lut_register *table = &wf_layout_uc8179_bw.registers[i];

		snprintf(command, sizeof(command), "0x%02x", table->opcode);
		if (wf_slice_is(label, table->label) || wf_slice_is(label, command))
			return &r->dump->registers[i];
	}
	return NULL;
}

/* In a spreadsheet the label is just the first cell. */
static void split_cell_label(const struct reader *r, struct wf_dump_line *line)
{
	struct wf_slice rest = line->body;
	struct wf_dump_word word;

	/* "bb" is also a byte, so it is a label only after the others. */
	if (line->label.size || !wf_dump_word(&rest, &word) || word.marked ||
	    (word.digits.size && !r->dump->registers[3].size) ||
	    (word.digits.size && r->dump->registers[4].size) || !labelled_register(r, word.whole))
		return;
	*line = (struct wf_dump_line){ word.whole, rest };
}

/* All of its words are hex, or two in three are bytes. If not, `odd` is the first that is none. */
static bool holds_data(struct wf_slice body, struct wf_slice *odd, size_t *words)
{
	struct wf_dump_word word;
	size_t hex = 0, bytes = 0;

	for (*words = 0; wf_dump_word(&body, &word); ++*words) {
		if (!word.digits.size && hex == *words)
			*odd = word.whole;
		hex += word.digits.size > 0;
		bytes += word.digits.size && (word.marked || word.digits.size <= 2);
	}
	const size_t others = *words - bytes;

	return *words && (hex == *words || (bytes > 1 && bytes >= 2 * others));
}

static void weigh_row(struct reader *r, struct wf_slice body)
{
	struct wf_dump_word word;

	r->seen.commas = r->seen.commas || memchr(body.text, ',', body.size) ||
			 memchr(body.text, ';', body.size);
	while (wf_dump_word(&body, &word))
		weigh(&r->seen, &word);
}

static enum wf_status read_line(struct reader *r, struct wf_slice text, struct wf_error *err)
{
	struct wf_dump_line line = wf_dump_split(text);
	struct wf_slice offset, odd = { 0 };
	size_t words;

	split_cell_label(r, &line);

	struct wf_buffer *labelled = labelled_register(r, line.label);
	if (r->has_offsets && wf_slice_is(line.body, "*")) {
		r->repeating = true;
		return WF_OK;
	}
	if (labelled) {
		if (labelled->data)
			return wf_fail(err, WF_BAD_INPUT, r->line, "a second '%.*s' table",
				       quoted(line.label), line.label.text);
		wf_buffer_puts(r->target = labelled, "");
		r->stray_line = 0;
	} else if (!r->ended && split_offset(r, &line, &offset)) {
		WF_TRY(take_offset(r, offset, wf_slice_trim(line.body).size == 0, err));
		return put_row(r, line.body, err);
	}

	const bool data = holds_data(line.body, &odd, &words);
	const bool title = !labelled && line.label.size && r->total == 0 && words < TITLE_WORDS &&
			   line.body.size < TITLE_CHARACTERS;
	if (!data && labelled && words)
		return put_row(r, line.body, err);
	if (!data || title) {
		if (words && r->total && !r->stray_line) {
			r->stray_line = r->line;
			r->stray_word = odd;
		}
		return WF_OK;
	}
	if (r->stray_line)
		return wf_fail(err, WF_BAD_INPUT, r->stray_line,
			       "'%.*s' stands among the bytes, and is not one",
			       quoted(r->stray_word), r->stray_word.text);
	weigh_row(r, line.body);
	return put_row(r, line.body, err);
}

/* Goes on after a fault, because a later line may show that the text is no dump at all. */
static enum wf_status read_lines(struct reader *r, struct wf_slice text, struct wf_error *err)
{
	enum wf_status status = WF_OK;
	struct wf_error later;
	struct wf_slice line;

	wf_dump_free(r->dump);
	r->target = &r->dump->flat;
	for (r->line = 1; wf_slice_line(&text, &line) && r->total <= WF_DUMP_MAX; r->line++) {
		const size_t before = r->total;
		const enum wf_status read = read_line(r, line, status == WF_OK ? err : &later);

		/* The b before a Python string passes for a byte. */
		if ((read != WF_OK || r->total == before || memchr(line.text, '\\', line.size)) &&
		    !r->has_offsets && wf_dump_line_is_source(line)) {
			r->dump->is_source = true;
			return WF_OK;
		}
		if (status == WF_OK)
			status = read;
	}
	if (status == WF_OK && r->repeating)
		return wf_fail(err, WF_BAD_INPUT, r->line - 1, "no offset follows the last '*'");
	return status;
}

/* Nothing marks these numbers as hex, so they have to be judged by their lengths. */
static enum wf_status settle_plain_digits(const struct evidence *seen, struct wf_dump *dump,
					  struct wf_slice text, enum wf_status status,
					  struct wf_error *err)
{
	if (seen->widths[3]) {
		status = read_lines(&(struct reader){ .dump = dump, .decimal = true }, text, err);
		dump->assumption = "the numbers were read as decimal, as some have three digits";
	} else if (seen->commas && seen->widths[2]) {
		return wf_fail(err, WF_BAD_INPUT, dump->line,
			       "ambiguous: these numbers could be hex or decimal; write hex with "
			       "0x, or put braces around a decimal list");
	} else if (seen->widths[2]) {
		dump->assumption = "the numbers could be decimal, and were read as hex";
	}
	return status;
}

/* `status` is that of the reading as hex. */
static enum wf_status settle_base(const struct reader *first, struct wf_slice text,
				  enum wf_status status, struct wf_error *err)
{
	const struct evidence *seen = &first->seen;
	const size_t long_words = seen->widths[LONG_WORD];
	const size_t single_bytes = seen->widths[1] + seen->widths[2];
	const bool shows_hex = seen->marked || seen->letters || seen->leading_zeros || long_words;

	if (seen->bare && !shows_hex)
		return settle_plain_digits(seen, first->dump, text, status, err);
	if (status == WF_OK && long_words && single_bytes > BYTES_PER_SLIP * long_words)
		return wf_fail(err, WF_BAD_INPUT, first->dump->line,
			       "%zu long number(s) among single bytes: a separator is missing, or "
			       "a title needs a '#' in front",
			       long_words);
	if (2 * seen->pairs > seen->bare + seen->marked)
		first->dump->assumption =
			"16-bit words were read high byte first; od and hexdump write the low byte "
			"first, so keep their offsets or dump single bytes";
	return status;
}

enum wf_status wf_dump_read(struct wf_slice text, struct wf_dump *dump, struct wf_error *err)
{
	static const unsigned other_bases[] = { 8, 10 };
	struct reader r = { .dump = dump, .offset_base = 16 };
	enum wf_status status = read_lines(&r, text, err);
	struct wf_error ignored;

	for (size_t i = 0; i < WF_COUNT(other_bases) && r.offsets_disagree; i++) {
		r = (struct reader){ .dump = dump, .offset_base = other_bases[i] };
		if (read_lines(&r, text, &ignored) == WF_OK)
			status = WF_OK;
	}
	/* In "0x80, 10" and "0b11, 10" the 10 is decimal, as it is to a compiler. */
	if ((r.seen.marked || r.seen.binary) && r.seen.bare && r.seen.commas &&
	    r.target == &dump->flat)
		dump->is_source = true;
	if (dump->is_source)
		return WF_OK;
	if (r.total > WF_DUMP_MAX)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "more than %d bytes: no LUT or OTP image is so long", WF_DUMP_MAX);
	WF_TRY(settle_base(&r, text, status, err));
	if (r.target != &dump->flat && dump->flat.size)
		return wf_fail(err, WF_BAD_INPUT, dump->line,
			       "these bytes have no label, and later ones do");
	for (size_t i = 0; i < WF_REGISTERS_MAX; i++)
		WF_TRY(wf_buffer_status(&dump->registers[i], err));
	return wf_buffer_status(&dump->flat, err);
}

void wf_dump_free(struct wf_dump *dump)
{
	wf_buffer_free(&dump->flat);
	for (size_t i = 0; i < WF_REGISTERS_MAX; i++)
		wf_buffer_free(&dump->registers[i]);
	*dump = (struct wf_dump){ 0 };
}
