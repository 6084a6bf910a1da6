#include "tools/wfprog/station/shift.h"

#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "programmer/station/barcode.h"
#include "tools/cli/print.h"

/* A line of input that names the fixture for the next serial. */
#define FIXTURE_LABEL "fixture:"
/* One that vouches for the next scan, or for one that follows it on the same line. */
#define CONFIRM_LABEL "confirm:"

struct shift {
	struct wf_line *line;
	struct screen *screen;
	struct wf_barcode scanner;
	bool attended; /* someone types or scans at a terminal */
	bool ending;   /* no more units are started */
	struct wf_fixture *last, *next;
	bool chosen; /* `next` is by a label; NULL if the label named none */
	bool confirming;
	struct wf_fixture *asking; /* its panel waits for a confirmation; or NULL */
	enum wf_status worst;
};

static void note_status(struct shift *shift, enum wf_status status)
{
	if (status > shift->worst)
		shift->worst = status;
}

static void give_up(struct shift *shift, enum wf_status status, const struct wf_error *err)
{
	screen_error(shift->screen, err);
	note_status(shift, status);
	shift->ending = true;
}

static void start_unit(struct shift *shift, struct wf_fixture *fixture, const char *serial)
{
	struct wf_error err = { 0 };

	if (fixture == shift->asking)
		shift->asking = NULL;
	if (wf_line_start(shift->line, fixture, serial, shift->confirming, &err) == WF_OK) {
		screen_started(shift->screen, fixture);
		return;
	}
	if (shift->line->halted)
		wf_error_append(&err, "; the panel is untouched, and the line is stopped");
	else
		wf_error_append(&err, "; the panel is untouched: present %s again",
				*serial ? serial : "it");
	screen_error(shift->screen, &err);
	note_status(shift, WF_REFUSED);
}

static void report_unit(struct shift *shift, struct wf_fixture *fixture)
{
	struct wf_error err = { 0 };
	const enum wf_status shown = screen_verdict(shift->screen, fixture, &err);

	note_status(shift, (enum wf_status)fixture->record.exit_code);
	if (shown != WF_OK)
		give_up(shift, shown, &err);
	if (fixture->record.cause == WF_CAUSE_UNCONFIRMED)
		shift->asking = fixture;
	if (fixture->after_hook.message[0]) {
		screen_say(shift->screen, WF_WARNING, "the verdict on %s stands, but %s",
			   fixture->serial, fixture->after_hook.message);
		note_status(shift, WF_FOUND);
	}
	if (fixture->record.cause == WF_CAUSE_JOURNAL && shift->line->halted)
		screen_say(shift->screen, WF_ERROR,
			   "the line is stopped, because the journal cannot be written");
	else if (!shift->line->halted && wf_fixture_is_stopped(fixture))
		screen_say(shift->screen, WF_ERROR,
			   "fixture %s is stopped after %u failures in a row; check its contacts, "
			   "cable and supplies, then start the station again",
			   fixture->setup.name, fixture->failures_in_a_row);
}

static void choose_fixture(struct shift *shift, const char *name)
{
	struct wf_line *line = shift->line;

	shift->chosen = true;
	shift->next = NULL;
	for (size_t i = 0; i < line->fixture_count; i++)
		if (strcasecmp(line->fixtures[i].setup.name, name) == 0)
			shift->next = &line->fixtures[i];
	if (!shift->next)
		screen_say(shift->screen, WF_ERROR, "there is no fixture named '%s'", name);
}

/* A scan is never kept for later: by then the fixture would still hold the panel before. */
static enum wf_status check_scan(const struct shift *shift, const char *scan,
				 char serial[WF_SERIAL_MAX + 1], struct wf_error *err)
{
	if (shift->scanner.line_had_nul)
		return wf_fail(
			err, WF_BAD_INPUT, 0,
			"the line has a NUL byte; serials should be plain ASCII text, one a line");
	if (*scan)
		WF_TRY(wf_serial_pick(&shift->line->station.recipe->serial_pattern, scan, serial,
				      err));
	if (shift->chosen && (!shift->next || wf_fixture_is_stopped(shift->next)))
		return wf_fail(err, WF_BAD_INPUT, 0, "the fixture chosen for '%s' is not in use",
			       serial);
	if (!shift->next || shift->next->busy)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "the fixture is busy; scan '%s' again after the verdict", serial);
	return WF_OK;
}

/* What follows the label, or NULL if the line does not begin with it. */
static const char *after_label(const struct shift *shift, const char *text, const char *label)
{
	if (shift->scanner.line_had_nul || strncasecmp(text, label, strlen(label)) != 0)
		return NULL;
	return text + strlen(label);
}

/* The panel in question is still in its fixture, so the scan goes there unless another is named. */
static void expect_confirmation(struct shift *shift)
{
	shift->confirming = true;
	if (shift->chosen || !shift->asking)
		return;
	shift->chosen = true;
	shift->next = shift->asking;
}

static void take_scan(struct shift *shift, const char *scan)
{
	char serial[WF_SERIAL_MAX + 1] = "";
	struct wf_error err = { 0 };

	if (check_scan(shift, scan, serial, &err) == WF_OK) {
		start_unit(shift, shift->next, serial);
		shift->last = shift->next;
		/* With no journal to be had, the panel stays where it is for another try. */
		if (shift->next->busy)
			shift->next = NULL;
	} else {
		screen_say(shift->screen, WF_ERROR, "no unit was started: %s", err.message);
		note_status(shift, shift->attended ? WF_OK : WF_BAD_INPUT);
	}
	if (shift->chosen)
		shift->next = NULL;
	shift->chosen = shift->confirming = false;
}

static void take_line(struct shift *shift, const char *text)
{
	const char *fixture = after_label(shift, text, FIXTURE_LABEL);
	const char *confirmed = after_label(shift, text, CONFIRM_LABEL);

	shift->screen->prompting = false; /* the terminal has echoed the line's end */
	if (fixture) {
		choose_fixture(shift, fixture);
	} else if (confirmed) {
		expect_confirmation(shift);
		if (*confirmed)
			take_scan(shift, confirmed + strspn(confirmed, " "));
	} else if (*text || shift->scanner.line_had_nul ||
		   (shift->line->counter && !shift->confirming)) {
		take_scan(shift, text);
	}
}

static bool is_cancelled(const struct shift *shift)
{
	return atomic_load(shift->line->station.cancel) != 0;
}

/* Starts what the input held so far allows, and says whether more of it is wanted now. */
static bool feed(struct shift *shift)
{
	while (!shift->ending && !is_cancelled(shift) && !wf_line_is_stopped(shift->line)) {
		/* Once the prompt has named a fixture it stays the one, whichever ends meanwhile.
		 */
		if (!shift->chosen && !shift->next)
			shift->next = wf_line_next_free(shift->line, shift->last);
		if (!shift->attended && (shift->next ? shift->next->busy : !shift->chosen))
			return false; /* a pipe waits for its fixture */

		const char *text = wf_barcode_take(&shift->scanner);
		if (!text && !shift->scanner.at_end)
			return true;
		if (!text)
			break;
		take_line(shift, text);
	}
	shift->ending = true;
	return false;
}

static void wait_for_news(struct shift *shift, bool wants_input)
{
	struct wf_error err = { 0 };
	bool readable;

	if (shift->attended)
		screen_refresh(shift->screen, wants_input, shift->next, shift->confirming,
			       shift->scanner.held);

	struct wf_fixture *ended =
		wf_line_collect(shift->line, wants_input ? STDIN_FILENO : -1, &readable);
	if (ended)
		report_unit(shift, ended);
	else if (readable && wf_barcode_fill(&shift->scanner, &err) != WF_OK)
		give_up(shift, WF_BAD_INPUT, &err);
}

static void start_given(const struct cli_args *args, struct shift *shift)
{
	const struct wf_serial_pattern *pattern = &shift->line->station.recipe->serial_pattern;
	struct wf_error checked_already = { 0 };
	char serial[WF_SERIAL_MAX + 1];
	const char *scan;

	shift->confirming = cli_flag(args, "confirm");
	for (size_t i = 0; !shift->line->halted && (scan = cli_nth_value(args, "serial", i)); i++)
		if (wf_serial_pick(pattern, scan, serial, &checked_already) == WF_OK)
			start_unit(shift, &shift->line->fixtures[i], serial);
	shift->ending = true;
}

enum wf_status shift_run(const struct cli_args *args, struct wf_line *line, struct screen *screen)
{
	const bool given = cli_value(args, "serial") != NULL;
	struct shift shift = { .line = line,
			       .screen = screen,
			       .scanner.fd = STDIN_FILENO,
			       .attended = !given && isatty(STDIN_FILENO) };

	if (shift.attended && !cli_flag(args, "plain"))
		screen_try_tiles(screen);
	shift.scanner.raw = screen->tiles != NULL;
	if (shift.attended && !line->counter && !line->station.recipe->serial_pattern.compiled)
		screen_say(screen, WF_NOTE,
			   "the job has no <serial pattern>, so any text is taken as a serial");
	if (given)
		start_given(args, &shift);
	for (;;) {
		const bool wants_input = feed(&shift);

		if (shift.ending && !wf_line_is_busy(line))
			break;
		wait_for_news(&shift, wants_input);
	}
	screen_close(screen);
	if (given || shift.attended)
		return shift.worst;
	if (is_cancelled(&shift)) {
		cli_say(WF_ERROR, "stopped by a signal; any further serials were not taken");
		note_status(&shift, WF_REFUSED);
	} else if (!shift.last && shift.worst == WF_OK) {
		cli_say(WF_ERROR,
			"standard input had no serial; pipe one a line, or give --serial");
		note_status(&shift, WF_BAD_INPUT);
	}
	return shift.worst;
}
