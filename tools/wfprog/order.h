/* What a command wants a chip to hold, and the way from there to a verified burn. */
#ifndef WF_TOOLS_WFPROG_ORDER_H
#define WF_TOOLS_WFPROG_ORDER_H

#include "tools/wfprog/sensing.h"

/* --waveform, --vcom, --user-id, --version-id, --ping-pong */
extern const struct cli_option order_options[];

struct order {
	struct wf_target target; /* its chip is NULL if whichever answers will do */
	struct wf_panel panel;	 /* set when the target's chip is */
	struct wf_vcom_choice vcom;
};

/* From the first operand and those options. Findings are printed, and errors refused, if `check`.
 */
enum wf_status order_read(const struct cli_args *args, bool check, struct order *order,
			  struct wf_error *err);
/* Settles the order's VCOM for the chip in `state`. The link must be asking. */
enum wf_status order_settle_vcom(struct link *link, struct order *order,
				 const struct wf_state *state, struct wf_error *err);
/* Guards, plan, consent, burn and report. */
enum wf_status order_burn(const struct cli_args *args, struct order *order, struct wf_error *err);

#endif
