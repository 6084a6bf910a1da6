#include <string.h>

#include "programmer/flow/qualify.h"
#include "tools/wfprog/otp_report.h"
#include "tools/wfprog/qualify_report.h"

static void report_assumptions(const struct connection *conn, const struct wf_qualification *found,
			       json_t *result)
{
	json_t *list = json_array();

	for (size_t i = 0; i < WF_ASSUMPTION_COUNT; i++) {
		const char *standing = wf_standing_names[found->standings[i]];

		print_result(conn, "%-13s  %-8s  %s", wf_assumption_names[i], standing,
			     found->details[i]);
		json_array_append_new(list,
				      json_pack("{s:s, s:s, s:s}", "name", wf_assumption_names[i],
						"result", standing, "detail", found->details[i]));
	}
	json_object_set_new(result, "assumptions", list);
	json_object_update_new(result, otp_report_initial_code(conn, &found->state));
}

static enum wf_status try_panel(struct connection *conn, json_t *result, struct wf_error *err)
{
	struct wf_qualification found;
	struct wf_panel panel;

	WF_TRY(connection_identify(conn, err));
	WF_TRY(connection_panel(conn, &panel, err));
	connection_offer_panel(conn, &panel);

	const enum wf_status status = wf_qualify(&conn->session, &panel, &found, err);

	/* What was learnt before the panel fell silent still counts. */
	if (status == WF_OK || status == WF_NO_ANSWER)
		report_assumptions(conn, &found, result);
	WF_TRY(status);
	for (size_t i = 0; i < WF_ASSUMPTION_COUNT; i++)
		if (found.standings[i] == WF_STANDING_FAILS)
			return wf_fail(
				err, WF_FOUND, 0,
				"this panel is not as the %s's flows assume: do not burn with them",
				conn->session.chip->name);
	return WF_OK;
}

/* A panel that surprises the flows tells the most, so a failure is reported too. */
static enum wf_status qualify(struct connection *conn, void *context, struct wf_error *err)
{
	json_t *result = json_object();
	struct wf_error problem = { 0 };

	(void)context;
	conn->session.trace = &conn->steps;

	enum wf_status status = try_panel(conn, result, err);
	const bool worth_reporting =
		conn->identity.chip && status != WF_BAD_INPUT && !atomic_load(conn->session.cancel);

	if (worth_reporting &&
	    qualify_report_write(conn, result, status == WF_OK ? NULL : err, &problem) != WF_OK) {
		if (status == WF_OK && cli_value(conn->args, "output"))
			status = wf_fail(err, WF_BAD_INPUT, 0, "%s", problem.message);
		else
			cli_say(WF_WARNING, "no report was written: %s; see -o", problem.message);
	}
	return status == WF_OK ? print_result_json(conn, result, err)
			       : print_failure_json(conn, result, status, err);
}

static enum wf_status run(const struct cli_args *args, struct wf_error *err)
{
	const char *path = cli_value(args, "output");

	if (cli_flag(args, "dry-run"))
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "qualify has no dry run, since its steps follow from the chip's "
			       "answers; it burns nothing, and --trace records it");
	if (path && strcmp(path, "-") == 0 && cli_flag(args, "json"))
		return wf_fail(err, WF_BAD_INPUT, 0, "--json and -o - both want standard output");
	if (path)
		WF_TRY(check_writable(path, err));
	return connection_run(args, FOR_PROBING, NULL, qualify, NULL, err);
}

static const struct cli_option options[] = {
	{ "output", 'o', "FILE", "the report (default: qualify-CHIP.json, or a free name)" },
	{ 0 },
};

const struct cli_command cmd_qualify = {
	.name = "qualify",
	.rank = 120,
	.operands = "",
	.summary = "test the inferred flows on a factory-programmed panel",
	.details =
		"Burns nothing. Reads the OTP, loads each band at forced temperatures and times\n"
		"a refresh to white with each. Exits 1 if an assumption fails. The burn itself\n"
		"cannot be tested this way. Writes a report to send back: versions, chip, wiring,\n"
		"results and the trace, with no host name or path.",
	.example = "wfprog qualify --panel ZJY128296-029EAAMFGN",
	.options = { options, connection_chip_options },
	.run = run,
};
