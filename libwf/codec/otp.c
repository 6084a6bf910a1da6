#include "libwf/codec/otp.h"

#include <math.h>
#include <string.h>

#include "libwf/codec/otp_family.h"

void wf_otp_init_blank(struct wf_otp *otp, const struct wf_chip *chip)
{
	otp->chip = chip;
	otp->mode_bits = 0;
	otp->has_colour = otp->colour = false;
	memset(otp->bytes, chip->otp.blank, sizeof(otp->bytes));
}

bool wf_otp_reserved(const struct wf_chip *chip, size_t address)
{
	const struct wf_span reserved = chip->otp.reserved;

	return address >= reserved.offset && address - reserved.offset < reserved.size;
}

static bool filled_with(const struct wf_otp *otp, uint8_t byte)
{
	for (size_t i = 0; i < otp->chip->otp.size; i++)
		if (otp->bytes[i] != byte && !wf_otp_reserved(otp->chip, i))
			return false;
	return true;
}

bool wf_otp_is_blank(const struct wf_otp *otp)
{
	return filled_with(otp, otp->chip->otp.blank);
}

static enum wf_status require_map(const struct wf_chip *chip, struct wf_error *err)
{
	if (chip->otp.slots)
		return WF_OK;
	return wf_fail(
		err, WF_UNFIT, 0,
		"the layout of the %s's OTP is not published in full, so its image can be neither "
		"built nor decoded",
		chip->name);
}

static enum wf_status require_a_waveform(const struct wf_set *set, struct wf_error *err)
{
	for (size_t w = 0; w < set->waveform_count; w++)
		if (set->waveforms[w].in_otp && set->waveforms[w].band_count)
			return WF_OK;
	return wf_fail(err, WF_BAD_INPUT, 0,
		       "every waveform is marked otp=\"no\"; choose one with --waveform");
}

enum wf_status wf_otp_encode(const struct wf_set *set, struct wf_otp *otp,
			     struct wf_findings *remarks, struct wf_error *err)
{
	enum wf_status status = require_map(set->chip, err);

	wf_otp_init_blank(otp, set->chip);
	memcpy(otp->bytes, set->otp_background, set->chip->otp.size);
	if (status == WF_OK)
		status = require_a_waveform(set, err);
	if (status == WF_OK)
		status = set->chip->family->otp->encode(set, otp, remarks, err);
	if (status != WF_OK)
		wf_error_blame(err, set->file);
	return status;
}

enum wf_status wf_otp_decode(const struct wf_otp *otp, struct wf_set *set, struct wf_error *err)
{
	if (wf_otp_is_blank(otp))
		return wf_fail(err, WF_BAD_INPUT, 0, "the OTP image is blank: every byte is 0x%02X",
			       otp->chip->otp.blank);
	if (filled_with(otp, (uint8_t)~otp->chip->otp.blank))
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "the OTP image is damaged: every byte is 0x%02X, as when the chip "
			       "does not answer a read",
			       otp->bytes[0]);
	if (require_map(otp->chip, err) != WF_OK)
		return WF_BAD_INPUT;
	memcpy(set->otp_background, otp->bytes, otp->chip->otp.size);
	return otp->chip->family->otp->decode(otp, set, err);
}

int wf_otp_search(const struct wf_otp *otp, int16_t temperature_code, uint8_t mode)
{
	if (!otp->chip->otp.slots)
		return -1;
	return otp->chip->family->otp->search(otp, temperature_code, mode);
}

bool wf_otp_slot_used(const struct wf_otp *otp, size_t slot)
{
	return slot < otp->chip->otp.slots && otp->chip->family->otp->slot_used(otp, slot);
}

enum wf_status wf_otp_require_slots(const struct wf_set *set, struct wf_error *err)
{
	const struct wf_otp_family *family = set->chip->family->otp;

	return family->require_slots && set->chip->otp.slots ? family->require_slots(set, err)
							     : WF_OK;
}

void wf_otp_decode_slot(const struct wf_otp *otp, size_t slot, struct wf_band *band)
{
	otp->chip->family->otp->decode_slot(otp, slot, band);
}

size_t wf_otp_slot_address(const struct wf_chip *chip, size_t slot)
{
	return chip->otp.first_slot + slot * chip->otp.slot_size;
}

size_t wf_otp_bank(const struct wf_otp *otp)
{
	const uint8_t key = otp->chip->family->otp->bank_key;
	const size_t second = otp->chip->otp.second_bank;

	return otp->bytes[0] != key && otp->bytes[second] == key ? second : 0;
}

bool wf_otp_slots_hold_vcom(const struct wf_chip *chip)
{
	return chip->otp.slots && chip->family->otp->vcom_place(chip).bits != 0;
}

size_t wf_otp_vcom_address(const struct wf_chip *chip, size_t slot)
{
	return wf_otp_slot_address(chip, slot) + chip->family->otp->vcom_place(chip).offset;
}

uint8_t wf_otp_vcom_code(const struct wf_otp *otp, size_t slot)
{
	return otp->bytes[wf_otp_bank(otp) + wf_otp_vcom_address(otp->chip, slot)];
}

bool wf_otp_vcom_fits(const struct wf_chip *chip, uint8_t code)
{
	return !wf_otp_slots_hold_vcom(chip) || !(code & ~chip->family->otp->vcom_place(chip).bits);
}

enum wf_status wf_otp_require_settings(const struct wf_band *band, struct wf_error *err)
{
	size_t missing = 0;

	for (size_t s = 0; s < WF_SUPPLY_COUNT; s++) {
		if (band->voltage_codes[s] != WF_UNSET ||
		    (s == WF_SUPPLY_VCOM && !wf_otp_slots_hold_vcom(band->chip)))
			continue;
		if (missing++ == 0)
			wf_error_set(err, band->line, "an OTP slot holds %s; add to <voltages>: %s",
				     wf_otp_slots_hold_vcom(band->chip) ? "all five voltages"
									: "every voltage but vcom",
				     wf_supply_names[s]);
		else
			wf_error_append(err, ", %s", wf_supply_names[s]);
	}
	if (missing)
		return WF_UNFIT;
	if (band->rate_code == WF_UNSET && !band->chip->rates.in_lut)
		return wf_fail(err, WF_UNFIT, band->line,
			       "an OTP range holds the frame rate; give the band one, such as "
			       "rate=\"50\"");
	return WF_OK;
}

int16_t wf_otp_limit_code(const struct wf_chip *chip, double celsius)
{
	if (isfinite(celsius))
		return (int16_t)(celsius * chip->otp.steps_per_degree);
	if (celsius < 0)
		return wf_temperature_lowest(chip);
	return wf_temperature_highest(chip);
}
