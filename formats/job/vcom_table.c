#include "formats/job/vcom_table.h"

#include <stdlib.h>
#include <strings.h>

#include "formats/csv.h"
#include "libwf/base/words.h"

struct columns {
	int serial, volts;
	size_t count;
};

static struct columns find_columns(const struct wf_csv *csv)
{
	const int vcom = wf_csv_column(csv, "vcom");

	return (struct columns){ wf_csv_column(csv, "serial"),
				 vcom >= 0 ? vcom : wf_csv_column(csv, "volts"), csv->count };
}

static bool is_header(const struct wf_csv *csv)
{
	const struct columns columns = find_columns(csv);

	return columns.serial >= 0 && columns.volts >= 0;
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
	const struct columns columns = find_columns(csv);

	for (;;) {
		WF_TRY(wf_csv_next(csv, err));
		if (!csv->count)
			return table->count ? WF_OK
					    : wf_fail(err, WF_BAD_INPUT, 0, "it lists no serial");
		if (table->count == WF_VCOM_ROWS_MAX)
			return wf_fail(err, WF_BAD_INPUT, csv->line,
				       "too many rows: the limit is %d", WF_VCOM_ROWS_MAX);

		struct wf_vcom_row *rows = wf_array_grow(table->rows, table->count, sizeof(*rows));
		if (!rows)
			return wf_no_memory(err);
		table->rows = rows;
		WF_TRY(read_row(csv, columns, &rows[table->count], err));
		table->count++;
	}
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
	else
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
