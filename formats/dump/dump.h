/* Bytes written out as text: plain hex, xxd, hexdump and od output, serial logs, and Intel HEX. */
#ifndef WF_FORMATS_DUMP_DUMP_H
#define WF_FORMATS_DUMP_DUMP_H

#include "formats/text.h"
#include "libwf/codec/raw_lut.h"
#include "libwf/family/uc/uc.h"

enum {
	WF_DUMP_MAX = 1 << 16 /* bytes */
};

/* Start from { 0 }. */
struct wf_dump {
	struct wf_buffer flat;
	struct wf_buffer registers[WF_REGISTERS_MAX]; /* of lines labelled vcom:, ww: and so on */
	int line;				      /* of the first byte */
	const char *assumption;			      /* to tell the user; or NULL */
	bool is_source;				      /* the text is program source, so not read */
};

enum wf_status wf_dump_read(struct wf_slice text, struct wf_dump *dump, struct wf_error *err);
void wf_dump_free(struct wf_dump *dump);

bool wf_ihex_detect(struct wf_slice text);
/* The records must cover one unbroken run of addresses, in rising order. */
enum wf_status wf_ihex_read(struct wf_slice text, struct wf_dump *dump, struct wf_error *err);
void wf_ihex_write(struct wf_bytes bytes, struct wf_buffer *out);

#endif
