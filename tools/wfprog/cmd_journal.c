#include <string.h>
#include <strings.h>

#include "formats/file.h"
#include "programmer/station/journal/charts.h"
#include "programmer/station/journal/copy.h"
#include "tools/cli/print.h"
#include "tools/wfprog/station/export.h"
#include "tools/wfprog/station/names.h"
#include "tools/wfprog/station/summary.h"

enum {
	PLOT_WIDTH = 1000,
	PLOT_HEIGHT = 700,
	PLOT_ROWS = 40
};

enum chart {
	HISTOGRAM,
	CONTROL,
	NO_CHART
};

struct request {
	struct wf_filter filter;
	enum export_format format;
	enum chart chart;
	bool statistics;
	const char *output;
};

static const struct cli_option options[] = {
	{ "serial", 0, "SN", "only this serial; exit 1 if it has no record" },
	{ "since", 0, "TIME", "from 2026-03-01, or 2026-03-01T14:30 (UTC, or add +08:00)" },
	{ "until", 0, "TIME", "before that time, or to the end of that day" },
	{ "job", 0, "JOB", "a job's name, or at least 8 leading digits of its hash" },
	{ "result", 0, "RESULT", "pass, fail, interrupted, repeat, running, scrapped or released" },
	{ "lot", 0, "LOT", "only this lot or work order" },
	{ "station", 0, "NAME", "only this station" },
	{ "fixture", 0, "NAME", "only fixtures of this name" },
	{ "simulated", 0, NULL, "only simulated units" },
	{ "format", 0, "FORMAT", "text, csv or json (default: as -o ends, or text)" },
	{ "stats", 0, NULL, "yield, failure causes, and VCOM mean, spread, Cpk and Ppk" },
	{ "plot", 0, "CHART", "VCOM as a histogram or control chart; -o takes .png, .svg or .pdf" },
	{ "scrap", 0, "SN", "record that this serial's panel is scrapped" },
	{ "release", 0, "SN", "free an unfinished serial, whose panel is lost, for a new one" },
	{ "reason", 0, "TEXT", "why; --scrap and --release need it" },
	{ "operator", 0, "NAME", "who decided (default: the user's name)" },
	{ "copy-to", 0, "DB", "copy the whole journal; again, to bring the copy up to date" },
	{ 0 },
};

static enum wf_status read_filter(const struct cli_args *args, struct wf_filter *filter,
				  struct wf_error *err)
{
	size_t result = WF_RESULT_COUNT;

	WF_TRY(cli_choice(args, "result", wf_result_names, WF_RESULT_COUNT, &result, err));
	*filter = (struct wf_filter){
		.serial = cli_value(args, "serial"),
		.since = cli_value(args, "since"),
		.until = cli_value(args, "until"),
		.job = cli_value(args, "job"),
		.result = result < WF_RESULT_COUNT ? wf_result_names[result] : NULL,
		.lot = cli_value(args, "lot"),
		.station = cli_value(args, "station"),
		.fixture = cli_value(args, "fixture"),
		.simulated_only = cli_flag(args, "simulated"),
	};
	return WF_OK;
}

static enum export_format format_of(const char *output)
{
	const char *extension = wf_file_extension(output);

	if (strcasecmp(extension, "csv") == 0)
		return EXPORT_CSV;
	return strcasecmp(extension, "json") == 0 ? EXPORT_JSON : EXPORT_TEXT;
}

static enum wf_status read_request(const struct cli_args *args, struct request *request,
				   struct wf_error *err)
{
	static const char *const formats[] = { "text", "csv", "json" };
	static const char *const charts[] = { "histogram", "control" };
	const char *output = cli_value(args, "output") ? cli_value(args, "output") : "-";
	size_t format = cli_flag(args, "json") ? EXPORT_JSON : format_of(output), chart = NO_CHART;

	WF_TRY(cli_choice(args, "format", formats, WF_COUNT(formats), &format, err));
	WF_TRY(cli_choice(args, "plot", charts, WF_COUNT(charts), &chart, err));
	request->format = (enum export_format)format;
	request->chart = (enum chart)chart;
	request->statistics = cli_flag(args, "stats");
	request->output = output;
	if (cli_flag(args, "json") && format != EXPORT_JSON)
		return wf_fail(err, WF_BAD_INPUT, 0, "--json contradicts --format %s",
			       formats[format]);
	if (chart != NO_CHART && (request->statistics || format != EXPORT_TEXT))
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "--plot goes with neither --stats nor csv or json");
	if (request->statistics && format == EXPORT_CSV)
		return wf_fail(err, WF_BAD_INPUT, 0, "--stats comes as text or json");
	if (strcmp(output, "-") != 0 && wf_journal_owns_file(output))
		return wf_fail(
			err, WF_BAD_INPUT, 0,
			"-o names a journal or one of its files; to copy a journal, use --copy-to");
	if (cli_value(args, "reason") || cli_value(args, "operator"))
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "--reason and --operator go with --scrap or --release");
	return read_filter(args, &request->filter, err);
}

static enum wf_status plot(const struct request *request, const struct wf_statistics *statistics,
			   struct wf_error *err)
{
	struct wf_buffer script = { 0 };
	enum wf_plot_format format;

	WF_TRY(wf_plot_format_of(request->output, &format, err));
	if (!statistics->vcom.count)
		return wf_fail(err, WF_BAD_INPUT, 0, "nothing to plot: no such unit has a VCOM");
	if (format == WF_PLOT_TEXT)
		wf_gnuplot_begin(&script, format, cli_terminal_columns(), PLOT_ROWS);
	else
		wf_gnuplot_begin(&script, format, PLOT_WIDTH, PLOT_HEIGHT);
	(request->chart == HISTOGRAM ? wf_chart_histogram : wf_chart_control)(statistics, &script);

	const enum wf_status status = cli_write_plot(request->output, &script, err);
	wf_buffer_free(&script);
	return status;
}

static enum wf_status summarise(const struct request *request,
				const struct wf_statistics *statistics, struct wf_error *err)
{
	struct wf_buffer text = { 0 };

	if (request->format == EXPORT_JSON) {
		export_json(summary_json(statistics), &text);
		wf_buffer_putc(&text, '\n');
	} else {
		summary_text(statistics, &text);
	}

	const enum wf_status status = wf_file_write_buffer(request->output, &text, err);
	wf_buffer_free(&text);
	return status;
}

static enum wf_status answer(struct wf_journal *journal, const struct request *request,
			     struct wf_error *err)
{
	struct wf_statistics statistics;

	if (!request->statistics && request->chart == NO_CHART)
		return export_records(journal, &request->filter, request->format, request->output,
				      err);
	enum wf_status status = wf_journal_statistics(journal, &request->filter, &statistics, err);
	if (status == WF_OK)
		status = (request->statistics ? summarise : plot)(request, &statistics, err);
	wf_statistics_free(&statistics);
	return status;
}

/* An option that was passed over could leave the user believing that it had narrowed the action. */
static enum wf_status allow_only(const struct cli_args *args, const char *action,
				 const char *others, struct wf_error *err)
{
	for (size_t i = 0; i < args->given_count; i++) {
		const char *name = args->given[i].option->name;
		char word[32];

		snprintf(word, sizeof(word), " %s ", name);
		if (strcmp(name, action) != 0 && !strstr(others, word))
			return wf_fail(err, WF_BAD_INPUT, 0, "--%s does not go with --%s", name,
				       action);
	}
	return WF_OK;
}

static enum wf_status copy(const struct cli_args *args, struct wf_error *err)
{
	struct wf_copy_counts counts;

	WF_TRY(allow_only(args, "copy-to", " json yes ", err));
	WF_TRY(wf_journal_copy(args->operands[0], cli_value(args, "copy-to"), &counts, err));
	if (cli_flag(args, "json"))
		return cli_print_json(json_pack("{s:I, s:I}", "records", (json_int_t)counts.records,
						"added", (json_int_t)counts.added),
				      err);
	printf("The copy has all %lld records; %lld were new to it.\n", (long long)counts.records,
	       (long long)counts.added);
	return WF_OK;
}

static enum wf_status dispose(const struct cli_args *args, const char *action,
			      enum wf_result result, struct wf_error *err)
{
	struct wf_record record;
	struct wf_run who;
	struct wf_disposition disposition = { .result = result,
					      .serial = cli_value(args, action),
					      .simulated = cli_flag(args, "simulated"),
					      .station = who.station,
					      .operator_name = who.operator_name };

	WF_TRY(allow_only(args, action, " reason operator simulated json yes ", err));
	WF_TRY(cli_require(args, "reason", &disposition.reason, err));
	if (!disposition.reason[strspn(disposition.reason, " \t")])
		return wf_fail(err, WF_BAD_INPUT, 0, "--reason is empty");
	WF_TRY(wf_serial_check(disposition.serial, err));
	WF_TRY(names_read(args, &who, err));
	WF_TRY(wf_journal_dispose(args->operands[0], &disposition, &record, err));
	if (cli_flag(args, "json"))
		return cli_print_json(wf_record_json(&record), err);
	printf("%s is %s%s.\n", record.serial, wf_result_names[result],
	       record.simulated ? " (simulated)" : "");
	return WF_OK;
}

static enum wf_status run(const struct cli_args *args, struct wf_error *err)
{
	struct request request;
	struct wf_journal *journal;

	if (cli_value(args, "copy-to"))
		return copy(args, err);
	if (cli_value(args, "scrap"))
		return dispose(args, "scrap", WF_RESULT_SCRAPPED, err);
	if (cli_value(args, "release"))
		return dispose(args, "release", WF_RESULT_RELEASED, err);
	WF_TRY(read_request(args, &request, err));
	WF_TRY(wf_journal_open(args->operands[0], NULL, &journal, err));

	const enum wf_status status = answer(journal, &request, err);
	wf_journal_close(journal);
	return status;
}

const struct cli_command cmd_journal = {
	.name = "journal",
	.rank = 510,
	.operands = "DB",
	.min_operands = 1,
	.max_operands = 1,
	.summary = "look up, add up, plot, copy and add to a station's records",
	.details = "DB is an SQLite file, or postgresql://user@host/database.\n"
		   "There is a record for each attempt at a panel. It is safe while stations run.",
	.example = "wfprog journal line.db --serial WF-000123\n"
		   "wfprog journal line.db --since 2026-03-01 -o march.csv\n"
		   "wfprog journal line.db --stats\n"
		   "wfprog journal line.db --plot control --fixture left -o vcom.png\n"
		   "wfprog journal line.db --scrap WF-000124 --reason 'cracked glass'\n"
		   "wfprog journal line.db --copy-to postgresql://wf@server/line",
	.options = { options, cli_output_option },
	.run = run,
};
