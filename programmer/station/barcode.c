#include "programmer/station/barcode.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "formats/text.h"
#include "programmer/station/journal/record.h"

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"
/* A terminal turns a scanner's CR LF into two line ends; no hand presses Enter so soon. */
#define ECHO_SECONDS 0.1

enum key {
	START_OF_TEXT = 0x02,
	CTRL_C = 0x03,
	CTRL_D = 0x04,
	CTRL_U = 0x15,
	DELETE = 0x7F,
};

static bool is_line_end(char c)
{
	return c == '\r' || c == '\n';
}

/* Scanners frame a code with the bytes of Ctrl-C and Ctrl-D, so those may be part of a line. */
static void press(struct wf_barcode *scanner, char key)
{
	size_t start = scanner->size;

	while (start > 0 && !is_line_end(scanner->held[start - 1]))
		start--;

	const bool empty = start == scanner->size;
	if (key == DELETE || key == '\b')
		scanner->size -= !empty;
	else if (key == CTRL_U)
		scanner->size = start;
	else if (key == CTRL_C && (empty || scanner->held[start] != START_OF_TEXT))
		raise(SIGINT);
	else if (key == CTRL_D && empty)
		scanner->at_end = true;
	else
		scanner->held[scanner->size++] = key;
}

enum wf_status wf_barcode_fill(struct wf_barcode *scanner, struct wf_error *err)
{
	char *fresh = scanner->held + scanner->size;

	if (scanner->size == WF_SCANNER_LINE_LIMIT)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "a line of standard input is too long: the limit is %d bytes",
			       WF_SCANNER_LINE_LIMIT);

	const ssize_t got = read(scanner->fd, fresh, WF_SCANNER_LINE_LIMIT - scanner->size);
	if (got < 0 && (errno == EINTR || errno == EAGAIN))
		return WF_OK;
	if (got < 0)
		return wf_fail(err, WF_BAD_INPUT, 0, "cannot read standard input: %s",
			       strerror(errno));
	scanner->at_end = got == 0;
	if (!scanner->raw)
		scanner->size += (size_t)got;
	else if (scanner->at_end)
		scanner->size = 0; /* the terminal has gone, and half a serial is no serial */
	for (ssize_t i = 0; scanner->raw && i < got && !scanner->at_end; i++)
		press(scanner, fresh[i]);
	scanner->held[scanner->size] = '\0';
	return WF_OK;
}

static void drop(struct wf_barcode *scanner, size_t count)
{
	scanner->size -= count;
	memmove(scanner->held, scanner->held + count, scanner->size + 1);
}

static bool cut_line(struct wf_barcode *scanner)
{
	if (scanner->after_cr && scanner->size) {
		drop(scanner, scanner->held[0] == '\n');
		scanner->after_cr = false;
	}
	if (strncmp(scanner->held, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)) == 0)
		drop(scanner, strlen(BYTE_ORDER_MARK));

	size_t length = 0;
	while (length < scanner->size && !is_line_end(scanner->held[length]))
		length++;
	const bool ended = length < scanner->size;
	if (!ended && !(scanner->at_end && length))
		return false;

	const struct wf_slice text = wf_slice_trim((struct wf_slice){ scanner->held, length });
	memcpy(scanner->line, text.text, text.size);
	scanner->line[text.size] = '\0';
	scanner->line_had_nul = strlen(scanner->line) < text.size;
	scanner->after_cr = scanner->held[length] == '\r';
	drop(scanner, length + ended);
	return true;
}

const char *wf_barcode_take(struct wf_barcode *scanner)
{
	while (cut_line(scanner)) {
		const double now = wf_seconds_now();

		if (!scanner->line[0] && isatty(scanner->fd) &&
		    now - scanner->last_line_at < ECHO_SECONDS)
			continue;
		scanner->last_line_at = now;
		return scanner->line;
	}
	return NULL;
}
