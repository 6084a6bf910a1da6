#include "tools/wfprog/burning.h"

#include <inttypes.h>

#include "formats/file.h"
#include "libwf/base/words.h"
#include "programmer/bus/open.h"
#include "programmer/flow/burn/burn.h"
#include "tools/cli/input.h"
#include "tools/wfprog/otp_report.h"

const struct cli_option burning_options[] = {
	{ "waveform", 0, "NAME", "only this waveform of the file" },
	{ "vcom", 0, "VOLTS|sense|panel", "one VCOM for every slot and the VCOM cell" },
	{ "user-id", 0, "HEX", "SSD: the user ID, 10 bytes" },
	{ "version-id", 0, "HEX", "SSD: the module ID or waveform version, 4 bytes" },
	{ "ping-pong", 0, NULL, "SSD: swap the RAM planes after each mode 2 refresh" },
	{ 0 },
};

static enum wf_status read_hex(const struct cli_args *args, const char *name, uint8_t *bytes,
			       size_t size, bool *given, struct wf_error *err)
{
	const char *text = cli_value(args, name);
	size_t found = 0;
	*given = text;
	if (text && (!wf_parse_hex(text + (wf_has_hex_prefix(text) ? 2 : 0), bytes, size, &found) ||
		     found != size))
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "--%s needs %zu bytes as %zu hex digits, not '%s'", name, size,
			       2 * size, text);
	return WF_OK;
}

static enum wf_status load(const struct cli_args *args, struct wf_burn_request *request,
			   struct wf_findings *findings, struct wf_error *err)
{
	const char *path = args->operands[0];
	struct wf_buffer contents = { 0 };
	struct wf_named_hints named;
	WF_TRY(cli_read_hints(args, &named, err));
	enum wf_status status = wf_file_read(path, WF_FILE_LIMIT, &contents, err);
	/* A raw image does not say which of the chips with its size it is for. */
	const struct wf_chip *promised = wf_bus_promised_chip(cli_value(args, "programmer"));
	if (!named.hints.chip && !named.hints.panel && promised &&
	    promised->otp.size == contents.size)
		named.hints.chip = promised;
	const struct wf_target_file file = { path,
					     contents.data,
					     contents.size,
					     &named.hints,
					     cli_value(args, "waveform"),
					     request->vcom.origin != WF_VCOM_UNCHANGED };

	if (status == WF_OK)
		status = wf_target_load(&file, &request->target, &request->panel, findings, err);
	wf_buffer_free(&contents);
	return status;
}

enum wf_status burning_read(const struct cli_args *args, bool check,
			    struct wf_burn_request *request, struct wf_error *err)
{
	struct wf_target *target = &request->target;
	struct wf_findings findings = { 0 };

	request->sensed.count = 0;
	WF_TRY(vcom_choice_read(args, cli_value(args, "vcom"), &request->vcom, err));
	const enum wf_status status = load(args, request, check ? &findings : NULL, err);
	cli_print_findings(stderr, args->operands[0], &findings, WF_NOTE);
	wf_findings_free(&findings);
	WF_TRY(status);
	target->ping_pong = cli_flag(args, "ping-pong");
	WF_TRY(read_hex(args, "user-id", target->user_id, WF_USER_ID_SIZE, &target->has_user_id,
			err));
	WF_TRY(read_hex(args, "version-id", target->version, WF_VERSION_SIZE, &target->has_version,
			err));
	return wf_target_check(target, err);
}

struct burning {
	struct wf_burn_request *request;
	struct wf_policy policy;
	struct wf_plan plan;
};

static enum wf_status plan_for_panel(struct connection *conn, struct burning *burning,
				     struct wf_error *err)
{
	struct wf_findings warnings = { 0 };

	burning->policy.simulated = conn->simulated;
	/* A dry run is how to see an inferred flow before accepting it. */
	burning->policy.accept_unproven |= cli_flag(conn->args, "dry-run");

	const enum wf_status status = wf_request_plan(
		&conn->session, burning->request, &burning->policy, &burning->plan, &warnings, err);

	vcom_print_sensed(conn, &burning->request->sensed);
	for (size_t i = 0; i < warnings.count; i++)
		cli_say(WF_WARNING, "%s", warnings.items[i].message);
	wf_findings_free(&warnings);
	return status;
}

/* Lists what is burnt, with a comma and a space before each item. */
static void describe(const struct burning *burning, struct wf_buffer *text)
{
	const struct wf_state *after = &burning->plan.after;
	const struct wf_target *target = &burning->request->target;
	if (target->has_image && burning->plan.areas & 1U << WF_AREA_IMAGE)
		wf_buffer_printf(text, ", the waveform OTP (%u bytes)", after->otp.chip->otp.size);
	if (burning->plan.areas & 1U << WF_AREA_OPTIONS)
		wf_buffer_printf(
			text, ", the options (mode bits 0x%" PRIX64 ", version %s, user ID %s%s%s)",
			after->otp.mode_bits, hex_text(after->version, WF_VERSION_SIZE).text,
			hex_text(after->user_id, WF_USER_ID_SIZE).text,
			after->ping_pong ? ", ping-pong" : "",
			after->spare_vcom ? ", spare VCOM cell" : "");
	if (target->has_vcom)
		wf_buffer_printf(text, ", VCOM %s",
				 vcom_text(after->otp.chip, target->vcom_code).text);
}

static enum wf_status get_consent(struct connection *conn, const char *what, struct wf_error *err)
{
	const struct wf_session *session = &conn->session;
	char question[600];
	if (session->dry_run) {
		cli_say(WF_NOTE, "a dry run: nothing is burnt. These steps would burn %s", what);
		return WF_OK;
	}
	operator_warn_unswitched(session->bus, session->chip);
	snprintf(question, sizeof(question), "About to burn the %s (%s): %s.", session->chip->name,
		 session->bus->name, what);
	return operator_consent(conn->args, question, err);
}

static json_t *json_result(const struct burning *burning, const struct wf_burn_result *result)
{
	static const char *const keys[WF_AREA_COUNT] = { "image", "options", "vcom" };
	const struct wf_target *target = &burning->request->target;
	const int16_t vcom = (int16_t)(target->has_vcom ? target->vcom_code : WF_UNSET);
	json_t *areas = json_array();
	for (size_t area = 0; area < WF_AREA_COUNT; area++)
		if (burning->plan.areas >> area & 1)
			json_array_append_new(areas, json_string(keys[area]));
	return json_pack("{s:s, s:o, s:o, s:o}", "outcome", wf_outcome_names[result->outcome],
			 "areas", areas, "volts",
			 wf_json_number(wf_vcom_volts(target->otp.chip, vcom)), "busy_ms",
			 wf_json_number(result->busy_ms));
}

static enum wf_status carry_out(struct connection *conn, const struct burning *burning,
				const char *what, struct wf_error *err)
{
	struct wf_burn_result result;
	if (burning->plan.areas)
		WF_TRY(get_consent(conn, what, err));
	const enum wf_status status = wf_burn(&conn->session, &burning->plan, &result, err);
	if (status != WF_OK)
		return print_failure_json(conn, json_result(burning, &result), status, err);
	if (burning->plan.areas)
		print_result(conn, "burnt and verified: %s", what);
	else
		print_result(conn, "nothing to do: the chip already holds this");
	return print_result_json(conn, json_result(burning, &result), err);
}

static enum wf_status burn(struct connection *conn, void *context, struct wf_error *err)
{
	struct burning *burning = context;
	struct wf_buffer list = { 0 };
	if (!burning->request->target.otp.chip) {
		wf_target_init(&burning->request->target, conn->session.chip);
		WF_TRY(connection_panel(conn, &burning->request->panel, err));
	}
	WF_TRY(plan_for_panel(conn, burning, err));
	describe(burning, &list);
	enum wf_status status = wf_buffer_status(&list, err);
	if (status == WF_OK)
		status = carry_out(conn, burning, list.size ? list.data + 2 : "", err);
	wf_buffer_free(&list);
	return status;
}

enum wf_status burning_run(const struct cli_args *args, struct wf_burn_request *request,
			   struct wf_error *err)
{
	struct wf_trace sequence = { 0 };
	struct burning burning = { .request = request };
	enum wf_status status = operator_read_policy(args, &sequence, &burning.policy, err);
	if (status == WF_OK)
		status = connection_run(args, FOR_BURNING, request->target.otp.chip, burn, &burning,
					err);
	wf_trace_free(&sequence);
	return status;
}
