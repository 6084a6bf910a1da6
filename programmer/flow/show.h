/* Waveforms into registers, and pictures onto the glass. Nothing here burns. */
#ifndef WF_PROGRAMMER_FLOW_SHOW_H
#define WF_PROGRAMMER_FLOW_SHOW_H

#include "libwf/codec/otp.h"
#include "programmer/flow/frame.h"
#include "programmer/flow/session.h"

struct wf_timed_refresh {
	double busy_ms;	     /* measured, with both power ramps; NAN in a dry run */
	double predicted_ms; /* NAN when not known */
	bool disagrees;	     /* by so much that another waveform must have played */
	int slot;	     /* in OTP; -1 for a waveform in registers */
};

/* The caller has checked the band: these play whatever the chip can hold. `panel` may be NULL. */

/* Resets the chip and writes the LUT and voltages. SSD chips' LUTs are read back. */
enum wf_status wf_load_band(struct wf_session *session, const struct wf_band *band,
			    const struct wf_panel *panel, struct wf_error *err);
/* Resets the chip and has it choose its own waveform for that kind and temperature. */
enum wf_status wf_load_otp(struct wf_session *session, enum wf_kind kind, uint8_t mode,
			   int16_t temperature_code, const struct wf_panel *panel,
			   struct wf_error *err);
/* The same, then one refresh. The high voltages are off afterwards. */
enum wf_status wf_show_band(struct wf_session *session, const struct wf_band *band,
			    const struct wf_panel *panel, const struct wf_frame *frame,
			    struct wf_timed_refresh *refresh, struct wf_error *err);
/*
 * One refresh with the chip's own waveform for that kind, at a forced temperature. `otp` is what
 * the chip holds, for the prediction, or NULL. If it has no such waveform that is WF_REFUSED.
 */
enum wf_status wf_show_otp(struct wf_session *session, const struct wf_otp *otp, enum wf_kind kind,
			   double celsius, const struct wf_panel *panel,
			   const struct wf_frame *frame, struct wf_timed_refresh *refresh,
			   struct wf_error *err);

#endif
