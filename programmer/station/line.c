#include "programmer/station/line.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "libwf/base/words.h"
#include "programmer/station/hook.h"

enum {
	POLL_MS = 200,
	STACK_BYTES =
		4 << 20 /* whatever the C library's default; the flows hold whole images there */
};

static bool is_simulator(const char *programmer)
{
	return strcspn(programmer, ":") == strlen("sim") && strncasecmp(programmer, "sim", 3) == 0;
}

enum wf_status wf_line_add(struct wf_line *line, const char *name, const char *programmer,
			   struct wf_error *err)
{
	struct wf_fixture *fixture = &line->fixtures[line->fixture_count];

	if (line->fixture_count == WF_FIXTURES_MAX)
		return wf_fail(err, WF_BAD_INPUT, 0, "too many fixtures: the limit is %d",
			       WF_FIXTURES_MAX);
	if (line->fixture_count && line->station.policy.simulated != is_simulator(programmer))
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "simulated and real fixtures cannot share a line: a real panel "
			       "could pass unprogrammed");
	if (!wf_copy_text(fixture->setup.programmer, sizeof(fixture->setup.programmer), programmer))
		return wf_fail(err, WF_BAD_INPUT, 0, "the programmer spec is longer than %d bytes",
			       WF_JOB_PATH_MAX - 1);
	line->fixture_count++;
	line->station.policy.simulated = is_simulator(programmer);
	fixture->line = line;
	if (name)
		snprintf(fixture->setup.name, sizeof(fixture->setup.name), "%s", name);
	else
		snprintf(fixture->setup.name, sizeof(fixture->setup.name), "%zu",
			 line->fixture_count);
	return WF_OK;
}

enum wf_status wf_line_open(struct wf_line *line, const char *journal_path, struct wf_error *err)
{
	WF_TRY(wf_journal_open(journal_path, &line->station.recipe->run, &line->station.journal,
			       err));
	if (pipe(line->finished) == 0) {
		fcntl(line->finished[0], F_SETFD, FD_CLOEXEC);
		fcntl(line->finished[1], F_SETFD, FD_CLOEXEC);
		return WF_OK;
	}
	wf_error_set(err, 0, "cannot make a pipe: %s", strerror(errno));
	wf_journal_close(line->station.journal);
	return WF_BAD_INPUT;
}

void wf_line_close(struct wf_line *line)
{
	close(line->finished[0]);
	close(line->finished[1]);
	wf_journal_close(line->station.journal);
}

bool wf_fixture_is_stopped(const struct wf_fixture *fixture)
{
	const struct wf_line *line = fixture->line;

	return line->halted || fixture->failures_in_a_row >= line->station.recipe->job.stop_after;
}

struct wf_fixture *wf_line_next_free(struct wf_line *line, const struct wf_fixture *previous)
{
	const size_t first = previous ? (size_t)(previous - line->fixtures) + 1 : 0;

	for (size_t i = 0; i < line->fixture_count; i++) {
		struct wf_fixture *fixture = &line->fixtures[(first + i) % line->fixture_count];

		if (!fixture->busy && !wf_fixture_is_stopped(fixture))
			return fixture;
	}
	return NULL;
}

bool wf_line_is_busy(const struct wf_line *line)
{
	for (size_t i = 0; i < line->fixture_count; i++)
		if (line->fixtures[i].busy)
			return true;
	return false;
}

bool wf_line_is_stopped(const struct wf_line *line)
{
	for (size_t i = 0; i < line->fixture_count; i++)
		if (!wf_fixture_is_stopped(&line->fixtures[i]))
			return false;
	return true;
}

static void announce_end(const struct wf_fixture *fixture)
{
	const uint8_t index = (uint8_t)(fixture - fixture->line->fixtures);

	while (write(fixture->line->finished[1], &index, 1) < 0 && errno == EINTR)
		continue;
}

static void *run_fixture(void *context)
{
	struct wf_fixture *fixture = context;
	const struct wf_station *station = &fixture->line->station;

	wf_unit_run(station, fixture->setup.programmer, &fixture->history, fixture->confirmed,
		    &fixture->record);
	wf_journal_checkpoint(station->journal);
	fixture->after_hook = (struct wf_error){ 0 };
	wf_hook_run(station->recipe, WF_HOOK_AFTER, &fixture->record, &fixture->after_hook);
	announce_end(fixture);
	return NULL;
}

static enum wf_status start_thread(struct wf_fixture *fixture, struct wf_error *err)
{
	pthread_attr_t attributes;

	pthread_attr_init(&attributes);
	pthread_attr_setstacksize(&attributes, STACK_BYTES);

	const int cause = pthread_create(&fixture->thread, &attributes, run_fixture, fixture);
	pthread_attr_destroy(&attributes);
	return cause ? wf_fail(err, WF_BAD_INPUT, 0, "cannot start a thread: %s", strerror(cause))
		     : WF_OK;
}

enum wf_status wf_line_start(struct wf_line *line, struct wf_fixture *fixture, const char *serial,
			     bool confirmed, struct wf_error *err)
{
	const char *user_id = line->station.recipe->job.user_id;
	const struct wf_numbering numbering = { line->counter,
						wf_user_id_varies(user_id) ? user_id : NULL };
	struct wf_record *record = &fixture->record;

	fixture->confirmed = confirmed;

	wf_record_init(record, &line->station.recipe->run);
	record->simulated = line->station.policy.simulated;
	wf_copy_text(record->serial, sizeof(record->serial), serial);
	wf_copy_text(record->fixture, sizeof(record->fixture), fixture->setup.name);

	enum wf_status status =
		wf_journal_begin(line->station.journal, &numbering, record, &fixture->history, err);
	wf_copy_text(fixture->serial, sizeof(fixture->serial), record->serial);
	if (status == WF_OK)
		status = start_thread(fixture, err);
	fixture->busy = status == WF_OK;
	line->halted |= status == WF_REFUSED ||
			(status != WF_OK && !wf_journal_reconnects(line->station.journal));
	return status;
}

/* The others come of a wrong scan, a wrong panel or the factory's systems. */
static bool may_be_the_fixture(enum wf_cause cause)
{
	switch (cause) {
	case WF_CAUSE_BAD_SERIAL:
	case WF_CAUSE_DUPLICATE_SERIAL:
	case WF_CAUSE_DUPLICATE_ID:
	case WF_CAUSE_ALREADY_PROGRAMMED:
	case WF_CAUSE_WRONG_PANEL:
	case WF_CAUSE_UNCONFIRMED:
	case WF_CAUSE_SCRAPPED:
	case WF_CAUSE_VETO:
	case WF_CAUSE_JOURNAL:
		return false;
	default:
		return true;
	}
}

static void count_unit(struct wf_line *line, struct wf_fixture *fixture)
{
	const struct wf_record *record = &fixture->record;

	if (record->result == WF_RESULT_PASS) {
		line->passed++;
		line->pass_seconds += record->seconds;
		fixture->failures_in_a_row = 0;
	} else if (record->result == WF_RESULT_FAIL) {
		line->failed++;
		fixture->failures_in_a_row += may_be_the_fixture(record->cause);
	}
	line->halted |=
		record->cause == WF_CAUSE_JOURNAL && !wf_journal_reconnects(line->station.journal);
}

struct wf_fixture *wf_line_collect(struct wf_line *line, int input_fd, bool *readable)
{
	struct pollfd waits[] = { { line->finished[0], POLLIN, 0 }, { input_fd, POLLIN, 0 } };
	uint8_t index;

	*readable = false;
	if (poll(waits, WF_COUNT(waits), POLL_MS) <= 0)
		return NULL;
	if (!waits[0].revents || read(line->finished[0], &index, 1) != 1) {
		*readable = waits[1].revents != 0;
		return NULL;
	}

	struct wf_fixture *fixture = &line->fixtures[index];
	pthread_join(fixture->thread, NULL);
	fixture->busy = false;
	count_unit(line, fixture);
	return fixture;
}
