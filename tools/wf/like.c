#include "tools/wf/like.h"

#include <math.h>

#include "libwf/analysis/drive.h"
#include "libwf/analysis/timing.h"
#include "libwf/ink/estimate.h"
#include "libwf/model/names.h"
#include "tools/cli/print.h"

/* The swing is volts times seconds, so it is out by as much as either is. */
static void say_assumptions(const struct wf_band *band)
{
	const struct wf_code_text rate = wf_assumed_rate(band);

	if (rate.text[0])
		cli_say(WF_WARNING,
			"the table's rate is assumed (%s); the swing is out by as much as that is",
			rate.text);
	if (isnan(wf_stated_volts(band, WF_SUPPLY_VSH1)) ||
	    isnan(wf_stated_volts(band, WF_SUPPLY_VSL)))
		cli_say(WF_WARNING,
			"the table's voltages are assumed to be %g and %g V; the swing is out by "
			"as "
			"much as they are",
			wf_level_volts(band, WF_VSH1), wf_level_volts(band, WF_VSL));
}

enum wf_status like_estimate(const struct wf_set *like, double celsius, struct wf_panel *panel,
			     struct wf_error *err)
{
	const struct wf_waveform *waveform = wf_most_telling_waveform(like);

	if (!waveform)
		return wf_fail(
			err, WF_BAD_INPUT, 0,
			"%s has no grey, partial or full table, and the ink model has no red; "
			"--kind says what a bare table is",
			like->file);
	if (like->waveform_count > 1)
		cli_say(WF_NOTE, "estimating from '%s'; --waveform names another", waveform->name);
	if (like->chip != panel->chip && panel->chip)
		cli_say(WF_WARNING, "%s is read as a table for the %s, and the panel has the %s",
			like->file, like->chip->name, panel->chip->name);
	say_assumptions(waveform->bands);

	const enum wf_status status = wf_estimate_swing(waveform, celsius, panel, err);

	if (status != WF_OK)
		wf_error_blame(err, like->file);
	return status;
}

struct like_text like_range(const struct wf_panel *panel)
{
	struct like_text range;

	if (isnan(panel->least_swing_volt_seconds))
		snprintf(range.text, sizeof(range.text), "at most %g",
			 panel->most_swing_volt_seconds);
	else
		snprintf(range.text, sizeof(range.text), "from %g to %g",
			 panel->least_swing_volt_seconds, panel->most_swing_volt_seconds);
	return range;
}
