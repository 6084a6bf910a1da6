#include "formats/job/vcom_table.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "formats/csv.h"
#include "libwf/base/words.h"

/* The first name that the header has is the one that counts. */
static const char *const serial_names[] = { "serial",	"serial no.", "serial no", "serial number",
					    "serial #", "s/n",	      "sn",	   NULL };
static const char *const volts_names[] = { "vcom", "volts", NULL };

struct columns {
	int serial, volts;
	size_t count;
};

/* Whether "-1,25" in a file of commas is one number or two. */
struct commas {
	int doubtful_line; /* the first on which it could be one */
	char doubtful[48];
	bool two_numbers; /* another row has a point in its VCOM, and a whole number next */
};

/* NULL if the row has none of them. */
static const char *name_in(const struct wf_csv *csv, const char *const *names)
{
	while (*names && wf_csv_column(csv, *names) < 0)
		names++;
	return *names;
}

static enum wf_status find_column(const struct wf_csv *csv, const char *const *names, int *column,
				  struct wf_error *err)
{
	const char *name = name_in(csv, names);
	struct wf_csv without = *csv;

	*column = wf_csv_column(csv, name);
	without.fields[*column] = "";

	const int second = wf_csv_column(&without, name);
	if (second >= 0)
		return wf_fail(
			err, WF_BAD_INPUT, csv->line,
			"columns %d ('%.40s') and %d ('%.40s') could both be the %s; rename one",
			*column + 1, csv->fields[*column], second + 1, csv->fields[second],
			names[0]);
	return WF_OK;
}

static bool is_header(const struct wf_csv *csv)
{
	return name_in(csv, serial_names) && name_in(csv, volts_names);
}

static bool is_digits(const char *text)
{
	return *text && !text[strspn(text, "0123456789")];
}

static bool is_whole(const char *text)
{
	return is_digits(text + (*text == '-' || *text == '+'));
}

/* A bare decimal comma splits the VCOM itself, or the number before it. */
static void watch_commas(const struct wf_csv *csv, struct columns columns, struct commas *commas)
{
	if (csv->separator != ',')
		return;
	for (int left = columns.volts - 1; left <= columns.volts; left++) {
		const char *whole = wf_csv_field(csv, left),
			   *fraction = wf_csv_field(csv, left + 1);

		/* Joining the two would leave the row without a serial, or without a VCOM. */
		if (left == columns.serial || !is_digits(fraction) ||
		    (size_t)(columns.serial > columns.volts ? columns.serial : columns.volts) + 1 >=
			    csv->count)
			continue;
		commas->two_numbers |= left == columns.volts && strchr(whole, '.');
		if (is_whole(whole) && !commas->doubtful_line) {
			commas->doubtful_line = csv->line;
			snprintf(commas->doubtful, sizeof(commas->doubtful), "%.20s,%.20s", whole,
				 fraction);
		}
	}
}

static enum wf_status read_row(const struct wf_csv *csv, struct columns columns,
			       struct wf_vcom_row *row, struct wf_error *err)
{
	const char *serial = wf_csv_text(csv, columns.serial);

	row->line = csv->line;
	WF_TRY(wf_csv_fits(csv, columns.count, err));
	if (wf_serial_check(serial, err) != WF_OK) {
		err->line = csv->line;
		return WF_BAD_INPUT;
	}
	wf_copy_text(row->serial, sizeof(row->serial), serial);
	WF_TRY(wf_csv_number(csv, columns.volts, "vcom", &row->volts, err));
	if (row->volts < WF_JOB_LOWEST_VOLTS || row->volts > 0)
		return wf_fail(err, WF_BAD_INPUT, csv->line,
			       "vcom is %g, and should be in volts, from %g to 0", row->volts,
			       WF_JOB_LOWEST_VOLTS);
	return WF_OK;
}

static enum wf_status read_rows(struct wf_csv *csv, struct wf_vcom_table *table,
				struct wf_error *err)
{
	struct columns columns = { .count = csv->count };
	struct commas commas = { 0 };

	WF_TRY(find_column(csv, serial_names, &columns.serial, err));
	WF_TRY(find_column(csv, volts_names, &columns.volts, err));
	for (;;) {
		WF_TRY(wf_csv_next(csv, err));
		if (!csv->count)
			break;
		if (table->count == WF_VCOM_ROWS_MAX)
			return wf_fail(err, WF_BAD_INPUT, csv->line,
				       "too many rows: the limit is %d", WF_VCOM_ROWS_MAX);

		struct wf_vcom_row *rows = wf_array_grow(table->rows, table->count, sizeof(*rows));
		if (!rows)
			return wf_no_memory(err);
		table->rows = rows;
		WF_TRY(read_row(csv, columns, &rows[table->count], err));
		watch_commas(csv, columns, &commas);
		table->count++;
	}
	if (commas.doubtful_line && !commas.two_numbers)
		return wf_fail(
			err, WF_BAD_INPUT, commas.doubtful_line,
			"'%s' is ambiguous: it may be one number with a decimal comma, or two "
			"columns; write VCOM with a point, as in -1.0, or separate with semicolons",
			commas.doubtful);
	return table->count ? WF_OK : wf_fail(err, WF_BAD_INPUT, 0, "it lists no serial");
}

/* A row begins with its serial, so this also compares a bare serial with a row. */
static int by_serial(const void *a, const void *b)
{
	return strcasecmp(a, b);
}

static enum wf_status sort_rows(struct wf_vcom_table *table, struct wf_error *err)
{
	qsort(table->rows, table->count, sizeof(*table->rows), by_serial);
	for (size_t i = 1; i < table->count; i++) {
		const struct wf_vcom_row *row = &table->rows[i], *other = row - 1;

		if (by_serial(row, other) == 0 && row->volts != other->volts)
			return wf_fail(err, WF_BAD_INPUT, row->line,
				       "%s has %g V here and %g V on line %d", row->serial,
				       row->volts, other->volts, other->line);
	}
	return WF_OK;
}

enum wf_status wf_vcom_table_parse(const char *text, size_t size, struct wf_vcom_table *table,
				   struct wf_error *err)
{
	struct wf_csv csv;
	enum wf_status status = WF_BAD_INPUT;

	if (wf_csv_open(&csv, text, size, is_header))
		status = read_rows(&csv, table, err);
	else if (wf_csv_check_limits(text, size, is_header, err) == WF_OK)
		wf_error_set(err, 0, "no row names the columns 'serial' and 'vcom'");
	wf_csv_close(&csv);
	return status == WF_OK ? sort_rows(table, err) : status;
}

const struct wf_vcom_row *wf_vcom_table_find(const struct wf_vcom_table *table, const char *serial)
{
	return bsearch(serial, table->rows, table->count, sizeof(*table->rows), by_serial);
}

void wf_vcom_table_free(struct wf_vcom_table *table)
{
	free(table->rows);
	*table = (struct wf_vcom_table){ 0 };
}
