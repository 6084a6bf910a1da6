/*
 * The virtual adapters and what is wired to them, from the environment variable WF_USB: one list
 * of key=value options for each adapter, with semicolons between adapters. Pins are numbers, AD0
 * being 0 and AC0 8. Keys that are not below go to the simulated chip (chip=, state=, fault= ...).
 *
 *   model=232h|2232h|4232h|2232d, serial=TEXT, packet=512|64, channel=0|1 (where the panel is)
 *   wires=4|3, cs=, dc=, busy=, reset=, power=, vpp=    the wiring; switches are active low
 *   active-high=PIN, pull-down=PIN, grounded=PIN        what else is on a pin
 *   flash=1                                             an SPI flash in place of a panel
 *   log=FILE, vcd=FILE                                  events and violations; the pins
 *   denied=1, claimed=1                                 no permission; another program has it
 *   left-on=1      a killed process left VPP on and half a command in the queue
 *   dribble=1      replies come a few bytes at a time, between empty packets
 *   long-wires=1   writes are held to the chip's read clock
 *   unplug=, stall=, mute=, garble=, sigint=, sigterm=  strike at the Nth USB write, or at the
 *                                                       first one after VPP goes on ("vpp")
 */
#ifndef WF_TESTS_USB_RIG_H
#define WF_TESTS_USB_RIG_H

#include <stdio.h>

#include "programmer/sim/options.h"

enum setting {
	PIN_CS,
	PIN_DC,
	PIN_BUSY,
	PIN_RESET,
	PIN_POWER,
	PIN_VPP,
	ACTIVE_HIGH,
	PULL_DOWN,
	GROUNDED,
	LAST_PIN_SETTING = GROUNDED,
	WIRES,
	PACKET,
	CHANNEL,
	FLASH,
	DENIED,
	CLAIMED,
	LEFT_ON,
	DRIBBLE,
	LONG_WIRES,
	UNPLUG,
	STALL,	/* the engine stops in the middle of a write */
	MUTE,	/* replies stop */
	GARBLE, /* a stray byte gets into the replies */
	SEND_SIGINT,
	SEND_SIGTERM,
	SETTING_COUNT
};

#define AFTER_VPP UINT32_MAX

struct model {
	const char *name;
	uint16_t product, release;
	uint8_t interfaces;
	uint16_t pins;
	size_t fifo_size;
};

struct rig {
	const struct model *model;
	char serial[64];
	uint32_t settings[SETTING_COUNT]; /* a pin is held as its bit */
	char vcd_path[WF_SIM_PATH_MAX];
	struct wf_sim_options chip;
	FILE *log;
	bool vpp_has_been_on;
};

/* Ends the process if the text is wrong. */
void rig_read(const char *text, struct rig *rig);
void rig_log(const struct rig *rig, const char *format, ...) WF_PRINTF(2, 3);
/* Logs "violation NAME", and prints it if there is no log. */
void rig_violation(const struct rig *rig, const char *name, uint64_t now_ns);
/* For a fault in the test itself. */
_Noreturn void rig_die(const char *why);

#endif
