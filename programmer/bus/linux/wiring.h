/* Which of a Linux board's devices and lines lead to the panel: the options of "-p linux:...". */
#ifndef WF_PROGRAMMER_BUS_LINUX_WIRING_H
#define WF_PROGRAMMER_BUS_LINUX_WIRING_H

#include <stdbool.h>
#include <stdint.h>

#include "libwf/base/buffer.h"

/* In the order in which they are claimed: the switches first, so that they are off for the rest. */
enum wf_line_role {
	WF_LINE_VPP,
	WF_LINE_POWER,
	WF_LINE_BUSY,
	WF_LINE_RESET,
	WF_LINE_DC,
	WF_LINE_CS,
	WF_LINE_SCL,
	WF_LINE_SDA,
	WF_LINE_COUNT
};

enum {
	WF_NO_LINE = -1,
	WF_DEVICE_PATH_MAX = 256,
};

/* The SPI device on a Raspberry Pi's header, which every preset uses. */
#define WF_PI_SPI "/dev/spidev0.0"

/* A HAT for a Raspberry Pi. */
struct wf_linux_board {
	const char *name;
	const char *options; /* that it stands for */
	uint32_t reset_pulse_us;
};

struct wf_linux_wiring {
	const struct wf_linux_board *board; /* or NULL */
	char spi[WF_DEVICE_PATH_MAX];	    /* a path; empty when SCL and SDA are GPIO lines */
	char gpio[WF_DEVICE_PATH_MAX];	/* a path or a label; empty for a Raspberry Pi's header */
	int32_t lines[WF_LINE_COUNT];	/* offsets on that chip, or WF_NO_LINE */
	bool active_low[WF_LINE_COUNT]; /* of the switches */
	bool cs_of_spi; /* the CS# line is the SPI device's own, so the kernel may be holding it */
	bool write_only;
	uint32_t write_hz, read_hz, reset_pulse_us;
};

/* NULL past the last. */
const struct wf_linux_board *wf_linux_board_at(size_t index);
/* As in the options. */
const char *wf_line_role_name(enum wf_line_role role);

/* Opens nothing. */
enum wf_status wf_linux_wiring_parse(const char *options, struct wf_linux_wiring *wiring,
				     struct wf_error *err);
/* Whether a line has the number of a Raspberry Pi's MOSI or SCLK. */
bool wf_linux_wiring_takes_pi_spi(const struct wf_linux_wiring *wiring);
/* Appends the options but for the devices, as "mhz=2,busy=24,...". */
void wf_linux_wiring_describe(const struct wf_linux_wiring *wiring, struct wf_buffer *text);

#endif
