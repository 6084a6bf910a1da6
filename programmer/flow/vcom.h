/* Measuring the VCOM that a panel needs. Nothing here burns. */
#ifndef WF_PROGRAMMER_FLOW_VCOM_H
#define WF_PROGRAMMER_FLOW_VCOM_H

#include "libwf/codec/otp.h"
#include "programmer/flow/session.h"

enum {
	WF_READINGS_MAX = 32
};

/* { 0 } takes one reading of the chip's usual length, at its reset voltages. */
struct wf_sense_request {
	unsigned seconds; /* SSD: 1 to 16, usually 10. UC: 3, 5, 8 or 10, usually 5 */
	unsigned readings;
	/* The product's own, since kick-back follows the gate voltage and load. Each may be NULL.
	 */
	const struct wf_band *band;
	const struct wf_panel *panel;
};

struct wf_sense_result {
	uint8_t code; /* the median reading */
	double volts;
	double spread_volts; /* highest less lowest */
	unsigned seconds;
	size_t count;
	double readings[WF_READINGS_MAX];
};

/* The image's band for room temperature, to sense with. False if it has none. */
bool wf_sense_band_of(const struct wf_otp *otp, struct wf_band *band);
/* Whether the chip can do as asked. It uses no bus. */
enum wf_status wf_sense_check(const struct wf_chip *chip, const struct wf_sense_request *request,
			      struct wf_error *err);
/* A reading that is no voltage of the chip's is WF_NO_ANSWER. */
enum wf_status wf_vcom_sense(struct wf_session *session, const struct wf_sense_request *request,
			     struct wf_sense_result *result, struct wf_error *err);

#endif
