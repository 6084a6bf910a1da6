/* One conversation with one panel. A session shares nothing, so each thread may have its own. */
#ifndef WF_PROGRAMMER_FLOW_SESSION_H
#define WF_PROGRAMMER_FLOW_SESSION_H

#include <stdatomic.h>

#include "formats/trace/trace.h"
#include "programmer/bus/bus.h"

/* Any of these may be NULL. */
struct wf_hooks {
	/* Called as each long wait starts, goes on and ends. `what` is static: "sensing VCOM". */
	void (*progress)(void *context, const char *what, double elapsed_ms, bool done);
	/* The last call before VPP goes on, once for each burn. Any failure vetoes that burn. */
	enum wf_status (*before_vpp)(void *context, const char *what, struct wf_error *err);
	/* Where the fixture has no VPP switch: the moment to apply or remove it by other means. */
	enum wf_status (*vpp_by_hand)(void *context, bool on, struct wf_error *err);
	/* Told of a step that failed where `lenient` lets the work go on. */
	void (*warn)(void *context, const struct wf_error *problem);
	void *context;
};

/* Start from { .bus = bus } and set what else is wanted. The session owns none of it. */
struct wf_session {
	struct wf_bus *bus;
	/* The chip expected, or NULL. wf_identify() checks it, or fills it in. */
	const struct wf_chip *chip;
	struct wf_buffer *trace; /* gets every step as trace text; or NULL */
	/*
	 * A count of requests to stop; or NULL. At 1 a flow ends with WF_REFUSED at its next step,
	 * though a burn under way is finished and read back. At 2 that is cut short too.
	 */
	const atomic_int *cancel;
	struct wf_hooks hooks;
	/* Steps go to the trace alone and nothing is read back. `bus` may then be NULL. */
	bool dry_run;
	/* Read the OTP image as siblings do even where no way is known, for a vendor's sequence. */
	bool try_image;

	/*
	 * The user vouches for the chip, so a reading that no datasheet promises may fail with only
	 * a warning. A burn switches this off.
	 */
	bool lenient;

	/* The work can do without reads, so a chip that cannot be read is taken to be `chip`. */
	bool only_drives;

	/* Leave the RAM alone, though only a test of it tells some siblings apart. */
	bool spare_ram;
	/* How often that test has written, on purpose, past the RAM of a smaller sibling. */
	unsigned ram_overshoots;

	/* The flows' own. */
	bool lut_echoes; /* the chip has been seen to read its LUT back */
	bool may_burn;	 /* inside the guarded path */
	bool burn_sent;	 /* a command that changes OTP may have reached the chip */
	bool finishing;	 /* a first request to stop has to wait */
	bool vpp_on;	 /* it may be */
	bool drivers_on; /* the panel's high voltages may be */
};

/*
 * Ends the work on a panel, however it went: VPP off, high voltages off, then its supply off. The
 * session may go on to another panel. The bus stays open.
 */
enum wf_status wf_session_release(struct wf_session *session, struct wf_error *err);

#endif
