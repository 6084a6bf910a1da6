/* What the commands of the SSD chips do. */
#include "libwf/family/ssd/model.h"

/* No source gives these durations. */
enum {
	SHORT_MS = 2,
	LOAD_MS = 10,
	BURN_CELL_MS = 100,
	BURN_WAVEFORMS_MS = 1000,
};

enum {
	SSD_SAMPLE_NOW = 0x1D,	   /* SSD1608 */
	SSD_WRITE_DITHERED = 0x25, /* SSD1677 */
	SCAN_BACKWARDS = 0x01,	   /* in the last byte of SSD_GATES */
	/* The SSD1608's own bits of SSD_RAM_OPTIONS and SSD_SEQUENCE: its pages 31 and 32. */
	OLD_BYPASSED = 0x80,
	OLD_BYPASS_VALUE = 0x10,
	INITIAL_TABLE = 0x03,
	INITIAL_DISPLAY = 0x08,
};

size_t wf_ssd_ping_pong_at(const struct wf_chip *chip)
{
	/* The short form calls the byte reserved, but Waveshare's 2.13 inch V2 driver relies on it.
	 */
	return wf_command_find(chip, SSD_OPTIONS)->size == WF_PARAMETERS_MAX ? 5 : 4;
}

bool wf_ssd_writes_one_plane(const struct wf_chip *chip)
{
	return chip->command_set == SSD_SET_1608;
}

static void reset(struct wf_controller *controller)
{
	struct wf_registers *registers = &controller->registers;
	const struct wf_addressing *addressing = &controller->chip->addressing;
	const unsigned last_x = 8 * controller->ram.columns / addressing->pixels_per_x - 1;
	const unsigned last_row = controller->ram.rows - 1;

	for (size_t i = 0; i < addressing->x_size; i++)
		registers->values[SSD_WINDOW_X][addressing->x_size + i] =
			(uint8_t)(last_x >> 8 * i);
	registers->values[SSD_GATES][0] = registers->values[SSD_WINDOW_Y][2] = (uint8_t)last_row;
	registers->values[SSD_GATES][1] = registers->values[SSD_WINDOW_Y][3] =
		(uint8_t)(last_row >> 8);
	/*
	 * The datasheets reset this to 0xFF, which is mode 2. But CircuitPython, Inky and four of
	 * Waveshare's drivers never write it, and get a full refresh, red included.
	 */
	if (controller->chip->display_modes > 1)
		registers->values[SSD_SEQUENCE][0] &= (uint8_t)~SSD_MODE_2;
}

unsigned wf_ssd_column(const struct wf_chip *chip, const uint8_t *bytes)
{
	const struct wf_addressing *addressing = &chip->addressing;
	const unsigned x = addressing->x_size > 1 ? bytes[0] | (unsigned)bytes[1] << 8 : bytes[0];

	return (x & ((1U << addressing->x_bits) - 1)) * addressing->pixels_per_x / 8;
}

unsigned wf_ssd_row(const struct wf_chip *chip, const uint8_t *bytes)
{
	return (bytes[0] | (unsigned)bytes[1] << 8) & ((1U << chip->addressing.y_bits) - 1);
}

static unsigned plane_option(const struct wf_controller *controller, enum wf_plane plane)
{
	const unsigned options = controller->registers.values[SSD_RAM_OPTIONS][0];

	if (!wf_ssd_writes_one_plane(controller->chip))
		return plane == WF_PLANE_OLD ? options >> 4 : options & 0x0F;
	return plane == WF_PLANE_OLD && (options & OLD_BYPASSED) ? SSD_PLANE_BYPASSED : 0;
}

static bool bypasses(const struct wf_controller *controller, enum wf_plane plane)
{
	return !controller->registers.initial_pass &&
	       (plane_option(controller, plane) & SSD_PLANE_BYPASSED);
}

static bool plane_bit(const struct wf_controller *controller, enum wf_plane plane, unsigned x,
		      unsigned y)
{
	const unsigned option = plane_option(controller, plane);

	if (option & SSD_PLANE_BYPASSED)
		return wf_ssd_writes_one_plane(controller->chip) &&
		       (controller->registers.values[SSD_RAM_OPTIONS][0] & OLD_BYPASS_VALUE);
	return wf_ram_bit(&controller->ram, plane, x, y) != ((option & SSD_PLANE_INVERTED) != 0);
}

/* SSD1680 p34. The other two bits of the scan order only match the glass's wiring. */
static struct wf_ram_view view(const struct wf_controller *controller)
{
	const uint8_t *gates = controller->registers.values[SSD_GATES];
	const unsigned asked = wf_ssd_row(controller->chip, gates) + 1;
	const struct wf_extent scanned = { controller->ram.columns,
					   asked < controller->ram.rows ? asked
									: controller->ram.rows };

	return (struct wf_ram_view){ wf_window_of(scanned.columns, scanned.rows), scanned,
				     .flipped = gates[2] & SCAN_BACKWARDS };
}

static enum wf_table_id table(const struct wf_controller *controller, unsigned x, unsigned y)
{
	const bool old = plane_bit(controller, WF_PLANE_OLD, x, y);

	if (controller->registers.initial_pass)
		return (enum wf_table_id)(controller->registers.values[SSD_RAM_OPTIONS][0] &
					  INITIAL_TABLE);
	/* The four-table layout has one red table for both values of the other plane. */
	if (old && controller->chip->layouts[wf_controller_mode(controller) - 1]->colour_tables)
		return WF_RED;
	return (enum wf_table_id)(2 * old + plane_bit(controller, WF_PLANE_NEW, x, y));
}

/* A driver that uses mode 1, and puts no 1 in the second plane, means only black and white. */
static unsigned idle_tables(const struct wf_controller *controller, const struct wf_band *band)
{
	const unsigned option = plane_option(controller, WF_PLANE_OLD);
	const bool reads_zero = (option & SSD_PLANE_BYPASSED) ||
				!((option & SSD_PLANE_INVERTED) || controller->ram.old_has_ones);
	const bool repeated = wf_same_table(&band->tables[WF_B2B], &band->tables[WF_W2B]) &&
			      wf_same_table(&band->tables[WF_B2W], &band->tables[WF_W2W]);

	if (band->mode == 2 || !reads_zero || repeated || wf_ssd_writes_one_plane(band->chip) ||
	    wf_band_is_differential(band))
		return 0;
	return 1U << WF_W2B | 1U << WF_W2W;
}

static void sample(struct wf_controller *controller)
{
	struct wf_registers *registers = &controller->registers;

	registers->temperature_source = WF_TEMPERATURE_SENSED;
	if (registers->values[SSD_SENSOR][0] == SSD_INTERNAL_SENSOR) {
		wf_controller_notify(controller, (struct wf_event){ .type = WF_EVENT_SAMPLE });
		return;
	}
	/* Whether one is fitted, and what the OTP holds for none, is not on the bus. */
	wf_complain(controller, WF_TRAFFIC_NO_TEMPERATURE, WF_NOTE,
		    "the temperature is read from an external sensor, which few panels have%s",
		    wf_command_find(controller->chip, SSD_SENSOR)
			    ? "; 0x18 with 0x80 selects the internal one"
			    : "");
}

static void load(struct wf_controller *controller)
{
	const int unplayed = wf_controller_unplayed_line(controller);
	const uint8_t stages = controller->registers.values[SSD_SEQUENCE][0];

	if (unplayed && !controller->registers.given[SSD_SEQUENCE])
		wf_complain(controller, WF_TRAFFIC_LUT_OVERWRITTEN, WF_ERROR,
			    "0x22 has its reset value, which loads the OTP's waveform over the LUT "
			    "written at %s %d; 0xC7 would keep it",
			    controller->line_is, unplayed);
	else if (unplayed)
		wf_complain(controller, WF_TRAFFIC_LUT_OVERWRITTEN, WF_ERROR,
			    "0x22 = 0x%02X loads the OTP's waveform over the LUT written at %s %d, "
			    "which never plays; 0x%02X would keep it",
			    stages, controller->line_is, unplayed,
			    stages & ~(SSD_LOAD | SSD_SAMPLE));
	if (controller->registers.temperature_source == WF_TEMPERATURE_UNSET)
		wf_complain(controller, WF_TRAFFIC_NO_TEMPERATURE, WF_WARNING,
			    "the OTP is searched for 127 C, the reset value: the temperature has "
			    "been neither sensed nor written");
	wf_controller_load(controller);
}

static double display(struct wf_controller *controller, double ramps_ms)
{
	const struct wf_registers *registers = &controller->registers;
	const double ms = wf_controller_refresh(controller, ramps_ms);

	if (wf_ssd_writes_one_plane(controller->chip)) {
		wf_ram_exchange(&controller->ram);
		return ms;
	}
	if (!(registers->values[SSD_SEQUENCE][0] & SSD_MODE_2))
		return ms;
	if (registers->values[SSD_OPTIONS][wf_ssd_ping_pong_at(controller->chip)] & SSD_PING_PONG)
		wf_ram_exchange(&controller->ram);
	else if (!controller->knows_otp && !registers->given[SSD_OPTIONS])
		controller->ram.maybe_exchanged = true;
	return ms;
}

static double display_initial(struct wf_controller *controller, double ramps_ms)
{
	controller->registers.initial_pass = true;

	const double ms = wf_controller_refresh(controller, ramps_ms);

	controller->registers.initial_pass = false;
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
	if ((stages & INITIAL_DISPLAY) && wf_ssd_writes_one_plane(controller->chip))
		ms = display_initial(controller, ms);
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
	controller->registers.analog = controller->registers.clock = false;
	wf_ram_age(&controller->ram, WF_OLD_DOUBTFUL);
	if (mode == 3) /* the deeper sleep does not keep RAM */
		wf_ram_lose(&controller->ram);
}

static void fill_pattern(struct wf_controller *controller, uint8_t opcode, uint8_t pattern)
{
	const enum wf_plane plane = opcode == SSD_PATTERN_OLD ? WF_PLANE_OLD : WF_PLANE_NEW;

	wf_ram_pattern(&controller->ram, plane, 1U << (pattern & 7), 8U << (pattern >> 4 & 7),
		       pattern & 0x80);
	if (plane == WF_PLANE_OLD)
		wf_ram_note_old(&controller->ram, pattern);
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
		wf_complain(controller, WF_TRAFFIC_BURN, WF_ERROR,
			    "0x17 does nothing outside internal program mode, which 0x39 with 0x03 "
			    "selects");
	else if (is_burn(opcode))
		burn(controller, opcode, false);
}

static void set_address(const struct wf_chip *chip, struct wf_window *window, uint8_t opcode,
			const uint8_t *data)
{
	if (opcode == SSD_ENTRY_MODE) {
		window->x.falling = !(data[0] & 1);
		window->y.falling = !(data[0] & 2);
		window->y_first = data[0] & 4;
	} else if (opcode == SSD_WINDOW_X) {
		window->x.first = wf_ssd_column(chip, data);
		window->x.last = wf_ssd_column(chip, data + chip->addressing.x_size);
	} else if (opcode == SSD_WINDOW_Y) {
		window->y.first = wf_ssd_row(chip, data);
		window->y.last = wf_ssd_row(chip, data + 2);
	} else if (opcode == SSD_COUNTER_X) {
		window->x.at = wf_ssd_column(chip, data);
	} else if (opcode == SSD_COUNTER_Y) {
		window->y.at = wf_ssd_row(chip, data);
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
	case SSD_SAMPLE_NOW:
		sample(controller);
		break;
	case SSD_WRITE_DITHERED: /* on the SSD1608 it reads */
		controller->open.discarded = true;
		if (!wf_ssd_writes_one_plane(controller->chip))
			wf_complain(controller, WF_TRAFFIC_UNMODELLED, WF_NOTE,
				    "no source gives the dithering engine's method, so RAM is left "
				    "as it is");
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
			set_address(controller->chip, &controller->ram.window, opcode, data);
	}
}

static void check_length(struct wf_controller *controller, size_t index, struct wf_lut_write write)
{
	const struct wf_bytes lut = wf_controller_lut(controller, index);
	const struct wf_chip *other = wf_chip_for_size(write.size);
	const bool foreign = other && other->layouts[0]->size != lut.size;
	const char *effect = "the rest is dropped, so voltages among it are not set";

	if (write.size == lut.size)
		return;
	if (write.size < lut.size)
		effect = wf_has_bits(lut.data, write.size, lut.size)
				 ? "a stale tail plays with them"
				 : "the rest keeps what it held";
	/* Adafruit's SSD1675B driver leaves out the last byte, which is 0 after a reset too. */
	const bool harmless = write.size + 1 == lut.size && lut.data[write.size] == 0;

	wf_traffic_report(&controller->log, WF_TRAFFIC_LUT_LENGTH,
			  foreign || (write.size < lut.size && !harmless) ? WF_ERROR : WF_WARNING,
			  write.line, "0x32 has %zu bytes%s%s, but the %s takes %zu; %s",
			  write.size, foreign ? ", as for the " : "", foreign ? other->name : "",
			  controller->chip->name, lut.size, effect);
}

static bool second_layout(const struct wf_controller *controller)
{
	return controller->chip->display_modes > 1 &&
	       (controller->registers.values[SSD_SEQUENCE][0] & SSD_MODE_2);
}

static bool layout_chosen(const struct wf_registers *registers, bool played)
{
	return played || (registers->given[SSD_SEQUENCE] && registers->unused[SSD_SEQUENCE] &&
			  (registers->values[SSD_SEQUENCE][0] & SSD_DISPLAY));
}

static bool sees_old_image(const struct wf_controller *controller)
{
	return wf_controller_mode(controller) == 2 ||
	       (wf_ssd_writes_one_plane(controller->chip) && !controller->registers.initial_pass);
}

const struct wf_family_model wf_ssd_model = {
	.old_plane_opcode = SSD_WRITE_OLD,
	.temperature_opcode = SSD_TEMPERATURE,
	.image_resumes = true,
	.old_image_advice = "; rewrite it, or turn on RAM ping-pong with 0x37",
	.bedtime = { SSD_SLEEP },
	.spare_columns = 1, /* SSD1680 p25: sources from S8 */
	.reset = reset,
	.execute = execute,
	.view = view,
	.table = table,
	.idle_tables = idle_tables,
	.bypasses = bypasses,
	.second_layout = second_layout,
	.layout_chosen = layout_chosen,
	.sees_old_image = sees_old_image,
	.check_length = check_length,
	.explain = wf_ssd_explain,
	.misfit = wf_ssd_misfit,
	.stranger = wf_ssd_stranger,
};
