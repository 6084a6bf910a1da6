/* Measuring the VCOM that a panel needs, and the one policy on which VCOM may be used. */
#ifndef WF_PROGRAMMER_FLOW_VCOM_H
#define WF_PROGRAMMER_FLOW_VCOM_H

#include "programmer/flow/state.h"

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

/* NAN leaves a limit open, or for the spread, at 0.2 V. */
struct wf_vcom_limits {
	double min_volts, max_volts, max_spread_volts;
	bool of_job; /* so that messages name them as the user gave them */
};

/* WF_REFUSED for readings that scatter, or whose median is what a dead circuit would give. */
enum wf_status wf_sensed_trust(const struct wf_chip *chip, const struct wf_vcom_limits *limits,
			       const struct wf_sense_result *sensed, struct wf_error *err);

/* WF_REFUSED outside the limits. */
enum wf_status wf_vcom_within(const struct wf_vcom_limits *limits, double volts,
			      struct wf_error *err);

enum wf_vcom_origin {
	WF_VCOM_UNCHANGED,
	WF_VCOM_GIVEN,
	WF_VCOM_SENSED,
	WF_VCOM_OF_PANEL,
};

struct wf_vcom_choice {
	enum wf_vcom_origin origin;
	double volts; /* if given */
	struct wf_sense_request request;
	struct wf_vcom_limits limits;
};

/*
 * The chosen code under that policy, or WF_UNSET for no choice. `state` is read only for the
 * panel's own. `sensed` gets the readings, also when they are refused; its count is 0 if there are
 * none.
 */
enum wf_status wf_vcom_choose(struct wf_session *session, const struct wf_vcom_choice *choice,
			      const struct wf_state *state, struct wf_sense_result *sensed,
			      int16_t *code, struct wf_error *err);

#endif
