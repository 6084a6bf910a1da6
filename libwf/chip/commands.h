/* Each chip's command set, under its datasheet's names. */
#ifndef WF_CHIP_COMMANDS_H
#define WF_CHIP_COMMANDS_H

#include "libwf/chip/chip.h"

enum {
	WF_PARAMETERS_MAX = 10,
	WF_SETTING_MAX = 5, /* bytes */
	WF_EVERY_SET = 0xFFFF,
};

enum wf_command_flag {
	WF_READS = 1 << 0, /* the chip drives SDA after it */
	WF_BURNS = 1 << 1, /* it changes the OTP, or prepares the chip to */
	WF_NEEDS_CLOCK = 1 << 2,
	WF_NEEDS_ANALOG = 1 << 3,
	WF_WHILE_BUSY = 1 << 4, /* it may be sent while BUSY is asserted */
	WF_SETTING = 1 << 5,	/* a voltage or rate of the waveform */
	WF_IMAGE = 1 << 6,	/* its data goes to RAM */
	WF_LUT = 1 << 7,	/* its data goes to a LUT register */
};

/* A list of them ends with { 0 }. */
struct wf_command {
	uint8_t opcode;
	uint16_t sets; /* that have it: bits as in a chip's command_set */
	/* The parameters that it needs, and that it takes. Images and LUTs have no fixed number. */
	uint8_t min_size, size;
	uint8_t flags;
	char name[32];
	uint8_t reset[WF_PARAMETERS_MAX];
};

/* A command that goes with a LUT, to set its voltages, rate or ending. A list ends with { 0 }. */
struct wf_setting {
	uint8_t command;
	const char *name;	  /* in the exports */
	const char *constants[2]; /* how drivers' names for the command end */
	const char *meaning;
	uint8_t size, least_size;
	uint8_t codes[WF_SETTING_MAX]; /* enum wf_code */
	bool always; /* a panel gets it whatever the band says, so that nothing stale is left */
};

/* Where a chip keeps one byte of a setting. */
struct wf_register_byte {
	uint8_t opcode, index;
};

/* False if the chip has no such byte. `place` may be NULL. */
bool wf_code_place(const struct wf_chip *chip, unsigned code, struct wf_register_byte *place);
/* That byte after a reset; 0 if the chip has none. */
uint8_t wf_code_after_reset(const struct wf_chip *chip, unsigned code);
/* The rate code after a reset; WF_UNSET where the LUT holds the rate. */
int16_t wf_rate_after_reset(const struct wf_chip *chip);
/* NULL if the chip has no such command. */
const struct wf_command *wf_command_find(const struct wf_chip *chip, uint8_t opcode);

#endif
