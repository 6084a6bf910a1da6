/*
 * The OTP of a panel from a shop, made from the designs that `wf new` begins with. It has what
 * drivers rely on: every temperature, a partial waveform, and quick ones at false temperatures.
 */
#include <math.h>
#include <string.h>

#include "formats/xml/starter.h"
#include "formats/xml/waveforms.h"
#include "libwf/codec/writes.h"
#include "libwf/edit/timing/balance.h"
#include "libwf/edit/timing/scale.h"
#include "libwf/family/ssd/model.h"
#include "libwf/family/uc/uc.h"
#include "programmer/sim/private.h"

/* A range runs from the limit before it. Its time is a multiple of the design's, which is for 25 C.
 */
struct range {
	double upto_c, factor;
	bool partial;
};

/* The ink takes twice as long for each 14 C colder. A list ends with a range up to INFINITY. */
#define REAL_TEMPERATURES(partial)                                                                 \
	{ 0, 5, partial }, { 10, 3.2, partial },                                                   \
	{                                                                                          \
		20, 2, partial                                                                     \
	}

/* Drivers ask for speed with 90, 100 or 110 C; 127 C is what one that never measures leaves. */
static const struct range mode_1[] = {
	REAL_TEMPERATURES(false), { 80, 1.1, false }, { 120, 0.8, false }, { INFINITY, 1.1, false }
};
static const struct range mode_2[] = { REAL_TEMPERATURES(true), { INFINITY, 1.1, true } };
/* With one mode, GxEPD2 and bb_epaper force 90 or 95 C for a quick refresh, and 110 or 121 C for a
 * partial one. */
static const struct range one_mode[] = {
	REAL_TEMPERATURES(false), { 80, 1.1, false }, { 100, 0.8, false }, { INFINITY, 1.1, true }
};

static enum wf_status read_design(const struct wf_sim *sim, enum wf_kind kind, struct wf_band *band,
				  struct wf_error *err)
{
	const struct wf_chip *chip = sim->controller.chip;
	struct wf_buffer text = { 0 };
	struct wf_set *set = NULL;
	struct wf_panel panel;

	wf_panel_init(&panel, chip);
	wf_starter_write(&panel, kind, &text);

	enum wf_status status = wf_buffer_status(&text, err);

	if (status == WF_OK)
		status = wf_xml_read("the factory's waveform", text.data, text.size, &set, err);
	if (status == WF_OK) {
		*band = set->waveforms[0].bands[0];
		if (wf_supply_listed(chip, WF_SUPPLY_VCOM))
			band->voltage_codes[WF_SUPPLY_VCOM] = wf_voltage_nearest(
				chip, WF_SUPPLY_VCOM, wf_sim_true_vcom_volts(sim), WF_INFERRED);
		status = wf_band_balance(band, err);
	}
	wf_set_free(set);
	wf_buffer_free(&text);
	return status;
}

/* Where the chip cannot hold so long a waveform, the cold gets the longest that it can. */
static void stretch(const struct wf_sim *sim, struct wf_band *band, double factor)
{
	enum {
		TRIES = 8,
		SHORTEST_PANEL = 152, /* gates */
	};
	struct wf_error err;

	factor *= wf_starter_factor(&sim->panel, band);
	/* Where a frame lasts as long as its gates take, a short panel needs more of them. */
	if (band->chip->rates.by_gates && sim->panel.height > 0)
		factor *= band->chip->gates / fmax(sim->panel.height, SHORTEST_PANEL);
	for (int i = 0; i < TRIES && wf_band_scale(band, factor, &err) != WF_OK; i++)
		factor = 1 + (factor - 1) * 0.7;
}

static enum wf_status add_waveform(const struct wf_sim *sim, const struct range *range,
				   struct wf_set *set, struct wf_error *err)
{
	const bool second = range == mode_2;
	struct wf_band full, partial, *band;
	struct wf_waveform *waveform;
	double above_c = -INFINITY;

	WF_TRY(read_design(sim, sim->panel.red ? WF_COLOUR : WF_FULL, &full, err));
	WF_TRY(read_design(sim, WF_PARTIAL, &partial, err));
	WF_TRY(wf_set_add_waveform(set, second ? "partial" : "full",
				   second ? partial.kind : full.kind, second ? 2 : 1, &waveform,
				   err));
	do {
		WF_TRY(wf_set_add_band(set, waveform, &band, err));
		*band = second || (range->partial && !sim->panel.red) ? partial : full;
		stretch(sim, band, range->factor);
		band->above_c = above_c;
		band->upto_c = above_c = range->upto_c;
	} while (isfinite(range++->upto_c));
	return WF_OK;
}

/* The caller frees `*set` whatever the status. */
static enum wf_status design(const struct wf_sim *sim, struct wf_set **set, struct wf_error *err)
{
	const struct wf_chip *chip = sim->controller.chip;

	*set = wf_set_new(chip, "the factory's OTP");
	if (!*set)
		return wf_no_memory(err);
	WF_TRY(add_waveform(sim, wf_lut_is_split(chip) ? one_mode : mode_1, *set, err));
	return chip->otp.mode_bits ? add_waveform(sim, mode_2, *set, err) : WF_OK;
}

/* Both option read-outs that have been published have RAM ping-pong on. */
static void fill_cells(struct wf_sim *sim, const struct wf_otp *otp, const struct wf_band *band)
{
	struct wf_sim_cells *cells = &sim->cells;

	memcpy(cells->waveforms, otp->bytes, otp->chip->otp.size);
	if (otp->chip->otp.option_cells)
		cells->vcom[0] = (uint8_t)band->voltage_codes[WF_SUPPLY_VCOM];
	for (size_t slot = 0; otp->chip->otp.mode_bits && slot < otp->chip->otp.slots; slot++)
		cells->options[1 + slot / 8] |= (uint8_t)((otp->mode_bits >> slot & 1) << slot % 8);
	if (otp->chip->otp.ping_pong)
		cells->options[wf_ssd_ping_pong_at(otp->chip)] |= SSD_PING_PONG;
}

enum wf_status wf_sim_burn_factory(struct wf_sim *sim, struct wf_error *err)
{
	struct wf_findings remarks = { 0 };
	struct wf_set *set = NULL;
	struct wf_otp otp;

	sim->from_factory = true;
	if (sim->controller.chip->otp.slots == 0) {
		/* Where there is a key, it is the one byte of the map that is published. */
		sim->cells.waveforms[0] = sim->controller.chip->family->otp->bank_key;
		return WF_OK;
	}

	enum wf_status status = design(sim, &set, err);

	if (status == WF_OK)
		status = wf_otp_encode(set, &otp, &remarks, err);
	if (status == WF_OK)
		fill_cells(sim, &otp, set->waveforms[0].bands);
	wf_findings_free(&remarks);
	wf_set_free(set);
	wf_controller_reset(&sim->controller);
	err->line = 0;
	return status;
}

/*
 * The OTP can replace reset values (UC8176 p29). These are those of two dumps, and Waveshare's 4.2
 * inch colour driver relies on them: in its red plane 0 is red.
 */
void wf_sim_factory_defaults(struct wf_sim *sim)
{
	const struct wf_chip *chip = sim->controller.chip;
	struct wf_registers *registers = &sim->controller.registers;

	if (chip->family != &wf_uc_family || chip->command_set != UC_SET_8176)
		return;
	registers->values[UC_PANEL][0] = sim->panel.red ? 0x0F : 0x1F;
	registers->values[UC_DATA_INTERVAL][0] = sim->panel.red ? 0x77 : 0x97;
}

enum wf_status wf_sim_load_unmapped(struct wf_sim *sim, struct wf_error *err)
{
	struct wf_registers *registers = &sim->controller.registers;
	const double celsius = registers->temperature_source == WF_TEMPERATURE_FORCED
				       ? wf_controller_celsius(&sim->controller)
				       : sim->options.temperature_c;
	struct wf_writes writes;

	if (!sim->unmapped && design(sim, &sim->unmapped, err) != WF_OK) {
		wf_set_free(sim->unmapped);
		sim->unmapped = NULL;
		return WF_BAD_INPUT;
	}

	const struct wf_waveform *waveform = &sim->unmapped->waveforms[0];
	const struct wf_band *band = wf_waveform_band_at(waveform, celsius);

	WF_TRY(wf_band_writes(band, WF_WRITE_WHOLE, &writes, err));
	memset(registers->lut, 0, sizeof(registers->lut));
	for (const struct wf_write *write = writes.items; write < writes.items + writes.count;
	     write++)
		memcpy(write->lut ? registers->lut + (write->lut - band->layout->registers) *
							     WF_REGISTER_STRIDE
				  : registers->values[write->command],
		       write->bytes, write->size);
	registers->lut_source = WF_LUT_OTP;
	registers->slot = (int)(band - waveform->bands);
	return WF_OK;
}
