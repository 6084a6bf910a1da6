/* The parts of one line of a dump: log prefix, label, words and comment. */
#ifndef WF_FORMATS_DUMP_LINE_H
#define WF_FORMATS_DUMP_LINE_H

#include "formats/text.h"

struct wf_dump_word {
	struct wf_slice whole;
	struct wf_slice digits; /* without 0x and the like; empty unless all are hex */
	bool marked;		/* as hex, by a prefix or a suffix */
	bool after_gap;		/* of two spaces or more */
};

struct wf_dump_line {
	struct wf_slice label; /* before a colon and a space, or before '='; else empty */
	struct wf_slice body;
};

/* Drops what a serial monitor or a logger puts in front, and splits off the label. */
struct wf_dump_line wf_dump_split(struct wf_slice text);
/* Takes the next word off the front of `rest`. False at the end, or at a comment. */
bool wf_dump_word(struct wf_slice *rest, struct wf_dump_word *word);
/* Whether a line that holds no data is more likely program source than a title. */
bool wf_dump_line_is_source(struct wf_slice text);

#endif
