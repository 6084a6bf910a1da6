/* Each chip's command set, under its datasheet's names. */
#ifndef WF_REGISTERS_COMMANDS_H
#define WF_REGISTERS_COMMANDS_H

#include "libwf/chip/chip.h"

enum {
	WF_PARAMETERS_MAX = 10
};

/* The command sets, as bits. */
enum wf_dialect {
	WF_DIALECT_SSD1680 = 1 << 0, /* and SSD1681 */
	WF_DIALECT_SSD1680A = 1 << 1,
	WF_DIALECT_SSD1683 = 1 << 2,
	WF_DIALECT_UC8151C = 1 << 3,
	WF_DIALECT_UC8151D = 1 << 4,
	WF_DIALECT_UC8176 = 1 << 5,
};

enum wf_command_flag {
	WF_COMMAND_READS = 1 << 0, /* the chip drives SDA after it */
	WF_COMMAND_BURNS = 1 << 1, /* it changes the OTP, or prepares the chip to */
	WF_COMMAND_NEEDS_CLOCK = 1 << 2,
	WF_COMMAND_NEEDS_ANALOG = 1 << 3,
	WF_COMMAND_WHILE_BUSY = 1 << 4, /* it may be sent while BUSY is asserted */
	WF_COMMAND_SETTING = 1 << 5,	/* a voltage or rate of the waveform */
	WF_COMMAND_IMAGE = 1 << 6,	/* its data goes to RAM */
	WF_COMMAND_LUT = 1 << 7,	/* its data goes to a LUT register */
};

struct wf_command {
	uint8_t opcode;
	uint8_t dialects;
	/* The parameters that it needs, and that it takes. Images and LUTs have no fixed number. */
	uint8_t min_size, size;
	uint8_t flags;
	char name[32];
	uint8_t reset[WF_PARAMETERS_MAX];
};

/* Told from the chip's LUT layout and size, so that a new sibling needs no entry here. */
enum wf_dialect wf_dialect_of(const struct wf_chip *chip);
/* NULL if the chip has no such command. */
const struct wf_command *wf_command_find(const struct wf_chip *chip, uint8_t opcode);
/* The commands of every chip; NULL past the last. */
const struct wf_command *wf_command_at(size_t index);

#endif
