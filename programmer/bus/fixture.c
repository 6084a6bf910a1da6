#include "programmer/bus/fixture.h"

#include <stdio.h>
#include <string.h>

#include "libwf/base/words.h"
#include "programmer/bus/options.h"

/* The first keys are the signals. */
enum key {
	KEY_SERIAL = WF_SIGNAL_COUNT,
	KEY_USB,
	KEY_CHANNEL,
	KEY_WIRES,
	KEY_MHZ,
	KEY_READ,
	KEY_COUNT
};

static const char *const keys[KEY_COUNT] = { "cs",     "dc",  "busy",	 "reset", "power", "vpp",
					     "serial", "usb", "channel", "wires", "mhz",   "read" };

/* AD0 to AD2 are the chip's clock, data out and data in. */
static const char *const pin_names[16] = { NULL,  NULL,	 NULL,	"ad3", "ad4", "ad5", "ad6", "ad7",
					   "ac0", "ac1", "ac2", "ac3", "ac4", "ac5", "ac6", "ac7" };

enum {
	DTR_PIN = 1 << 4, /* AD4, an output whenever the adapter is a serial port */
};

static const char *pin_name(uint16_t pin)
{
	size_t number = 0;

	while (pin >>= 1)
		number++;
	return pin_names[number];
}

static enum wf_status read_pin(const char *name, uint16_t *pin, struct wf_error *err)
{
	size_t number;

	WF_TRY(wf_choose(name, pin_names, WF_COUNT(pin_names), "pin", 0, &number, err));
	*pin = (uint16_t)(1U << number);
	return WF_OK;
}

static enum wf_status read_switch(const char *value, uint16_t *pin, uint16_t *active_low,
				  struct wf_error *err)
{
	char name[WF_BUS_PIN_NAME_MAX];
	bool low;

	WF_TRY(wf_bus_option_switch(value, "ad7:low", name, &low, err));
	WF_TRY(read_pin(name, pin, err));
	if (low)
		*active_low |= *pin;
	return WF_OK;
}

static enum wf_status read_usb(const char *value, struct wf_ftdi_fixture *fixture,
			       struct wf_error *err)
{
	char text[sizeof(fixture->usb)];
	char *slash = wf_copy_text(text, sizeof(text), value) ? strchr(text, '/') : NULL;
	uint64_t bus, address;

	if (slash)
		*slash = '\0';
	if (!slash || !wf_parse_unsigned(text, &bus) || !wf_parse_unsigned(slash + 1, &address) ||
	    bus > UINT8_MAX || address > UINT8_MAX)
		return wf_fail(err, WF_BAD_INPUT, 0, "give the bus and address, as in 1/12");
	snprintf(fixture->usb, sizeof(fixture->usb), "%u/%u", (uint8_t)bus, (uint8_t)address);
	return WF_OK;
}

static enum wf_status read_option(size_t key, const char *value, struct wf_ftdi_fixture *fixture,
				  struct wf_error *err)
{
	static const char *const channels[] = { "a", "b" };
	static const char *const wire_counts[] = { "3", "4" };
	size_t choice;

	switch (key) {
	case WF_SIGNAL_POWER:
	case WF_SIGNAL_VPP:
		return read_switch(value, &fixture->pins[key], &fixture->active_low, err);
	case KEY_SERIAL:
		if (!wf_copy_text(fixture->serial, sizeof(fixture->serial), value))
			return wf_fail(err, WF_BAD_INPUT, 0, "a serial has at most %zu characters",
				       sizeof(fixture->serial) - 1);
		return WF_OK;
	case KEY_USB:
		return read_usb(value, fixture, err);
	case KEY_CHANNEL:
		WF_TRY(wf_choose(value, channels, WF_COUNT(channels), "channel", 0, &choice, err));
		fixture->channel = (int)choice;
		return WF_OK;
	case KEY_WIRES:
		WF_TRY(wf_choose(value, wire_counts, WF_COUNT(wire_counts), "number of wires", 0,
				 &choice, err));
		fixture->three_wire = choice == 0;
		return WF_OK;
	case KEY_MHZ:
		return wf_bus_option_clock(value, &fixture->write_hz, &fixture->read_hz, err);
	case KEY_READ:
		return wf_bus_option_write_only(value, &fixture->write_only, err);
	default:
		return read_pin(value, &fixture->pins[key], err);
	}
}

static enum wf_status check_pin_map(const uint16_t pins[WF_SIGNAL_COUNT], struct wf_error *err)
{
	for (size_t a = 0; a < WF_SIGNAL_COUNT; a++)
		for (size_t b = 0; b < a; b++)
			if (pins[a] & pins[b])
				return wf_fail(err, WF_BAD_INPUT, 0,
					       "%s and %s are both on %s; move one of them",
					       keys[b], keys[a], pin_name(pins[a]));
	if (pins[WF_SIGNAL_VPP] == DTR_PIN || pins[WF_SIGNAL_BUSY] == DTR_PIN)
		return wf_fail(
			err, WF_BAD_INPUT, 0,
			"%s cannot be on ad4, which the adapter drives when it is plugged in",
			pins[WF_SIGNAL_VPP] == DTR_PIN ? "vpp" : "busy");
	return WF_OK;
}

struct reading {
	struct wf_ftdi_fixture *fixture;
	bool given[KEY_COUNT];
};

static enum wf_status take_option(void *target, const char *name, const char *value,
				  struct wf_error *err)
{
	struct reading *reading = target;
	size_t key;

	WF_TRY(wf_choose(name, keys, KEY_COUNT, "ftdi option", 0, &key, err));
	if (reading->given[key])
		return wf_fail(err, WF_BAD_INPUT, 0, "ftdi option '%s' is given twice", keys[key]);
	reading->given[key] = true;
	const enum wf_status status = read_option(key, value, reading->fixture, err);

	if (status != WF_OK)
		wf_error_prefix(err, "%s=%.80s: ", keys[key], value);
	return status;
}

enum wf_status wf_fixture_parse(const char *options, struct wf_ftdi_fixture *fixture,
				struct wf_error *err)
{
	struct reading reading = { .fixture = fixture };

	*fixture = (struct wf_ftdi_fixture){ .write_hz = WF_BUS_READ_HZ,
					.read_hz = WF_BUS_READ_HZ,
					.pins = { [WF_SIGNAL_CS] = 1 << 3,
						  [WF_SIGNAL_DC] = 1 << 4,
						  [WF_SIGNAL_BUSY] = 1 << 5,
						  [WF_SIGNAL_RESET] = 1 << 6, }, };
	WF_TRY(wf_bus_options_read(options, take_option, &reading, err));
	if (fixture->three_wire && reading.given[WF_SIGNAL_DC])
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "wires=3 has no dc pin; tie the panel's D/C# to ground");
	if (fixture->three_wire)
		fixture->pins[WF_SIGNAL_DC] = 0;
	return check_pin_map(fixture->pins, err);
}

void wf_fixture_describe(const struct wf_ftdi_fixture *fixture, struct wf_buffer *text)
{
	wf_buffer_printf(text, "wires=%d,mhz=%g", fixture->three_wire ? 3 : 4,
			 fixture->write_hz / 1e6);
	for (size_t signal = 0; signal < WF_SIGNAL_COUNT; signal++) {
		const uint16_t pin = fixture->pins[signal];

		if (pin)
			wf_buffer_printf(text, ",%s=%s", keys[signal], pin_name(pin));
		if (pin && signal >= WF_SIGNAL_POWER)
			wf_buffer_puts(text, fixture->active_low & pin ? ":low" : ":high");
	}
}

enum wf_status wf_fixture_check(const struct wf_ftdi_fixture *fixture,
				const struct wf_ftdi_model *model, struct wf_error *err)
{
	const uint16_t vpp = fixture->pins[WF_SIGNAL_VPP];

	if (fixture->channel >= model->channels)
		return wf_fail(err, WF_BAD_INPUT, 0, "an %s has only channel a", model->name);
	for (size_t signal = 0; signal < WF_SIGNAL_COUNT; signal++)
		if (fixture->pins[signal] & ~model->pins)
			return wf_fail(err, WF_BAD_INPUT, 0,
				       "%s cannot be on %s: an %s has only ad0 to ad7",
				       keys[signal], pin_name(fixture->pins[signal]), model->name);
	if (vpp & model->restless)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "vpp cannot be on %s, which an %s does not leave high when it is "
			       "plugged in; ad7 is safe",
			       pin_name(vpp), model->name);
	return WF_OK;
}
