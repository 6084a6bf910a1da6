/* What a command wants a chip to hold, and the way from there to a verified burn. */
#ifndef WF_TOOLS_WFPROG_BURNING_H
#define WF_TOOLS_WFPROG_BURNING_H

#include "programmer/flow/burn/request.h"
#include "tools/wfprog/vcom_options.h"

/* --waveform, --vcom, --user-id, --version-id, --ping-pong */
extern const struct cli_option burning_options[];

/* From the first operand and those options. Findings are printed, and errors refused, if `check`.
 */
enum wf_status burning_read(const struct cli_args *args, bool check,
			    struct wf_burn_request *request, struct wf_error *err);
/* Plan, consent, burn and report. The target's chip is NULL if whichever answers will do. */
enum wf_status burning_run(const struct cli_args *args, struct wf_burn_request *request,
			   struct wf_error *err);

#endif
