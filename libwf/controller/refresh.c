/* Which waveform a refresh plays, and what can be wrong with it. */
#include <math.h>
#include <string.h>

#include "libwf/controller/family.h"

static bool second_layout(const struct wf_controller *controller)
{
	return controller->chip->family->model->second_layout(controller);
}

uint8_t wf_controller_mode(const struct wf_controller *controller)
{
	return second_layout(controller) ? controller->chip->display_modes : 1;
}

bool wf_controller_colour(const struct wf_controller *controller)
{
	return controller->chip->display_modes == 1 && second_layout(controller);
}

static const struct wf_layout *layout_of(const struct wf_controller *controller)
{
	return controller->chip->layouts[second_layout(controller)];
}

size_t wf_lut_index(const struct wf_chip *chip, uint8_t opcode)
{
	return opcode - (size_t)chip->layouts[0]->registers[0].opcode;
}

struct wf_bytes wf_controller_lut(const struct wf_controller *controller, size_t index)
{
	return (struct wf_bytes){ &controller->registers.lut[index * WF_REGISTER_STRIDE],
				  layout_of(controller)->registers[index].size };
}

double wf_controller_celsius(const struct wf_controller *controller)
{
	const uint8_t *bytes =
		controller->registers.values[controller->chip->family->model->temperature_opcode];

	return (int8_t)bytes[0] + (bytes[1] >> 4) / 16.0;
}

/* 0 where the rate does not depend on them. */
static uint16_t scanned_gates(const struct wf_controller *controller)
{
	return controller->chip->rates.by_gates
		       ? (uint16_t)wf_controller_view(controller).scanned.rows
		       : 0;
}

void wf_controller_band(const struct wf_controller *controller, struct wf_band *band)
{
	const struct wf_registers *registers = &controller->registers;
	const uint8_t mode = wf_controller_mode(controller);
	const enum wf_kind plain = mode == 2 ? WF_PARTIAL : WF_FULL;
	uint8_t bytes[WF_LUT_MAX] = { 0 };

	wf_band_init(band, controller->chip, wf_controller_colour(controller) ? WF_COLOUR : plain,
		     mode);
	for (size_t i = 0; i < layout_of(controller)->register_count; i++) {
		const struct wf_bytes lut = wf_controller_lut(controller, i);

		memcpy(bytes + band->layout->registers[i].offset, lut.data, lut.size);
	}
	wf_lut_decode(bytes, band->layout->size, band);
	band->gates = scanned_gates(controller);
	for (const struct wf_setting *setting = band->chip->settings; setting->size; setting++)
		for (size_t i = 0; i < setting->size; i++)
			wf_band_set_code(band, setting->codes[i],
					 registers->values[setting->command][i]);
}

/* A length that is too far out is passed on, so that the import refuses it. */
static struct wf_bytes written_lut(const struct wf_controller *controller, size_t index)
{
	const size_t written = controller->registers.lut_writes[index].size;
	struct wf_bytes lut = wf_controller_lut(controller, index);

	if (written == 0 && layout_of(controller)->registers[index].optional)
		lut = (struct wf_bytes){ 0 };
	else if (wf_lut_is_split(controller->chip))
		lut.size = written > lut.size ? WF_REGISTER_STRIDE : lut.size;
	else if (written < lut.size || (written > lut.size + layout_of(controller)->tail_size &&
					written <= sizeof(controller->registers.lut)))
		lut.size = written;
	return lut;
}

void wf_controller_raw_lut(const struct wf_controller *controller, bool played,
			   struct wf_raw_lut *raw)
{
	const struct wf_registers *registers = &controller->registers;
	const struct wf_chip *chip = controller->chip;
	struct wf_register_byte place;

	wf_raw_lut_init(raw);
	raw->chip = chip;
	if (scanned_gates(controller) < chip->gates)
		raw->gates = scanned_gates(controller);
	for (size_t i = 0; i < layout_of(controller)->register_count; i++) {
		*(wf_lut_is_split(chip) ? &raw->registers[i] : &raw->flat) =
			written_lut(controller, i);
		raw->line = raw->line ? raw->line : registers->lut_writes[i].line;
	}
	for (unsigned code = 0; code < WF_CODE_RESET; code++)
		if (wf_code_place(chip, code, &place) &&
		    registers->given[place.opcode] > place.index)
			raw->codes[code] = registers->values[place.opcode][place.index];
	/* With one mode and one layout there is nothing to choose. */
	if ((chip->display_modes == 1 && chip->layouts[0] == chip->layouts[1]) ||
	    chip->family->model->layout_chosen(registers, played)) {
		raw->mode = wf_controller_mode(controller);
		raw->colour = wf_controller_colour(controller);
	}
}

struct wf_timing wf_controller_timing(const struct wf_controller *controller)
{
	struct wf_band band;

	wf_controller_band(controller, &band);
	return wf_band_timing(&band, controller->panel, WF_POWER_CYCLE);
}

int wf_controller_unplayed_line(const struct wf_controller *controller)
{
	for (size_t i = 0; i < WF_REGISTERS_MAX; i++)
		if (controller->registers.lut_writes[i].unplayed)
			return controller->registers.lut_writes[i].line;
	return 0;
}

static void mark_played(struct wf_registers *registers)
{
	for (size_t i = 0; i < WF_REGISTERS_MAX; i++)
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

bool wf_has_bits(const uint8_t *bytes, size_t from, size_t to)
{
	for (size_t i = from; i < to; i++)
		if (bytes[i] != 0)
			return true;
	return false;
}

void wf_controller_check_lut(struct wf_controller *controller)
{
	for (size_t i = 0; i < layout_of(controller)->register_count; i++) {
		const struct wf_lut_write write = controller->registers.lut_writes[i];

		if (write.unplayed)
			controller->chip->family->model->check_length(controller, i, write);
	}
}

void wf_controller_load(struct wf_controller *controller)
{
	struct wf_registers *registers = &controller->registers;

	wf_controller_lose_lut(controller);
	memset(registers->lut_writes, 0, sizeof(registers->lut_writes));
	/* An OTP slot brings its own voltages and rate. */
	for (const struct wf_setting *setting = controller->chip->settings; setting->size;
	     setting++) {
		registers->given[setting->command] = 0;
		registers->unused[setting->command] = false;
	}
	registers->lut_source = WF_LUT_OTP_UNSEEN;
	wf_controller_notify(
		controller,
		(struct wf_event){ .type = WF_EVENT_LOAD, .mode = wf_controller_mode(controller) });
}

/* Whether the refresh can drive the glass at all. */
static bool check_ready(struct wf_controller *controller)
{
	const struct wf_registers *registers = &controller->registers;

	if (controller->vpp)
		wf_complain(controller, WF_TRAFFIC_VPP, WF_ERROR, "VPP is on during a refresh");
	if (registers->lut_source == WF_LUT_NONE)
		wf_complain(controller, WF_TRAFFIC_NO_LUT, WF_ERROR,
			    "no LUT has been written or loaded from OTP since the last reset");
	else if (registers->lut_source == WF_LUT_OTP_NO_MATCH)
		wf_complain(
			controller, WF_TRAFFIC_NO_LUT, WF_ERROR,
			"the OTP has no waveform for this temperature and mode, so nothing plays%s",
			controller->empty_otp_advice);
	else if (!registers->analog || !registers->clock)
		wf_complain(controller, WF_TRAFFIC_NOT_POWERED, WF_WARNING,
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
	if (refresh.plays)
		wf_controller_check_planes(controller, &band);
	wf_controller_notify(
		controller,
		(struct wf_event){ .type = WF_EVENT_REFRESH, .refresh = &refresh, .band = &band });
	wf_controller_use_settings(controller);
	if (refresh.plays) {
		const struct wf_ram_view view = wf_controller_view(controller);

		wf_ram_copy(ram, &view.driven, ram->planes[WF_PLANE_NEW], ram->shown);
		wf_ram_age(ram, WF_OLD_USED);
	}
	return refresh.busy_ms;
}
