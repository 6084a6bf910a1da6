/* Which waveform a refresh plays, and what can be wrong with it. */
#include <math.h>
#include <string.h>

#include "libwf/registers/family.h"

enum {
	UC_GROUP_SIZE = 6
};

static bool is_ssd(const struct wf_controller *controller)
{
	return controller->chip->family == WF_FAMILY_SSD;
}

uint8_t wf_controller_mode(const struct wf_controller *controller)
{
	const struct wf_registers *registers = &controller->registers;

	return is_ssd(controller) && (registers->values[SSD_SEQUENCE][0] & SSD_MODE_2) ? 2 : 1;
}

bool wf_controller_colour(const struct wf_controller *controller)
{
	return !is_ssd(controller) && !(controller->registers.values[UC_PANEL][0] & UC_BLACK_WHITE);
}

double wf_controller_celsius(const struct wf_controller *controller)
{
	const uint8_t *bytes =
		controller->registers.values[is_ssd(controller) ? SSD_TEMPERATURE : UC_TEMPERATURE];

	return (int8_t)bytes[0] + (bytes[1] >> 4) / 16.0;
}

uint8_t wf_controller_supply(const struct wf_controller *controller, enum wf_supply supply)
{
	const struct wf_place place = wf_supply_place(controller->chip, supply);

	return controller->registers.values[place.opcode][place.index];
}

static const struct wf_layout *layout_of(const struct wf_controller *controller)
{
	const bool second = wf_controller_mode(controller) == 2 || wf_controller_colour(controller);

	return controller->chip->layouts[second];
}

size_t wf_lut_index(const struct wf_chip *chip, uint8_t opcode)
{
	return chip->family == WF_FAMILY_UC ? opcode - (size_t)UC_LUT_FIRST : 0;
}

static size_t lut_count(const struct wf_controller *controller)
{
	return is_ssd(controller) ? 1 : WF_UC_REGISTERS;
}

struct wf_bytes wf_controller_lut(const struct wf_controller *controller, size_t index)
{
	const struct wf_layout *layout = layout_of(controller);

	return (struct wf_bytes){ &controller->registers.lut[index * WF_UC_LUT_STRIDE],
				  is_ssd(controller) ? layout->size
						     : layout->registers[index].size };
}

void wf_controller_band(const struct wf_controller *controller, struct wf_band *band)
{
	const struct wf_registers *registers = &controller->registers;
	const uint8_t mode = wf_controller_mode(controller);
	const enum wf_kind plain = mode == 2 ? WF_PARTIAL : WF_FULL;
	uint8_t bytes[WF_LUT_MAX] = { 0 };

	wf_band_init(band, controller->chip, wf_controller_colour(controller) ? WF_COLOUR : plain,
		     mode);
	for (size_t i = 0; i < lut_count(controller); i++) {
		const struct wf_bytes lut = wf_controller_lut(controller, i);

		memcpy(bytes + band->layout->registers[i].offset, lut.data, lut.size);
	}
	wf_lut_decode(bytes, band->layout->size, band);
	for (enum wf_supply supply = 0; supply < WF_SUPPLY_COUNT; supply++)
		band->voltage_codes[supply] = wf_controller_supply(controller, supply);
	if (is_ssd(controller))
		band->end_code = registers->values[SSD_END_OPTION][0];
	else
		band->rate_code = registers->values[UC_PLL][0];
	if (controller->chip->gates_on_apart && band->layout->gates_on_bits)
		band->gates_on = registers->values[UC_LUT_OPTION][0] & 0x3F;
}

struct wf_timing wf_controller_timing(const struct wf_controller *controller)
{
	struct wf_band band;

	wf_controller_band(controller, &band);
	return wf_band_timing(&band, controller->panel, WF_POWER_CYCLE);
}

int wf_controller_unplayed_line(const struct wf_controller *controller)
{
	for (size_t i = 0; i < WF_UC_REGISTERS; i++)
		if (controller->registers.lut_writes[i].unplayed)
			return controller->registers.lut_writes[i].line;
	return 0;
}

static void mark_played(struct wf_registers *registers)
{
	for (size_t i = 0; i < WF_UC_REGISTERS; i++)
		registers->lut_writes[i].unplayed = false;
}

void wf_controller_use_settings(struct wf_controller *controller)
{
	mark_played(&controller->registers);
	memset(controller->registers.unused, 0, sizeof(controller->registers.unused));
}

void wf_controller_lose_lut(struct wf_controller *controller)
{
	if (wf_controller_unplayed_line(controller) != 0)
		wf_controller_notify(controller, (struct wf_event){ .type = WF_EVENT_LUT_LOST });
	mark_played(&controller->registers);
}

static bool has_bits(const uint8_t *bytes, size_t from, size_t to)
{
	for (size_t i = from; i < to; i++)
		if (bytes[i] != 0)
			return true;
	return false;
}

static void check_ssd_length(struct wf_controller *controller, struct wf_lut_write write)
{
	const struct wf_bytes lut = wf_controller_lut(controller, 0);
	const struct wf_chip *other = wf_chip_for_size(write.size);
	const bool foreign = other && other->layouts[0]->size != lut.size;
	const char *effect = "the rest is dropped, so voltages among it are not set";

	if (write.size == lut.size)
		return;
	if (write.size < lut.size)
		effect = has_bits(lut.data, write.size, lut.size) ? "a stale tail plays with them"
								  : "the rest keeps what it held";
	wf_order_report(&controller->log, WF_ORDER_LUT_LENGTH,
			foreign || write.size < lut.size ? WF_ERROR : WF_WARNING, write.line,
			"0x32 has %zu bytes%s%s, but the %s takes %zu; %s", write.size,
			foreign ? ", as for the " : "", foreign ? other->name : "",
			controller->chip->name, lut.size, effect);
}

/* UC drivers often leave out a table's empty groups, which is harmless over zeros. */
static void check_uc_length(struct wf_controller *controller, size_t index,
			    struct wf_lut_write write)
{
	const struct wf_bytes lut = wf_controller_lut(controller, index);
	const size_t kept = write.size < WF_UC_LUT_STRIDE ? write.size : WF_UC_LUT_STRIDE;
	enum wf_severity severity = WF_WARNING;
	const char *effect = NULL;

	if (has_bits(lut.data, write.size, lut.size)) {
		effect = "a stale tail plays with them";
		severity = WF_ERROR;
	} else if (write.size < lut.size - lut.size % UC_GROUP_SIZE &&
		   write.size % UC_GROUP_SIZE != 0) {
		effect = "they end in the middle of a group";
	} else if (has_bits(lut.data, lut.size, kept) || write.size > kept) {
		effect = "the rest does not play";
	}
	if (effect)
		wf_order_report(&controller->log, WF_ORDER_LUT_LENGTH, severity, write.line,
				"0x%02zX has %zu bytes, but the %s takes %zu in %s mode; %s",
				UC_LUT_FIRST + index, write.size, controller->chip->name, lut.size,
				wf_controller_colour(controller) ? "colour" : "black/white",
				effect);
}

void wf_controller_check_lut(struct wf_controller *controller)
{
	for (size_t i = 0; i < lut_count(controller); i++) {
		const struct wf_lut_write write = controller->registers.lut_writes[i];

		if (write.unplayed && is_ssd(controller))
			check_ssd_length(controller, write);
		else if (write.unplayed)
			check_uc_length(controller, i, write);
	}
}

void wf_controller_load(struct wf_controller *controller)
{
	struct wf_registers *registers = &controller->registers;
	const struct wf_command *command;

	wf_controller_lose_lut(controller);
	memset(registers->lut_writes, 0, sizeof(registers->lut_writes));
	/* An OTP slot brings its own voltages and rate. */
	for (size_t i = 0; (command = wf_command_at(i)) != NULL; i++) {
		if ((command->flags & WF_COMMAND_SETTING) &&
		    (command->dialects & wf_dialect_of(controller->chip))) {
			registers->given[command->opcode] = 0;
			registers->unused[command->opcode] = false;
		}
	}
	registers->lut_source = WF_LUT_OTP_UNSEEN;
	wf_controller_notify(
		controller,
		(struct wf_event){ .type = WF_EVENT_LOAD, .mode = wf_controller_mode(controller) });
}

static bool same_levels(const struct wf_band *band, enum wf_table_id a, enum wf_table_id b)
{
	for (size_t g = 0; g < WF_GROUPS_MAX; g++)
		for (size_t p = 0; p < WF_PHASES; p++)
			if (band->tables[a].groups[g].phases[p].frames > 0 &&
			    band->tables[a].groups[g].phases[p].level !=
				    band->tables[b].groups[g].phases[p].level)
				return false;
	return wf_same_timeline(&band->tables[a], &band->tables[b]);
}

/* Whether what a pixel gets depends on the old image. */
static bool is_differential(const struct wf_controller *controller, const struct wf_band *band)
{
	const struct wf_registers *registers = &controller->registers;

	if (is_ssd(controller) &&
	    (band->mode == 1 || (registers->values[SSD_RAM_OPTIONS][0] >> 4 & SSD_PLANE_BYPASSED)))
		return false;
	if (wf_controller_colour(controller))
		return false;
	if (registers->lut_source == WF_LUT_OTP_UNSEEN)
		return is_ssd(controller);
	return !same_levels(band, WF_B2B, WF_W2B) || !same_levels(band, WF_W2W, WF_B2W);
}

static void check_old_image(struct wf_controller *controller)
{
	const struct wf_ram *ram = &controller->ram;
	const uint8_t opcode = is_ssd(controller) ? SSD_WRITE_OLD : UC_WRITE_OLD;
	enum wf_severity severity = WF_WARNING;
	const char *problem;

	if (ram->old_image == WF_OLD_WRITTEN)
		return;
	if (ram->old_image == WF_OLD_UNDEFINED) {
		problem = "has not been written since RAM was last lost";
	} else if (memcmp(ram->planes[WF_PLANE_OLD], ram->shown, wf_ram_size(ram)) != 0) {
		problem = is_ssd(controller) ? "is not the picture last shown; rewrite it, or turn "
					       "on RAM ping-pong with 0x37"
					     : "is not the picture last shown";
	} else if (ram->old_image == WF_OLD_DOUBTFUL) {
		problem = "has not been rewritten since a software reset or sleep";
	} else if (ram->old_image == WF_OLD_RESET) {
		problem = "is trusted to outlast a hardware reset";
		severity = WF_NOTE;
	} else {
		return;
	}
	wf_complain(controller, WF_ORDER_OLD_IMAGE, severity,
		    "this refresh compares with the old image (0x%02X), which %s", opcode, problem);
}

/* Whether the refresh can drive the glass at all. */
static bool check_ready(struct wf_controller *controller)
{
	const struct wf_registers *registers = &controller->registers;

	if (controller->vpp)
		wf_complain(controller, WF_ORDER_VPP, WF_ERROR, "VPP is on during a refresh");
	if (registers->lut_source == WF_LUT_NONE)
		wf_complain(controller, WF_ORDER_NO_LUT, WF_ERROR,
			    "no LUT has been written or loaded from OTP since the last reset");
	else if (registers->lut_source == WF_LUT_OTP_NO_MATCH)
		wf_complain(
			controller, WF_ORDER_NO_LUT, WF_ERROR,
			"the OTP has no waveform for this temperature and mode, so nothing plays");
	else if (!registers->analog || !registers->clock)
		wf_complain(controller, WF_ORDER_NOT_POWERED, WF_WARNING,
			    "the refresh starts with the %s off",
			    registers->analog ? "clock" : "analog supplies");
	else
		return true;
	return false;
}

static struct wf_refresh describe(const struct wf_controller *controller)
{
	const struct wf_registers *registers = &controller->registers;
	const bool forced = registers->lut_source != WF_LUT_HOST &&
			    registers->temperature_source == WF_TEMPERATURE_FORCED;

	return (struct wf_refresh){
		.line = controller->line,
		.source = registers->lut_source,
		.slot = registers->lut_source == WF_LUT_OTP ? registers->slot : -1,
		.mode = wf_controller_mode(controller),
		.colour = wf_controller_colour(controller),
		.forced_c = forced ? wf_controller_celsius(controller) : NAN,
	};
}

double wf_controller_refresh(struct wf_controller *controller, double ramps_ms)
{
	struct wf_ram *ram = &controller->ram;
	struct wf_refresh refresh = describe(controller);
	struct wf_band band;

	wf_controller_band(controller, &band);
	wf_controller_check_lut(controller);
	refresh.plays = check_ready(controller);
	refresh.busy_ms = ramps_ms;
	if (refresh.plays && refresh.source != WF_LUT_OTP_UNSEEN) {
		const struct wf_timing timing =
			wf_band_timing(&band, controller->panel, WF_POWER_NONE);

		refresh.frames = timing.frames;
		refresh.drive_ms = timing.drive_ms;
		refresh.busy_ms += timing.refresh_ms;
	}
	if (refresh.plays && is_differential(controller, &band))
		check_old_image(controller);
	wf_controller_notify(
		controller,
		(struct wf_event){ .type = WF_EVENT_REFRESH, .refresh = &refresh, .band = &band });
	wf_controller_use_settings(controller);
	if (refresh.plays) {
		memcpy(ram->shown, ram->planes[WF_PLANE_NEW], wf_ram_size(ram));
		wf_ram_age(ram, WF_OLD_USED);
	}
	return refresh.busy_ms;
}
