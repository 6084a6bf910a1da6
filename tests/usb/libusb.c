/* The part of libusb that libftdi1 and PyUSB use, over the virtual adapters of rig.h. */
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
	STRING_SERIAL,
	US_ENGLISH = 0x0409,
	INTERFACES_MAX = 4,
	ENDPOINTS = 2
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

EXPORTED uint8_t libusb_get_port_number(libusb_device *dev)
{
	return (uint8_t)(dev->address - FIRST_ADDRESS + 1);
}

EXPORTED int libusb_get_port_numbers(libusb_device *dev, uint8_t *port_numbers,
				     int port_numbers_len)
{
	if (port_numbers_len < 1)
		return LIBUSB_ERROR_OVERFLOW;
	port_numbers[0] = libusb_get_port_number(dev);
	return 1;
}

EXPORTED int libusb_get_device_speed(libusb_device *dev)
{
	return dev->rig.settings[PACKET] > 64 ? LIBUSB_SPEED_HIGH : LIBUSB_SPEED_FULL;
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

/* Channel A has endpoints 0x81 and 0x02, and B 0x83 and 0x04. */
EXPORTED int libusb_get_config_descriptor(libusb_device *dev, uint8_t config_index,
					  struct libusb_config_descriptor **config)
{
	struct {
		struct libusb_config_descriptor config;
		struct libusb_interface interfaces[INTERFACES_MAX];
		struct libusb_interface_descriptor settings[INTERFACES_MAX];
		struct libusb_endpoint_descriptor endpoints[INTERFACES_MAX][ENDPOINTS];
	} *all = config_index ? NULL : calloc(1, sizeof(*all));

	if (!all)
		return LIBUSB_ERROR_NOT_FOUND;
	for (size_t i = 0; i < INTERFACES_MAX; i++) {
		for (size_t e = 0; e < ENDPOINTS; e++)
			all->endpoints[i][e] = (struct libusb_endpoint_descriptor){
				.bEndpointAddress =
					(uint8_t)((ENDPOINTS * i + e + 1) |
						  (e ? LIBUSB_ENDPOINT_OUT : LIBUSB_ENDPOINT_IN)),
				.bmAttributes = LIBUSB_TRANSFER_TYPE_BULK,
				.wMaxPacketSize = (uint16_t)dev->rig.settings[PACKET],
			};
		all->settings[i] = (struct libusb_interface_descriptor){
			.bInterfaceNumber = (uint8_t)i,
			.bNumEndpoints = ENDPOINTS,
			.bInterfaceClass = LIBUSB_CLASS_VENDOR_SPEC,
			.endpoint = all->endpoints[i],
		};
		all->interfaces[i] = (struct libusb_interface){ &all->settings[i], 1 };
	}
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

static const char *string_of(const libusb_device *device, uint8_t index)
{
	const char *const strings[] = { NULL, "FTDI", "Virtual adapter", device->rig.serial };

	return index < WF_COUNT(strings) ? strings[index] : NULL;
}

EXPORTED int libusb_get_string_descriptor_ascii(libusb_device_handle *dev_handle,
						uint8_t desc_index, unsigned char *data, int length)
{
	const char *string = string_of(dev_handle->device, desc_index);

	if (!string)
		return LIBUSB_ERROR_INVALID_PARAM;
	snprintf((char *)data, (size_t)length, "%s", string);
	return (int)strlen((char *)data);
}

/* As it is on the wire: length, type and UTF-16. String 0 lists the languages. */
static int read_string(const libusb_device *device, uint8_t index, uint8_t *data, size_t capacity)
{
	const char *string = string_of(device, index);
	uint8_t whole[UINT8_MAX] = { 4, LIBUSB_DT_STRING, US_ENGLISH & 0xFF, US_ENGLISH >> 8 };

	if (index > 0 && !string)
		return LIBUSB_ERROR_PIPE;
	if (string)
		for (whole[0] = 2; *string; string++) {
			whole[whole[0]++] = (uint8_t)*string;
			whole[whole[0]++] = 0;
		}

	const size_t size = whole[0] < capacity ? whole[0] : capacity;

	memcpy(data, whole, size);
	return (int)size;
}

EXPORTED int libusb_get_configuration(libusb_device_handle *dev, int *config)
{
	(void)dev;
	*config = 1;
	return 0;
}

EXPORTED int libusb_set_configuration(libusb_device_handle *dev_handle, int configuration)
{
	(void)dev_handle;
	return configuration == 1 ? 0 : LIBUSB_ERROR_NOT_FOUND;
}

EXPORTED int libusb_kernel_driver_active(libusb_device_handle *dev_handle, int interface_number)
{
	(void)dev_handle;
	(void)interface_number;
	return 0;
}

/* No driver of the kernel's wants a virtual adapter back. */
EXPORTED int libusb_attach_kernel_driver(libusb_device_handle *dev_handle, int interface_number)
{
	(void)dev_handle;
	(void)interface_number;
	return LIBUSB_ERROR_NOT_FOUND;
}

EXPORTED const char *libusb_strerror(int errcode)
{
	(void)errcode;
	return "the virtual adapter reports an error";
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
	if (request_type == LIBUSB_REQUEST_TYPE_VENDOR) {
		const unsigned number = (wIndex & 0xFFU) - 1;

		/* A vendor request goes to the device, so it needs no claim. */
		if (number >= CHANNELS || number >= dev_handle->device->rig.model->interfaces)
			return LIBUSB_ERROR_PIPE;
		return channel_request(&dev_handle->device->channels[number], bRequest, wValue);
	}
	if (request_type == LIBUSB_ENDPOINT_IN && bRequest == LIBUSB_REQUEST_GET_DESCRIPTOR &&
	    wValue >> 8 == LIBUSB_DT_STRING)
		return read_string(dev_handle->device, (uint8_t)wValue, data, wLength);
	if (data)
		memset(data, 0, wLength);
	return LIBUSB_ERROR_PIPE;
}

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
