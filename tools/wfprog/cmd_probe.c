#include "tools/wfprog/otp_report.h"

static json_t *report_identity(const struct connection *connection)
{
	const struct wf_identity *identity = &connection->identity;
	print_result(connection, "adapter       %s", connection->session.bus->name);
	print_result(connection, "chip          %s%s", identity->chip->name,
		     identity->guessed ? ", or a sibling that answers the same (see --chip)" : "");
	print_result(connection, "status        0x%02X", identity->status);
	if (identity->revision != WF_UNSET)
		print_result(connection, "revision      0x%02X", (unsigned)identity->revision);
	if (identity->lut_echo)
		print_result(connection, "LUT echo      %u bytes", identity->lut_echo);
	return json_pack(
		"{s:b, s:i, s:o, s:o}", "guessed", identity->guessed, "status", identity->status,
		"revision",
		identity->revision == WF_UNSET ? json_null() : json_integer(identity->revision),
		"lut_bytes", identity->lut_echo ? json_integer(identity->lut_echo) : json_null());
}

static json_t *report_health(const struct connection *connection, const struct wf_health *health)
{
	print_result(connection, "temperature   %g C", health->celsius);
	print_result(connection, "supply        %s", health->supply_good ? "good" : "LOW");
	print_result(connection, "high voltage  %s",
		     health->high_voltage_good ? "good" : "NOT READY");
	return json_pack("{s:o, s:b, s:b}", "temperature", wf_json_number(health->celsius),
			 "supply_good", health->supply_good, "high_voltage_good",
			 health->high_voltage_good);
}

static json_t *report_evidence(const struct connection *connection)
{
	static const char *const keys[WF_OP_COUNT] = { "show", "otp_read", "otp_program",
						       "vcom_sense", "vcom_program" };
	const enum wf_evidence *evidence = connection->session.chip->evidence;
	json_t *object = json_object();
	for (size_t op = 0; op < WF_OP_COUNT; op++)
		json_object_set_new(object, keys[op], json_string(wf_evidence_names[evidence[op]]));
	const char *map = wf_evidence_names[connection->session.chip->otp.evidence];
	json_object_set_new(object, "otp_map", json_string(map));
	print_result(
		connection,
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
static enum wf_status report_state(struct connection *connection, json_t *object,
				   struct wf_error *err)
{
	struct wf_state state;
	const enum wf_status status =
		step("reading the OTP", wf_state_read(&connection->session, &state, err), err);

	if (status == WF_OK ||
	    wf_state_read_options(&connection->session, &state, &(struct wf_error){ 0 }) == WF_OK)
		json_object_update_new(object, otp_report(connection, &state));
	json_object_update_new(object, report_evidence(connection));
	return status;
}

static enum wf_status report(struct connection *connection, json_t *object, struct wf_error *err)
{
	const enum wf_status identified = connection_identify(connection, err);
	struct wf_health health;

	if (identified == WF_NO_ANSWER && connection->identity.chip) {
		print_result(connection, "status        0x%02X, as the %s and its relatives give",
			     connection->identity.status, connection->identity.chip->name);
		json_object_set_new(object, "status", json_integer(connection->identity.status));
		return step("identifying the chip", identified, err);
	}
	WF_TRY(identified);
	json_object_update_new(object, report_identity(connection));
	WF_TRY(step("testing the supplies", wf_read_health(&connection->session, &health, err),
		    err));
	json_object_update_new(object, report_health(connection, &health));
	return report_state(connection, object, err);
}

static enum wf_status probe(struct connection *connection, void *context, struct wf_error *err)
{
	json_t *object = json_object();
	const enum wf_status status = report(connection, object, err);

	(void)context;
	return status == WF_OK ? print_result_json(connection, object, err)
			       : print_failure_json(connection, object, status, err);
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
