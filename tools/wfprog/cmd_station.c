#include <stdlib.h>

#include "programmer/bus/open.h"
#include "programmer/flow/step.h"
#include "tools/wfprog/connection.h"
#include "tools/wfprog/station/names.h"
#include "tools/wfprog/station/shift.h"

/* Too large for the stack. */
struct station {
	struct wf_recipe recipe;
	struct wf_trace sequence;
	struct wf_line line;
};

static const struct cli_option options[] = {
	{ "journal", 0, "DB",
	  "an SQLite file, made if absent, or postgresql://user@host/database" },
	{ "serial", 0, "SN...", "program this unit and exit; in a gang, one for each fixture" },
	{ "counter", 0, "FIRST", "number the units from FIRST on; Enter starts each" },
	{ "confirm", 0, NULL, "with --serial: the panel's label has been checked, as asked" },
	{ "lot", 0, "LOT", "a lot or work order, for each record" },
	{ "plain", 0, NULL, "print lines on a terminal too, instead of a tile for each fixture" },
	{ "operator", 0, "NAME", "for the journal (default: the user's name)" },
	{ "station", 0, "NAME", "for the journal (default: the host's name)" },
	{ 0 },
};

/* Each -p is a spec, or the name of one of the job's fixtures. With none, all of those are used. */
static enum wf_status add_fixtures(const struct cli_args *args, const struct wf_job *job,
				   struct wf_line *line, struct wf_error *err)
{
	const char *given;

	for (size_t i = 0; (given = cli_nth_value(args, "programmer", i)); i++) {
		const struct wf_job_fixture *named = wf_job_fixture(job, given);

		WF_TRY(wf_line_add(line, named ? named->name : NULL,
				   named ? named->programmer : given, err));
	}
	if (line->fixture_count)
		return WF_OK;
	for (size_t i = 0; i < job->fixture_count; i++)
		WF_TRY(wf_line_add(line, job->fixtures[i].name, job->fixtures[i].programmer, err));
	return line->fixture_count ? WF_OK : wf_line_add(line, NULL, WF_DEFAULT_PROGRAMMER, err);
}

static enum wf_status read_serials(const struct cli_args *args, struct wf_line *line,
				   struct wf_error *err)
{
	char serial[WF_SERIAL_MAX + 1];
	const char *scan;
	size_t count = 0;

	for (; (scan = cli_nth_value(args, "serial", count)); count++)
		WF_TRY(wf_serial_pick(&line->station.recipe->serial_pattern, scan, serial, err));
	if (cli_flag(args, "confirm") && !count)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "--confirm goes with --serial; on standard input, the line "
			       "`confirm:` vouches for the next scan");
	if (count > line->fixture_count)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "there are more --serial than fixtures; to run them in turn, give "
			       "them on standard input");
	line->counter = cli_value(args, "counter");
	if (!line->counter)
		return WF_OK;
	if (count)
		return wf_fail(err, WF_BAD_INPUT, 0, "give --serial or --counter, not both");
	WF_TRY(wf_serial_check(line->counter, err));
	if (!line->counter[wf_serial_prefix(line->counter)])
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "--counter should end in digits, such as WF-000001");
	return WF_OK;
}

static enum wf_status check_policy(const struct cli_args *args, struct station *station,
				   struct wf_error *err)
{
	struct wf_policy *policy = &station->line.station.policy;
	const bool simulated = policy->simulated;

	WF_TRY(operator_read_policy(args, &station->sequence, policy, err));
	policy->simulated = simulated;
	return wf_policy_check(policy, &station->recipe.target, err);
}

/* What `otp program` would say of a blank panel, said once for them all. */
static enum wf_status warn_of_plan(const struct station *station, struct wf_error *err)
{
	const struct wf_recipe *recipe = &station->recipe;
	struct wf_findings warnings = { 0 };
	struct wf_state blank;
	struct wf_plan plan;

	wf_state_init_blank(&blank, recipe->target.otp.chip);

	const enum wf_status status = wf_plan_make(
		&blank, &recipe->target, &station->line.station.policy, &plan, &warnings, err);
	cli_print_findings(stderr, wf_buffer_text(&recipe->waveforms_path), &warnings, WF_WARNING);
	wf_findings_free(&warnings);
	return status;
}

/* All that needs neither an adapter nor the journal. */
static enum wf_status check_job(const struct cli_args *args, struct station *station,
				struct wf_error *err)
{
	struct wf_recipe *recipe = &station->recipe;
	const enum wf_status loaded = wf_recipe_load(args->operands[0], recipe, err);

	cli_print_findings(stderr, wf_buffer_text(&recipe->waveforms_path), &recipe->findings,
			   WF_WARNING);
	WF_TRY(loaded);
	station->line.station.recipe = recipe;
	WF_TRY(names_read(args, &recipe->run, err));
	WF_TRY(add_fixtures(args, &recipe->job, &station->line, err));
	WF_TRY(read_serials(args, &station->line, err));
	WF_TRY(check_policy(args, station, err));
	return warn_of_plan(station, err);
}

/* In a gang, an adapter that is missing must not keep the others from work. */
static enum wf_status open_adapters(const struct wf_line *line, struct wf_bus **buses,
				    struct wf_error *err)
{
	size_t working = 0;

	for (size_t i = 0; i < line->fixture_count; i++) {
		const struct wf_job_fixture *setup = &line->fixtures[i].setup;
		const enum wf_status status = wf_bus_open(setup->programmer, &buses[i], err);

		if (status == WF_OK) {
			WF_TRY(wf_require_reads(&(struct wf_session){ .bus = buses[i] },
						"a station", err));
			operator_warn_unswitched(buses[i], line->station.recipe->target.otp.chip);
			working++;
			continue;
		}
		if (line->fixture_count == 1)
			return status;
		wf_error_prefix(err, "fixture %s: ", setup->name);
		if (status != WF_NO_ANSWER)
			return status;
		cli_say(WF_WARNING, "%s", err->message);
		*err = (struct wf_error){ 0 };
	}
	return working ? WF_OK
		       : wf_fail(err, WF_NO_ANSWER, 0, "no fixture's adapter can be opened");
}

/* All at once, so that one adapter named twice shows. It also ends any VPP that a crash left on. */
static enum wf_status try_adapters(const struct wf_line *line, struct wf_error *err)
{
	struct wf_bus *buses[WF_FIXTURES_MAX] = { 0 };
	const enum wf_status status = open_adapters(line, buses, err);

	for (size_t i = 0; i < line->fixture_count; i++) {
		struct wf_error closing = { 0 };

		if (buses[i] && buses[i]->ops->close(buses[i], &closing) != WF_OK)
			cli_say(WF_WARNING, "fixture %s: %s", line->fixtures[i].setup.name,
				closing.message);
	}
	return status;
}

static enum wf_status run_line(const struct cli_args *args, struct wf_line *line,
			       struct screen *screen, struct wf_error *err)
{
	WF_TRY(screen_interrupted(screen, err));
	WF_TRY(operator_consent(args, "Every panel presented in this run will be burnt.", err));
	return shift_run(args, line, screen);
}

static json_t *json_job(const struct wf_line *line)
{
	const struct wf_run *run = &line->station.recipe->run;

	return json_pack("{s:o, s:s, s:s, s:s, s:I, s:b}", "job", wf_json_text(run->job),
			 "job_sha256", run->job_sha256, "chip", run->chip, "image_sha256",
			 run->image_sha256, "fixtures", (json_int_t)line->fixture_count,
			 "simulated", line->station.policy.simulated);
}

static enum wf_status run_station(const struct cli_args *args, struct station *station,
				  struct wf_error *err)
{
	struct wf_line *line = &station->line;
	struct screen screen = { .line = line, .json = cli_flag(args, "json") };
	const bool dry_run = cli_flag(args, "dry-run");
	const char *journal = NULL;

	if (cli_value(args, "trace"))
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "the station takes no --trace; trace one panel with `otp program`");
	if (!dry_run)
		WF_TRY(cli_require(args, "journal", &journal, err));
	WF_TRY(check_job(args, station, err));
	screen_job(&screen);
	if (dry_run) {
		cli_say(WF_NOTE, "the job is sound; no adapter or journal was opened");
		return screen.json ? cli_print_json(json_job(line), err) : WF_OK;
	}
	line->station.cancel = operator_catch_signals();
	WF_TRY(try_adapters(line, err));
	WF_TRY(wf_line_open(line, journal, err));

	const enum wf_status status = run_line(args, line, &screen, err);
	wf_line_close(line);
	return status;
}

static enum wf_status run(const struct cli_args *args, struct wf_error *err)
{
	struct station *station = calloc(1, sizeof(*station));

	if (!station)
		return wf_no_memory(err);

	const enum wf_status status = run_station(args, station, err);
	wf_recipe_free(&station->recipe);
	wf_trace_free(&station->sequence);
	free(station);
	return status;
}

const struct cli_command cmd_station = {
	.name = "station",
	.rank = 500,
	.operands = "JOB.xml",
	.min_operands = 1,
	.max_operands = 1,
	.summary = "program panel after panel, and record every one",
	.details =
		"Serials come from --serial, --counter, or a scanner or pipe on standard input.\n"
		"Several -p work as a gang; the line `fixture:NAME` picks the next one to use.\n"
		"The line `confirm:` answers the station when it cannot tell two panels apart.\n"
		"--json prints a record a line. --dry-run only checks that the job may run,\n"
		"so an inferred burn needs --accept-unproven then too.\n"
		"The exit code is the highest of any unit.",
	.example =
		"wfprog -p sim:chip=ssd1680 station job.xml --journal line.db --serial A1 --yes\n"
		"wfprog -p ftdi:serial=A -p ftdi:serial=B station job.xml --journal line.db",
	.options = { options, operator_policy_options },
	.run = run,
};
