/*
 * The command queue of an FTDI chip's MPSSE engine, in SPI mode 0 with the high bit first.
 * Queueing cannot fail; wf_mpsse_run() sends the queue as one USB write and waits for its end.
 * After a failure the engine may be in mid-command, so nothing more is ever sent to it.
 */
#ifndef WF_PROGRAMMER_BUS_MPSSE_H
#define WF_PROGRAMMER_BUS_MPSSE_H

#include <stdbool.h>
#include <stdint.h>

#include "formats/clock.h"
#include "libwf/base/buffer.h"

/*
 * The most bytes that one run may read. The engine stalls when its reply FIFO, 1024 bytes on the
 * smallest chip, is full, and a write that is still in progress would then never end.
 */
enum {
	WF_MPSSE_REPLY_MAX = 500
};

struct ftdi_context;

struct wf_mpsse {
	struct ftdi_context *usb;
	const char *name; /* for messages */
	bool uses_high_byte;
	uint16_t levels, outputs; /* as they will be once the queue has run */
	uint16_t seen;		  /* the levels on the pins at the end of the last run */
	uint32_t hz;
	struct wf_buffer queue;
	uint64_t queue_us; /* time that the queue needs on the wire */
	size_t reply_size;
	const char *failure; /* static; NULL while all is well */
};

/* Resets the engine and leaves every pin an input. Set `usb`, `name` and `uses_high_byte` first. */
enum wf_status wf_mpsse_start(struct wf_mpsse *engine, struct wf_error *err);

/* The fastest rate that is not above `hz`. */
void wf_mpsse_set_clock(struct wf_mpsse *engine, uint32_t hz);
/* Sets every pin, then lets `repeats` pin commands pass. */
void wf_mpsse_set_pins(struct wf_mpsse *engine, uint16_t levels, uint16_t outputs,
		       unsigned repeats);
void wf_mpsse_write(struct wf_mpsse *engine, const uint8_t *bytes, size_t size);
/* The high `count` bits, 1 to 8. */
void wf_mpsse_write_bits(struct wf_mpsse *engine, uint8_t bits, unsigned count);
/* At least 1 byte. */
void wf_mpsse_read(struct wf_mpsse *engine, size_t size);

/* `reply` takes the bytes of the queued reads; NULL if there are none. Updates `seen`. */
enum wf_status wf_mpsse_run(struct wf_mpsse *engine, uint8_t *reply, struct wf_error *err);
/* Makes every pin an input by a control request, which overtakes a stalled queue. Ends the link. */
bool wf_mpsse_abandon(struct wf_mpsse *engine);
/* Gives the adapter back, with its pins as they are. */
void wf_mpsse_close(struct wf_mpsse *engine);

#endif
