#include "programmer/bus/mpsse.h"

#include <ftdi.h>
#include <libusb.h>
#include <string.h>
#include <time.h>

/* Opcodes, from FTDI's AN_108. */
enum {
	OP_WRITE_BYTES = 0x11, /* data changes on the falling edge */
	OP_WRITE_BITS = 0x13,
	OP_READ_BYTES =
		0x20, /* on the rising edge: an SSD1680 holds no data past the falling one */
	OP_SET_LOW = 0x80,
	OP_GET_LOW = 0x81,
	OP_SET_HIGH = 0x82,
	OP_GET_HIGH = 0x83,
	OP_NO_LOOPBACK = 0x85,
	OP_DIVISOR = 0x86,
	OP_SEND_NOW = 0x87,
	OP_CLOCK_60_MHZ = 0x8A,
	OP_TWO_PHASE = 0x8D,
	OP_NOT_ADAPTIVE = 0x97,
	OP_INVALID_FIRST = 0xAA,
	OP_INVALID = 0xAB,
	BAD_OPCODE_REPLY = 0xFA /* followed by the opcode */
};

enum {
	TOP_HZ = 30000000,
	LONGEST_SHIFT = 65536,
	LATENCY_MS = 2,
	START_PAUSE_US = 50000,
	PATIENCE_US = 2000000, /* on top of the time that the queue needs */
	PIN_COMMAND_US = 2,    /* not specified; about 0.5 is usual */
	USB_WRITE_SIZE = 1 << 20,
	TRAILER_MAX = 4
};

static const char unplugged[] = "the adapter was unplugged";
static const char lost[] = "the adapter was unplugged or has stopped answering";
static const char garbled[] = "the adapter's replies are out of step; plug it in again";

static void put(struct wf_mpsse *engine, uint8_t byte)
{
	wf_buffer_append(&engine->queue, &byte, 1);
}

static void put_command(struct wf_mpsse *engine, uint8_t opcode, size_t first, size_t second)
{
	const uint8_t bytes[] = { opcode, (uint8_t)first, (uint8_t)second };

	wf_buffer_append(&engine->queue, bytes, sizeof(bytes));
}

static void count_clocks(struct wf_mpsse *engine, size_t clocks)
{
	engine->queue_us += (uint64_t)clocks * 1000000 / engine->hz + 1;
}

static void put_shift(struct wf_mpsse *engine, uint8_t opcode, size_t size)
{
	put_command(engine, opcode, size - 1, (size - 1) >> 8);
	count_clocks(engine, size * 8);
}

void wf_mpsse_set_clock(struct wf_mpsse *engine, uint32_t hz)
{
	const uint32_t divisor = (TOP_HZ + hz - 1) / hz - 1;

	if (hz != engine->hz)
		put_command(engine, OP_DIVISOR, divisor, divisor >> 8);
	engine->hz = hz;
}

void wf_mpsse_set_pins(struct wf_mpsse *engine, uint16_t levels, uint16_t outputs, unsigned repeats)
{
	if (((levels ^ engine->levels) | (outputs ^ engine->outputs)) >> 8)
		put_command(engine, OP_SET_HIGH, levels >> 8, outputs >> 8);
	for (unsigned i = 0; i < repeats; i++)
		put_command(engine, OP_SET_LOW, levels, outputs);
	engine->queue_us += (repeats + 1) * PIN_COMMAND_US;
	engine->levels = levels;
	engine->outputs = outputs;
}

void wf_mpsse_write(struct wf_mpsse *engine, const uint8_t *bytes, size_t size)
{
	for (size_t done = 0, part; done < size; done += part) {
		part = size - done < LONGEST_SHIFT ? size - done : LONGEST_SHIFT;
		put_shift(engine, OP_WRITE_BYTES, part);
		wf_buffer_append(&engine->queue, bytes + done, part);
	}
}

void wf_mpsse_write_bits(struct wf_mpsse *engine, uint8_t bits, unsigned count)
{
	put_command(engine, OP_WRITE_BITS, count - 1, bits);
	count_clocks(engine, count);
}

void wf_mpsse_read(struct wf_mpsse *engine, size_t size)
{
	put_shift(engine, OP_READ_BYTES, size);
	engine->reply_size += size;
}

/* An idle chip sends empty packets, so libftdi's own timeout never ends a read. */
static const char *receive(struct wf_mpsse *engine, uint8_t *bytes, size_t size,
			   uint64_t patience_us)
{
	const uint64_t deadline = wf_host_now_us() + patience_us;

	for (size_t have = 0; have < size;) {
		const bool last_try = wf_host_now_us() > deadline;
		const int got = ftdi_read_data(engine->usb, bytes + have, (int)(size - have));

		if (got < 0 || (got == 0 && last_try))
			return got == LIBUSB_ERROR_NO_DEVICE ? unplugged : lost;
		have += (size_t)got;
	}
	return NULL;
}

/*
 * A write that succeeds is only queued, and any byte can be data. So each batch ends with an
 * invalid opcode, whose echo in the right place shows that all before it ran and was understood.
 * Returns why it failed, or NULL.
 */
static const char *exchange(struct wf_mpsse *engine, uint8_t marker, uint8_t *reply, size_t size)
{
	const uint64_t patience_us = PATIENCE_US + engine->queue_us;

	put(engine, marker);
	put(engine, OP_SEND_NOW);
	if (engine->queue.failed)
		return "out of memory";
	const int length = (int)engine->queue.size;

	engine->usb->usb_write_timeout = (int)(patience_us / 1000);
	if (ftdi_write_data(engine->usb, (const uint8_t *)engine->queue.data, length) != length)
		return lost;
	const char *failure = receive(engine, reply, size + 2, patience_us);

	if (!failure && (reply[size] != BAD_OPCODE_REPLY || reply[size + 1] != marker))
		return garbled;
	return failure;
}

static enum wf_status run_with_marker(struct wf_mpsse *engine, uint8_t marker, uint8_t *reply,
				      struct wf_error *err)
{
	uint8_t bytes[WF_MPSSE_REPLY_MAX + TRAILER_MAX] = { 0 };
	const size_t size = engine->reply_size;

	put(engine, OP_GET_LOW);
	if (engine->uses_high_byte)
		put(engine, OP_GET_HIGH);
	if (!engine->failure)
		engine->failure =
			exchange(engine, marker, bytes, size + 1 + engine->uses_high_byte);
	wf_buffer_free(&engine->queue);
	engine->queue_us = engine->reply_size = 0;
	if (engine->failure)
		return wf_fail(err, WF_NO_ANSWER, 0, "%s: %s", engine->name, engine->failure);
	if (reply)
		memcpy(reply, bytes, size);
	engine->seen =
		(uint16_t)(bytes[size] | (engine->uses_high_byte ? bytes[size + 1] << 8 : 0));
	return WF_OK;
}

enum wf_status wf_mpsse_run(struct wf_mpsse *engine, uint8_t *reply, struct wf_error *err)
{
	return run_with_marker(engine, OP_INVALID, reply, err);
}

/* The order of FTDI's AN_135. Leaving MPSSE mode clears what a killed process left half sent. */
static bool enter_mpsse_mode(struct ftdi_context *usb)
{
	if (ftdi_set_bitmode(usb, 0, BITMODE_RESET) < 0 ||
	    ftdi_set_latency_timer(usb, LATENCY_MS) < 0 || ftdi_set_event_char(usb, 0, 0) < 0 ||
	    ftdi_set_error_char(usb, 0, 0) < 0 || ftdi_setflowctrl(usb, SIO_RTS_CTS_HS) < 0 ||
	    ftdi_set_bitmode(usb, 0, BITMODE_MPSSE) < 0)
		return false;
	wf_host_sleep_us(START_PAUSE_US);
	return ftdi_tcioflush(usb) == 0 && ftdi_write_data_set_chunksize(usb, USB_WRITE_SIZE) == 0;
}

enum wf_status wf_mpsse_start(struct wf_mpsse *engine, struct wf_error *err)
{
	static const uint8_t modes[] = { OP_CLOCK_60_MHZ, OP_NOT_ADAPTIVE, OP_TWO_PHASE,
					 OP_NO_LOOPBACK };

	if (!enter_mpsse_mode(engine->usb))
		engine->failure = lost;
	WF_TRY(run_with_marker(engine, OP_INVALID_FIRST, NULL, err));
	wf_buffer_append(&engine->queue, modes, sizeof(modes));
	return WF_OK;
}

bool wf_mpsse_abandon(struct wf_mpsse *engine)
{
	if (!engine->failure)
		engine->failure = "the adapter was reset to switch VPP off";
	if (ftdi_set_bitmode(engine->usb, 0, BITMODE_RESET) < 0)
		return false;
	/* As a serial port it drives three of the panel's lines high, so leave that mode again. */
	if (ftdi_tcioflush(engine->usb) == 0)
		ftdi_set_bitmode(engine->usb, 0, BITMODE_MPSSE);
	return true;
}

void wf_mpsse_close(struct wf_mpsse *engine)
{
	/* This fails once the adapter is unplugged, but closes the handle all the same. */
	ftdi_usb_close(engine->usb);
	ftdi_free(engine->usb);
	wf_buffer_free(&engine->queue);
}
