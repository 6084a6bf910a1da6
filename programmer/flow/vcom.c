#include "programmer/flow/vcom.h"

#include <gsl/gsl_sort_uchar.h>
#include <math.h>

#include "programmer/flow/family.h"
#include "programmer/flow/show.h"

/* The chip's oscillator is within 5%, so a measurement shorter than this was cut off. */
#define SHORTEST_SHARE 0.8
#define USUAL_HZ 50.0
#define USUAL_MAX_SPREAD_VOLTS 0.2
#define DUST_VOLTS 1e-6

bool wf_sense_band_of(const struct wf_otp *otp, struct wf_band *band)
{
	struct wf_error unused = { 0 };
	struct wf_set *set = wf_set_new(otp->chip, "the OTP");
	const bool decoded = set && wf_otp_decode(otp, set, &unused) == WF_OK;
	const struct wf_band *found = NULL;
	for (size_t i = 0; decoded && !found && i < set->waveform_count; i++)
		found = wf_waveform_band_at(&set->waveforms[i], WF_ROOM_C);
	if (found)
		*band = *found;
	wf_set_free(set);
	return found != NULL;
}

enum wf_status wf_sense_check(const struct wf_chip *chip, const struct wf_sense_request *request,
			      struct wf_error *err)
{
	const struct wf_flows *flows = wf_flows_of(chip);
	const unsigned seconds = request->seconds;
	if (chip->write_only)
		return wf_fail(err, WF_REFUSED, 0,
			       "the %s cannot be read over SPI, so a sensed VCOM cannot be fetched",
			       chip->name);
	if (chip->evidence[WF_OP_VCOM_SENSE] == WF_UNKNOWN)
		return wf_fail(err, WF_REFUSED, 0, "how to sense VCOM on the %s is unknown",
			       chip->name);
	if (seconds && (seconds >= 32 || !(flows->sense_seconds >> seconds & 1)))
		return wf_fail(err, WF_BAD_INPUT, 0, "the %s senses VCOM for %s seconds, not %u",
			       chip->name, flows->sense_choices, seconds);
	if (request->readings > WF_READINGS_MAX)
		return wf_fail(err, WF_BAD_INPUT, 0, "at most %d readings can be taken, not %u",
			       WF_READINGS_MAX, request->readings);
	return WF_OK;
}

/* The gates scan at the LUT's rate while sensing, so there has to be one. It drives nothing. */
static void init_resting_band(struct wf_band *band, const struct wf_chip *chip,
			      const struct wf_panel *panel)
{
	wf_band_init(band, chip, WF_FULL, 1);
	band->gates = panel ? panel->height : 0;
	band->rate_code = wf_rate_nearest(wf_scan_of(band), USUAL_HZ);
	for (enum wf_table_id table = 0; table < WF_TABLE_COUNT; table++)
		if (wf_band_has_table(band, table))
			band->tables[table].groups[0].phases[0].frames = 1;
}

static enum wf_status take_reading(struct wf_session *session, unsigned seconds, uint8_t *code,
				   double *volts, struct wf_error *err)
{
	double ms = 0;
	WF_TRY(wf_flows_of(session->chip)->sense(session, seconds, code, &ms, err));
	if (ms < SHORTEST_SHARE * 1000 * seconds)
		return wf_fail(err, WF_NO_ANSWER, 0, "sensing VCOM ended after %.0f ms, not %u s",
			       ms, seconds);
	if (wf_voltage_of(session->chip, WF_SUPPLY_VCOM, *code, volts) == WF_UNKNOWN)
		return wf_fail(err, WF_NO_ANSWER, 0,
			       "sensing VCOM gave code %02X, which is no voltage%s", *code,
			       *code == 0 ? ": nothing was measured" : "");
	return WF_OK;
}

/* The median is a code that the chip gave, and one wild reading does not move it. */
static void summarise(const struct wf_chip *chip, uint8_t *codes, struct wf_sense_result *result)
{
	double first = 0, last = 0;
	gsl_sort_uchar(codes, 1, result->count);
	result->code = codes[(result->count - 1) / 2];
	wf_voltage_of(chip, WF_SUPPLY_VCOM, result->code, &result->volts);
	wf_voltage_of(chip, WF_SUPPLY_VCOM, codes[0], &first);
	wf_voltage_of(chip, WF_SUPPLY_VCOM, codes[result->count - 1], &last);
	result->spread_volts = fabs(last - first);
}

enum wf_status wf_vcom_sense(struct wf_session *session, const struct wf_sense_request *request,
			     struct wf_sense_result *result, struct wf_error *err)
{
	const struct wf_chip *chip = session->chip;
	struct wf_band resting;
	uint8_t codes[WF_READINGS_MAX] = { 0 };
	WF_TRY(wf_sense_check(chip, request, err));
	*result = (struct wf_sense_result){
		.seconds = request->seconds ? request->seconds
					    : wf_flows_of(chip)->usual_sense_seconds,
		.count = request->readings ? request->readings : 1,
	};
	init_resting_band(&resting, chip, request->panel);
	WF_TRY(wf_load_band(session, request->band ? request->band : &resting, request->panel,
			    err));
	for (size_t i = 0; i < result->count; i++)
		WF_TRY(take_reading(session, result->seconds, &codes[i], &result->readings[i],
				    err));
	summarise(chip, codes, result);
	return WF_OK;
}

enum wf_status wf_sensed_trust(const struct wf_chip *chip, const struct wf_vcom_limits *limits,
			       const struct wf_sense_result *sensed, struct wf_error *err)
{
	const double allowed =
		isnan(limits->max_spread_volts) ? USUAL_MAX_SPREAD_VOLTS : limits->max_spread_volts;

	if (sensed->spread_volts > allowed + DUST_VOLTS)
		return wf_fail(err, WF_REFUSED, 0, "the VCOM readings are %g V apart, %s %g V",
			       sensed->spread_volts,
			       limits->of_job ? "and the job allows" : "more than --max-spread",
			       allowed);
	if (sensed->code == chip->voltages[WF_SUPPLY_VCOM].reset_code)
		return wf_fail(err, WF_REFUSED, 0,
			       "VCOM reads %g V, the end of the scale, as it would with nothing "
			       "measured; check the glass and the booster circuit",
			       sensed->volts);
	return WF_OK;
}

enum wf_status wf_vcom_within(const struct wf_vcom_limits *limits, double volts,
			      struct wf_error *err)
{
	if (volts < limits->min_volts - DUST_VOLTS)
		return wf_fail(err, WF_REFUSED, 0, "VCOM %g V is below %s %g V", volts,
			       limits->of_job ? "the job's limit of" : "--min", limits->min_volts);
	if (volts > limits->max_volts + DUST_VOLTS)
		return wf_fail(err, WF_REFUSED, 0, "VCOM %g V is above %s %g V", volts,
			       limits->of_job ? "the job's limit of" : "--max", limits->max_volts);
	return WF_OK;
}

static enum wf_status take_own(const struct wf_state *state, uint8_t *code, struct wf_error *err)
{
	int slot;
	const int16_t own = wf_state_own_vcom(state, &slot);
	double volts;

	*code = (uint8_t)own;
	if (own == WF_UNSET)
		return wf_fail(err, WF_REFUSED, 0,
			       "the panel has no VCOM of its own to use: it is blank");
	if (wf_voltage_of(state->otp.chip, WF_SUPPLY_VCOM, *code, &volts) == WF_UNKNOWN)
		return wf_fail(
			err, WF_REFUSED, 0,
			"the panel has no VCOM of its own to use: code 0x%02X is no listed voltage",
			*code);
	return WF_OK;
}

static enum wf_status take_sensed(struct wf_session *session, const struct wf_vcom_choice *choice,
				  struct wf_sense_result *sensed, uint8_t *code,
				  struct wf_error *err)
{
	struct wf_sense_result result;

	if (!session->bus)
		return wf_fail(err, WF_NO_ANSWER, 0, "VCOM cannot be sensed without an adapter");
	WF_TRY(wf_vcom_sense(session, &choice->request, &result, err));
	*sensed = result;
	*code = result.code;
	return wf_sensed_trust(session->chip, &choice->limits, sensed, err);
}

enum wf_status wf_vcom_choose(struct wf_session *session, const struct wf_vcom_choice *choice,
			      const struct wf_state *state, struct wf_sense_result *sensed,
			      int16_t *code, struct wf_error *err)
{
	uint8_t found = 0;
	double volts;

	sensed->count = 0;
	*code = WF_UNSET;
	if (choice->origin == WF_VCOM_UNCHANGED)
		return WF_OK;
	if (choice->origin == WF_VCOM_SENSED)
		WF_TRY(take_sensed(session, choice, sensed, &found, err));
	else if (choice->origin == WF_VCOM_GIVEN)
		WF_TRY(wf_voltage_code(session->chip, WF_SUPPLY_VCOM, choice->volts, WF_INFERRED,
				       &found, err));
	else
		WF_TRY(take_own(state, &found, err));
	wf_voltage_of(session->chip, WF_SUPPLY_VCOM, found, &volts);
	WF_TRY(wf_vcom_within(&choice->limits, volts, err));
	*code = found;
	return WF_OK;
}
