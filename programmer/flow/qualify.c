#include "programmer/flow/qualify.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "libwf/analysis/timing.h"
#include "programmer/flow/family.h"
#include "programmer/flow/show.h"

/* Factories leave a few stray bytes in slots that they do not use. */
#define BLANK_SHARE 0.95

const char *const wf_assumption_names[WF_ASSUMPTION_COUNT] = {
	"otp-read",    "blank-value", "map",	     "lut-read-back",
	"band-search", "busy-time",   "vcom-source",
};
const char *const wf_standing_names[WF_STANDING_COUNT] = { "untested", "holds", "fails" };

struct trial {
	struct wf_session *session;
	const struct wf_panel *panel;
	struct wf_qualification *report;
	struct wf_state state;
	enum wf_kind kinds[2]; /* of each display mode */
	struct wf_frame white;
	size_t searches, refreshes;
	double worst_share;
};

/* One end of a run of temperatures that select the same slot. */
struct edge {
	int slot;
	int16_t temperature;
	uint8_t mode;
};

/* The first failure of an assumption stands. */
static void conclude(struct trial *trial, enum wf_assumption assumption, enum wf_standing standing,
		     const char *format, ...) WF_PRINTF(4, 5);

static void conclude(struct trial *trial, enum wf_assumption assumption, enum wf_standing standing,
		     const char *format, ...)
{
	struct wf_qualification *report = trial->report;
	va_list args;
	if (report->standings[assumption] == WF_STANDING_FAILS)
		return;
	report->standings[assumption] = standing;
	va_start(args, format);
	vsnprintf(report->details[assumption], sizeof(report->details[0]), format, args);
	va_end(args);
}

static enum wf_standing holds_if(bool condition)
{
	return condition ? WF_STANDING_HOLDS : WF_STANDING_FAILS;
}

static enum wf_status try_reading(struct trial *trial, struct wf_error *err)
{
	const struct wf_chip *chip = trial->session->chip;
	struct wf_error why = { 0 };
	struct wf_identity identity;
	trial->session->try_image = true;
	if (wf_state_read(trial->session, &trial->state, &why) != WF_OK) {
		/* It says something of the chip only if the panel is still there. */
		WF_TRY(wf_identify(trial->session, &identity, err));
		conclude(trial, WF_ASSUME_OTP_READ, WF_STANDING_FAILS, "%s", why.message);
		return WF_OK;
	}
	trial->report->state = trial->state;
	if (wf_otp_is_blank(&trial->state.otp))
		return wf_fail(
			err, WF_REFUSED, 0,
			"the OTP is blank; qualifying needs a panel that its maker has programmed");
	conclude(trial, WF_ASSUME_OTP_READ, WF_STANDING_HOLDS, "%s %u bytes, the same twice",
		 wf_flows_of(chip)->otp_read_method, chip->otp.size);
	return WF_OK;
}

static const uint8_t *slot_bytes(const struct wf_otp *otp, size_t slot)
{
	return otp->bytes + wf_otp_bank(otp) + wf_otp_slot_address(otp->chip, slot);
}

static void try_blank_value(struct trial *trial)
{
	const struct wf_otp *otp = &trial->state.otp;
	const struct wf_otp_map *map = &otp->chip->otp;
	size_t total = 0, blank = 0;
	for (size_t slot = 0; slot < map->slots; slot++) {
		for (size_t i = 0; i < map->slot_size && !wf_otp_slot_used(otp, slot); i++) {
			total++;
			blank += slot_bytes(otp, slot)[i] == map->blank;
		}
	}
	if (total == 0)
		conclude(trial, WF_ASSUME_BLANK_VALUE, WF_STANDING_UNTESTED, "no slot is unused");
	else
		conclude(trial, WF_ASSUME_BLANK_VALUE,
			 holds_if((double)blank >= BLANK_SHARE * (double)total),
			 "%zu of the %zu bytes in unused slots are %02X", blank, total, map->blank);
}

/* Bytes read from the wrong place would hardly give both source voltages and some frames. */
static bool plausible(const struct wf_band *band)
{
	double volts = 0;
	return wf_band_timing(band, NULL, WF_POWER_NONE).frames > 0 &&
	       wf_voltage_of(band->chip, WF_SUPPLY_VSH1,
			     (uint8_t)band->voltage_codes[WF_SUPPLY_VSH1], &volts) != WF_UNKNOWN &&
	       wf_voltage_of(band->chip, WF_SUPPLY_VSL, (uint8_t)band->voltage_codes[WF_SUPPLY_VSL],
			     &volts) != WF_UNKNOWN;
}

static void judge_bands(struct trial *trial, const struct wf_set *set)
{
	size_t sound = 0;
	for (size_t w = 0; w < set->waveform_count; w++) {
		const struct wf_waveform *waveform = &set->waveforms[w];
		if (waveform->kind == WF_COLOUR)
			trial->kinds[0] = WF_COLOUR;
		for (size_t b = 0; b < waveform->band_count; b++)
			sound += plausible(&waveform->bands[b]);
	}
	conclude(trial, WF_ASSUME_MAP, holds_if(sound == wf_set_band_count(set)),
		 "%zu of %zu bands have frames and listed source voltages", sound,
		 wf_set_band_count(set));
}

static enum wf_status try_map(struct trial *trial, struct wf_error *err)
{
	struct wf_error why = { 0 };
	struct wf_set *set = wf_set_new(trial->session->chip, "the OTP");
	if (!set)
		return wf_no_memory(err);
	set->panel = *trial->panel;
	if (wf_otp_decode(&trial->state.otp, set, &why) == WF_OK)
		judge_bands(trial, set);
	else
		conclude(trial, WF_ASSUME_MAP, WF_STANDING_FAILS, "%s", why.message);
	wf_set_free(set);
	return WF_OK;
}

static enum wf_status try_vcom_source(struct trial *trial, int slot, struct wf_error *err)
{
	const struct wf_otp *otp = &trial->state.otp;
	const uint8_t cell = trial->state.vcom_cell;
	const uint8_t own = wf_otp_vcom_code(otp, (size_t)slot);
	uint8_t found = 0;
	if (cell == 0 || cell == own)
		return WF_OK;
	WF_TRY(wf_flows_of(otp->chip)->read_vcom(trial->session, &found, err));
	conclude(trial, WF_ASSUME_VCOM_SOURCE, holds_if(found == cell || found == own),
		 "the cell has %02X and slot %d has %02X; after a load VCOM is %02X, so %s wins",
		 cell, slot, own, found,
		 found == cell	? "the cell"
		 : found == own ? "the slot"
				: "neither");
	return WF_OK;
}

static bool in_some_slot(const struct wf_otp *otp, const uint8_t *lut, size_t size)
{
	for (size_t slot = 0; slot < otp->chip->otp.slots; slot++)
		if (wf_otp_slot_used(otp, slot) && memcmp(lut, slot_bytes(otp, slot), size) == 0)
			return true;
	return false;
}

/* SSD chips show which slot they chose, in the LUT register. */
static enum wf_status try_loading(struct trial *trial, const struct edge *edge,
				  struct wf_error *err)
{
	const struct wf_otp *otp = &trial->state.otp;
	const size_t size = otp->chip->layouts[0]->size;
	const double celsius = wf_temperature_of(otp->chip, edge->temperature);
	uint8_t lut[WF_LUT_MAX];
	WF_TRY(wf_load_otp(trial->session, trial->kinds[edge->mode - 1], edge->mode,
			   edge->temperature, trial->panel, err));
	WF_TRY(wf_flows_of(otp->chip)->read_lut(trial->session, lut, err));
	if (in_some_slot(otp, lut, size))
		conclude(trial, WF_ASSUME_LUT_READ_BACK, WF_STANDING_HOLDS,
			 "after each load, command 33 gives the %zu bytes of a slot", size);
	else
		conclude(trial, WF_ASSUME_LUT_READ_BACK, WF_STANDING_FAILS,
			 "after a load at %g C, command 33 gives the bytes of no slot", celsius);
	if (memcmp(lut, slot_bytes(otp, (size_t)edge->slot), size) == 0)
		conclude(trial, WF_ASSUME_BAND_SEARCH, WF_STANDING_HOLDS,
			 "the expected slot is loaded at all %zu band edges", ++trial->searches);
	else
		conclude(trial, WF_ASSUME_BAND_SEARCH, WF_STANDING_FAILS,
			 "%g C in mode %u does not load slot %d", celsius, edge->mode, edge->slot);
	return wf_otp_slots_hold_vcom(otp->chip) ? try_vcom_source(trial, edge->slot, err) : WF_OK;
}

static enum wf_status try_timing(struct trial *trial, const struct edge *edge, struct wf_error *err)
{
	const struct wf_otp *otp = &trial->state.otp;
	const double celsius = wf_temperature_of(otp->chip, edge->temperature);
	struct wf_timed_refresh refresh;
	WF_TRY(wf_show_otp(trial->session, otp, trial->kinds[edge->mode - 1], celsius, trial->panel,
			   &trial->white, &refresh, err));
	trial->worst_share =
		fmax(trial->worst_share, fabs(refresh.busy_ms / refresh.predicted_ms - 1));
	if (refresh.disagrees)
		conclude(trial, WF_ASSUME_BUSY_TIME, WF_STANDING_FAILS,
			 "at %g C BUSY lasts %.0f ms, and slot %d should take %.0f ms", celsius,
			 refresh.busy_ms, edge->slot, refresh.predicted_ms);
	else
		conclude(trial, WF_ASSUME_BUSY_TIME, WF_STANDING_HOLDS,
			 "%zu bands play within %.1f%% of their predicted time", ++trial->refreshes,
			 100 * trial->worst_share);
	if (!wf_flows_of(otp->chip)->read_lut)
		conclude(trial, WF_ASSUME_BAND_SEARCH, holds_if(!refresh.disagrees),
			 "judged by BUSY time, with each range's upper limit as the temperature");
	return WF_OK;
}

static enum wf_status try_mode(struct trial *trial, uint8_t mode, struct wf_error *err)
{
	const struct wf_otp *otp = &trial->state.otp;
	const int16_t lowest = wf_temperature_lowest(otp->chip);
	const int16_t highest = wf_temperature_highest(otp->chip);
	for (int16_t t = lowest; t <= highest; t++) {
		const int slot = wf_otp_search(otp, t, mode);
		const bool cold_end =
			t == lowest || wf_otp_search(otp, (int16_t)(t - 1), mode) != slot;
		const bool warm_end =
			t == highest || wf_otp_search(otp, (int16_t)(t + 1), mode) != slot;
		const struct edge edge = { slot, t, mode };
		if (slot >= 0 && (cold_end || warm_end) && wf_flows_of(otp->chip)->read_lut)
			WF_TRY(try_loading(trial, &edge, err));
		if (slot >= 0 && warm_end)
			WF_TRY(try_timing(trial, &edge, err));
	}
	return WF_OK;
}

static void leave_untested(struct trial *trial, enum wf_assumption from, const char *why)
{
	for (enum wf_assumption assumption = from; assumption < WF_ASSUMPTION_COUNT; assumption++)
		conclude(trial, assumption, WF_STANDING_UNTESTED, "%s", why);
}

static enum wf_status try_playing(struct trial *trial, struct wf_error *err)
{
	const struct wf_chip *chip = trial->session->chip;
	leave_untested(trial, WF_ASSUME_LUT_READ_BACK, "this chip has nothing of the kind");
	if (chip->otp.option_cells && wf_otp_slots_hold_vcom(chip))
		conclude(trial, WF_ASSUME_VCOM_SOURCE, WF_STANDING_UNTESTED,
			 "the VCOM cell is blank, or the same as every slot's");
	WF_TRY(wf_frame_init(&trial->white, trial->panel, err));
	WF_TRY(try_mode(trial, 1, err));
	/* The glass is white by now, and a partial waveform must not drive it there again. */
	memcpy(trial->white.planes[1], trial->white.planes[0],
	       wf_frame_row_bytes(&trial->white) * trial->white.height);
	return chip->otp.mode_bits ? try_mode(trial, 2, err) : WF_OK;
}

enum wf_status wf_qualify(struct wf_session *session, const struct wf_panel *panel,
			  struct wf_qualification *report, struct wf_error *err)
{
	struct trial trial = { session, panel, report, .kinds = { WF_FULL, WF_PARTIAL } };
	*report = (struct wf_qualification){ 0 };
	leave_untested(&trial, WF_ASSUME_OTP_READ, "it needs the OTP and its map");
	WF_TRY(try_reading(&trial, err));
	if (report->standings[WF_ASSUME_OTP_READ] != WF_STANDING_HOLDS || !session->chip->otp.slots)
		return WF_OK;
	try_blank_value(&trial);
	WF_TRY(try_map(&trial, err));
	const enum wf_status status = report->standings[WF_ASSUME_MAP] == WF_STANDING_HOLDS
					      ? try_playing(&trial, err)
					      : WF_OK;

	/* One that has held at only some bands has not been shown to hold. */
	if (status != WF_OK)
		leave_untested(&trial, WF_ASSUME_LUT_READ_BACK, "the trial was cut short");
	wf_frame_free(&trial.white);
	return status;
}
