#include "programmer/station/journal/record.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "formats/csv.h"
#include "libwf/base/words.h"

const char *const wf_result_names[WF_RESULT_COUNT] = { "running",     "pass",	"fail",
						       "interrupted", "repeat", "scrapped",
						       "released" };
const char *const wf_fate_names[WF_FATE_COUNT] = { "untouched", "good", "retry", "scrap", "aside" };
const char *const wf_cause_names[WF_CAUSE_COUNT] = {
	[WF_CAUSE_NONE] = "",
	[WF_CAUSE_ADAPTER] = "adapter",
	[WF_CAUSE_NO_ANSWER] = "no-answer",
	[WF_CAUSE_WRONG_CHIP] = "wrong-chip",
	[WF_CAUSE_TEMPERATURE] = "temperature",
	[WF_CAUSE_BAD_SERIAL] = "bad-serial",
	[WF_CAUSE_DUPLICATE_SERIAL] = "duplicate-serial",
	[WF_CAUSE_ALREADY_PROGRAMMED] = "already-programmed",
	[WF_CAUSE_VCOM_SENSE] = "vcom-sense",
	[WF_CAUSE_VCOM_LIMITS] = "vcom-limits",
	[WF_CAUSE_GUARD] = "guard",
	[WF_CAUSE_BURN] = "burn",
	[WF_CAUSE_PICTURE] = "picture",
	[WF_CAUSE_JOURNAL] = "journal",
	[WF_CAUSE_INTERRUPTED] = "interrupted",
	[WF_CAUSE_DUPLICATE_ID] = "duplicate-id",
	[WF_CAUSE_WRONG_PANEL] = "wrong-panel",
	[WF_CAUSE_UNCONFIRMED] = "unconfirmed",
	[WF_CAUSE_SCRAPPED] = "scrapped",
	[WF_CAUSE_VETO] = "veto",
};

_Static_assert(sizeof(enum wf_result) == sizeof(unsigned), "choices are reached as unsigned");

#define MEMBER(member)                                                                             \
	offsetof(struct wf_record, member), sizeof(((struct wf_record *)0)->member), NULL
#define CHOICE(member, names)                                                                      \
	WF_FIELD_CHOICE, offsetof(struct wf_record, member), WF_COUNT(names), names

const struct wf_field wf_record_fields[] = {
	{ "serial", WF_FIELD_TEXT, MEMBER(serial) },
	{ "time", WF_FIELD_TEXT, MEMBER(time) },
	{ "result", CHOICE(result, wf_result_names) },
	{ "panel", CHOICE(fate, wf_fate_names) },
	{ "cause", CHOICE(cause, wf_cause_names) },
	{ "reason", WF_FIELD_TEXT, MEMBER(reason) },
	{ "exit_code", WF_FIELD_INTEGER, MEMBER(exit_code) },
	{ "simulated", WF_FIELD_FLAG, MEMBER(simulated) },
	{ "attempt", WF_FIELD_INTEGER, MEMBER(attempt) },
	{ "burnt", WF_FIELD_FLAG, MEMBER(burnt) },
	{ "vcom_volts", WF_FIELD_NUMBER, MEMBER(vcom_volts) },
	{ "readings", WF_FIELD_NUMBERS, MEMBER(readings) },
	{ "vcom_min", WF_FIELD_NUMBER, MEMBER(run.vcom_min) },
	{ "vcom_max", WF_FIELD_NUMBER, MEMBER(run.vcom_max) },
	{ "temperature_c", WF_FIELD_NUMBER, MEMBER(temperature_c) },
	{ "user_id", WF_FIELD_TEXT, MEMBER(user_id) },
	{ "seconds", WF_FIELD_NUMBER, MEMBER(seconds) },
	{ "steps", WF_FIELD_WORDS, MEMBER(steps) },
	{ "station", WF_FIELD_TEXT, MEMBER(run.station) },
	{ "fixture", WF_FIELD_TEXT, MEMBER(fixture) },
	{ "adapter", WF_FIELD_TEXT, MEMBER(adapter) },
	{ "operator", WF_FIELD_TEXT, MEMBER(run.operator_name) },
	{ "job", WF_FIELD_TEXT, MEMBER(run.job) },
	{ "chip", WF_FIELD_TEXT, MEMBER(run.chip) },
	{ "job_sha256", WF_FIELD_TEXT, MEMBER(run.job_sha256) },
	{ "image_sha256", WF_FIELD_TEXT, MEMBER(run.image_sha256) },
	{ "otp_before_sha256", WF_FIELD_TEXT, MEMBER(otp_before) },
	{ "options_before", WF_FIELD_TEXT, MEMBER(options_before) },
	{ "tool_version", WF_FIELD_TEXT, MEMBER(run.tool_version) },
	{ "id", WF_FIELD_INTEGER, MEMBER(id) },
	{ "lot", WF_FIELD_TEXT, MEMBER(run.lot) },
	{ "part_burnt", WF_FIELD_FLAG, MEMBER(part_burnt) },
};
const size_t wf_record_field_count = WF_COUNT(wf_record_fields);

static void write_time_now(char text[WF_TIME_TEXT])
{
	struct timespec now;
	struct tm utc;

	clock_gettime(CLOCK_REALTIME, &now);
	gmtime_r(&now.tv_sec, &utc);
	const size_t length = strftime(text, WF_TIME_TEXT, "%Y-%m-%dT%H:%M:%S", &utc);
	snprintf(text + length, WF_TIME_TEXT - length, ".%03dZ", (int)(now.tv_nsec / 1000000));
}

bool wf_run_same_job(const struct wf_run *a, const struct wf_run *b)
{
	return strcmp(a->job_sha256, b->job_sha256) == 0 &&
	       strcmp(a->image_sha256, b->image_sha256) == 0;
}

void wf_record_init(struct wf_record *record, const struct wf_run *run)
{
	*record = (struct wf_record){ .seconds = NAN,
				      .exit_code = -1,
				      .vcom_volts = NAN,
				      .temperature_c = NAN,
				      .run = *run };
	write_time_now(record->time);
}

bool wf_record_is_good(const struct wf_record *record)
{
	return record->result == WF_RESULT_PASS || record->result == WF_RESULT_REPEAT;
}

static const void *member_of(const struct wf_field *field, const struct wf_record *record)
{
	return (const char *)record + field->offset;
}

bool wf_field_is_text(const struct wf_field *field)
{
	return field->type != WF_FIELD_INTEGER && field->type != WF_FIELD_NUMBER &&
	       field->type != WF_FIELD_FLAG;
}

const char *wf_field_text(const struct wf_field *field, const struct wf_record *record)
{
	const void *member = member_of(field, record);
	const char *text = field->choices ? field->choices[*(const unsigned *)member] : member;

	return *text ? text : NULL;
}

double wf_field_number(const struct wf_field *field, const struct wf_record *record)
{
	const void *member = member_of(field, record);

	if (field->type == WF_FIELD_FLAG)
		return *(const bool *)member;
	if (field->type == WF_FIELD_INTEGER)
		return *(const int64_t *)member < 0 ? NAN : (double)*(const int64_t *)member;
	return *(const double *)member;
}

void wf_record_csv_header(struct wf_buffer *out)
{
	for (size_t i = 0; i < wf_record_field_count; i++)
		wf_csv_put_text(out, wf_record_fields[i].name);
	wf_csv_end_row(out);
}

static void put_csv_field(const struct wf_field *field, const struct wf_record *record,
			  struct wf_buffer *out)
{
	if (field->type == WF_FIELD_FLAG) {
		wf_csv_put_text(out, wf_field_number(field, record) != 0 ? "true" : "false");
	} else if (!wf_field_is_text(field)) {
		wf_csv_put_number(out, wf_field_number(field, record));
	} else {
		const char *text = wf_field_text(field, record);

		wf_csv_put_text(out, text ? text : "");
	}
}

void wf_record_csv(const struct wf_record *record, struct wf_buffer *out)
{
	for (size_t i = 0; i < wf_record_field_count; i++)
		put_csv_field(&wf_record_fields[i], record, out);
	wf_csv_end_row(out);
}

static json_t *list_json(const char *text, bool numbers)
{
	json_t *list = json_array();
	char words[sizeof(((struct wf_record *)0)->steps)];
	char *rest = NULL;

	if (!text || !wf_copy_text(words, sizeof(words), text))
		return list;
	for (char *word = strtok_r(words, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
		double value;

		json_array_append_new(list, numbers && wf_parse_number(word, &value)
						    ? wf_json_number(value)
						    : wf_json_text(word));
	}
	return list;
}

static json_t *field_json(const struct wf_field *field, const struct wf_record *record)
{
	switch (field->type) {
	case WF_FIELD_WORDS:
	case WF_FIELD_NUMBERS:
		return list_json(wf_field_text(field, record), field->type == WF_FIELD_NUMBERS);
	case WF_FIELD_INTEGER:
		return isnan(wf_field_number(field, record))
			       ? json_null()
			       : json_integer((json_int_t)wf_field_number(field, record));
	case WF_FIELD_NUMBER:
		return wf_json_number(wf_field_number(field, record));
	case WF_FIELD_FLAG:
		return json_boolean(wf_field_number(field, record) != 0);
	default:
		return wf_json_text(wf_field_text(field, record));
	}
}

json_t *wf_record_json(const struct wf_record *record)
{
	json_t *object = json_object();

	for (size_t i = 0; i < wf_record_field_count; i++) {
		const struct wf_field *field = &wf_record_fields[i];

		if (json_object_set_new_nocheck(object, field->name, field_json(field, record)) !=
		    0) {
			json_decref(object);
			return NULL;
		}
	}
	return object;
}
