/* The UltraChip family: UC8151C, UC8151D and UC8176. */
#include <string.h>

#include "programmer/flow/family.h"

enum uc_command {
	UC_PANEL_SETTING = 0x00,
	UC_POWER_SETTING = 0x01,
	UC_POWER_OFF = 0x02,
	UC_POWER_ON = 0x04,
	UC_WRITE_PLANE_1 = 0x10,
	UC_REFRESH = 0x12,
	UC_WRITE_PLANE_2 = 0x13,
	UC_FIRST_LUT = 0x20,
	UC_LUT_OPTION = 0x2A,
	UC_PLL = 0x30,
	UC_READ_TEMPERATURE = 0x40,
	UC_BORDER_AND_POLARITY = 0x50,
	UC_READ_SUPPLY = 0x51,
	UC_RESOLUTION = 0x61,
	UC_READ_REVISION = 0x70,
	UC_READ_STATUS = 0x71,
	UC_SENSE_VCOM = 0x80,
	UC_READ_SENSED = 0x81,
	UC_WRITE_VCOM = 0x82,
	UC_PARTIAL_WINDOW = 0x90,
	UC_PARTIAL_IN = 0x91,
	UC_PROGRAM_MODE = 0xA0,
	UC_BURN = 0xA1,
	UC_READ_OTP = 0xA2,
	UC_CASCADE = 0xE0,
	UC_FORCE_TEMPERATURE = 0xE5,
};

enum {
	PANEL_RUNNING = 0x0F, /* scan up and right, booster on, out of reset */
	PANEL_BLACK_WHITE = 0x10,
	PANEL_REGISTER_LUT = 0x20,
	INTERNAL_SUPPLIES = 0x03,
	/* In all three a 1 in RAM is white, or red in the red plane. */
	BORDER_WHITE = 0x97,
	BORDER_WHITE_COLOUR = 0x57,
	BORDER_UNDRIVEN = 0x17,
	SCAN_WHOLE_GLASS = 0x01,
	FORCED_TEMPERATURE = 0x02,
	STATUS_POWERED = 0x04,
	STATUS_OF_D = 0x10, /* a reset leaves 13 on the UC8151D, and 02 on the others */
	SUPPLY_NORMAL = 0x01,
	SENSE_START = 0x01,
	PROGRAM_KEY = 0xA5, /* the UC8151D needs none, and drops it */
	DUMMY_BYTES = 1,    /* before the reply to UC_READ_OTP */
};

static const unsigned sense_lengths[] = { 3, 5, 8, 10 };

/*
 * A D must not pass for a C, whose codes it turns into 4 V more. Its status differs, and it follows
 * the LUT revision with its own: xD by the datasheet, 0E by one report.
 */
static enum wf_status identify(struct wf_session *session, const struct wf_chip *expected,
			       struct wf_identity *identity, struct wf_error *err)
{
	uint8_t reply[2] = { 0 };

	WF_TRY(wf_receive(session, UC_READ_REVISION, reply, sizeof(reply), err));

	const unsigned nibble = reply[1] & 0x0FU;
	const bool is_d = (identity->status & STATUS_OF_D) ||
			  (reply[1] != reply[0] && (nibble == 0x0D || nibble == 0x0E));

	identity->revision = reply[0];
	WF_TRY(wf_chip_find(is_d ? "uc8151d" : "uc8151c", &identity->chip, err));
	if (!is_d && expected && wf_flows_of(expected) == &wf_uc_flows &&
	    strcmp(expected->name, "uc8151d") != 0)
		identity->chip = expected;
	return WF_OK;
}

static enum wf_status power_on(struct wf_session *session, double *ms, struct wf_error *err)
{
	session->drivers_on = true;
	WF_TRY(wf_send(session, UC_POWER_ON, NULL, 0, err));
	return wf_wait_worked(session, "powering on (command 04)", WF_BRIEF_DEADLINE_MS, ms, err);
}

static enum wf_status power_off(struct wf_session *session, double *ms, struct wf_error *err)
{
	WF_TRY(wf_send(session, UC_POWER_OFF, NULL, 0, err));
	WF_TRY(wf_wait(session, "powering off (command 02)", WF_BRIEF_DEADLINE_MS, ms, err));
	session->drivers_on = false;
	return WF_OK;
}

/* Asking may start a measurement, with BUSY asserted, so the second answer is the one to trust. */
static enum wf_status read_sensor(struct wf_session *session, uint8_t command, uint8_t *value,
				  struct wf_error *err)
{
	for (int i = 0; i < 2; i++) {
		WF_TRY(wf_receive(session, command, value, 1, err));
		WF_TRY(wf_wait(session, "reading a sensor", WF_BRIEF_DEADLINE_MS, NULL, err));
	}
	return WF_OK;
}

static enum wf_status read_health(struct wf_session *session, struct wf_health *health,
				  struct wf_error *err)
{
	uint8_t status = 0, supply = 0, temperature = 0;
	WF_TRY(wf_reset(session, err));
	WF_TRY(power_on(session, NULL, err));
	WF_TRY(read_sensor(session, UC_READ_SUPPLY, &supply, err));
	WF_TRY(read_sensor(session, UC_READ_TEMPERATURE, &temperature, err));
	WF_TRY(wf_receive_twice(session, UC_READ_STATUS, &status, 1, err));
	health->high_voltage_good = status & STATUS_POWERED;
	health->supply_good = supply & SUPPLY_NORMAL;
	health->celsius = (int8_t)temperature;
	return power_off(session, NULL, err);
}

static enum wf_status read_state(struct wf_session *session, struct wf_state *state,
				 struct wf_error *err)
{
	const size_t size = session->chip->otp.size;
	uint8_t first[DUMMY_BYTES + WF_OTP_MAX], second[DUMMY_BYTES + WF_OTP_MAX];
	WF_TRY(wf_reset(session, err));
	if (!state->has_image)
		return WF_OK;
	WF_TRY(wf_receive(session, UC_READ_OTP, first, DUMMY_BYTES + size, err));
	WF_TRY(wf_receive(session, UC_READ_OTP, second, DUMMY_BYTES + size, err));
	memcpy(state->otp.bytes, first + DUMMY_BYTES, size);
	return wf_expect_same("the OTP", second + DUMMY_BYTES, state->otp.bytes, size, err);
}

/* Bytes that stay as they are go as blanks. The chip has no way to read the staged image back. */
static enum wf_status stage(struct wf_session *session, const struct wf_plan *plan,
			    enum wf_area area, struct wf_error *err)
{
	(void)area;
	const struct wf_otp_map *map = &session->chip->otp;
	const uint8_t *before = plan->before.otp.bytes, *after = plan->after.otp.bytes;
	uint8_t image[WF_OTP_MAX];
	for (size_t i = 0; i < map->size; i++)
		image[i] = after[i] == before[i] ? map->blank : after[i];
	WF_TRY(wf_reset(session, err));
	WF_TRY(WF_SEND(session, err, UC_PROGRAM_MODE, PROGRAM_KEY));
	return wf_send(session, UC_WRITE_PLANE_1, image, map->size, err);
}

/* A coordinate along the gates takes two bytes; one along the sources, only on wide chips. */
struct coordinates {
	uint8_t bytes[9];
	size_t size;
};

static void add_y(struct coordinates *list, unsigned y)
{
	list->bytes[list->size++] = (uint8_t)(y >> 8);
	list->bytes[list->size++] = (uint8_t)y;
}

static void add_x(struct coordinates *list, const struct wf_chip *chip, unsigned x)
{
	if (chip->sources > UINT8_MAX)
		add_y(list, x);
	else
		list->bytes[list->size++] = (uint8_t)x;
}

static enum wf_status set_up_glass(struct wf_session *session, enum wf_kind kind, uint8_t source,
				   const struct wf_panel *panel, struct wf_error *err)
{
	const struct wf_rectangle all = wf_panel_window(panel);
	struct coordinates size = { 0 };
	add_x(&size, session->chip, (all.width + 7U) & ~7U);
	add_y(&size, all.height);
	WF_TRY(wf_reset(session, err));
	WF_TRY(WF_SEND(session, err, UC_PANEL_SETTING,
		       PANEL_RUNNING | source | (kind == WF_COLOUR ? 0 : PANEL_BLACK_WHITE)));
	return wf_send(session, UC_RESOLUTION, size.bytes, size.size, err);
}

static enum wf_status load_band(struct wf_session *session, const struct wf_band *band,
				const struct wf_panel *panel, struct wf_error *err)
{
	struct wf_lut lut;
	WF_TRY(wf_lut_encode(band, &lut, err));
	WF_TRY(set_up_glass(session, band->kind, PANEL_REGISTER_LUT, panel, err));
	for (size_t i = 0; i < WF_UC_REGISTERS; i++) {
		const struct wf_span span = band->layout->registers[i];

		if (span.size > 0)
			WF_TRY(wf_send(session, (uint8_t)(UC_FIRST_LUT + i),
				       lut.bytes + span.offset, span.size, err));
	}
	WF_TRY(WF_SEND(session, err, UC_POWER_SETTING, INTERNAL_SUPPLIES,
		       wf_supply_code(band, WF_SUPPLY_VGH), wf_supply_code(band, WF_SUPPLY_VSH1),
		       wf_supply_code(band, WF_SUPPLY_VSL), wf_supply_code(band, WF_SUPPLY_VSH2)));
	if (band->rate_code != WF_UNSAID)
		WF_TRY(WF_SEND(session, err, UC_PLL, (uint8_t)band->rate_code));
	WF_TRY(WF_SEND(session, err, UC_WRITE_VCOM, wf_supply_code(band, WF_SUPPLY_VCOM)));
	if (band->gates_on && band->chip->gates_on_apart)
		WF_TRY(WF_SEND(session, err, UC_LUT_OPTION, (uint8_t)band->gates_on, 0));
	return WF_OK;
}

/* The chip copies the block into its registers when the refresh starts. */
static enum wf_status load_otp(struct wf_session *session, enum wf_kind kind, uint8_t mode,
			       int16_t temperature_code, const struct wf_panel *panel,
			       struct wf_error *err)
{
	(void)mode;
	WF_TRY(set_up_glass(session, kind, 0, panel, err));
	WF_TRY(WF_SEND(session, err, UC_CASCADE, FORCED_TEMPERATURE));
	return WF_SEND(session, err, UC_FORCE_TEMPERATURE, (uint8_t)temperature_code);
}

/* A window's last row must be above its first (UC8151c p24). The row added is unchanged. */
static struct wf_rectangle window_of(const struct wf_frame *frame)
{
	struct wf_rectangle window = frame->window;

	if (window.height == 1 && frame->height > 1) {
		window.y = window.y > 0 ? window.y - 1 : 0;
		window.height = 2;
	}
	return window;
}

/* The chip's window is in whole bytes. Pixels that this adds to it are unchanged in the frame. */
static enum wf_status enter_window(struct wf_session *session, struct wf_rectangle window,
				   struct wf_error *err)
{
	struct coordinates corners = { 0 };
	add_x(&corners, session->chip, window.x & ~7U);
	add_x(&corners, session->chip, (window.x + window.width - 1U) | 7U);
	add_y(&corners, window.y);
	add_y(&corners, window.y + window.height - 1U);
	corners.bytes[corners.size++] = SCAN_WHOLE_GLASS;
	WF_TRY(wf_send(session, UC_PARTIAL_IN, NULL, 0, err));
	return wf_send(session, UC_PARTIAL_WINDOW, corners.bytes, corners.size, err);
}

static enum wf_status write_plane(struct wf_session *session, uint8_t command,
				  const struct wf_frame *frame, size_t plane, struct wf_error *err)
{
	const struct wf_rectangle window = window_of(frame);
	const size_t left = window.x / 8U, count = (window.x + window.width + 7U) / 8 - left;
	uint8_t bytes[WF_FRAME_PLANE_MAX];
	for (size_t row = 0; row < window.height; row++)
		memcpy(bytes + row * count,
		       frame->planes[plane] + (window.y + row) * wf_frame_row_bytes(frame) + left,
		       count);
	return wf_send(session, command, bytes, count * window.height, err);
}

/* The planes are old and new; or in colour, black/white and red. */
static enum wf_status refresh(struct wf_session *session, const struct wf_playing *playing,
			      double *ms, struct wf_error *err)
{
	const struct wf_frame *frame = playing->frame;
	const bool colour = playing->kind == WF_COLOUR;
	const uint8_t white_border = colour ? BORDER_WHITE_COLOUR : BORDER_WHITE;
	/* The border can follow only b2w or w2b, and a grey waveform's white is seldom either. */
	const bool undriven = playing->kind == WF_PARTIAL || frame->white != WF_B2W;

	WF_TRY(WF_SEND(session, err, UC_BORDER_AND_POLARITY,
		       undriven ? BORDER_UNDRIVEN : white_border));
	WF_TRY(power_on(session, ms, err));
	if (frame->window.width != frame->width || frame->window.height != frame->height)
		WF_TRY(enter_window(session, window_of(frame), err));
	WF_TRY(write_plane(session, UC_WRITE_PLANE_1, frame, colour ? 0 : 1, err));
	WF_TRY(write_plane(session, UC_WRITE_PLANE_2, frame, colour ? 1 : 0, err));
	WF_TRY(wf_send(session, UC_REFRESH, NULL, 0, err));
	WF_TRY(wf_wait_worked(session, "refreshing", playing->deadline_ms, ms, err));
	return power_off(session, ms, err);
}

static enum wf_status sense(struct wf_session *session, unsigned seconds, uint8_t *code, double *ms,
			    struct wf_error *err)
{
	size_t length = 0;
	while (length + 1 < WF_COUNT(sense_lengths) && sense_lengths[length] != seconds)
		length++;
	WF_TRY(power_on(session, NULL, err));
	WF_TRY(WF_SEND(session, err, UC_SENSE_VCOM, (uint8_t)(length << 4 | SENSE_START)));
	WF_TRY(wf_wait_worked(session, "sensing VCOM", wf_deadline_ms(seconds * 1000.0), ms, err));
	WF_TRY(wf_receive_twice(session, UC_READ_SENSED, code, 1, err));

	/* A chip that has reset itself reads 00, which is a voltage too. */
	uint8_t status = 0;
	WF_TRY(wf_receive(session, UC_READ_STATUS, &status, 1, err));
	if (!(status & STATUS_POWERED) || status == 0xFF)
		return wf_fail(err, WF_NO_ANSWER, 0, "the panel lost power while sensing VCOM");
	return power_off(session, NULL, err);
}

static const struct wf_guarded guarded[] = {
	{ UC_BURN, WF_BURNS, WF_AREA_IMAGE, WF_VPP_AROUND_COMMAND },
	{ UC_PROGRAM_MODE, WF_ARMS, .area = WF_AREA_COUNT },
	{ 0 },
};

const struct wf_flows wf_uc_flows = {
	.guarded = guarded,
	.image_command = UC_WRITE_PLANE_1,
	.status_command = UC_READ_STATUS,
	.status_mask = 0xC6, /* the unused bit, partial mode, and the two power flags */
	.status_bits = 0x02, /* powered off */
	.sense_seconds = 1 << 3 | 1 << 5 | 1 << 8 | 1 << 10,
	.usual_sense_seconds = 5,
	.sense_choices = "3, 5, 8 or 10",
	.identify = identify,
	.read_health = read_health,
	.read_state = read_state,
	.stage = stage,
	.load_band = load_band,
	.load_otp = load_otp,
	.refresh = refresh,
	.sense = sense,
};
