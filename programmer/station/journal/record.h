/* What the journal keeps of one attempt at one panel, and the same as CSV and JSON. */
#ifndef WF_PROGRAMMER_STATION_JOURNAL_RECORD_H
#define WF_PROGRAMMER_STATION_JOURNAL_RECORD_H

#include "formats/clock.h"
#include "formats/job/job.h"
#include "formats/json.h"
#include "libwf/base/buffer.h"

enum {
	WF_TIME_TEXT = 32
};

enum wf_result {
	WF_RESULT_RUNNING,
	WF_RESULT_PASS,
	WF_RESULT_FAIL,
	WF_RESULT_INTERRUPTED, /* its process died */
	WF_RESULT_REPEAT,      /* a panel that had passed was presented again, and is still right */
	WF_RESULT_SCRAPPED,    /* this and the next are a person's decisions, and no attempts */
	WF_RESULT_RELEASED,
	WF_RESULT_COUNT
};

/* What the operator should do with the panel. */
enum wf_fate {
	WF_FATE_UNTOUCHED,
	WF_FATE_GOOD,
	WF_FATE_RETRY, /* a burn has begun; present it again under the same serial */
	WF_FATE_SCRAP,
	WF_FATE_ASIDE, /* it is part burnt, but not known to be this serial's */
	WF_FATE_COUNT
};

enum wf_cause {
	WF_CAUSE_NONE,
	WF_CAUSE_ADAPTER,
	WF_CAUSE_NO_ANSWER,
	WF_CAUSE_WRONG_CHIP,
	WF_CAUSE_TEMPERATURE,
	WF_CAUSE_BAD_SERIAL,
	WF_CAUSE_DUPLICATE_SERIAL,
	WF_CAUSE_ALREADY_PROGRAMMED,
	WF_CAUSE_VCOM_SENSE,
	WF_CAUSE_VCOM_LIMITS,
	WF_CAUSE_GUARD,
	WF_CAUSE_BURN,
	WF_CAUSE_PICTURE,
	WF_CAUSE_JOURNAL,
	WF_CAUSE_INTERRUPTED,
	WF_CAUSE_DUPLICATE_ID,
	WF_CAUSE_WRONG_PANEL,
	WF_CAUSE_UNCONFIRMED,
	WF_CAUSE_SCRAPPED,
	WF_CAUSE_VETO,
	WF_CAUSE_COUNT
};

extern const char *const wf_result_names[WF_RESULT_COUNT];
extern const char *const wf_fate_names[WF_FATE_COUNT];
extern const char *const wf_cause_names[WF_CAUSE_COUNT];

/* What all the units of one start of a station share. */
struct wf_run {
	char station[WF_JOB_NAME_MAX];
	char operator_name[WF_JOB_NAME_MAX];
	char lot[WF_JOB_NAME_MAX]; /* or work order */
	char job[WF_JOB_NAME_MAX];
	char job_sha256[WF_SHA256_TEXT];
	char image_sha256[WF_SHA256_TEXT]; /* before a panel's own VCOM goes in */
	char chip[16];
	char tool_version[32];
	double vcom_min, vcom_max;
};

/* What is not known is empty, NAN or -1. */
struct wf_record {
	int64_t id; /* 0 until the journal has it */
	char serial[WF_SERIAL_MAX + 1];
	int64_t attempt; /* at this serial, from 1; 0 in a disposition */
	bool simulated;
	char time[WF_TIME_TEXT]; /* of the start, in UTC */
	double seconds;
	enum wf_result result;
	enum wf_fate fate;
	enum wf_cause cause;
	char reason[1024];
	int64_t exit_code;
	bool burnt;	 /* VPP was about to go on, at least */
	bool part_burnt; /* the serial's panel was left unfinished, and seen to have burnt bits */
	double vcom_volts;
	char readings[256]; /* volts, with spaces between */
	double temperature_c;
	char user_id[2 * WF_JOB_USER_ID_SIZE + 1];
	char steps[256]; /* those begun, with spaces between */
	char otp_before[WF_SHA256_TEXT];
	char options_before[128]; /* the one-time settings outside the image */
	char fixture[WF_JOB_NAME_MAX];
	char adapter[160];
	struct wf_run run;
};

enum wf_field_type {
	WF_FIELD_TEXT,
	WF_FIELD_WORDS,	  /* text that JSON gives as a list */
	WF_FIELD_NUMBERS, /* the same, of numbers */
	WF_FIELD_INTEGER,
	WF_FIELD_NUMBER,
	WF_FIELD_FLAG,
	WF_FIELD_CHOICE, /* an enum, stored by name */
};

/* A member of the record. Its name is the column in SQL and CSV, and the key in JSON. */
struct wf_field {
	const char *name;
	enum wf_field_type type;
	size_t offset;
	size_t size; /* of a text; or how many choices there are */
	const char *const *choices;
};

extern const struct wf_field wf_record_fields[];
extern const size_t wf_record_field_count;

/* The same job file and the same image. */
bool wf_run_same_job(const struct wf_run *a, const struct wf_run *b);

/* A running, untouched unit that starts now. */
void wf_record_init(struct wf_record *record, const struct wf_run *run);
/* Pass or repeat. */
bool wf_record_is_good(const struct wf_record *record);
/* A text, a list or a choice. */
bool wf_field_is_text(const struct wf_field *field);
/* NULL when it is empty. */
const char *wf_field_text(const struct wf_field *field, const struct wf_record *record);
/* Of any other field. */
double wf_field_number(const struct wf_field *field, const struct wf_record *record);

/* Each appends one row. */
void wf_record_csv_header(struct wf_buffer *out);
void wf_record_csv(const struct wf_record *record, struct wf_buffer *out);
/* NULL when memory runs out. */
json_t *wf_record_json(const struct wf_record *record);

#endif
