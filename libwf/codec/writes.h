/*
 * A band as the commands that load it. The flows, the exports and wf.h all send these, and the
 * controller model reads the same two tables backwards: the layout's registers, the chip's
 * settings.
 */
#ifndef WF_CODEC_WRITES_H
#define WF_CODEC_WRITES_H

#include "libwf/model/lut.h"

enum {
	WF_WRITES_MAX = 12
};

struct wf_write {
	uint8_t command;
	const struct wf_lut_register *lut; /* one of these two is NULL */
	const struct wf_setting *setting;
	uint8_t bytes[WF_LUT_MAX];
	size_t size; /* 0 when there is nothing to send */
};

/* The bands of one chip all have the same writes, in the same order. */
struct wf_writes {
	struct wf_write items[WF_WRITES_MAX];
	size_t count;
};

enum wf_writing {
	WF_WRITE_STATED, /* only the settings that the band gives, for a driver that has its own */
	WF_WRITE_WHOLE,	 /* also those that a panel always gets */
};

/* Where a command has to send a byte that the band does not give, that is its reset value. */
enum wf_status wf_band_writes(const struct wf_band *band, enum wf_writing writing,
			      struct wf_writes *writes, struct wf_error *err);

#endif
