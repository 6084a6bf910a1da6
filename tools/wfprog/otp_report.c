#include "tools/wfprog/otp_report.h"

#include <inttypes.h>
#include <math.h>

#include "libwf/base/words.h"

#define SET_TEXT(line, ...) snprintf((line).text, sizeof((line).text), __VA_ARGS__)

struct short_text hex_text(const uint8_t *bytes, size_t size)
{
	struct short_text line = { "" };
	wf_format_hex(bytes, size, line.text);
	return line;
}

struct short_text vcom_text(const struct wf_chip *chip, int16_t code)
{
	const double volts = wf_vcom_volts(chip, code);
	struct short_text line = { "blank" };
	if (!isnan(volts))
		SET_TEXT(line, "%g V (code 0x%02X)", volts, (unsigned)code);
	else if (code != WF_UNSET)
		SET_TEXT(line, "code 0x%02X, which is no listed voltage", (unsigned)code);
	return line;
}

static unsigned slots_used(const struct wf_otp *otp)
{
	unsigned used = 0;
	for (size_t slot = 0; slot < otp->chip->otp.slots; slot++)
		used += wf_otp_slot_used(otp, slot);
	return used;
}

static struct short_text image_text(const struct wf_state *state)
{
	const unsigned slots = state->otp.chip->otp.slots;
	struct short_text line = { "programmed" };
	if (!state->has_image)
		SET_TEXT(line, "not readable");
	else if (wf_otp_is_blank(&state->otp))
		SET_TEXT(line, "blank");
	else if (slots > 0)
		SET_TEXT(line, "programmed, %u of %u slots", slots_used(&state->otp), slots);
	return line;
}

/* What the chip has no cell for is left out of the text, and is null in JSON. */
static json_t *report_options(const struct connection *conn, const struct wf_state *state)
{
	const struct wf_otp_map *map = &state->otp.chip->otp;
	const struct short_text version = hex_text(state->version, map->version_size);
	const struct short_text user_id = hex_text(state->user_id, WF_USER_ID_SIZE);
	struct short_text mode_bits;
	SET_TEXT(mode_bits, "0x%" PRIX64, state->otp.mode_bits);
	print_result(conn, "VCOM cell     %s", state->spare_vcom ? "spare" : "default");
	if (map->mode_bits)
		print_result(conn, "mode bits     %s", mode_bits.text);
	if (map->ping_pong)
		print_result(conn, "ping-pong     %s", state->ping_pong ? "on" : "off");
	print_result(conn, "version       %s", version.text);
	if (map->user_id)
		print_result(conn, "user ID       %s", user_id.text);
	return json_pack("{s:b, s:s?, s:o, s:s, s:s?}", "spare_vcom", state->spare_vcom,
			 "mode_bits", map->mode_bits ? mode_bits.text : NULL, "ping_pong",
			 map->ping_pong ? json_boolean(state->ping_pong) : json_null(), "version",
			 version.text, "user_id", map->user_id ? user_id.text : NULL);
}

json_t *otp_report_initial_code(const struct connection *conn, const struct wf_state *state)
{
	const struct short_text code = hex_text(state->initial_code, WF_INITIAL_CODE_SIZE);

	if (!state->otp.chip || !state->otp.chip->otp.option_cells)
		return json_object();
	print_result(conn, "initial code  %s", code.text);
	return json_pack("{s:s}", "initial_code", code.text);
}

json_t *otp_report(const struct connection *conn, const struct wf_state *state)
{
	const struct wf_chip *chip = state->otp.chip;
	int slot;
	const int16_t vcom = wf_state_own_vcom(state, &slot);
	print_result(conn, "waveform OTP  %s", image_text(state).text);
	print_result(conn, "VCOM          %s%s",
		     chip->otp.slots ? vcom_text(chip, vcom).text : "not readable",
		     slot >= 0 && vcom != WF_UNSET ? ", from the slots; the cell is blank" : "");
	json_t *object = json_pack(
		"{s:o, s:o, s:o}", "blank",
		state->has_image ? json_boolean(wf_otp_is_blank(&state->otp)) : json_null(),
		"slots",
		state->has_image && chip->otp.slots ? json_integer(slots_used(&state->otp))
						    : json_null(),
		"vcom", wf_json_number(wf_vcom_volts(chip, vcom)));
	if (chip->otp.option_cells)
		json_object_update_new(object, report_options(conn, state));
	json_object_update_new(object, otp_report_initial_code(conn, state));
	return object;
}
