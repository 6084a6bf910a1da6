/*
 * The OTP of UC chips: a check code, ascending upper temperature limits, and a block for each
 * range. The chip takes the first range whose limit holds the temperature. Some chips have a second
 * bank of the same shape, which counts when the first lacks the check code.
 */
#include <string.h>

#include "libwf/codec/infer.h"
#include "libwf/family/uc/blocks.h"
#include "libwf/model/names.h"

enum {
	COLDEST = -128,
	LAST_LIMIT = 127, /* ends the list; a blank 0xFF would read as -1 C */
	TEMPERATURES = 256,
	HEAD_AND_A_TABLE = 48, /* bytes: a block that is blank so far was never burnt */
};

static const uint8_t *bank_of(const struct wf_otp *otp)
{
	return otp->bytes + wf_otp_bank(otp);
}

/* The warmest whole degree of a range. The last has no limit of its own. */
static int limit_of(const struct wf_otp *otp, size_t slot)
{
	const struct wf_otp_map *map = &otp->chip->otp;

	if (slot + 1 == map->slots || bank_of(otp)[map->ranges + slot] == LAST_LIMIT)
		return LAST_LIMIT;
	return (int8_t)bank_of(otp)[map->ranges + slot] - map->blocks->strict;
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
	return bank_of(otp)[0] == UC_KEY && slot < range_count(otp);
}

static int search(const struct wf_otp *otp, int16_t temperature_code, uint8_t mode)
{
	(void)mode;
	for (size_t slot = 0; slot_used(otp, slot); slot++)
		if (temperature_code <= limit_of(otp, slot))
			return (int)slot;
	return -1;
}

static struct wf_otp_place vcom_place(const struct wf_chip *chip)
{
	const struct wf_otp_field *field = chip->otp.blocks->fields;

	while (field->code != WF_SUPPLY_VCOM)
		field++;
	return (struct wf_otp_place){ field->at, field->bits };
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

/*
 * One border table serves all ranges. Bands whose border only rests need not agree on how long, and
 * then leave it empty.
 */
static enum wf_status encode_border(const struct wf_band *band, const struct wf_lut *lut,
				    size_t slot, uint8_t *border, struct wf_error *err)
{
	const size_t at = wf_lut_least_size(band->layout), size = band->layout->size - at;
	bool drives = false;

	if (slot == 0)
		memcpy(border, lut->bytes + at, size);
	if (memcmp(border, lut->bytes + at, size) == 0)
		return WF_OK;
	for (size_t levels = 0; levels < size; levels += UC_GROUP_SIZE)
		drives = drives || border[levels] || lut->bytes[at + levels];
	if (drives)
		return wf_fail(err, WF_UNFIT, band->line,
			       "the %s's OTP has one border table for all temperatures, and this "
			       "band's differs from the coldest's",
			       band->chip->name);
	memset(border, 0, size);
	return WF_OK;
}

static enum wf_status encode_range(const struct wf_band *band, size_t slot, int limit,
				   uint8_t *bank, struct wf_error *err)
{
	const struct wf_chip *chip = band->chip;
	const struct wf_otp_blocks *blocks = chip->otp.blocks;
	struct wf_lut lut;

	if (slot == chip->otp.slots)
		return wf_fail(err, WF_UNFIT, band->line,
			       "too many bands: the %s holds %d temperature ranges", chip->name,
			       chip->otp.slots);
	if (limit + 1 == LAST_LIMIT && blocks->strict)
		return wf_fail(err, WF_UNFIT, band->line, "the %s cannot start a range above %d C",
			       chip->name, limit);
	WF_TRY(wf_lut_encode(band, &lut, err));
	WF_TRY(wf_uc_block_encode(band, &lut, bank + wf_otp_slot_address(chip, slot), err));
	if (slot + 1 < chip->otp.slots)
		bank[chip->otp.ranges + slot] =
			(uint8_t)(limit == LAST_LIMIT ? limit : limit + blocks->strict);
	return blocks->border ? encode_border(band, &lut, slot, bank + blocks->border, err) : WF_OK;
}

static enum wf_status encode(const struct wf_set *set, struct wf_otp *otp,
			     struct wf_findings *remarks, struct wf_error *err)
{
	const struct wf_band *bands[TEMPERATURES] = { 0 };
	uint8_t *bank = otp->bytes + wf_otp_bank(otp);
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
	bank[0] = UC_KEY;
	for (int i = first; i <= last; i++) {
		if (i < last && !bands[i + 1])
			return wf_fail(err, WF_UNFIT, bands[i]->line,
				       "the %s stores only upper limits, so it cannot leave a gap "
				       "above %d C",
				       set->chip->name, COLDEST + i);
		if (i < last && bands[i + 1] == bands[i])
			continue;
		WF_TRY(encode_range(bands[i], slot++, i == last ? LAST_LIMIT : COLDEST + i, bank,
				    err));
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
	const uint8_t *block = bank_of(otp) + wf_otp_slot_address(otp->chip, slot);

	for (size_t i = 0; i < HEAD_AND_A_TABLE; i++)
		if (block[i] != otp->chip->otp.blank)
			return false;
	return true;
}

static enum wf_status require_sound(const struct wf_otp *otp, struct wf_error *err)
{
	if (bank_of(otp)[0] != UC_KEY)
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

static void decode_slot(const struct wf_otp *otp, size_t slot, struct wf_band *band)
{
	const size_t border = otp->chip->otp.blocks->border;

	wf_uc_block_decode(bank_of(otp) + wf_otp_slot_address(otp->chip, slot),
			   border ? bank_of(otp) + border : NULL, band);
}

static void decode_block(const struct wf_otp *otp, size_t slot, struct wf_band *band,
			 uint8_t *background)
{
	const struct wf_otp_map *map = &otp->chip->otp;
	const size_t address = wf_otp_slot_address(otp->chip, slot);
	decode_slot(otp, slot, band);
	if (slot > 0)
		band->above_c = limit_of(otp, slot - 1);
	band->upto_c = limit_of(otp, slot);
	memset(background + address, map->blank, wf_uc_block_size(band));
	if (map->blocks->border)
		memset(background + map->blocks->border, map->blank,
		       band->layout->size - wf_lut_least_size(band->layout));
	if (slot + 1 < map->slots)
		background[map->ranges + slot] = map->blank;
}

static size_t oddities_as(const struct wf_otp *otp, enum wf_kind kind)
{
	struct wf_band band;

	wf_band_init(&band, otp->chip, kind, 1);
	decode_slot(otp, 0, &band);
	return wf_band_oddities(&band);
}

/* The colour mode is a register. An image says which only if it carries register defaults. */
static enum wf_kind kind_of(const struct wf_otp *otp, const struct wf_set *set)
{
	const uint8_t *defaults = bank_of(otp) + otp->chip->otp.blocks->defaults;

	if (otp->has_colour)
		return otp->colour ? WF_COLOUR : WF_FULL;
	if (defaults[0] == UC_KEY)
		return defaults[1] & UC_BLACK_WHITE ? WF_FULL : WF_COLOUR;
	/* Where the two modes' tables lie in different places, the wrong one makes no sense. */
	if (otp->chip->otp.blocks->colour_skips_w2w && !set->panel.red)
		return oddities_as(otp, WF_COLOUR) < oddities_as(otp, WF_FULL) ? WF_COLOUR
									       : WF_FULL;
	return set->panel.red ? WF_COLOUR : WF_FULL;
}

static enum wf_status decode(const struct wf_otp *otp, struct wf_set *set, struct wf_error *err)
{
	const enum wf_kind kind = kind_of(otp, set);
	const size_t second = otp->chip->otp.second_bank;
	struct wf_waveform *waveform;

	WF_TRY(require_sound(otp, err));
	WF_TRY(wf_set_add_waveform(set, wf_kind_names[kind], kind, 1, &waveform, err));
	/* With a key in the second bank, the keys say which bank the bands go back to. */
	if (!second || otp->bytes[second] != UC_KEY)
		set->otp_background[0] = otp->chip->otp.blank;
	for (size_t slot = 0; slot < range_count(otp); slot++) {
		struct wf_band *band;

		WF_TRY(wf_set_add_band(set, waveform, &band, err));
		decode_block(otp, slot, band, set->otp_background + wf_otp_bank(otp));
	}
	if (kind != WF_COLOUR)
		wf_waveform_settle_kind(waveform);
	return WF_OK;
}

const struct wf_otp_family wf_uc_otp = {
	.encode = encode,
	.decode = decode,
	.search = search,
	.slot_used = slot_used,
	.vcom_place = vcom_place,
	.decode_slot = decode_slot,
	.bank_key = UC_KEY,
};
