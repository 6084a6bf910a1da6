/* Lines from a barcode scanner, a keyboard or a pipe, read without ever blocking the line. */
#ifndef WF_TOOLS_WFPROG_STATION_SCANNER_H
#define WF_TOOLS_WFPROG_STATION_SCANNER_H

#include <stdbool.h>

#include "libwf/base/error.h"

enum {
	SCANNER_LINE_LIMIT = 4096
};

/* Start from { 0 }. */
struct scanner {
	char held[SCANNER_LINE_LIMIT + 1];
	size_t size;
	char line[SCANNER_LINE_LIMIT + 1];
	bool at_end;
	bool after_cr;	     /* an LF that comes next ends the same line */
	double last_text_at; /* in seconds */
};

/* One read of standard input, for when it is readable and no whole line is held. */
enum wf_status scanner_fill(struct scanner *scanner, struct wf_error *err);
/* The next line without its end (LF, CR LF or CR) or the blanks around it; NULL if none is whole.
 */
const char *scanner_take(struct scanner *scanner);

#endif
