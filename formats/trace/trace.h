/* Bus traffic as a list of steps, and its text form: a step a line, with # comments. */
#ifndef WF_FORMATS_TRACE_TRACE_H
#define WF_FORMATS_TRACE_TRACE_H

#include "formats/text.h"
#include "libwf/base/buffer.h"
#include "libwf/base/findings.h"
#include "libwf/codec/raw_lut.h"

enum {
	WF_TRACE_STEPS_MAX = 250000,
	WF_TRACE_DELAY_MAX_MS = 3600000,
};

enum wf_step_type {
	WF_STEP_RESET,	 /* reset */
	WF_STEP_WAIT,	 /* wait */
	WF_STEP_DELAY,	 /* delay 0.5 */
	WF_STEP_COMMAND, /* cmd 32 80 48 */
	WF_STEP_READ,	 /* read 2D 00 28 */
	WF_STEP_POWER,	 /* power on */
	WF_STEP_VPP,	 /* vpp off */
	WF_STEP_TYPE_COUNT
};

/* What a vendor's sequence leaves open in a command's data, as in "cmd 24 {image}". */
enum wf_placeholder {
	WF_PLACEHOLDER_NONE,
	WF_PLACEHOLDER_IMAGE,	/* {image}: the whole OTP image */
	WF_PLACEHOLDER_VCOM,	/* {vcom}: the VCOM code, one byte */
	WF_PLACEHOLDER_OPTIONS, /* {options}: the ten bytes of SSD command 0x37 */
	WF_PLACEHOLDER_USER_ID, /* {user-id}: the ten bytes of SSD command 0x38 */
	WF_PLACEHOLDER_COUNT
};

/* With their braces; NULL for none. */
extern const char *const wf_placeholder_names[WF_PLACEHOLDER_COUNT];

struct wf_step {
	enum wf_step_type type;
	int line;
	uint8_t command;
	/* A command's data, or a read's reply as it is on the wire, any dummy byte included. */
	const uint8_t *data;
	size_t size;
	/* At most one a step. It stands before data[placeholder_at]. */
	enum wf_placeholder placeholder;
	size_t placeholder_at;
	uint32_t us; /* of a delay; for a wait, how long BUSY lasted in a capture, or 0 */
	bool on;     /* power and vpp */
	bool busy;   /* a capture shows BUSY asserted at this command */
};

/* What tells whether the chip was busy. */
enum wf_busy_record {
	WF_BUSY_BY_STEPS, /* the host's own waits and delays */
	WF_BUSY_BY_PIN,	  /* a capture with the BUSY pin */
	WF_BUSY_BY_TIME,  /* a capture without it, whose delays are all the time that passed */
	WF_BUSY_UNKNOWN,
};

/* Start from { 0 }. It owns its steps' data. */
struct wf_trace {
	struct wf_step *steps;
	size_t count;
	const struct wf_chip *chip; /* from a comment that begins "# chip NAME"; or NULL */
	enum wf_busy_record busy_record;
	bool resets_unseen; /* from a capture without the RES# pin, or a log that tells of none */
	struct wf_findings remarks; /* what the reader assumed or passed over */
};

/* Appends a copy of the step and of its data. */
enum wf_status wf_trace_add(struct wf_trace *trace, const struct wf_step *step,
			    struct wf_error *err);
/* Leaves the trace empty and usable. */
void wf_trace_free(struct wf_trace *trace);

/* Whether the first line that is no comment is a step. */
bool wf_trace_detect(const char *text, size_t size);
/* Takes the chip from a line with the comment "# chip NAME", unless the trace has one. */
void wf_trace_read_chip(struct wf_slice line, struct wf_trace *trace);
/* UTF-8 text into an empty trace, which stays empty on failure. */
enum wf_status wf_trace_parse(const char *text, size_t size, struct wf_trace *trace,
			      struct wf_error *err);
/* The same from a file in any encoding. A text with no step is refused. */
enum wf_status wf_trace_read(const char *path, struct wf_trace *trace, struct wf_error *err);

/* Appends the step's line, newline included. */
void wf_step_format(const struct wf_step *step, struct wf_buffer *out);
/* Appends the "# chip" comment, if the chip is known, and every step. */
void wf_trace_format(const struct wf_trace *trace, struct wf_buffer *out);

/*
 * Copies `sequence` into an empty trace with every placeholder replaced. One whose value has no
 * bytes is an error that gives its line, and `filled` then stays empty.
 */
enum wf_status wf_trace_fill(const struct wf_trace *sequence,
			     const struct wf_bytes values[WF_PLACEHOLDER_COUNT],
			     struct wf_trace *filled, struct wf_error *err);

#endif
