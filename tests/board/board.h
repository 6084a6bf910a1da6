/*
 * A virtual Raspberry Pi, for LD_PRELOAD: spidev and the GPIO character device, down to the pins of
 * the virtual adapter's panel or flash chip. WF_PANEL has those options; see tests/usb/rig.h.
 * WF_BOARD has these, with lines by GPIO number. Lines 0 to 8 are pulled up, and the rest down.
 *
 *   dc=, busy=, reset=, cs=, power=, vpp=   the wiring; power is active high and VPP active low
 *   spi=0          SPI is off, so that lines 8, 10 and 11 are free
 *   kernel-cs=0    SPI is on, and leaves line 8 free
 *   three-wire=0   the controller has neither SPI_3WIRE nor SPI_NO_CS, as on a Pi 5
 *   bufsiz=N       spidev's buffer
 *   one-way=1      a level shifter, which passes nothing back on SDA and feeds no dead panel
 *   strict=1       a line that is released becomes an input, as on kernels other than the Pi's own
 *   used=LINE      another program has it
 *   left-on=1      a killed process left VPP on
 *   spi-fails=1, dc-fails=1, sigterm=1   strike once VPP is on
 */
#ifndef WF_TESTS_BOARD_BOARD_H
#define WF_TESTS_BOARD_BOARD_H

#include "tests/usb/target.h"

enum board_setting {
	LINE_CS, /* these six are in the order of the rig's pins */
	LINE_DC,
	LINE_BUSY,
	LINE_RESET,
	LINE_POWER,
	LINE_VPP,
	SPI_ON,
	KERNEL_CS,
	THREE_WIRE,
	BUFFER_SIZE,
	ONE_WAY,
	STRICT,
	USED_LINE,
	VPP_LEFT_ON,
	SPI_FAILS,
	DC_FAILS,
	TERMINATE,
	BOARD_SETTING_COUNT
};

enum {
	CE0 = 8,
	MOSI = 10,
	SCLK = 11,
	LINE_COUNT = 28,
	UNWIRED = 99,
};

struct line {
	bool driven, high;
	char consumer[32]; /* empty while it is free */
};

struct board {
	uint32_t settings[BOARD_SETTING_COUNT];
	struct line lines[LINE_COUNT];
	struct rig rig;
	struct target *target;
	struct host host;
	uint32_t spi_mode, spi_hz;
};

/* Starts at the first call. */
struct board *the_board(void);
/* Lets time pass, shows the lines to the target, and returns the level on each of its pins. */
uint16_t board_step(struct board *board, uint64_t ns, enum moment moment);
bool board_level(struct board *board, uint32_t line);
/* Whether the fault is set, and its time has come. */
bool board_suffers(const struct board *board, enum board_setting fault);

/* The kernel's side of each ioctl. They return what it would: a negative errno on failure. */
int spi_ioctl(struct board *board, unsigned long request, void *argument);
int gpio_chip_ioctl(struct board *board, const char *label, unsigned long request, void *argument);
int gpio_line_ioctl(struct board *board, uint32_t line, unsigned long request, void *argument);
void gpio_line_release(struct board *board, uint32_t line);
/* A new descriptor that stands for the line. */
int descriptor_for_line(uint32_t line);

#endif
