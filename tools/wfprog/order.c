#include "tools/wfprog/order.h"

#include <inttypes.h>

#include "formats/file.h"
#include "libwf/base/words.h"
#include "programmer/bus/open.h"
#include "programmer/flow/burn.h"
#include "tools/cli/input.h"
#include "tools/wfprog/facts.h"

const struct cli_option order_options[] = {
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

static enum wf_status load(const struct cli_args *args, struct order *order,
			   struct wf_findings *findings, struct wf_error *err)
{
	const char *path = args->operands[0];
	struct wf_buffer contents = { 0 };
	struct cli_hints named;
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
					     order->vcom.origin != WF_VCOM_UNCHANGED };

	if (status == WF_OK)
		status = wf_target_load(&file, &order->target, &order->panel, findings, err);
	wf_buffer_free(&contents);
	return status;
}

enum wf_status order_read(const struct cli_args *args, bool check, struct order *order,
			  struct wf_error *err)
{
	struct wf_target *target = &order->target;
	struct wf_findings findings = { 0 };
	WF_TRY(vcom_choice_read(args, cli_value(args, "vcom"), &order->vcom, err));
	const enum wf_status status = load(args, order, check ? &findings : NULL, err);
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

enum wf_status order_settle_vcom(struct link *link, struct order *order,
				 const struct wf_state *state, struct wf_error *err)
{
	int16_t code = WF_UNSAID;
	struct wf_vcom_choice choice = order->vcom;
	struct wf_band band;
	choice.request.panel = &order->panel;
	if (wf_sense_band_of(order->target.has_image ? &order->target.otp : &state->otp, &band))
		choice.request.band = &band;
	WF_TRY(vcom_choice_resolve(link, &choice, state, &code, err));
	order->target.has_vcom = code != WF_UNSAID;
	order->target.vcom_code = (uint8_t)code;
	return WF_OK;
}

struct job {
	struct order *order;
	struct wf_policy policy;
	struct wf_plan plan;
};

/* Before VCOM is sensed, any voltage stands in for it: the evidence needed is the same. */
static enum wf_status check_policy(const struct job *job, struct wf_error *err)
{
	struct wf_target target = job->order->target;
	const enum wf_vcom_origin origin = job->order->vcom.origin;
	target.has_vcom = origin != WF_VCOM_UNCHANGED;
	target.vcom_code = target.otp.chip->voltages[WF_SUPPLY_VCOM].runs[0].first;
	if (origin == WF_VCOM_OF_PANEL)
		return WF_OK;
	return wf_policy_check(&job->policy, &target, err);
}

static enum wf_status make_plan(struct job *job, const struct wf_state *state, struct wf_error *err)
{
	const struct wf_target *target = &job->order->target;
	struct wf_findings warnings = { 0 };
	int slot;
	const int16_t own = wf_state_own_vcom(state, &slot);
	const enum wf_status status =
		wf_plan_make(state, target, &job->policy, &job->plan, &warnings, err);
	for (size_t i = 0; i < warnings.count; i++)
		cli_say(WF_WARNING, "%s", warnings.items[i].message);
	wf_findings_free(&warnings);
	if (status == WF_REFUSED && !target->has_vcom && own != WF_UNSAID) {
		struct wf_target with_own = *target;
		struct wf_error unused = { 0 };
		with_own.has_vcom = true;
		with_own.vcom_code = (uint8_t)own;
		if (wf_target_reachable(target, state, &unused) != WF_OK &&
		    wf_target_reachable(&with_own, state, &unused) == WF_OK)
			wf_error_append(err,
					"; only VCOM is in the way, and --vcom panel keeps it");
	}
	return status;
}

static enum wf_status plan_for_panel(struct link *link, struct job *job, struct wf_error *err)
{
	struct wf_session *session = &link->session;
	struct wf_state state;
	struct wf_health health;
	job->policy.simulated = link->simulated;
	/* A dry run is how to see an inferred flow before accepting it. */
	job->policy.accept_unproven |= cli_flag(link->args, "dry-run");
	session->try_image = job->policy.sequence && job->order->target.has_image;
	WF_TRY(check_policy(job, err));

	wf_state_init_blank(&state, session->chip);
	state.has_image |= session->try_image;
	if (link_begin_asking(link)) {
		WF_TRY(wf_read_health(session, &health, err));
		WF_TRY(wf_health_check(&health, err));
		WF_TRY(wf_state_read(session, &state, err));
	}
	WF_TRY(order_settle_vcom(link, job->order, &state, err));
	link_end_asking(link);
	return make_plan(job, &state, err);
}

/* Lists what is burnt, with a comma and a space before each item. */
static void describe(const struct job *job, struct wf_buffer *text)
{
	const struct wf_state *after = &job->plan.after;
	const struct wf_target *target = &job->order->target;
	if (target->has_image && job->plan.areas & 1U << WF_AREA_IMAGE)
		wf_buffer_printf(text, ", the waveform OTP (%u bytes)", after->otp.chip->otp.size);
	if (job->plan.areas & 1U << WF_AREA_OPTIONS)
		wf_buffer_printf(
			text, ", the options (mode bits 0x%" PRIX64 ", version %s, user ID %s%s%s)",
			after->otp.mode_bits, fact_hex(after->version, WF_VERSION_SIZE).text,
			fact_hex(after->user_id, WF_USER_ID_SIZE).text,
			after->ping_pong ? ", ping-pong" : "",
			after->spare_vcom ? ", spare VCOM cell" : "");
	if (target->has_vcom)
		wf_buffer_printf(text, ", VCOM %s",
				 fact_vcom(after->otp.chip, target->vcom_code).text);
}

static enum wf_status get_consent(struct link *link, const char *what, struct wf_error *err)
{
	const struct wf_session *session = &link->session;
	char question[600];
	if (session->dry_run) {
		cli_say(WF_NOTE, "a dry run: nothing is burnt. These steps would burn %s", what);
		return WF_OK;
	}
	link_warn_unswitched(session->bus, session->chip);
	snprintf(question, sizeof(question), "About to burn the %s (%s): %s.", session->chip->name,
		 session->bus->name, what);
	return link_consent(link->args, question, err);
}

static json_t *json_result(const struct job *job, const struct wf_burn_result *result)
{
	static const char *const keys[WF_AREA_COUNT] = { "image", "options", "vcom" };
	const struct wf_target *target = &job->order->target;
	const int16_t vcom = (int16_t)(target->has_vcom ? target->vcom_code : WF_UNSAID);
	json_t *areas = json_array();
	for (size_t area = 0; area < WF_AREA_COUNT; area++)
		if (job->plan.areas >> area & 1)
			json_array_append_new(areas, json_string(keys[area]));
	return json_pack("{s:s, s:o, s:o, s:o}", "outcome", wf_outcome_names[result->outcome],
			 "areas", areas, "volts",
			 wf_json_number(fact_vcom_volts(target->otp.chip, vcom)), "busy_ms",
			 wf_json_number(result->busy_ms));
}

static enum wf_status carry_out(struct link *link, const struct job *job, const char *what,
				struct wf_error *err)
{
	struct wf_burn_result result;
	if (job->plan.areas)
		WF_TRY(get_consent(link, what, err));
	const enum wf_status status = wf_burn(&link->session, &job->plan, &result, err);
	if (status != WF_OK)
		return link_fail_json(link, json_result(job, &result), status, err);
	if (job->plan.areas)
		link_print(link, "burnt and verified: %s", what);
	else
		link_print(link, "nothing to do: the chip already holds this");
	return link_print_json(link, json_result(job, &result), err);
}

static enum wf_status burn(struct link *link, void *context, struct wf_error *err)
{
	struct job *job = context;
	struct wf_buffer list = { 0 };
	if (!job->order->target.otp.chip) {
		wf_target_init(&job->order->target, link->session.chip);
		WF_TRY(link_panel(link, &job->order->panel, err));
	}
	WF_TRY(plan_for_panel(link, job, err));
	describe(job, &list);
	enum wf_status status = wf_buffer_status(&list, err);
	if (status == WF_OK)
		status = carry_out(link, job, list.size ? list.data + 2 : "", err);
	wf_buffer_free(&list);
	return status;
}

enum wf_status order_burn(const struct cli_args *args, struct order *order, struct wf_error *err)
{
	struct wf_trace sequence = { 0 };
	struct job job = { .order = order };
	enum wf_status status = link_read_policy(args, &sequence, &job.policy, err);
	if (status == WF_OK)
		status = link_run(args, LINK_BURNING, order->target.otp.chip, burn, &job, err);
	wf_trace_free(&sequence);
	return status;
}
