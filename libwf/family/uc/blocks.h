/* One temperature range's block in a UC chip's OTP: a head of settings, then the tables. */
#ifndef WF_FAMILY_UC_BLOCKS_H
#define WF_FAMILY_UC_BLOCKS_H

#include "libwf/family/uc/uc.h"

enum {
	UC_HEAD_MAX = 9,
	UC_FIELDS_MAX = 8
};

/* Those `bits` of a setting's byte lie in byte `at` of the head, moved up by `shift`. */
struct wf_otp_field {
	uint8_t code; /* enum wf_code */
	uint8_t at, bits, shift;
};

struct wf_otp_blocks {
	struct wf_otp_field fields[UC_FIELDS_MAX];
	uint8_t usual_head[UC_HEAD_MAX]; /* the bits of no field, unless a band has kept others */
	uint8_t head_size[2];		 /* in black/white, and in colour */
	bool colour_skips_w2w;
	bool strict;	   /* the chip takes the first range with T < limit, and not T <= limit */
	uint16_t defaults; /* the address of the register defaults: a key, then UC_PANEL */
	uint16_t border;   /* the address of the one border table; or 0 */
};

/* How many bytes of its block the band takes. */
size_t wf_uc_block_size(const struct wf_band *band);
/* `border` is the bank's table, or NULL. The band is one from wf_band_init(). */
void wf_uc_block_decode(const uint8_t *block, const uint8_t *border, struct wf_band *band);
/* `lut` is the band's. Its border table is left to the caller. */
enum wf_status wf_uc_block_encode(const struct wf_band *band, const struct wf_lut *lut,
				  uint8_t *block, struct wf_error *err);

#endif
