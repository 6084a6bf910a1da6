/* The part of libusb that libftdi1 uses, over the virtual adapters of rig.h. */
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "tests/usb/clock.h"
#include "tests/usb/device.h"

enum {
	MOST_DEVICES = 16,
	FIRST_ADDRESS = 10,
	VENDOR_FTDI = 0x0403,
	STRING_MAKER = 1,
	STRING_PRODUCT,
	STRING_SERIAL
};

struct libusb_device_handle {
	libusb_device *device;
	struct channel *channel; /* the one that it has claimed */
};

/* Devices last as long as the process, so references need no counting. */
static libusb_device devices[MOST_DEVICES];
static size_t device_count;

static void plug_in_all(void)
{
	const char *wanted = getenv("WF_USB");
	char *text = strdup(wanted ? wanted : ""), *rest = NULL;

	if (!text)
		rig_die("out of memory");
	for (char *one = strtok_r(text, ";", &rest); one; one = strtok_r(NULL, ";", &rest)) {
		if (device_count == MOST_DEVICES)
			rig_die("too many adapters");
		device_plug_in(&devices[device_count], one,
			       (uint8_t)(FIRST_ADDRESS + device_count));
		device_count++;
	}
	free(text);
}

EXPORTED ssize_t libusb_get_device_list(libusb_context *ctx, libusb_device ***list)
{
	static pthread_once_t once = PTHREAD_ONCE_INIT;
	ssize_t count = 0;

	(void)ctx;
	pthread_once(&once, plug_in_all);
	*list = calloc(device_count + 1, sizeof(libusb_device *));
	if (!*list)
		return LIBUSB_ERROR_NO_MEM;
	for (size_t i = 0; i < device_count; i++)
		if (!devices[i].unplugged)
			(*list)[count++] = &devices[i];
	return count;
}

EXPORTED libusb_device *libusb_ref_device(libusb_device *dev)
{
	return dev;
}

EXPORTED void libusb_unref_device(libusb_device *dev)
{
	(void)dev;
}

EXPORTED uint8_t libusb_get_bus_number(libusb_device *dev)
{
	(void)dev;
	return 1;
}

EXPORTED uint8_t libusb_get_device_address(libusb_device *dev)
{
	return dev->address;
}

EXPORTED int libusb_get_device_descriptor(libusb_device *dev, struct libusb_device_descriptor *desc)
{
	*desc = (struct libusb_device_descriptor){
		.idVendor = VENDOR_FTDI,
		.idProduct = dev->rig.model->product,
		.bcdDevice = dev->rig.model->release,
		.iManufacturer = STRING_MAKER,
		.iProduct = STRING_PRODUCT,
		.iSerialNumber = dev->rig.serial[0] ? STRING_SERIAL : 0,
		.bNumConfigurations = 1,
	};
	return 0;
}

/* libftdi looks only at the packet size, which all endpoints share. */
EXPORTED int libusb_get_config_descriptor(libusb_device *dev, uint8_t config_index,
					  struct libusb_config_descriptor **config)
{
	struct {
		struct libusb_config_descriptor config;
		struct libusb_interface interfaces[4];
		struct libusb_interface_descriptor setting;
		struct libusb_endpoint_descriptor endpoint;
	} *all = config_index ? NULL : calloc(1, sizeof(*all));

	if (!all)
		return LIBUSB_ERROR_NOT_FOUND;
	all->endpoint.wMaxPacketSize = (uint16_t)dev->rig.settings[PACKET];
	all->setting.bNumEndpoints = 1;
	all->setting.endpoint = &all->endpoint;
	for (size_t i = 0; i < WF_COUNT(all->interfaces); i++)
		all->interfaces[i] = (struct libusb_interface){ &all->setting, 1 };
	all->config.bConfigurationValue = 1;
	all->config.bNumInterfaces = dev->rig.model->interfaces;
	all->config.interface = all->interfaces;
	*config = &all->config;
	return 0;
}

EXPORTED void libusb_free_config_descriptor(struct libusb_config_descriptor *config)
{
	free(config);
}

EXPORTED int libusb_open(libusb_device *dev, libusb_device_handle **dev_handle)
{
	if (dev->unplugged)
		return LIBUSB_ERROR_NO_DEVICE;
	if (dev->rig.settings[DENIED])
		return LIBUSB_ERROR_ACCESS;
	*dev_handle = calloc(1, sizeof(**dev_handle));
	if (!*dev_handle)
		return LIBUSB_ERROR_NO_MEM;
	(*dev_handle)->device = dev;
	return 0;
}

EXPORTED void libusb_close(libusb_device_handle *dev_handle)
{
	if (dev_handle && dev_handle->channel)
		channel_release(dev_handle->channel);
	free(dev_handle);
}

EXPORTED int libusb_get_string_descriptor_ascii(libusb_device_handle *dev_handle,
						uint8_t desc_index, unsigned char *data, int length)
{
	const char *const strings[] = { NULL, "FTDI", "Virtual adapter",
					dev_handle->device->rig.serial };

	if (desc_index == 0 || desc_index >= WF_COUNT(strings))
		return LIBUSB_ERROR_INVALID_PARAM;
	snprintf((char *)data, (size_t)length, "%s", strings[desc_index]);
	return (int)strlen((char *)data);
}

EXPORTED int libusb_get_configuration(libusb_device_handle *dev, int *config)
{
	(void)dev;
	*config = 1;
	return 0;
}

EXPORTED int libusb_detach_kernel_driver(libusb_device_handle *dev_handle, int interface_number)
{
	(void)dev_handle;
	(void)interface_number;
	return 0;
}

EXPORTED int libusb_claim_interface(libusb_device_handle *dev_handle, int interface_number)
{
	libusb_device *device = dev_handle->device;

	if (interface_number >= CHANNELS || interface_number >= device->rig.model->interfaces)
		return LIBUSB_ERROR_NOT_FOUND;
	const int result = channel_claim(&device->channels[interface_number]);

	if (result == 0)
		dev_handle->channel = &device->channels[interface_number];
	return result;
}

/* The claimed channel, if it is the one meant; A is 0. */
static struct channel *channel_of(libusb_device_handle *handle, int number)
{
	if (!handle->channel || handle->channel - handle->device->channels != number)
		rig_die("a channel is used that has not been claimed");
	return handle->channel;
}

EXPORTED int libusb_release_interface(libusb_device_handle *dev_handle, int interface_number)
{
	struct channel *channel = channel_of(dev_handle, interface_number);

	dev_handle->channel = NULL;
	return channel_release(channel);
}

EXPORTED int libusb_control_transfer(libusb_device_handle *dev_handle, uint8_t request_type,
				     uint8_t bRequest, uint16_t wValue, uint16_t wIndex,
				     unsigned char *data, uint16_t wLength, unsigned int timeout)
{
	(void)timeout;
	if (request_type == LIBUSB_REQUEST_TYPE_VENDOR)
		return channel_request(channel_of(dev_handle, (wIndex & 0xFF) - 1), bRequest,
				       wValue);
	if (data)
		memset(data, 0, wLength);
	return LIBUSB_ERROR_PIPE;
}

/* Channel A has endpoints 0x81 and 0x02, and B 0x83 and 0x04. */
EXPORTED int libusb_bulk_transfer(libusb_device_handle *dev_handle, unsigned char endpoint,
				  unsigned char *data, int length, int *actual_length,
				  unsigned int timeout)
{
	struct channel *channel = channel_of(dev_handle, ((endpoint & 0x0F) - 1) / 2);
	const bool reading = endpoint & LIBUSB_ENDPOINT_IN;
	const int result = reading ? channel_read(channel, data, (size_t)length)
				   : channel_write(channel, data, (size_t)length, timeout);

	*actual_length = result < 0 ? 0 : reading ? result : length;
	return result < 0 ? result : 0;
}
