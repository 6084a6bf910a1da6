/*
 * The OTP of the UC8176, which the UC8151C is inferred to share: a check code, ascending upper
 * temperature limits, and a block for each range. The chip takes the first range with T <= limit.
 */
#include <string.h>

#include "libwf/codec/infer.h"
#include "libwf/family/uc/uc.h"
#include "libwf/model/names.h"

enum {
	DEFAULTS = 0x020, /* like the whole image, they begin with UC_KEY */
	DEFAULT_PSR = 0x021,
	COLDEST = -128,
	LAST_LIMIT = 127, /* ends the list; a blank 0xFF would read as -1 C */
	TEMPERATURES = 256,
	/* Within a block. */
	PLL = 0,
	LUT = 6,
};

static const uint8_t supply_at[WF_SUPPLY_COUNT] = {
	[WF_SUPPLY_VGH] = 1,  [WF_SUPPLY_VSH1] = 2, [WF_SUPPLY_VSL] = 3,
	[WF_SUPPLY_VSH2] = 4, [WF_SUPPLY_VCOM] = 5,
};

/* The last range has no limit of its own. */
static int limit_of(const struct wf_otp *otp, size_t slot)
{
	if (slot + 1 == otp->chip->otp.slots)
		return LAST_LIMIT;

	const int byte = otp->bytes[otp->chip->otp.ranges + slot];
	return byte > LAST_LIMIT ? byte - TEMPERATURES : byte;
}

static size_t range_count(const struct wf_otp *otp)
{
	size_t last = 0;

	while (limit_of(otp, last) != LAST_LIMIT)
		last++;
	return last + 1;
}

static bool slot_used(const struct wf_otp *otp, size_t slot)
{
	return otp->bytes[0] == UC_KEY && slot < range_count(otp);
}

static int search(const struct wf_otp *otp, int16_t temperature_code, uint8_t mode)
{
	(void)mode;
	for (size_t slot = 0; slot_used(otp, slot); slot++)
		if (temperature_code <= limit_of(otp, slot))
			return (int)slot;
	return -1;
}

static size_t vcom_offset(const struct wf_chip *chip)
{
	(void)chip;
	return supply_at[WF_SUPPLY_VCOM];
}

/* Finds the band for each whole degree, from COLDEST up. */
static enum wf_status map_bands(const struct wf_set *set, const struct wf_band **bands,
				struct wf_error *err)
{
	const struct wf_waveform *owners[TEMPERATURES] = { 0 };
	const struct wf_layout *layout = NULL;

	for (size_t w = 0; w < set->waveform_count; w++) {
		const struct wf_waveform *waveform = &set->waveforms[w];

		for (int i = 0; waveform->in_otp && i < TEMPERATURES; i++) {
			const struct wf_band *band = wf_waveform_band_at(waveform, COLDEST + i);

			if (!band)
				continue;
			if (owners[i] || (layout && layout != band->layout))
				return wf_fail(
					err, WF_UNFIT, waveform->line,
					"the %s's OTP holds one waveform, so '%s' has no room: "
					"choose one with --waveform, or mark the others "
					"otp=\"no\"",
					set->chip->name, waveform->name);
			layout = band->layout;
			owners[i] = waveform;
			bands[i] = band;
		}
	}
	return WF_OK;
}

static enum wf_status encode_block(const struct wf_band *band, size_t slot, struct wf_otp *otp,
				   struct wf_error *err)
{
	struct wf_lut lut;

	if (slot == otp->chip->otp.slots)
		return wf_fail(err, WF_UNFIT, band->line,
			       "too many bands: the %s holds %d temperature ranges",
			       otp->chip->name, otp->chip->otp.slots);
	WF_TRY(wf_lut_encode(band, &lut, err));
	WF_TRY(wf_otp_require_voltages(band, err));
	if (band->rate_code == WF_UNSET)
		return wf_fail(err, WF_UNFIT, band->line,
			       "an OTP range holds the frame rate; give the band one, such as "
			       "rate=\"50\"");

	uint8_t *block = otp->bytes + wf_otp_slot_address(otp->chip, slot);
	block[PLL] = (uint8_t)band->rate_code;
	for (size_t s = 0; s < WF_SUPPLY_COUNT; s++)
		block[supply_at[s]] = (uint8_t)band->voltage_codes[s];
	memcpy(block + LUT, lut.bytes, lut.size);
	return WF_OK;
}

static enum wf_status encode(const struct wf_set *set, struct wf_otp *otp,
			     struct wf_findings *remarks, struct wf_error *err)
{
	const struct wf_band *bands[TEMPERATURES] = { 0 };
	int first = 0;
	int last = TEMPERATURES - 1;
	size_t slot = 0;

	WF_TRY(map_bands(set, bands, err));
	while (first < last && !bands[first])
		first++;
	while (first < last && !bands[last])
		last--;
	if (!bands[first])
		return wf_fail(err, WF_UNFIT, 0,
			       "no band serves a temperature that the chip reads");
	otp->bytes[0] = UC_KEY;
	for (int i = first; i <= last; i++) {
		if (i < last && !bands[i + 1])
			return wf_fail(err, WF_UNFIT, bands[i]->line,
				       "the %s stores only upper limits, so it cannot leave a gap "
				       "above %d C",
				       set->chip->name, COLDEST + i);
		if (i < last && bands[i + 1] == bands[i])
			continue;
		WF_TRY(encode_block(bands[i], slot, otp, err));
		if (slot + 1 < otp->chip->otp.slots)
			otp->bytes[otp->chip->otp.ranges + slot] =
				(uint8_t)(i == last ? LAST_LIMIT : COLDEST + i);
		slot++;
	}
	if (remarks && (first > 1 || last < TEMPERATURES - 1))
		wf_findings_add(
			remarks, "assumed", WF_NOTE, 0,
			"the %s always picks a range: below %d C and above %d C it plays the "
			"nearest band",
			set->chip->name, COLDEST + first, COLDEST + last);
	return WF_OK;
}

static bool block_blank(const struct wf_otp *otp, size_t slot)
{
	const uint8_t *block = otp->bytes + wf_otp_slot_address(otp->chip, slot);

	for (size_t i = 0; i < LUT + otp->chip->layouts[0]->registers[0].size - 2U; i++)
		if (block[i] != otp->chip->otp.blank)
			return false;
	return true;
}

static enum wf_status require_sound(const struct wf_otp *otp, struct wf_error *err)
{
	if (otp->bytes[0] != UC_KEY)
		return wf_fail(
			err, WF_BAD_INPUT, 0,
			"the OTP image is damaged: it begins with 0x%02X, not the check code "
			"0x%02X",
			otp->bytes[0], UC_KEY);
	for (size_t slot = 0; slot < range_count(otp); slot++) {
		if (slot > 0 && limit_of(otp, slot) <= limit_of(otp, slot - 1))
			return wf_fail(err, WF_BAD_INPUT, 0,
				       "the OTP image is damaged: its temperature limits do not "
				       "ascend (%d C, then %d C)",
				       limit_of(otp, slot - 1), limit_of(otp, slot));
		if (block_blank(otp, slot))
			return wf_fail(err, WF_BAD_INPUT, 0,
				       "the OTP image is damaged: the range up to %d C is blank",
				       limit_of(otp, slot));
	}
	return WF_OK;
}

static void decode_slot(const uint8_t *block, struct wf_band *band)
{
	wf_lut_decode(block + LUT, band->layout->size, band);
	band->rate_code = block[PLL];
	for (size_t s = 0; s < WF_SUPPLY_COUNT; s++)
		band->voltage_codes[s] = block[supply_at[s]];
}

static void decode_block(const struct wf_otp *otp, size_t slot, struct wf_band *band,
			 uint8_t *background)
{
	const struct wf_otp_map *map = &otp->chip->otp;
	const size_t address = wf_otp_slot_address(otp->chip, slot);
	decode_slot(otp->bytes + address, band);
	if (slot > 0)
		band->above_c = limit_of(otp, slot - 1);
	band->upto_c = limit_of(otp, slot);
	memset(background + address, map->blank, LUT + (size_t)band->layout->size);
	if (slot + 1 < map->slots)
		background[map->ranges + slot] = map->blank;
}

/* The colour mode is a register. An image says which only if it carries register defaults. */
static enum wf_kind kind_of(const struct wf_otp *otp, const struct wf_set *set)
{
	if (otp->bytes[DEFAULTS] == UC_KEY)
		return otp->bytes[DEFAULT_PSR] & UC_BLACK_WHITE ? WF_FULL : WF_COLOUR;
	return set->panel.red ? WF_COLOUR : WF_FULL;
}

static enum wf_status decode(const struct wf_otp *otp, struct wf_set *set, struct wf_error *err)
{
	const enum wf_kind kind = kind_of(otp, set);
	struct wf_waveform *waveform;

	WF_TRY(require_sound(otp, err));
	WF_TRY(wf_set_add_waveform(set, wf_kind_names[kind], kind, 1, &waveform, err));
	set->otp_background[0] = otp->chip->otp.blank;
	for (size_t slot = 0; slot < range_count(otp); slot++) {
		struct wf_band *band;

		WF_TRY(wf_set_add_band(set, waveform, &band, err));
		decode_block(otp, slot, band, set->otp_background);
	}
	if (kind != WF_COLOUR)
		wf_waveform_settle_kind(waveform);
	return WF_OK;
}

const struct wf_otp_family wf_uc_otp = { encode,      decode,	   search, slot_used,
					 vcom_offset, decode_slot, NULL };
