#include "tools/wfprog/station/shift.h"

#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "programmer/station/barcode.h"
#include "tools/cli/print.h"

/* A line of input that names the fixture for the next serial. */
#define FIXTURE_LABEL "fixture:"

struct shift {
	struct wf_line *line;
	struct screen *screen;
	struct wf_barcode scanner;
	bool attended; /* someone types or scans at a terminal */
	bool ending;   /* no more units are started */
	struct wf_fixture *last, *next;
	bool chosen; /* `next` is by a label; NULL if the label named none */
	enum wf_status worst;
};

static void note_status(struct shift *shift, enum wf_status status)
{
	if (status > shift->worst)
		shift->worst = status;
}

static void give_up(struct shift *shift, enum wf_status status, const struct wf_error *err)
{
	screen_end_prompt(shift->screen);
	cli_print_error(err);
	note_status(shift, status);
	shift->ending = true;
}

static void start_unit(struct shift *shift, struct wf_fixture *fixture, const char *serial)
{
	struct wf_error err = { 0 };

	if (wf_line_start(shift->line, fixture, serial, &err) == WF_OK) {
		screen_started(shift->screen, fixture);
		return;
	}
	wf_error_append(&err, "; the panel is untouched, and the line is stopped");
	give_up(shift, WF_REFUSED, &err);
}

static void report_unit(struct shift *shift, const struct wf_fixture *fixture)
{
	struct wf_error err = { 0 };
	const enum wf_status shown = screen_verdict(shift->screen, fixture, &err);

	note_status(shift, (enum wf_status)fixture->record.exit_code);
	if (shown != WF_OK)
		give_up(shift, shown, &err);
	if (fixture->record.cause == WF_CAUSE_JOURNAL)
		cli_say(WF_ERROR, "the line is stopped, because the journal cannot be written");
	else if (!shift->line->halted && wf_fixture_is_stopped(fixture))
		cli_say(WF_ERROR,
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
		cli_say(WF_ERROR, "there is no fixture named '%s'", name);
}

/* A scan is never kept for later: by then the fixture would still hold the panel before. */
static enum wf_status check_scan(const struct shift *shift, const char *serial,
				 struct wf_error *err)
{
	if (*serial)
		WF_TRY(wf_serial_check(serial, err));
	if (shift->chosen && (!shift->next || wf_fixture_is_stopped(shift->next)))
		return wf_fail(err, WF_BAD_INPUT, 0, "the fixture chosen for '%s' is not in use",
			       serial);
	if (!shift->next || shift->next->busy)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "the fixture is busy; scan '%s' again after the verdict", serial);
	return WF_OK;
}

static void take_line(struct shift *shift, const char *text)
{
	struct wf_error err = { 0 };

	shift->screen->prompting = false; /* the terminal has echoed the line's end */
	if (strncasecmp(text, FIXTURE_LABEL, strlen(FIXTURE_LABEL)) == 0) {
		choose_fixture(shift, text + strlen(FIXTURE_LABEL));
		return;
	}
	if (!*text && !shift->line->counter)
		return;
	if (check_scan(shift, text, &err) == WF_OK) {
		start_unit(shift, shift->next, text);
		shift->last = shift->next;
		shift->next = NULL;
	} else {
		cli_say(WF_ERROR, "no unit was started: %s", err.message);
		note_status(shift, shift->attended ? WF_OK : WF_BAD_INPUT);
	}
	if (shift->chosen)
		shift->next = NULL;
	shift->chosen = false;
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

	if (wants_input && shift->attended)
		screen_prompt(shift->screen, shift->next);

	const struct wf_fixture *ended =
		wf_line_collect(shift->line, wants_input ? STDIN_FILENO : -1, &readable);
	if (ended)
		report_unit(shift, ended);
	else if (readable && wf_barcode_fill(&shift->scanner, &err) != WF_OK)
		give_up(shift, WF_BAD_INPUT, &err);
}

static void start_given(const struct cli_args *args, struct shift *shift)
{
	const char *serial;

	for (size_t i = 0; !shift->ending && (serial = cli_nth_value(args, "serial", i)); i++)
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

	if (given)
		start_given(args, &shift);
	for (;;) {
		const bool wants_input = feed(&shift);

		if (shift.ending && !wf_line_is_busy(line))
			break;
		wait_for_news(&shift, wants_input);
	}
	screen_end_prompt(screen);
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
