/* The OTP, sensors and replies of the UC8151 family. */
#include <math.h>
#include <string.h>

#include "libwf/family/uc/uc.h"
#include "programmer/sim/private.h"

enum {
	REVISION = 0x001,
	BOUNDARIES = 0x002,
	LAST_RANGE = 14,
	BLOCK_SIZE = 0x100,
};

/* Within a range's block. */
enum {
	BLOCK_PLL = 0x00,
	BLOCK_POWER = 0x01, /* the last four parameters of UC_POWER */
	BLOCK_VCOM = 0x05,
	BLOCK_TABLES = 0x06,
};

enum {
	STATUS_IDLE = 0x01,
	STATUS_POWER_OFF = 0x02,
	STATUS_POWER_ON = 0x04,
	STATUS_PARTIAL = 0x40,
	LOWEST_VCOM_CODE = 0x3F,
};

static const struct map {
	const char *chip;
	size_t size;
	size_t second_bank; /* or 0 */
	size_t reserved;    /* the maker's, from here to the end */
	bool blocks_known;
	uint8_t idle_status, revision;
} maps[] = {
	{ "uc8151c", 0x1000, 0, 0xFF0, true, 0x00, 0x00 },
	{ "uc8151d", 0x1000, 0x800, 0xFF0, false, 0x10, 0x0D },
	{ "uc8176", 0x1000, 0, 0xFF0, true, 0x00, 0x00 },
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
	return map_of(chip).size;
}

static const uint8_t *bank(const struct wf_sim *sim)
{
	const uint8_t *otp = sim->cells.waveforms;

	return otp[0] != UC_KEY ? otp + map_of(sim->controller.chip).second_bank : otp;
}

static int sensed_celsius(const struct wf_sim *sim)
{
	const int offset = ((sim->controller.registers.values[UC_SENSOR][0] & 0x0F) ^ 8) - 8;

	return (int)fmin(INT8_MAX, round(sim->options.temperature_c) + offset);
}

static void copy_block(struct wf_registers *registers, const uint8_t *block)
{
	const uint8_t *table = block + BLOCK_TABLES;

	registers->values[UC_PLL][0] = block[BLOCK_PLL];
	memcpy(&registers->values[UC_POWER][1], block + BLOCK_POWER, 4);
	registers->values[UC_VCOM][0] = block[BLOCK_VCOM];
	memset(registers->lut, 0, sizeof(registers->lut));
	for (size_t i = 0; i < UC_TABLES; i++) {
		const size_t size = i == 0 ? 44 : 42;

		memcpy(registers->lut + i * WF_REGISTER_STRIDE, table, size);
		table += size;
	}
}

/* The first range whose boundary is not below the temperature wins. */
static void load(struct wf_sim *sim)
{
	struct wf_registers *registers = &sim->controller.registers;
	const uint8_t *otp = bank(sim);
	const double celsius = registers->temperature_source == WF_TEMPERATURE_FORCED
				       ? wf_controller_celsius(&sim->controller)
				       : sensed_celsius(sim);
	size_t range = 0;

	if (otp[0] != UC_KEY) {
		registers->lut_source = WF_LUT_OTP_NO_MATCH;
		return;
	}
	if (!map_of(sim->controller.chip).blocks_known) {
		wf_sim_complain(sim, WF_TRAFFIC_UNMODELLED, WF_WARNING,
				"the layout of this chip's OTP waveforms is not published, so the "
				"picture stays as it is");
		return;
	}
	while (range < LAST_RANGE && celsius > (int8_t)otp[BOUNDARIES + range])
		range++;
	copy_block(registers, otp + BLOCK_SIZE * (range + 1));
	registers->lut_source = WF_LUT_OTP;
	registers->slot = (int)range;
}

static void burn(struct wf_sim *sim)
{
	const struct map map = map_of(sim->controller.chip);
	const size_t staged = sim->controller.registers.staged;
	struct wf_sim_cells wanted = sim->cells;

	if (staged != map.size)
		wf_sim_complain(sim, WF_TRAFFIC_BURN, WF_WARNING,
				"0xA1 follows an image of %zu bytes; the OTP has %zu", staged,
				map.size);
	memcpy(wanted.waveforms, sim->controller.ram.planes[WF_PLANE_OLD],
	       staged < map.size ? staged : map.size);
	for (size_t at = map.reserved; at < staged && at < map.size; at++) {
		if (wanted.waveforms[at] != wf_sim_uc.blank) {
			wf_sim_complain(
				sim, WF_TRAFFIC_BURN, WF_ERROR,
				"0xA1 burns 0x%03zX, in the area that the chip's maker reserves",
				at);
			break;
		}
	}
	wf_sim_burn(sim, &wanted, true);
}

static void sense(struct wf_sim *sim)
{
	const double code = round((wf_sim_sense_volts(sim) + 0.10) / -0.05);

	if (sim->controller.registers.values[UC_SENSE_VCOM][0] & 1 &&
	    !wf_sim_suffers(sim, WF_SIM_SILENT_SENSE))
		sim->measured = (uint8_t)fmax(0, fmin(LOWEST_VCOM_CODE, code));
}

static void handle(struct wf_sim *sim, const struct wf_event *event)
{
	if (event->type == WF_EVENT_RESET)
		sim->measured = 0;
	else if (event->type == WF_EVENT_LOAD)
		load(sim);
	else if (event->type == WF_EVENT_BURN)
		burn(sim);
	else if (event->type == WF_EVENT_EXECUTED && event->opcode == UC_SENSE_VCOM)
		sense(sim);
}

static uint8_t status(const struct wf_sim *sim)
{
	const struct wf_registers *registers = &sim->controller.registers;

	return (uint8_t)((wf_controller_busy(&sim->controller) ? 0 : STATUS_IDLE) |
			 (registers->analog ? STATUS_POWER_ON : STATUS_POWER_OFF) |
			 map_of(sim->controller.chip).idle_status |
			 (registers->partial ? STATUS_PARTIAL : 0));
}

static uint8_t reply(struct wf_sim *sim, uint8_t opcode, size_t at)
{
	if (opcode == UC_READ_OTP) /* a dummy byte comes first */
		return at > 0 && at <= otp_size(sim->controller.chip) ? sim->cells.waveforms[at - 1]
								      : 0;
	if (opcode == UC_READ_REVISION && at == 1)
		return map_of(sim->controller.chip).revision;
	if (at > 0)
		return 0;
	switch (opcode) {
	case UC_READ_TEMPERATURE:
		return (uint8_t)sensed_celsius(sim);
	case UC_READ_LOW_POWER:
		return !wf_sim_suffers(sim, WF_SIM_LOW_SUPPLY);
	case UC_READ_REVISION:
		return bank(sim)[REVISION];
	case UC_READ_STATUS:
		return status(sim);
	case UC_READ_VCOM:
		return sim->measured;
	default:
		return 0;
	}
}

const struct wf_sim_silicon wf_sim_uc = { 0xFF, false, otp_size, handle, reply };
