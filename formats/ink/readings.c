#include "formats/ink/readings.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "formats/csv.h"
#include "libwf/base/words.h"

#define LONGEST_MS 600000.0

/* Those of a wedge, in the order written, and then those of BUSY times. */
enum column {
	FORMAT,
	SOURCE,
	STEP,
	TO,
	VOLTS,
	VCOM,
	CELSIUS,
	SOAK_MS,
	REST_MS,
	DRIVE_MS,
	SHAKES,
	LSTAR,
	REFLECTANCE,
	WAVEFORM,
	POWER,
	BUSY_MS,
	COLUMN_COUNT
};

static const struct {
	const char *name;
	double min, max;
	bool whole;
} columns[COLUMN_COUNT] = {
	[FORMAT] = { "format", 1, 1e6, true },
	[SOURCE] = { .name = "source" },
	[STEP] = { "step", 1, WF_WEDGE_STEPS_MAX, true },
	[TO] = { .name = "to" },
	[VOLTS] = { "volts", 1, 40, false },
	[VCOM] = { "vcom", -5, 0, false },
	[CELSIUS] = { "celsius", -60, 127, false },
	[SOAK_MS] = { "soak_ms", 0, LONGEST_MS, false },
	[REST_MS] = { "rest_ms", 0, LONGEST_MS, false },
	[DRIVE_MS] = { "drive_ms", 0, LONGEST_MS, false },
	[SHAKES] = { "shakes", 0, 100, true },
	[LSTAR] = { "lstar", 0, 100, false },
	[REFLECTANCE] = { "reflectance", 0, 1, false },
	[WAVEFORM] = { .name = "waveform" },
	[POWER] = { .name = "power" },
	[BUSY_MS] = { "busy_ms", 1, LONGEST_MS, false },
};

static const char *const colour_names[] = { "black", "white" };

struct reader {
	struct wf_csv csv;
	int at[COLUMN_COUNT]; /* -1 for a column that the file lacks */
	const struct wf_set *set;
	struct wf_measurements *out;
};

static const char *text_of(const struct reader *reader, enum column column)
{
	return wf_csv_text(&reader->csv, reader->at[column]);
}

/* Leaves `value` alone when the field is empty. */
static enum wf_status optional(const struct reader *reader, enum column column, double *value,
			       struct wf_error *err)
{
	const char *name = columns[column].name;

	if (!*text_of(reader, column))
		return WF_OK;
	WF_TRY(wf_csv_number(&reader->csv, reader->at[column], name, value, err));
	if (*value < columns[column].min || *value > columns[column].max ||
	    (columns[column].whole && *value != floor(*value)))
		return wf_fail(err, WF_BAD_INPUT, reader->csv.line,
			       "%s is %g; it must be a %snumber from %g to %g", name, *value,
			       columns[column].whole ? "whole " : "", columns[column].min,
			       columns[column].max);
	return WF_OK;
}

static enum wf_status present(const struct reader *reader, enum column column, struct wf_error *err)
{
	if (*text_of(reader, column))
		return WF_OK;
	return wf_fail(err, WF_BAD_INPUT, reader->csv.line, "this row gives no '%s'",
		       columns[column].name);
}

static enum wf_status required(const struct reader *reader, enum column column, double *value,
			       struct wf_error *err)
{
	WF_TRY(present(reader, column, err));
	return optional(reader, column, value, err);
}

static enum wf_status choice(const struct reader *reader, enum column column,
			     const char *const *names, size_t count, size_t *index,
			     struct wf_error *err)
{
	WF_TRY(present(reader, column, err));
	return wf_choose(text_of(reader, column), names, count, columns[column].name,
			 reader->csv.line, index, err);
}

static enum wf_status read_step(const struct reader *reader, struct wf_wedge_step *step,
				struct wf_error *err)
{
	double shakes = 0;

	*step = (struct wf_wedge_step){ .vcom_volts = NAN };
	WF_TRY(required(reader, VOLTS, &step->volts, err));
	WF_TRY(required(reader, CELSIUS, &step->celsius, err));
	WF_TRY(required(reader, DRIVE_MS, &step->drive_ms, err));
	WF_TRY(optional(reader, VCOM, &step->vcom_volts, err));
	WF_TRY(optional(reader, SOAK_MS, &step->soak_ms, err));
	WF_TRY(optional(reader, REST_MS, &step->rest_ms, err));
	WF_TRY(optional(reader, SHAKES, &shakes, err));
	step->shakes = (unsigned)shakes;
	return WF_OK;
}

static enum wf_status read_patch(const struct reader *reader, struct wf_reading *reading,
				 struct wf_error *err)
{
	double number = 0, reflectance = NAN;
	size_t colour;

	*reading = (struct wf_reading){ .lstar = NAN, .line = reader->csv.line };
	WF_TRY(read_step(reader, &reading->step, err));
	WF_TRY(choice(reader, TO, colour_names, WF_COUNT(colour_names), &colour, err));
	WF_TRY(optional(reader, STEP, &number, err));
	WF_TRY(optional(reader, LSTAR, &reading->lstar, err));
	WF_TRY(optional(reader, REFLECTANCE, &reflectance, err));
	reading->to_white = colour == 1;
	reading->number = (unsigned)number;
	if (isnan(reflectance))
		return WF_OK;
	if (!isnan(reading->lstar))
		return wf_fail(err, WF_BAD_INPUT, reading->line,
			       "this row gives both lstar and reflectance; keep one");
	reading->lstar = wf_lstar_of_reflectance(reflectance);
	return WF_OK;
}

static enum wf_status find_band(const struct reader *reader, const struct wf_band **band,
				struct wf_error *err)
{
	struct wf_waveform *waveform = reader->set->waveforms;
	double celsius = NAN;

	if (reader->set->waveform_count != 1 || *text_of(reader, WAVEFORM)) {
		WF_TRY(present(reader, WAVEFORM, err));
		WF_TRY(wf_set_find_waveform(reader->set, text_of(reader, WAVEFORM), &waveform,
					    err));
	}
	WF_TRY((waveform->band_count == 1 ? optional : required)(reader, CELSIUS, &celsius, err));
	*band = isnan(celsius) ? waveform->bands : wf_waveform_band_at(waveform, celsius);
	if (!*band)
		return wf_fail(err, WF_BAD_INPUT, 0, "waveform '%s' has no band for %g C",
			       waveform->name, celsius);
	return WF_OK;
}

static enum wf_status read_time(const struct reader *reader, struct wf_busy_time *time,
				struct wf_error *err)
{
	size_t power;

	WF_TRY(find_band(reader, &time->band, err));
	WF_TRY(choice(reader, POWER, wf_power_names, WF_POWER_COUNT, &power, err));
	time->power = (enum wf_power)power;
	time->line = reader->csv.line;
	return required(reader, BUSY_MS, &time->busy_ms, err);
}

static enum wf_status read_row(const struct reader *reader, size_t width, struct wf_error *err)
{
	struct wf_measurements *out = reader->out;
	const bool timed = reader->at[BUSY_MS] >= 0;
	size_t *count = timed ? &out->time_count : &out->reading_count;
	double format = WF_READINGS_FORMAT;

	WF_TRY(optional(reader, FORMAT, &format, err));
	if (format > WF_READINGS_FORMAT)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "format %g is newer than this version reads, which is %d", format,
			       WF_READINGS_FORMAT);
	WF_TRY(wf_csv_fits(&reader->csv, width, err));
	if (*count == WF_SAMPLES_MAX)
		return wf_fail(err, WF_BAD_INPUT, 0, "more than %d rows in all", WF_SAMPLES_MAX);
	WF_TRY(timed ? read_time(reader, &out->times[*count], err)
		     : read_patch(reader, &out->readings[*count], err));
	++*count;
	out->simulated |= strcasecmp(text_of(reader, SOURCE), "simulated") == 0;
	return WF_OK;
}

static bool is_header(const struct wf_csv *csv)
{
	return wf_csv_column(csv, columns[DRIVE_MS].name) >= 0 ||
	       wf_csv_column(csv, columns[BUSY_MS].name) >= 0;
}

static enum wf_status read_rows(struct reader *reader, struct wf_error *err)
{
	const size_t width = reader->csv.count;

	for (size_t i = 0; i < COLUMN_COUNT; i++)
		reader->at[i] = wf_csv_column(&reader->csv, columns[i].name);
	if (reader->at[LSTAR] < 0)
		reader->at[LSTAR] = wf_csv_column(&reader->csv, "L*");
	WF_TRY(wf_csv_next(&reader->csv, err));
	if (reader->csv.count == 0)
		return wf_fail(err, WF_BAD_INPUT, 0, "no rows follow the header");
	while (reader->csv.count > 0) {
		const enum wf_status status = read_row(reader, width, err);

		if (status != WF_OK) {
			err->line = reader->csv.line;
			return status;
		}
		WF_TRY(wf_csv_next(&reader->csv, err));
	}
	return WF_OK;
}

enum wf_status wf_measurements_parse(const char *text, size_t size, const struct wf_set *set,
				     struct wf_measurements *measurements, struct wf_error *err)
{
	struct reader reader = { .set = set, .out = measurements };
	const bool opened = wf_csv_open(&reader.csv, text, size, is_header);
	const enum wf_status status = opened ? read_rows(&reader, err) : WF_OK;

	wf_csv_close(&reader.csv);
	if (opened)
		return status;
	WF_TRY(wf_csv_check_limits(text, size, is_header, err));
	return wf_fail(
		err, WF_BAD_INPUT, 0,
		"no column is named drive_ms, as in the CSV of `wfprog sweep`, or busy_ms, as "
		"in a list of BUSY times");
}

enum wf_status wf_measurements_read(const char *path, const struct wf_set *set,
				    struct wf_measurements *measurements, struct wf_error *err)
{
	struct wf_buffer text = { 0 };

	WF_TRY(wf_text_read(path, WF_READINGS_FILE_LIMIT, &text, NULL, err));

	const enum wf_status status =
		wf_measurements_parse(wf_buffer_text(&text), text.size, set, measurements, err);

	if (status != WF_OK)
		wf_error_blame(err, path);
	wf_buffer_free(&text);
	return status;
}

enum wf_status wf_readings_may_replace(const char *path, struct wf_error *err)
{
	static const struct wf_set no_waveforms;
	struct stat file;

	if (strcmp(path, "-") == 0 || stat(path, &file) != 0 || file.st_size == 0)
		return WF_OK;

	struct wf_measurements *old = calloc(1, sizeof(*old));
	struct wf_error ignored;

	if (!old)
		return wf_no_memory(err);

	bool blank = wf_measurements_read(path, &no_waveforms, old, &ignored) == WF_OK;

	for (size_t i = 0; i < old->reading_count; i++)
		blank = blank && isnan(old->readings[i].lstar);
	free(old);
	if (!blank)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "%s holds readings or other data; name a new file, or remove it",
			       path);
	return WF_OK;
}

static void write_patch(const struct wf_wedge_step *step, size_t number, const char *colour,
			bool simulated, struct wf_buffer *out)
{
	const double numbers[] = { step->volts,
				   step->vcom_volts,
				   step->celsius,
				   step->soak_ms,
				   step->rest_ms,
				   step->drive_ms,
				   step->shakes,
				   NAN,
				   NAN };

	wf_csv_put_number(out, WF_READINGS_FORMAT);
	wf_csv_put_text(out, simulated ? "simulated" : "panel");
	wf_csv_put_number(out, (double)number);
	wf_csv_put_text(out, colour);
	for (size_t i = 0; i < WF_COUNT(numbers); i++)
		wf_csv_put_number(out, numbers[i]);
	wf_csv_end_row(out);
}

void wf_readings_write(const struct wf_wedge *wedge, bool simulated, struct wf_buffer *out)
{
	for (size_t i = 0; i <= REFLECTANCE; i++)
		wf_csv_put_text(out, columns[i].name);
	wf_csv_end_row(out);
	for (size_t i = 0; i < wedge->count; i++)
		for (size_t colour = 0; colour < WF_COUNT(colour_names); colour++)
			write_patch(&wedge->steps[i], i + 1, colour_names[colour], simulated, out);
}
