#include "programmer/flow/family.h"

const struct wf_flows *wf_flows_of(const struct wf_chip *chip)
{
	return chip->family == WF_FAMILY_SSD ? &wf_ssd_flows : &wf_uc_flows;
}

enum wf_status wf_ask_status(struct wf_session *session, const struct wf_flows *flows,
			     uint8_t *status, bool *answered, struct wf_error *err)
{
	WF_TRY(wf_receive(session, flows->status_command, status, 1, err));
	*answered = (*status & flows->status_mask) == flows->status_bits;
	return WF_OK;
}

uint8_t wf_supply_code(const struct wf_band *band, enum wf_supply supply)
{
	const int16_t code = band->voltage_codes[supply];
	return code == WF_UNSAID ? band->chip->voltages[supply].reset_code : (uint8_t)code;
}

/* Generous, so that a factory waveform playing in place of a short one is timed and reported. */
double wf_deadline_ms(double ms)
{
	return 2 * ms + 10000;
}
