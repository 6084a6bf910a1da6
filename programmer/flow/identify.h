/* Which chip is on the bus, and whether it is fit to work on. Nothing here burns. */
#ifndef WF_PROGRAMMER_FLOW_IDENTIFY_H
#define WF_PROGRAMMER_FLOW_IDENTIFY_H

#include "programmer/flow/session.h"

struct wf_identity {
	const struct wf_chip *chip;
	bool guessed; /* nobody named the chip, and a sibling would have answered the same */
	uint8_t status;
	int16_t revision;  /* WF_UNSET where the chip has none */
	uint16_t lut_echo; /* SSD: how many LUT bytes came back as written; 0 on UC chips */
};

struct wf_health {
	double celsius;
	bool supply_good;	/* the logic supply is above the chip's detection level */
	bool high_voltage_good; /* the booster reaches its voltages */
};

/*
 * Powers and resets the panel, and sets session->chip. Every other flow needs this first.
 * WF_NO_ANSWER for a missing or miswired panel; WF_REFUSED for another chip than the one expected.
 * Only what comes over the wire counts. After a failure, identity->chip is NULL unless a status
 * came. Where nothing can be read, only a session that `only_drives` goes on, and only with a chip
 * expected: BUSY must then behave as that chip's does.
 */
enum wf_status wf_identify(struct wf_session *session, struct wf_identity *identity,
			   struct wf_error *err);
/* Runs the booster for a moment, and reads the detectors and the temperature sensor. */
enum wf_status wf_read_health(struct wf_session *session, struct wf_health *health,
			      struct wf_error *err);

#endif
