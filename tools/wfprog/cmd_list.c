#include <stdlib.h>

#include "programmer/bus/linux/devices.h"
#include "programmer/bus/open.h"
#include "tools/cli/print.h"

struct found {
	struct wf_adapter *adapters;
	size_t adapter_count;
	struct wf_board_model model;
	struct wf_device *devices[WF_DEVICE_KIND_COUNT];
	size_t device_counts[WF_DEVICE_KIND_COUNT];
};

/* As in -p linux. */
static const char *const device_keys[WF_DEVICE_KIND_COUNT] = { "spi", "gpio" };

static json_t *json_adapter(const struct wf_adapter *adapter)
{
	return json_pack("{s:s, s:s, s:s, s:s, s:i, s:s, s:s?}", "model", adapter->model, "serial",
			 adapter->serial, "product", adapter->product, "usb", adapter->usb,
			 "channels", adapter->channels, "programmer", adapter->spec, "problem",
			 adapter->problem[0] ? adapter->problem : NULL);
}

static json_t *json_linux(const struct found *found)
{
	json_t *object = json_pack("{s:o}", "model",
				   wf_json_text(found->model.text[0] ? found->model.text : NULL));

	for (size_t kind = 0; kind < WF_DEVICE_KIND_COUNT; kind++) {
		json_t *list = json_array();

		for (size_t i = 0; i < found->device_counts[kind]; i++)
			json_array_append_new(
				list, json_pack("{s:o, s:s?}", "device",
						wf_json_text(found->devices[kind][i].path),
						"problem", found->devices[kind][i].problem));
		json_object_set_new(object, device_keys[kind], list);
	}
	return object;
}

static enum wf_status print_json(const struct found *found, struct wf_error *err)
{
	json_t *list = json_array();
	for (size_t i = 0; i < found->adapter_count; i++)
		json_array_append_new(list, json_adapter(&found->adapters[i]));
	return cli_print_json(json_pack("{s:o, s:o}", "adapters", list, "linux", json_linux(found)),
			      err);
}

static void print_adapters(const struct wf_adapter *adapters, size_t count)
{
	for (const struct wf_adapter *adapter = adapters; count-- > 0; adapter++) {
		printf("%-8s -p %-28s %s%s\n", adapter->model, adapter->spec, adapter->product,
		       adapter->channels > 1 ? " (also channel=b)" : "");
		if (adapter->problem[0])
			printf("         %s\n", adapter->problem);
	}
}

/* A HAT cannot be seen without moving pins, so every preset is offered. */
static void print_linux(const struct found *found)
{
	const bool is_pi = found->model.is_pi;
	const struct wf_linux_board *board;

	cli_print_text(stdout, found->model.text[0] ? found->model.text : "This computer");
	puts(", for -p linux:");
	for (size_t kind = 0; kind < WF_DEVICE_KIND_COUNT; kind++) {
		for (size_t i = 0; i < found->device_counts[kind]; i++) {
			const struct wf_device *device = &found->devices[kind][i];

			printf("  %s=%s%s%s\n", device_keys[kind], device->path,
			       device->problem ? ": " : "", device->problem ? device->problem : "");
		}
	}
	if (found->device_counts[WF_DEVICE_SPI] == 0)
		printf("  spi=none: there is no SPI device%s\n",
		       is_pi ? " without dtparam=spi=on in config.txt" : "");
	for (size_t i = 0; is_pi && (board = wf_linux_board_at(i)) != NULL; i++)
		printf("  board=%-10s stands for %s\n", board->name, board->options);
}

static void print_text(const struct found *found)
{
	print_adapters(found->adapters, found->adapter_count);
	if (found->device_counts[WF_DEVICE_SPI] + found->device_counts[WF_DEVICE_GPIO] > 0)
		print_linux(found);
	if (found->adapter_count == 0)
		cli_say(WF_NOTE, "no FTDI adapter is plugged in; -p sim:chip=CHIP needs none");
}

static enum wf_status list(const struct cli_args *args, struct found *found, struct wf_error *err)
{
	for (enum wf_device_kind kind = 0; kind < WF_DEVICE_KIND_COUNT; kind++)
		WF_TRY(wf_devices_list(kind, &found->devices[kind], &found->device_counts[kind],
				       err));

	const enum wf_status status =
		wf_adapters_list(&found->adapters, &found->adapter_count, err);

	/* A board may well have pins and no USB. */
	if (status != WF_OK && found->device_counts[WF_DEVICE_GPIO] == 0)
		return status;
	if (cli_flag(args, "json"))
		return print_json(found, err);
	print_text(found);
	return WF_OK;
}

static enum wf_status run(const struct cli_args *args, struct wf_error *err)
{
	struct found found = { .model = wf_board_model() };
	const enum wf_status status = list(args, &found, err);

	free(found.adapters);
	for (size_t kind = 0; kind < WF_DEVICE_KIND_COUNT; kind++)
		free(found.devices[kind]);
	return status;
}

const struct cli_command cmd_list = {
	.name = "list",
	.rank = 100,
	.operands = "",
	.summary = "list the FTDI adapters and this board's SPI and GPIO devices",
	.details =
		"Prints what to give -p for each. Opens no SPI or GPIO device, and moves no pin.",
	.example = "wfprog list",
	.run = run,
};
