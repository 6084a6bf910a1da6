/* The panel's serial protocol, reset and switches, on a shifter and GPIO lines. Nothing is queued.
 */
#include "programmer/bus/linux/linux_bus.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "formats/clock.h"
#include "programmer/bus/linux/devices.h"
#include "programmer/bus/linux/shifter.h"

enum {
	RESET_SETTLE_US = 20000,
	POWER_RISE_US = 10000,
	POWER_FALL_US = 200000,
	PIN_SETTLE_US = 1000, /* for a pull resistor to move a pin that has been let go */
};

struct linux_bus {
	struct wf_bus bus;
	struct wf_linux_wiring wiring;
	struct wf_lines lines;
	struct wf_shifter shifter;
	bool powered;
	bool vpp_may_be_on;
};

static struct linux_bus *self_of(struct wf_bus *bus)
{
	return (struct linux_bus *)bus;
}

static enum wf_line_state switch_state(const struct linux_bus *self, enum wf_line_role role,
				       bool on)
{
	return wf_line_level(on != self->wiring.active_low[role]);
}

/* A high line would feed a panel that is switched off, through its protection diodes. */
static enum wf_line_state idle_state(const struct linux_bus *self, enum wf_line_role role)
{
	return wf_line_level(self->powered && (role == WF_LINE_CS || role == WF_LINE_RESET));
}

static void idle_panel_lines(struct linux_bus *self)
{
	for (enum wf_line_role role = WF_LINE_COUNT - 1; role >= WF_LINE_RESET; role--)
		wf_line_set(&self->lines, role, idle_state(self, role));
}

static enum wf_status bus_flush(struct wf_bus *bus, struct wf_error *err)
{
	return wf_lines_status(&self_of(bus)->lines, err);
}

static enum wf_status bus_delay(struct wf_bus *bus, uint32_t us, struct wf_error *err)
{
	WF_TRY(bus_flush(bus, err));
	wf_host_sleep_us(us);
	return WF_OK;
}

static enum wf_status need_power(struct linux_bus *self, struct wf_error *err)
{
	if (!self->powered)
		return wf_fail(err, WF_NO_ANSWER, 0, "%s: the panel's power is switched off",
			       self->bus.name);
	return bus_flush(&self->bus, err);
}

static enum wf_status send_command(struct linux_bus *self, uint8_t command, uint32_t hz,
				   bool reply_follows, struct wf_error *err)
{
	WF_TRY(need_power(self, err));
	wf_line_set(&self->lines, WF_LINE_DC, WF_LINE_LOW);
	WF_TRY(wf_shifter_send(&self->shifter, &command, 1, hz, reply_follows, err));
	wf_line_set(&self->lines, WF_LINE_DC, WF_LINE_HIGH);
	return bus_flush(&self->bus, err);
}

static enum wf_status bus_write(struct wf_bus *bus, uint8_t command, const uint8_t *data,
				size_t size, struct wf_error *err)
{
	struct linux_bus *self = self_of(bus);
	const uint32_t hz = bus->careful ? self->wiring.read_hz : self->wiring.write_hz;
	const size_t run = bus->select_each_byte ? 1 : size;

	WF_TRY(send_command(self, command, hz, false, err));
	for (size_t done = 0; done < size; done += run)
		WF_TRY(wf_shifter_send(&self->shifter, data + done, run, hz, false, err));
	return WF_OK;
}

/* An SSD chip answers while CS# stays low. A UC chip starts each byte at a fall of CS#. */
static enum wf_status bus_read(struct wf_bus *bus, uint8_t command, uint8_t *reply, size_t size,
			       struct wf_error *err)
{
	struct linux_bus *self = self_of(bus);
	const uint32_t hz = self->wiring.read_hz;
	const size_t run = bus->select_each_byte ? 1 : size;

	WF_TRY(send_command(self, command, hz, size > 0 && !bus->select_each_byte, err));
	for (size_t done = 0; done < size; done += run)
		WF_TRY(wf_shifter_receive(&self->shifter, reply + done, run, hz, err));
	return WF_OK;
}

static enum wf_status bus_reset(struct wf_bus *bus, struct wf_error *err)
{
	struct linux_bus *self = self_of(bus);

	if (!self->powered)
		return bus_flush(bus, err); /* RES# is low until the power returns */
	wf_line_set(&self->lines, WF_LINE_RESET, WF_LINE_LOW);
	WF_TRY(bus_delay(bus, self->wiring.reset_pulse_us, err));
	idle_panel_lines(self);
	return bus_delay(bus, RESET_SETTLE_US, err);
}

static enum wf_status bus_busy_level(struct wf_bus *bus, bool *high, struct wf_error *err)
{
	*high = wf_line_is_high(&self_of(bus)->lines, WF_LINE_BUSY);
	return bus_flush(bus, err);
}

static bool vpp_seen_on(struct linux_bus *self)
{
	return wf_line_is_high(&self->lines, WF_LINE_VPP) != self->wiring.active_low[WF_LINE_VPP];
}

static enum wf_status move_vpp(struct linux_bus *self, bool on, struct wf_error *err)
{
	self->vpp_may_be_on |= on;
	wf_line_set(&self->lines, WF_LINE_VPP, switch_state(self, WF_LINE_VPP, on));

	const bool seen_on = vpp_seen_on(self);

	WF_TRY(bus_flush(&self->bus, err));
	if (seen_on != on)
		return wf_fail(err, WF_NO_ANSWER, 0,
			       "%s: the VPP pin does not follow; look for a short circuit",
			       self->bus.name);
	self->vpp_may_be_on = on;
	return WF_OK;
}

/* This one line is tried even after another has failed. */
static enum wf_status cut_vpp(struct linux_bus *self, struct wf_error *err)
{
	const int earlier = self->lines.failure;

	if (!self->vpp_may_be_on)
		return WF_OK;
	self->lines.failure = 0;

	const enum wf_status status = move_vpp(self, false, err);

	if (earlier)
		self->lines.failure = earlier;
	if (status != WF_OK)
		wf_error_append(err, "; VPP may still be on, so switch its supply off by hand");
	return status;
}

static enum wf_status bus_set_vpp(struct wf_bus *bus, bool on, struct wf_error *err)
{
	struct linux_bus *self = self_of(bus);

	if (!on)
		return cut_vpp(self, err);
	WF_TRY(need_power(self, err));
	return bus->switches_vpp ? move_vpp(self, true, err) : WF_OK;
}

static enum wf_status power_on(struct linux_bus *self, struct wf_error *err)
{
	wf_line_set(&self->lines, WF_LINE_POWER, switch_state(self, WF_LINE_POWER, true));
	WF_TRY(bus_delay(&self->bus, POWER_RISE_US, err));
	self->powered = true;
	idle_panel_lines(self);
	return bus_delay(&self->bus, RESET_SETTLE_US, err);
}

static enum wf_status power_off(struct linux_bus *self, struct wf_error *err)
{
	WF_TRY(cut_vpp(self, err));
	self->powered = false;
	wf_line_set(&self->lines, WF_LINE_RESET, WF_LINE_LOW);
	idle_panel_lines(self);
	wf_line_set(&self->lines, WF_LINE_POWER, switch_state(self, WF_LINE_POWER, false));
	return bus_delay(&self->bus, POWER_FALL_US, err);
}

static enum wf_status bus_set_power(struct wf_bus *bus, bool on, struct wf_error *err)
{
	struct linux_bus *self = self_of(bus);

	if (!bus->switches_power || on == self->powered)
		return WF_OK;
	return on ? power_on(self, err) : power_off(self, err);
}

static uint64_t bus_now_us(struct wf_bus *bus)
{
	(void)bus;
	return wf_host_now_us();
}

static enum wf_status bus_close(struct wf_bus *bus, struct wf_error *err)
{
	struct linux_bus *self = self_of(bus);
	const enum wf_status status = cut_vpp(self, err);

	wf_shifter_close(&self->shifter);
	wf_lines_close(&self->lines);
	free(self);
	return status;
}

static const struct wf_bus_ops ops = {
	.write = bus_write,
	.read = bus_read,
	.reset = bus_reset,
	.busy_level = bus_busy_level,
	.delay = bus_delay,
	.set_power = bus_set_power,
	.set_vpp = bus_set_vpp,
	.flush = bus_flush,
	.now_us = bus_now_us,
	.close = bus_close,
};

/* The line is an input from boot, and on most kernels after any exit, so it must be off as one. */
static enum wf_status claim_vpp(struct linux_bus *self, struct wf_error *err)
{
	WF_TRY(wf_line_claim(&self->lines, &self->wiring, WF_LINE_VPP, WF_LINE_INPUT, err));
	wf_host_sleep_us(PIN_SETTLE_US);

	const bool on_when_let_go = vpp_seen_on(self);

	WF_TRY(move_vpp(self, false, err));
	if (on_when_let_go)
		return wf_fail(
			err, WF_NO_ANSWER, 0,
			"%s: the VPP switch is on while its line is not driven; check the level "
			"in vpp=, and give the line a 4.7 kilohm pull-%s",
			self->bus.name, self->wiring.active_low[WF_LINE_VPP] ? "up" : "down");
	return WF_OK;
}

static enum wf_status claim_lines(struct linux_bus *self, struct wf_error *err)
{
	struct wf_lines *lines = &self->lines;
	const struct wf_linux_wiring *wiring = &self->wiring;

	if (self->bus.switches_vpp)
		WF_TRY(claim_vpp(self, err));
	WF_TRY(wf_line_claim(lines, wiring, WF_LINE_POWER, switch_state(self, WF_LINE_POWER, false),
			     err));
	WF_TRY(wf_line_claim(lines, wiring, WF_LINE_BUSY, WF_LINE_INPUT, err));
	for (enum wf_line_role role = WF_LINE_RESET; role < WF_LINE_COUNT; role++)
		WF_TRY(wf_line_claim(lines, wiring, role, idle_state(self, role), err));
	return WF_OK;
}

static void describe(struct linux_bus *self)
{
	struct wf_bus *bus = &self->bus;
	const struct wf_linux_wiring *wiring = &self->wiring;
	const struct wf_board_model model = wf_board_model();
	struct wf_buffer options = { 0 };

	bus->switches_power = wiring->lines[WF_LINE_POWER] != WF_NO_LINE;
	bus->switches_vpp = wiring->lines[WF_LINE_VPP] != WF_NO_LINE;
	bus->write_only = wiring->write_only;
	snprintf(bus->name, sizeof(bus->name), "%.60s%s%.60s", wf_device_name(wiring->spi),
		 wiring->spi[0] ? " and " : "", wf_device_name(self->lines.path));
	wf_linux_wiring_describe(wiring, &options);
	snprintf(bus->wiring, sizeof(bus->wiring), "linux:%s%s%s", wf_buffer_text(&options),
		 model.text[0] ? " on a " : "", model.text);
	wf_buffer_free(&options);
}

/* A Raspberry Pi lets SPI's pins be claimed as lines, and does not give them back to SPI after. */
static enum wf_status check_spi_is_off(const struct wf_linux_wiring *wiring, struct wf_error *err)
{
	if (wf_linux_wiring_takes_pi_spi(wiring) && access(WF_PI_SPI, F_OK) == 0 &&
	    wf_board_model().is_pi)
		return wf_fail(
			err, WF_NO_ANSWER, 0,
			"lines 10 and 11 are those of %s, which would then stop working; to use "
			"them as GPIO lines, take SPI out of config.txt and restart",
			WF_PI_SPI);
	return WF_OK;
}

/* All that can be refused without moving a pin is refused first. */
static enum wf_status start(struct linux_bus *self, struct wf_error *err)
{
	WF_TRY(check_spi_is_off(&self->wiring, err));
	WF_TRY(wf_lines_open(&self->lines, &self->wiring, err));
	if (self->wiring.spi[0])
		WF_TRY(wf_shifter_open(&self->shifter, self->wiring.spi, err));
	describe(self);
	self->powered = !self->bus.switches_power;
	WF_TRY(claim_lines(self, err));
	return wf_shifter_start(&self->shifter, &self->wiring, err);
}

enum wf_status wf_linux_bus_open(const char *options, struct wf_bus **bus, struct wf_error *err)
{
	struct wf_linux_wiring wiring;

	*bus = NULL;
	WF_TRY(wf_linux_wiring_parse(options, &wiring, err));

	struct linux_bus *self = malloc(sizeof(*self));

	if (!self)
		return wf_no_memory(err);
	*self = (struct linux_bus){ .bus.ops = &ops,
				    .wiring = wiring,
				    .shifter = { &self->lines, .spi = -1 } };
	wf_lines_init(&self->lines);

	const enum wf_status status = start(self, err);

	if (status == WF_OK)
		*bus = &self->bus;
	else
		bus_close(&self->bus, &(struct wf_error){ 0 });
	return status;
}
