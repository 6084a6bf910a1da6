#include "libwf/family/uc/blocks.h"

#include <string.h>

enum {
	W2W_REGISTER = 1
};

/* clang-format off */
/* From dumps. The UC8151C is inferred to share it. */
const struct wf_otp_blocks wf_uc8176_blocks = {
	.fields = { { WF_CODE_RATE, 0, 0xFF, 0 }, { WF_SUPPLY_VGH, 1, 0xFF, 0 },
		    { WF_SUPPLY_VSH1, 2, 0xFF, 0 }, { WF_SUPPLY_VSL, 3, 0xFF, 0 },
		    { WF_SUPPLY_VSH2, 4, 0xFF, 0 }, { WF_SUPPLY_VCOM, 5, 0xFF, 0 } },
	.head_size = { 6, 6 }, .defaults = 0x020,
};

/* UC8179c p51. The border ends at VCOM_DC, as after a reset. */
const struct wf_otp_blocks wf_uc8179_blocks = {
	.fields = { { WF_CODE_RATE, 0, 0x0F, 4 }, { WF_SUPPLY_VGH, 0, 0x07, 0 },
		    { WF_SUPPLY_VSH1, 1, 0x3F, 0 }, { WF_SUPPLY_VSL, 2, 0x3F, 0 },
		    { WF_CODE_GATES_ON_TOP, 2, 0xC0, 0 }, { WF_SUPPLY_VSH2, 3, 0x3F, 0 },
		    { WF_CODE_GATES_ON, 4, 0xFF, 0 }, { WF_SUPPLY_VCOM, 5, 0x7F, 0 } },
	.usual_head = { [1] = 0x80 }, .head_size = { 6, 7 }, .colour_skips_w2w = true,
	.defaults = 0x00C, .border = 0x01F,
};

/* UC8253c p53. */
const struct wf_otp_blocks wf_uc8253_blocks = {
	.fields = { { WF_CODE_RATE, 0, 0x1F, 0 }, { WF_SUPPLY_VGH, 1, 0x1F, 0 },
		    { WF_SUPPLY_VSH1, 2, 0x3F, 0 }, { WF_SUPPLY_VSL, 3, 0x3F, 0 },
		    { WF_SUPPLY_VSH2, 4, 0x3F, 0 }, { WF_SUPPLY_VCOM, 5, 0x7F, 0 },
		    { WF_CODE_GATES_ON, 7, 0xFF, 0 }, { WF_CODE_GATES_ON_HIGH, 8, 0xFF, 0 } },
	.head_size = { 9, 9 }, .colour_skips_w2w = true, .defaults = 0x001,
};

/* IL91874 p69, which skips byte 5. */
const struct wf_otp_blocks wf_il91874_blocks = {
	.fields = { { WF_CODE_RATE, 0, 0xFF, 0 }, { WF_SUPPLY_VGH, 1, 0x03, 6 },
		    { WF_SUPPLY_VSH1, 1, 0x3F, 0 }, { WF_SUPPLY_VGH, 2, 0x04, 4 },
		    { WF_SUPPLY_VSL, 2, 0x3F, 0 }, { WF_SUPPLY_VSH2, 3, 0x7F, 0 },
		    { WF_SUPPLY_VCOM, 4, 0x3F, 0 } },
	.usual_head = { [5] = 0xFF }, .head_size = { 6, 6 }, .strict = true, .defaults = 0x020,
};
/* clang-format on */

static size_t head_size(const struct wf_band *band)
{
	return band->chip->otp.blocks->head_size[band->layout->colour_tables];
}

/* How many bytes of a register a block has. */
static size_t stored_size(const struct wf_band *band, size_t r)
{
	const bool skipped = r == W2W_REGISTER && band->layout->colour_tables &&
			     band->chip->otp.blocks->colour_skips_w2w;

	return skipped ? 0 : band->layout->registers[r].size;
}

size_t wf_uc_block_size(const struct wf_band *band)
{
	size_t size = head_size(band);

	for (size_t r = 0; r < UC_TABLES; r++)
		size += stored_size(band, r);
	return size;
}

/* The bits of a byte of the head that belong to no field. */
static uint8_t other_bits(const struct wf_otp_blocks *blocks, size_t at)
{
	unsigned taken = 0;

	for (size_t f = 0; f < UC_FIELDS_MAX; f++)
		if (blocks->fields[f].at == at)
			taken |= (unsigned)blocks->fields[f].bits << blocks->fields[f].shift;
	return (uint8_t)~taken;
}

/* The bits of a setting's byte that the head has. */
static uint8_t stored_bits(const struct wf_otp_blocks *blocks, unsigned code)
{
	uint8_t bits = 0;

	for (size_t f = 0; f < UC_FIELDS_MAX; f++)
		if (blocks->fields[f].code == code)
			bits |= blocks->fields[f].bits;
	return bits;
}

static void decode_head(const uint8_t *head, struct wf_band *band)
{
	const struct wf_otp_blocks *blocks = band->chip->otp.blocks;

	for (unsigned code = 0; code < WF_CODE_RESET; code++) {
		const uint8_t stored = stored_bits(blocks, code);
		uint8_t value = wf_code_after_reset(band->chip, code) & ~stored;

		for (const struct wf_otp_field *field = blocks->fields;
		     field < blocks->fields + UC_FIELDS_MAX; field++)
			if (field->code == code)
				value |= (uint8_t)(head[field->at] >> field->shift & field->bits);
		if (stored)
			wf_band_set_code(band, code, value);
	}
	for (size_t at = 0; at < head_size(band); at++) {
		if ((head[at] & other_bits(blocks, at)) != blocks->usual_head[at]) {
			band->unused.given[band->layout->size + at] = true;
			band->unused.value[band->layout->size + at] = head[at];
		}
	}
}

void wf_uc_block_decode(const uint8_t *block, const uint8_t *border, struct wf_band *band)
{
	const struct wf_layout *layout = band->layout;
	const uint8_t *table = block + head_size(band);
	size_t size = wf_lut_least_size(layout);
	uint8_t bytes[WF_LUT_MAX] = { 0 };

	for (size_t r = 0; r < UC_TABLES; table += stored_size(band, r++))
		memcpy(bytes + layout->registers[r].offset, table, stored_size(band, r));
	if (border && wf_has_bits(border, 0, layout->size - size)) {
		memcpy(bytes + size, border, layout->size - size);
		size = layout->size;
	}
	wf_lut_decode(bytes, size, band);
	decode_head(block, band);
}

static enum wf_status require_room(const struct wf_band *band, struct wf_error *err)
{
	const struct wf_chip *chip = band->chip;

	for (enum wf_supply supply = 0; supply < WF_SUPPLY_COUNT; supply++)
		if (band->voltage_codes[supply] & ~stored_bits(chip->otp.blocks, supply) &
		    ~chip->voltages[supply].other_bits)
			return wf_fail(err, WF_UNFIT, band->line,
				       "the %s's OTP has too few bits for %s code 0x%02X",
				       chip->name, wf_supply_names[supply],
				       band->voltage_codes[supply]);
	if (band->rate_code & ~stored_bits(chip->otp.blocks, WF_CODE_RATE))
		return wf_fail(err, WF_UNFIT, band->line,
			       "the %s's OTP has too few bits for rate code 0x%02X", chip->name,
			       band->rate_code);
	return WF_OK;
}

enum wf_status wf_uc_block_encode(const struct wf_band *band, const struct wf_lut *lut,
				  uint8_t *block, struct wf_error *err)
{
	const struct wf_otp_blocks *blocks = band->chip->otp.blocks;
	const struct wf_layout *layout = band->layout;
	uint8_t *table = block + head_size(band);

	WF_TRY(wf_otp_require_settings(band, err));
	WF_TRY(require_room(band, err));
	for (size_t at = 0; at < head_size(band); at++)
		block[at] = band->unused.given[layout->size + at]
				    ? band->unused.value[layout->size + at] & other_bits(blocks, at)
				    : blocks->usual_head[at];
	for (const struct wf_otp_field *field = blocks->fields;
	     field < blocks->fields + UC_FIELDS_MAX; field++) {
		const int16_t value = wf_band_code(band, field->code);

		if (value != WF_UNSET)
			block[field->at] |= (uint8_t)((value & field->bits) << field->shift);
	}
	for (size_t r = 0; r < UC_TABLES; table += stored_size(band, r++))
		memcpy(table, lut->bytes + layout->registers[r].offset, stored_size(band, r));
	return WF_OK;
}
