/* UC chips: identity, health, refreshes and VCOM sensing. Their OTP is in otp.c. */
#include "programmer/flow/uc/uc.h"

#include "libwf/base/buffer.h"

enum {
	PANEL_RUNNING = 0x0F, /* scan up and right, booster on, out of reset */
	/* In all three a 1 in RAM is white, or red in the red plane. */
	BORDER_WHITE = 0x97,
	BORDER_WHITE_COLOUR = 0x57,
	BORDER_UNDRIVEN = 0x17,
	SCAN_WHOLE_GLASS = 0x01,
	STATUS_POWERED = 0x04,
	STATUS_OF_D =
		0x10, /* a reset leaves 13 on the UC8151D and later chips, and 02 on the others */
	REVISION_SIZE = 7, /* of the longest reply */
	SUPPLY_NORMAL = 0x01,
	SENSE_START = 0x01,
};

static const unsigned sense_lengths[] = { 3, 5, 8, 10 };

/* Of the chips that give the later status, each has its own revision, in its own place. */
static bool answers_so(const struct wf_chip *chip, bool later, const uint8_t *reply)
{
	return chip && chip->family == &wf_uc_family &&
	       later == ((chip->signature.status & STATUS_OF_D) != 0) &&
	       (!later || reply[chip->signature.revision_at] == chip->signature.revision);
}

/*
 * A D must not pass for a C, whose codes it turns into 4 V more. Its status differs, and it follows
 * the LUT revision with its own: xD by the datasheet, 0E by one report. So any chip of the later
 * kind that gives no other's revision is taken for a D.
 */
static enum wf_status identify(struct wf_session *session, const struct wf_chip *expected,
			       struct wf_identity *identity, struct wf_error *err)
{
	const bool later_status = identity->status & STATUS_OF_D;
	uint8_t reply[REVISION_SIZE] = { 0 };

	WF_TRY(wf_receive(session, UC_READ_REVISION, reply, later_status ? sizeof(reply) : 2, err));

	const unsigned nibble = reply[1] & 0x0FU;
	const bool later =
		later_status || (reply[1] != reply[0] && (nibble == 0x0D || nibble == 0x0E));

	identity->revision = reply[0];
	identity->chip = expected;
	for (size_t i = 0; i < wf_uc_family.chip_count && !answers_so(identity->chip, later, reply);
	     i++)
		identity->chip = &wf_uc_family.chips[i];
	return answers_so(identity->chip, later, reply)
		       ? WF_OK
		       : wf_chip_find("uc8151d", &identity->chip, err);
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
	WF_TRY(read_sensor(session, UC_READ_LOW_POWER, &supply, err));
	WF_TRY(read_sensor(session, UC_READ_TEMPERATURE, &temperature, err));
	WF_TRY(wf_receive_twice(session, UC_READ_STATUS, &status, 1, err));
	health->high_voltage_good = status & STATUS_POWERED;
	health->supply_good = supply & SUPPLY_NORMAL;
	health->celsius = (int8_t)temperature;
	return power_off(session, NULL, err);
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
	if (chip->addressing.x_size > 1)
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
	WF_TRY(WF_SEND(session, err, UC_PANEL,
		       PANEL_RUNNING | source | (kind == WF_COLOUR ? 0 : UC_BLACK_WHITE)));
	return wf_send(session, UC_RESOLUTION, size.bytes, size.size, err);
}

static enum wf_status set_up(struct wf_session *session, enum wf_kind kind,
			     const struct wf_panel *panel, struct wf_error *err)
{
	return set_up_glass(session, kind, UC_LUT_FROM_REGISTERS, panel, err);
}

/* The chip copies the block into its registers when the refresh starts. */
static enum wf_status load_otp(struct wf_session *session, enum wf_kind kind, uint8_t mode,
			       int16_t temperature_code, const struct wf_panel *panel,
			       struct wf_error *err)
{
	(void)mode;
	WF_TRY(set_up_glass(session, kind, 0, panel, err));
	WF_TRY(WF_SEND(session, err, UC_CASCADE, UC_FIXED_TEMPERATURE));
	return WF_SEND(session, err, UC_TEMPERATURE, (uint8_t)temperature_code);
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
	return wf_send(session, UC_WINDOW, corners.bytes, corners.size, err);
}

static enum wf_status write_plane(struct wf_session *session, uint8_t command,
				  const struct wf_frame *frame, size_t plane, struct wf_error *err)
{
	const struct wf_rectangle window = window_of(frame);
	const size_t left = window.x / 8U, count = (window.x + window.width + 7U) / 8 - left;
	struct wf_buffer bytes = { 0 };

	for (size_t row = window.y; row < (size_t)window.y + window.height; row++)
		wf_buffer_append(&bytes,
				 frame->planes[plane] + row * wf_frame_row_bytes(frame) + left,
				 count);

	const enum wf_status status =
		bytes.failed
			? wf_no_memory(err)
			: wf_send(session, command, (const uint8_t *)bytes.data, bytes.size, err);

	wf_buffer_free(&bytes);
	return status;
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

	WF_TRY(WF_SEND(session, err, UC_DATA_INTERVAL, undriven ? BORDER_UNDRIVEN : white_border));
	WF_TRY(power_on(session, ms, err));
	if (frame->window.width != frame->width || frame->window.height != frame->height)
		WF_TRY(enter_window(session, window_of(frame), err));
	WF_TRY(write_plane(session, UC_WRITE_OLD, frame, colour ? 0 : 1, err));
	WF_TRY(write_plane(session, UC_WRITE_NEW, frame, colour ? 1 : 0, err));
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
	WF_TRY(wf_receive_twice(session, UC_READ_VCOM, code, 1, err));

	/* A chip that has reset itself reads 00, which is a voltage too. */
	uint8_t status = 0;
	WF_TRY(wf_receive(session, UC_READ_STATUS, &status, 1, err));
	if (!(status & STATUS_POWERED) || status == 0xFF)
		return wf_fail(err, WF_NO_ANSWER, 0, "the panel lost power while sensing VCOM");
	return power_off(session, NULL, err);
}

static const struct wf_guarded guarded[] = {
	{ UC_BURN, WF_IRREVERSIBLE, WF_AREA_IMAGE, WF_VPP_AROUND_COMMAND },
	{ UC_PROGRAM_MODE, WF_ARMS, .area = WF_AREA_COUNT },
	{ 0 },
};

static const struct wf_staging staging[] = { { UC_WRITE_OLD, .stages = WF_PLACEHOLDER_IMAGE },
					     { 0 } };

const struct wf_flows wf_uc_flows = {
	.guarded = guarded,
	.staging = staging,
	.otp_read_method = "command A2 gives",
	.status_command = UC_READ_STATUS,
	.status_mask = 0xC6, /* the unused bit, partial mode, and the two power flags */
	.status_bits = 0x02, /* powered off */
	.sense_seconds = 1 << 3 | 1 << 5 | 1 << 8 | 1 << 10,
	.usual_sense_seconds = 5,
	.sense_choices = "3, 5, 8 or 10",
	.identify = identify,
	.read_health = read_health,
	.read_state = wf_uc_read_state,
	.apply = wf_uc_apply,
	.check_unmapped = wf_uc_check_unmapped,
	.warn = wf_uc_warn,
	.stage = wf_uc_stage,
	.set_up = set_up,
	.load_otp = load_otp,
	.refresh = refresh,
	.sense = sense,
};
