#include "tools/wfprog/playing.h"

#include <math.h>

#include "formats/load.h"
#include "libwf/check/check.h"
#include "libwf/model/names.h"
#include "programmer/flow/step.h"
#include "tools/cli/input.h"
#include "tools/wfprog/otp_report.h"
#include "tools/wfprog/vcom_options.h"

const struct cli_option playing_options[] = {
	{ "vcom", 0, "VOLTS|sense|panel", "in place of the waveform's VCOM" },
	{ 0 },
};

/* Without --kind, an old picture means the first partial waveform, and none the first other. */
static bool is_meant(const struct cli_args *args, const struct wf_hints *hints, enum wf_kind kind)
{
	const bool partial = cli_value(args, "old") || cli_value(args, "window");
	return hints->has_kind ? kind == hints->kind : (kind == WF_PARTIAL) == partial;
}

static enum wf_status keep_one_waveform(const struct cli_args *args, const struct wf_hints *hints,
					struct wf_set *set, struct wf_error *err)
{
	size_t index = 0;
	if (set->waveform_count < 2)
		return WF_OK;
	while (index < set->waveform_count && !is_meant(args, hints, set->waveforms[index].kind))
		index++;
	if (index == set->waveform_count && hints->has_kind)
		return wf_fail(err, WF_BAD_INPUT, 0, "there is no %s waveform",
			       wf_kind_names[hints->kind]);
	const struct wf_waveform chosen = set->waveforms[index < set->waveform_count ? index : 0];
	cli_say(WF_NOTE, "using '%s', one of %zu waveforms; --waveform chooses another",
		chosen.name, set->waveform_count);
	return wf_set_narrow(set, chosen.name, NAN, err);
}

static enum wf_status check(const struct wf_set *set, struct wf_error *err)
{
	struct wf_findings findings = { 0 };
	const enum wf_status status = wf_check_for_panel(set, false, &findings, err);

	cli_print_findings(stderr, set->file, &findings, WF_NOTE);
	wf_findings_free(&findings);
	return status;
}

static enum wf_status narrow_and_check(const struct cli_args *args, const struct wf_hints *hints,
				       struct wf_set *set, struct wf_error *err)
{
	WF_TRY(cli_narrow(args, set, err));
	WF_TRY(keep_one_waveform(args, hints, set, err));
	return check(set, err);
}

enum wf_status playing_load(const struct cli_args *args, struct wf_set **set, struct wf_error *err)
{
	struct wf_named_hints named;
	WF_TRY(cli_read_narrowing_hints(args, &named, err));
	WF_TRY(wf_load(args->operands[0], &named.hints, set, err));
	const enum wf_status status = narrow_and_check(args, &named.hints, *set, err);
	if (status != WF_OK) {
		wf_error_blame(err, args->operands[0]);
		wf_set_free(*set);
		*set = NULL;
	}
	return status;
}

enum wf_status playing_temperature(struct connection *conn, double *celsius, struct wf_error *err)
{
	struct wf_health health;
	if (cli_value(conn->args, "temp"))
		return cli_celsius(conn->args, celsius, err);
	if (!begin_asking(conn))
		return wf_fail(err, WF_BAD_INPUT, 0, "with no panel to ask, the band needs --temp");
	WF_TRY(connection_require_reads(conn, "taking the temperature", "--temp", err));
	WF_TRY(wf_read_health(&conn->session, &health, err));
	end_asking(conn);
	if (isnan(health.celsius))
		return wf_fail(err, WF_REFUSED, 0,
			       "the %s has no temperature sensor of its own; give --temp",
			       conn->session.chip->name);
	print_result(conn, "the panel is at %g C", health.celsius);
	*celsius = health.celsius;
	return WF_OK;
}

enum wf_status playing_pick_band(struct connection *conn, struct wf_set *set, struct wf_band *band,
				 struct wf_error *err)
{
	const struct wf_band *only = NULL;
	double celsius = NAN;
	if (wf_set_band_count(set) > 1) {
		WF_TRY(playing_temperature(conn, &celsius, err));
		WF_TRY(wf_set_narrow(set, NULL, celsius, err));
	}
	WF_TRY(wf_set_only_band(set, &only, err));
	*band = *only;
	return WF_OK;
}

enum wf_status playing_set_vcom(struct connection *conn, struct wf_band *band, struct wf_error *err)
{
	int16_t *vcom = &band->voltage_codes[WF_SUPPLY_VCOM];
	int16_t chosen = WF_UNSET;
	struct wf_vcom_choice choice;
	int slot;
	struct wf_state state;
	WF_TRY(vcom_choice_read(conn->args, cli_value(conn->args, "vcom"), &choice, err));
	choice.request.band = band;
	wf_state_init_blank(&state, band->chip);
	/* Looking into the slots takes the RAM and an inferred command, so only a need leads there.
	 */
	const bool needed = choice.origin == WF_VCOM_OF_PANEL ||
			    (choice.origin == WF_VCOM_UNCHANGED && *vcom == WF_UNSET);

	if (choice.origin == WF_VCOM_OF_PANEL || choice.origin == WF_VCOM_SENSED)
		WF_TRY(connection_require_reads(conn, "that --vcom", "it in volts", err));
	if (begin_asking(conn) && wf_session_reads(&conn->session))
		WF_TRY(wf_state_read_vcom(&conn->session, needed, &state, err));
	WF_TRY(vcom_choice_resolve(conn, &choice, &state, &chosen, err));
	end_asking(conn);

	const int16_t own = wf_state_own_vcom(&state, &slot);
	if (chosen != WF_UNSET)
		*vcom = chosen;
	else if (*vcom == WF_UNSET)
		*vcom = own;
	else if (own != WF_UNSET && own != *vcom)
		cli_say(WF_WARNING,
			"the waveform's VCOM, %s, replaces the panel's own, %s; see --vcom",
			vcom_text(band->chip, *vcom).text, vcom_text(band->chip, own).text);
	return WF_OK;
}

void playing_note_missing_vcom(const struct connection *conn, const struct wf_band *band)
{
	if (band->voltage_codes[WF_SUPPLY_VCOM] == WF_UNSET)
		cli_say(WF_WARNING, "%s, so the chip's reset value is used; see --vcom",
			wf_session_reads(&conn->session)
				? "neither the waveform nor the panel has a VCOM"
				: "the waveform has no VCOM and the panel's cannot be read");
}

json_t *playing_json(const struct wf_set *set, const struct wf_band *band)
{
	return json_pack(
		"{s:o, s:o, s:o, s:o}", "waveform", wf_json_text(set->waveforms[0].name), "above",
		wf_json_number(band->above_c), "upto", wf_json_number(band->upto_c), "vcom",
		wf_json_number(wf_vcom_volts(band->chip, band->voltage_codes[WF_SUPPLY_VCOM])));
}
