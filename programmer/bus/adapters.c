/*
 * libftdi's own search takes the first match in silence, and gives up at the first board that has
 * no serial or may not be opened. So the adapters are surveyed here, and opened by device.
 */
#include "programmer/bus/adapters.h"

#include <ftdi.h>
#include <libusb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "programmer/bus/open.h"

#define NO_PERMISSION                                                                              \
	"no permission to open it; install the udev rule 60-wfprog.rules and plug it in again"

/* Returns of ftdi_usb_open_dev() and ftdi_usb_get_strings2(). */
enum {
	CANNOT_CONFIGURE = -3,
	CANNOT_OPEN = -4,
	CANNOT_CLAIM = -5,
	CANNOT_DETACH = -8 /* from ftdi_usb_open_dev() alone */
};

static const struct wf_ftdi_model models[] = {
	{ "FT232H", 0x6014, 0x0900, 1, 0xFFFF, 0x8000 },  /* AC7 is pulled down */
	{ "FT2232H", 0x6010, 0x0700, 2, 0xFFFF, 0x1900 }, /* AC0 is TXDEN; AC3 and AC4 are LEDs */
	{ "FT4232H", 0x6011, 0x0800, 2, 0x00FF, 0 },
	{ "FT2232D", 0x6010, 0x0500, 0, 0, 0 },
};

struct candidate {
	struct wf_adapter adapter;
	const struct wf_ftdi_model *model;
	libusb_device *device;
	bool denied;
};

struct survey {
	struct ftdi_context *usb;
	struct ftdi_device_list *devices;
	struct candidate *candidates;
	size_t count;
};

static const struct wf_ftdi_model *model_of(const struct libusb_device_descriptor *descriptor)
{
	for (size_t i = 0; i < WF_COUNT(models); i++)
		if (models[i].product == descriptor->idProduct &&
		    models[i].release == descriptor->bcdDevice)
			return &models[i];
	return NULL;
}

/* An EEPROM can hold anything, and its texts reach terminals and the journal. */
static void make_printable(char *text)
{
	for (; *text; text++)
		if (*text < ' ' || *text > '~')
			*text = '?';
}

/* One call for each string: a blank EEPROM has no serial, and that fails a call as a whole. */
static void read_strings(struct ftdi_context *usb, struct candidate *found)
{
	struct wf_adapter *adapter = &found->adapter;

	found->denied = ftdi_usb_get_strings2(usb, found->device, NULL, 0, adapter->product,
					      sizeof(adapter->product), NULL, 0) == CANNOT_OPEN;
	if (ftdi_usb_get_strings2(usb, found->device, NULL, 0, NULL, 0, adapter->serial,
				  sizeof(adapter->serial)) < 0)
		adapter->serial[0] = '\0';
	make_printable(adapter->product);
	make_printable(adapter->serial);
}

static void examine(struct survey *survey, libusb_device *device)
{
	struct libusb_device_descriptor descriptor;
	struct candidate *found = &survey->candidates[survey->count];
	struct wf_adapter *adapter = &found->adapter;

	if (libusb_get_device_descriptor(device, &descriptor) < 0)
		return;
	found->model = model_of(&descriptor);
	if (!found->model)
		return;
	survey->count++;
	found->device = device;
	adapter->model = found->model->name;
	adapter->channels = found->model->channels;
	snprintf(adapter->usb, sizeof(adapter->usb), "%u/%u", libusb_get_bus_number(device),
		 libusb_get_device_address(device));
	read_strings(survey->usb, found);
	if (!adapter->channels)
		strcpy(adapter->problem, "too old; use an FT232H, FT2232H or FT4232H");
	else if (found->denied)
		strcpy(adapter->problem, NO_PERMISSION);
}

static bool serial_tells_apart(const struct survey *survey, const struct wf_adapter *adapter)
{
	size_t alike = 0;

	for (size_t i = 0; i < survey->count; i++)
		alike += strcmp(survey->candidates[i].adapter.serial, adapter->serial) == 0;
	return adapter->serial[0] && alike == 1 && !strchr(adapter->serial, ',');
}

static void write_spec(const struct survey *survey, struct wf_adapter *adapter)
{
	char spec[sizeof(adapter->spec)];

	if (serial_tells_apart(survey, adapter))
		snprintf(spec, sizeof(spec), "ftdi:serial=%s", adapter->serial);
	else
		snprintf(spec, sizeof(spec), "ftdi:usb=%s", adapter->usb);
	memcpy(adapter->spec, spec, strlen(spec) + 1);
}

/* End with end_survey(), whatever the status. */
static enum wf_status take_survey(struct survey *survey, struct wf_error *err)
{
	*survey = (struct survey){ .usb = ftdi_new() };
	if (!survey->usb)
		return wf_fail(err, WF_NO_ANSWER, 0,
			       "cannot look for FTDI adapters: USB is not available here");
	const int most = ftdi_usb_find_all(survey->usb, &survey->devices, 0, 0);

	if (most < 0)
		return wf_fail(err, WF_NO_ANSWER, 0, "cannot look for FTDI adapters: %s",
			       ftdi_get_error_string(survey->usb));
	survey->candidates = calloc((size_t)most + 1, sizeof(*survey->candidates));
	if (!survey->candidates)
		return wf_no_memory(err);
	for (const struct ftdi_device_list *item = survey->devices; item; item = item->next)
		examine(survey, item->dev);
	for (size_t i = 0; i < survey->count; i++)
		write_spec(survey, &survey->candidates[i].adapter);
	return WF_OK;
}

static void end_survey(struct survey *survey, bool keep_context)
{
	free(survey->candidates);
	ftdi_list_free(&survey->devices);
	if (survey->usb && !keep_context)
		ftdi_free(survey->usb);
}

enum wf_status wf_adapters_list(struct wf_adapter **adapters, size_t *count, struct wf_error *err)
{
	struct survey survey;
	enum wf_status status = take_survey(&survey, err);

	*adapters = survey.count ? calloc(survey.count, sizeof(**adapters)) : NULL;
	if (survey.count && !*adapters)
		status = wf_no_memory(err);
	*count = *adapters ? survey.count : 0;
	for (size_t i = 0; i < *count; i++)
		(*adapters)[i] = survey.candidates[i].adapter;
	end_survey(&survey, false);
	return status;
}

static bool matches(const struct wf_ftdi_fixture *fixture, const struct wf_adapter *adapter)
{
	return adapter->channels &&
	       (!fixture->serial[0] || strcmp(fixture->serial, adapter->serial) == 0) &&
	       (!fixture->usb[0] || strcmp(fixture->usb, adapter->usb) == 0);
}

static void append_choices(const struct survey *survey, struct wf_error *err)
{
	for (size_t i = 0; i < survey->count; i++) {
		const struct wf_adapter *adapter = &survey->candidates[i].adapter;

		wf_error_append(err, "%s -p %s (%s%s%s)", i ? "," : "; plugged in:", adapter->spec,
				adapter->model, adapter->problem[0] ? ": " : "", adapter->problem);
	}
}

static enum wf_status choose(const struct survey *survey, const struct wf_ftdi_fixture *fixture,
			     const struct candidate **chosen, struct wf_error *err)
{
	size_t count = 0;

	for (size_t i = 0; i < survey->count; i++) {
		if (matches(fixture, &survey->candidates[i].adapter)) {
			*chosen = &survey->candidates[i];
			count++;
		}
	}
	if (count == 1)
		return WF_OK;
	if (count)
		wf_error_set(err, 0, "%zu FTDI adapters match; choose one", count);
	else
		wf_error_set(err, 0, "no FTDI adapter%s%s%s%s was found",
			     fixture->serial[0] ? " with serial " : "", fixture->serial,
			     fixture->usb[0] ? " at USB " : "", fixture->usb);
	if (!survey->count)
		wf_error_append(err, "; plug in an FT232H, FT2232H or FT4232H, or try the "
				     "simulator: -p sim:chip=ssd1680,state=panel.sim");
	append_choices(survey, err);
	return count ? WF_BAD_INPUT : WF_NO_ANSWER;
}

/* Opening detaches the kernel's serial driver for good, so that no tty can move the pins. */
static enum wf_status claim(struct ftdi_context *usb, libusb_device *device, int channel,
			    struct wf_error *err)
{
	int result = ftdi_set_interface(usb, channel ? INTERFACE_B : INTERFACE_A);

	if (result == 0)
		result = ftdi_usb_open_dev(usb, device);
	switch (result) {
	case 0:
		return WF_OK;
	case CANNOT_OPEN:
	case CANNOT_DETACH:
		return wf_fail(err, WF_NO_ANSWER, 0, NO_PERMISSION);
	case CANNOT_CONFIGURE:
	case CANNOT_CLAIM:
		return wf_fail(err, WF_NO_ANSWER, 0,
			       "the adapter is busy; close the other program that is using it");
	default:
		return wf_fail(err, WF_NO_ANSWER, 0, "cannot open it (%s); was it unplugged?",
			       ftdi_get_error_string(usb));
	}
}

static void write_name(const struct wf_adapter *adapter, int channel, char *name, size_t size)
{
	const char *suffix = channel ? " channel B" : " channel A";

	snprintf(name, size, "%s %s%s%s", adapter->model, adapter->serial[0] ? "" : "at USB ",
		 adapter->serial[0] ? adapter->serial : adapter->usb,
		 adapter->channels > 1 ? suffix : "");
}

enum wf_status wf_adapter_claim(const struct wf_ftdi_fixture *fixture, struct ftdi_context **usb,
				char *name, size_t name_size, struct wf_error *err)
{
	struct survey survey;
	const struct candidate *chosen = NULL;
	enum wf_status status = take_survey(&survey, err);

	if (status == WF_OK)
		status = choose(&survey, fixture, &chosen, err);
	if (status == WF_OK) {
		write_name(&chosen->adapter, fixture->channel, name, name_size);
		status = wf_fixture_check(fixture, chosen->model, err);
		if (status == WF_OK)
			status = claim(survey.usb, chosen->device, fixture->channel, err);
		if (status != WF_OK)
			wf_error_prefix(err, "%s: ", name);
	}
	*usb = status == WF_OK ? survey.usb : NULL;
	end_survey(&survey, status == WF_OK);
	return status;
}
