/* The OTP, sensors and replies of the SSD1680 family. */
#include <math.h>
#include <string.h>

#include "libwf/family/ssd/ssd.h"
#include "programmer/sim/private.h"

enum {
	STATUS_ID = 0x01,
	STATUS_BUSY = 0x04,
	STATUS_VCI_LOW = 0x10,
	STATUS_HV_NOT_READY = 0x20,
};

/* The OTP has `slots` of a LUT and its tail, and then a temperature range for each. */
static const struct map {
	const char *chip;
	size_t lut_size, tail_size, slots, range_size;
	uint8_t revision;
	bool reads_tail; /* command 33 goes on into the voltages */
	uint8_t flags;	 /* of the status, after a reset */
} maps[] = {
	{ "ssd1680", 153, 6, 36, 3, 0x00, false, 0 },
	{ "ssd1681", 153, 6, 36, 3, 0x00, false, 0 },
	{ "ssd1680a", 227, 6, 24, 2, 0x0D, true, 0 },
	{ "ssd1683", 227, 6, 24, 2, 0x00, true, 0 },
	{ "ssd1677", 105, 7, 34, 3, 0x00, false, 0 },
	{ "ssd1675a", 70, 6, 25, 3, 0x00, false, STATUS_HV_NOT_READY },
	{ "ssd1619a", 70, 6, 25, 3, 0x00, false, STATUS_HV_NOT_READY },
	{ "ssd1675b", 100, 7, 36, 3, 0x00, false, 0 },
	/* Its OTP is not modelled, and is always blank. */
	{ "ssd1608", 30, 0, 0, 3, 0x00, false, 0 },
};

static struct map map_of(const struct wf_chip *chip)
{
	for (size_t i = 0; i < WF_COUNT(maps); i++)
		if (strcmp(maps[i].chip, chip->name) == 0)
			return maps[i];
	return (struct map){ 0 };
}

static size_t otp_size(const struct wf_chip *chip)
{
	const struct map map = map_of(chip);

	if (map.chip && map.slots == 0)
		return chip->otp.size;
	return map.slots * (map.lut_size + map.tail_size + map.range_size);
}

static double twelve_bits(unsigned sixteenths)
{
	return ((int)(sixteenths ^ 0x800) - 0x800) / 16.0;
}

static bool slot_matches(const struct wf_sim *sim, size_t slot, uint8_t mode)
{
	const struct map map = map_of(sim->controller.chip);
	const uint8_t *range = sim->cells.waveforms + map.slots * (map.lut_size + map.tail_size) +
			       slot * map.range_size;
	const double celsius = wf_controller_celsius(&sim->controller);
	const int slot_mode = 1 + (sim->cells.options[1 + slot / 8] >> slot % 8 & 1);

	if (slot_mode != mode && sim->controller.chip->otp.mode_bits)
		return false;
	if (map.range_size == 2)
		return (int8_t)range[0] < celsius && celsius <= (int8_t)range[1];
	return twelve_bits(range[0] | (range[1] & 0x0FU) << 8) < celsius &&
	       celsius <= twelve_bits((unsigned)(range[1] >> 4 | range[2] << 4));
}

/* The byte of the registers that stands at that place in a slot's tail. */
static uint8_t *tail_byte(struct wf_controller *controller, size_t at)
{
	struct wf_register_byte place = { 0 };

	wf_code_place(controller->chip, controller->chip->layouts[0]->tail[at], &place);
	return &controller->registers.values[place.opcode][place.index];
}

/* The last slot to match wins. */
static void load(struct wf_sim *sim, uint8_t mode)
{
	const struct map map = map_of(sim->controller.chip);
	struct wf_registers *registers = &sim->controller.registers;

	registers->lut_source = WF_LUT_OTP_NO_MATCH;
	for (size_t slot = 0; slot < map.slots; slot++) {
		const uint8_t *setting =
			sim->cells.waveforms + slot * (map.lut_size + map.tail_size);

		if (!slot_matches(sim, slot, mode))
			continue;
		memcpy(registers->lut, setting, map.lut_size);
		for (size_t i = 0; i < map.tail_size; i++)
			if (sim->controller.chip->layouts[0]->tail[i] != WF_CODE_RESET)
				*tail_byte(&sim->controller, i) = setting[map.lut_size + i];
		registers->lut_source = WF_LUT_OTP;
		registers->slot = (int)slot;
	}
}

static size_t vcom_cell(const struct wf_sim *sim)
{
	return (sim->cells.options[0] & SSD_SPARE_VCOM) != 0;
}

static void recall_cells(struct wf_sim *sim)
{
	struct wf_registers *registers = &sim->controller.registers;
	const struct wf_sim_cells *cells = &sim->cells;

	memcpy(registers->values[SSD_OPTIONS], cells->options, sizeof(cells->options));
	memcpy(registers->values[SSD_USER_ID], cells->user_id, sizeof(cells->user_id));
	memcpy(registers->values[SSD_INITIAL_CODE], cells->initial_code,
	       sizeof(cells->initial_code));
	registers->values[SSD_VCOM][0] = cells->vcom[vcom_cell(sim)];
	sim->measured = map_of(sim->controller.chip).flags;
}

static void sample(struct wf_sim *sim)
{
	uint8_t *bytes = sim->controller.registers.values[SSD_TEMPERATURE];
	const double celsius = sim->options.temperature_c;
	const bool fine = map_of(sim->controller.chip).range_size == 3;
	const unsigned long sixteenths =
		(unsigned long)(fine ? lround(16 * celsius) : 16 * lround(celsius));

	bytes[0] = (uint8_t)(sixteenths >> 4);
	bytes[1] = (uint8_t)(sixteenths << 4);
}

/* OTP addresses run along the chip's whole rows, whatever window the host has set. */
static void stage_waveforms(struct wf_sim *sim, struct wf_sim_cells *wanted)
{
	const struct wf_ram *ram = &sim->controller.ram;
	size_t size = otp_size(sim->controller.chip);

	if (size > wf_ram_size(ram)) {
		wf_sim_complain(
			sim, WF_TRAFFIC_UNMODELLED, WF_WARNING,
			"RAM holds %zu of the OTP's %zu bytes, and no source says where the "
			"rest comes from",
			wf_ram_size(ram), size);
		size = wf_ram_size(ram);
	}
	if (ram->window.x.at != 0 || ram->window.y.at != 0 || ram->window.x.first != 0 ||
	    ram->window.x.last != ram->columns - 1)
		wf_sim_complain(
			sim, WF_TRAFFIC_BURN, WF_ERROR,
			"0x30 needs a window of the whole RAM's width, and both counters at 0");
	memcpy(wanted->waveforms, ram->planes[WF_PLANE_NEW], size);
}

static void burn(struct wf_sim *sim, uint8_t opcode, bool needs_vpp)
{
	const struct wf_registers *registers = &sim->controller.registers;
	struct wf_sim_cells wanted = sim->cells;

	if (opcode == SSD_BURN_WAVEFORMS) {
		stage_waveforms(sim, &wanted);
	} else if (opcode == SSD_BURN_VCOM) {
		wanted.vcom[vcom_cell(sim)] = registers->values[SSD_VCOM][0];
	} else if (opcode == SSD_BURN_OPTIONS) {
		memcpy(wanted.options, registers->values[SSD_OPTIONS], sizeof(wanted.options));
		memcpy(wanted.user_id, registers->values[SSD_USER_ID], sizeof(wanted.user_id));
	} else if (opcode == SSD_BURN_INITIAL_CODE) {
		memcpy(wanted.initial_code, registers->values[SSD_INITIAL_CODE],
		       sizeof(wanted.initial_code));
	} else {
		wf_sim_complain(sim, WF_TRAFFIC_UNMODELLED, WF_WARNING,
				"no source says what the password does, so it is not kept");
	}
	wf_sim_burn(sim, &wanted, needs_vpp);
}

static void otp_to_ram(struct wf_sim *sim)
{
	struct wf_ram *ram = &sim->controller.ram;
	const size_t size = otp_size(sim->controller.chip);

	if (size > wf_window_size(&ram->window))
		wf_sim_complain(sim, WF_TRAFFIC_RAM_RANGE, WF_WARNING,
				"0x31 loads %zu bytes into a window of %zu", size,
				wf_window_size(&ram->window));
	for (size_t i = 0; i < size; i++) {
		uint8_t *cell = wf_ram_next(ram, WF_PLANE_NEW);

		if (cell)
			*cell = sim->cells.waveforms[i];
	}
}

static void execute(struct wf_sim *sim, uint8_t opcode)
{
	const bool low = wf_sim_suffers(sim, WF_SIM_LOW_SUPPLY);

	if (opcode == SSD_OTP_TO_RAM && !wf_sim_suffers(sim, WF_SIM_NO_OTP_READ))
		otp_to_ram(sim);
	else if (opcode == SSD_SENSE_VCOM && !wf_sim_suffers(sim, WF_SIM_SILENT_SENSE))
		sim->controller.registers.values[SSD_VCOM][0] =
			(uint8_t)lround(fmin(UINT8_MAX, wf_sim_sense_volts(sim) / -0.025));
	else if (opcode == SSD_DETECT_VCI && low)
		sim->measured |= STATUS_VCI_LOW;
	else if (opcode == SSD_DETECT_HV)
		sim->measured = (uint8_t)((sim->measured & ~STATUS_HV_NOT_READY) |
					  (low ? STATUS_HV_NOT_READY : 0));
	else if (opcode == SSD_CRC)
		wf_sim_complain(sim, WF_TRAFFIC_UNMODELLED, WF_WARNING,
				"the CRC's polynomial is not published, so 0x35 reads 0");
}

static void handle(struct wf_sim *sim, const struct wf_event *event)
{
	if (event->type == WF_EVENT_RESET)
		recall_cells(sim);
	else if (event->type == WF_EVENT_SAMPLE)
		sample(sim);
	else if (event->type == WF_EVENT_LOAD)
		load(sim, event->mode);
	else if (event->type == WF_EVENT_BURN)
		burn(sim, event->opcode, event->needs_vpp);
	else if (event->type == WF_EVENT_EXECUTED)
		execute(sim, event->opcode);
}

static uint8_t read_ram(struct wf_controller *controller)
{
	const bool old = controller->registers.values[SSD_READ_PLANE][0] & 1;
	const uint8_t *cell = wf_ram_next(&controller->ram, old ? WF_PLANE_OLD : WF_PLANE_NEW);

	return cell ? *cell : 0;
}

static uint8_t read_lut(struct wf_controller *controller, size_t at)
{
	const struct map map = map_of(controller->chip);

	if (at < map.lut_size)
		return controller->registers.lut[at];
	return map.reads_tail && at < map.lut_size + map.tail_size
		       ? *tail_byte(controller, at - map.lut_size)
		       : 0;
}

static uint8_t read_register(const struct wf_controller *controller, uint8_t opcode, size_t at)
{
	return at < WF_PARAMETERS_MAX ? controller->registers.values[opcode][at] : 0;
}

static uint8_t reply(struct wf_sim *sim, uint8_t opcode, size_t at)
{
	struct wf_controller *controller = &sim->controller;

	if (controller->chip->write_only)
		return 0xFF; /* nothing drives SDA */
	switch (opcode) {
	case SSD_READ_INITIAL_CODE:
		return read_register(controller, SSD_INITIAL_CODE, at);
	case SSD_READ_TEMPERATURE:
		return read_register(controller, SSD_TEMPERATURE, at);
	case SSD_READ_REVISION:
		return map_of(controller->chip).revision;
	case SSD_READ_RAM:
		return at == 0 ? 0 : read_ram(controller);
	case SSD_READ_OPTIONS: /* VCOM stands after the first byte of the options */
		return at == 1 ? read_register(controller, SSD_VCOM, 0)
			       : read_register(controller, SSD_OPTIONS, at - (at > 0));
	case SSD_READ_USER_ID:
		return read_register(controller, SSD_USER_ID, at);
	case SSD_READ_STATUS:
		return (uint8_t)(STATUS_ID | sim->measured |
				 (wf_controller_busy(controller) ? STATUS_BUSY : 0));
	case SSD_READ_LUT:
		return wf_sim_suffers(sim, WF_SIM_NO_LUT_READ) ? 0xFF : read_lut(controller, at);
	default:
		return 0;
	}
}

const struct wf_sim_silicon wf_sim_ssd = { 0x00, true, otp_size, handle, reply };
