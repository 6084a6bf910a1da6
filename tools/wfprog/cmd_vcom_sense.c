#include "tools/cli/input.h"
#include "tools/cli/print.h"
#include "tools/wfprog/playing.h"
#include "tools/wfprog/vcom_options.h"

struct sensing {
	struct wf_vcom_choice choice;
	struct wf_set *set; /* or NULL */
};

static enum wf_status sense(struct connection *conn, void *context, struct wf_error *err)
{
	const struct sensing *sensing = context;
	struct wf_sense_request request = sensing->choice.request;
	struct wf_sense_result result;
	struct wf_panel panel;
	struct wf_band band;
	WF_TRY(connection_panel(conn, &panel, err));
	request.panel = sensing->set ? &sensing->set->panel : &panel;
	if (sensing->set) {
		WF_TRY(playing_pick_band(conn, sensing->set, &band, err));
		request.band = &band;
	}
	begin_asking(conn);
	WF_TRY(wf_vcom_sense(&conn->session, &request, &result, err));
	vcom_print_sensed(conn, &result);
	if (result.count > 0 && result.code == 0)
		cli_say(WF_WARNING, "the chip gives code 0x00 too when it has measured nothing, so "
				    "this reading would not be burnt");

	json_t *readings = json_array();
	for (size_t i = 0; i < result.count; i++)
		json_array_append_new(readings, wf_json_number(result.readings[i]));
	return print_result_json(conn,
				 json_pack("{s:o, s:i, s:o, s:o, s:i}", "volts",
					   wf_json_number(result.volts), "code", result.code,
					   "spread", wf_json_number(result.spread_volts),
					   "readings", readings, "seconds", (int)result.seconds),
				 err);
}

static enum wf_status run(const struct cli_args *args, struct wf_error *err)
{
	struct sensing sensing = { 0 };
	WF_TRY(vcom_choice_read(args, "sense", &sensing.choice, err));
	if (args->operand_count > 0)
		WF_TRY(playing_load(args, &sensing.set, err));
	const enum wf_status status = connection_run(
		args, FOR_READING, sensing.set ? sensing.set->chip : NULL, sense, &sensing, err);
	wf_set_free(sensing.set);
	return status;
}

const struct cli_command cmd_vcom_sense = {
	.name = "vcom sense",
	.rank = 400,
	.operands = "[IN]",
	.max_operands = 1,
	.summary = "measure the VCOM that the panel needs",
	.details =
		"Burns nothing. The result follows the gate voltage and the frame rate, so give\n"
		"the product's waveforms if they differ from the chip's reset values and 50 Hz.",
	.example = "wfprog vcom sense --readings 3\n"
		   "wfprog -p sim:chip=ssd1680,vcom=-1.35 vcom sense --json",
	.options = { vcom_sense_options, cli_narrow_options, cli_input_options },
	.run = run,
};
