/* LUT bytes to and from bands. Any bytes of the right length decode, and encode back the same. */
#ifndef WF_MODEL_LUT_H
#define WF_MODEL_LUT_H

#include "libwf/model/band.h"

/* Whether each table has a register of its own. */
bool wf_lut_is_split(const struct wf_chip *chip);

/* The LUT as the chip takes it (its registers end to end), then the tail. */
struct wf_lut {
	uint8_t bytes[WF_LUT_MAX];
	size_t size; /* with as much of the tail as the band gives, and no empty optional register
		      */
};

/* The layout's size without an optional register; and with the tail, but for its reserved end. */
size_t wf_lut_least_size(const struct wf_layout *layout);
size_t wf_lut_stated_size(const struct wf_layout *layout);
/* Whether `size` is that of the LUT alone or with its whole tail, and not something between. */
bool wf_lut_size_whole(const struct wf_layout *layout, size_t size);
/* The same, or with part of the tail. */
bool wf_lut_size_fits(const struct wf_layout *layout, size_t size);

/* Into a band from wf_band_init(). `size` must fit. */
void wf_lut_decode(const uint8_t *bytes, size_t size, struct wf_band *band);
/* The tail stops before the first unsaid voltage. An unsaid end option before it is "normal". */
enum wf_status wf_lut_encode(const struct wf_band *band, struct wf_lut *lut, struct wf_error *err);
/* The end option that goes to the chip with this band, or WF_UNSET if none does. */
int16_t wf_band_end_code(const struct wf_band *band);

#endif
