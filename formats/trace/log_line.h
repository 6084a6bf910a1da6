/* One line of a serial log, cut into the words that say what a driver sent. */
#ifndef WF_FORMATS_TRACE_LOG_LINE_H
#define WF_FORMATS_TRACE_LOG_LINE_H

#include <stdint.h>

#include "formats/text.h"

enum wf_log_item_type {
	WF_LOG_COMMAND, /* CMD, Command, C, send_cmd */
	WF_LOG_DATA,	/* DATA, D, par, writeData */
	WF_LOG_NUMBER,	/* the text is its digits */
	WF_LOG_LITERAL, /* the text between the quotes of Python's b'...' */
	WF_LOG_LENGTH,	/* the digits of "len=4" or "4 bytes" */
	WF_LOG_CUT,	/* an ellipsis */
	WF_LOG_WORD,	/* anything else */
};

struct wf_log_item {
	enum wf_log_item_type type;
	struct wf_slice text;
	bool marked_hex; /* by 0x, $ or h */
};

/* Start from { .rest = the line's body }, and `unpadded` if known. */
struct wf_log_cursor {
	struct wf_slice rest;
	bool unpadded; /* the log drops leading zeros, so a lone C or D among data is a byte */
	bool begun, in_data;
	size_t numbers;	 /* since the last keyword */
	bool marked_hex; /* the last of them */
};

enum wf_log_line_type {
	WF_LOG_LINE_OTHER,
	WF_LOG_LINE_COMMAND,
	WF_LOG_LINE_DATA,
	WF_LOG_LINE_BYTES, /* it ends in bytes, which may carry on the data of the line before */
	WF_LOG_LINE_RESET,
	WF_LOG_LINE_WAIT,
	WF_LOG_LINE_DELAY,
};

struct wf_log_line {
	enum wf_log_line_type type;
	struct wf_slice body; /* from the keyword, the bytes or the milliseconds on */
	/* A hash of the words before that, but for those with digits; 0 if there is none. */
	uint32_t tag;
	bool is_call; /* as in send_command(0x12), which source code has too */
};

struct wf_log_line wf_log_line_of(struct wf_slice text);
/* False at the end of the line, or at a comment. */
bool wf_log_next(struct wf_log_cursor *cursor, struct wf_log_item *item);

/* Whether it is a word that was meant for a byte, such as 4Z or 0x1G. */
bool wf_log_is_damaged(const struct wf_log_item *item);

#endif
