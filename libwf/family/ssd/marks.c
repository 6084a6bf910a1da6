/* The marks by which traffic tells one SSD chip from another. */
#include "libwf/family/ssd/model.h"

enum {
	SSD1606_LUT_SIZE = 90,
	SSD1673_LUT_SIZE = 29,
	SSD1685_GATES = 384,
};

static unsigned larger(unsigned a, unsigned b)
{
	return a > b ? a : b;
}

static unsigned window_misfit(const struct wf_chip *chip, const struct wf_digest *digest)
{
	const struct wf_sent *x = &digest->sent[SSD_WINDOW_X], *y = &digest->sent[SSD_WINDOW_Y];
	const size_t x_size = chip->addressing.x_size;
	unsigned sum = 0;

	/* Unmasked, since a larger chip's address would wrap into range. */
	if (x->size == 2 * x_size && x_size == 1)
		sum += wf_misfit_of_count(1 + larger(x->data[0], x->data[1]), chip->sources / 8U);
	else if (x->size > 0 && x->size != 2 * x_size)
		sum += WF_MISFIT_SIZE;
	if (y->size >= 4)
		sum += wf_misfit_of_count(1 + larger(y->data[0] | (unsigned)y->data[1] << 8,
						     y->data[2] | (unsigned)y->data[3] << 8),
					  chip->gates);
	if (digest->sent[SSD_WRITE_NEW].size > (chip->sources / 8U + 1) * (chip->gates + 1U))
		sum += WF_MISFIT_SIZE;
	return sum;
}

/* Drivers send the whole array, voltages and all, or miscount by a byte. */
static unsigned lut_misfit(const struct wf_chip *chip, size_t size)
{
	const struct wf_layout *layout = chip->layouts[0];

	if (size == 0 || size == layout->size)
		return 0;
	if (size == (size_t)layout->size + layout->tail_size)
		return WF_MISFIT_SLIGHT;
	return size + 1 >= layout->size && size < (size_t)layout->size + layout->tail_size
		       ? WF_MISFIT_HABIT
		       : WF_MISFIT_LUT;
}

/* The datasheets' start-up sequences have these, and so has every driver that we know. */
static bool lacks_habit(const struct wf_chip *chip, const struct wf_digest *digest)
{
	if (wf_command_find(chip, SSD_ANALOG_BLOCK))
		return !digest->sent[SSD_ANALOG_BLOCK].seen;
	if (wf_ssd_writes_one_plane(chip))
		return !digest->sent[SSD_DUMMY_LINES].seen || !digest->sent[SSD_LUT].seen;
	return false;
}

unsigned wf_ssd_misfit(const struct wf_chip *chip, const struct wf_digest *digest)
{
	const struct wf_sent *gates = &digest->sent[SSD_GATES];
	unsigned sum = window_misfit(chip, digest) + lut_misfit(chip, digest->sent[SSD_LUT].size);

	/* Working drivers ask for more gates than there are. */
	if (gates->size >= 2 && (gates->data[0] | gates->data[1] << 8) > chip->gates)
		sum += WF_MISFIT_COMMAND;
	return sum + (lacks_habit(chip, digest) ? WF_MISFIT_HABIT : 0);
}

const char *wf_ssd_stranger(const struct wf_digest *digest)
{
	const struct wf_sent *lut = &digest->sent[SSD_LUT], *gates = &digest->sent[SSD_GATES];

	/* Its rows have one address byte. */
	if (lut->size == SSD1606_LUT_SIZE && digest->sent[SSD_WINDOW_Y].size != 4)
		return "SSD1606";
	/*
	 * Drivers pad this LUT to the SSD1608's length. Its times begin at byte 16, so on that chip
	 * it would have eight idle phases and then live ones.
	 */
	if ((lut->size == SSD1673_LUT_SIZE || lut->size == SSD1673_LUT_SIZE + 1) &&
	    !wf_has_bits(lut->data, 8, 16) && lut->data[16] != 0)
		return "SSD1673";
	if (gates->size >= 2 && (gates->data[0] | gates->data[1] << 8) + 1 == SSD1685_GATES &&
	    digest->sent[SSD_WINDOW_X].size == 2 && digest->sent[SSD_WINDOW_Y].size == 4 &&
	    !digest->sent[SSD_ANALOG_BLOCK].seen)
		return "SSD1685";
	return NULL;
}
