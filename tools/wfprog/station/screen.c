#include "tools/wfprog/station/screen.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>
#include <unistd.h>

#include "libwf/base/words.h"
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

static const char *advice_on(const struct wf_record *record)
{
	static const char *const advice[WF_FATE_COUNT] = {
		[WF_FATE_UNTOUCHED] = "The panel is untouched.",
		[WF_FATE_GOOD] = "",
		[WF_FATE_RETRY] =
			"The panel can be retried: present it again under the same serial.",
		[WF_FATE_SCRAP] = "The panel is scrap.",
		[WF_FATE_ASIDE] =
			"The panel is part burnt: set it aside until its own serial is found.",
	};

	if (record->cause == WF_CAUSE_UNCONFIRMED)
		return "Check the label on the panel. If it is this serial, enter confirm: and "
		       "scan it again; with --serial, add --confirm.";
	return advice[record->fate];
}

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
		run->image_sha256, line->fixture_count, wf_plural(line->fixture_count),
		mark(screen));
}

static enum wf_status warn_interrupted(const struct wf_record *record, void *context,
				       struct wf_error *err)
{
	struct screen *screen = context;
	const size_t used = strlen(screen->interrupted_serials);

	(void)err;
	snprintf(screen->interrupted_serials + used, sizeof(screen->interrupted_serials) - used,
		 " %s", record->serial);
	if (++screen->interrupted <= INTERRUPTED_SHOWN)
		cli_say(WF_WARNING,
			"%s was interrupted on fixture %s at %s, %s; present that panel again "
			"under the same serial",
			record->serial, record->fixture, record->time,
			record->burnt ? "and may be partly burnt" : "before any burn");
	return WF_OK;
}

enum wf_status screen_interrupted(struct screen *screen, struct wf_error *err)
{
	const struct wf_station *station = &screen->line->station;

	WF_TRY(wf_journal_each_interrupted(station->journal, station->policy.simulated,
					   warn_interrupted, screen, err));
	if (screen->interrupted > INTERRUPTED_SHOWN)
		cli_say(WF_WARNING, "and %zu more: see `wfprog journal --result interrupted`",
			screen->interrupted - INTERRUPTED_SHOWN);
	return WF_OK;
}

void screen_try_tiles(struct screen *screen)
{
	if (!screen->json && isatty(STDOUT_FILENO))
		screen->tiles = tiles_open(screen->line);
	if (screen->tiles && screen->interrupted)
		screen_say(screen, WF_WARNING, "%zu interrupted, to be presented again:%s",
			   screen->interrupted, screen->interrupted_serials);
}

/* A lone fixture needs no name. */
static void print_fixture(FILE *stream, const char *before, const struct wf_fixture *fixture)
{
	if (fixture->line->fixture_count == 1)
		return;
	fprintf(stream, "%sfixture ", before);
	cli_print_text(stream, fixture->setup.name);
}

void screen_refresh(struct screen *screen, bool listening, const struct wf_fixture *next,
		    bool confirming, const char *typed)
{
	const bool ready = listening && next && !next->busy, gang = screen->line->fixture_count > 1;
	const char *start =
		screen->line->counter && !confirming ? "press Enter" : "scan its serial";
	char text[2 * WF_JOB_NAME_MAX];

	if (!ready)
		snprintf(text, sizeof(text), listening ? "Wait for a verdict: " : "Finishing...");
	else
		snprintf(text, sizeof(text),
			 "%s%s%s and %s: ", confirming ? "Check the panel" : "Load a panel",
			 !gang	      ? ""
			 : confirming ? " in fixture "
				      : " into fixture ",
			 gang ? next->setup.name : "", start);
	if (screen->tiles) {
		tiles_draw(screen->tiles,
			   &(struct tiles_prompt){ ready ? next : NULL, text, typed, listening });
	} else if (ready && !screen->prompting) {
		cli_print_text(stderr, text);
		screen->prompting = true;
	}
}

static void end_prompt(struct screen *screen)
{
	if (screen->prompting)
		fputc('\n', stderr);
	screen->prompting = false;
}

void screen_say(struct screen *screen, enum wf_severity severity, const char *format, ...)
{
	char message[2200];
	va_list args;

	va_start(args, format);
	vsnprintf(message, sizeof(message), format, args);
	va_end(args);
	end_prompt(screen);
	if (screen->tiles)
		tiles_say(screen->tiles, severity, message);
	else
		cli_say(severity, "%s", message);
}

void screen_error(struct screen *screen, const struct wf_error *err)
{
	end_prompt(screen);
	if (screen->tiles)
		screen_say(screen, WF_ERROR, "%s%s%s", err->file, err->file[0] ? ": " : "",
			   err->message);
	else
		cli_print_error(err);
}

void screen_started(const struct screen *screen, const struct wf_fixture *fixture)
{
	if (screen->tiles || !isatty(STDERR_FILENO))
		return;
	fprintf(stderr, "%sWorking on %s", cli_colour(stderr, CLI_YELLOW), fixture->serial);
	print_fixture(stderr, " in ", fixture);
	fprintf(stderr, "%s; leave the panel in place.%s\n", mark(screen),
		cli_colour(stderr, CLI_PLAIN));
}

static void print_headline(const struct screen *screen, const struct wf_fixture *fixture,
			   bool large)
{
	FILE *stream = stream_of(screen);
	const struct wf_record *record = &fixture->record;
	const bool good = wf_record_is_good(record);
	const char *colour = cli_colour(stream, good ? CLI_GREEN : CLI_RED);

	for (size_t row = 0; row < BANNER_ROWS && large; row++)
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
	if (*advice_on(record))
		fprintf(stream, "  %s%s%s\n", cli_colour(stream, CLI_BOLD), advice_on(record),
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
	if (screen->tiles) {
		tiles_verdict(screen->tiles, fixture, advice_on(&fixture->record));
		/* A small tile has no room for the question. */
		if (fixture->record.cause == WF_CAUSE_UNCONFIRMED)
			screen_say(screen, WF_WARNING, "%s: %s. %s", fixture->serial,
				   fixture->record.reason, advice_on(&fixture->record));
		return WF_OK;
	}
	end_prompt(screen);
	print_headline(screen, fixture, isatty(fileno(stream_of(screen))));
	print_detail(stream_of(screen), &fixture->record);
	print_totals(stream_of(screen), screen->line);
	if (screen->json)
		WF_TRY(cli_print_json(wf_record_json(&fixture->record), err));
	if (fflush(stdout) != 0 || ferror(stdout))
		return wf_fail(err, WF_BAD_INPUT, 0, "cannot write to standard output");
	return WF_OK;
}

/* The tiles vanish, so each fixture's last verdict is printed to stay. */
void screen_close(struct screen *screen)
{
	const struct wf_line *line = screen->line;

	end_prompt(screen);
	if (!screen->tiles)
		return;
	tiles_close(screen->tiles);
	screen->tiles = NULL;
	for (size_t i = 0; i < line->fixture_count; i++) {
		if (line->fixtures[i].record.result == WF_RESULT_RUNNING)
			continue;
		print_headline(screen, &line->fixtures[i], false);
		print_detail(stdout, &line->fixtures[i].record);
	}
	print_totals(stdout, line);
}
