#include "tools/cli/input.h"

#include <math.h>

#include "formats/load.h"
#include "libwf/model/names.h"
#include "tools/cli/print.h"

const struct cli_option cli_input_options[] = {
	{ "chip", 0, "CHIP", "ssd1680, ssd1681, ssd1680a, ssd1683, uc8151c, uc8151d or uc8176" },
	{ "panel", 0, "PANEL", "a built-in panel, which also names its chip" },
	{ "kind", 0, "KIND", "what a bare table is: full, partial, grey or colour" },
	{ "mode", 0, "1|2", "the SSD display mode of a bare table" },
	{ "mode-bits", 0, "MASK", "the slots of an SSD OTP image that are in mode 2" },
	{ "pll", 0, "CODE", "the frame rate code of bare UC tables, such as 0x3A" },
	{ "symbol", 0, "NAME", "the table to take from source code; five names for a UC chip" },
	{ "define", 'D', "NAME[=VALUE]...", "define a macro for source code" },
	{ 0 },
};

const struct cli_option cli_narrow_options[] = {
	{ "waveform", 0, "NAME", "only this waveform" },
	{ "temp", 0, "C", "only the band that serves this temperature" },
	{ 0 },
};

static enum wf_status read_codes(const struct cli_args *args, struct wf_hints *hints,
				 struct wf_error *err)
{
	uint64_t mode = 0;
	uint64_t pll = 0;

	WF_TRY(cli_unsigned(args, "mode", 1, 2, &mode, err));
	hints->mode = (uint8_t)mode;
	WF_TRY(cli_unsigned(args, "pll", 0, UINT8_MAX, &pll, err));
	hints->has_pll = cli_flag(args, "pll");
	hints->pll = (uint8_t)pll;
	hints->has_mode_bits = cli_flag(args, "mode-bits");
	return cli_unsigned(args, "mode-bits", 0, UINT64_MAX, &hints->mode_bits, err);
}

enum wf_status cli_read_hints(const struct cli_args *args, struct cli_hints *out,
			      struct wf_error *err)
{
	struct wf_hints *hints = &out->hints;
	const char *define;

	*hints = (struct wf_hints){ .symbol = cli_value(args, "symbol"), .defines = out->defines };
	if (cli_flag(args, "chip"))
		WF_TRY(wf_chip_find(cli_value(args, "chip"), &hints->chip, err));
	if (cli_flag(args, "panel")) {
		WF_TRY(wf_panel_find(cli_value(args, "panel"), &out->panel, err));
		hints->panel = &out->panel;
	}
	hints->has_kind = cli_flag(args, "kind");
	if (hints->has_kind)
		WF_TRY(wf_kind_parse(cli_value(args, "kind"), &hints->kind, err));
	while ((define = cli_nth_value(args, "define", hints->define_count)) != NULL) {
		if (hints->define_count == CLI_DEFINES_MAX)
			return wf_fail(err, WF_BAD_INPUT, 0, "too many -D options: the limit is %d",
				       CLI_DEFINES_MAX);
		out->defines[hints->define_count++] = define;
	}
	return read_codes(args, hints, err);
}

enum wf_status cli_narrow(const struct cli_args *args, struct wf_set *set, struct wf_error *err)
{
	double celsius = NAN;

	WF_TRY(cli_number(args, "temp", -128, 128, &celsius, err));
	return wf_set_narrow(set, cli_value(args, "waveform"), celsius, err);
}

enum wf_status cli_load_whole(const struct cli_args *args, const char *path, struct wf_set **set,
			      struct wf_error *err)
{
	struct cli_hints hints;

	*set = NULL;
	WF_TRY(cli_read_hints(args, &hints, err));
	WF_TRY(wf_load(path, &hints.hints, set, err));
	cli_print_findings(stderr, path, &(*set)->remarks, WF_NOTE);
	/* Said once is enough: wf_check() would pass them on again. */
	wf_findings_free(&(*set)->remarks);
	return WF_OK;
}

enum wf_status cli_load(const struct cli_args *args, const char *path, struct wf_set **set,
			struct wf_error *err)
{
	WF_TRY(cli_load_whole(args, path, set, err));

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
