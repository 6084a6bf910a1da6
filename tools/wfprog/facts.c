#include "tools/wfprog/facts.h"

#include <inttypes.h>
#include <math.h>

#include "libwf/chip/codes.h"

#define FACT(fact, ...) snprintf((fact).text, sizeof((fact).text), __VA_ARGS__)

struct fact fact_hex(const uint8_t *bytes, size_t size)
{
	struct fact fact = { "" };
	for (size_t i = 0; i < size; i++)
		snprintf(fact.text + 2 * i, sizeof(fact.text) - 2 * i, "%02X", bytes[i]);
	return fact;
}

double fact_vcom_volts(const struct wf_chip *chip, int16_t code)
{
	double volts = NAN;
	if (code != WF_UNSAID)
		wf_voltage_of(chip, WF_SUPPLY_VCOM, (uint8_t)code, &volts);
	return volts;
}

struct fact fact_vcom(const struct wf_chip *chip, int16_t code)
{
	const double volts = fact_vcom_volts(chip, code);
	struct fact fact = { "blank" };
	if (!isnan(volts))
		FACT(fact, "%g V (code 0x%02X)", volts, (unsigned)code);
	else if (code != WF_UNSAID)
		FACT(fact, "code 0x%02X, which is no listed voltage", (unsigned)code);
	return fact;
}

static unsigned slots_used(const struct wf_otp *otp)
{
	unsigned used = 0;
	for (size_t slot = 0; slot < otp->chip->otp.slots; slot++)
		used += wf_otp_slot_used(otp, slot);
	return used;
}

struct fact fact_image(const struct wf_state *state)
{
	const unsigned slots = state->otp.chip->otp.slots;
	struct fact fact = { "programmed" };
	if (!state->has_image)
		FACT(fact, "not readable");
	else if (wf_otp_is_blank(&state->otp))
		FACT(fact, "blank");
	else if (slots > 0)
		FACT(fact, "programmed, %u of %u slots", slots_used(&state->otp), slots);
	return fact;
}

static json_t *report_options(const struct link *link, const struct wf_state *state)
{
	const struct fact version = fact_hex(state->version, WF_VERSION_SIZE);
	const struct fact user_id = fact_hex(state->user_id, WF_USER_ID_SIZE);
	struct fact mode_bits;
	FACT(mode_bits, "0x%" PRIX64, state->otp.mode_bits);
	link_print(link, "VCOM cell     %s", state->spare_vcom ? "spare" : "default");
	link_print(link, "mode bits     %s", mode_bits.text);
	link_print(link, "ping-pong     %s", state->ping_pong ? "on" : "off");
	link_print(link, "version       %s", version.text);
	link_print(link, "user ID       %s", user_id.text);
	return json_pack("{s:b, s:s, s:b, s:s, s:s}", "spare_vcom", state->spare_vcom, "mode_bits",
			 mode_bits.text, "ping_pong", state->ping_pong, "version", version.text,
			 "user_id", user_id.text);
}

json_t *facts_report_initial_code(const struct link *link, const struct wf_state *state)
{
	const struct fact code = fact_hex(state->initial_code, WF_INITIAL_CODE_SIZE);

	if (!state->otp.chip || state->otp.chip->family != WF_FAMILY_SSD)
		return json_object();
	link_print(link, "initial code  %s", code.text);
	return json_pack("{s:s}", "initial_code", code.text);
}

json_t *facts_report(const struct link *link, const struct wf_state *state)
{
	const struct wf_chip *chip = state->otp.chip;
	int slot;
	const int16_t vcom = wf_state_own_vcom(state, &slot);
	link_print(link, "waveform OTP  %s", fact_image(state).text);
	link_print(link, "VCOM          %s%s",
		   chip->otp.slots ? fact_vcom(chip, vcom).text : "not readable",
		   slot >= 0 && vcom != WF_UNSAID ? ", from the slots; the cell is blank" : "");
	json_t *object = json_pack(
		"{s:o, s:o, s:o}", "blank",
		state->has_image ? json_boolean(wf_otp_is_blank(&state->otp)) : json_null(),
		"slots",
		state->has_image && chip->otp.slots ? json_integer(slots_used(&state->otp))
						    : json_null(),
		"vcom", wf_json_number(fact_vcom_volts(chip, vcom)));
	if (chip->family == WF_FAMILY_SSD)
		json_object_update_new(object, report_options(link, state));
	json_object_update_new(object, facts_report_initial_code(link, state));
	return object;
}
