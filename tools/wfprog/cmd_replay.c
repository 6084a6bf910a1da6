#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "formats/file.h"
#include "formats/plot/sheet.h"
#include "formats/trace/playable.h"
#include "programmer/flow/replay.h"
#include "programmer/sim/sim.h"
#include "tools/wfprog/connection.h"

enum {
	REPLY_CHARACTERS_SHOWN = 100
};

struct job {
	struct wf_trace recorded, playable;
	struct wf_replay_result result;
	const char *sheet_path; /* or NULL */
	enum wf_plot_format sheet_format;
	struct wf_contact_sheet sheet;
	uint64_t start_ns;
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

static void add_to_sheet(void *context, const struct wf_sim_refresh *refresh,
			 struct wf_image *glass)
{
	struct job *job = context;
	struct wf_sheet_picture *picture = wf_contact_sheet_add(&job->sheet, glass);

	picture->step = (int)refresh->step;
	snprintf(picture->caption[0], sizeof(picture->caption[0]), "%zu at %.2f s, line %d",
		 picture->number, (double)(refresh->start_ns - job->start_ns) / 1e9,
		 job->result.line);
	if (refresh->frames == 0)
		snprintf(picture->caption[1], sizeof(picture->caption[1]), "nothing played");
	else
		snprintf(picture->caption[1], sizeof(picture->caption[1]), "%s LUT, BUSY %.0f ms",
			 refresh->from_otp ? "OTP" : "register", refresh->busy_ms);
}

static enum wf_status write_sheet(const struct connection *conn, const struct job *job,
				  const struct wf_sim *sim, struct wf_error *err)
{
	const char *path = conn->args->operands[0], *slash = strrchr(path, '/');
	struct wf_buffer title = { 0 }, picture = { 0 };

	if (job->sheet.count == 0)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "the chip made no refresh, so --sheet has nothing to show");
	wf_buffer_printf(&title, "%s on a simulated %s", slash ? slash + 1 : path,
			 wf_sim_chip(sim)->name);

	enum wf_status status = wf_contact_sheet_draw(&job->sheet, wf_buffer_text(&title),
						      &wf_sim_record(sim)->complaints,
						      job->sheet_format, &picture, err);
	if (status == WF_OK)
		status = wf_file_write_buffer(job->sheet_path, &picture, err);
	wf_buffer_free(&title);
	wf_buffer_free(&picture);
	return status;
}

static enum wf_status replay(struct connection *conn, void *context, struct wf_error *err)
{
	struct job *job = context;
	struct wf_sim *sim = conn->session.bus ? wf_sim_behind(conn->session.bus) : NULL;

	if (job->sheet_path && (!sim || cli_flag(conn->args, "dry-run")))
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "only a simulated panel shows its glass; --sheet needs -p sim:... "
			       "and no --dry-run");
	if (job->sheet_path) {
		job->start_ns = wf_sim_now_ns(sim);
		wf_sim_watch(sim, add_to_sheet, job);
	}

	enum wf_status status =
		wf_trace_make_playable(&job->recorded, conn->session.chip, &job->playable, err);
	if (status == WF_OK)
		status = wf_replay(&conn->session, &job->playable, &job->result, err);
	if (status != WF_OK) {
		wf_error_blame(err, conn->args->operands[0]);
		return status;
	}
	if (job->sheet_path)
		WF_TRY(write_sheet(conn, job, sim, err));
	return report(conn, &job->playable, &job->result, err);
}

static enum wf_status read_sheet_option(const struct cli_args *args, struct job *job,
					struct wf_error *err)
{
	job->sheet_path = cli_value(args, "sheet");
	if (job->sheet_path &&
	    (wf_plot_format_of(job->sheet_path, &job->sheet_format, err) != WF_OK ||
	     job->sheet_format == WF_PLOT_TEXT))
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "--sheet takes a name that ends in .png, .svg or .pdf, not '%.200s'",
			       job->sheet_path);
	return WF_OK;
}

static enum wf_status run(const struct cli_args *args, struct wf_error *err)
{
	const char *path = args->operands[0];
	const bool named = cli_value(args, "chip") || cli_value(args, "panel");
	const struct wf_chip *chip = NULL;
	struct job job = { 0 };

	WF_TRY(read_sheet_option(args, &job, err));
	if (cli_value(args, "chip"))
		WF_TRY(wf_chip_find(cli_value(args, "chip"), &chip, err));
	WF_TRY(wf_traffic_read(path, chip, &job.recorded, err));
	for (size_t i = 0; i < job.recorded.remarks.count; i++) {
		const struct wf_finding *remark = &job.recorded.remarks.items[i];

		if (remark->line)
			cli_say(remark->severity, "%s:%d: %s", path, remark->line, remark->message);
		else
			cli_say(remark->severity, "%s: %s", path, remark->message);
	}

	const enum wf_status status = connection_run(
		args, FOR_REPLAYING, named ? NULL : job.recorded.chip, replay, &job, err);

	wf_trace_free(&job.recorded);
	wf_trace_free(&job.playable);
	wf_trace_free(&job.result.reads);
	wf_contact_sheet_free(&job.sheet);
	return status;
}

static const struct cli_option options[] = {
	{ .name = "sheet",
	  .value = "FILE",
	  .help = "draw the simulated glass after each refresh, as .png, .svg or .pdf" },
	{ 0 },
};

const struct cli_command cmd_replay = {
	.name = "replay",
	.rank = 220,
	.operands = "TRACE",
	.min_operands = 1,
	.max_operands = 1,
	.summary = "send a trace, capture or serial log, and print the replies",
	.details =
		"The chip is identified and reset first, since one family's burn command is the\n"
		"other's ordinary one. A trace that would burn or switch VPP on is refused whole.\n"
		"Where a log or capture cannot show waits and resets, they are added.",
	.example = "wfprog show fast.xml --trace fast.trace\nwfprog replay fast.trace",
	.options = { options, connection_chip_options },
	.run = run,
};
