/* LUT bytes to and from bands. Any bytes of the right length decode, and encode back the same. */
#ifndef WF_CODEC_LUT_H
#define WF_CODEC_LUT_H

#include "libwf/model/band.h"

enum {
	WF_TAIL_SIZE = 6,    /* after an SSD LUT: the end option, then each enum wf_supply */
	WF_UC_REGISTERS = 5, /* 0x20 to 0x24 */
};

/* One arrangement of LUT bytes: its limits, and its codec. */
struct wf_layout {
	const char *name;
	uint16_t size;
	uint8_t tail_size;
	uint8_t groups[WF_TABLE_COUNT]; /* 0 where the layout has no such table */
	uint16_t max_frames;
	uint16_t min_plays, max_plays;
	uint16_t min_pair_plays, max_pair_plays;
	uint32_t gates_on_bits;
	uint8_t vcom_high_bits;
	bool one_timeline;
	bool rate_per_group;
	bool stops_at_silence; /* a group that plays nothing ends its table */
	bool colour_tables;    /* black, white and red, whatever the kind */
	uint16_t table_offset[WF_TABLE_COUNT];
	struct wf_span registers[WF_UC_REGISTERS]; /* UC only */
	uint8_t reserved[WF_LUT_MAX];		   /* bits that the datasheet wants zero */

	/* Fills every field that the bytes hold, whether it plays or not. */
	void (*decode)(const uint8_t *bytes, struct wf_band *band);
	/* Writes into zeroed `bytes`, and sets in `live` each bit that the band decides. */
	void (*encode)(const struct wf_band *band, uint8_t *bytes, uint8_t *live);
};

extern const struct wf_layout wf_layout_ssd153;
extern const struct wf_layout wf_layout_ssd227_mode1;
extern const struct wf_layout wf_layout_ssd227_mode2;
extern const struct wf_layout wf_layout_uc_bw;
extern const struct wf_layout wf_layout_uc_colour;
extern const struct wf_layout wf_layout_uc_colour60;

/* The labels of UC registers 0x20 to 0x24 in hex files: vcom, ww, bw, wb, bb. */
extern const char *const wf_uc_register_names[WF_UC_REGISTERS];

/* The LUT as the chip takes it (on UC chips, the five registers end to end), then the tail. */
struct wf_lut {
	uint8_t bytes[WF_LUT_MAX];
	size_t size; /* the layout's size, plus as much of the tail as the band gives */
};

/* Into a band from wf_band_init(). `size` is the layout's, plus up to its tail. */
void wf_lut_decode(const uint8_t *bytes, size_t size, struct wf_band *band);
/* The tail stops before the first unsaid voltage. An unsaid end option before it is "normal". */
enum wf_status wf_lut_encode(const struct wf_band *band, struct wf_lut *lut, struct wf_error *err);
/* The end option that goes to the chip with this band, or WF_UNSAID if none does. */
int16_t wf_band_end_code(const struct wf_band *band);

#endif
