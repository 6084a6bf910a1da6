#include "tests/usb/device.h"

#include <ftdi.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "tests/usb/clock.h"

enum {
	MICROFRAME_NS = 125000,
	NS_PER_MS = 1000000,
	LATENCY_AT_POWER_UP_MS = 16,
	DRIBBLE_SIZE = 7
};

static const uint8_t modem_status[] = { 0x32, 0x60 };

/* VPP on, and a shift of 256 bytes that would swallow whatever is sent next. */
static void leave_vpp_on(struct engine *engine)
{
	const uint32_t vpp = engine->rig->settings[PIN_VPP];
	const uint8_t commands[] = { SET_BITS_LOW, 0, (uint8_t)vpp, 0x11, 0xFF, 0x00 };

	engine_set_mode(engine, true);
	engine_write(engine, commands, sizeof(commands));
}

void device_plug_in(struct libusb_device *device, const char *options, uint8_t address)
{
	rig_read(options, &device->rig);
	device->address = address;
	for (size_t i = 0; i < CHANNELS; i++) {
		struct channel *channel = &device->channels[i];

		channel->device = device;
		channel->claimed = device->rig.settings[CLAIMED];
		channel->latency_ms = LATENCY_AT_POWER_UP_MS;
		channel->engine.rig = &device->rig;
		engine_set_mode(&channel->engine, false);
		if (device->rig.settings[LEFT_ON])
			leave_vpp_on(&channel->engine);
	}
}

static void spend(struct channel *channel, uint64_t ns)
{
	uint64_t *now_ns = &channel->engine.host.now_ns;

	clock_meet(now_ns);
	*now_ns += ns;
	clock_meet(now_ns);
}

int channel_claim(struct channel *channel)
{
	struct rig *rig = &channel->device->rig;
	struct engine *engine = &channel->engine;

	if (atomic_exchange(&channel->claimed, true))
		return LIBUSB_ERROR_BUSY;
	spend(channel, MICROFRAME_NS);
	rig_log(rig, "claimed");
	if (channel != &channel->device->channels[rig->settings[CHANNEL] % CHANNELS])
		return 0;
	if (rig->settings[FLASH])
		engine->target = flash_open(rig);
	else if (rig->chip.chip)
		engine->target = panel_open(rig, &engine->host);
	return 0;
}

int channel_release(struct channel *channel)
{
	struct engine *engine = &channel->engine;

	spend(channel, MICROFRAME_NS);
	if (engine->target)
		engine->target->close(engine->target, &engine->host);
	engine->target = NULL;
	channel->claimed = false;
	return channel->device->unplugged ? LIBUSB_ERROR_NO_DEVICE : 0;
}

int channel_request(struct channel *channel, uint8_t request, uint16_t value)
{
	if (channel->device->unplugged)
		return LIBUSB_ERROR_NO_DEVICE;
	spend(channel, MICROFRAME_NS);
	if (request == SIO_SET_BITMODE_REQUEST)
		engine_set_mode(&channel->engine, value >> 8 == BITMODE_MPSSE);
	else if (request == SIO_SET_LATENCY_TIMER_REQUEST)
		channel->latency_ms = value;
	else if (request == SIO_RESET_REQUEST && value == SIO_TCOFLUSH)
		engine_drop_commands(&channel->engine);
	else if (request == SIO_RESET_REQUEST && value == SIO_TCIFLUSH)
		wf_buffer_free(&channel->engine.replies);
	return 0;
}

static bool strikes(struct channel *channel, enum setting fault)
{
	const struct rig *rig = &channel->device->rig;

	if (rig->settings[fault] != AFTER_VPP)
		return rig->settings[fault] == channel->writes;
	if (!rig->vpp_has_been_on || channel->struck_after_vpp)
		return false;
	channel->struck_after_vpp = true;
	return true;
}

static void inject_faults(struct channel *channel)
{
	if (strikes(channel, SEND_SIGINT))
		kill(getpid(), SIGINT);
	if (strikes(channel, SEND_SIGTERM))
		kill(getpid(), SIGTERM);
	if (strikes(channel, GARBLE))
		wf_buffer_putc(&channel->engine.replies, 0);
	channel->muted |= strikes(channel, MUTE);
	if (strikes(channel, UNPLUG)) {
		channel->device->unplugged = true;
		channel->engine.host.mpsse = false;
		engine_tell(&channel->engine, UNPLUGGED);
	}
}

/* Nothing but reading the pins and asking for an echo. */
static bool is_poll(const uint8_t *bytes, size_t size)
{
	static const uint8_t harmless[] = { GET_BITS_LOW, GET_BITS_HIGH, SEND_IMMEDIATE, 0xAB };

	for (size_t i = 0; i < size; i++)
		if (!memchr(harmless, bytes[i], sizeof(harmless)))
			return false;
	return true;
}

int channel_write(struct channel *channel, const uint8_t *bytes, size_t size, unsigned timeout_ms)
{
	struct engine *engine = &channel->engine;

	spend(channel, MICROFRAME_NS);
	channel->writes++;
	inject_faults(channel);
	if (channel->device->unplugged)
		return LIBUSB_ERROR_NO_DEVICE;
	if (!is_poll(bytes, size))
		rig_log(engine->rig, "write %u of %zu bytes", channel->writes, size);
	const uint64_t deadline_ns = engine->host.now_ns + (uint64_t)timeout_ms * NS_PER_MS;
	const bool stalls = strikes(channel, STALL);
	const bool taken = engine_write(engine, bytes, stalls ? size / 2 : size) && !stalls;

	engine->halted |= stalls;
	spend(channel, taken ? 0 : (uint64_t)timeout_ms * NS_PER_MS);
	return taken && engine->host.now_ns <= deadline_ns ? 0 : LIBUSB_ERROR_TIMEOUT;
}

/* How many bytes of data the next packet may carry. */
static size_t packet_room(struct channel *channel)
{
	const uint32_t *settings = channel->device->rig.settings;

	if (channel->muted)
		return 0;
	if (settings[DRIBBLE])
		return channel->reads++ % 2 ? DRIBBLE_SIZE : 0;
	return settings[PACKET] - sizeof(modem_status);
}

/* Every packet begins with the status. A short one ends the transfer, and waits for the timer. */
int channel_read(struct channel *channel, uint8_t *bytes, size_t capacity)
{
	const size_t packet = channel->device->rig.settings[PACKET];
	size_t size = 0;

	if (channel->device->unplugged)
		return LIBUSB_ERROR_NO_DEVICE;
	spend(channel, channel->engine.send_now ? MICROFRAME_NS : channel->latency_ms * NS_PER_MS);
	while (size % packet == 0 && size + packet <= capacity) {
		memcpy(bytes + size, modem_status, sizeof(modem_status));
		size += sizeof(modem_status);
		size += engine_read(&channel->engine, bytes + size, packet_room(channel));
	}
	spend(channel, 0);
	return (int)size;
}
