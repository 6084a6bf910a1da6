/* What differs between chip families. The flows are written once, over this table. */
#ifndef WF_PROGRAMMER_FLOW_FAMILY_H
#define WF_PROGRAMMER_FLOW_FAMILY_H

#include "programmer/flow/burn/plan.h"
#include "programmer/flow/cues.h"
#include "programmer/flow/identify.h"
#include "programmer/flow/step.h"

enum wf_vpp_span {
	WF_VPP_AROUND_COMMAND,
	WF_VPP_FROM_RESET,
	WF_VPP_THROUGHOUT, /* from before the reset until the clock is off again */
};

/* A list of them ends with { 0 }. */
struct wf_guarded {
	uint8_t command;
	enum wf_hazard hazard;
	enum wf_area area; /* what it burns; WF_AREA_COUNT for none that can be read back */
	enum wf_vpp_span vpp;
};

/* How a command bears on the values that a vendor's sequence stages. A list ends with { 0 }. */
struct wf_staging {
	uint8_t command;
	enum wf_placeholder stages;
	unsigned spoils; /* bits by enum wf_placeholder */
};

struct wf_flows {
	const struct wf_guarded *guarded;
	const struct wf_staging *staging;
	uint8_t automatic_burn;	     /* a command whose parameter is another burn command; or 0 */
	const char *otp_read_method; /* as in "command A2 gives" */
	/* After a reset, the status that this command reads has these bits. */
	uint8_t status_command, status_mask, status_bits;
	uint32_t sense_seconds; /* a bit for each length that the chip offers */
	unsigned usual_sense_seconds;
	const char *sense_choices;

	/* Sets the revision, the echo and the chip: `expected`, unless that is NULL or is ruled
	 * out. */
	enum wf_status (*identify)(struct wf_session *session, const struct wf_chip *expected,
				   struct wf_identity *identity, struct wf_error *err);
	enum wf_status (*read_health)(struct wf_session *session, struct wf_health *health,
				      struct wf_error *err);

	/* Into a blank state. */
	enum wf_status (*read_state)(struct wf_session *session, struct wf_state *state,
				     struct wf_error *err);
	/* The VCOM and LUT in the registers. NULL where the chip cannot read them back. */
	enum wf_status (*read_vcom)(struct wf_session *session, uint8_t *code,
				    struct wf_error *err);
	enum wf_status (*read_lut)(struct wf_session *session, uint8_t *lut, struct wf_error *err);
	/* The rest of a state that a target asks for, once the image is in it. */
	void (*apply)(const struct wf_target *target, const struct wf_state *state,
		      struct wf_state *wanted);
	/* What is wrong with an image, or worth a warning; either may be NULL. */
	enum wf_status (*check_unmapped)(const struct wf_otp *otp, struct wf_error *err);
	void (*warn)(const struct wf_target *target, const struct wf_plan *plan,
		     struct wf_findings *warnings);
	/* Resets the chip and readies it for the area's burn command. */
	enum wf_status (*stage)(struct wf_session *session, const struct wf_plan *plan,
				enum wf_area area, struct wf_error *err);
	/* After the burn, with VPP off again; may be NULL. */
	enum wf_status (*unstage)(struct wf_session *session, struct wf_error *err);

	/* One reading, with a band loaded. Adds the time that the measurement takes to `*ms`. */
	enum wf_status (*sense)(struct wf_session *session, unsigned seconds, uint8_t *code,
				double *ms, struct wf_error *err);
};

extern const struct wf_flows wf_ssd_flows, wf_uc_flows;

const struct wf_flows *wf_flows_of(const struct wf_chip *chip);
/* Reads the status of a chip that has been reset, and tells whether it is one of this family's. */
enum wf_status wf_ask_status(struct wf_session *session, const struct wf_flows *flows,
			     uint8_t *status, bool *answered, struct wf_error *err);
/* How long to wait for a measurement or refresh that should take `ms`. */
double wf_deadline_ms(double ms);

#endif
