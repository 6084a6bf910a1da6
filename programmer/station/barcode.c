#include "programmer/station/barcode.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "formats/text.h"
#include "programmer/station/journal/record.h"

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"
/* A terminal turns a scanner's CR LF into two line ends; no hand presses Enter so soon. */
#define ECHO_SECONDS 0.1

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
	if (memchr(fresh, '\0', (size_t)got))
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "standard input has a NUL byte; serials should be plain ASCII text, "
			       "one a line");
	scanner->at_end = got == 0;
	scanner->size += (size_t)got;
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

	const size_t length = strcspn(scanner->held, "\r\n");
	const bool ended = length < scanner->size;
	if (!ended && !(scanner->at_end && length))
		return false;

	const struct wf_slice text = wf_slice_trim((struct wf_slice){ scanner->held, length });
	memcpy(scanner->line, text.text, text.size);
	scanner->line[text.size] = '\0';
	scanner->after_cr = scanner->held[length] == '\r';
	drop(scanner, length + ended);
	return true;
}

const char *wf_barcode_take(struct wf_barcode *scanner)
{
	while (cut_line(scanner)) {
		const double now = wf_seconds_now();

		if (scanner->line[0])
			scanner->last_text_at = now;
		else if (isatty(scanner->fd) && now - scanner->last_text_at < ECHO_SECONDS)
			continue;
		return scanner->line;
	}
	return NULL;
}
