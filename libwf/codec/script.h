/*
 * All that a chip is sent to play one waveform, from the reset to the high voltages going off, as
 * plain data. The flows play this and the exports print it, so the two cannot differ.
 */
#ifndef WF_CODEC_SCRIPT_H
#define WF_CODEC_SCRIPT_H

#include "libwf/codec/writes.h"

enum {
	WF_CUES_MAX = 48,
	WF_SCRIPT_BYTES_MAX = 512
};

enum wf_cue_type {
	WF_CUE_RESET, /* a pulse on the reset pin */
	WF_CUE_SEND,  /* a command and its bytes */
	WF_CUE_PLANE, /* a command and one plane of the picture */
	WF_CUE_WAIT,  /* until BUSY is released */
	WF_CUE_DELAY,
};

enum wf_cue_flag {
	WF_CUE_RAISES = 1 << 0,	 /* the high voltages come on with it */
	WF_CUE_LOWERS = 1 << 1,	 /* they are off after it */
	WF_CUE_ASSERTS = 1 << 2, /* a wait for work too long to miss, so BUSY must be seen */
	WF_CUE_TIMED = 1 << 3,	 /* a wait that is part of the refresh time */
	WF_CUE_PLAYS = 1 << 4,	 /* the wait for the waveform itself; all others are brief */
};

struct wf_cue {
	enum wf_cue_type type;
	unsigned flags;
	const char *what; /* static: the command's name, or what a wait is for */
	uint8_t command;
	uint16_t at, size; /* its bytes, among the script's */
	const struct wf_lut_register
		*lut; /* one of these is set where it is a write of the band's */
	const struct wf_setting *setting;
	/*
	 * Plane n is bit n of each pixel's table: 0 is the new or black/white picture (1 is white),
	 * and 1 the old or red one. It covers the script's window, top row first, the left pixel on
	 * top.
	 */
	uint8_t plane;
	uint32_t us;
};

struct wf_script {
	const struct wf_chip *chip;
	struct wf_cue cues[WF_CUES_MAX];
	size_t count;
	size_t load_count; /* these reset the chip and load the waveform; the rest are one refresh
			    */
	struct wf_rectangle window; /* of the planes: whole bytes across */
	uint8_t bytes[WF_SCRIPT_BYTES_MAX];
	size_t bytes_used;
};

struct wf_showing {
	const struct wf_panel *panel; /* for its size */
	const struct wf_chip *chip;
	enum wf_kind kind;
	uint8_t mode;
	const struct wf_band *band; /* NULL for the OTP's waveform at `temperature_code` */
	int16_t temperature_code;
	enum wf_table_id white; /* the table that ends lightest, which the border should follow */
	struct wf_rectangle window; /* the part that changes. A chip may need more */
};

/* The band on the whole glass, with WF_WHITE for white. Both must outlive the result. */
struct wf_showing wf_showing_of(const struct wf_band *band, const struct wf_panel *panel);
/* WF_UNFIT if the chip cannot hold the band, or has too few pixels for the panel. */
enum wf_status wf_script_make(const struct wf_showing *showing, struct wf_script *script,
			      struct wf_error *err);

#endif
