#include "programmer/flow/knock.h"

#include "libwf/family/ssd/opcodes.h"
#include "libwf/family/uc/opcodes.h"
#include "programmer/flow/step.h"

/* The family may have been mistaken, so each of these commands is harmless to the other too. */

static enum wf_status switch_ssd(struct wf_session *session, bool on, struct wf_error *err)
{
	WF_TRY(WF_SEND(session, err, SSD_SEQUENCE,
		       on ? SSD_CLOCK_ON | SSD_ANALOG_ON : SSD_ANALOG_OFF | SSD_CLOCK_OFF));
	return wf_send(session, SSD_ACTIVATE, NULL, 0, err);
}

static enum wf_status switch_uc(struct wf_session *session, bool on, struct wf_error *err)
{
	return wf_send(session, on ? UC_POWER_ON : UC_POWER_OFF, NULL, 0, err);
}

static enum wf_status (*const switch_booster[WF_FAMILY_COUNT])(struct wf_session *, bool,
							       struct wf_error *) = {
	[WF_FAMILY_SSD] = switch_ssd,
	[WF_FAMILY_UC] = switch_uc,
};

enum wf_status wf_knock(struct wf_session *session, struct wf_error *err)
{
	const enum wf_family_id family = session->chip->family->id;

	session->drivers_on = true;
	WF_TRY(switch_booster[family](session, true, err));
	WF_TRY(wf_wait_worked(session, "starting the booster", WF_BRIEF_DEADLINE_MS, NULL, err));
	WF_TRY(switch_booster[family](session, false, err));
	WF_TRY(wf_wait(session, "stopping the booster", WF_BRIEF_DEADLINE_MS, NULL, err));
	return wf_reset(session, err);
}
