/* Text as editors, spreadsheets and terminals save it, to and from plain UTF-8. */
#ifndef WF_FORMATS_TEXT_H
#define WF_FORMATS_TEXT_H

#include "libwf/base/buffer.h"
#include "libwf/base/findings.h"

enum wf_newline {
	WF_NEWLINE_LF,
	WF_NEWLINE_CRLF,
	WF_NEWLINE_CR
};

/* How a text was saved. { 0 } is UTF-8 with LF and no mark. */
struct wf_text_form {
	char encoding[32]; /* as iconv names it; empty for UTF-8 */
	bool byte_order_mark;
	enum wf_newline newline; /* of the first line */
	bool guessed;		 /* it is not UTF-8, and nothing named its encoding */
};

/* A stretch of text, not ended by a NUL. */
struct wf_slice {
	const char *text;
	size_t size;
};

/* False for binary data, such as the bytes of a LUT, an OTP image or a picture. */
bool wf_is_text(const void *data, size_t size);
/*
 * Into an empty buffer, as UTF-8 with LF line ends, no byte-order mark and no NUL. The encoding is
 * that of the mark; else UTF-16 if it looks so; else the one that an XML declaration or a Python
 * "coding:" comment names; else UTF-8; else Windows-1252. `form` may be NULL.
 */
enum wf_status wf_text_decode(const void *data, size_t size, struct wf_buffer *text,
			      struct wf_text_form *form, struct wf_error *err);
/* wf_file_read(), then wf_text_decode(). On failure `text` is empty and `err` names the file. */
enum wf_status wf_text_read(const char *path, size_t limit, struct wf_buffer *text,
			    struct wf_text_form *form, struct wf_error *err);
/* Appends UTF-8 text with LF line ends in that form. A character that it lacks is an error. */
enum wf_status wf_text_encode(const char *text, size_t size, const struct wf_text_form *form,
			      struct wf_buffer *out, struct wf_error *err);

/* Warns if a guessed encoding has had a say in `name`, which comes from that text. True if so. */
bool wf_text_doubt_name(const struct wf_text_form *form, const char *name, int line,
			struct wf_findings *remarks);

/* Takes the next line, without its LF, off the front of `rest`. False when none is left. */
bool wf_slice_line(struct wf_slice *rest, struct wf_slice *line);
/* Without the spaces, tabs and line ends around it. */
struct wf_slice wf_slice_trim(struct wf_slice slice);
/* Whether it is that word, in any letter case. */
bool wf_slice_is(struct wf_slice slice, const char *word);

#endif
