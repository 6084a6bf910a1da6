#include <string.h>

#include "formats/load.h"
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
	{ "list", 0, NULL, "list the checks and their severities" },
	{ 0 },
};

struct run {
	const struct cli_args *args;
	struct wf_named_hints hints;
	struct wf_check_options severities;
	bool json;
	size_t counts[WF_SEVERITY_COUNT];
	size_t printed;
	bool unreadable;
	struct wf_error failure; /* the first */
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
			printf("%-17s %-8s %s\n", check->name, severity, check->summary);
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
	if (!run->json) {
		cli_print_finding(stdout, path, finding);
		return;
	}

	json_t *object = wf_json_finding(finding, path);
	json_object_set_new(object, "waveform", wf_json_text(waveform ? waveform->name : NULL));
	json_object_set_new(object, "band", wf_json_text(band ? wf_band_label(band).text : NULL));
	json_object_set_new(object, "table", wf_json_text(finding->table));
	fputs(run->printed++ ? ",\n" : "\n", stdout);
	json_dumpf(object, stdout, 0);
	json_decref(object);
}

static enum wf_status check_file(struct run *run, const char *path, struct wf_error *err)
{
	struct wf_findings findings = { 0 };
	struct wf_set *set;
	enum wf_status status = wf_load(path, &run->hints.hints, &set, err);

	if (status == WF_UNFIT) {
		wf_findings_add(&findings, "encoding", WF_ERROR, err->line, "%s", err->message);
		status = findings.failed ? wf_no_memory(err) : WF_OK;
	} else if (status == WF_OK) {
		status = cli_narrow(run->args, set, err);
	}
	if (status == WF_OK && set)
		status = wf_check(set, &run->severities, &findings, err);
	for (size_t i = 0; i < findings.count; i++)
		print_finding(run, path, set, &findings.items[i]);
	wf_findings_free(&findings);
	wf_set_free(set);
	return status;
}

static void print_count(size_t count, const char *what, const char *after)
{
	fprintf(stderr, "%zu %s%s%s", count, what, count == 1 ? "" : "s", after);
}

static void end_json(const struct run *run)
{
	fputc(']', stdout);
	if (run->unreadable) {
		json_t *error = cli_json_error(&run->failure);

		fputs(", \"error\": ", stdout);
		json_dumpf(error, stdout, JSON_ENCODE_ANY);
		json_decref(error);
	}
	puts("}");
}

static enum wf_status run_check(const struct cli_args *args, struct wf_error *err)
{
	struct run run = { .args = args, .json = cli_flag(args, "json") };

	WF_TRY(read_severities(args, &run.severities, err));
	if (cli_flag(args, "list"))
		return list_checks(run.json, err);
	if (args->operand_count == 0)
		return wf_fail(err, WF_BAD_INPUT, 0, "check needs a FILE; see 'wf check --help'");
	WF_TRY(cli_read_hints(args, &run.hints, err));
	if (run.json) {
		cli_begin_json();
		fputs("{\"findings\": [", stdout);
	}
	for (size_t i = 0; i < args->operand_count && !ferror(stdout); i++) {
		struct wf_error failure = { 0 };

		if (check_file(&run, args->operands[i], &failure) != WF_OK) {
			cli_print_error(&failure);
			if (!run.unreadable)
				run.failure = failure;
			run.unreadable = true;
		}
	}
	if (run.json) {
		end_json(&run);
	} else if (fflush(stdout) == 0 && (!run.unreadable || args->operand_count > 1)) {
		print_count(run.counts[WF_ERROR], "error", ", ");
		print_count(run.counts[WF_WARNING], "warning", ", ");
		print_count(run.counts[WF_NOTE], "note", "\n");
	}
	if (run.unreadable)
		return WF_BAD_INPUT;
	return run.counts[WF_ERROR] ? WF_FOUND : WF_OK;
}

const struct cli_command cmd_check = {
	.name = "check",
	.rank = 210,
	.operands = "FILE...",
	.max_operands = CLI_MANY,
	.summary = "find what would harm a panel or fail on it",
	.details = "Exits with 1 if any finding is an error, and with 2 if a file is unreadable.",
	.example = "wf check driver.c\nwf check -E dc-balance --off unlisted-voltage fast.xml",
	.options = { options, cli_json_option, cli_narrow_options, cli_input_options },
	.run = run_check,
};
