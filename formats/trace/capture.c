#include "formats/trace/capture.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "libwf/chip/commands.h"

/* A shorter gap is carried over into the next delay. */
#define SHORTEST_DELAY_SECONDS 1e-3

enum {
	NAME_MAX_LETTERS = 32
};

/* The first name of each is the one that messages use. */
static const char *const wire_names[WF_WIRE_COUNT][7] = {
	[WF_WIRE_SCL] = { "SCL", "SCK", "SCLK", "CLK", "CLOCK" },
	[WF_WIRE_SDA] = { "SDA", "MOSI", "DIN", "SDI", "SDIN", "COPI", "DATA" },
	[WF_WIRE_CS] = { "CS", "SS", "ECS", "ENABLE", "CE", "CHIPSELECT" },
	[WF_WIRE_DC] = { "DC", "CD", "RS" },
	[WF_WIRE_BUSY] = { "BUSY", "BSY" },
	[WF_WIRE_RES] = { "RES", "RST", "RESET" },
	[WF_WIRE_POWER] = { "POWER", "PWR" },
	[WF_WIRE_VPP] = { "VPP" },
};

static bool is_name(const char *plain, const char *name)
{
	/* Every word of a hex dump comes here, as it might head a capture's column. */
	if (plain[0] != name[0] && plain[0] != 'N')
		return false;

	const size_t length = strlen(name);
	if (strncmp(plain, name, length) == 0)
		return !plain[length] || (strchr("NB", plain[length]) && !plain[length + 1]);
	return plain[0] == 'N' && strcmp(plain + 1, name) == 0;
}

static enum wf_wire wire_spelt(const char *letters)
{
	if (!letters[0])
		return WF_WIRE_COUNT;
	for (enum wf_wire wire = 0; wire < WF_WIRE_COUNT; wire++)
		for (size_t i = 0; i < WF_COUNT(wire_names[0]) && wire_names[wire][i]; i++)
			if (is_name(letters, wire_names[wire][i]))
				return wire;
	return WF_WIRE_COUNT;
}

/* In capitals, and without the names of pins and ports, such as D0, GPIO18 and SPI1. */
static void take_letters(struct wf_slice name, char *letters)
{
	size_t length = 0, word = 0;

	for (size_t i = 0; i < name.size && length < NAME_MAX_LETTERS; i++) {
		const unsigned char c = (unsigned char)name.text[i];

		letters[length] = '\0';
		if (isalpha(c))
			letters[length++] = (char)toupper(c);
		else if (isdigit(c) && wire_spelt(letters + word) == WF_WIRE_COUNT)
			length = word;
		else
			word = length;
	}
	letters[length] = '\0';
}

/* "D/C#", "EPD_BUSY_N", "nRST", "CSB" and "Channel 0 (CLK)" all count, but not "SD_CS". */
enum wf_wire wf_wire_named(struct wf_slice name)
{
	static const char *const prefixes[] = { "CHANNEL", "EPD",  "EINK", "EPAPER",
						"DISPLAY", "DISP", "LCD",  "SPI" };
	char letters[NAME_MAX_LETTERS + 1] = { 0 };
	const char *rest = letters;

	take_letters(name, letters);
	for (size_t i = 0; i < WF_COUNT(prefixes); i++)
		if (strncmp(rest, prefixes[i], strlen(prefixes[i])) == 0)
			rest += strlen(prefixes[i]);
	return wire_spelt(rest);
}

enum wf_status wf_capture_wire(struct wf_capture *capture, enum wf_wire wire, struct wf_error *err)
{
	if (capture->wired[wire])
		return wf_fail(err, WF_BAD_INPUT, capture->line,
			       "two channels could be %s; rename one of them", wire_names[wire][0]);
	capture->wired[wire] = true;
	return WF_OK;
}

void wf_capture_pass_over(struct wf_capture *capture, struct wf_slice name)
{
	const size_t used = strlen(capture->unnamed);

	name = wf_slice_trim(name);
	if (!capture->unnamed_line)
		capture->unnamed_line = capture->line;
	snprintf(capture->unnamed + used, sizeof(capture->unnamed) - used, "%s'%.*s'",
		 used ? ", " : "",
		 (int)(name.size < NAME_MAX_LETTERS ? name.size : NAME_MAX_LETTERS), name.text);
}

static enum wf_status suggest_renaming(const struct wf_capture *capture, struct wf_error *err)
{
	if (capture->unnamed_line)
		wf_error_append(err,
				"; rename channels in the analyser, or in this file with a text "
				"editor from line %d on. These are unused: %s",
				capture->unnamed_line, capture->unnamed);
	return WF_BAD_INPUT;
}

enum wf_status wf_capture_check_wires(const struct wf_capture *capture, struct wf_error *err)
{
	const bool *wired = capture->wired;
	/* With neither CS nor DC, nothing would show that a 4-wire bus is being cut into 9 bits. */
	const bool framed = wired[WF_WIRE_CS] || wired[WF_WIRE_DC] || !capture->unnamed_line;

	if (wired[WF_WIRE_SCL] && wired[WF_WIRE_SDA] && framed)
		return WF_OK;
	wf_error_set(err, capture->line,
		     "no channel is named %s; the names are SCL, SDA, CS and DC (none on 3 wires), "
		     "and BUSY and RES if recorded",
		     !wired[WF_WIRE_SCL]   ? "SCL"
		     : !wired[WF_WIRE_SDA] ? "SDA"
					   : "CS or DC");
	return suggest_renaming(capture, err);
}

static uint32_t microseconds(double seconds)
{
	return (uint32_t)lround(1e6 * fmin(fmax(seconds, 0), WF_TRACE_DELAY_MAX_MS / 1000.0));
}

static enum wf_status flush(struct wf_capture *capture, struct wf_error *err)
{
	WF_TRY(wf_buffer_status(&capture->data, err));
	capture->command.data = (const uint8_t *)capture->data.data;
	capture->command.size = capture->data.size;
	if (capture->open)
		WF_TRY(wf_trace_add(capture->trace, &capture->command, err));
	if (capture->waited)
		WF_TRY(wf_trace_add(capture->trace, &capture->wait, err));
	capture->open = capture->waited = false;
	capture->data.size = 0;
	return WF_OK;
}

/* Closes what came before a new step, and adds the time since then. */
static enum wf_status catch_up(struct wf_capture *capture, struct wf_error *err)
{
	const double gap = capture->seconds - capture->accounted;
	const struct wf_step delay = { .type = WF_STEP_DELAY,
				       .line = capture->line,
				       .us = microseconds(gap) };

	WF_TRY(flush(capture, err));
	if (capture->trace->count > 0 && gap > 0)
		capture->timed = true;
	if (capture->trace->count > 0 && gap < SHORTEST_DELAY_SECONDS)
		return WF_OK;
	capture->accounted = capture->seconds;
	return capture->trace->count > 0 ? wf_trace_add(capture->trace, &delay, err) : WF_OK;
}

enum wf_status wf_capture_step(struct wf_capture *capture, const struct wf_step *step,
			       struct wf_error *err)
{
	WF_TRY(catch_up(capture, err));
	return wf_trace_add(capture->trace, step, err);
}

enum wf_status wf_capture_byte(struct wf_capture *capture, bool is_data, uint8_t byte,
			       struct wf_error *err)
{
	/* A capture may begin in the middle of a command. */
	if (is_data && capture->open)
		wf_buffer_append(&capture->data, &byte, 1);
	if (is_data)
		return WF_OK;
	WF_TRY(catch_up(capture, err));

	/* The wire does not show who drives SDA, but the command does. */
	const struct wf_command *command =
		capture->chip ? wf_command_find(capture->chip, byte) : NULL;
	const bool reads = command && (command->flags & WF_READS);

	capture->command = (struct wf_step){ .type = reads ? WF_STEP_READ : WF_STEP_COMMAND,
					     .line = capture->line,
					     .command = byte,
					     .busy = capture->busy };
	capture->open = true;
	return WF_OK;
}

void wf_capture_level(struct wf_capture *capture, enum wf_wire wire, char level)
{
	if (level != '0' && level != '1')
		return;
	capture->known[wire] = true;
	capture->high[wire] = level == '1';
}

static bool changed(const struct wf_capture *capture, enum wf_wire wire)
{
	return capture->was_known[wire] && capture->was_high[wire] != capture->high[wire];
}

static bool rose(const struct wf_capture *capture, enum wf_wire wire)
{
	return changed(capture, wire) && capture->high[wire];
}

/* On 3 wires a word has nine bits, and the first stands for D/C#. */
static unsigned word_size(const struct wf_capture *capture)
{
	return capture->wired[WF_WIRE_DC] ? 8 : 9;
}

static enum wf_status take_bit(struct wf_capture *capture, struct wf_error *err)
{
	capture->word = capture->word << 1 | capture->high[WF_WIRE_SDA];
	if (++capture->bits < word_size(capture))
		return WF_OK;
	capture->bits = 0;
	return wf_capture_byte(capture,
			       capture->wired[WF_WIRE_DC] ? capture->high[WF_WIRE_DC]
							  : capture->word >> 8 & 1,
			       (uint8_t)capture->word, err);
}

static enum wf_status end_frame(struct wf_capture *capture, struct wf_error *err)
{
	const unsigned bits = capture->bits;

	capture->bits = 0;
	if (bits == 0)
		return WF_OK;
	wf_error_set(err, capture->line, "CS rises after %u of a word's %u bits; %s", bits,
		     word_size(capture),
		     capture->wired[WF_WIRE_DC]
			     ? "the sample rate may be too low, or the bus has 3 wires and the DC "
			       "channel should be left out"
			     : "a 4-wire bus needs a channel named DC");
	return capture->wired[WF_WIRE_DC] ? WF_BAD_INPUT : suggest_renaming(capture, err);
}

static enum wf_status follow_spi(struct wf_capture *capture, struct wf_error *err)
{
	/* A frame that began before the capture did cannot be cut into words. */
	if (capture->high[WF_WIRE_CS] && !capture->framed) {
		capture->framed = true;
		if (capture->bits > 0) {
			wf_trace_free(capture->trace);
			capture->open = false;
			capture->bits = 0;
		}
	}
	if (rose(capture, WF_WIRE_CS))
		return end_frame(capture, err);
	if (rose(capture, WF_WIRE_SCL) && !capture->high[WF_WIRE_CS])
		return take_bit(capture, err);
	return WF_OK;
}

static void follow_busy(struct wf_capture *capture)
{
	const bool busy = capture->chip && capture->known[WF_WIRE_BUSY] &&
			  capture->high[WF_WIRE_BUSY] == capture->chip->family->busy_high;

	if (busy && !capture->busy)
		capture->busy_from = capture->seconds;
	if (!busy && capture->busy) {
		const uint32_t earlier = capture->waited ? capture->wait.us : 0;

		capture->wait = (struct wf_step){
			.type = WF_STEP_WAIT,
			.line = capture->line,
			.us = microseconds(earlier / 1e6 + capture->seconds - capture->busy_from),
		};
		capture->waited = true;
		capture->accounted = capture->seconds;
	}
	capture->busy = busy;
}

static enum wf_status add_pin_step(struct wf_capture *capture, enum wf_step_type type,
				   enum wf_wire wire, struct wf_error *err)
{
	/* RES# makes the chip busy itself, so what counts is BUSY before the pulse. */
	const struct wf_step step = { .type = type,
				      .line = capture->line,
				      .on = capture->high[wire],
				      .busy = type == WF_STEP_RESET ? capture->busy_before_reset
								    : capture->busy };

	return wf_capture_step(capture, &step, err);
}

enum wf_status wf_capture_sample(struct wf_capture *capture, struct wf_error *err)
{
	if (changed(capture, WF_WIRE_RES) && !capture->high[WF_WIRE_RES])
		capture->busy_before_reset = capture->busy;
	WF_TRY(follow_spi(capture, err));
	if (changed(capture, WF_WIRE_POWER))
		WF_TRY(add_pin_step(capture, WF_STEP_POWER, WF_WIRE_POWER, err));
	follow_busy(capture);
	if (capture->high[WF_WIRE_VPP] != capture->was_high[WF_WIRE_VPP])
		WF_TRY(add_pin_step(capture, WF_STEP_VPP, WF_WIRE_VPP, err));
	if (rose(capture, WF_WIRE_RES))
		WF_TRY(add_pin_step(capture, WF_STEP_RESET, WF_WIRE_RES, err));
	memcpy(capture->was_known, capture->known, sizeof(capture->known));
	memcpy(capture->was_high, capture->high, sizeof(capture->high));
	return WF_OK;
}

enum wf_status wf_capture_end(struct wf_capture *capture, struct wf_error *err)
{
	struct wf_trace *trace = capture->trace;

	WF_TRY(flush(capture, err));
	trace->resets_unseen = !capture->wired[WF_WIRE_RES];
	if (capture->wired[WF_WIRE_BUSY] && capture->chip)
		trace->busy_record = WF_BUSY_BY_PIN;
	else
		trace->busy_record = capture->timed ? WF_BUSY_BY_TIME : WF_BUSY_UNKNOWN;
	for (size_t i = 0; i < trace->count; i++)
		if (trace->steps[i].type == WF_STEP_COMMAND || trace->steps[i].type == WF_STEP_READ)
			return WF_OK;
	return wf_fail(err, WF_BAD_INPUT, 0,
		       "the capture holds no command: no whole word is sent with CS and D/C# low");
}
