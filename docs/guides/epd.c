/* An SSD1680 driver with two faults, for the guides. It prints what it would send. */
#include <stdint.h>
#include <stdio.h>

static void command(uint8_t byte) { printf("CMD %02X\n", byte); }
static void data(uint8_t byte) { printf("DATA %02X\n", byte); }

static const uint8_t lut_partial[153] = {
	[1] = 0x40,		/* b2b */
	[12] = 0x80, 0x80,	/* b2w */
	[24] = 0x40, 0x40,	/* w2b */
	[37] = 0x80,		/* w2w */
	[60] = 24, [67] = 2,	/* frames */
	[144] = 0x22,		/* 50 Hz */
	[152] = 0,
};

void epd_init(void)
{
	command(0x12);
	command(0x01); data(63); data(0); data(0);
	command(0x11); data(0x03);
	command(0x44); data(0); data(7);
	command(0x45); data(0); data(0); data(63); data(0);
	command(0x18); data(0x80);
}

void epd_partial(void)
{
	command(0x32);
	for (int i = 0; i < 153; i++) data(lut_partial[i]);
	command(0x22); data(0xFF);
	command(0x20);
}

static void draw_bar(int at)
{
	for (int i = 0; i < 512; i++) data(i / 128 == at ? 0x00 : 0xFF);
}

int main(void)
{
	epd_init();
	for (int at = 0; at < 4; at++) {
		command(0x26); draw_bar(at - 1);
		command(0x24); draw_bar(at);
		epd_partial();
	}
}
