/*
 * send HEX...: writes each argument to the virtual FT232H or FT4232H with the serial VIRTUAL as raw
 * MPSSE commands, and prints the replies. Tests plant violations with it.
 */
#include <ftdi.h>
#include <stdio.h>

#include "libwf/base/words.h"

static uint8_t bytes[1 << 15];

static bool send_all(struct ftdi_context *usb, char **texts)
{
	size_t size;
	int got;

	if ((ftdi_usb_open_desc(usb, 0x0403, 0x6014, NULL, "VIRTUAL") < 0 &&
	     ftdi_usb_open_desc(usb, 0x0403, 0x6011, NULL, "VIRTUAL") < 0) ||
	    ftdi_set_bitmode(usb, 0, BITMODE_MPSSE) < 0 ||
	    ftdi_write_data_set_chunksize(usb, sizeof(bytes)) < 0)
		return false;
	for (; *texts; texts++)
		if (!wf_parse_hex(*texts, bytes, sizeof(bytes), &size) ||
		    ftdi_write_data(usb, bytes, (int)size) < 0)
			return false;
	while ((got = ftdi_read_data(usb, bytes, sizeof(bytes))) > 0)
		for (int i = 0; i < got; i++)
			printf("%02X", bytes[i]);
	putchar('\n');
	return got == 0;
}

int main(int argc, char **argv)
{
	struct ftdi_context *usb = argc > 1 ? ftdi_new() : NULL;

	if (!usb)
		return 2;
	const bool sent = send_all(usb, argv + 1);

	if (!sent)
		fprintf(stderr, "send: %s\n", ftdi_get_error_string(usb));
	ftdi_free(usb);
	return !sent;
}
