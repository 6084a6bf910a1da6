/* Pin levels as CSV: sigrok's export, and Saleae's raw one. */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "formats/csv.h"
#include "formats/trace/capture.h"

struct columns {
	int wires[WF_WIRE_COUNT]; /* -1 for none */
	int time;
	size_t count;
	double time_unit;      /* in seconds */
	double sample_seconds; /* of a row, where no column has the time */
};

/* What sigrok says above the header. */
struct preamble {
	struct wf_slice channels;
	int channels_line;
	double hz;
	bool is_sigrok;
};

static struct wf_slice slice_of(const char *text)
{
	return (struct wf_slice){ text, strlen(text) };
}

static bool is_channel(const char *name)
{
	return strcmp(name, "logic") == 0 || strncasecmp(name, "Channel ", 8) == 0 ||
	       (name[0] == 'D' && isdigit((unsigned char)name[1]));
}

/* Unnamed channels count too, so that the user is told to name them. */
static bool is_header(const struct wf_csv *csv)
{
	bool seen[WF_WIRE_COUNT + 1] = { false };
	size_t unnamed = 0;

	if (csv->count == 0 || csv->fields[0][0] == ';')
		return false;
	for (size_t i = 0; i < csv->count; i++) {
		seen[wf_wire_named(slice_of(csv->fields[i]))] = true;
		unnamed += is_channel(csv->fields[i]);
	}
	if (unnamed > 1 && (wf_csv_column(csv, "time") >= 0 || unnamed == csv->count ||
			    wf_csv_column(csv, "logic") >= 0))
		return true;
	return seen[WF_WIRE_SCL] && (seen[WF_WIRE_SDA] || seen[WF_WIRE_CS]) &&
	       (wf_wire_named(slice_of(csv->fields[0])) != WF_WIRE_COUNT ||
		wf_csv_column(csv, "time") >= 0 || unnamed > 0);
}

/* Source code may have a line that reads like the header, but no row of levels follows it. */
bool wf_level_csv_detect(const char *text, size_t size)
{
	struct wf_error ignored;
	struct wf_csv csv;
	bool found =
		wf_csv_open(&csv, text, size, is_header) && wf_csv_next(&csv, &ignored) == WF_OK;

	found = found && csv.count > 1 && strlen(csv.fields[1]) == 1 &&
		strchr("01xX", csv.fields[1][0]);
	wf_csv_close(&csv);
	return found;
}

/* With a time column, which a list of pins in source code lacks. */
static bool is_timed_header(const struct wf_csv *csv)
{
	return wf_csv_column(csv, "time") >= 0 && is_header(csv);
}

enum wf_status wf_level_csv_check_limits(const char *text, size_t size, struct wf_error *err)
{
	return wf_csv_check_limits(text, size, is_timed_header, err);
}

/* "2 MHz" or "1000000" */
static double read_hz(struct wf_slice given)
{
	static const char prefixes[] = "kMG";
	char text[40], *unit;

	snprintf(text, sizeof(text), "%.*s", (int)(given.size < 30 ? given.size : 30), given.text);

	double hz = strtod(text, &unit);
	const char *prefix = unit[0] && unit[1] ? strchr(prefixes, unit[1]) : NULL;

	for (const char *p = prefixes; prefix && p <= prefix; p++)
		hz *= 1000;
	return hz >= 1 && hz <= 1e12 ? hz : 0;
}

static bool begins(struct wf_slice line, const char *start, struct wf_slice *value)
{
	const char *colon = memchr(line.text, ':', line.size);

	if (line.size < strlen(start) || strncasecmp(line.text, start, strlen(start)) != 0 ||
	    !colon)
		return false;
	*value = (struct wf_slice){ colon + 1, line.size - (size_t)(colon + 1 - line.text) };
	return true;
}

static struct preamble read_preamble(struct wf_slice rest, int header_line)
{
	struct preamble preamble = { .channels = { "", 0 } };
	struct wf_slice line, value;

	for (int number = 1; number < header_line && wf_slice_line(&rest, &line); number++) {
		if (begins(line, "; Channels", &value)) {
			preamble.channels = value;
			preamble.channels_line = number;
		} else if (begins(line, "; Samplerate", &value) ||
			   begins(line, "META samplerate", &value)) {
			preamble.hz = read_hz(value);
		} else {
			continue;
		}
		preamble.is_sigrok = true;
	}
	return preamble;
}

static struct wf_slice next_channel(struct wf_slice *list)
{
	const char *comma = memchr(list->text, ',', list->size);
	const struct wf_slice name = { list->text,
				       comma ? (size_t)(comma - list->text) : list->size };

	*list = (struct wf_slice){ name.text + name.size + (comma != NULL),
				   list->size - name.size - (comma != NULL) };
	return name;
}

/* sigrok counts time in the largest of s, ms, us and so on that is no longer than a sample. */
static double sigrok_time_unit(double hz)
{
	double per_second = 1;

	while (per_second < hz)
		per_second *= 1000;
	return hz > 0 ? 1 / per_second : 0;
}

static enum wf_status read_columns(const struct wf_csv *csv, struct preamble preamble,
				   struct columns *columns, struct wf_capture *capture,
				   struct wf_error *err)
{
	/* Unless asked for names, sigrok heads each column with its unit. */
	const bool by_unit = wf_csv_column(csv, "logic") >= 0;

	*columns = (struct columns){
		.time = by_unit && strcmp(csv->fields[0], "logic") != 0
				? 0
				: wf_csv_column(csv, "time"),
		.count = csv->count,
		.time_unit = preamble.is_sigrok ? sigrok_time_unit(preamble.hz) : 1,
		.sample_seconds = preamble.hz > 0 ? 1 / preamble.hz : 0,
	};
	memset(columns->wires, -1, sizeof(columns->wires));
	capture->line = by_unit && preamble.channels_line ? preamble.channels_line : csv->line;
	for (int i = 0; i < (int)csv->count; i++) {
		if (i == columns->time)
			continue;

		const struct wf_slice name =
			by_unit ? next_channel(&preamble.channels) : slice_of(csv->fields[i]);
		const enum wf_wire wire = wf_wire_named(name);

		if (wire == WF_WIRE_COUNT) {
			wf_capture_pass_over(capture, name);
			continue;
		}
		WF_TRY(wf_capture_wire(capture, wire, err));
		columns->wires[wire] = i;
	}
	return wf_capture_check_wires(capture, err);
}

static enum wf_status read_row(const struct wf_csv *csv, const struct columns *columns,
			       struct wf_capture *capture, struct wf_error *err)
{
	double time;

	WF_TRY(wf_csv_fits(csv, columns->count, err));
	capture->line = csv->line;
	capture->seconds += columns->sample_seconds;
	if (columns->time >= 0) {
		WF_TRY(wf_csv_number(csv, columns->time, "time", &time, err));
		capture->seconds = time * columns->time_unit;
	}
	for (enum wf_wire wire = 0; wire < WF_WIRE_COUNT; wire++) {
		if (columns->wires[wire] < 0)
			continue;

		const char *level = wf_csv_field(csv, columns->wires[wire]);

		if (!level[0] || level[1] || !strchr("01xX", level[0]))
			return wf_fail(err, WF_BAD_INPUT, csv->line,
				       "column %d has '%.40s'; a level is 0, 1 or X",
				       columns->wires[wire] + 1, level);
		wf_capture_level(capture, wire, level[0]);
	}
	return wf_capture_sample(capture, err);
}

static enum wf_status read_rows(struct wf_csv *csv, struct wf_slice text,
				struct wf_capture *capture, struct wf_error *err)
{
	struct columns columns;

	WF_TRY(read_columns(csv, read_preamble(text, csv->line), &columns, capture, err));
	for (;;) {
		WF_TRY(wf_csv_next(csv, err));
		if (csv->count == 0)
			return WF_OK;
		WF_TRY(read_row(csv, &columns, capture, err));
	}
}

enum wf_status wf_level_csv_read(const char *text, size_t size, struct wf_capture *capture,
				 struct wf_error *err)
{
	struct wf_csv csv;

	wf_csv_open(&csv, text, size, is_header);

	const enum wf_status status =
		read_rows(&csv, (struct wf_slice){ text, size }, capture, err);

	wf_csv_close(&csv);
	return status;
}
