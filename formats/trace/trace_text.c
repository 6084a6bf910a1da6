/* The text form of a trace. */
#include <ctype.h>
#include <math.h>
#include <string.h>

#include "formats/file.h"
#include "formats/text.h"
#include "formats/trace/trace.h"
#include "libwf/base/words.h"

static const char *const step_names[WF_STEP_TYPE_COUNT] = {
	[WF_STEP_RESET] = "reset", [WF_STEP_WAIT] = "wait", [WF_STEP_DELAY] = "delay",
	[WF_STEP_COMMAND] = "cmd", [WF_STEP_READ] = "read", [WF_STEP_POWER] = "power",
	[WF_STEP_VPP] = "vpp",
};
static const char *const switch_names[] = { "off", "on" };

/* Long enough for any valid word; a longer one is cut, and stays invalid. */
struct word {
	char text[40];
};

static bool next_word(struct wf_slice *rest, struct word *word)
{
	size_t length = 0;

	while (rest->size > 0 && isspace((unsigned char)*rest->text))
		rest->text++, rest->size--;
	for (; rest->size > 0 && !isspace((unsigned char)*rest->text); rest->text++, rest->size--) {
		if (length < sizeof(word->text) - 1)
			word->text[length++] = *rest->text;
		else
			word->text[length - 1] = '~';
	}
	word->text[length] = '\0';
	return length > 0;
}

/* Cuts the comment off a line, and returns it without its '#'. */
static struct wf_slice cut_comment(struct wf_slice *line)
{
	const char *mark = memchr(line->text, '#', line->size);
	struct wf_slice comment = { "", 0 };

	if (mark) {
		comment =
			(struct wf_slice){ mark + 1, line->size - (size_t)(mark - line->text) - 1 };
		line->size = (size_t)(mark - line->text);
	}
	return comment;
}

/* A comment is free text, so one that names no known chip is passed over. */
void wf_trace_read_chip(struct wf_slice line, struct wf_trace *trace)
{
	struct wf_slice comment = cut_comment(&line);
	const struct wf_chip *chip;
	struct wf_error ignored;
	struct word word;

	if (trace->chip || !next_word(&comment, &word) || strcmp(word.text, "chip") != 0 ||
	    !next_word(&comment, &word))
		return;
	word.text[strcspn(word.text, ",:;.")] = '\0';
	if (wf_chip_find(word.text, &chip, &ignored) == WF_OK)
		trace->chip = chip;
}

static enum wf_status read_byte(const char *text, int line, uint8_t *byte, struct wf_error *err)
{
	const char *digits = wf_has_hex_prefix(text) ? text + 2 : text;
	size_t size = 0;

	if (!wf_parse_hex(digits, byte, 1, &size) || size != 1)
		return wf_fail(err, WF_BAD_INPUT, line,
			       "'%s' is not a byte; write two hex digits, such as 0A", text);
	return WF_OK;
}

static enum wf_status read_placeholder(const char *text, size_t at, struct wf_step *step,
				       struct wf_error *err)
{
	size_t index;

	WF_TRY(wf_choose(text, wf_placeholder_names, WF_PLACEHOLDER_COUNT, "placeholder",
			 step->line, &index, err));
	if (step->type != WF_STEP_COMMAND || step->placeholder != WF_PLACEHOLDER_NONE)
		return wf_fail(err, WF_BAD_INPUT, step->line,
			       "%s cannot stand here; a cmd line may have one placeholder", text);
	step->placeholder = (enum wf_placeholder)index;
	step->placeholder_at = at;
	return WF_OK;
}

static enum wf_status read_bytes(struct wf_slice *rest, struct wf_step *step,
				 struct wf_buffer *data, struct wf_error *err)
{
	struct word word;
	uint8_t byte;

	if (!next_word(rest, &word))
		return wf_fail(err, WF_BAD_INPUT, step->line,
			       "%s needs a command byte, as in '%s 2F'", step_names[step->type],
			       step_names[step->type]);
	WF_TRY(read_byte(word.text, step->line, &step->command, err));
	data->size = 0;
	while (next_word(rest, &word)) {
		if (word.text[0] == '{') {
			WF_TRY(read_placeholder(word.text, data->size, step, err));
		} else {
			WF_TRY(read_byte(word.text, step->line, &byte, err));
			wf_buffer_append(data, &byte, 1);
		}
	}
	step->data = (const uint8_t *)data->data;
	step->size = data->size;
	return wf_buffer_status(data, err);
}

static enum wf_status read_delay(struct wf_slice *rest, struct wf_step *step, struct wf_error *err)
{
	struct word word;
	double ms;

	next_word(rest, &word);
	if (!wf_parse_number(word.text, &ms) || ms < 0 || ms > WF_TRACE_DELAY_MAX_MS)
		return wf_fail(err, WF_BAD_INPUT, step->line,
			       "delay takes 0 to %d milliseconds, not '%s'", WF_TRACE_DELAY_MAX_MS,
			       word.text);
	step->us = (uint32_t)llround(1000 * ms);
	return WF_OK;
}

static enum wf_status read_switch(struct wf_slice *rest, struct wf_step *step, struct wf_error *err)
{
	struct word word;
	size_t index;

	next_word(rest, &word);
	WF_TRY(wf_choose(word.text, switch_names, WF_COUNT(switch_names), "switch position",
			 step->line, &index, err));
	step->on = index == 1;
	return WF_OK;
}

static enum wf_status read_line(struct wf_slice rest, int line, struct wf_buffer *data,
				struct wf_trace *trace, struct wf_error *err)
{
	struct wf_step step = { .line = line };
	struct word word;
	size_t type;

	wf_trace_read_chip(rest, trace);
	cut_comment(&rest);
	if (!next_word(&rest, &word))
		return WF_OK;
	WF_TRY(wf_choose(word.text, step_names, WF_STEP_TYPE_COUNT, "step", line, &type, err));
	step.type = (enum wf_step_type)type;
	if (step.type == WF_STEP_COMMAND || step.type == WF_STEP_READ)
		WF_TRY(read_bytes(&rest, &step, data, err));
	else if (step.type == WF_STEP_DELAY)
		WF_TRY(read_delay(&rest, &step, err));
	else if (step.type == WF_STEP_POWER || step.type == WF_STEP_VPP)
		WF_TRY(read_switch(&rest, &step, err));
	if (next_word(&rest, &word))
		return wf_fail(err, WF_BAD_INPUT, line, "'%s' is too much after %s", word.text,
			       step_names[type]);
	return wf_trace_add(trace, &step, err);
}

enum wf_status wf_trace_parse(const char *text, size_t size, struct wf_trace *trace,
			      struct wf_error *err)
{
	struct wf_slice rest = { text, size }, line;
	struct wf_buffer data = { 0 };
	enum wf_status status = WF_OK;

	for (int number = 1; status == WF_OK && wf_slice_line(&rest, &line); number++)
		status = read_line(line, number, &data, trace, err);
	wf_buffer_free(&data);
	if (status != WF_OK)
		wf_trace_free(trace);
	return status;
}

bool wf_trace_detect(const char *text, size_t size)
{
	struct wf_slice rest = { text, size }, line;
	struct word word;

	while (wf_slice_line(&rest, &line)) {
		cut_comment(&line);
		if (!next_word(&line, &word))
			continue;
		/* Source code may begin with a variable of one of these names. */
		if (memchr(line.text, '=', line.size))
			return false;
		for (size_t i = 0; i < WF_STEP_TYPE_COUNT; i++)
			if (wf_slice_is((struct wf_slice){ word.text, strlen(word.text) },
					step_names[i]))
				return true;
		return false;
	}
	return false;
}

enum wf_status wf_trace_read(const char *path, struct wf_trace *trace, struct wf_error *err)
{
	struct wf_buffer text = { 0 };
	enum wf_status status = wf_text_read(path, WF_FILE_LIMIT, &text, NULL, err);

	if (status == WF_OK)
		status = wf_trace_parse(wf_buffer_text(&text), text.size, trace, err);
	if (status == WF_OK && trace->count == 0)
		status = wf_fail(err, WF_BAD_INPUT, 0, "the trace has no step");
	if (status != WF_OK)
		wf_error_blame(err, path);
	wf_buffer_free(&text);
	return status;
}

static void format_bytes(const struct wf_step *step, struct wf_buffer *out)
{
	wf_buffer_printf(out, " %02X", step->command);
	for (size_t i = 0; i <= step->size; i++) {
		if (step->placeholder != WF_PLACEHOLDER_NONE && i == step->placeholder_at)
			wf_buffer_printf(out, " %s", wf_placeholder_names[step->placeholder]);
		if (i < step->size)
			wf_buffer_printf(out, " %02X", step->data[i]);
	}
}

void wf_step_format(const struct wf_step *step, struct wf_buffer *out)
{
	wf_buffer_puts(out, step_names[step->type]);
	if (step->type == WF_STEP_COMMAND || step->type == WF_STEP_READ)
		format_bytes(step, out);
	else if (step->type == WF_STEP_DELAY)
		wf_buffer_printf(out, " %.10g", step->us / 1000.0);
	else if (step->type == WF_STEP_POWER || step->type == WF_STEP_VPP)
		wf_buffer_printf(out, " %s", switch_names[step->on]);
	wf_buffer_putc(out, '\n');
}

void wf_trace_format(const struct wf_trace *trace, struct wf_buffer *out)
{
	if (trace->chip)
		wf_buffer_printf(out, "# chip %s\n", trace->chip->name);
	for (size_t i = 0; i < trace->count; i++)
		wf_step_format(&trace->steps[i], out);
}
