#include <stdlib.h>

#include "programmer/bus/open.h"
#include "tools/cli/print.h"

static json_t *json_adapter(const struct wf_adapter *adapter)
{
	return json_pack("{s:s, s:s, s:s, s:s, s:i, s:s, s:s?}", "model", adapter->model, "serial",
			 adapter->serial, "product", adapter->product, "usb", adapter->usb,
			 "channels", adapter->channels, "programmer", adapter->spec, "problem",
			 adapter->problem[0] ? adapter->problem : NULL);
}

static enum wf_status print_json(const struct wf_adapter *adapters, size_t count,
				 struct wf_error *err)
{
	json_t *list = json_array();
	for (size_t i = 0; i < count; i++)
		json_array_append_new(list, json_adapter(&adapters[i]));
	return cli_print_json(json_pack("{s:o}", "adapters", list), err);
}

static void print_text(const struct wf_adapter *adapters, size_t count)
{
	if (count == 0)
		cli_say(WF_NOTE, "no FTDI adapter is plugged in; -p sim:chip=CHIP needs none");
	for (const struct wf_adapter *adapter = adapters; count-- > 0; adapter++) {
		printf("%-8s -p %-28s %s%s\n", adapter->model, adapter->spec, adapter->product,
		       adapter->channels > 1 ? " (also channel=b)" : "");
		if (adapter->problem[0])
			printf("         %s\n", adapter->problem);
	}
}

static enum wf_status run(const struct cli_args *args, struct wf_error *err)
{
	struct wf_adapter *adapters = NULL;
	size_t count = 0;
	enum wf_status status = wf_adapters_list(&adapters, &count, err);
	if (status == WF_OK && cli_flag(args, "json"))
		status = print_json(adapters, count, err);
	else if (status == WF_OK)
		print_text(adapters, count);
	free(adapters);
	return status;
}

const struct cli_command cmd_list = {
	.name = "list",
	.rank = 100,
	.operands = "",
	.summary = "list the FTDI adapters, with the -p for each",
	.example = "wfprog list",
	.run = run,
};
