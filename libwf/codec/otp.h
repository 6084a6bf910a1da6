/* Whole OTP images to and from sets, and each chip's search for a band. */
#ifndef WF_CODEC_OTP_H
#define WF_CODEC_OTP_H

#include "libwf/model/set.h"

struct wf_otp {
	const struct wf_chip *chip;
	uint8_t bytes[WF_OTP_MAX]; /* chip->otp.size of them */
	/* SSD: bit n puts slot n in display mode 2. It is burnt with the options, not the image. */
	uint64_t mode_bits;
	/* UC: the user has said whether it is for colour, which the bytes need not. */
	bool has_colour, colour;
};

void wf_otp_init_blank(struct wf_otp *otp, const struct wf_chip *chip);
/* Whatever the chip's maker has left in its reserved area. */
bool wf_otp_is_blank(const struct wf_otp *otp);
bool wf_otp_reserved(const struct wf_chip *chip, size_t address);

/* Encodes every waveform that is meant for OTP. What the user should know goes to `remarks`. */
enum wf_status wf_otp_encode(const struct wf_set *set, struct wf_otp *otp,
			     struct wf_findings *remarks, struct wf_error *err);
/* Whether each band meant for OTP has a slot of its own, in order. Only SSD chips have a choice. */
enum wf_status wf_otp_require_slots(const struct wf_set *set, struct wf_error *err);
/* Into a new set of the same chip. A blank or damaged image is WF_BAD_INPUT. */
enum wf_status wf_otp_decode(const struct wf_otp *otp, struct wf_set *set, struct wf_error *err);

/* The slot that the chip would load, or -1 when it would not refresh. UC chips ignore `mode`. */
int wf_otp_search(const struct wf_otp *otp, int16_t temperature_code, uint8_t mode);
/* Whether some temperature could select the slot, were no other slot in the way. */
bool wf_otp_slot_used(const struct wf_otp *otp, size_t slot);
/* Of an image whose map is known. The band is one from wf_band_init(), and gets no range. */
void wf_otp_decode_slot(const struct wf_otp *otp, size_t slot, struct wf_band *band);

size_t wf_otp_slot_address(const struct wf_chip *chip, size_t slot);

/* Where the bank in use starts. The addresses of slots count from there. */
size_t wf_otp_bank(const struct wf_otp *otp);
/* Whether slots have a VCOM code, and its address. */
bool wf_otp_slots_hold_vcom(const struct wf_chip *chip);
size_t wf_otp_vcom_address(const struct wf_chip *chip, size_t slot);
/* The byte there, in the bank in use. */
uint8_t wf_otp_vcom_code(const struct wf_otp *otp, size_t slot);
/* Whether a slot has bits enough for that code. */
bool wf_otp_vcom_fits(const struct wf_chip *chip, uint8_t code);

#endif
