/* Choosing a VCOM on the command line: given, sensed or the panel's own, and within limits. */
#ifndef WF_TOOLS_WFPROG_VCOM_OPTIONS_H
#define WF_TOOLS_WFPROG_VCOM_OPTIONS_H

#include "programmer/flow/vcom.h"
#include "tools/wfprog/connection.h"

/* --seconds, --readings */
extern const struct cli_option vcom_sense_options[];
/* --min, --max, --max-spread */
extern const struct cli_option vcom_limit_options[];

/* `text` is volts, "sense", "panel" or NULL. It also reads the options above. */
enum wf_status vcom_choice_read(const struct cli_args *args, const char *text,
				struct wf_vcom_choice *choice, struct wf_error *err);
/*
 * The code, or WF_UNSET for no choice. A value outside the limits is WF_REFUSED. `state` is read
 * only for the panel's own. The link must be asking.
 */
enum wf_status vcom_choice_resolve(struct connection *conn, const struct wf_vcom_choice *choice,
				   const struct wf_state *state, int16_t *code,
				   struct wf_error *err);
void vcom_print_sensed(const struct connection *conn, const struct wf_sense_result *result);

#endif
