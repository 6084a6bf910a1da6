#include <math.h>
#include <string.h>

#include "formats/ink/readings.h"
#include "programmer/flow/sweep.h"
#include "programmer/flow/vcom.h"
#include "tools/cli/input.h"
#include "tools/wfprog/playing.h"

enum {
	USUAL_STEPS = 12
};

struct sweep {
	struct wf_set *set; /* NULL without IN */
	struct wf_panel panel;
	struct wf_wedge_request request;
	struct wf_wedge wedge;
};

static enum wf_status read_request(const struct cli_args *args, struct wf_wedge_request *request,
				   struct wf_error *err)
{
	size_t kind = WF_VARY_TIME;
	uint64_t steps = USUAL_STEPS;

	*request = (struct wf_wedge_request){
		.volts = NAN, .vcom_volts = NAN, .longest_ms = NAN, .celsius = NAN
	};
	WF_TRY(cli_choice(args, "vary", wf_wedge_kind_names, WF_WEDGE_KIND_COUNT, &kind, err));
	WF_TRY(cli_unsigned(args, "steps", 2, WF_WEDGE_STEPS_MAX, &steps, err));
	WF_TRY(cli_number(args, "volts", 2, 20, &request->volts, err));
	WF_TRY(cli_number(args, "longest", 10, 20000, &request->longest_ms, err));
	WF_TRY(cli_number(args, "temp", -60, 127, &request->celsius, err));
	if (kind == WF_VARY_VCOM && !isnan(request->longest_ms))
		return wf_fail(err, WF_BAD_INPUT, 0, "--longest does not go with --vary vcom");
	request->kind = (enum wf_wedge_kind)kind;
	request->steps = (size_t)steps;
	return WF_OK;
}

/* A blank chip's VCOM is 0 V, which would skew every reading, so the glass's own is sensed. */
static enum wf_status choose_vcom(struct connection *conn, const struct wf_panel *panel,
				  struct wf_band *band, double *volts, struct wf_error *err)
{
	const struct wf_vcom_choice choice = { WF_VCOM_SENSED,
					       .request = { .band = band, .panel = panel },
					       .limits = { NAN, NAN, NAN, false } };
	int16_t code;
	struct wf_sense_result sensed;

	WF_TRY(playing_set_vcom(conn, band, err));
	*volts = wf_vcom_volts(band->chip, band->voltage_codes[WF_SUPPLY_VCOM]);
	if (!isnan(*volts) || conn->session.dry_run)
		return WF_OK;
	WF_TRY(connection_require_reads(conn, "sensing VCOM", "--vcom", err));
	cli_say(WF_NOTE, "no VCOM is given or stored, so it is sensed first");
	WF_TRY(wf_vcom_choose(&conn->session, &choice, NULL, &sensed, &code, err));
	*volts = sensed.volts;
	return WF_OK;
}

/* Where codes have no volts, VCOM can be neither sensed nor given in them. */
static enum wf_status keep_vcom_code(struct connection *conn, struct wf_band *band,
				     struct wf_wedge_request *request, struct wf_error *err)
{
	WF_TRY(playing_set_vcom(conn, band, err));
	playing_note_missing_vcom(conn, band);
	if (band->voltage_codes[WF_SUPPLY_VCOM] != WF_UNSET)
		request->vcom_code = (uint8_t)band->voltage_codes[WF_SUPPLY_VCOM];
	return WF_OK;
}

/* Fills in what the options left open, from IN's first band and from the chip. */
static enum wf_status complete_request(struct connection *conn, struct sweep *sweep,
				       struct wf_error *err)
{
	struct wf_wedge_request *request = &sweep->request;
	const struct wf_set *set = sweep->set;
	struct wf_band band;

	WF_TRY(connection_panel(conn, &sweep->panel, err));
	wf_band_init(&band, conn->session.chip, WF_FULL, 1);
	if (set)
		sweep->panel = set->panel;
	if (set && set->waveform_count > 0 && set->waveforms->band_count > 0)
		band = *set->waveforms->bands;
	if (sweep->panel.red)
		cli_say(WF_WARNING, "the ink model has no red, and may not fit this glass");
	connection_offer_panel(conn, &sweep->panel);
	if (isnan(request->volts))
		request->volts = wf_level_volts(&band, WF_VSH1);
	if (isnan(request->celsius))
		WF_TRY(playing_temperature(conn, &request->celsius, err));
	if (!wf_supply_listed(band.chip, WF_SUPPLY_VCOM))
		return keep_vcom_code(conn, &band, request, err);
	return choose_vcom(conn, &sweep->panel, &band, &request->vcom_volts, err);
}

static enum wf_status write_readings(const struct connection *conn, const struct wf_wedge *wedge,
				     struct wf_error *err)
{
	struct wf_buffer csv = { 0 };

	wf_readings_write(wedge, conn->simulated, &csv);

	const enum wf_status status = cli_write_output(conn->args, &csv, err);

	wf_buffer_free(&csv);
	return status;
}

static enum wf_status paint(struct connection *conn, void *context, struct wf_error *err)
{
	struct sweep *sweep = context;
	const char *path = cli_value(conn->args, "output");

	WF_TRY(complete_request(conn, sweep, err));
	WF_TRY(wf_wedge_plan(&sweep->panel, &sweep->request, &sweep->wedge, err));
	WF_TRY(wf_sweep(&conn->session, &sweep->panel, &sweep->wedge, err));
	if (conn->session.dry_run)
		return print_result_json(conn, json_object(), err);
	WF_TRY(write_readings(conn, &sweep->wedge, err));
	print_result(conn, "painted %zu steps at %g V and %g C; step 1 is at the top",
		     sweep->wedge.count, sweep->wedge.steps->volts, sweep->request.celsius);
	print_result(conn, "the left half was driven to black and the right to white");
	print_result(conn, "put each patch's L* or reflectance in %s, then run `wf fit`", path);
	return print_result_json(conn,
				 json_pack("{sI so}", "steps", (json_int_t)sweep->wedge.count,
					   "celsius", wf_json_number(sweep->request.celsius)),
				 err);
}

static enum wf_status run(const struct cli_args *args, struct wf_error *err)
{
	struct sweep sweep = { 0 };
	const char *path;

	WF_TRY(read_request(args, &sweep.request, err));
	if (!cli_flag(args, "dry-run")) {
		WF_TRY(cli_require(args, "output", &path, err));
		if (strcmp(path, "-") == 0 && cli_flag(args, "json"))
			return wf_fail(err, WF_BAD_INPUT, 0,
				       "--json and -o - both want standard output");
		WF_TRY(wf_readings_may_replace(path, err));
	}
	if (args->operand_count > 0)
		WF_TRY(cli_load_whole(args, args->operands[0], &sweep.set, err));

	const enum wf_status status = connection_run_playing(args, sweep.set, paint, &sweep, err);

	wf_set_free(sweep.set);
	return status;
}

static const struct cli_option options[] = {
	{ "output", 'o', "FILE", "the CSV for your readings" },
	{ "vary", 0, "WHAT", "time (the default), vcom, or rest before the drive" },
	{ "steps", 0, "N", "stripes in the wedge, 2 to 32 (12)" },
	{ "longest", 0, "MS", "the last step's drive or rest" },
	{ "volts", 0, "V", "the drive, both ways (IN's VSH1, or the chip's own)" },
	{ "temp", 0, "C", "the glass's temperature (the chip's sensor)" },
	{ 0 },
};

const struct cli_command cmd_sweep = {
	.name = "sweep",
	.rank = 230,
	.operands = "[IN]",
	.min_operands = 0,
	.max_operands = 1,
	.summary = "paint a step wedge, to calibrate the ink model",
	.details =
		"Paints one stripe a refresh, each DC-balanced by itself, and writes a CSV with\n"
		"a row for each half of each stripe. The wedge stays with the power off: measure\n"
		"it, fill in the lstar or reflectance column, and give the file to `wf fit`.\n"
		"IN supplies only the panel, VSH1 and VCOM. A VCOM wedge lies around that VCOM.\n"
		"Nothing is burnt.",
	.example = "wfprog sweep panel.xml -o room.csv\n"
		   "wfprog sweep --panel HTEW0213I5F --vary vcom --vcom -1.2 -o vcom.csv",
	.options = { options, playing_options, cli_input_options },
	.run = run,
};
