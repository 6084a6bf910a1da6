/* The OTP, sensors and replies of the UC8151 family. */
#include <math.h>
#include <string.h>

#include "libwf/family/uc/uc.h"
#include "programmer/sim/private.h"

enum {
	REVISION = 0x001
};

enum {
	STATUS_IDLE = 0x01,
	STATUS_POWER_OFF = 0x02,
	STATUS_POWER_ON = 0x04,
	STATUS_PARTIAL = 0x40,
};

/* Each of these copies the settings of a range's block into the registers. */
static void load_uc8176(struct wf_registers *registers, const uint8_t *block)
{
	registers->values[UC_PLL][0] = block[0];
	memcpy(&registers->values[UC_POWER][1], block + 1, 4);
	registers->values[UC_VCOM][0] = block[5];
}

static void load_uc8253(struct wf_registers *registers, const uint8_t *block)
{
	load_uc8176(registers, block);
	memcpy(registers->values[UC_LUT_OPTION], block + 6, 3);
}

static void load_uc8179(struct wf_registers *registers, const uint8_t *block)
{
	uint8_t *power = registers->values[UC_POWER];

	registers->values[UC_PLL][0] = block[0] >> 4;
	power[1] = (power[1] & 0x10) | (block[0] & 0x07);
	for (size_t i = 1; i <= 3; i++)
		power[i + 1] = block[i] & 0x3F;
	registers->values[UC_LUT_OPTION][0] = block[2] & 0xC0;
	registers->values[UC_LUT_OPTION][1] = block[4];
	registers->values[UC_VCOM][0] = block[5] & 0x7F;
}

static void load_il91874(struct wf_registers *registers, const uint8_t *block)
{
	uint8_t *power = registers->values[UC_POWER];

	registers->values[UC_PLL][0] = block[0];
	power[1] = block[1] >> 6 | (block[2] >> 4 & 0x04);
	power[2] = block[1] & 0x3F;
	power[3] = block[2] & 0x3F;
	power[4] = block[3] & 0x7F;
	registers->values[UC_VCOM][0] = block[4] & 0x3F;
}

/* A bank of the OTP: boundaries, then a block for each range. */
struct ranges {
	size_t boundaries, count, first_block, block_size;
	void (*load_settings)(struct wf_registers *registers, const uint8_t *block);
	/* In black/white and in colour: where the tables start in a block, and their lengths. */
	size_t tables_at[2], sizes[2][UC_TABLES];
	size_t border; /* the address of its one table; or 0 */
	bool strict;   /* a boundary belongs to the warmer range */
};

/* clang-format off */
static const struct ranges uc8176 = { 0x002, 15, 0x100, 0x100, load_uc8176, { 6, 6 },
	{ { 44, 42, 42, 42, 42 }, { 44, 42, 42, 42, 42 } }, 0, false };
static const struct ranges il91874 = { 0x002, 15, 0x100, 0x100, load_il91874, { 6, 6 },
	{ { 44, 42, 42, 42, 42 }, { 44, 42, 42, 42, 42 } }, 0, true };
static const struct ranges uc8179 = { 0x001, 12, 0x049, 247, load_uc8179, { 6, 7 },
	{ { 42, 42, 42, 42, 42 }, { 60, 0, 60, 60, 60 } }, 0x01F, false };
static const struct ranges uc8253 = { 0x01A, 17, 0x02A, 233, load_uc8253, { 9, 9 },
	{ { 42, 42, 42, 42, 42 }, { 56, 0, 56, 56, 56 } }, 0, false };

static const struct map {
	const char *chip;
	size_t size;
	size_t second_bank;          /* or 0 */
	struct wf_span reserved;     /* the maker's */
	const struct ranges *ranges; /* NULL if they are not published */
	uint8_t idle_status, revision, revision_at;
	uint8_t lowest_vcom_code, vcom_step_mv;
} maps[] = {
	{ "uc8151c", 0x1000, 0,      { 0xFF0, 16 },  &uc8176,  0x00, 0x00, 1, 0x3F, 50 },
	{ "uc8151d", 0x1000, 0x800,  { 0xFF0, 16 },  NULL,     0x10, 0x0D, 1, 0x3F, 50 },
	{ "uc8176",  0x1000, 0,      { 0xFF0, 16 },  &uc8176,  0x00, 0x00, 1, 0x3F, 50 },
	{ "uc8179",  0x1800, 0xC00,  { 0xBF0, 16 },  &uc8179,  0x10, 0x0C, 6, 0x7F, 50 },
	{ "uc8253",  0x2000, 0x1000, { 0x1FE0, 32 }, &uc8253,  0x10, 0x09, 1, 0x7F, 100 },
	{ "il91874", 0x1000, 0,      { 0, 0 },       &il91874, 0x00, 0x00, 1, 0x7F, 50 },
};
/* clang-format on */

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

static void copy_block(struct wf_controller *controller, const struct ranges *ranges,
		       const uint8_t *otp, size_t range)
{
	struct wf_registers *registers = &controller->registers;
	const bool colour = wf_controller_colour(controller);
	const uint8_t *block = otp + ranges->first_block + range * ranges->block_size;
	const uint8_t *table = block + ranges->tables_at[colour];

	ranges->load_settings(registers, block);
	memset(registers->lut, 0, sizeof(registers->lut));
	for (size_t i = 0; i < UC_TABLES; table += ranges->sizes[colour][i++])
		memcpy(registers->lut + i * WF_REGISTER_STRIDE, table, ranges->sizes[colour][i]);
	if (ranges->border)
		memcpy(registers->lut + (size_t)UC_TABLES * WF_REGISTER_STRIDE,
		       otp + ranges->border, 42);
}

/* The first range whose boundary is not below the temperature wins. */
static void load(struct wf_sim *sim)
{
	struct wf_registers *registers = &sim->controller.registers;
	const uint8_t *otp = bank(sim);
	const double celsius = registers->temperature_source == WF_TEMPERATURE_FORCED
				       ? wf_controller_celsius(&sim->controller)
				       : sensed_celsius(sim);
	const struct ranges *ranges = map_of(sim->controller.chip).ranges;
	size_t range = 0;

	if (otp[0] != UC_KEY) {
		registers->lut_source = WF_LUT_OTP_NO_MATCH;
		return;
	}
	if (!ranges) {
		wf_sim_complain(sim, WF_TRAFFIC_UNMODELLED, WF_WARNING,
				"the layout of this chip's OTP waveforms is not published, so the "
				"picture stays as it is");
		return;
	}
	while (range + 1 < ranges->count &&
	       celsius + ranges->strict > (int8_t)otp[ranges->boundaries + range])
		range++;
	copy_block(&sim->controller, ranges, otp, range);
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
	for (size_t at = map.reserved.offset;
	     at < staged && at - map.reserved.offset < map.reserved.size; at++) {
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
	const struct map map = map_of(sim->controller.chip);
	const double code = round((wf_sim_sense_volts(sim) + 0.10) / (map.vcom_step_mv / -1000.0));

	if (sim->controller.registers.values[UC_SENSE_VCOM][0] & 1 &&
	    !wf_sim_suffers(sim, WF_SIM_SILENT_SENSE))
		sim->measured = (uint8_t)fmax(0, fmin(map.lowest_vcom_code, code));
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
	if (opcode == UC_READ_REVISION && at == map_of(sim->controller.chip).revision_at)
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
