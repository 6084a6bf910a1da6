/* What hangs on a virtual adapter's pins: a panel, or a flash chip. */
#ifndef WF_TESTS_USB_TARGET_H
#define WF_TESTS_USB_TARGET_H

#include "tests/usb/rig.h"

enum {
	SCL = 1 << 0,
	DATA_OUT = 1 << 1,
	DATA_IN = 1 << 2
};

enum moment {
	PINS_CHANGED,
	BEFORE_RISE, /* a shift command is about to raise SCL */
	SAMPLED_ON_FALL,
	PINS_READ,
	UNPLUGGED
};

/* The adapter's side of the pins. */
struct host {
	uint16_t levels; /* as driven, or else as pulled */
	uint16_t driven;
	bool mpsse; /* else it is a serial port, and not to blame for its pins */
	uint64_t now_ns;
};

struct target {
	/* Returns the level on every pin. */
	uint16_t (*react)(struct target *target, const struct host *host, enum moment moment);
	void (*close)(struct target *target, const struct host *host);
};

struct target *panel_open(struct rig *rig, const struct host *host);
struct target *flash_open(const struct rig *rig);

static inline uint16_t with_level(uint16_t levels, uint32_t pins, bool high)
{
	return (uint16_t)(high ? levels | pins : levels & ~pins);
}

#endif
