/* The panel's serial protocol, reset and switches, as pin changes and shifts of the MPSSE engine.
 */
#include "programmer/bus/ftdi_bus.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "programmer/bus/adapters.h"
#include "programmer/bus/mpsse.h"

enum {
	/* FTDI does not say how long a pin command takes; three outlast CS#'s 250 ns with ease. */
	HOLD = 3,
	PIN_COMMANDS_PER_SECOND = 2000000, /* roughly */
	RESET_PULSE_US = 10000,
	RESET_SETTLE_US = 10000,
	POWER_RISE_US = 10000,
	POWER_FALL_US = 200000,
	QUEUE_LIMIT = 512 << 10
};

struct ftdi_bus {
	struct wf_bus bus;
	struct wf_ftdi_fixture fixture;
	struct wf_mpsse engine;
	bool powered;
	bool vpp_may_be_on;
};

static struct ftdi_bus *self_of(struct wf_bus *bus)
{
	return (struct ftdi_bus *)bus;
}

static uint16_t pin(const struct ftdi_bus *self, enum wf_signal signal)
{
	return self->fixture.pins[signal];
}

static uint16_t with(uint16_t set, uint16_t pins, bool included)
{
	return (uint16_t)(included ? set | pins : set & ~pins);
}

static void set_level(struct ftdi_bus *self, uint16_t pins, bool high, unsigned repeats)
{
	struct wf_mpsse *engine = &self->engine;

	wf_mpsse_set_pins(engine, with(engine->levels, pins, high), engine->outputs, repeats);
}

static void set_driven(struct ftdi_bus *self, uint16_t pins, bool driven)
{
	struct wf_mpsse *engine = &self->engine;

	wf_mpsse_set_pins(engine, engine->levels, with(engine->outputs, pins, driven), 1);
}

static void set_switch(struct ftdi_bus *self, enum wf_signal signal, bool on)
{
	const bool active_low = self->fixture.active_low & pin(self, signal);

	set_level(self, pin(self, signal), on != active_low, HOLD);
}

static bool switch_seen_on(const struct ftdi_bus *self, enum wf_signal signal)
{
	return (self->engine.seen ^ self->fixture.active_low) & pin(self, signal);
}

static uint16_t lines_that_idle_high(const struct ftdi_bus *self)
{
	return pin(self, WF_SIGNAL_CS) | pin(self, WF_SIGNAL_RESET);
}

static uint16_t panel_lines(const struct ftdi_bus *self)
{
	return WF_PIN_SCL | WF_PIN_SDA_OUT | pin(self, WF_SIGNAL_DC) | lines_that_idle_high(self);
}

static enum wf_status bus_flush(struct wf_bus *bus, struct wf_error *err)
{
	struct wf_mpsse *engine = &self_of(bus)->engine;

	return engine->queue.size || engine->failure ? wf_mpsse_run(engine, NULL, err) : WF_OK;
}

static enum wf_status bus_delay(struct wf_bus *bus, uint32_t us, struct wf_error *err)
{
	WF_TRY(bus_flush(bus, err));
	wf_host_sleep_us(us);
	return WF_OK;
}

/* A high line would feed a panel that is switched off, through its protection diodes. */
static enum wf_status need_power(struct ftdi_bus *self, struct wf_error *err)
{
	if (self->engine.failure)
		return bus_flush(&self->bus, err);
	if (!self->powered)
		return wf_fail(err, WF_NO_ANSWER, 0, "%s: the panel's power is switched off",
			       self->bus.name);
	return WF_OK;
}

static void select_panel(struct ftdi_bus *self, bool for_data)
{
	struct wf_mpsse *engine = &self->engine;
	const uint16_t levels = with(engine->levels, pin(self, WF_SIGNAL_DC), for_data);

	wf_mpsse_set_pins(engine, with(levels, pin(self, WF_SIGNAL_CS), false), engine->outputs,
			  HOLD);
}

static void raise_select(struct ftdi_bus *self)
{
	set_level(self, pin(self, WF_SIGNAL_CS), false, HOLD);
	set_level(self, pin(self, WF_SIGNAL_CS), true, HOLD);
}

/* The panel lets SDA go when CS# rises, and only then may the host take it back. */
static void deselect_panel(struct ftdi_bus *self)
{
	raise_select(self);
	if (!(self->engine.outputs & WF_PIN_SDA_OUT))
		set_driven(self, WF_PIN_SDA_OUT, true);
}

/* One byte between a fall and a rise of CS#. On three wires D/C goes first, as a ninth bit. */
static void write_word(struct ftdi_bus *self, bool is_data, uint8_t byte)
{
	select_panel(self, is_data && !self->fixture.three_wire);
	if (self->fixture.three_wire)
		wf_mpsse_write_bits(&self->engine, is_data ? 0x80 : 0, 1);
	wf_mpsse_write_bits(&self->engine, byte, 8);
	deselect_panel(self);
}

/*
 * The panel starts to drive SDA on the falling edge that ends the host's last bit. A shift command
 * makes that edge with SDA still driven, so this bit is clocked by hand and SDA let go in between.
 */
static void hand_over_sda(struct ftdi_bus *self, bool last_bit)
{
	struct wf_mpsse *engine = &self->engine;
	const unsigned half_period = HOLD + PIN_COMMANDS_PER_SECOND / engine->hz / 2;

	wf_mpsse_set_pins(engine, with(engine->levels, WF_PIN_SDA_OUT, last_bit),
			  engine->outputs | WF_PIN_SDA_OUT, half_period);
	set_level(self, WF_PIN_SCL, true, half_period);
	set_driven(self, WF_PIN_SDA_OUT, false);
	set_level(self, WF_PIN_SCL, false, 1);
}

static void ask_four_wire(struct ftdi_bus *self, uint8_t command)
{
	wf_mpsse_write_bits(&self->engine, command, 7);
	hand_over_sda(self, command & 1);
}

/* A command with no data may be one that answers: vendors' drivers send 0x71 and never listen. */
static void write_four_wire(struct ftdi_bus *self, uint8_t command, const uint8_t *data,
			    size_t size)
{
	select_panel(self, false);
	if (size) {
		wf_mpsse_write(&self->engine, &command, 1);
		set_level(self, pin(self, WF_SIGNAL_DC), true, HOLD);
		wf_mpsse_write(&self->engine, data, size);
	} else {
		ask_four_wire(self, command);
	}
	deselect_panel(self);
}

static enum wf_status limit_queue(struct ftdi_bus *self, struct wf_error *err)
{
	return self->engine.queue.size > QUEUE_LIMIT ? bus_flush(&self->bus, err) : WF_OK;
}

static enum wf_status bus_write(struct wf_bus *bus, uint8_t command, const uint8_t *data,
				size_t size, struct wf_error *err)
{
	struct ftdi_bus *self = self_of(bus);

	WF_TRY(need_power(self, err));
	wf_mpsse_set_clock(&self->engine,
			   bus->careful ? self->fixture.read_hz : self->fixture.write_hz);
	if (!self->fixture.three_wire && !bus->select_each_byte) {
		write_four_wire(self, command, data, size);
		return limit_queue(self, err);
	}
	for (size_t i = 0; i <= size; i++) {
		write_word(self, i > 0, i ? data[i - 1] : command);
		WF_TRY(limit_queue(self, err));
	}
	return WF_OK;
}

static void start_read(struct ftdi_bus *self, uint8_t command)
{
	wf_mpsse_set_clock(&self->engine, self->fixture.read_hz);
	if (self->bus.select_each_byte) {
		write_word(self, false, command);
		return;
	}
	select_panel(self, false);
	if (self->fixture.three_wire) {
		wf_mpsse_write_bits(&self->engine, 0, 1);
		wf_mpsse_write_bits(&self->engine, command, 8);
		return;
	}
	ask_four_wire(self, command);
	set_level(self, pin(self, WF_SIGNAL_DC), true, HOLD);
}

/*
 * On three wires the host sends a D/C bit of 1 before each byte that it reads. A UC chip starts
 * each byte of its reply at a fall of CS# (UC8151d p31), so SDA is let go before that.
 */
static void queue_reads(struct ftdi_bus *self, size_t size)
{
	const bool three_wire = self->fixture.three_wire, framed = self->bus.select_each_byte;
	const size_t run = three_wire || framed ? 1 : size;

	if (framed && !three_wire)
		set_driven(self, WF_PIN_SDA_OUT, false);
	for (size_t done = 0; done < size; done += run) {
		if (framed)
			select_panel(self, !three_wire);
		if (three_wire)
			hand_over_sda(self, true);
		wf_mpsse_read(&self->engine, run);
		if (framed)
			raise_select(self);
	}
}

static enum wf_status bus_read(struct wf_bus *bus, uint8_t command, uint8_t *reply, size_t size,
			       struct wf_error *err)
{
	struct ftdi_bus *self = self_of(bus);

	WF_TRY(need_power(self, err));
	start_read(self, command);
	for (; size > WF_MPSSE_REPLY_MAX; size -= WF_MPSSE_REPLY_MAX, reply += WF_MPSSE_REPLY_MAX) {
		queue_reads(self, WF_MPSSE_REPLY_MAX);
		WF_TRY(wf_mpsse_run(&self->engine, reply, err));
	}
	queue_reads(self, size);
	if (bus->select_each_byte)
		set_driven(self, WF_PIN_SDA_OUT, true);
	else
		deselect_panel(self);
	return wf_mpsse_run(&self->engine, reply, err);
}

static enum wf_status bus_reset(struct wf_bus *bus, struct wf_error *err)
{
	struct ftdi_bus *self = self_of(bus);

	if (!self->powered)
		return bus_flush(bus, err); /* RES# is low until the power returns */
	set_level(self, pin(self, WF_SIGNAL_RESET), false, 1);
	WF_TRY(bus_delay(bus, RESET_PULSE_US, err));
	set_level(self, pin(self, WF_SIGNAL_RESET), true, 1);
	return bus_delay(bus, RESET_SETTLE_US, err);
}

/* Polled, since the engine's own wait has no timeout and would hold up a command to cut VPP. */
static enum wf_status bus_busy_level(struct wf_bus *bus, bool *high, struct wf_error *err)
{
	struct ftdi_bus *self = self_of(bus);

	WF_TRY(wf_mpsse_run(&self->engine, NULL, err));
	*high = self->engine.seen & pin(self, WF_SIGNAL_BUSY);
	return WF_OK;
}

static enum wf_status move_vpp(struct ftdi_bus *self, bool on, struct wf_error *err)
{
	self->vpp_may_be_on |= on;
	set_switch(self, WF_SIGNAL_VPP, on);
	WF_TRY(wf_mpsse_run(&self->engine, NULL, err));
	if (switch_seen_on(self, WF_SIGNAL_VPP) != on)
		return wf_fail(err, WF_NO_ANSWER, 0,
			       "%s: the VPP pin does not follow; look for a short circuit",
			       self->bus.name);
	self->vpp_may_be_on = on;
	return WF_OK;
}

/* A pin that is let go is off: opening the bus has made sure of that. */
static enum wf_status cut_vpp(struct ftdi_bus *self, struct wf_error *err)
{
	if (!self->vpp_may_be_on)
		return self->engine.failure ? WF_OK : bus_flush(&self->bus, err);
	if (move_vpp(self, false, err) == WF_OK)
		return WF_OK;
	const bool shorted = !self->engine.failure;

	if (wf_mpsse_abandon(&self->engine) && !shorted) {
		self->vpp_may_be_on = false;
		return WF_OK;
	}
	wf_error_append(err, "; VPP may still be on, so switch its supply off by hand");
	return WF_NO_ANSWER;
}

static enum wf_status bus_set_vpp(struct wf_bus *bus, bool on, struct wf_error *err)
{
	struct ftdi_bus *self = self_of(bus);

	if (!on)
		return cut_vpp(self, err);
	WF_TRY(need_power(self, err));
	return bus->switches_vpp ? move_vpp(self, true, err) : bus_flush(bus, err);
}

static enum wf_status power_on(struct ftdi_bus *self, struct wf_error *err)
{
	set_switch(self, WF_SIGNAL_POWER, true);
	WF_TRY(bus_delay(&self->bus, POWER_RISE_US, err));
	self->powered = true;
	set_level(self, lines_that_idle_high(self), true, HOLD);
	return bus_delay(&self->bus, RESET_SETTLE_US, err);
}

static enum wf_status power_off(struct ftdi_bus *self, struct wf_error *err)
{
	WF_TRY(cut_vpp(self, err));
	set_level(self, panel_lines(self), false, HOLD);
	set_switch(self, WF_SIGNAL_POWER, false);
	self->powered = false;
	return bus_delay(&self->bus, POWER_FALL_US, err);
}

static enum wf_status bus_set_power(struct wf_bus *bus, bool on, struct wf_error *err)
{
	struct ftdi_bus *self = self_of(bus);

	if (!bus->switches_power || on == self->powered)
		return WF_OK;
	return on ? power_on(self, err) : power_off(self, err);
}

static uint64_t bus_now_us(struct wf_bus *bus)
{
	(void)bus;
	return wf_host_now_us();
}

/* The engine stays in MPSSE mode. It holds the switches, and an unpowered panel's lines low. */
static enum wf_status park(struct ftdi_bus *self, struct wf_error *err)
{
	WF_TRY(cut_vpp(self, err));
	if (self->engine.failure)
		return WF_OK; /* the call that met the failure has reported it */
	if (self->powered)
		set_driven(self, panel_lines(self), false);
	return bus_flush(&self->bus, err);
}

static enum wf_status bus_close(struct wf_bus *bus, struct wf_error *err)
{
	struct ftdi_bus *self = self_of(bus);
	const enum wf_status status = park(self, err);

	if (self->engine.failure)
		wf_mpsse_abandon(&self->engine);
	wf_mpsse_close(&self->engine);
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

/* Takes hold of the pins with both switches off, and proves that VPP is off without our help. */
static enum wf_status start(struct ftdi_bus *self, struct wf_error *err)
{
	const uint16_t switches = pin(self, WF_SIGNAL_POWER) | pin(self, WF_SIGNAL_VPP);
	const uint16_t idle = lines_that_idle_high(self);

	WF_TRY(wf_mpsse_start(&self->engine, err));
	const bool on_when_let_go = switch_seen_on(self, WF_SIGNAL_VPP);

	wf_mpsse_set_pins(&self->engine, with(self->fixture.active_low, idle, self->powered),
			  switches | panel_lines(self), HOLD);
	WF_TRY(wf_mpsse_run(&self->engine, NULL, err));
	if (on_when_let_go || switch_seen_on(self, WF_SIGNAL_VPP))
		return wf_fail(
			err, WF_NO_ANSWER, 0,
			"%s: the VPP switch is on while its pin is not driven; check the "
			"level in vpp=, and give an active-high switch a 4.7 kilohm pull-down",
			self->bus.name);
	return WF_OK;
}

static bool uses_high_byte(const struct wf_ftdi_fixture *fixture)
{
	for (size_t signal = 0; signal < WF_SIGNAL_COUNT; signal++)
		if (fixture->pins[signal] >> 8)
			return true;
	return false;
}

/* The name begins with the model, and goes on to the serial. */
static void describe_wiring(struct ftdi_bus *self)
{
	struct wf_bus *bus = &self->bus;
	struct wf_buffer options = { 0 };

	wf_fixture_describe(&self->fixture, &options);
	snprintf(bus->wiring, sizeof(bus->wiring), "ftdi:%s on an %.*s", wf_buffer_text(&options),
		 (int)strcspn(bus->name, " "), bus->name);
	wf_buffer_free(&options);
}

static enum wf_status claim(struct ftdi_bus *self, const char *options, struct wf_error *err)
{
	struct wf_bus *bus = &self->bus;

	WF_TRY(wf_fixture_parse(options, &self->fixture, err));
	bus->ops = &ops;
	bus->write_only = self->fixture.write_only;
	bus->switches_power = pin(self, WF_SIGNAL_POWER) != 0;
	bus->switches_vpp = pin(self, WF_SIGNAL_VPP) != 0;
	self->powered = !bus->switches_power;
	self->engine.name = bus->name;
	self->engine.uses_high_byte = uses_high_byte(&self->fixture);
	return wf_adapter_claim(&self->fixture, &self->engine.usb, bus->name, sizeof(bus->name),
				err);
}

enum wf_status wf_ftdi_bus_open(const char *options, struct wf_bus **bus, struct wf_error *err)
{
	struct ftdi_bus *self = calloc(1, sizeof(*self));

	*bus = NULL;
	if (!self)
		return wf_no_memory(err);
	enum wf_status status = claim(self, options, err);

	if (status != WF_OK) {
		free(self);
		return status;
	}
	describe_wiring(self);
	status = start(self, err);
	if (status == WF_OK)
		*bus = &self->bus;
	else
		bus_close(&self->bus, &(struct wf_error){ 0 });
	return status;
}
