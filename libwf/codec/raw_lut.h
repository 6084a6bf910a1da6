/*
 * Bare tables and images, as found in dumps, driver source and bus traffic, into a set. What the
 * bytes cannot say comes from the user's hints or is inferred, and the set's remarks tell which.
 */
#ifndef WF_CODEC_RAW_LUT_H
#define WF_CODEC_RAW_LUT_H

#include "libwf/codec/sizes.h"
#include "libwf/model/lut.h"
#include "libwf/model/set.h"

/* What the user said about the input. { 0 } says nothing. */
struct wf_hints {
	const struct wf_chip *chip;
	const struct wf_panel *panel;
	bool has_kind;
	enum wf_kind kind;
	uint8_t mode;
	bool has_pll;
	uint16_t pll; /* a rate code */
	bool has_mode_bits;
	uint64_t mode_bits;
	/* For source code. */
	const char *symbol;
	const char *const *defines; /* NAME or NAME=VALUE */
	size_t define_count;
	struct wf_part part; /* a reader may leave out what lies outside it */
};

struct wf_bytes {
	const uint8_t *data;
	size_t size;
};

/* One table as a reader found it. */
struct wf_raw_lut {
	const char *name; /* for the waveform; NULL names it by its kind. Made unique if need be */
	int line;
	/* Either one run of bytes (a LUT, or a whole OTP image), or a split LUT's registers. */
	struct wf_bytes flat;
	struct wf_bytes registers[WF_REGISTERS_MAX];
	/* What the source says around the table: NULL, 0 and WF_UNSET when nothing. */
	const struct wf_chip *chip;
	uint8_t mode;
	bool colour;
	uint16_t gates; /* that are scanned */
	int16_t codes[WF_CODE_COUNT];
};

void wf_raw_lut_init(struct wf_raw_lut *raw);
/* Notes a command's data beside the table. A negative value is one that is not known. */
void wf_setting_apply(const struct wf_setting *setting, const int16_t *values, size_t count,
		      struct wf_raw_lut *raw);

/* The chip that the user named, directly or by a panel; or NULL. */
const struct wf_chip *wf_hinted_chip(const struct wf_hints *hints);

/*
 * Adds the table as a waveform to `*set`, first creating the set if that is NULL. After a failure
 * `*set` is as it was.
 */
enum wf_status wf_raw_lut_import(const struct wf_raw_lut *raw, const struct wf_hints *hints,
				 const char *file, struct wf_set **set, struct wf_error *err);

#endif
