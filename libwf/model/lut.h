/* LUT bytes to and from bands. Any bytes of the right length decode, and encode back the same. */
#ifndef WF_MODEL_LUT_H
#define WF_MODEL_LUT_H

#include "libwf/model/band.h"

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
