#include "tools/wfprog/sensing.h"

#include <math.h>
#include <strings.h>

#include "libwf/base/words.h"
#include "libwf/chip/codes.h"
#include "tools/wfprog/facts.h"

#define USUAL_MAX_SPREAD_VOLTS 0.2
#define ROUNDING_VOLTS 1e-6

const struct cli_option sensing_options[] = {
	{ "seconds", 0, "N", "length of a VCOM reading (default: 10 on SSD, 5 on UC)" },
	{ "readings", 0, "N", "take N readings and use their median (default: 1)" },
	{ 0 },
};

const struct cli_option sensing_limit_options[] = {
	{ "min", 0, "VOLTS", "refuse a VCOM below this, such as -2.5" },
	{ "max", 0, "VOLTS", "refuse a VCOM above this, such as -0.5" },
	{ "max-spread", 0, "VOLTS", "refuse readings further apart (default: 0.2)" },
	{ 0 },
};

static enum wf_status read_source(const char *text, struct vcom_choice *choice,
				  struct wf_error *err)
{
	if (!text)
		choice->source = VCOM_UNCHANGED;
	else if (strcasecmp(text, "sense") == 0)
		choice->source = VCOM_SENSED;
	else if (strcasecmp(text, "panel") == 0)
		choice->source = VCOM_OF_PANEL;
	else if (wf_parse_number(text, &choice->volts))
		choice->source = VCOM_GIVEN;
	else
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "'%s' is no VCOM: give volts, such as -1.35, or 'sense' or 'panel'",
			       text);
	return WF_OK;
}

enum wf_status vcom_choice_read(const struct cli_args *args, const char *text,
				struct vcom_choice *choice, struct wf_error *err)
{
	uint64_t seconds = 0, readings = 1;
	*choice = (struct vcom_choice){ .min_volts = -INFINITY,
					.max_volts = INFINITY,
					.max_spread_volts = USUAL_MAX_SPREAD_VOLTS };
	WF_TRY(cli_unsigned(args, "seconds", 1, 16, &seconds, err));
	WF_TRY(cli_unsigned(args, "readings", 1, WF_READINGS_MAX, &readings, err));
	WF_TRY(cli_number(args, "min", -10, 0, &choice->min_volts, err));
	WF_TRY(cli_number(args, "max", -10, 0, &choice->max_volts, err));
	WF_TRY(cli_number(args, "max-spread", 0, 10, &choice->max_spread_volts, err));
	if (choice->min_volts > choice->max_volts)
		return wf_fail(err, WF_BAD_INPUT, 0, "--min %g is above --max %g",
			       choice->min_volts, choice->max_volts);
	choice->request.seconds = (unsigned)seconds;
	choice->request.readings = (unsigned)readings;
	return read_source(text, choice, err);
}

enum wf_status sensing_run(struct link *link, const struct wf_sense_request *request,
			   struct wf_sense_result *result, struct wf_error *err)
{
	WF_TRY(wf_vcom_sense(&link->session, request, result, err));
	link_print(link, "sensed VCOM %s from %zu reading%s of %u s, spread %g V",
		   fact_vcom(link->session.chip, result->code).text, result->count,
		   result->count == 1 ? "" : "s", result->seconds, result->spread_volts);
	return WF_OK;
}

static enum wf_status sense_steadily(struct link *link, const struct vcom_choice *choice,
				     uint8_t *code, struct wf_error *err)
{
	struct wf_sense_result result;
	if (!link->session.bus)
		return wf_fail(err, WF_NO_ANSWER, 0, "VCOM cannot be sensed without an adapter");
	WF_TRY(sensing_run(link, &choice->request, &result, err));
	if (result.spread_volts > choice->max_spread_volts + ROUNDING_VOLTS)
		return wf_fail(err, WF_REFUSED, 0,
			       "the VCOM readings are %g V apart, more than --max-spread %g",
			       result.spread_volts, choice->max_spread_volts);
	if (result.code == link->session.chip->voltages[WF_SUPPLY_VCOM].reset_code)
		return wf_fail(err, WF_REFUSED, 0,
			       "VCOM reads %g V, the end of the scale, as it would with nothing "
			       "measured; check the glass and the booster circuit",
			       result.volts);
	*code = result.code;
	return WF_OK;
}

static enum wf_status find_code(struct link *link, const struct vcom_choice *choice,
				const struct wf_state *state, uint8_t *code, struct wf_error *err)
{
	const struct wf_chip *chip = link->session.chip;
	if (choice->source == VCOM_SENSED)
		return sense_steadily(link, choice, code, err);
	if (choice->source == VCOM_GIVEN)
		return wf_voltage_code(chip, WF_SUPPLY_VCOM, choice->volts, WF_INFERRED, code, err);
	const int16_t own = wf_state_vcom(state);
	if (isnan(fact_vcom_volts(chip, own)))
		return wf_fail(err, WF_REFUSED, 0,
			       "the panel has no VCOM of its own to use: it is %s",
			       fact_vcom(chip, own).text);
	*code = (uint8_t)own;
	return WF_OK;
}

enum wf_status vcom_choice_resolve(struct link *link, const struct vcom_choice *choice,
				   const struct wf_state *state, int16_t *code,
				   struct wf_error *err)
{
	uint8_t found = 0;
	*code = WF_UNSAID;
	if (choice->source == VCOM_UNCHANGED)
		return WF_OK;
	WF_TRY(find_code(link, choice, state, &found, err));
	const double volts = fact_vcom_volts(link->session.chip, found);
	const bool low = volts < choice->min_volts - ROUNDING_VOLTS;
	if (low || volts > choice->max_volts + ROUNDING_VOLTS)
		return wf_fail(err, WF_REFUSED, 0, "VCOM %g V is %s %g; nothing was burnt", volts,
			       low ? "below --min" : "above --max",
			       low ? choice->min_volts : choice->max_volts);
	*code = found;
	return WF_OK;
}
