/* Follows FTDI's AN_108. The opcodes have libftdi's names, and owe nothing to the bus under test.
 */
#include "tests/usb/engine.h"

#include <ftdi.h>
#include <string.h>

enum {
	/* FTDI gives no figure. This is a fifth of the usual guess, to make margins show. */
	PIN_COMMAND_NS = 100,
	SERIAL_PORT_OUTPUTS = 0x15, /* TXD, RTS# and DTR# */
	BAD_COMMAND = 0xFA
};

void engine_tell(struct engine *engine, enum moment moment)
{
	const uint32_t *settings = engine->rig->settings;
	struct host *host = &engine->host;
	const uint32_t pulled_up = ~(host->driven | settings[PULL_DOWN]);

	host->levels =
		(uint16_t)(((engine->latches & host->driven) | pulled_up) & ~settings[GROUNDED]);
	engine->wires =
		engine->target ? engine->target->react(engine->target, host, moment) : host->levels;
}

void engine_drop_commands(struct engine *engine)
{
	wf_buffer_free(&engine->commands);
	engine->executed = 0;
}

void engine_set_mode(struct engine *engine, bool mpsse)
{
	engine_drop_commands(engine);
	engine->shift_left = engine->divisor = 0;
	engine->base_60_mhz = engine->halted = false;
	engine->latches = mpsse ? 0 : SERIAL_PORT_OUTPUTS;
	engine->host.driven = engine->latches;
	engine->host.mpsse = mpsse;
	engine_tell(engine, PINS_CHANGED);
}

static void reply(struct engine *engine, unsigned byte)
{
	wf_buffer_putc(&engine->replies, (char)byte);
}

static void set_latches(struct engine *engine, uint16_t latches)
{
	engine->latches = latches;
	engine_tell(engine, PINS_CHANGED);
}

/* One clock period. The input is sampled just before its edge. */
static bool shift_bit(struct engine *engine, uint8_t opcode, bool out)
{
	const uint64_t half_ns = (engine->divisor + 1) * 1000 / (engine->base_60_mhz ? 60 : 12);
	const uint16_t data = opcode & MPSSE_DO_WRITE ? DATA_OUT : 0;

	if (data && (opcode & MPSSE_WRITE_NEG))
		set_latches(engine, with_level(engine->latches, data, out));
	engine->host.now_ns += half_ns / 2;
	engine_tell(engine, BEFORE_RISE);
	engine->host.now_ns += half_ns - half_ns / 2;
	bool in = engine->wires & DATA_IN;

	set_latches(engine, with_level(engine->latches ^ SCL, data, out));
	engine->host.now_ns += half_ns;
	if ((opcode & MPSSE_DO_READ) && (opcode & MPSSE_READ_NEG)) {
		engine_tell(engine, SAMPLED_ON_FALL);
		in = engine->wires & DATA_IN;
	}
	set_latches(engine, engine->latches ^ SCL);
	return in;
}

static void shift_bits(struct engine *engine, uint8_t opcode, uint8_t out, unsigned count)
{
	unsigned in = 0;

	for (unsigned i = 0; i < count; i++)
		in = in << 1 | shift_bit(engine, opcode, out & 0x80 >> i);
	if (opcode & MPSSE_DO_READ)
		reply(engine, in);
}

static void set_byte(struct engine *engine, unsigned position, uint8_t levels, uint8_t outputs)
{
	const unsigned others = 0xFF00U >> position;

	engine->host.now_ns += PIN_COMMAND_NS;
	engine->host.driven =
		(uint16_t)((engine->host.driven & others) | (unsigned)outputs << position);
	set_latches(engine, (uint16_t)((engine->latches & others) | (unsigned)levels << position));
}

static void refuse(struct engine *engine, const char *name)
{
	rig_violation(engine->rig, name, engine->host.now_ns);
	engine->halted = true;
}

static void start_shift(struct engine *engine, const uint8_t *command)
{
	const uint8_t opcode = command[0];

	if (opcode & (MPSSE_LSB | MPSSE_WRITE_TMS)) {
		refuse(engine, "not-spi");
	} else if (opcode & MPSSE_BITMODE) {
		shift_bits(engine, opcode, opcode & MPSSE_DO_WRITE ? command[2] : 0,
			   command[1] % 8 + 1U);
	} else {
		engine->shift = opcode;
		engine->shift_left = (size_t)(command[1] | command[2] << 8) + 1;
	}
}

static void execute(struct engine *engine, const uint8_t *command)
{
	const unsigned position =
		command[0] == SET_BITS_HIGH || command[0] == GET_BITS_HIGH ? 8 : 0;

	if (position && !(engine->rig->model->pins >> position))
		refuse(engine, "no-high-byte");
	switch (command[0]) {
	case SET_BITS_LOW:
	case SET_BITS_HIGH:
		set_byte(engine, position, command[1], command[2]);
		break;
	case GET_BITS_LOW:
	case GET_BITS_HIGH:
		engine->host.now_ns += PIN_COMMAND_NS;
		engine_tell(engine, PINS_READ);
		reply(engine, (unsigned)engine->wires >> position);
		break;
	case TCK_DIVISOR:
		engine->divisor = (unsigned)(command[1] | command[2] << 8);
		break;
	case DIS_DIV_5:
	case EN_DIV_5:
		engine->base_60_mhz = command[0] == DIS_DIV_5;
		break;
	case SEND_IMMEDIATE:
		engine->send_now = true;
		break;
	case LOOPBACK_END:
	case DIS_3_PHASE:
	case DIS_ADAPTIVE:
		break;
	case WAIT_ON_HIGH:
	case WAIT_ON_LOW:
		refuse(engine, "endless-wait");
		break;
	default:
		if (command[0] <= DRIVE_OPEN_COLLECTOR)
			refuse(engine, "not-spi");
		reply(engine, BAD_COMMAND);
		reply(engine, command[0]);
	}
}

static bool is_shift(uint8_t opcode)
{
	return opcode < SET_BITS_LOW && (opcode & (MPSSE_DO_READ | MPSSE_DO_WRITE));
}

static size_t command_size(uint8_t opcode)
{
	if (is_shift(opcode))
		return (opcode & MPSSE_BITMODE) && !(opcode & MPSSE_DO_WRITE) ? 2 : 3;
	return opcode == SET_BITS_LOW || opcode == SET_BITS_HIGH || opcode == TCK_DIVISOR ? 3 : 1;
}

/* Runs one command or shifts one byte. False if it has to wait for the host. */
static bool step(struct engine *engine)
{
	const uint8_t *next = (const uint8_t *)wf_buffer_text(&engine->commands) + engine->executed;
	const size_t size =
		engine->shift_left ? !!(engine->shift & MPSSE_DO_WRITE) : command_size(*next);

	if (engine->halted || engine->replies.size >= engine->rig->model->fifo_size ||
	    size > engine->commands.size - engine->executed)
		return false;
	engine->executed += size;
	if (engine->shift_left) {
		engine->shift_left--;
		shift_bits(engine, engine->shift, *next, 8);
	} else if (is_shift(*next)) {
		start_shift(engine, next);
	} else {
		execute(engine, next);
	}
	return true;
}

static void run(struct engine *engine)
{
	while (step(engine))
		continue;
	if (engine->executed == engine->commands.size)
		engine_drop_commands(engine);
}

bool engine_write(struct engine *engine, const uint8_t *bytes, size_t size)
{
	if (!engine->host.mpsse)
		return true;
	wf_buffer_append(&engine->commands, bytes, size);
	run(engine);
	if (engine->commands.size - engine->executed <= engine->rig->model->fifo_size)
		return true;
	if (!engine->halted)
		rig_violation(engine->rig, "deadlock", engine->host.now_ns);
	return false;
}

size_t engine_read(struct engine *engine, uint8_t *bytes, size_t most)
{
	struct wf_buffer *replies = &engine->replies;
	const size_t size = replies->size < most ? replies->size : most;

	if (size) {
		memcpy(bytes, replies->data, size);
		replies->size -= size;
		memmove(replies->data, replies->data + size, replies->size);
	}
	engine->send_now &= replies->size > 0;
	run(engine);
	return size;
}
