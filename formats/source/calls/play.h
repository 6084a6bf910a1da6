/* A driver's steps into the controller model that captures go through. */
#ifndef WF_FORMATS_SOURCE_CALLS_PLAY_H
#define WF_FORMATS_SOURCE_CALLS_PLAY_H

#include "formats/source/calls/driver.h"
#include "libwf/controller/controller.h"

enum {
	WF_ORDER_FINDINGS_MAX = 200
};

/* A register that gets a byte which is not known counts as unsaid from that byte on. */
void wf_call_play(struct wf_controller *controller, const struct wf_driver *driver,
		  const struct wf_sent_step *call);
/*
 * Adds what is certainly wrong with the order of the steps. Unless the chip is `named`, commands
 * that it lacks speak against the guess and not against the driver, so they are not reported.
 */
enum wf_status wf_check_order(const struct wf_driver *driver, const struct wf_chip *chip,
			      bool named, struct wf_findings *findings, struct wf_error *err);

#endif
