#include "programmer/flow/qualify.h"
#include "tools/wfprog/otp_report.h"

static enum wf_status qualify(struct connection *conn, void *context, struct wf_error *err)
{
	(void)context;
	struct wf_qualification report;
	struct wf_panel panel;
	WF_TRY(connection_panel(conn, &panel, err));
	connection_offer_panel(conn, &panel);
	WF_TRY(wf_qualify(&conn->session, &panel, &report, err));

	json_t *list = json_array();
	size_t failed = 0;
	for (size_t i = 0; i < WF_ASSUMPTION_COUNT; i++) {
		const char *standing = wf_standing_names[report.standings[i]];
		failed += report.standings[i] == WF_STANDING_FAILS;
		print_result(conn, "%-13s  %-8s  %s", wf_assumption_names[i], standing,
			     report.details[i]);
		json_array_append_new(list,
				      json_pack("{s:s, s:s, s:s}", "name", wf_assumption_names[i],
						"result", standing, "detail", report.details[i]));
	}
	json_t *result = json_pack("{s:o}", "assumptions", list);
	json_object_update_new(result, otp_report_initial_code(conn, &report.state));
	if (failed == 0)
		return print_result_json(conn, result, err);
	wf_error_set(err, 0, "this panel is not as the %s's flows assume: do not burn with them",
		     conn->session.chip->name);
	return print_failure_json(conn, result, WF_FOUND, err);
}

static enum wf_status run(const struct cli_args *args, struct wf_error *err)
{
	if (cli_flag(args, "dry-run"))
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "qualify has no dry run, since its steps follow from the chip's "
			       "answers; it burns nothing, and --trace records it");
	return connection_run(args, FOR_READING, NULL, qualify, NULL, err);
}

const struct cli_command cmd_qualify = {
	.name = "qualify",
	.rank = 120,
	.operands = "",
	.summary = "test the inferred flows on a factory-programmed panel",
	.details =
		"Burns nothing. Reads the OTP, loads each band at forced temperatures and times\n"
		"a refresh to white with each. Exits 1 if an assumption fails. The burn itself\n"
		"cannot be tested this way.",
	.example = "wfprog qualify --panel ZJY128296-029EAAMFGN",
	.options = { connection_chip_options },
	.run = run,
};
