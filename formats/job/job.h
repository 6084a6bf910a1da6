/*
 * A factory station's job file. docs/reference/station.md describes it, and job.xsd beside this
 * file.
 */
#ifndef WF_FORMATS_JOB_JOB_H
#define WF_FORMATS_JOB_JOB_H

#include "formats/job/serial.h"
#include "libwf/chip/chip.h"

enum {
	WF_JOB_FORMAT = 1,
	WF_JOB_LIMIT = 1 << 20, /* bytes */
	WF_JOB_NAME_MAX = 128,
	WF_JOB_PATH_MAX = 1024,
	WF_JOB_VERSION_SIZE = 4,
	WF_FIXTURES_MAX = 32,
	WF_HOOK_ARGS_MAX = 16,
	WF_SERIAL_PATTERN_MAX = 256,
	WF_SHA256_TEXT = 65
};

/* No chip's VCOM is beyond this, or above 0. */
#define WF_JOB_LOWEST_VOLTS (-5.0)

enum wf_vcom_source {
	WF_VCOM_SENSE,
	WF_VCOM_FIXED,
	WF_VCOM_CSV,
	WF_VCOM_NONE /* the image keeps its own, and an SSD chip's cell stays blank */
};

/* In volts. What the file leaves out is NAN, 0 or empty. */
struct wf_job_vcom {
	int line;
	enum wf_vcom_source source;
	double min, max, offset;
	double volts;		    /* fixed */
	char file[WF_JOB_PATH_MAX]; /* csv */
	uint32_t seconds, readings; /* sense */
	double spread;
};

struct wf_job_fixture {
	char name[WF_JOB_NAME_MAX];
	char programmer[WF_JOB_PATH_MAX]; /* as for -p, pin map and all */
};

enum wf_hook_time {
	WF_HOOK_BEFORE,
	WF_HOOK_AFTER,
	WF_HOOK_TIMES
};

struct wf_job_hook {
	int line;
	char program[WF_JOB_PATH_MAX]; /* empty if there is no such hook */
	char args[WF_HOOK_ARGS_MAX][WF_JOB_PATH_MAX];
	size_t arg_count;
	double seconds; /* its deadline */
};

/* Plain data. Files are named as written: relative to the job's folder. */
struct wf_job {
	int line;
	char name[WF_JOB_NAME_MAX];
	char waveforms[WF_JOB_PATH_MAX];
	char sha256[WF_SHA256_TEXT]; /* of that file; lower case */
	const struct wf_chip *chip;
	char panel[WF_JOB_NAME_MAX];
	bool has_mode_bits, has_version;
	uint64_t mode_bits;
	uint8_t version[WF_JOB_VERSION_SIZE];
	uint32_t stop_after; /* failures in a row */

	int16_t status, revision; /* expected of the chip; or WF_UNSET */
	struct wf_job_vcom vcom;
	double coldest_c, warmest_c;
	int serial_line;
	char serial_pattern[WF_SERIAL_PATTERN_MAX];
	uint32_t serial_group; /* 0 if not given */
	struct wf_job_hook hooks[WF_HOOK_TIMES];
	int user_id_line;
	char user_id[WF_JOB_NAME_MAX]; /* the template */
	int picture_line;
	char picture[WF_JOB_PATH_MAX]; /* a file, or a built-in pattern */
	struct wf_job_fixture fixtures[WF_FIXTURES_MAX];
	size_t fixture_count;
};

/* From UTF-8 text. It checks all that can be checked without the files that the job names. */
enum wf_status wf_job_parse(const char *text, size_t size, struct wf_job *job,
			    struct wf_error *err);
/* NULL if the job has none of that name. */
const struct wf_job_fixture *wf_job_fixture(const struct wf_job *job, const char *name);

#endif
