/* The part of the OTP codec that differs between chip families. */
#ifndef WF_CODEC_OTP_FAMILY_H
#define WF_CODEC_OTP_FAMILY_H

#include "libwf/codec/otp.h"
#include "libwf/model/lut.h"

struct wf_otp_place {
	size_t offset;
	uint8_t bits;
};

struct wf_otp_family {
	/* Writes the bands over an image that already holds the set's background. */
	enum wf_status (*encode)(const struct wf_set *set, struct wf_otp *otp,
				 struct wf_findings *remarks, struct wf_error *err);
	/* Adds the bands, and blanks their bytes in a background that starts as the whole image. */
	enum wf_status (*decode)(const struct wf_otp *otp, struct wf_set *set,
				 struct wf_error *err);
	int (*search)(const struct wf_otp *otp, int16_t temperature_code, uint8_t mode);
	bool (*slot_used)(const struct wf_otp *otp, size_t slot);
	/* Where a slot keeps VCOM, and in which bits; none if it does not. */
	struct wf_otp_place (*vcom_place)(const struct wf_chip *chip);
	/* Into a band from wf_band_init(): the slot's tables and settings. */
	void (*decode_slot)(const struct wf_otp *otp, size_t slot, struct wf_band *band);
	/* NULL where a band has no say in its slot. */
	enum wf_status (*require_slots)(const struct wf_set *set, struct wf_error *err);
	uint8_t bank_key; /* the first byte of a bank that is in use */
};

/* No voltage or rate that a slot has a place for may be unsaid. */
enum wf_status wf_otp_require_settings(const struct wf_band *band, struct wf_error *err);
/* The code of a limit that fits; an unsaid one is the end of the chip's scale. */
int16_t wf_otp_limit_code(const struct wf_chip *chip, double celsius);

#endif
