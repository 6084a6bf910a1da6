/* What the number of bytes in a bare table or image says of its chip. */
#ifndef WF_CODEC_SIZES_H
#define WF_CODEC_SIZES_H

#include "libwf/model/lut.h"

/* No LUT, however padded, is this long: such input is meant as an OTP image. */
enum {
	WF_SMALLEST_IMAGE = 1024
};

/* Whether that is the size of the chip's OTP image, or of a LUT with all of its tail or none. */
bool wf_chip_takes_whole(const struct wf_chip *chip, size_t size);
/* The first chip that takes it whole; else the first whose LUT and part of a tail do; else NULL. */
const struct wf_chip *wf_chip_for_size(size_t size);
/* WF_BAD_INPUT, saying what `chip` takes, or with NULL what any does. */
enum wf_status wf_wrong_size(const struct wf_chip *chip, size_t size, int line,
			     struct wf_error *err);

#endif
