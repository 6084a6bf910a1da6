#include <string.h>

#include "formats/load.h"
#include "formats/sarif.h"
#include "formats/tree.h"
#include "libwf/base/words.h"
#include "libwf/check/check.h"
#include "libwf/model/names.h"
#include "tools/cli/input.h"
#include "tools/cli/print.h"

/* The first four are named as the severities are. */
static const struct cli_option options[] = {
	{ "error", 'E', "CHECK...", "make that check an error" },
	{ "warning", 'W', "CHECK...", "make it a warning" },
	{ "note", 0, "CHECK...", "make it a note" },
	{ "off", 0, "CHECK...", "silence it; so does -W no-CHECK" },
	{ "format", 0, "FORMAT", "text, json, or sarif for code review" },
	{ "list", 0, NULL, "list the checks and their severities" },
	{ 0 },
};

enum format {
	TEXT,
	JSON,
	SARIF
};

static const char *const formats[] = { "text", "json", "sarif" };

struct run {
	const struct cli_args *args;
	struct wf_named_hints hints;
	struct wf_check_options severities;
	size_t format;
	size_t counts[WF_SEVERITY_COUNT];
	size_t printed;
	size_t checked, passed_over, unreadable; /* files */
	bool has_folder;
	struct wf_error failure; /* the first */
	json_t *notifications;	 /* all of them, for SARIF */
};

static enum wf_status read_severities(const struct cli_args *args, struct wf_check_options *out,
				      struct wf_error *err)
{
	for (const struct cli_given *given = args->given; given < args->given + args->given_count;
	     given++) {
		const struct wf_check_info *check;
		size_t severity = 0;

		while (severity < WF_SEVERITY_COUNT &&
		       strcmp(given->option->name, wf_severity_names[severity]) != 0)
			severity++;
		if (severity == WF_SEVERITY_COUNT)
			continue;
		if (out->count == WF_OVERRIDES_MAX)
			return wf_fail(err, WF_BAD_INPUT, 0, "too many severities: the limit is %d",
				       WF_OVERRIDES_MAX);

		const bool negated = strncmp(given->value, "no-", 3) == 0;
		WF_TRY(wf_check_find(given->value + (negated ? 3 : 0), &check, err));
		/* As in dtc, -E no-CHECK leaves at most a warning, and -W no-CHECK leaves nothing.
		 */
		if (negated)
			severity = severity != WF_ERROR		? WF_OFF
				   : check->severity == WF_NOTE ? WF_NOTE
								: WF_WARNING;
		out->overrides[out->count].check = check->name;
		out->overrides[out->count++].severity = (enum wf_severity)severity;
	}
	return WF_OK;
}

static enum wf_status list_checks(bool json, struct wf_error *err)
{
	const struct wf_check_info *check;
	json_t *list = json ? json_array() : NULL;

	for (size_t i = 0; (check = wf_check_at(i)) != NULL; i++) {
		const char *severity = wf_severity_names[check->severity];

		if (json)
			json_array_append_new(list, json_pack("{s:s, s:s, s:s}", "check",
							      check->name, "severity", severity,
							      "summary", check->summary));
		else
			printf("%-19s %-8s %s\n", check->name, severity, check->summary);
	}
	return json ? cli_print_json(json_pack("{s:o}", "checks", list), err) : WF_OK;
}

/* Findings are printed as they come, so that ten thousand files need no more memory than one. */
static void print_finding(struct run *run, const char *path, const struct wf_set *set,
			  const struct wf_finding *finding)
{
	const struct wf_waveform *waveform =
		set && finding->waveform >= 0 ? &set->waveforms[finding->waveform] : NULL;
	const struct wf_band *band =
		waveform && finding->band >= 0 ? &waveform->bands[finding->band] : NULL;

	run->counts[finding->severity]++;
	if (run->format == TEXT) {
		cli_print_finding(stdout, path, finding);
		return;
	}

	json_t *object = run->format == SARIF ? wf_sarif_result(finding, path)
					      : wf_json_finding(finding, path);
	if (run->format == JSON) {
		json_object_set_new(object, "waveform",
				    wf_json_text(waveform ? waveform->name : NULL));
		json_object_set_new(object, "band",
				    wf_json_text(band ? wf_band_label(band).text : NULL));
		json_object_set_new(object, "table", wf_json_text(finding->table));
	}
	fputs(run->printed++ ? ",\n" : "\n", stdout);
	json_dumpf(object, stdout, 0);
	json_decref(object);
}

static enum wf_status check_set(struct run *run, const char *path, const struct wf_set *set,
				struct wf_error *err)
{
	struct wf_findings findings = { 0 };
	const enum wf_status status = wf_check(set, &run->severities, &findings, err);

	for (size_t i = 0; i < findings.count; i++)
		print_finding(run, path, set, &findings.items[i]);
	wf_findings_free(&findings);
	return status;
}

/* Why a file was not read, as a finding. */
static void print_reason(struct run *run, const char *path, const char *check,
			 enum wf_severity severity, struct wf_error *err)
{
	print_finding(run, path, NULL,
		      &(struct wf_finding){ .check = check,
					    .severity = severity,
					    .line = err->line,
					    .waveform = -1,
					    .band = -1,
					    .message = err->message });
}

static void note_failure(struct run *run, const struct wf_error *failure)
{
	fflush(stdout);
	cli_print_error(failure);
	if (run->unreadable++ == 0)
		run->failure = *failure;
	if (run->notifications)
		json_array_append_new(run->notifications, wf_sarif_notification(failure));
}

static void check_file(struct run *run, const char *path, enum wf_purpose purpose)
{
	struct wf_error err = { 0 };
	struct wf_sets sets;
	enum wf_status status = wf_load_sets(path, &run->hints.hints, purpose, &sets, &err);

	if (status != WF_OK && purpose == WF_TO_SEARCH && sets.verdict != WF_WANTED) {
		if (sets.verdict != WF_NO_DRIVER) {
			print_reason(run, path, WF_IMPORT_CHECK, WF_NOTE, &err);
			run->passed_over++;
		}
		return;
	}
	if (status == WF_UNFIT) {
		print_reason(run, path, "encoding", WF_ERROR, &err);
		status = WF_OK;
	} else if (status == WF_OK) {
		status = cli_narrow_sets(run->args, &sets, &err);
	}
	for (size_t i = 0; i < sets.count && status == WF_OK; i++)
		status = check_set(run, path, sets.items[i], &err);
	wf_sets_free(&sets);
	run->checked += status == WF_OK;
	if (status != WF_OK)
		note_failure(run, &err);
}

static bool visit(void *context, const char *path, const struct wf_error *failure)
{
	if (failure)
		note_failure(context, failure);
	else
		check_file(context, path, WF_TO_SEARCH);
	return !ferror(stdout);
}

static void print_count(size_t count, const char *what, const char *after)
{
	fprintf(stderr, "%zu %s%s%s", count, what, wf_plural(count), after);
}

static void print_counts(const struct run *run)
{
	if (run->has_folder) {
		print_count(run->checked, "file", " checked");
		if (run->passed_over)
			fprintf(stderr, ", %zu passed over", run->passed_over);
		if (run->unreadable)
			fprintf(stderr, ", %zu unreadable", run->unreadable);
		fputs(": ", stderr);
	}
	print_count(run->counts[WF_ERROR], "error", ", ");
	print_count(run->counts[WF_WARNING], "warning", ", ");
	print_count(run->counts[WF_NOTE], "note", "\n");
}

/* Releases the value. */
static void print_member(const char *name, json_t *value)
{
	printf(", \"%s\": ", name);
	if (!value || json_dumpf(value, stdout, JSON_ENCODE_ANY) != 0)
		fputs("null", stdout);
	json_decref(value);
}

static void begin(struct run *run)
{
	if (run->format == TEXT)
		return;
	cli_begin_json();
	if (run->format == SARIF)
		run->notifications = json_array();
	fputs(run->format == JSON
		      ? "{\"findings\": ["
		      : "{\"$schema\": \"https://json.schemastore.org/sarif-2.1.0.json\", "
			"\"version\": \"2.1.0\", \"runs\": [{\"results\": [",
	      stdout);
}

static void end(const struct run *run)
{
	if (run->format == TEXT) {
		if (fflush(stdout) == 0 &&
		    (!run->unreadable || run->has_folder || run->args->operand_count > 1))
			print_counts(run);
		return;
	}
	fputc(']', stdout);
	if (run->format == SARIF) {
		print_member("tool", wf_sarif_tool());
		print_member("invocations",
			     json_pack("[{s:b, s:o}]", "executionSuccessful", !run->unreadable,
				       "toolExecutionNotifications", run->notifications));
		puts("}]}");
		return;
	}
	if (run->has_folder)
		print_member("files",
			     json_pack("{s:I, s:I, s:I}", "checked", (json_int_t)run->checked,
				       "passed_over", (json_int_t)run->passed_over, "unreadable",
				       (json_int_t)run->unreadable));
	if (run->unreadable)
		print_member("error", cli_json_error(&run->failure));
	puts("}");
}

static enum wf_status run_check(const struct cli_args *args, struct wf_error *err)
{
	struct run run = { .args = args, .format = cli_flag(args, "json") ? JSON : TEXT };

	WF_TRY(cli_choice(args, "format", formats, WF_COUNT(formats), &run.format, err));
	if (cli_flag(args, "json") && run.format != JSON)
		return wf_fail(err, WF_BAD_INPUT, 0, "--json and --format %s contradict each other",
			       formats[run.format]);
	WF_TRY(read_severities(args, &run.severities, err));
	if (cli_flag(args, "list"))
		return list_checks(run.format != TEXT, err);
	if (args->operand_count == 0)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "check needs a FILE or a FOLDER; see 'wf check --help'");
	WF_TRY(cli_read_narrowing_hints(args, &run.hints, err));
	begin(&run);
	for (size_t i = 0; i < args->operand_count && !ferror(stdout); i++) {
		const bool is_folder = wf_is_folder(args->operands[i]);

		if (is_folder)
			wf_tree_walk(args->operands[i], visit, &run);
		else
			check_file(&run, args->operands[i], WF_TO_CHECK);
		run.has_folder = run.has_folder || is_folder;
	}
	end(&run);
	if (run.unreadable)
		return WF_BAD_INPUT;
	return run.counts[WF_ERROR] ? WF_FOUND : WF_OK;
}

const struct cli_command cmd_check = {
	.name = "check",
	.rank = 210,
	.operands = "FILE|FOLDER...",
	.max_operands = CLI_MANY,
	.summary = "find what would harm a panel or fail on it",
	.details =
		"In a FOLDER it finds the drivers and waveform files, and passes over the rest.\n"
		"Exits with 1 if any finding is an error, and with 2 if a file is unreadable.",
	.example = "wf check driver.c\nwf check firmware/ --format sarif\n"
		   "wf check -E dc-balance --off unlisted-voltage fast.xml",
	.options = { options, cli_json_option, cli_narrow_options, cli_input_options },
	.run = run_check,
};
