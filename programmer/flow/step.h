/*
 * The steps that flows are made of. Each is traced, heeds a request to stop, and is not sent in a
 * dry run. All traffic passes here, so this is where burn commands are held back.
 */
#ifndef WF_PROGRAMMER_FLOW_STEP_H
#define WF_PROGRAMMER_FLOW_STEP_H

#include "programmer/flow/session.h"

/* For anything but a refresh, a measurement or a burn; the slowest takes about 150 ms. */
#define WF_BRIEF_DEADLINE_MS 2000.0
/* For a refresh of unknown length; factory colour waveforms take a minute in the cold. */
#define WF_REFRESH_DEADLINE_MS 120000.0

enum wf_hazard {
	WF_HARMLESS,
	WF_ARMS, /* selects a programming mode */
	WF_IRREVERSIBLE,
};

/* A read sends its command too. */
enum wf_hazard wf_step_hazard(const struct wf_chip *chip, const struct wf_step *step);

enum wf_status wf_send(struct wf_session *session, uint8_t command, const uint8_t *data,
		       size_t size, struct wf_error *err);
/* A command with the bytes listed. */
#define WF_SEND(session, err, command, ...)                                                        \
	wf_send(session, command, (const uint8_t[]){ __VA_ARGS__ },                                \
		sizeof((const uint8_t[]){ __VA_ARGS__ }), err)

/* False if the wiring, or the chip itself, gives no replies. */
bool wf_session_reads(const struct wf_session *session);
/* WF_REFUSED in that case, saying that `what` needs a read, and why there is none. */
enum wf_status wf_require_reads(const struct wf_session *session, const char *what,
				struct wf_error *err);

/* A dry run leaves `reply` as it is. */
enum wf_status wf_receive(struct wf_session *session, uint8_t command, uint8_t *reply, size_t size,
			  struct wf_error *err);
/* For a value that a burn depends on: two readings that differ are WF_NO_ANSWER. Up to 16 bytes. */
enum wf_status wf_receive_twice(struct wf_session *session, uint8_t command, uint8_t *reply,
				size_t size, struct wf_error *err);
/* WF_NO_ANSWER, naming `what` and the first wrong byte, unless the two are the same. */
enum wf_status wf_expect_same(const char *what, const uint8_t *found, const uint8_t *expected,
			      size_t size, struct wf_error *err);

/* A hardware reset, without the wait. */
enum wf_status wf_pulse_reset(struct wf_session *session, struct wf_error *err);
/* A hardware reset, and the wait for it. */
enum wf_status wf_reset(struct wf_session *session, struct wf_error *err);
enum wf_status wf_delay(struct wf_session *session, uint32_t us, struct wf_error *err);
/* Power on, and the time for it to settle. */
enum wf_status wf_power_up(struct wf_session *session, struct wf_error *err);
/* Switching off ignores requests to stop. */
enum wf_status wf_switch_vpp(struct wf_session *session, bool on, struct wf_error *err);

/* Until BUSY is released. The work may be over before the first look. Adds to `*ms` unless NULL. */
enum wf_status wf_wait(struct wf_session *session, const char *what, double deadline_ms, double *ms,
		       struct wf_error *err);
/* The same for work too long to miss: BUSY must assert first. */
enum wf_status wf_wait_worked(struct wf_session *session, const char *what, double deadline_ms,
			      double *ms, struct wf_error *err);

/* The same for work that may be too short to see, but must be given time to start. */
enum wf_status wf_wait_if_busy(struct wf_session *session, const char *what, double deadline_ms,
			       double *ms, struct wf_error *err);

/* Turns a failure into a warning, which ends with `consequence`, and clears `err`. */
void wf_warn(struct wf_session *session, const char *consequence, struct wf_error *err);

/* One step of a trace. A read's reply is appended to `replies`, a wait's time added to `*ms`. */
enum wf_status wf_play_step(struct wf_session *session, const struct wf_step *step,
			    struct wf_buffer *replies, double *ms, struct wf_error *err);
/* A comment in the trace. */
void wf_note(struct wf_session *session, const char *text);

#endif
