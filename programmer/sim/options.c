#include "programmer/sim/options.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "libwf/base/words.h"

enum key {
	KEY_CHIP,
	KEY_STATE,
	KEY_PANEL,
	KEY_PICTURE,
	KEY_VCOM,
	KEY_TEMP,
	KEY_TIME,
	KEY_FAULT,
	KEY_SEED,
	KEY_NOISE,
	KEY_OTP,
	KEY_SIZE,
	KEY_RED,
	KEY_COUNT
};

static const char *const keys[KEY_COUNT] = {
	[KEY_CHIP] = "chip",	   [KEY_STATE] = "state", [KEY_PANEL] = "panel",
	[KEY_PICTURE] = "picture", [KEY_VCOM] = "vcom",	  [KEY_TEMP] = "temp",
	[KEY_TIME] = "time",	   [KEY_FAULT] = "fault", [KEY_SEED] = "seed",
	[KEY_NOISE] = "noise",	   [KEY_OTP] = "otp",	  [KEY_SIZE] = "size",
	[KEY_RED] = "red",
};

static const char *const fault_names[WF_SIM_FAULT_COUNT] = {
	[WF_SIM_NO_PANEL] = "no-panel",
	[WF_SIM_STUCK_BUSY] = "stuck-busy",
	[WF_SIM_NO_VPP] = "no-vpp",
	[WF_SIM_LOW_SUPPLY] = "low-supply",
	[WF_SIM_STUCK_BIT] = "stuck-bit",
	[WF_SIM_SILENT_BURN] = "silent-burn",
	[WF_SIM_CORRUPT_READ] = "corrupt-read",
	[WF_SIM_UNPLUG] = "unplug",
	[WF_SIM_POWER_LOSS] = "power-loss",
	[WF_SIM_BROWN_OUT] = "brown-out",
	[WF_SIM_INTERRUPT] = "interrupt",
	[WF_SIM_KILL] = "kill",
	[WF_SIM_NO_LUT_READ] = "no-lut-read",
	[WF_SIM_NO_OTP_READ] = "no-otp-read",
	[WF_SIM_SILENT_SENSE] = "silent-sense",
	[WF_SIM_FAST_BURN] = "fast-burn",
};

void wf_sim_options_init(struct wf_sim_options *options)
{
	*options = (struct wf_sim_options){ .vcom_volts = NAN, .temperature_c = NAN, .seed = 1 };
}

static enum wf_status read_count(const char *what, const char *text, uint32_t *count,
				 struct wf_error *err)
{
	uint64_t value;

	if (!wf_parse_unsigned(text, &value) || value > UINT32_MAX)
		return wf_fail(err, WF_BAD_INPUT, 0, "%s takes a whole number, not '%s'", what,
			       text);
	*count = (uint32_t)value;
	return WF_OK;
}

static enum wf_status read_number(const char *key, const char *text, double min, double max,
				  double *value, struct wf_error *err)
{
	if (!wf_parse_number(text, value) || *value < min || *value > max)
		return wf_fail(err, WF_BAD_INPUT, 0, "%s takes a number from %g to %g, not '%s'",
			       key, min, max, text);
	return WF_OK;
}

static enum wf_status read_path(const char *key, const char *text, char *path, struct wf_error *err)
{
	if (strcmp(text, "-") == 0 || !wf_copy_text(path, WF_SIM_PATH_MAX, text))
		return wf_fail(err, WF_BAD_INPUT, 0, "%s takes a file's name, of under %d bytes",
			       key, WF_SIM_PATH_MAX);
	return WF_OK;
}

static enum wf_status read_fault(struct wf_sim_options *options, const char *text,
				 struct wf_error *err)
{
	char name[64];
	size_t fault;

	snprintf(name, sizeof(name), "%s", text);

	char *at = strchr(name, '@');

	if (at)
		*at++ = '\0';
	WF_TRY(wf_choose(name, fault_names, WF_SIM_FAULT_COUNT, "fault", 0, &fault, err));
	options->faults[fault].seeded = true;
	options->faults[fault].at = 0;
	return at ? read_count("a fault's @", at, &options->faults[fault].at, err) : WF_OK;
}

static enum wf_status read_switch(const char *key, const char *text, const char *off,
				  const char *on, bool *value, struct wf_error *err)
{
	const char *const names[] = { off, on };
	size_t index;

	WF_TRY(wf_choose(text, names, WF_COUNT(names), key, 0, &index, err));
	*value = index == 1;
	return WF_OK;
}

static enum wf_status read_size(struct wf_sim_options *options, const char *text,
				struct wf_error *err)
{
	char copy[16];
	char *cross = wf_copy_text(copy, sizeof(copy), text) ? strpbrk(copy, "xX") : NULL;
	uint64_t width, height;

	if (cross)
		*cross = '\0';
	if (!cross || !wf_parse_unsigned(copy, &width) || !wf_parse_unsigned(cross + 1, &height) ||
	    width == 0 || height == 0 || width > UINT16_MAX || height > UINT16_MAX)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "size takes the pixels along the sources and the gates, as in "
			       "128x296, not '%s'",
			       text);
	options->width = (unsigned)width;
	options->height = (unsigned)height;
	return WF_OK;
}

enum wf_status wf_sim_option(struct wf_sim_options *options, const char *key, const char *value,
			     struct wf_error *err)
{
	size_t index;

	WF_TRY(wf_choose(key, keys, KEY_COUNT, "simulator option", 0, &index, err));
	switch (index) {
	case KEY_CHIP:
		return wf_chip_find(value, &options->chip, err);
	case KEY_STATE:
		return read_path(key, value, options->state, err);
	case KEY_PANEL:
		return wf_panel_find(value, &options->panel, err);
	case KEY_PICTURE:
		return read_path(key, value, options->picture, err);
	case KEY_VCOM:
		return read_number(key, value, WF_SIM_LOWEST_VCOM, 0, &options->vcom_volts, err);
	case KEY_NOISE:
		return read_number(key, value, 0, -WF_SIM_LOWEST_VCOM, &options->noise_volts, err);
	case KEY_TEMP:
		return read_number(key, value, WF_SIM_COLDEST_C, WF_SIM_WARMEST_C,
				   &options->temperature_c, err);
	case KEY_TIME:
		return read_switch("time", value, "virtual", "real", &options->real_time, err);
	case KEY_OTP:
		return read_switch("otp", value, "blank", "factory", &options->factory, err);
	case KEY_RED:
		return read_switch("answer for red", value, "no", "yes", &options->red, err);
	case KEY_SIZE:
		return read_size(options, value, err);
	case KEY_FAULT:
		return read_fault(options, value, err);
	default:
		return read_count(key, value, &options->seed, err);
	}
}
