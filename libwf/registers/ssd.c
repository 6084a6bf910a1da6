/* What the commands of the SSD1680 family do. */
#include "libwf/registers/family.h"

/* No source gives these durations. */
enum {
	SHORT_MS = 2,
	LOAD_MS = 10,
	BURN_CELL_MS = 100,
	BURN_WAVEFORMS_MS = 1000,
};

static void reset(struct wf_controller *controller)
{
	struct wf_registers *registers = &controller->registers;
	const unsigned last_row = controller->ram.rows - 1;

	registers->values[SSD_WINDOW_X][1] = (uint8_t)(controller->ram.columns - 1);
	registers->values[SSD_GATES][0] = registers->values[SSD_WINDOW_Y][2] = (uint8_t)last_row;
	registers->values[SSD_GATES][1] = registers->values[SSD_WINDOW_Y][3] =
		(uint8_t)(last_row >> 8);
}

static unsigned nine_bits(const uint8_t *low_byte_first)
{
	return low_byte_first[0] | (low_byte_first[1] & 1U) << 8;
}

static bool plane_bit(const struct wf_controller *controller, enum wf_plane plane, unsigned x,
		      unsigned y)
{
	const unsigned options = controller->registers.values[SSD_RAM_OPTIONS][0];
	const unsigned option = plane == WF_PLANE_OLD ? options >> 4 : options;

	if (option & SSD_PLANE_BYPASSED)
		return false;
	return wf_ram_bit(&controller->ram, plane, x, y) != ((option & SSD_PLANE_INVERTED) != 0);
}

static enum wf_table_id table(const struct wf_controller *controller, unsigned x, unsigned y)
{
	const bool old = plane_bit(controller, WF_PLANE_OLD, x, y);

	if (y > nine_bits(controller->registers.values[SSD_GATES]))
		return WF_TABLE_COUNT;
	/* The four-table layout has one red table for both values of the other plane. */
	if (old && controller->chip->layouts[wf_controller_mode(controller) - 1]->colour_tables)
		return WF_RED;
	return (enum wf_table_id)(2 * old + plane_bit(controller, WF_PLANE_NEW, x, y));
}

static void sample(struct wf_controller *controller)
{
	struct wf_registers *registers = &controller->registers;

	registers->temperature_source = WF_TEMPERATURE_SENSED;
	if (registers->values[SSD_SENSOR][0] == SSD_INTERNAL_SENSOR) {
		wf_controller_notify(controller, (struct wf_event){ .type = WF_EVENT_SAMPLE });
		return;
	}
	wf_complain(controller, WF_ORDER_NO_TEMPERATURE, WF_WARNING,
		    "the temperature is read from an external sensor, which few panels have; "
		    "0x18 with 0x80 selects the internal one");
}

static void load(struct wf_controller *controller)
{
	const int unplayed = wf_controller_unplayed_line(controller);
	const uint8_t stages = controller->registers.values[SSD_SEQUENCE][0];

	if (unplayed)
		wf_complain(controller, WF_ORDER_LUT_OVERWRITTEN, WF_ERROR,
			    "0x22 = 0x%02X loads the OTP's waveform over the LUT written at %s %d, "
			    "which never plays; 0x%02X would keep it",
			    stages, controller->line_is, unplayed,
			    stages & ~(SSD_LOAD | SSD_SAMPLE));
	if (controller->registers.temperature_source == WF_TEMPERATURE_UNSET)
		wf_complain(controller, WF_ORDER_NO_TEMPERATURE, WF_WARNING,
			    "the OTP is searched for 127 C, the reset value: the temperature has "
			    "been neither sensed nor written");
	wf_controller_load(controller);
}

static double display(struct wf_controller *controller, double ramps_ms)
{
	const double ms = wf_controller_refresh(controller, ramps_ms);

	if (wf_controller_mode(controller) == 2 &&
	    (controller->registers.values[SSD_OPTIONS][5] & SSD_PING_PONG)) {
		wf_ram_exchange(&controller->ram);
		controller->ram.old_image = WF_OLD_USED;
	}
	return ms;
}

static void activate(struct wf_controller *controller)
{
	struct wf_registers *registers = &controller->registers;
	const uint8_t stages = registers->values[SSD_SEQUENCE][0];
	const bool ramps_up = (stages & SSD_ANALOG_ON) && !registers->analog;

	registers->clock |= (stages & SSD_CLOCK_ON) != 0;
	registers->analog |= ramps_up;
	if (stages & SSD_SAMPLE)
		sample(controller);
	if (stages & SSD_LOAD)
		load(controller);

	const struct wf_timing timing = wf_controller_timing(controller);
	double ms = ramps_up ? timing.power_on_ms : 0;

	if ((stages & SSD_ANALOG_OFF) && registers->analog)
		ms += timing.power_off_ms;
	if (stages & SSD_DISPLAY)
		ms = display(controller, ms);
	registers->analog &= !(stages & SSD_ANALOG_OFF);
	registers->clock &= !(stages & SSD_CLOCK_OFF);
	wf_controller_begin_busy(controller, SSD_ACTIVATE, ms > 0 ? ms : SHORT_MS, ms <= 0);
}

static void enter_sleep(struct wf_controller *controller, unsigned mode)
{
	if (mode == 0)
		return;
	controller->registers.asleep = true;
	wf_ram_age(&controller->ram, WF_OLD_DOUBTFUL);
	if (mode == 3) /* the deeper sleep does not keep RAM */
		wf_ram_init(&controller->ram, controller->chip);
}

static void fill_pattern(struct wf_controller *controller, uint8_t opcode, uint8_t pattern)
{
	const enum wf_plane plane = opcode == SSD_PATTERN_OLD ? WF_PLANE_OLD : WF_PLANE_NEW;

	wf_ram_pattern(&controller->ram, plane, 1U << (pattern & 7), 8U << (pattern >> 4 & 7),
		       pattern & 0x80);
	if (plane == WF_PLANE_OLD)
		controller->ram.old_image = WF_OLD_WRITTEN;
	wf_controller_begin_busy(controller, opcode, SHORT_MS, true);
}

static void burn(struct wf_controller *controller, uint8_t opcode, bool needs_vpp)
{
	wf_controller_burn(controller, opcode,
			   opcode == SSD_BURN_WAVEFORMS ? BURN_WAVEFORMS_MS : BURN_CELL_MS,
			   needs_vpp);
}

static bool is_burn(uint8_t opcode)
{
	return opcode == SSD_BURN_INITIAL_CODE || opcode == SSD_BURN_PASSWORD ||
	       opcode == SSD_BURN_VCOM || opcode == SSD_BURN_WAVEFORMS ||
	       opcode == SSD_BURN_OPTIONS;
}

/* SSD1683 p27. */
static void burn_automatically(struct wf_controller *controller, uint8_t opcode)
{
	if (controller->registers.values[SSD_PROGRAM_MODE][0] != SSD_INTERNAL_VPP)
		wf_complain(controller, WF_ORDER_BURN, WF_ERROR,
			    "0x17 does nothing outside internal program mode, which 0x39 with 0x03 "
			    "selects");
	else if (is_burn(opcode))
		burn(controller, opcode, false);
}

static void set_address(struct wf_window *window, uint8_t opcode, const uint8_t *data)
{
	if (opcode == SSD_ENTRY_MODE) {
		window->x.falling = !(data[0] & 1);
		window->y.falling = !(data[0] & 2);
		window->y_first = data[0] & 4;
	} else if (opcode == SSD_WINDOW_X) {
		window->x.first = data[0] & 0x3F;
		window->x.last = data[1] & 0x3F;
	} else if (opcode == SSD_WINDOW_Y) {
		window->y.first = nine_bits(data);
		window->y.last = nine_bits(data + 2);
	} else if (opcode == SSD_COUNTER_X) {
		window->x.at = data[0] & 0x3F;
	} else if (opcode == SSD_COUNTER_Y) {
		window->y.at = nine_bits(data);
	}
}

static void execute(struct wf_controller *controller, uint8_t opcode)
{
	struct wf_registers *registers = &controller->registers;
	const uint8_t *data = registers->values[opcode];

	switch (opcode) {
	case SSD_ACTIVATE:
		activate(controller);
		break;
	case SSD_SOFT_RESET:
		wf_controller_clear_registers(controller);
		wf_ram_age(&controller->ram, WF_OLD_DOUBTFUL);
		wf_controller_begin_busy(controller, opcode, SHORT_MS, true);
		break;
	case SSD_SLEEP:
		enter_sleep(controller, data[0] & 3);
		break;
	case SSD_TEMPERATURE:
		registers->temperature_source = WF_TEMPERATURE_FORCED;
		break;
	case SSD_READ_LUT:
		registers->lut_read_back = true;
		break;
	case SSD_PATTERN_OLD:
	case SSD_PATTERN_NEW:
		fill_pattern(controller, opcode, data[0]);
		break;
	case SSD_SENSE_VCOM:
		wf_controller_sense(controller, opcode,
				    (registers->values[SSD_SENSE_TIME][0] & 0x0F) + 1);
		break;
	case SSD_DETECT_HV:
	case SSD_DETECT_VCI:
	case SSD_OTP_TO_RAM:
	case SSD_CRC:
		wf_controller_begin_busy(controller, opcode, LOAD_MS, true);
		break;
	case SSD_BURN_AUTOMATIC:
		burn_automatically(controller, data[0]);
		break;
	default:
		if (is_burn(opcode))
			burn(controller, opcode,
			     registers->values[SSD_PROGRAM_MODE][0] != SSD_INTERNAL_VPP);
		else
			set_address(&controller->ram.window, opcode, data);
	}
}

const struct wf_family_model wf_ssd_model = {
	.supplies = { [WF_SUPPLY_VGH] = { SSD_GATE_VOLTAGE, 0 },
		      [WF_SUPPLY_VSH1] = { SSD_SOURCE_VOLTAGES, 0 },
		      [WF_SUPPLY_VSH2] = { SSD_SOURCE_VOLTAGES, 1 },
		      [WF_SUPPLY_VSL] = { SSD_SOURCE_VOLTAGES, 2 },
		      [WF_SUPPLY_VCOM] = { SSD_VCOM, 0 } },
	.old_plane_opcode = SSD_WRITE_OLD,
	.reset = reset,
	.execute = execute,
	.table = table,
};
