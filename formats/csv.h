/*
 * CSV as instruments and spreadsheets save it. The reader takes text from wf_text_decode() and
 * holds one row at a time, so a capture of any length costs no more memory than its text.
 */
#ifndef WF_FORMATS_CSV_H
#define WF_FORMATS_CSV_H

#include <stdint.h>

#include "formats/text.h"

enum {
	WF_CSV_COLUMNS_MAX = 256,
	WF_CSV_ROW_MAX = 1 << 16, /* bytes */
	WF_CSV_TITLES_MAX = 64,	  /* rows above the header */
};

struct wf_csv {
	struct wf_slice rest;
	int next_line;
	char separator; /* comma, semicolon, tab or '|' */

	/* The current row. Fields are unquoted and trimmed, and empty ones at the end dropped. */
	int line;
	size_t count; /* 0 at the end of the text */
	const char *fields[WF_CSV_COLUMNS_MAX];
	struct wf_buffer row;
};

/* Says whether the current row is the one that names the columns. */
typedef bool wf_csv_header_test(const struct wf_csv *csv);

/*
 * Finds the header below any title lines, and with it the separator, and makes it the current row.
 * False if there is none; that is cheap, so it also serves to tell a format. `text` must outlive
 * the reader. Call wf_csv_close() either way.
 */
bool wf_csv_open(struct wf_csv *csv, const char *text, size_t size, wf_csv_header_test *is_header);
/*
 * For a text in which wf_csv_open() has found no header: refuses it, and names the limit, if the
 * header is there but has too many columns or too many lines above it. Otherwise WF_OK.
 */
enum wf_status wf_csv_check_limits(const char *text, size_t size, wf_csv_header_test *is_header,
				   struct wf_error *err);
/* Moves to the next row that is not blank, a comment (after '#') or a Markdown fence. */
enum wf_status wf_csv_next(struct wf_csv *csv, struct wf_error *err);
void wf_csv_close(struct wf_csv *csv);

/* "" for a column that the row does not reach, or -1. Valid until the next row. */
const char *wf_csv_field(const struct wf_csv *csv, int column);
/*
 * The column of the current row with that name, or -1. Letter case, spaces, '_', '-' and a unit
 * in brackets do not count: "Time [s]" is "time".
 */
int wf_csv_column(const struct wf_csv *csv, const char *name);
/*
 * A field as a number. Beside a separator other than the comma, a comma is always a decimal one.
 * `what` names the column in the error.
 */
enum wf_status wf_csv_number(const struct wf_csv *csv, int column, const char *what, double *value,
			     struct wf_error *err);
/*
 * Refuses a row with more fields than the header's `columns`, as when decimal commas meet
 * separating commas without quotes.
 */
enum wf_status wf_csv_fits(const struct wf_csv *csv, size_t columns, struct wf_error *err);

/*
 * Writing: each call appends a field and a comma, and wf_csv_end_row() turns the last comma into
 * the line end. Text that a spreadsheet would run as a formula gets an apostrophe in front.
 */
void wf_csv_put_text(struct wf_buffer *out, const char *text);
/* Empty unless finite. */
void wf_csv_put_number(struct wf_buffer *out, double value);
void wf_csv_end_row(struct wf_buffer *out);
/* A field without the apostrophe that wf_csv_put_text() may have added. */
const char *wf_csv_text(const struct wf_csv *csv, int column);

#endif
