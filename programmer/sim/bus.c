/* The simulated chip behind a bus, in virtual or in real time. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "formats/clock.h"
#include "programmer/sim/sim.h"

enum {
	NS_PER_US = 1000,
	NS_PER_SECOND = 1000000000,
	WRITE_BYTE_NS = 800, /* 10 MHz */
	READ_BYTE_NS = 4000, /* 2 MHz */
	POLL_NS = 20000,
	RESET_NS = 20000000, /* the pulse, and the settling after it */
};

struct sim_bus {
	struct wf_bus bus;
	struct wf_sim *sim;
	bool real_time;
	uint64_t opened_ns; /* on the host's clock */
};

static uint64_t host_ns(void)
{
	return (uint64_t)(wf_seconds_now() * NS_PER_SECOND);
}

/* In real time, the chip's clock first catches up with what the host has spent. */
static struct wf_sim *enter(struct wf_bus *bus)
{
	const struct sim_bus *self = (struct sim_bus *)bus;

	if (self->real_time) {
		const uint64_t real = host_ns() - self->opened_ns;

		if (real > wf_sim_now_ns(self->sim))
			wf_sim_advance(self->sim, real - wf_sim_now_ns(self->sim));
	}
	return self->sim;
}

/* Lets time pass; in real time, the host then sleeps until it has caught up with the chip. */
static enum wf_status leave(struct wf_bus *bus, uint64_t ns, struct wf_error *err)
{
	const struct sim_bus *self = (struct sim_bus *)bus;

	wf_sim_advance(self->sim, ns);
	if (self->real_time) {
		const uint64_t due = self->opened_ns + wf_sim_now_ns(self->sim);
		const struct timespec until = { .tv_sec = (time_t)(due / NS_PER_SECOND),
						.tv_nsec = (long)(due % NS_PER_SECOND) };

		while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL) == EINTR)
			continue;
	}
	return wf_sim_status(self->sim, err);
}

static enum wf_status sim_write(struct wf_bus *bus, uint8_t command, const uint8_t *data,
				size_t size, struct wf_error *err)
{
	struct wf_sim *sim = enter(bus);

	wf_sim_command(sim, command);
	for (size_t i = 0; i < size; i++)
		wf_sim_data(sim, data[i]);
	return leave(bus, (1 + size) * WRITE_BYTE_NS, err);
}

static enum wf_status sim_read(struct wf_bus *bus, uint8_t command, uint8_t *reply, size_t size,
			       struct wf_error *err)
{
	struct wf_sim *sim = enter(bus);

	wf_sim_command(sim, command);
	for (size_t i = 0; i < size; i++)
		reply[i] = wf_sim_read(sim);
	return leave(bus, (1 + size) * READ_BYTE_NS, err);
}

static enum wf_status sim_reset(struct wf_bus *bus, struct wf_error *err)
{
	wf_sim_reset(enter(bus));
	return leave(bus, RESET_NS, err);
}

static enum wf_status sim_busy_level(struct wf_bus *bus, bool *high, struct wf_error *err)
{
	*high = wf_sim_busy_level(enter(bus));
	return leave(bus, POLL_NS, err);
}

static enum wf_status sim_delay(struct wf_bus *bus, uint32_t us, struct wf_error *err)
{
	enter(bus);
	return leave(bus, (uint64_t)us * NS_PER_US, err);
}

static enum wf_status sim_set_power(struct wf_bus *bus, bool on, struct wf_error *err)
{
	wf_sim_set_power(enter(bus), on);
	return leave(bus, 0, err);
}

static enum wf_status sim_set_vpp(struct wf_bus *bus, bool on, struct wf_error *err)
{
	wf_sim_set_vpp(enter(bus), on);
	return leave(bus, 0, err);
}

static enum wf_status sim_flush(struct wf_bus *bus, struct wf_error *err)
{
	return wf_sim_status(enter(bus), err);
}

static uint64_t sim_now_us(struct wf_bus *bus)
{
	return wf_sim_now_ns(enter(bus)) / NS_PER_US;
}

static enum wf_status sim_close(struct wf_bus *bus, struct wf_error *err)
{
	struct wf_sim *sim = enter(bus);

	wf_sim_set_vpp(sim, false);
	free(bus);
	return wf_sim_close(sim, err);
}

static const struct wf_bus_ops sim_ops = {
	.write = sim_write,
	.read = sim_read,
	.reset = sim_reset,
	.busy_level = sim_busy_level,
	.delay = sim_delay,
	.set_power = sim_set_power,
	.set_vpp = sim_set_vpp,
	.flush = sim_flush,
	.now_us = sim_now_us,
	.close = sim_close,
};

enum wf_status wf_sim_bus_open(const struct wf_sim_options *options, struct wf_bus **bus,
			       struct wf_error *err)
{
	struct sim_bus *self = calloc(1, sizeof(*self));

	*bus = NULL;
	if (!self)
		return wf_no_memory(err);

	const enum wf_status status = wf_sim_open(options, &self->sim, err);

	if (status != WF_OK) {
		free(self);
		return status;
	}
	self->bus = (struct wf_bus){
		.ops = &sim_ops, .simulated = true, .switches_power = true, .switches_vpp = true
	};
	snprintf(self->bus.name, sizeof(self->bus.name), "simulated %.20s%s%.120s",
		 wf_sim_chip(self->sim)->name, options->state[0] ? " in " : "", options->state);
	self->real_time = options->real_time;
	self->opened_ns = host_ns();
	*bus = &self->bus;
	return WF_OK;
}

struct wf_sim *wf_sim_behind(struct wf_bus *bus)
{
	return bus->ops == &sim_ops ? ((struct sim_bus *)bus)->sim : NULL;
}
