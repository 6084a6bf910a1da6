/* What the commands of the UC chips do. */
#include <string.h>

#include "libwf/family/uc/model.h"

/* No source gives these durations. */
enum {
	SHORT_MS = 2,
	BURN_MS = 1000,
};

enum {
	VPP_SETTLE_MS = 10,    /* asked for since the UC8151D */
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

static bool selects_registers(const struct wf_registers *registers)
{
	return registers->values[UC_PANEL][0] & UC_LUT_FROM_REGISTERS;
}

/* A LUT may wait its turn while the OTP plays, so it is a fault only once that can no longer come.
 */
static void conclude(struct wf_controller *controller)
{
	struct wf_registers *registers = &controller->registers;

	if (registers->passed_over_line)
		wf_traffic_report(
			&controller->log, WF_TRAFFIC_LUT_IGNORED, WF_ERROR,
			registers->passed_over_line,
			"the OTP's waveform plays, not the LUT written at %s %d, because bit "
			"5 of 0x00 (PSR) is clear",
			controller->line_is, registers->passed_lut_line);
	registers->passed_over_line = 0;
}

static void note_selection(struct wf_registers *registers)
{
	if (selects_registers(registers) && registers->lut_source == WF_LUT_HOST) {
		registers->lut_selected = true;
		registers->passed_over_line = 0;
	}
}

static void load(struct wf_controller *controller)
{
	struct wf_registers *registers = &controller->registers;
	const int unplayed = wf_controller_unplayed_line(controller);

	/* GxEPD2 loads its partial LUT whenever it writes RAM, and then chooses the OTP. */
	if (unplayed && registers->lut_selected) {
		wf_complain(
			controller, WF_TRAFFIC_LUT_IGNORED, WF_NOTE,
			"0x00 (PSR) has chosen the OTP's waveform over the LUT written at %s %d",
			controller->line_is, unplayed);
	} else if (unplayed && !registers->passed_over_line) {
		registers->passed_over_line = controller->line;
		registers->passed_lut_line = unplayed;
	}
	registers->temperature_source = registers->values[UC_CASCADE][0] & UC_FIXED_TEMPERATURE
						? WF_TEMPERATURE_FORCED
						: WF_TEMPERATURE_SENSED;
	wf_controller_load(controller);
}

/* The bit selects between two stores, so the host's LUT is still there after the OTP has played. */
static void restore_lut(struct wf_controller *controller, const struct wf_registers *before)
{
	struct wf_registers *registers = &controller->registers;

	registers->lut_source = WF_LUT_HOST;
	memcpy(registers->lut, before->lut, sizeof(registers->lut));
	for (size_t i = 0; i < WF_REGISTERS_MAX; i++)
		registers->lut_writes[i] =
			(struct wf_lut_write){ before->lut_writes[i].size,
					       before->lut_writes[i].line, false };
	for (const struct wf_setting *setting = controller->chip->settings; setting->size;
	     setting++) {
		memcpy(registers->values[setting->command], before->values[setting->command],
		       WF_PARAMETERS_MAX);
		registers->given[setting->command] = before->given[setting->command];
	}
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

static double refresh(struct wf_controller *controller, uint8_t opcode, double ramps_ms)
{
	struct wf_registers *registers = &controller->registers;
	const struct wf_registers before = *registers;

	registers->refresh_opcode = opcode;
	if (!selects_registers(registers))
		load(controller);

	const double ms = wf_controller_refresh(controller, ramps_ms);

	if (registers->analog && registers->lut_source != WF_LUT_NONE &&
	    registers->lut_source != WF_LUT_OTP_NO_MATCH)
		wf_uc_keep_picture(controller);
	if (!selects_registers(registers) && before.lut_source == WF_LUT_HOST)
		restore_lut(controller, &before);
	return ms;
}

/* Drivers send the IL91874's 0x16 with one byte at start-up, and nothing is seen to refresh. */
static bool has_area(const struct wf_controller *controller, uint8_t opcode)
{
	const uint8_t *area = controller->registers.values[opcode];

	return wf_uc_has_areas(controller->chip) &&
	       controller->registers.given[opcode] == UC_AREA_SIZE &&
	       wf_uc_x(controller->chip, area + 4) >= 8 &&
	       wf_uc_row(controller->chip, area + 6) > 0;
}

static void occupy(struct wf_controller *controller, uint8_t opcode, double ms)
{
	wf_controller_begin_busy(controller, opcode, ms > 0 ? ms : SHORT_MS, ms <= 0);
}

static void enter_sleep(struct wf_controller *controller)
{
	controller->registers.asleep = true;
	controller->registers.analog = controller->registers.clock = false;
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

	occupy(controller, UC_AUTOMATIC, refresh(controller, UC_AUTOMATIC, ramps_ms));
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
	if ((controller->chip->command_set & (UC_SET_8151D | UC_SET_8179 | UC_SET_8253)) &&
	    controller->vpp &&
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
		note_selection(registers);
		break;
	case UC_LUT_FIRST:
	case UC_LUT_FIRST + 1:
	case UC_LUT_FIRST + 2:
	case UC_LUT_FIRST + 3:
	case UC_LUT_FIRST + 4:
		registers->lut_selected = selects_registers(registers);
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
		wf_uc_begin_image(controller, opcode);
		if (opcode == UC_WRITE_OLD)
			registers->staged = 0;
		break;
	case UC_WINDOW_OLD:
	case UC_WINDOW_NEW:
		if (has_area(controller, opcode))
			wf_uc_begin_image(controller, opcode);
		else
			controller->open.discarded = true;
		break;
	case UC_WINDOW_REFRESH:
	case UC_REFRESH:
		if (opcode == UC_REFRESH || has_area(controller, opcode))
			occupy(controller, opcode, refresh(controller, opcode, 0));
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
	const struct wf_layout *layout = controller->chip->layouts[0];
	const size_t group_size = layout->group_size;
	/* The IL91874's VCOM table begins with two masks. */
	const size_t lead = index == 0 ? layout->table_offset[WF_VCOM] : 0;
	enum wf_severity severity = WF_WARNING;
	const char *effect = NULL;

	if (wf_has_bits(lut.data, write.size, lut.size)) {
		effect = "a stale tail plays with them";
		severity = WF_ERROR;
	} else if (write.size < lut.size - (lut.size - lead) % group_size &&
		   write.size % group_size != lead) {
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

static bool second_layout(const struct wf_controller *controller)
{
	return !(controller->registers.values[UC_PANEL][0] & UC_BLACK_WHITE);
}

static bool layout_chosen(const struct wf_registers *registers, bool played)
{
	(void)played;
	return registers->given[UC_PANEL];
}

const struct wf_family_model wf_uc_model = {
	.old_plane_opcode = UC_WRITE_OLD,
	.temperature_opcode = UC_TEMPERATURE,
	.old_image_advice = "",
	.bedtime = { UC_DATA_INTERVAL, UC_POWER_OFF, UC_READ_STATUS, UC_SLEEP },
	.execute = execute,
	.size_image = wf_uc_size_image,
	.conclude = conclude,
	.view = wf_uc_view,
	.table = wf_uc_table,
	.idle_tables = wf_uc_idle_tables,
	.second_layout = second_layout,
	.layout_chosen = layout_chosen,
	.sees_old_image = wf_uc_sees_old_image,
	.check_length = check_length,
	.explain = wf_uc_explain,
	.misfit = wf_uc_misfit,
	.stranger = wf_uc_stranger,
};
