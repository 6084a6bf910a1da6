/* The wire to one panel. Flows speak to hardware and to the simulator through this alone. */
#ifndef WF_PROGRAMMER_BUS_BUS_H
#define WF_PROGRAMMER_BUS_BUS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "libwf/chip/chip.h"

struct wf_bus;

/*
 * write, reset, delay and set_power may only queue their work; read, busy_level, set_vpp and flush
 * send all that is queued and wait for it. Every call has a deadline. A lost adapter is
 * WF_NO_ANSWER. A bus belongs to one thread at a time.
 */
struct wf_bus_ops {
	/* A command byte, then its data. */
	enum wf_status (*write)(struct wf_bus *bus, uint8_t command, const uint8_t *data,
				size_t size, struct wf_error *err);
	/* A command byte, then the reply as it is on the wire, any dummy byte included. */
	enum wf_status (*read)(struct wf_bus *bus, uint8_t command, uint8_t *reply, size_t size,
			       struct wf_error *err);
	/* Pulses RES# and lets the chip settle. */
	enum wf_status (*reset)(struct wf_bus *bus, struct wf_error *err);
	/* The level of the BUSY pin; the chip's table says what it means. */
	enum wf_status (*busy_level)(struct wf_bus *bus, bool *high, struct wf_error *err);
	enum wf_status (*delay)(struct wf_bus *bus, uint32_t us, struct wf_error *err);
	/* Does nothing where the fixture has no such switch. */
	enum wf_status (*set_power)(struct wf_bus *bus, bool on, struct wf_error *err);
	/* The same. Switching off is tried by every means, even after the bus has failed. */
	enum wf_status (*set_vpp)(struct wf_bus *bus, bool on, struct wf_error *err);
	enum wf_status (*flush)(struct wf_bus *bus, struct wf_error *err);
	/* A monotonic clock; virtual on a simulator that is not in real time. */
	uint64_t (*now_us)(struct wf_bus *bus);
	/* Switches VPP off and frees the bus, whatever the status. */
	enum wf_status (*close)(struct wf_bus *bus, struct wf_error *err);
};

/* Each back end's own structure begins with this. Opening one switches VPP off first. */
struct wf_bus {
	const struct wf_bus_ops *ops;
	char name[160];	  /* the adapter, for messages and the journal */
	char wiring[240]; /* what a stranger may know of it: no path and no serial */
	bool simulated;
	bool switches_power, switches_vpp;
	bool write_only; /* read=no: SDA does not come back, so ops->read is never called */
	bool careful; /* write no faster than reads go, since only that rate has been seen to work
		       */
	bool select_each_byte; /* raise CS# after every byte, as the chip's row asks */
};

#endif
