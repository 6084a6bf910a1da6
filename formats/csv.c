#include "formats/csv.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "libwf/base/words.h"

enum {
	NUMBER_MAX = 64,
	TITLES_SEARCHED = 100000, /* lines, to explain why no header was found */
};

static const char separators[] = ",;\t|";

static bool is_padding(const struct wf_csv *csv, char c)
{
	return (c == ' ' || c == '\t') && c != csv->separator;
}

static bool at_field_end(const struct wf_csv *csv, const char *at, const char *end)
{
	return at == end || *at == csv->separator || *at == '\n';
}

/* From after the opening quote to after the closing one; NULL if there is none. */
static const char *read_quoted(struct wf_csv *csv, const char *at, const char *end)
{
	for (; at < end; at++) {
		if (*at == '"' && (++at == end || *at != '"'))
			return at;
		csv->next_line += *at == '\n';
		wf_buffer_putc(&csv->row, *at);
	}
	return NULL;
}

/* Appends a field and its NUL to the row. Returns where it ends, or NULL in an open quote. */
static const char *read_field(struct wf_csv *csv, const char *at, const char *end)
{
	while (at < end && is_padding(csv, *at))
		at++;
	if (at < end && *at == '"')
		at = read_quoted(csv, at + 1, end);
	if (!at)
		return NULL;

	const char *const start = at;
	while (!at_field_end(csv, at, end))
		at++;

	size_t size = (size_t)(at - start);
	while (size && is_padding(csv, start[size - 1]))
		size--;
	wf_buffer_append(&csv->row, start, size);
	wf_buffer_putc(&csv->row, '\0');
	return at;
}

static void point_at_fields(struct wf_csv *csv, size_t count)
{
	const char *field = csv->row.data;

	for (size_t i = 0; i < count; i++) {
		csv->fields[i] = field;
		if (*field)
			csv->count = i + 1;
		field += strlen(field) + 1;
	}
}

static enum wf_status read_row(struct wf_csv *csv, struct wf_error *err)
{
	const bool cut = csv->rest.size > WF_CSV_ROW_MAX;
	const char *const end = csv->rest.text + (cut ? WF_CSV_ROW_MAX : csv->rest.size);
	const char *at = csv->rest.text;
	size_t count = 0;

	csv->line = csv->next_line++;
	csv->row.size = 0;
	for (bool more = true; more; count++) {
		if (count == WF_CSV_COLUMNS_MAX)
			return wf_fail(err, WF_BAD_INPUT, csv->line, "more than %d columns",
				       WF_CSV_COLUMNS_MAX);
		at = read_field(csv, at, end);
		if (!at)
			return wf_fail(err, WF_BAD_INPUT, csv->line, "a quote is never closed");
		if (at == end && cut)
			return wf_fail(err, WF_BAD_INPUT, csv->line,
				       "a row is longer than the limit, %d bytes", WF_CSV_ROW_MAX);
		more = at < end && *at++ == csv->separator;
	}
	WF_TRY(wf_buffer_status(&csv->row, err));
	csv->rest.size -= (size_t)(at - csv->rest.text);
	csv->rest.text = at;
	point_at_fields(csv, count);
	return WF_OK;
}

static void skip_line(struct wf_csv *csv)
{
	struct wf_slice line;

	csv->next_line += wf_slice_line(&csv->rest, &line);
}

enum wf_status wf_csv_next(struct wf_csv *csv, struct wf_error *err)
{
	csv->count = 0;
	while (csv->count == 0 && csv->rest.size) {
		if (csv->rest.text[0] == '#' ||
		    (csv->rest.size > 2 && memcmp(csv->rest.text, "```", 3) == 0))
			skip_line(csv);
		else
			WF_TRY(read_row(csv, err));
	}
	return WF_OK;
}

/* Reads the line as a header with the separator that gives the most columns, if any does. */
static bool take_header(struct wf_csv *csv, struct wf_slice line, wf_csv_header_test *is_header)
{
	const struct wf_slice rest = csv->rest;
	const int number = csv->next_line;
	struct wf_error ignored;
	size_t most = 0;
	char best = 0;

	for (const char *separator = separators; *separator; separator++) {
		/* A header of one column has no separator, and a semicolon spares its commas. */
		if (*separator != ';' && !memchr(line.text, *separator, line.size))
			continue;
		csv->separator = *separator;
		csv->count = 0;
		if (read_row(csv, &ignored) == WF_OK && csv->count > most && is_header(csv)) {
			most = csv->count;
			best = *separator;
		}
		csv->rest = rest;
		csv->next_line = number;
	}
	csv->separator = best;
	csv->count = 0;
	return best && read_row(csv, &ignored) == WF_OK;
}

static bool find_header(struct wf_csv *csv, size_t titles_max, wf_csv_header_test *is_header)
{
	for (size_t titles = 0; csv->rest.size && titles <= titles_max; skip_line(csv)) {
		struct wf_slice rest = csv->rest, line;

		if (!wf_slice_line(&rest, &line) || wf_slice_trim(line).size == 0)
			continue;
		if (take_header(csv, line, is_header))
			return true;
		titles++;
	}
	return false;
}

bool wf_csv_open(struct wf_csv *csv, const char *text, size_t size, wf_csv_header_test *is_header)
{
	*csv = (struct wf_csv){ .rest = { text, size }, .next_line = 1 };
	return find_header(csv, WF_CSV_TITLES_MAX, is_header);
}

/* The number of columns in a line, by its commonest separator. */
static size_t count_columns(struct wf_slice line, char *separator)
{
	size_t most = 0;

	for (const char *tried = separators; *tried; tried++) {
		size_t count = 0;

		for (size_t i = 0; i < line.size; i++)
			count += line.text[i] == *tried;
		if (count >= most) {
			most = count;
			*separator = *tried;
		}
	}
	return most + 1;
}

/* Whether a line with too many columns would otherwise be the header. */
static bool is_wide_header(struct wf_slice line, char separator, wf_csv_header_test *is_header)
{
	struct wf_csv csv = { .separator = separator };
	bool found = false;

	/* Overlapping stretches of the row, so that neighbouring names meet in one of them. */
	while (!found && line.size > 0) {
		size_t size = 0, half = line.size;

		for (size_t count = 1; size < line.size; size++) {
			count += line.text[size] == separator;
			if (count > WF_CSV_COLUMNS_MAX)
				break;
			if (count == WF_CSV_COLUMNS_MAX / 2)
				half = size + 1;
		}
		csv.rest = (struct wf_slice){ line.text, size };
		found = take_header(&csv, csv.rest, is_header);
		line = (struct wf_slice){ line.text + half, line.size - half };
	}
	wf_csv_close(&csv);
	return found;
}

enum wf_status wf_csv_check_limits(const char *text, size_t size, wf_csv_header_test *is_header,
				   struct wf_error *err)
{
	struct wf_csv csv = { .rest = { text, size }, .next_line = 1 };
	struct wf_slice rest = csv.rest, line;
	const bool is_late = find_header(&csv, TITLES_SEARCHED, is_header);

	wf_csv_close(&csv);
	if (is_late)
		return wf_fail(
			err, WF_BAD_INPUT, csv.line,
			"this header has more than %d lines of titles above it, which is the "
			"limit; delete some",
			WF_CSV_TITLES_MAX);
	for (int number = 1; number <= TITLES_SEARCHED && wf_slice_line(&rest, &line); number++) {
		char separator = ',';
		const size_t columns = count_columns(line, &separator);

		if (columns > WF_CSV_COLUMNS_MAX && is_wide_header(line, separator, is_header))
			return wf_fail(
				err, WF_BAD_INPUT, number,
				"this header has %zu columns, and the limit is %d; delete some",
				columns, WF_CSV_COLUMNS_MAX);
	}
	return WF_OK;
}

void wf_csv_close(struct wf_csv *csv)
{
	wf_buffer_free(&csv->row);
	csv->count = 0;
}

const char *wf_csv_field(const struct wf_csv *csv, int column)
{
	return column >= 0 && (size_t)column < csv->count ? csv->fields[column] : "";
}

static bool same_name(const char *heading, const char *name)
{
	for (;; heading++, name++) {
		heading += strspn(heading, " _-");
		name += strspn(name, " _-");
		if (!*name)
			return !*heading || *heading == '(' || *heading == '[';
		if (tolower((unsigned char)*heading) != tolower((unsigned char)*name))
			return false;
	}
}

int wf_csv_column(const struct wf_csv *csv, const char *name)
{
	for (size_t i = 0; i < csv->count; i++)
		if (same_name(csv->fields[i], name))
			return (int)i;
	return -1;
}

enum wf_status wf_csv_number(const struct wf_csv *csv, int column, const char *what, double *value,
			     struct wf_error *err)
{
	const char *field = wf_csv_field(csv, column);
	char number[NUMBER_MAX];

	if (wf_copy_text(number, sizeof(number), field)) {
		char *comma = strchr(number, ',');

		if (comma && csv->separator != ',')
			*comma = '.';
		if (wf_parse_number(number, value))
			return WF_OK;
		if (comma && csv->separator == ',') {
			*comma = '.';
			if (wf_parse_number(number, value))
				return wf_fail(err, WF_BAD_INPUT, csv->line,
					       "%s '%s' is ambiguous: the comma may mark decimals "
					       "or thousands; use a point",
					       what, field);
		}
	}
	return wf_fail(err, WF_BAD_INPUT, csv->line, "%s '%.40s' is not a number", what, field);
}

enum wf_status wf_csv_fits(const struct wf_csv *csv, size_t columns, struct wf_error *err)
{
	if (csv->count <= columns)
		return WF_OK;
	return wf_fail(err, WF_BAD_INPUT, csv->line, "%zu fields, but the header has %zu%s",
		       csv->count, columns,
		       csv->separator == ',' ? "; a decimal comma needs quotes or semicolons" : "");
}

/* Spreadsheets run a cell that begins like a formula, and the reader skips a row after '#'. */
static bool needs_apostrophe(const char *text)
{
	text += strspn(text, "' ");
	return *text && strchr("=+-@\t\r#", *text);
}

void wf_csv_put_text(struct wf_buffer *out, const char *text)
{
	const size_t size = strlen(text);
	const bool padded = size && (text[0] == ' ' || text[size - 1] == ' ');
	const char *quote = padded || strpbrk(text, ",;\t|\"\r\n") ? "\"" : "";

	wf_buffer_printf(out, "%s%s", quote, needs_apostrophe(text) ? "'" : "");
	for (; *text; text++) {
		if (*text == '"')
			wf_buffer_putc(out, '"');
		wf_buffer_putc(out, *text);
	}
	wf_buffer_printf(out, "%s,", quote);
}

void wf_csv_put_number(struct wf_buffer *out, double value)
{
	if (isfinite(value))
		wf_buffer_printf(out, "%.12g", value);
	wf_buffer_putc(out, ',');
}

void wf_csv_end_row(struct wf_buffer *out)
{
	if (out->size && out->data[out->size - 1] == ',')
		out->size--;
	wf_buffer_putc(out, '\n');
}

const char *wf_csv_text(const struct wf_csv *csv, int column)
{
	const char *field = wf_csv_field(csv, column);

	return field + (field[0] == '\'' && needs_apostrophe(field));
}
