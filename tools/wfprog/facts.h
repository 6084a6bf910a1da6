/* A chip's one-time values as the commands print them. */
#ifndef WF_TOOLS_WFPROG_FACTS_H
#define WF_TOOLS_WFPROG_FACTS_H

#include "tools/wfprog/link.h"

struct fact {
	char text[64];
};

/* Up to a user ID's length, with no spaces. */
struct fact fact_hex(const uint8_t *bytes, size_t size);
/* "-1.35 V (code 0x36)", or "blank" for WF_UNSAID. */
struct fact fact_vcom(const struct wf_chip *chip, int16_t code);
/* NAN for WF_UNSAID and for a code that is no voltage. */
double fact_vcom_volts(const struct wf_chip *chip, int16_t code);
/* "blank", "programmed, 5 of 36 slots", "programmed" or "not readable". */
struct fact fact_image(const struct wf_state *state);
/* Prints the state a line a value, and returns the same as a JSON object. */
json_t *facts_report(const struct link *link, const struct wf_state *state);
/* The same for the initial code alone; an empty object if the chip has none. */
json_t *facts_report_initial_code(const struct link *link, const struct wf_state *state);

#endif
