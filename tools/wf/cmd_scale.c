#include <math.h>

#include "libwf/edit/edit.h"
#include "libwf/edit/timing/scale.h"
#include "tools/cli/input.h"
#include "tools/wf/editing.h"

static const struct cli_option options[] = {
	{ "factor", 0, "X", "multiply the drive time: 0.5 is twice as fast" },
	{ "time", 0, "MS", "aim at this refresh time, power on and off included" },
	{ 0 },
};

static enum wf_status scale_band(struct wf_band *band, const void *factor, struct wf_error *err)
{
	return wf_edit_scale(band, *(const double *)factor, err);
}

struct target {
	const struct wf_panel *panel;
	double refresh_ms;
};

static enum wf_status scale_to_target(struct wf_band *band, const void *context,
				      struct wf_error *err)
{
	const struct target *target = context;
	double factor;

	WF_TRY(wf_band_factor_for(band, target->panel, target->refresh_ms, &factor, err));
	return wf_edit_scale(band, factor, err);
}

/* One time for bands tuned at several temperatures would undo the tuning. */
static enum wf_status need_one_leader(const struct wf_selection *selection, struct wf_error *err)
{
	size_t w = 0;
	size_t tuned = 0;

	WF_TRY(wf_selection_waveform(selection, &w, err));

	const struct wf_waveform *waveform = &selection->set->waveforms[w];
	for (size_t b = 0; b < waveform->band_count && selection->bands[w] == WF_EVERY_BAND; b++)
		tuned += waveform->bands[b].derivation.from[0] == '\0';
	if (tuned <= 1)
		return WF_OK;
	return wf_fail(err, WF_BAD_INPUT, 0,
		       "--time is for one tuned band, not %zu: choose it with --temp", tuned);
}

static enum wf_status scale(const struct cli_args *args, struct wf_selection *selection,
			    struct wf_error *err)
{
	double factor = NAN;
	double refresh_ms = NAN;

	WF_TRY(cli_number(args, "factor", 0.0001, 1e6, &factor, err));
	WF_TRY(cli_number(args, "time", 1, 1e9, &refresh_ms, err));
	if (!isnan(factor) == !isnan(refresh_ms))
		return wf_fail(err, WF_BAD_INPUT, 0, "give either --factor X or --time MS");
	if (!isnan(factor))
		return wf_selection_edit(selection, WF_SELECTED_LEADERS, scale_band, &factor, err);
	WF_TRY(need_one_leader(selection, err));
	return wf_selection_edit(selection, WF_SELECTED_LEADERS, scale_to_target,
				 &(struct target){ &selection->set->panel, refresh_ms }, err);
}

static enum wf_status run(const struct cli_args *args, struct wf_error *err)
{
	return editing_run(args, scale, err);
}

const struct cli_command cmd_scale = {
	.name = "scale",
	.rank = 320,
	.operands = "IN",
	.min_operands = 1,
	.max_operands = 1,
	.summary = "make a waveform faster or slower, keeping its balance",
	.details = "Counts that overflow go into repeats or the frame rate. Derived bands follow\n"
		   "the band that they come from.",
	.example = "wf scale fast.xml --factor 0.8 --in-place\n"
		   "wf scale panel.xml --waveform full --time 2000 -o quick.xml",
	.options = { options, editing_save_options, editing_selection_options, cli_input_options },
	.run = run,
};
