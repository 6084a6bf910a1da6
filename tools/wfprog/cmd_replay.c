#include <inttypes.h>

#include "programmer/flow/replay.h"
#include "programmer/sim/sim.h"
#include "tools/wfprog/connection.h"

enum {
	REPLY_CHARACTERS_SHOWN = 100
};

static json_t *report_reads(const struct connection *conn, const struct wf_trace *reads)
{
	json_t *list = json_array();
	for (size_t i = 0; i < reads->count; i++) {
		struct wf_buffer text = { 0 };
		wf_step_format(&reads->steps[i], &text);
		const size_t length = text.size ? text.size - 1 : 0;
		const bool cut = length > REPLY_CHARACTERS_SHOWN;
		print_result(conn, "line %d: %.*s%s", reads->steps[i].line,
			     cut ? REPLY_CHARACTERS_SHOWN : (int)length, wf_buffer_text(&text),
			     cut ? " ..." : "");
		json_array_append_new(list, json_stringn(wf_buffer_text(&text), length));
		wf_buffer_free(&text);
	}
	return list;
}

/* Only a simulated chip can say what it played. */
static json_t *report_refreshes(const struct connection *conn)
{
	const struct wf_sim *sim = conn->session.bus ? wf_sim_behind(conn->session.bus) : NULL;
	if (!sim)
		return json_null();
	const struct wf_sim_record *record = wf_sim_record(sim);
	json_t *list = json_array();
	for (size_t i = 0; i < record->refresh_count; i++) {
		const struct wf_sim_refresh *refresh = &record->refreshes[i];
		print_result(conn, "refresh %zu: %s, %" PRIu64 " frames, BUSY %.0f ms", i + 1,
			     refresh->from_otp ? "OTP" : "register", refresh->frames,
			     refresh->busy_ms);
		json_array_append_new(list, json_pack("{s:s, s:I, s:o}", "source",
						      refresh->from_otp ? "otp" : "register",
						      "frames", (json_int_t)refresh->frames,
						      "busy_ms", wf_json_number(refresh->busy_ms)));
	}
	return list;
}

static enum wf_status report(struct connection *conn, const struct wf_trace *trace,
			     const struct wf_replay_result *result, struct wf_error *err)
{
	json_t *reads = report_reads(conn, &result->reads);
	json_t *refreshes = report_refreshes(conn);
	print_result(conn, "replayed %zu steps; %.0f ms spent in waits", trace->count,
		     result->busy_ms);
	if (result->differing)
		cli_say(WF_WARNING, "%zu of %zu replies are not those in the trace",
			result->differing, result->reads.count);
	return print_result_json(conn,
				 json_pack("{s:o, s:o, s:I, s:o}", "busy_ms",
					   wf_json_number(result->busy_ms), "reads", reads,
					   "differing", (json_int_t)result->differing, "refreshes",
					   refreshes),
				 err);
}

static enum wf_status replay(struct connection *conn, void *context, struct wf_error *err)
{
	const struct wf_trace *trace = context;
	struct wf_replay_result result = { 0 };
	enum wf_status status = wf_replay(&conn->session, trace, &result, err);
	if (status == WF_OK)
		status = report(conn, trace, &result, err);
	else
		wf_error_blame(err, conn->args->operands[0]);
	wf_trace_free(&result.reads);
	return status;
}

static enum wf_status run(const struct cli_args *args, struct wf_error *err)
{
	struct wf_trace trace = { 0 };
	WF_TRY(wf_trace_read(args->operands[0], &trace, err));
	const bool named = cli_value(args, "chip") || cli_value(args, "panel");
	const enum wf_status status =
		connection_run(args, FOR_REPLAYING, named ? NULL : trace.chip, replay, &trace, err);
	wf_trace_free(&trace);
	return status;
}

const struct cli_command cmd_replay = {
	.name = "replay",
	.rank = 220,
	.operands = "TRACE",
	.min_operands = 1,
	.max_operands = 1,
	.summary = "send a trace to the panel, and print its replies",
	.details =
		"The chip is identified and reset first, since one family's burn command is the\n"
		"other's ordinary one. A trace that would burn or switch VPP on is refused whole.",
	.example = "wfprog show fast.xml --trace fast.trace\nwfprog replay fast.trace",
	.options = { connection_chip_options },
	.run = run,
};
