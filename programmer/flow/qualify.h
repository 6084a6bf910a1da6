/* Testing what the flows infer against a panel that its maker has programmed. Nothing here burns.
 */
#ifndef WF_PROGRAMMER_FLOW_QUALIFY_H
#define WF_PROGRAMMER_FLOW_QUALIFY_H

#include "libwf/chip/panel.h"
#include "programmer/flow/state.h"

enum wf_assumption {
	WF_ASSUME_OTP_READ,
	WF_ASSUME_BLANK_VALUE,
	WF_ASSUME_MAP,
	WF_ASSUME_LUT_READ_BACK,
	WF_ASSUME_BAND_SEARCH,
	WF_ASSUME_BUSY_TIME,
	WF_ASSUME_VCOM_SOURCE,
	WF_ASSUMPTION_COUNT
};

enum wf_standing {
	WF_STANDING_UNTESTED,
	WF_STANDING_HOLDS,
	WF_STANDING_FAILS,
	WF_STANDING_COUNT
};

extern const char *const wf_assumption_names[WF_ASSUMPTION_COUNT];
extern const char *const wf_standing_names[WF_STANDING_COUNT];

struct wf_qualification {
	struct wf_state state; /* as it was read */
	enum wf_standing standings[WF_ASSUMPTION_COUNT];
	char details[WF_ASSUMPTION_COUNT][320];
};

/*
 * Refreshes the panel to white once for each band in its OTP. An assumption that fails is no
 * failure of the call. A blank panel is WF_REFUSED. `panel` is of the session's chip. After
 * WF_NO_ANSWER the report has what was found till then.
 */
enum wf_status wf_qualify(struct wf_session *session, const struct wf_panel *panel,
			  struct wf_qualification *report, struct wf_error *err);

#endif
