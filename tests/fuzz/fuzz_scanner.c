#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "formats/job/serial.h"
#include "programmer/station/barcode.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void take_lines(struct wf_barcode *scanner)
{
	struct wf_error err = { 0 };

	for (const char *line; (line = wf_barcode_take(scanner));) {
		if (strpbrk(line, "\r\n"))
			abort();
		wf_serial_check(line, &err);
	}
}

/* The bytes arrive in pieces, whose size the first byte sets, so that line ends get split. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct wf_error err = { 0 };
	int ends[2];

	if (!size || pipe(ends) != 0)
		return 0;

	struct wf_barcode scanner = { .fd = ends[0] };
	for (size_t sent = 0; !scanner.at_end;) {
		const size_t piece = size - sent > data[0] ? data[0] + 1U : size - sent;

		if (piece && write(ends[1], data + sent, piece) < 0)
			abort();
		sent += piece;
		if (sent == size && ends[1] >= 0) {
			close(ends[1]);
			ends[1] = -1;
		}
		if (wf_barcode_fill(&scanner, &err) != WF_OK)
			break;
		take_lines(&scanner);
	}
	close(ends[0]);
	if (ends[1] >= 0)
		close(ends[1]);
	return 0;
}
