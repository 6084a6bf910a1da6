#include <math.h>

#include "formats/xml/starter.h"
#include "formats/xml/waveforms.h"
#include "libwf/edit/timing/balance.h"
#include "libwf/edit/timing/scale.h"
#include "tools/cli/input.h"
#include "tools/cli/print.h"
#include "tools/wf/editing.h"

static const struct cli_option options[] = {
	{ "panel", 0, "NAME", "a built-in panel" },
	{ "chip", 0, "CHIP", "the chip of any other panel" },
	{ "kind", 0, "KIND", "full (the default), partial, grey or colour" },
	{ "time", 0, "MS", "the refresh time at 25 C, power on and off included" },
	{ 0 },
};

static enum wf_status choose_panel(const struct wf_hints *hints, struct wf_panel *panel,
				   struct wf_error *err)
{
	if (hints->panel) {
		*panel = *hints->panel;
		panel->chip = hints->chip ? hints->chip : panel->chip;
		return WF_OK;
	}
	if (hints->chip) {
		wf_panel_init(panel, hints->chip);
		return WF_OK;
	}
	wf_error_set(err, 0, "give --chip, or --panel with one of:");
	for (size_t i = 0; wf_panel_builtin(i, panel); i++)
		wf_error_append(err, "%s %s", i > 0 ? "," : "", panel->name);
	return WF_BAD_INPUT;
}

static enum wf_status time_and_save(const struct cli_args *args, const struct wf_buffer *text,
				    struct wf_set *set, struct wf_error *err)
{
	struct wf_band *band = &set->waveforms[0].bands[0];
	double factor = wf_starter_factor(&set->panel, band);
	double refresh_ms = NAN;

	WF_TRY(cli_number(args, "time", 1, 1e9, &refresh_ms, err));
	/* The colour design is balanced only where vsh2 is a third of the other rails. */
	WF_TRY(wf_band_balance(band, err));
	if (!isnan(refresh_ms))
		WF_TRY(wf_band_factor_for(band, &set->panel, refresh_ms, &factor, err));
	WF_TRY(wf_band_scale(band, factor, err));
	return editing_finish(args, text, NULL, set, err);
}

static enum wf_status write_new(const struct cli_args *args, struct wf_buffer *text,
				struct wf_set **set, struct wf_error *err)
{
	struct wf_named_hints given;
	struct wf_panel panel;

	WF_TRY(cli_read_hints(args, &given, err));
	WF_TRY(choose_panel(&given.hints, &panel, err));

	const enum wf_kind kind = given.hints.has_kind ? given.hints.kind : WF_FULL;
	if (kind == WF_COLOUR && given.hints.panel && !panel.red)
		return wf_fail(err, WF_BAD_INPUT, 0, "the %s has no red ink", panel.name);
	WF_TRY(wf_kind_fits(panel.chip, kind, err));
	wf_starter_write(&panel, kind, text);
	WF_TRY(wf_buffer_status(text, err));
	WF_TRY(wf_xml_read("the new file", text->data, text->size, set, err));
	return time_and_save(args, text, *set, err);
}

static enum wf_status run(const struct cli_args *args, struct wf_error *err)
{
	struct wf_buffer text = { 0 };
	struct wf_set *set = NULL;
	const enum wf_status status = write_new(args, &text, &set, err);

	/* The lines of a file that was never written would only confuse. */
	err->line = 0;
	wf_set_free(set);
	wf_buffer_free(&text);
	return status;
}

const struct cli_command cmd_new = {
	.name = "new",
	.rank = 300,
	.operands = "",
	.summary = "start a commented waveform file for a panel",
	.details = "The waveform is balanced and has one band, timed for 25 C. It is a starting\n"
		   "point, not yet tried on glass.",
	.example = "wf new --panel ZJY128296-029EAAMFGN --kind partial --time 500 -o fast.xml",
	.options = { options, cli_output_option, cli_json_option },
	.run = run,
};
