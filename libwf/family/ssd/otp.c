/*
 * The OTP of SSD chips: slots of a LUT and its voltages, then a temperature range for each. The
 * chip takes the last slot of the wanted display mode with lower < T <= upper.
 */
#include <math.h>
#include <string.h>

#include "libwf/codec/infer.h"
#include "libwf/family/ssd/ssd.h"
#include "libwf/model/names.h"

struct range {
	int16_t lower, upper;
};

/* The two signed limits are packed little-endian, the lower first: 12 bits each, or 8. */
static unsigned limit_bits(const struct wf_chip *chip)
{
	return chip->otp.steps_per_degree == 16 ? 12 : 8;
}

static size_t range_size(const struct wf_chip *chip)
{
	return 2 * limit_bits(chip) / 8;
}

static size_t range_address(const struct wf_chip *chip, size_t slot)
{
	return chip->otp.ranges + slot * range_size(chip);
}

static int16_t sign_extend(uint32_t value, unsigned bits)
{
	const int32_t sign = 1 << (bits - 1);

	return (int16_t)((((int32_t)value & (2 * sign - 1)) ^ sign) - sign);
}

static struct range read_range(const struct wf_otp *otp, size_t slot)
{
	const unsigned bits = limit_bits(otp->chip);
	uint32_t packed = 0;

	for (size_t i = 0; i < range_size(otp->chip); i++)
		packed |= (uint32_t)otp->bytes[range_address(otp->chip, slot) + i] << 8 * i;
	return (struct range){ sign_extend(packed, bits), sign_extend(packed >> bits, bits) };
}

static void write_range(struct wf_otp *otp, size_t slot, struct range range)
{
	const unsigned bits = limit_bits(otp->chip);
	const uint32_t mask = (1U << bits) - 1;
	const uint32_t packed = ((uint32_t)range.lower & mask) | ((uint32_t)range.upper & mask)
									 << bits;

	for (size_t i = 0; i < range_size(otp->chip); i++)
		otp->bytes[range_address(otp->chip, slot) + i] = (uint8_t)(packed >> 8 * i);
}

static uint8_t mode_of(const struct wf_otp *otp, size_t slot)
{
	return otp->mode_bits >> slot & 1 ? 2 : 1;
}

static bool slot_used(const struct wf_otp *otp, size_t slot)
{
	const struct range range = read_range(otp, slot);

	return range.lower < range.upper;
}

static int search(const struct wf_otp *otp, int16_t temperature_code, uint8_t mode)
{
	for (size_t slot = otp->chip->otp.slots; slot-- > 0;) {
		const struct range range = read_range(otp, slot);

		if ((mode_of(otp, slot) == mode || !otp->chip->otp.mode_bits) &&
		    range.lower < temperature_code && temperature_code <= range.upper)
			return (int)slot;
	}
	return -1;
}

static struct wf_otp_place vcom_place(const struct wf_chip *chip)
{
	const struct wf_layout *layout = chip->layouts[0];
	const uint8_t *vcom = memchr(layout->tail, WF_SUPPLY_VCOM, layout->tail_size);

	if (!vcom)
		return (struct wf_otp_place){ 0 };
	return (struct wf_otp_place){ layout->size + (size_t)(vcom - layout->tail), 0xFF };
}

struct placement {
	size_t next;
	size_t first_free[2]; /* by mode: the file's order must be the order of the search */
	uint64_t taken;
};

static enum wf_status place(struct placement *placed, const struct wf_band *band, size_t *slot,
			    struct wf_error *err)
{
	*slot = band->slot == WF_UNSET ? placed->next : (size_t)band->slot;
	if (*slot >= band->chip->otp.slots)
		return wf_fail(err, WF_UNFIT, band->line,
			       "too many bands: this one needs slot %zu, and the %s has %d, from 0",
			       *slot, band->chip->name, band->chip->otp.slots);
	if (placed->taken >> *slot & 1)
		return wf_fail(err, WF_UNFIT, band->line, "slot %zu already holds another band",
			       *slot);
	if (*slot < placed->first_free[band->mode - 1])
		return wf_fail(
			err, WF_UNFIT, band->line,
			"slot %zu is out of order: a later band of a display mode wins, so it "
			"needs a later slot",
			*slot);
	placed->taken |= (uint64_t)1 << *slot;
	placed->next = placed->first_free[band->mode - 1] = *slot + 1;
	return WF_OK;
}

static enum wf_status require_slots(const struct wf_set *set, struct wf_error *err)
{
	struct placement placed = { 0 };
	size_t slot;

	for (size_t w = 0; w < set->waveform_count; w++) {
		const struct wf_waveform *waveform = &set->waveforms[w];
		for (size_t b = 0; waveform->in_otp && b < waveform->band_count; b++)
			WF_TRY(place(&placed, &waveform->bands[b], &slot, err));
	}
	return WF_OK;
}

static bool serves_all(const struct wf_waveform *waveform)
{
	return waveform->in_otp && waveform->band_count == 1 && isinf(waveform->bands->above_c) &&
	       isinf(waveform->bands->upto_c);
}

/* The checks take tables with no range as a driver's alternatives. In an image, one hides another.
 */
static void remark_on_hidden(const struct wf_set *set, struct wf_findings *remarks)
{
	const struct wf_waveform *winners[2] = { 0 };

	for (size_t w = set->waveform_count; w-- > 0;) {
		const struct wf_waveform *waveform = &set->waveforms[w];
		const struct wf_waveform **winner = &winners[waveform->mode - 1];
		if (!serves_all(waveform))
			continue;
		if (*winner)
			wf_findings_add(
				remarks, "band-shadowed", WF_WARNING, waveform->line,
				"%s: never plays from OTP: '%s' comes later, in display mode %d "
				"too, and serves every temperature; mark one otp=\"no\"",
				waveform->name, (*winner)->name, waveform->mode);
		else
			*winner = waveform;
	}
}

static enum wf_status encode_band(const struct wf_band *band, struct placement *placed,
				  struct wf_otp *otp, struct wf_error *err)
{
	struct wf_lut lut;
	size_t slot;

	WF_TRY(place(placed, band, &slot, err));
	WF_TRY(wf_lut_encode(band, &lut, err));
	WF_TRY(wf_otp_require_settings(band, err));
	if (band->mode == 2 && !otp->chip->otp.mode_bits)
		return wf_fail(err, WF_UNFIT, band->line,
			       "the %s's OTP has no known place for display mode 2; mark this "
			       "waveform otp=\"no\", or give it mode=\"1\"",
			       otp->chip->name);
	memcpy(otp->bytes + wf_otp_slot_address(otp->chip, slot), lut.bytes, lut.size);
	write_range(otp, slot,
		    (struct range){ wf_otp_limit_code(otp->chip, band->above_c),
				    wf_otp_limit_code(otp->chip, band->upto_c) });
	otp->mode_bits |= (uint64_t)(band->mode == 2) << slot;
	return WF_OK;
}

static enum wf_status encode(const struct wf_set *set, struct wf_otp *otp,
			     struct wf_findings *remarks, struct wf_error *err)
{
	struct placement placed = { 0 };

	for (size_t w = 0; w < set->waveform_count; w++) {
		const struct wf_waveform *waveform = &set->waveforms[w];

		for (size_t b = 0; waveform->in_otp && b < waveform->band_count; b++)
			WF_TRY(encode_band(&waveform->bands[b], &placed, otp, err));
	}
	if (remarks)
		remark_on_hidden(set, remarks);
	if (remarks && !wf_otp_slots_hold_vcom(otp->chip))
		wf_findings_add(remarks, "assumed", WF_NOTE, 0,
				"the %s keeps VCOM in a cell of its own, so the image has none",
				otp->chip->name);
	/* Unchecked bytes must not become a waveform that the chip would play. */
	for (size_t slot = 0; slot < otp->chip->otp.slots; slot++)
		if (slot_used(otp, slot) && !(placed.taken >> slot & 1))
			return wf_fail(
				err, WF_UNFIT, 0,
				"<otp> gives slot %zu a temperature range; use a <band> for it",
				slot);
	return WF_OK;
}

static void decode_slot(const struct wf_otp *otp, size_t slot, struct wf_band *band)
{
	const uint8_t *bytes = otp->bytes + wf_otp_slot_address(otp->chip, slot);
	size_t size = otp->chip->otp.slot_size;

	while (size > wf_lut_stated_size(band->layout) && bytes[size - 1] == otp->chip->otp.blank)
		size--;
	wf_lut_decode(bytes, size, band);
}

static void take_band(const struct wf_otp *otp, size_t slot, struct wf_band *band,
		      uint8_t *background)
{
	const struct wf_chip *chip = otp->chip;
	const size_t address = wf_otp_slot_address(chip, slot);
	const struct range range = read_range(otp, slot);

	decode_slot(otp, slot, band);
	band->above_c = wf_temperature_of(chip, range.lower);
	band->upto_c = wf_temperature_of(chip, range.upper);
	memset(background + address, chip->otp.blank, chip->otp.slot_size);
	memset(background + range_address(chip, slot), chip->otp.blank, range_size(chip));
}

static enum wf_status decode_mode(const struct wf_otp *otp, uint8_t mode, size_t *next_slot,
				  struct wf_set *set, struct wf_error *err)
{
	const enum wf_kind kind = mode == 2 ? WF_PARTIAL : WF_FULL;
	struct wf_waveform *waveform = NULL;

	for (size_t slot = 0; slot < otp->chip->otp.slots; slot++) {
		struct wf_band *band;

		if (!slot_used(otp, slot) || mode_of(otp, slot) != mode)
			continue;
		if (!waveform)
			WF_TRY(wf_set_add_waveform(set, wf_kind_names[kind], kind, mode, &waveform,
						   err));
		WF_TRY(wf_set_add_band(set, waveform, &band, err));
		take_band(otp, slot, band, set->otp_background);
		if (slot != *next_slot)
			band->slot = (int16_t)slot;
		*next_slot = slot + 1;
	}
	if (waveform)
		wf_waveform_settle_kind(waveform);
	return WF_OK;
}

static enum wf_status decode(const struct wf_otp *otp, struct wf_set *set, struct wf_error *err)
{
	size_t next_slot = 0;

	WF_TRY(decode_mode(otp, 1, &next_slot, set, err));
	WF_TRY(decode_mode(otp, 2, &next_slot, set, err));
	if (set->waveform_count == 0)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "the OTP image is damaged: no slot has a temperature range that can "
			       "match");
	return WF_OK;
}

const struct wf_otp_family wf_ssd_otp = {
	.encode = encode,
	.decode = decode,
	.search = search,
	.slot_used = slot_used,
	.vcom_place = vcom_place,
	.decode_slot = decode_slot,
	.require_slots = require_slots,
};
