/* Which FTDI adapter to use and how the panel is wired to it: the options of "-p ftdi:...". */
#ifndef WF_PROGRAMMER_BUS_FIXTURE_H
#define WF_PROGRAMMER_BUS_FIXTURE_H

#include <stdbool.h>
#include <stdint.h>

#include "libwf/base/buffer.h"

/* A set of pins has AD0 to AD7 in its low byte and AC0 to AC7 in its high byte. */
enum {
	WF_PIN_SCL = 1 << 0,
	WF_PIN_SDA_OUT = 1 << 1,
	WF_PIN_SDA_IN = 1 << 2
};

enum wf_signal {
	WF_SIGNAL_CS,
	WF_SIGNAL_DC,
	WF_SIGNAL_BUSY,
	WF_SIGNAL_RESET,
	WF_SIGNAL_POWER,
	WF_SIGNAL_VPP,
	WF_SIGNAL_COUNT
};

struct wf_ftdi_fixture {
	char serial[64]; /* empty for any */
	char usb[8];	 /* bus/address; empty for any */
	int channel;	 /* 0 is A */
	bool three_wire, write_only;
	uint32_t write_hz, read_hz;
	uint16_t pins[WF_SIGNAL_COUNT]; /* one pin each, or 0 if not wired */
	uint16_t active_low;		/* the switches that a low level turns on */
};

/* A kind of FTDI chip. */
struct wf_ftdi_model {
	const char *name;
	uint16_t product, release; /* USB idProduct and bcdDevice */
	int channels;		   /* that can drive a panel */
	uint16_t pins;
	uint16_t
		restless; /* pins of the high byte that it drives or pulls low outside MPSSE mode */
};

enum wf_status wf_fixture_parse(const char *options, struct wf_ftdi_fixture *fixture,
				struct wf_error *err);
/* Appends the options but for those that pick the adapter, as "wires=4,mhz=2,cs=ad3,...". */
void wf_fixture_describe(const struct wf_ftdi_fixture *fixture, struct wf_buffer *text);
/* Refuses a channel or pin that the model lacks or that is not safe on it. */
enum wf_status wf_fixture_check(const struct wf_ftdi_fixture *fixture,
				const struct wf_ftdi_model *model, struct wf_error *err);

#endif
