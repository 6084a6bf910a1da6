#include "tools/cli/input.h"

#include <math.h>

#include "formats/load.h"
#include "tools/cli/print.h"

const struct cli_option cli_input_options[] = {
	{ "chip", 0, "CHIP", "such as ssd1680 or uc8151c; a wrong name lists them all" },
	{ "panel", 0, "PANEL", "a built-in panel, which also names its chip" },
	{ "kind", 0, "KIND", "what a bare table is: full, partial, grey or colour" },
	{ "mode", 0, "1|2", "the SSD display mode of a bare table" },
	{ "mode-bits", 0, "MASK", "the slots of an SSD OTP image that are in mode 2" },
	{ "pll", 0, "CODE", "a bare table's rate code: 0x3A on a UC chip, 0x300A on an SSD1675" },
	{ "symbol", 0, "NAME", "the table to take from source code; five names for a UC chip" },
	{ "define", 'D', "NAME[=VALUE]...", "define a macro for source code" },
	{ 0 },
};

const struct cli_option cli_narrow_options[] = {
	{ "waveform", 0, "NAME", "only this waveform" },
	{ "temp", 0, "C", "only the band that serves this temperature" },
	{ 0 },
};

enum wf_status cli_celsius(const struct cli_args *args, double *celsius, struct wf_error *err)
{
	return cli_number(args, "temp", -128, 128, celsius, err);
}

enum wf_status cli_read_hints(const struct cli_args *args, struct wf_named_hints *out,
			      struct wf_error *err)
{
	const char *value;

	*out = (struct wf_named_hints){ 0 };
	for (const struct cli_option *option = cli_input_options; option->name; option++)
		for (size_t i = 0; (value = cli_nth_value(args, option->name, i)) != NULL; i++)
			WF_TRY(wf_hint_set(out, option->name, value, err));
	return WF_OK;
}

enum wf_status cli_read_narrowing_hints(const struct cli_args *args, struct wf_named_hints *out,
					struct wf_error *err)
{
	WF_TRY(cli_read_hints(args, out, err));
	out->hints.part = (struct wf_part){ .waveform = cli_value(args, "waveform"),
					    .has_celsius = cli_value(args, "temp") != NULL };
	return cli_celsius(args, &out->hints.part.celsius, err);
}

enum wf_status cli_narrow(const struct cli_args *args, struct wf_set *set, struct wf_error *err)
{
	double celsius = NAN;

	WF_TRY(cli_celsius(args, &celsius, err));
	return wf_set_narrow(set, cli_value(args, "waveform"), celsius, err);
}

enum wf_status cli_narrow_sets(const struct cli_args *args, struct wf_sets *sets,
			       struct wf_error *err)
{
	const char *waveform = cli_value(args, "waveform");

	if (waveform && sets->count > 1) {
		struct wf_set *set;

		WF_TRY(wf_sets_choose(sets, waveform, &set, err));
		sets->items[sets->count++] = set;
	}
	for (size_t i = 0; i < sets->count; i++)
		if (waveform || sets->items[i]->waveform_count)
			WF_TRY(cli_narrow(args, sets->items[i], err));
	return WF_OK;
}

static enum wf_status load(const struct cli_args *args, const char *path,
			   const struct wf_hints *hints, struct wf_set **set, struct wf_error *err)
{
	struct wf_sets sets;

	WF_TRY(wf_load_sets(path, hints, WF_TO_USE, &sets, err));
	WF_TRY(wf_sets_choose(&sets, cli_value(args, "waveform"), set, err));
	cli_print_findings(stderr, path, &(*set)->remarks, WF_NOTE);
	/* Said once is enough: wf_check() would pass them on again. */
	wf_findings_free(&(*set)->remarks);
	return WF_OK;
}

enum wf_status cli_load_whole(const struct cli_args *args, const char *path, struct wf_set **set,
			      struct wf_error *err)
{
	struct wf_named_hints hints;

	*set = NULL;
	WF_TRY(cli_read_hints(args, &hints, err));
	return load(args, path, &hints.hints, set, err);
}

enum wf_status cli_load(const struct cli_args *args, const char *path, struct wf_set **set,
			struct wf_error *err)
{
	struct wf_named_hints hints;

	*set = NULL;
	WF_TRY(cli_read_narrowing_hints(args, &hints, err));
	WF_TRY(load(args, path, &hints.hints, set, err));

	const enum wf_status status = cli_narrow(args, *set, err);
	if (status != WF_OK) {
		wf_set_free(*set);
		*set = NULL;
	}
	return status;
}

enum wf_status cli_with_set(const struct cli_args *args, cli_set_action *action,
			    struct wf_error *err)
{
	struct wf_set *set;

	WF_TRY(cli_load(args, args->operands[0], &set, err));

	const enum wf_status status = action(args, set, err);
	if (status == WF_UNFIT)
		wf_error_blame(err, set->file);
	wf_set_free(set);
	return status;
}
