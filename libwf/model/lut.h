/* LUT bytes to and from bands. Any bytes of the right length decode, and encode back the same. */
#ifndef WF_MODEL_LUT_H
#define WF_MODEL_LUT_H

#include "libwf/model/band.h"

enum {
	WF_TAIL_MAX = 7,
	WF_REGISTERS_MAX = 6,
	WF_ROW_NAME_MAX = 64,
};

/* The part of a LUT that one command takes. */
struct wf_lut_register {
	uint8_t opcode;
	const char *label; /* in hex files; NULL where the LUT is one register */
	uint16_t offset, size;
};

/* One arrangement of LUT bytes: its limits, and its codec. */
struct wf_layout {
	const char *name;
	uint16_t size;
	uint8_t register_count;
	struct wf_lut_register registers[WF_REGISTERS_MAX];
	/* The settings that drivers' arrays and the OTP keep after the LUT, by enum wf_code. */
	uint8_t tail_size, tail[WF_TAIL_MAX];
	uint8_t group_size;		/* bytes, where each table has its own timeline */
	uint8_t groups[WF_TABLE_COUNT]; /* 0 where the layout has no such table */
	uint16_t max_frames;
	uint16_t min_plays, max_plays;
	uint16_t min_pair_plays, max_pair_plays;
	uint32_t gates_on_bits;
	bool gates_on_by_pair; /* else a bit stands for a whole group */
	uint8_t vcom_high_bits;
	bool one_timeline;
	bool rate_per_group;
	bool stops_at_silence; /* a group that plays nothing ends its table */
	bool colour_tables;    /* black, white and red, whatever the kind */
	uint16_t table_offset[WF_TABLE_COUNT];
	uint8_t reserved[WF_LUT_MAX]; /* bits that the datasheet wants zero */

	/* Fills every field that the bytes hold, whether it plays or not. */
	void (*decode)(const uint8_t *bytes, struct wf_band *band);
	/* Writes into zeroed `bytes`, and sets in `live` each bit that the band decides. */
	void (*encode)(const struct wf_band *band, uint8_t *bytes, uint8_t *live);
	/* Names the datasheet's row at byte `at`, which is in no table's group, and gives its
	 * length. */
	size_t (*describe)(const struct wf_band *band, size_t at, char name[WF_ROW_NAME_MAX]);
};

/* Whether each table has a register of its own. */
bool wf_lut_is_split(const struct wf_chip *chip);

/* The LUT as the chip takes it (its registers end to end), then the tail. */
struct wf_lut {
	uint8_t bytes[WF_LUT_MAX];
	size_t size; /* the layout's size, plus as much of the tail as the band gives */
};

/* Into a band from wf_band_init(). `size` is the layout's, plus up to its tail. */
void wf_lut_decode(const uint8_t *bytes, size_t size, struct wf_band *band);
/* The tail stops before the first unsaid voltage. An unsaid end option before it is "normal". */
enum wf_status wf_lut_encode(const struct wf_band *band, struct wf_lut *lut, struct wf_error *err);
/* The end option that goes to the chip with this band, or WF_UNSET if none does. */
int16_t wf_band_end_code(const struct wf_band *band);

#endif
