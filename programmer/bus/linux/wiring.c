#include "programmer/bus/linux/wiring.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "libwf/base/words.h"
#include "programmer/bus/options.h"

/* The first keys are the lines. */
enum key {
	KEY_BOARD = WF_LINE_COUNT,
	KEY_SPI,
	KEY_GPIO,
	KEY_MHZ,
	KEY_READ,
	KEY_COUNT
};

static const char *const keys[KEY_COUNT] = { "vpp", "power", "busy", "reset", "dc",  "cs",  "scl",
					     "sda", "board", "spi",  "gpio",  "mhz", "read" };

enum {
	RESET_PULSE_US = 10000,
	/* Waveshare's boards cut the panel's supply if RES# stays low for long. */
	BRIEF_RESET_PULSE_US = 2000,
	/* SPI0 on a Raspberry Pi's header. */
	PI_CE0 = 8,
	PI_MOSI = 10,
	PI_SCLK = 11,
};

/* From the makers' drivers: epdconfig.py, Adafruit_CircuitPython_EPD's examples, and inky.py. */
static const struct wf_linux_board boards[] = {
	{ "waveshare", "dc=25,busy=24,reset=17,power=18:high", BRIEF_RESET_PULSE_US },
	{ "adafruit", "dc=22,busy=17,reset=27", RESET_PULSE_US },
	{ "inky", "dc=22,busy=17,reset=27,mhz=0.488", RESET_PULSE_US },
};

const struct wf_linux_board *wf_linux_board_at(size_t index)
{
	return index < WF_COUNT(boards) ? &boards[index] : NULL;
}

const char *wf_line_role_name(enum wf_line_role role)
{
	return keys[role];
}

struct reading {
	struct wf_linux_wiring *wiring;
	bool given[KEY_COUNT];
	bool of_board; /* the preset's options fill in what the user has left open */
};

static bool is_switch(size_t role)
{
	return role == WF_LINE_VPP || role == WF_LINE_POWER;
}

static enum wf_status read_line(size_t role, const char *value, struct wf_linux_wiring *wiring,
				struct wf_error *err)
{
	char pin[WF_BUS_PIN_NAME_MAX];
	uint64_t offset;

	if (is_switch(role) && wf_same_word(value, "none"))
		return WF_OK;
	if (is_switch(role))
		WF_TRY(wf_bus_option_switch(value, "5:low", pin, &wiring->active_low[role], err));
	if (!wf_parse_unsigned(is_switch(role) ? pin : value, &offset) || offset > UINT16_MAX)
		return wf_fail(
			err, WF_BAD_INPUT, 0,
			"give the line's number on the GPIO chip, such as 17; on a Raspberry "
			"Pi that is its GPIO number, not its place on the header");
	wiring->lines[role] = (int32_t)offset;
	return WF_OK;
}

static enum wf_status read_board(const char *value, struct wf_linux_wiring *wiring,
				 struct wf_error *err)
{
	struct wf_lookup lookup = { .word = value };

	for (size_t i = 0; i < WF_COUNT(boards); i++) {
		if (wf_lookup_offer(&lookup, boards[i].name)) {
			wiring->board = &boards[i];
			return WF_OK;
		}
	}
	wf_lookup_explain(&lookup, "board", 0, err);
	return WF_BAD_INPUT;
}

/* "0.0" and "spidev0.0" both stand for /dev/spidev0.0. Anything else is kept as it is. */
static enum wf_status read_device(const char *value, const char *stem, char *path,
				  struct wf_error *err)
{
	const bool numbered =
		isdigit((unsigned char)value[0]) && !value[strspn(value, "0123456789.")];
	const bool named = strncmp(value, stem, strlen(stem)) == 0;

	if (snprintf(path, WF_DEVICE_PATH_MAX, "%s%s%s", numbered || named ? "/dev/" : "",
		     numbered ? stem : "", value) >= WF_DEVICE_PATH_MAX)
		return wf_fail(err, WF_BAD_INPUT, 0, "a device's path has under %d bytes",
			       WF_DEVICE_PATH_MAX);
	return WF_OK;
}

static enum wf_status read_option(size_t key, const char *value, struct wf_linux_wiring *wiring,
				  struct wf_error *err)
{
	switch (key) {
	case KEY_BOARD:
		return read_board(value, wiring, err);
	case KEY_SPI:
		return wf_same_word(value, "none") ? WF_OK
						   : read_device(value, "spidev", wiring->spi, err);
	case KEY_GPIO:
		return read_device(value, "gpiochip", wiring->gpio, err);
	case KEY_MHZ:
		return wf_bus_option_clock(value, &wiring->write_hz, &wiring->read_hz, err);
	case KEY_READ:
		return wf_bus_option_write_only(value, &wiring->write_only, err);
	default:
		return read_line(key, value, wiring, err);
	}
}

static enum wf_status take_option(void *target, const char *name, const char *value,
				  struct wf_error *err)
{
	struct reading *reading = target;
	size_t key;

	WF_TRY(wf_choose(name, keys, KEY_COUNT, "linux option", 0, &key, err));
	if (reading->given[key] && reading->of_board)
		return WF_OK;
	if (reading->given[key])
		return wf_fail(err, WF_BAD_INPUT, 0, "linux option '%s' is given twice", keys[key]);
	reading->given[key] = !reading->of_board;

	const enum wf_status status = read_option(key, value, reading->wiring, err);

	if (status != WF_OK)
		wf_error_prefix(err, "%s=%.80s: ", keys[key], value);
	return status;
}

static void fill_in(struct reading *reading, enum wf_line_role role, int32_t offset)
{
	if (!reading->given[role])
		reading->wiring->lines[role] = offset;
}

/* Every preset is on SPI0, whose pins become plain lines under spi=none. */
static enum wf_status apply_board(struct reading *reading, struct wf_error *err)
{
	struct wf_linux_wiring *wiring = reading->wiring;

	reading->of_board = true;
	WF_TRY(wf_bus_options_read(wiring->board->options, take_option, reading, err));
	wiring->reset_pulse_us = wiring->board->reset_pulse_us;
	if (!reading->given[KEY_SPI])
		strcpy(wiring->spi, WF_PI_SPI);
	if (!wiring->spi[0]) {
		fill_in(reading, WF_LINE_CS, PI_CE0);
		fill_in(reading, WF_LINE_SCL, PI_SCLK);
		fill_in(reading, WF_LINE_SDA, PI_MOSI);
	} else if (strcmp(wiring->spi, WF_PI_SPI) == 0) {
		fill_in(reading, WF_LINE_CS, PI_CE0);
		wiring->cs_of_spi = wiring->lines[WF_LINE_CS] == PI_CE0;
	}
	return WF_OK;
}

static enum wf_status check_complete(const struct reading *reading, struct wf_error *err)
{
	const struct wf_linux_wiring *wiring = reading->wiring;
	const size_t last_needed = wiring->spi[0] ? WF_LINE_DC : WF_LINE_SDA;
	const char *missing = NULL;

	for (size_t role = WF_LINE_BUSY; !missing && role <= last_needed; role++)
		if (wiring->lines[role] == WF_NO_LINE)
			missing = keys[role];
	if (!wiring->board && !reading->given[KEY_GPIO])
		missing = keys[KEY_GPIO];
	if (!wiring->board && !reading->given[KEY_SPI] && !reading->given[WF_LINE_SCL])
		missing = keys[KEY_SPI];
	if (!missing)
		return WF_OK;
	wf_error_set(err, 0,
		     "-p linux lacks %s=; give spi=0.0,gpio=0,dc=N,busy=N,reset=N, or one of",
		     missing);
	for (size_t i = 0; i < WF_COUNT(boards); i++)
		wf_error_append(err, "%s board=%s", i ? "," : "", boards[i].name);
	return WF_BAD_INPUT;
}

static enum wf_status check_conflicts(const struct reading *reading, struct wf_error *err)
{
	const struct wf_linux_wiring *wiring = reading->wiring;

	if (wiring->spi[0] && (reading->given[WF_LINE_SCL] || reading->given[WF_LINE_SDA]))
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "scl and sda are for spi=none; an SPI device has its own");
	if (!wiring->spi[0] && reading->given[KEY_MHZ])
		return wf_fail(
			err, WF_BAD_INPUT, 0,
			"mhz is for an SPI device; GPIO lines go at the pace of system calls");
	for (size_t a = 0; a < WF_LINE_COUNT; a++) {
		const int32_t offset = wiring->lines[a];

		for (size_t b = 0; b < a; b++)
			if (offset != WF_NO_LINE && offset == wiring->lines[b])
				return wf_fail(err, WF_BAD_INPUT, 0,
					       "%s and %s are both on line %d; move one of them",
					       keys[b], keys[a], offset);
	}
	return WF_OK;
}

enum wf_status wf_linux_wiring_parse(const char *options, struct wf_linux_wiring *wiring,
				     struct wf_error *err)
{
	struct reading reading = { .wiring = wiring };

	*wiring = (struct wf_linux_wiring){ .write_hz = WF_BUS_READ_HZ,
					    .read_hz = WF_BUS_READ_HZ,
					    .reset_pulse_us = RESET_PULSE_US };
	for (size_t role = 0; role < WF_LINE_COUNT; role++)
		wiring->lines[role] = WF_NO_LINE;
	WF_TRY(wf_bus_options_read(options, take_option, &reading, err));
	if (wiring->board)
		WF_TRY(apply_board(&reading, err));
	WF_TRY(check_complete(&reading, err));
	return check_conflicts(&reading, err);
}

bool wf_linux_wiring_takes_pi_spi(const struct wf_linux_wiring *wiring)
{
	for (size_t role = 0; role < WF_LINE_COUNT; role++)
		if (wiring->lines[role] == PI_MOSI || wiring->lines[role] == PI_SCLK)
			return true;
	return false;
}

void wf_linux_wiring_describe(const struct wf_linux_wiring *wiring, struct wf_buffer *text)
{
	if (wiring->board)
		wf_buffer_printf(text, "board=%s,", wiring->board->name);
	if (wiring->spi[0])
		wf_buffer_printf(text, "mhz=%g", wiring->write_hz / 1e6);
	else
		wf_buffer_puts(text, "spi=none");
	for (size_t role = 0; role < WF_LINE_COUNT; role++) {
		if (wiring->lines[role] == WF_NO_LINE)
			continue;
		wf_buffer_printf(text, ",%s=%d", keys[role], wiring->lines[role]);
		if (is_switch(role))
			wf_buffer_puts(text, wiring->active_low[role] ? ":low" : ":high");
	}
}
