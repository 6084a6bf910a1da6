#include "programmer/flow/family.h"

const struct wf_flows *wf_flows_of(const struct wf_chip *chip)
{
	static const struct wf_flows *const flows[WF_FAMILY_COUNT] = { &wf_ssd_flows,
								       &wf_uc_flows };

	return flows[chip->family->id];
}

enum wf_status wf_ask_status(struct wf_session *session, const struct wf_flows *flows,
			     uint8_t *status, bool *answered, struct wf_error *err)
{
	WF_TRY(wf_receive(session, flows->status_command, status, 1, err));
	*answered = (*status & flows->status_mask) == flows->status_bits;
	return WF_OK;
}

/* Generous, so that a factory waveform playing in place of a short one is timed and reported. */
double wf_deadline_ms(double ms)
{
	return 2 * ms + 10000;
}
