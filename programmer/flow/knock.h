/* A sign of life from a chip that is not read. Nothing here burns or moves ink. */
#ifndef WF_PROGRAMMER_FLOW_KNOCK_H
#define WF_PROGRAMMER_FLOW_KNOCK_H

#include "programmer/flow/session.h"

/*
 * Starts and stops the booster of session->chip, which has been reset. Every chip holds BUSY for
 * tens of milliseconds while its booster starts, so that shows the commands arrive and BUSY comes
 * back. WF_NO_ANSWER if BUSY does not follow.
 */
enum wf_status wf_knock(struct wf_session *session, struct wf_error *err);

#endif
