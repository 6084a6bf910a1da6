/* A virtual FTDI chip as USB sees it: vendor requests, bulk packets, and faults. */
#ifndef WF_TESTS_USB_DEVICE_H
#define WF_TESTS_USB_DEVICE_H

#include <libusb.h>
#include <stdatomic.h>

#include "tests/usb/engine.h"

enum {
	CHANNELS = 2
};

struct channel {
	struct libusb_device *device;
	struct engine engine;
	atomic_bool claimed;
	unsigned latency_ms;
	uint32_t writes, reads;
	bool struck_after_vpp, muted;
};

struct libusb_device {
	struct rig rig;
	uint8_t address;
	atomic_bool unplugged;
	struct channel channels[CHANNELS];
};

void device_plug_in(struct libusb_device *device, const char *options, uint8_t address);

/* These return what libusb would. The simulated chip is open while its channel is claimed. */
int channel_claim(struct channel *channel);
int channel_release(struct channel *channel);
int channel_request(struct channel *channel, uint8_t request, uint16_t value);
int channel_write(struct channel *channel, const uint8_t *bytes, size_t size, unsigned timeout_ms);
/* The number of bytes, status bytes included, or an error. */
int channel_read(struct channel *channel, uint8_t *bytes, size_t capacity);

#endif
