/* Lines from a barcode scanner, a keyboard or a pipe, read without ever blocking the line. */
#ifndef WF_PROGRAMMER_STATION_BARCODE_H
#define WF_PROGRAMMER_STATION_BARCODE_H

#include <stdbool.h>

#include "libwf/base/error.h"

enum {
	WF_SCANNER_LINE_LIMIT = 4096
};

/* Start from zeros, and set `fd` and `raw`. */
struct wf_barcode {
	int fd;
	bool raw; /* a terminal that leaves Backspace, Ctrl-U, Ctrl-C and Ctrl-D to its reader */
	char held[WF_SCANNER_LINE_LIMIT + 1];
	size_t size;
	char line[WF_SCANNER_LINE_LIMIT + 1];
	bool line_had_nul; /* so `line` is only part of it */
	bool at_end;
	bool after_cr;	     /* an LF that comes next ends the same line */
	double last_line_at; /* in seconds */
};

/* One read, for when `fd` is readable and no whole line is held. */
enum wf_status wf_barcode_fill(struct wf_barcode *scanner, struct wf_error *err);
/* The next line without its end (LF, CR LF or CR) or the blanks around it; NULL if none is whole.
 */
const char *wf_barcode_take(struct wf_barcode *scanner);

#endif
