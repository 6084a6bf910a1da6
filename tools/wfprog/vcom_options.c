#include "tools/wfprog/vcom_options.h"

#include <math.h>
#include <strings.h>

#include "libwf/base/words.h"
#include "tools/wfprog/otp_report.h"

const struct cli_option vcom_sense_options[] = {
	{ "seconds", 0, "N", "length of a VCOM reading (default: 10 on SSD, 5 on UC)" },
	{ "readings", 0, "N", "take N readings and use their median (default: 1)" },
	{ 0 },
};

const struct cli_option vcom_limit_options[] = {
	{ "min", 0, "VOLTS", "refuse a VCOM below this, such as -2.5" },
	{ "max", 0, "VOLTS", "refuse a VCOM above this, such as -0.5" },
	{ "max-spread", 0, "VOLTS", "refuse readings further apart (default: 0.2)" },
	{ 0 },
};

static enum wf_status read_source(const char *text, struct wf_vcom_choice *choice,
				  struct wf_error *err)
{
	if (!text)
		choice->origin = WF_VCOM_UNCHANGED;
	else if (strcasecmp(text, "sense") == 0)
		choice->origin = WF_VCOM_SENSED;
	else if (strcasecmp(text, "panel") == 0)
		choice->origin = WF_VCOM_OF_PANEL;
	else if (wf_parse_number(text, &choice->volts))
		choice->origin = WF_VCOM_GIVEN;
	else
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "'%s' is no VCOM: give volts, such as -1.35, or 'sense' or 'panel'",
			       text);
	return WF_OK;
}

enum wf_status vcom_choice_read(const struct cli_args *args, const char *text,
				struct wf_vcom_choice *choice, struct wf_error *err)
{
	uint64_t seconds = 0, readings = 1;
	*choice = (struct wf_vcom_choice){ .limits = { NAN, NAN, NAN, false } };
	WF_TRY(cli_unsigned(args, "seconds", 1, 16, &seconds, err));
	WF_TRY(cli_unsigned(args, "readings", 1, WF_READINGS_MAX, &readings, err));
	WF_TRY(cli_number(args, "min", -10, 0, &choice->limits.min_volts, err));
	WF_TRY(cli_number(args, "max", -10, 0, &choice->limits.max_volts, err));
	WF_TRY(cli_number(args, "max-spread", 0, 10, &choice->limits.max_spread_volts, err));
	if (choice->limits.min_volts > choice->limits.max_volts)
		return wf_fail(err, WF_BAD_INPUT, 0, "--min %g is above --max %g",
			       choice->limits.min_volts, choice->limits.max_volts);
	choice->request.seconds = (unsigned)seconds;
	choice->request.readings = (unsigned)readings;
	return read_source(text, choice, err);
}

void vcom_print_sensed(const struct connection *conn, const struct wf_sense_result *result)
{
	if (result->count > 0)
		print_result(conn, "sensed VCOM %s from %zu reading%s of %u s, spread %g V",
			     vcom_text(conn->session.chip, result->code).text, result->count,
			     wf_plural(result->count), result->seconds, result->spread_volts);
}

enum wf_status vcom_choice_resolve(struct connection *conn, const struct wf_vcom_choice *choice,
				   const struct wf_state *state, int16_t *code,
				   struct wf_error *err)
{
	struct wf_sense_result sensed;
	const enum wf_status status =
		wf_vcom_choose(&conn->session, choice, state, &sensed, code, err);

	vcom_print_sensed(conn, &sensed);
	return status;
}
