/* What the commands of the UC8151 family do. */
#include "libwf/family/uc/uc.h"

/* No source gives these durations. */
enum {
	SHORT_MS = 2,
	BURN_MS = 1000,
};

enum {
	VPP_SETTLE_MS = 10,    /* asked for by the UC8151D */
	AUTO_THEN_SLEEP = 0xA7 /* in UC_AUTOMATIC, beside UC_KEY */
};

unsigned wf_uc_x(const struct wf_chip *chip, const uint8_t *bytes)
{
	const unsigned x =
		chip->addressing.x_size > 1 ? (unsigned)bytes[0] << 8 | bytes[1] : bytes[0];

	return x & ((1U << chip->addressing.x_bits) - 1);
}

unsigned wf_uc_row(const struct wf_chip *chip, const uint8_t *bytes)
{
	return ((unsigned)bytes[0] << 8 | bytes[1]) & ((1U << chip->addressing.y_bits) - 1);
}

static struct wf_window whole_screen(const struct wf_controller *controller)
{
	static const unsigned presets[4][2] = {
		{ 96, 230 }, { 96, 252 }, { 128, 296 }, { 160, 296 }
	};
	const uint8_t *given = controller->registers.values[UC_RESOLUTION];
	const unsigned *preset = presets[controller->registers.values[UC_PANEL][0] >> 6];
	const struct wf_chip *chip = controller->chip;
	const unsigned columns = wf_uc_x(chip, given) / 8;
	const unsigned lines = wf_uc_row(chip, given + chip->addressing.x_size);

	if (columns > 0 && lines > 0)
		return wf_window_of(columns, lines);
	if (chip->addressing.x_size > 1)
		return wf_window_of(controller->ram.columns, controller->ram.rows);
	return wf_window_of(preset[0] / 8, preset[1]);
}

static struct wf_window active_window(const struct wf_controller *controller)
{
	const uint8_t *given = controller->registers.values[UC_WINDOW];
	const struct wf_chip *chip = controller->chip;
	const size_t x_size = chip->addressing.x_size;
	const uint8_t *lines = given + 2 * x_size;
	struct wf_window window = { 0 };

	if (controller->registers.program_mode)
		return wf_window_of(controller->ram.columns, controller->ram.rows);
	if (!controller->registers.partial)
		return whole_screen(controller);
	window.x.at = window.x.first = wf_uc_x(chip, given) / 8;
	window.x.last = wf_uc_x(chip, given + x_size) / 8;
	window.y.at = window.y.first = wf_uc_row(chip, lines);
	window.y.last = wf_uc_row(chip, lines + 2);
	return window;
}

static enum wf_table_id table(const struct wf_controller *controller, unsigned x, unsigned y)
{
	const struct wf_window window = active_window(controller);
	const unsigned polarity = controller->registers.values[UC_DATA_INTERVAL][0] >> 4;
	const bool white_is = polarity & 1, second_bit = polarity & 2;
	const bool first = wf_ram_bit(&controller->ram, WF_PLANE_OLD, x, y);
	const bool second = wf_ram_bit(&controller->ram, WF_PLANE_NEW, x, y);

	if (x / 8 < window.x.first || x / 8 > window.x.last || y < window.y.first ||
	    y > window.y.last)
		return WF_TABLE_COUNT;
	if (wf_controller_colour(controller) && second != second_bit)
		return WF_RED;
	if (wf_controller_colour(controller))
		return first == white_is ? WF_WHITE : WF_BLACK;
	/* The UC8151D can do without the old image, and then drives every pixel as a change. */
	if (second_bit && controller->chip->command_set == UC_SET_8151D)
		return second == white_is ? WF_B2W : WF_W2B;
	return (enum wf_table_id)(2 * (first == white_is) + (second == white_is));
}

static void load(struct wf_controller *controller)
{
	struct wf_registers *registers = &controller->registers;
	const int unplayed = wf_controller_unplayed_line(controller);

	if (unplayed)
		wf_complain(controller, WF_TRAFFIC_LUT_IGNORED, WF_ERROR,
			    "the OTP's waveform plays, not the LUT written at %s %d, because bit "
			    "5 of 0x00 (PSR) is clear",
			    controller->line_is, unplayed);
	registers->temperature_source = registers->values[UC_CASCADE][0] & UC_FIXED_TEMPERATURE
						? WF_TEMPERATURE_FORCED
						: WF_TEMPERATURE_SENSED;
	wf_controller_load(controller);
}

static double switch_rails(struct wf_controller *controller, bool on)
{
	const struct wf_timing timing = wf_controller_timing(controller);
	struct wf_registers *registers = &controller->registers;

	if (on == registers->analog)
		return 0;
	registers->clock = registers->analog = on;
	return on ? timing.power_on_ms : timing.power_off_ms;
}

static double refresh(struct wf_controller *controller, double ramps_ms)
{
	if (!(controller->registers.values[UC_PANEL][0] & UC_LUT_FROM_REGISTERS))
		load(controller);
	return wf_controller_refresh(controller, ramps_ms);
}

static void occupy(struct wf_controller *controller, uint8_t opcode, double ms)
{
	wf_controller_begin_busy(controller, opcode, ms > 0 ? ms : SHORT_MS, ms <= 0);
}

static void enter_sleep(struct wf_controller *controller)
{
	controller->registers.asleep = true;
	wf_ram_lose(&controller->ram);
}

static bool has_key(struct wf_controller *controller, uint8_t opcode)
{
	const uint8_t given = controller->registers.values[opcode][0];

	if (given != UC_KEY)
		wf_complain(controller, WF_TRAFFIC_MISSING_DATA, WF_WARNING,
			    "0x%02X does nothing with 0x%02X; its check code is 0xA5", opcode,
			    given);
	return given == UC_KEY;
}

static void run_automatic(struct wf_controller *controller, uint8_t code)
{
	if (code != AUTO_THEN_SLEEP && !has_key(controller, UC_AUTOMATIC))
		return;

	const double ramps_ms =
		switch_rails(controller, true) + wf_controller_timing(controller).power_off_ms;

	occupy(controller, UC_AUTOMATIC, refresh(controller, ramps_ms));
	switch_rails(controller, false);
	if (code == AUTO_THEN_SLEEP)
		enter_sleep(controller);
}

/* UC8151c p24. */
static void check_window(struct wf_controller *controller)
{
	const struct wf_chip *chip = controller->chip;
	const uint8_t *lines =
		controller->registers.values[UC_WINDOW] + (size_t)2 * chip->addressing.x_size;

	if (wf_uc_row(chip, lines + 2) <= wf_uc_row(chip, lines))
		wf_complain(controller, WF_TRAFFIC_RAM_RANGE, WF_WARNING,
			    "0x90 gives rows %u to %u, but a window's end must be above its start",
			    wf_uc_row(chip, lines), wf_uc_row(chip, lines + 2));
}

static void burn(struct wf_controller *controller)
{
	if (!controller->registers.program_mode) {
		wf_complain(controller, WF_TRAFFIC_BURN, WF_ERROR,
			    "0xA1 does nothing outside program mode, which 0xA0 enters");
		return;
	}
	if (controller->chip->command_set == UC_SET_8151D && controller->vpp &&
	    controller->now_ns - controller->vpp_from_ns < VPP_SETTLE_MS * (uint64_t)WF_NS_PER_MS)
		wf_complain(controller, WF_TRAFFIC_VPP, WF_ERROR,
			    "0xA1 comes less than %d ms after VPP", VPP_SETTLE_MS);
	wf_controller_burn(controller, UC_BURN, BURN_MS, true);
}

static void execute(struct wf_controller *controller, uint8_t opcode)
{
	static const double sense_seconds[] = { 3, 5, 8, 10 };
	struct wf_registers *registers = &controller->registers;
	const uint8_t parameter = registers->values[opcode][0];

	switch (opcode) {
	case UC_PANEL:
		if (!(parameter & UC_RUNNING))
			wf_controller_clear_registers(controller);
		break;
	case UC_POWER_ON:
	case UC_POWER_OFF:
		occupy(controller, opcode, switch_rails(controller, opcode == UC_POWER_ON));
		break;
	case UC_SLEEP:
		if (has_key(controller, opcode))
			enter_sleep(controller);
		break;
	case UC_WRITE_OLD:
	case UC_WRITE_NEW:
		controller->ram.window = active_window(controller);
		if (opcode == UC_WRITE_OLD)
			registers->staged = 0;
		break;
	case UC_REFRESH:
		occupy(controller, opcode, refresh(controller, 0));
		break;
	case UC_AUTOMATIC:
		run_automatic(controller, parameter);
		break;
	case UC_SENSE_VCOM:
		if (parameter & 1)
			wf_controller_sense(controller, opcode, sense_seconds[parameter >> 4 & 3]);
		break;
	case UC_WINDOW:
		check_window(controller);
		break;
	case UC_PARTIAL_IN:
	case UC_PARTIAL_OUT:
		registers->partial = opcode == UC_PARTIAL_IN;
		break;
	case UC_PROGRAM_MODE:
		registers->program_mode |= wf_command_find(controller->chip, opcode)->size == 0 ||
					   has_key(controller, opcode);
		break;
	case UC_BURN:
		burn(controller);
		break;
	default:
		break;
	}
}

/* UC drivers often leave out a table's empty groups, which is harmless over zeros. */
static void check_length(struct wf_controller *controller, size_t index, struct wf_lut_write write)
{
	const struct wf_bytes lut = wf_controller_lut(controller, index);
	const size_t kept = write.size < WF_REGISTER_STRIDE ? write.size : WF_REGISTER_STRIDE;
	const size_t group_size = controller->chip->layouts[0]->group_size;
	enum wf_severity severity = WF_WARNING;
	const char *effect = NULL;

	if (wf_has_bits(lut.data, write.size, lut.size)) {
		effect = "a stale tail plays with them";
		severity = WF_ERROR;
	} else if (write.size < lut.size - lut.size % group_size && write.size % group_size != 0) {
		effect = "they end in the middle of a group";
	} else if (wf_has_bits(lut.data, lut.size, kept) || write.size > kept) {
		effect = "the rest does not play";
	}
	if (effect)
		wf_traffic_report(
			&controller->log, WF_TRAFFIC_LUT_LENGTH, severity, write.line,
			"0x%02zX has %zu bytes, but the %s takes %zu in %s mode; %s",
			UC_LUT_FIRST + index, write.size, controller->chip->name, lut.size,
			wf_controller_colour(controller) ? "colour" : "black/white", effect);
}

static bool second_layout(const struct wf_registers *registers)
{
	return !(registers->values[UC_PANEL][0] & UC_BLACK_WHITE);
}

static bool layout_chosen(const struct wf_registers *registers, bool played)
{
	(void)played;
	return registers->given[UC_PANEL];
}

static bool sees_old_image(const struct wf_controller *controller)
{
	return !wf_controller_colour(controller);
}

const struct wf_family_model wf_uc_model = {
	.old_plane_opcode = UC_WRITE_OLD,
	.temperature_opcode = UC_TEMPERATURE,
	.old_image_advice = "",
	.execute = execute,
	.table = table,
	.second_layout = second_layout,
	.layout_chosen = layout_chosen,
	.sees_old_image = sees_old_image,
	.check_length = check_length,
	.explain = wf_uc_explain,
};
