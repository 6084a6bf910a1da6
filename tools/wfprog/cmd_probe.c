#include <math.h>

#include "tools/wfprog/otp_report.h"

static json_t *report_identity(const struct connection *conn)
{
	const struct wf_identity *identity = &conn->identity;
	print_result(conn, "adapter       %s", conn->session.bus->name);
	print_result(conn, "chip          %s%s", identity->chip->name,
		     identity->guessed ? ", or a sibling that answers the same (see --chip)" : "");
	print_result(conn, "status        0x%02X", identity->status);
	if (identity->revision != WF_UNSET)
		print_result(conn, "revision      0x%02X", (unsigned)identity->revision);
	if (identity->lut_echo)
		print_result(conn, "LUT echo      %u bytes", identity->lut_echo);
	return json_identity(identity);
}

static json_t *report_health(const struct connection *conn, const struct wf_health *health)
{
	if (isnan(health->celsius))
		print_result(conn, "temperature   no sensor");
	else
		print_result(conn, "temperature   %g C", health->celsius);
	print_result(conn, "supply        %s", health->supply_good ? "good" : "LOW");
	print_result(conn, "high voltage  %s", health->high_voltage_good ? "good" : "NOT READY");
	return json_pack("{s:o, s:b, s:b}", "temperature", wf_json_number(health->celsius),
			 "supply_good", health->supply_good, "high_voltage_good",
			 health->high_voltage_good);
}

static json_t *report_evidence(const struct connection *conn)
{
	static const char *const keys[WF_OP_COUNT] = { "show", "otp_read", "otp_program",
						       "vcom_sense", "vcom_program" };
	const enum wf_evidence *evidence = conn->session.chip->evidence;
	json_t *object = json_object();
	for (size_t op = 0; op < WF_OP_COUNT; op++)
		json_object_set_new(object, keys[op], json_string(wf_evidence_names[evidence[op]]));
	const char *map = wf_evidence_names[conn->session.chip->otp.evidence];
	json_object_set_new(object, "otp_map", json_string(map));
	print_result(
		conn,
		"evidence      OTP map: %s; OTP burn: %s; VCOM burn: %s; none tried on a panel",
		map, wf_evidence_names[evidence[WF_OP_OTP_PROGRAM]],
		wf_evidence_names[evidence[WF_OP_VCOM_PROGRAM]]);
	return json_pack("{s:o}", "evidence", object);
}

/* Puts the step's name before the message of its failure. */
static enum wf_status step(const char *name, enum wf_status status, struct wf_error *err)
{
	if (status != WF_OK)
		wf_error_prefix(err, "%s failed: ", name);
	return status;
}

/* The options may answer where the image, whose reading is only inferred, does not. */
static enum wf_status report_state(struct connection *conn, json_t *object, struct wf_error *err)
{
	struct wf_state state;
	const enum wf_status status =
		step("reading the OTP", wf_state_read(&conn->session, &state, err), err);

	if (status == WF_OK ||
	    wf_state_read_options(&conn->session, &state, &(struct wf_error){ 0 }) == WF_OK)
		json_object_update_new(object, otp_report(conn, &state));
	json_object_update_new(object, report_evidence(conn));
	return status;
}

static enum wf_status report(struct connection *conn, json_t *object, struct wf_error *err)
{
	const enum wf_status identified = connection_identify(conn, err);
	struct wf_health health;

	if (identified == WF_NO_ANSWER && conn->identity.chip) {
		print_result(conn, "status        0x%02X, as the %s and its relatives give",
			     conn->identity.status, conn->identity.chip->name);
		json_object_set_new(object, "status", json_integer(conn->identity.status));
		return step("identifying the chip", identified, err);
	}
	WF_TRY(identified);
	json_object_update_new(object, report_identity(conn));
	WF_TRY(step("testing the supplies", wf_read_health(&conn->session, &health, err), err));
	json_object_update_new(object, report_health(conn, &health));
	return report_state(conn, object, err);
}

static enum wf_status probe(struct connection *conn, void *context, struct wf_error *err)
{
	json_t *object = json_object();
	const enum wf_status status = report(conn, object, err);

	(void)context;
	return status == WF_OK ? print_result_json(conn, object, err)
			       : print_failure_json(conn, object, status, err);
}

static enum wf_status run(const struct cli_args *args, struct wf_error *err)
{
	return connection_run(args, FOR_PROBING, NULL, probe, NULL, err);
}

const struct cli_command cmd_probe = {
	.name = "probe",
	.rank = 110,
	.operands = "",
	.summary = "identify the chip, and report its supplies and OTP",
	.details = "Burns nothing and leaves the picture alone. A missing or miswired panel is\n"
		   "exit 3, and another chip than --chip names is exit 4.",
	.example = "wfprog probe\nwfprog -p sim:chip=ssd1680a probe --json",
	.options = { connection_chip_options },
	.run = run,
};
