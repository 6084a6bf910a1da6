/* One channel of a virtual FTDI chip: its two FIFOs and the MPSSE engine between them. */
#ifndef WF_TESTS_USB_ENGINE_H
#define WF_TESTS_USB_ENGINE_H

#include "libwf/base/buffer.h"
#include "tests/usb/target.h"

struct engine {
	const struct rig *rig;
	struct target *target; /* NULL when nothing is wired to it */
	struct host host;
	uint16_t latches, wires; /* what the outputs are set to; the levels on the pins */
	struct wf_buffer commands, replies;
	size_t executed;   /* bytes of `commands` */
	uint8_t shift;	   /* the opcode of the byte shift in progress */
	size_t shift_left; /* in bytes */
	unsigned divisor;
	bool base_60_mhz, halted, send_now;
};

/* Clears the engine. The pins become inputs in MPSSE mode, and a serial port's otherwise. */
void engine_set_mode(struct engine *engine, bool mpsse);
void engine_drop_commands(struct engine *engine);
/* False if the engine is stalled and its FIFO overflows, which a host sees as a timeout. */
bool engine_write(struct engine *engine, const uint8_t *bytes, size_t size);
size_t engine_read(struct engine *engine, uint8_t *bytes, size_t most);
void engine_tell(struct engine *engine, enum moment moment);

#endif
