/*
 * The phase CSV: a set as a spreadsheet, with a row for each phase. docs/reference/formats.md
 * describes it.
 */
#ifndef WF_FORMATS_PHASES_PHASES_H
#define WF_FORMATS_PHASES_PHASES_H

#include "formats/text.h"
#include "libwf/codec/raw_lut.h"

enum {
	WF_PHASES_FORMAT = 1
};

/* In the order written. The columns of the tables' levels stand after the frames. */
enum wf_phase_column {
	WF_COLUMN_WAVEFORM,
	WF_COLUMN_BAND,
	WF_COLUMN_TABLE,
	WF_COLUMN_GROUP,
	WF_COLUMN_PHASE,
	WF_COLUMN_FRAMES,
	WF_COLUMN_PAIR_REPEAT,
	WF_COLUMN_REPEAT,
	WF_COLUMN_GROUP_RATE,
	/* The rest hold for a whole band, and are filled in on its first row. */
	WF_COLUMN_RATE,
	WF_COLUMN_ABOVE,
	WF_COLUMN_UPTO,
	WF_COLUMN_SUPPLIES,
	WF_COLUMN_END = WF_COLUMN_SUPPLIES + WF_SUPPLY_COUNT,
	WF_COLUMN_CHIP,
	WF_COLUMN_KIND,
	WF_COLUMN_MODE,
	WF_COLUMN_GATES_ON,
	WF_COLUMN_VCOM_HIGH,
	WF_COLUMN_UNUSED,
	WF_COLUMN_FORMAT,
	WF_COLUMN_GATES, /* written only where the rate depends on it */
	WF_COLUMN_COUNT
};

extern const char *const wf_phase_columns[WF_COLUMN_COUNT];

bool wf_phases_detect(struct wf_slice text);
/* `*set` starts as NULL, and is the caller's to free. */
enum wf_status wf_phases_read(struct wf_slice text, const struct wf_hints *hints, const char *file,
			      struct wf_set **set, struct wf_error *err);
void wf_phases_write(const struct wf_set *set, struct wf_buffer *out);

/* For a text that wf_phases_detect() has declined: an error if only a limit of CSV hides its
 * header. */
enum wf_status wf_phases_check_limits(struct wf_slice text, struct wf_error *err);

#endif
