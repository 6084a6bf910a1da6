/*
 * Serial logs, as a driver prints them from its command and data functions. A first pass learns
 * the log's habits: the base of its numbers, and the tag of the driver's lines, so that another
 * module's "data: 12" is not taken for the panel's. A second pass makes the steps. Timestamps are
 * not used, since serial monitors stamp a line when it arrives and not when it was sent.
 */
#include <ctype.h>
#include <math.h>
#include <string.h>

#include "formats/dump/line.h"
#include "formats/trace/capture.h"
#include "formats/trace/log_line.h"
#include "libwf/base/words.h"

enum {
	TAGS_MAX = 32,
	DETECT_SIZE = 1 << 18,	/* bytes at the head of a text that decide what it is */
	SOURCE_LINES_MAX = 100, /* before the first command, in a text that may yet be a log */
	TRAFFIC_PER_SOURCE = 4, /* lines of traffic for each that looks like source code */
	WRAPPED_BYTES = 8,	/* a line with as many may have been wrapped */
	QUOTED_MAX = 40,
};

struct tag {
	uint32_t hash;
	size_t commands, data; /* lines that have them */
	bool says_data, hex_seen, three_digits, plain_seen, unpadded;
};

struct habits {
	struct tag tags[TAGS_MAX];
	size_t tag_count;
	struct tag *command_tag, *data_tag; /* the commonest; NULL in a text with no traffic */
	size_t source_lines;
};

struct reader {
	struct habits habits;
	struct wf_capture *capture;
	bool decimal; /* of numbers with no prefix */
	bool command_next;
	bool data_may_go_on; /* on a line with no keyword */
	size_t promised;     /* bytes of the open command that the log has announced */
	bool cut;	     /* an ellipsis stands for some of them */
	size_t short_commands, foreign_lines;
	int first_short, first_foreign;
};

static struct tag *tag_of(struct habits *habits, uint32_t hash)
{
	struct tag *rarest = habits->tags;

	for (struct tag *tag = habits->tags; tag < habits->tags + habits->tag_count; tag++) {
		if (tag->hash == hash)
			return tag;
		if (tag->commands + tag->data < rarest->commands + rarest->data)
			rarest = tag;
	}
	if (habits->tag_count < TAGS_MAX)
		rarest = &habits->tags[habits->tag_count++];
	*rarest = (struct tag){ .hash = hash };
	return rarest;
}

static void weigh_number(struct tag *tag, const struct wf_log_item *item)
{
	const struct wf_slice digits = item->text;

	tag->unpadded |= digits.size == 1;
	if (item->marked_hex)
		return;
	tag->plain_seen |= digits.size > 1;
	tag->three_digits |= digits.size == 3;
	tag->hex_seen |= digits.size > 3 || (digits.size == 2 && digits.text[0] == '0');
	for (size_t i = 0; i < digits.size; i++)
		tag->hex_seen |= isalpha((unsigned char)digits.text[i]) != 0;
}

static void weigh_line(struct tag *tag, const struct wf_log_line *line)
{
	struct wf_log_cursor cursor = { .rest = line->body };
	struct wf_log_item item;
	bool has_data = false;

	while (wf_log_next(&cursor, &item) && item.type != WF_LOG_WORD) {
		if (item.type == WF_LOG_NUMBER)
			weigh_number(tag, &item);
		tag->says_data |= item.type == WF_LOG_DATA;
		has_data |= cursor.in_data;
	}
	tag->commands += line->type == WF_LOG_LINE_COMMAND;
	tag->data += has_data;
}

static bool is_traffic(const struct wf_log_line *line)
{
	return line->type == WF_LOG_LINE_COMMAND || line->type == WF_LOG_LINE_DATA;
}

static bool looks_like_source(struct wf_slice text)
{
	text = wf_slice_trim(text);
	return text.size > 0 && text.text[0] != '[' && wf_dump_line_is_source(text);
}

/* With `warily`, what could be a call in source code counts as that. */
static void learn_habits(struct wf_slice text, bool warily, struct habits *habits)
{
	struct wf_slice text_line;

	while (wf_slice_line(&text, &text_line) &&
	       (habits->tag_count > 0 || habits->source_lines <= SOURCE_LINES_MAX)) {
		const struct wf_log_line line = wf_log_line_of(text_line);

		if (is_traffic(&line) &&
		    !(warily && line.is_call && line.type == WF_LOG_LINE_COMMAND))
			weigh_line(tag_of(habits, line.tag), &line);
		else if (warily && line.type != WF_LOG_LINE_BYTES)
			habits->source_lines += is_traffic(&line) || looks_like_source(text_line);
	}
	for (struct tag *tag = habits->tags; tag < habits->tags + habits->tag_count; tag++) {
		if (tag->commands > (habits->command_tag ? habits->command_tag->commands : 0))
			habits->command_tag = tag;
		if (!habits->data_tag || tag->data > habits->data_tag->data)
			habits->data_tag = tag;
	}
	if (habits->command_tag && habits->command_tag->data > 0)
		habits->data_tag = habits->command_tag;
}

enum wf_log_likeness wf_log_likeness(const char *text, size_t size)
{
	struct habits habits = { 0 };

	learn_habits((struct wf_slice){ text, size < DETECT_SIZE ? size : DETECT_SIZE }, true,
		     &habits);
	if (!habits.command_tag)
		return WF_NO_LOG;

	const size_t commands = habits.command_tag->commands, data = habits.data_tag->data;
	const bool says_data = habits.command_tag->says_data || habits.data_tag->says_data;

	if (data == 0 || commands + data <= TRAFFIC_PER_SOURCE * habits.source_lines)
		return WF_NO_LOG;
	return says_data ? WF_LOG_WITH_DATA_WORDS : commands > 1 ? WF_LOG_OF_COMMANDS : WF_NO_LOG;
}

static enum wf_status refuse(const struct reader *r, struct wf_slice text, const char *why,
			     struct wf_error *err)
{
	return wf_fail(err, WF_BAD_INPUT, r->capture->line, "'%.*s' %s",
		       (int)(text.size < QUOTED_MAX ? text.size : QUOTED_MAX), text.text, why);
}

static void close_command(struct reader *r)
{
	const bool is_short = r->capture->open && (r->cut || r->promised > r->capture->data.size);

	if (is_short && r->short_commands++ == 0)
		r->first_short = r->capture->command.line;
	r->promised = 0;
	r->cut = false;
}

static enum wf_status put_byte(struct reader *r, unsigned byte, struct wf_error *err)
{
	const bool is_data = !r->command_next;

	r->command_next = false;
	return wf_capture_byte(r->capture, is_data, (uint8_t)byte, err);
}

static unsigned value_of(const char *digits, size_t size, unsigned base)
{
	unsigned value = 0;

	for (size_t i = 0; i < size; i++)
		value = base * value + (unsigned)wf_hex_digit(digits[i]);
	return value;
}

static enum wf_status put_number(struct reader *r, const struct wf_log_item *item,
				 struct wf_error *err)
{
	const struct wf_slice digits = item->text;

	if (r->decimal && !item->marked_hex) {
		if (digits.size > 3 || value_of(digits.text, digits.size, 10) > UINT8_MAX)
			return refuse(r, digits, "is more than a byte; print each byte as %02X",
				      err);
		return put_byte(r, value_of(digits.text, digits.size, 10), err);
	}
	/* A signed char prints as FFFFFF80. */
	if (digits.size == 3 || (digits.size > 2 && (r->command_next || item->marked_hex)))
		return refuse(r, digits, "is not one byte in hex; print each byte as %02X", err);
	for (size_t i = 0; i < digits.size; i += 2)
		WF_TRY(put_byte(r, value_of(digits.text + i, digits.size > 1 ? 2 : 1, 16), err));
	return WF_OK;
}

/* As Python prints bytes. The closing quote follows, so an escape always has its letter. */
static enum wf_status put_literal(struct reader *r, struct wf_slice text, struct wf_error *err)
{
	static const char letters[] = "tnr\\'\"", meanings[] = "\t\n\r\\'\"";

	for (size_t i = 0; i < text.size; i++) {
		const char *c = &text.text[i];
		unsigned byte = (unsigned char)*c;

		if (*c == '\\' && c[1] == 'x' && i + 3 < text.size && wf_hex_digit(c[2]) >= 0 &&
		    wf_hex_digit(c[3]) >= 0) {
			byte = value_of(c + 2, 2, 16);
			i += 3;
		} else if (*c == '\\') {
			const char *letter = c[1] ? strchr(letters, c[1]) : NULL;

			if (!letter)
				return refuse(r, text, "has an escape that Python does not print",
					      err);
			byte = (unsigned char)meanings[letter - letters];
			i++;
		}
		WF_TRY(put_byte(r, byte, err));
	}
	return WF_OK;
}

/* A length counts from where the data stood at the start of its line. */
static void promise(struct reader *r, struct wf_slice digits, size_t from)
{
	const size_t size = from + value_of(digits.text, digits.size, 10);

	r->promised = size > r->promised ? size : r->promised;
}

/* A command may be followed by its name, but a word among data is damage. */
static enum wf_status read_traffic(struct reader *r, const struct wf_log_line *line,
				   struct wf_error *err)
{
	const bool goes_on = line->type == WF_LOG_LINE_BYTES;
	struct wf_log_cursor cursor = { .rest = line->body,
					.unpadded = goes_on || r->habits.data_tag->unpadded,
					.in_data = goes_on };
	struct wf_log_item item;
	size_t size_before = r->capture->data.size;
	bool in_name = false;

	while (wf_log_next(&cursor, &item)) {
		if (item.type == WF_LOG_DATA) {
			in_name = false;
		} else if (item.type == WF_LOG_LENGTH) {
			promise(r, item.text, size_before);
		} else if (in_name) {
			continue;
		} else if (item.type == WF_LOG_COMMAND) {
			close_command(r);
			r->command_next = true;
			size_before = 0;
		} else if (item.type == WF_LOG_NUMBER) {
			WF_TRY(put_number(r, &item, err));
		} else if (item.type == WF_LOG_LITERAL) {
			WF_TRY(put_literal(r, item.text, err));
		} else if (item.type == WF_LOG_CUT) {
			r->cut |= cursor.in_data;
		} else if ((cursor.in_data && cursor.numbers > 0) || wf_log_is_damaged(&item)) {
			return refuse(r, item.text,
				      "is not a byte; if this line is not the driver's, delete it",
				      err);
		} else {
			in_name = true;
		}
	}
	r->command_next = false;
	r->data_may_go_on = r->promised > r->capture->data.size ||
			    (cursor.in_data && !in_name &&
			     (goes_on || cursor.numbers == 0 || cursor.numbers >= WRAPPED_BYTES));
	return WF_OK;
}

static enum wf_status read_event(struct reader *r, const struct wf_log_line *line,
				 struct wf_error *err)
{
	struct wf_step step = { .type = WF_STEP_WAIT, .line = r->capture->line };

	if (line->type == WF_LOG_LINE_RESET) {
		step.type = WF_STEP_RESET;
		r->capture->wired[WF_WIRE_RES] = true;
	} else if (line->type == WF_LOG_LINE_DELAY) {
		char digits[16] = "";
		size_t size = 0;
		double ms;

		for (; size < line->body.size && size + 1 < sizeof(digits) &&
		       (isdigit((unsigned char)line->body.text[size]) ||
			line->body.text[size] == '.');
		     size++)
			digits[size] = line->body.text[size];
		if (!wf_parse_number(digits, &ms) || ms > WF_TRACE_DELAY_MAX_MS)
			return refuse(r, line->body,
				      "is not a delay in milliseconds of up to an hour", err);
		step.type = WF_STEP_DELAY;
		step.us = (uint32_t)llround(1000 * ms);
	}
	close_command(r);
	return wf_capture_step(r->capture, &step, err);
}

static enum wf_status read_line(struct reader *r, struct wf_slice text, struct wf_error *err)
{
	const struct wf_log_line line = wf_log_line_of(text);
	const bool is_ours =
		line.tag == r->habits.command_tag->hash || line.tag == r->habits.data_tag->hash;
	const bool may_go_on = r->data_may_go_on;

	if (wf_slice_trim(text).size == 0)
		return WF_OK;
	r->data_may_go_on = false;
	if (is_traffic(&line) && !is_ours && r->foreign_lines++ == 0)
		r->first_foreign = r->capture->line;
	if (line.type == WF_LOG_LINE_BYTES)
		return may_go_on && (is_ours || line.tag == 0) ? read_traffic(r, &line, err)
							       : WF_OK;
	if (line.type == WF_LOG_LINE_OTHER || !is_ours)
		return WF_OK;
	return is_traffic(&line) ? read_traffic(r, &line, err) : read_event(r, &line, err);
}

/* Numbers with no prefix are hex, unless they show signs of decimal and none of hex. */
static void settle_base(struct reader *r)
{
	const struct tag *a = r->habits.command_tag, *b = r->habits.data_tag;
	struct wf_findings *remarks = &r->capture->trace->remarks;

	if (a->hex_seen || b->hex_seen || !(a->plain_seen || b->plain_seen))
		return;
	r->decimal = a->three_digits || b->three_digits;
	wf_findings_add(
		remarks, "assumed", WF_NOTE, 0,
		r->decimal ? "numbers without 0x are read as decimal, since some have three digits"
			   : "unmarked numbers are read as hex, though none of them has a letter "
			     "or a leading zero");
}

static void add_remarks(const struct reader *r)
{
	struct wf_findings *remarks = &r->capture->trace->remarks;

	if (r->short_commands)
		wf_findings_add(
			remarks, "assumed", WF_WARNING, r->first_short,
			"the log leaves out some of this command's data (%zu in all are cut "
			"short), so findings and pictures may be wrong; print every byte",
			r->short_commands);
	if (r->foreign_lines)
		wf_findings_add(
			remarks, "assumed", WF_NOTE, r->first_foreign,
			"this line reads like traffic, but is passed over since other words "
			"lead it than lead the driver's lines (%zu in all)",
			r->foreign_lines);
}

enum wf_status wf_log_read(const char *text, size_t size, struct wf_capture *capture,
			   struct wf_error *err)
{
	struct reader r = { .capture = capture };
	struct wf_slice rest = { text, size }, line;

	learn_habits(rest, false, &r.habits);
	if (!r.habits.command_tag)
		return wf_fail(
			err, WF_BAD_INPUT, 0,
			"no bus traffic here: expected a trace (lines such as 'cmd 12'), a "
			"serial log ('CMD 0x22', 'DATA 0xC7'), a VCD, or a sigrok or Saleae CSV");
	settle_base(&r);
	for (capture->line = 1; wf_slice_line(&rest, &line); capture->line++) {
		wf_trace_read_chip(line, capture->trace);
		WF_TRY(read_line(&r, line, err));
	}
	close_command(&r);
	add_remarks(&r);
	return WF_OK;
}
