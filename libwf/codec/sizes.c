#include "libwf/codec/sizes.h"

bool wf_chip_takes_whole(const struct wf_chip *chip, size_t size)
{
	if (size >= WF_SMALLEST_IMAGE)
		return size == chip->otp.size;
	return wf_lut_size_whole(chip->layouts[0], size) ||
	       wf_lut_size_whole(chip->layouts[1], size);
}

const struct wf_chip *wf_chip_for_size(size_t size)
{
	WF_FOR_EACH_CHIP(chip)
	if (wf_chip_takes_whole(chip, size))
		return chip;
	WF_FOR_EACH_CHIP(chip)
	if (wf_lut_size_fits(chip->layouts[0], size))
		return chip;
	return NULL;
}

static void append_sizes(const struct wf_chip *chip, struct wf_error *err)
{
	const struct wf_layout *layout = chip->layouts[0];

	wf_error_append(err, "the %s takes %zu", chip->name, wf_lut_least_size(layout));
	if (layout->tail_size)
		wf_error_append(err, ", or %d with voltages", layout->size + layout->tail_size);
	else if (wf_lut_is_split(chip))
		wf_error_append(err, " (%d + 4 x %d)", layout->registers[0].size,
				layout->registers[1].size);
	if (chip->layouts[1]->size != layout->size)
		wf_error_append(err, " in black/white and %zu with --kind colour",
				wf_lut_least_size(chip->layouts[1]));
	if (chip->otp.size >= WF_SMALLEST_IMAGE)
		wf_error_append(err, ", or an OTP image of %d", chip->otp.size);
}

enum wf_status wf_wrong_size(const struct wf_chip *chip, size_t size, int line,
			     struct wf_error *err)
{
	const struct wf_chip *fits = wf_chip_for_size(size);
	const bool near_image = chip && !fits && size >= WF_SMALLEST_IMAGE &&
				size > chip->otp.size * 9U / 10 && size < chip->otp.size * 11U / 10;
	const char *separator = "";

	wf_error_set(err, line, "%sfound %zu bytes, but ",
		     near_image ? "the OTP dump is damaged: " : "", size);
	WF_FOR_EACH_CHIP(each)
	{
		if (each != (chip ? chip : wf_chip_for_size(each->layouts[0]->size)))
			continue;
		wf_error_append(err, "%s", separator);
		append_sizes(each, err);
		separator = "; ";
	}
	if (fits && fits != chip)
		wf_error_append(err, "; %zu bytes fit the %s", size, fits->name);
	else if (size >= WF_SMALLEST_IMAGE && !near_image)
		wf_error_append(err, "; if this is an OTP dump, it is damaged");
	return WF_BAD_INPUT;
}
