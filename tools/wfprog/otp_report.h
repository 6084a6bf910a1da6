/* A chip's one-time values as the commands print them. */
#ifndef WF_TOOLS_WFPROG_OTP_REPORT_H
#define WF_TOOLS_WFPROG_OTP_REPORT_H

#include "tools/wfprog/connection.h"

struct short_text {
	char text[64];
};

/* Up to a user ID's length, with no spaces. */
struct short_text hex_text(const uint8_t *bytes, size_t size);
/* "-1.35 V (code 0x36)", or "blank" for WF_UNSET. */
struct short_text vcom_text(const struct wf_chip *chip, int16_t code);
/* Prints the state a line a value, and returns the same as a JSON object. */
json_t *otp_report(const struct connection *conn, const struct wf_state *state);
/* The same for the initial code alone; an empty object if the chip has none. */
json_t *otp_report_initial_code(const struct connection *conn, const struct wf_state *state);

#endif
