/*
 * As much of a Winbond W25X10 as flashrom needs, so that a program that we did not write can vouch
 * for the virtual adapter. Byte N starts as N modulo 251.
 */
#include <stdlib.h>
#include <string.h>

#include "tests/usb/target.h"

enum {
	SIZE = 128 << 10,
	SECTOR = 4096,
	HEADER = 4, /* an opcode and an address */
	PROGRAM = 0x02,
	READ = 0x03,
	STATUS = 0x05,
	ERASE_SECTOR = 0x20,
	IDENTIFY = 0x9F
};

struct flash {
	struct target target;
	uint32_t select_pin;
	bool clock, output;
	uint8_t in, out, opcode;
	size_t bits, address;
	uint8_t memory[SIZE];
};

/* Takes byte number `count` of a frame, from 1, and returns the next byte to send. */
static uint8_t answer(struct flash *flash, size_t count)
{
	static const uint8_t identity[] = { 0xEF, 0x30, 0x11 };

	if (count == 1)
		flash->opcode = flash->in;
	else if (count <= HEADER)
		flash->address = (flash->address << 8 | flash->in) % SIZE;
	if (flash->opcode == IDENTIFY && count <= sizeof(identity))
		return identity[count - 1];
	if (flash->opcode == READ && count >= HEADER)
		return flash->memory[flash->address++ % SIZE];
	if (flash->opcode == PROGRAM && count > HEADER)
		flash->memory[flash->address++ % SIZE] &= flash->in;
	if (flash->opcode == ERASE_SECTOR && count == HEADER)
		memset(&flash->memory[flash->address / SECTOR * SECTOR], 0xFF, SECTOR);
	return flash->opcode == STATUS ? 0 : 0xFF;
}

static uint16_t react(struct target *target, const struct host *host, enum moment moment)
{
	struct flash *flash = (struct flash *)target;
	const bool clock = host->levels & SCL;

	(void)moment;
	if (host->levels & flash->select_pin) {
		flash->bits = 0;
	} else if (clock && !flash->clock) {
		flash->in = (uint8_t)(flash->in << 1 | !!(host->levels & DATA_OUT));
		if (++flash->bits % 8 == 0)
			flash->out = answer(flash, flash->bits / 8);
	} else if (!clock && flash->clock) {
		flash->output = flash->out & 0x80 >> flash->bits % 8;
	}
	flash->clock = clock;
	return with_level(host->levels, DATA_IN, flash->output);
}

static void flash_close(struct target *target, const struct host *host)
{
	(void)host;
	free(target);
}

struct target *flash_open(const struct rig *rig)
{
	struct flash *flash = calloc(1, sizeof(*flash));

	if (!flash)
		rig_die("out of memory");
	flash->target = (struct target){ react, flash_close };
	flash->select_pin = rig->settings[PIN_CS];
	for (size_t i = 0; i < SIZE; i++)
		flash->memory[i] = (uint8_t)(i % 251);
	return &flash->target;
}
