/* The marks by which traffic tells one UC chip from another. */
#include "libwf/family/uc/model.h"

enum {
	JADARD_KEY = 0x4D, /* undocumented, and first in every start-up of that maker's chips */
	UC_SOFT_START = 0x06,
	UC8175_TUNING = 0xD2,
	IL91874_TUNING = 0xF8,
	UC8176_SOURCES = 400,
	UC8276_TABLE_SIZE = 56,
	IL0376_SOURCES = 200,
	IL0376_TABLE_SIZE = 15,
};

static unsigned word(const uint8_t *bytes)
{
	return (unsigned)bytes[0] << 8 | bytes[1];
}

static unsigned resolution_misfit(const struct wf_chip *chip, const struct wf_sent *sent)
{
	const size_t x_size = chip->addressing.x_size;

	if (sent->size != x_size + 2)
		return WF_MISFIT_SIZE;
	return wf_misfit_of_count(x_size > 1 ? word(sent->data) : sent->data[0], chip->sources) +
	       wf_misfit_of_count(word(sent->data + x_size), chip->gates);
}

/* With no resolution sent, the picture's length stands in for it. */
static unsigned image_misfit(const struct wf_chip *chip, size_t size)
{
	if (size == 0 || wf_usual_glass(chip, size).rows > 0)
		return 0;
	return size > (size_t)chip->sources / 8 * chip->gates ? WF_MISFIT_SIZE : WF_MISFIT_COMMAND;
}

/* Drivers leave out empty groups, and pad with zeros, so only what would be cut off counts. */
static unsigned lut_misfit(const struct wf_chip *chip, const struct wf_digest *digest)
{
	unsigned worst = 0;

	for (size_t i = 0; i < UC_TABLES; i++) {
		const struct wf_sent *sent = &digest->sent[UC_LUT_FIRST + i];
		const size_t plain = chip->layouts[0]->registers[i].size,
			     colour = chip->layouts[1]->registers[i].size;
		const size_t room = plain > colour ? plain : colour;

		if (wf_has_bits(sent->data, room, sent->size))
			return WF_MISFIT_HABIT;
		if (sent->size > room)
			worst = WF_MISFIT_SLIGHT;
	}
	return worst;
}

static bool lacks_habit(const struct wf_chip *chip, const struct wf_digest *digest)
{
	const struct wf_sent *sent = digest->sent;
	const bool wide =
		sent[UC_RESOLUTION].size == 4 && word(sent[UC_RESOLUTION].data) > UC8176_SOURCES;

	if (wf_uc_has_areas(chip))
		return !sent[UC_WINDOW_REFRESH].seen && !sent[IL91874_TUNING].seen;
	return wf_uc_has_long_interval(chip) && !wide && sent[UC_DATA_INTERVAL].size < 2;
}

unsigned wf_uc_misfit(const struct wf_chip *chip, const struct wf_digest *digest)
{
	const struct wf_sent *resolution = &digest->sent[UC_RESOLUTION];
	unsigned sum = lut_misfit(chip, digest) + (lacks_habit(chip, digest) ? WF_MISFIT_HABIT : 0);

	if (digest->sent[UC_DATA_INTERVAL].size == 2 && !wf_uc_has_long_interval(chip))
		sum += WF_MISFIT_COMMAND;
	if (resolution->size > 0)
		return sum + resolution_misfit(chip, resolution);
	return sum + image_misfit(chip, digest->sent[UC_WRITE_NEW].size);
}

/* From the start-up sequences of GxEPD2's and Waveshare's drivers for those chips. */
const char *wf_uc_stranger(const struct wf_digest *digest)
{
	const struct wf_sent *sent = digest->sent, *resolution = &sent[UC_RESOLUTION];

	if (sent[UC_PANEL].seen && (resolution->size == 2 || (sent[UC8175_TUNING].size == 1 &&
							      sent[UC_SOFT_START].size == 1)))
		return "UC8175";
	if (resolution->size == 3 && sent[JADARD_KEY].size == 1 && sent[JADARD_KEY].data[0] == 0x55)
		return resolution->data[0] > 128 ? "JD79653A" : "JD79656";
	if (resolution->size == 3 && sent[UC_DATA_INTERVAL].size == 2 && sent[UC_POWER].size >= 4 &&
	    sent[UC_POWER].data[0] == 0x07)
		return "UC8171";
	if (resolution->size == 3 &&
	    (sent[UC_LUT_FIRST].size == IL0376_TABLE_SIZE ||
	     (resolution->data[0] == IL0376_SOURCES && sent[UC_POWER].size == 4 &&
	      sent[UC_POWER].data[0] == 0x07 && sent[UC_POWER].data[3] == 0)))
		return "IL0376F";
	if (resolution->size != 4)
		return NULL;
	if (word(resolution->data) > UC8176_SOURCES && sent[UC_POWER].size >= 2 &&
	    sent[UC_POWER].data[0] == 0x37 && !sent[UC_WRITE_NEW].seen)
		return "UC8159";
	if (word(resolution->data) == UC8176_SOURCES &&
	    sent[UC_LUT_FIRST].size == UC8276_TABLE_SIZE)
		return "UC8276";
	return NULL;
}
