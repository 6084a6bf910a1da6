#include "libwf/model/names.h"
#include "programmer/flow/show.h"
#include "tools/cli/input.h"
#include "tools/wfprog/playing.h"

static enum wf_status load(struct connection *conn, void *context, struct wf_error *err)
{
	struct wf_set *set = context;
	const bool read_back = conn->session.lut_echoes;
	struct wf_band band;
	WF_TRY(playing_pick_band(conn, set, &band, err));
	WF_TRY(playing_set_vcom(conn, &band, err));
	playing_note_missing_vcom(conn, &band);
	WF_TRY(wf_load_band(&conn->session, &band, &set->panel, err));
	conn->keep_powered = true;
	print_result(conn, "loaded '%s' (%s); %s", set->waveforms[0].name,
		     wf_band_label(&band).text,
		     read_back ? "the LUT reads back"
		     : conn->session.bus && conn->session.bus->write_only
			     ? "nothing is read back (read=no)"
			     : "this chip cannot read its LUT back");
	json_t *result = playing_json(set, &band);
	json_object_set_new(result, "read_back", json_boolean(read_back));
	return print_result_json(conn, result, err);
}

static enum wf_status run(const struct cli_args *args, struct wf_error *err)
{
	struct wf_set *set = NULL;
	WF_TRY(playing_load(args, &set, err));
	const enum wf_status status = connection_run_playing(args, set, load, set, err);
	wf_set_free(set);
	return status;
}

const struct cli_command cmd_load = {
	.name = "load",
	.rank = 200,
	.operands = "IN",
	.min_operands = 1,
	.max_operands = 1,
	.summary = "write one band into the chip's registers",
	.details = "Refreshes nothing and burns nothing; the next reset undoes it. Without --temp\n"
		   "the panel's own sensor chooses the band.",
	.example = "wfprog load banded.xml --waveform fast --temp 25",
	.options = { playing_options, cli_narrow_options, cli_input_options },
	.run = run,
};
