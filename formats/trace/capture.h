/* Captures and logs into steps: pin levels into words, and words into commands. */
#ifndef WF_FORMATS_TRACE_CAPTURE_H
#define WF_FORMATS_TRACE_CAPTURE_H

#include "formats/text.h"
#include "formats/trace/trace.h"

enum wf_wire {
	WF_WIRE_SCL,
	WF_WIRE_SDA,
	WF_WIRE_CS,
	WF_WIRE_DC,
	WF_WIRE_BUSY,
	WF_WIRE_RES,
	WF_WIRE_POWER,
	WF_WIRE_VPP,
	WF_WIRE_COUNT
};

/* Start from { .trace, .chip }. A reader sets `line` and `seconds` as it goes. */
struct wf_capture {
	struct wf_trace *trace;
	const struct wf_chip *chip; /* while NULL, BUSY is ignored and no command is a read */
	int line;
	double seconds;

	bool wired[WF_WIRE_COUNT];
	char unnamed[160]; /* the channels that stand for no wire, for a message */
	int unnamed_line;
	bool known[WF_WIRE_COUNT], high[WF_WIRE_COUNT]; /* the present sample */
	bool was_known[WF_WIRE_COUNT], was_high[WF_WIRE_COUNT];
	unsigned word, bits;
	bool framed; /* CS has been seen high */

	bool open; /* `command` may get more data */
	struct wf_step command;
	struct wf_buffer data;
	bool waited; /* BUSY has released since that command began */
	struct wf_step wait;
	bool busy, busy_before_reset;
	double busy_from;
	bool timed;
	double accounted; /* the time that the steps so far reach */
};

/* The wire that a channel's name stands for, or WF_WIRE_COUNT. */
enum wf_wire wf_wire_named(struct wf_slice name);
/* Declares a wire; two channels for one are refused. */
enum wf_status wf_capture_wire(struct wf_capture *capture, enum wf_wire wire, struct wf_error *err);
/* Notes a channel that stands for no wire. */
void wf_capture_pass_over(struct wf_capture *capture, struct wf_slice name);
/* Refuses a capture without clock or data, and lists the names that would do. */
enum wf_status wf_capture_check_wires(const struct wf_capture *capture, struct wf_error *err);
/* '0' or '1'. Anything else leaves the wire as it was. */
void wf_capture_level(struct wf_capture *capture, enum wf_wire wire, char level);
/* Acts on the levels given since the last sample. */
enum wf_status wf_capture_sample(struct wf_capture *capture, struct wf_error *err);
enum wf_status wf_capture_byte(struct wf_capture *capture, bool is_data, uint8_t byte,
			       struct wf_error *err);
/* A step that is no command; it ends the open one. */
enum wf_status wf_capture_step(struct wf_capture *capture, const struct wf_step *step,
			       struct wf_error *err);
enum wf_status wf_capture_end(struct wf_capture *capture, struct wf_error *err);

bool wf_vcd_detect(const char *text, size_t size);
enum wf_status wf_vcd_read(const char *text, size_t size, struct wf_capture *capture,
			   struct wf_error *err);
/* Levels, a row for each sample or change: sigrok's CSV and Saleae's raw export. */
bool wf_level_csv_detect(const char *text, size_t size);
enum wf_status wf_level_csv_read(const char *text, size_t size, struct wf_capture *capture,
				 struct wf_error *err);
enum wf_status wf_level_csv_check_limits(const char *text, size_t size, struct wf_error *err);
/* Words, as Saleae's SPI analyser exports them. */
bool wf_word_csv_detect(const char *text, size_t size);
enum wf_status wf_word_csv_check_limits(const char *text, size_t size, struct wf_error *err);
enum wf_status wf_word_csv_read(const char *text, size_t size, struct wf_capture *capture,
				struct wf_error *err);

/* How much the head of a text is like a serial log. Source code is not. */
enum wf_log_likeness {
	WF_NO_LOG,
	WF_LOG_OF_COMMANDS, /* each with its data after it, as in a trace */
	WF_LOG_WITH_DATA_WORDS,
};

enum wf_log_likeness wf_log_likeness(const char *text, size_t size);
enum wf_status wf_log_read(const char *text, size_t size, struct wf_capture *capture,
			   struct wf_error *err);

#endif
