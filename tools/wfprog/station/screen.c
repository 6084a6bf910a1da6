#include "tools/wfprog/station/screen.h"

#include <math.h>
#include <unistd.h>

#include "programmer/station/journal/query.h"
#include "tools/cli/print.h"

enum {
	BANNER_ROWS = 5,
	INTERRUPTED_SHOWN = 20
};

static const char *const pass_banner[BANNER_ROWS] = {
	"#######     ####     #######   #######", "##    ##  ##    ##  ##        ##",
	"#######   ########   ######    ######",  "##        ##    ##        ##        ##",
	"##        ##    ##  #######   #######",
};

static const char *const fail_banner[BANNER_ROWS] = {
	"########    ####    ######  ##",	"##        ##    ##    ##    ##",
	"######    ########    ##    ##",	"##        ##    ##    ##    ##",
	"##        ##    ##  ######  ########",
};

static const char *const advice[WF_FATE_COUNT] = {
	[WF_FATE_UNTOUCHED] = "The panel is untouched.",
	[WF_FATE_RETRY] = "The panel can be retried: present it again under the same serial.",
	[WF_FATE_SCRAP] = "The panel is scrap.",
};

static const char *mark(const struct screen *screen)
{
	return screen->line->station.policy.simulated ? " (simulated)" : "";
}

static FILE *stream_of(const struct screen *screen)
{
	return screen->json ? stderr : stdout;
}

void screen_job(const struct screen *screen)
{
	const struct wf_line *line = screen->line;
	const struct wf_run *run = &line->station.recipe->run;

	fputs("Job ", stderr);
	cli_print_text(stderr, run->job);
	fprintf(stderr, " (%.8s): %s, image %.8s, %zu fixture%s%s\n", run->job_sha256, run->chip,
		run->image_sha256, line->fixture_count, line->fixture_count == 1 ? "" : "s",
		mark(screen));
}

static enum wf_status warn_interrupted(const struct wf_record *record, void *context,
				       struct wf_error *err)
{
	size_t *count = context;

	(void)err;
	if (++*count <= INTERRUPTED_SHOWN)
		cli_say(WF_WARNING,
			"%s was interrupted on fixture %s at %s, %s; present that panel again "
			"under the same serial",
			record->serial, record->fixture, record->time,
			record->burnt ? "and may be partly burnt" : "before any burn");
	return WF_OK;
}

enum wf_status screen_interrupted(const struct screen *screen, struct wf_error *err)
{
	const struct wf_station *station = &screen->line->station;
	size_t count = 0;

	WF_TRY(wf_journal_each_interrupted(station->journal, station->policy.simulated,
					   warn_interrupted, &count, err));
	if (count > INTERRUPTED_SHOWN)
		cli_say(WF_WARNING, "and %zu more: see `wfprog journal --result interrupted`",
			count - INTERRUPTED_SHOWN);
	return WF_OK;
}

/* A lone fixture needs no name. */
static void print_fixture(FILE *stream, const char *before, const struct wf_fixture *fixture)
{
	if (fixture->line->fixture_count == 1)
		return;
	fprintf(stream, "%sfixture ", before);
	cli_print_text(stream, fixture->setup.name);
}

void screen_prompt(struct screen *screen, const struct wf_fixture *fixture)
{
	if (screen->prompting || !fixture || fixture->busy)
		return;
	fputs("Load a panel", stderr);
	print_fixture(stderr, " into ", fixture);
	fputs(screen->line->counter ? " and press Enter: " : " and scan its serial: ", stderr);
	screen->prompting = true;
}

void screen_end_prompt(struct screen *screen)
{
	if (screen->prompting)
		fputc('\n', stderr);
	screen->prompting = false;
}

void screen_started(const struct screen *screen, const struct wf_fixture *fixture)
{
	if (!isatty(STDERR_FILENO))
		return;
	fprintf(stderr, "%sWorking on %s", cli_colour(stderr, CLI_YELLOW), fixture->serial);
	print_fixture(stderr, " in ", fixture);
	fprintf(stderr, "%s; leave the panel in place.%s\n", mark(screen),
		cli_colour(stderr, CLI_PLAIN));
}

static void print_headline(const struct screen *screen, const struct wf_fixture *fixture)
{
	FILE *stream = stream_of(screen);
	const struct wf_record *record = &fixture->record;
	const bool good = wf_record_is_good(record);
	const char *colour = cli_colour(stream, good ? CLI_GREEN : CLI_RED);

	for (size_t row = 0; row < BANNER_ROWS && isatty(fileno(stream)); row++)
		fprintf(stream, "%s%s  %s\n%s", row ? "" : "\n", colour,
			(good ? pass_banner : fail_banner)[row], row + 1 < BANNER_ROWS ? "" : "\n");
	fprintf(stream, "%s%s %s", colour, good ? "PASS" : "FAIL", record->serial);
	print_fixture(stream, " in ", fixture);
	fprintf(stream, "%s%s", cli_colour(stream, CLI_PLAIN), mark(screen));
	if (good && !isnan(record->vcom_volts))
		fprintf(stream, ", VCOM %g V", record->vcom_volts);
	fputc('\n', stream);
}

static void print_detail(FILE *stream, const struct wf_record *record)
{
	if (record->reason[0]) {
		fprintf(stream, "  %s: ",
			record->result == WF_RESULT_REPEAT ? "repeat"
							   : wf_cause_names[record->cause]);
		cli_print_text(stream, record->reason);
		fputc('\n', stream);
	}
	if (advice[record->fate])
		fprintf(stream, "  %s%s%s\n", cli_colour(stream, CLI_BOLD), advice[record->fate],
			cli_colour(stream, CLI_PLAIN));
}

static void print_totals(FILE *stream, const struct wf_line *line)
{
	const unsigned count = line->passed + line->failed;

	if (!count)
		return;
	fprintf(stream, "  This run: %u of %u passed, yield %.1f%%", line->passed, count,
		100.0 * line->passed / count);
	if (line->passed)
		fprintf(stream, ", cycle time %.1f s", line->pass_seconds / line->passed);
	fputc('\n', stream);
}

enum wf_status screen_verdict(struct screen *screen, const struct wf_fixture *fixture,
			      struct wf_error *err)
{
	screen_end_prompt(screen);
	print_headline(screen, fixture);
	print_detail(stream_of(screen), &fixture->record);
	print_totals(stream_of(screen), screen->line);
	if (screen->json)
		WF_TRY(cli_print_json(wf_record_json(&fixture->record), err));
	if (fflush(stdout) != 0 || ferror(stdout))
		return wf_fail(err, WF_BAD_INPUT, 0, "cannot write to standard output");
	return WF_OK;
}
