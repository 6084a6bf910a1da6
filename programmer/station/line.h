/* A gang of fixtures, each working on its own thread. One thread calls all of these. */
#ifndef WF_PROGRAMMER_STATION_LINE_H
#define WF_PROGRAMMER_STATION_LINE_H

#include <pthread.h>

#include "programmer/station/unit.h"

struct wf_line;

struct wf_fixture {
	struct wf_job_fixture setup;
	bool busy;
	unsigned failures_in_a_row;
	char serial[WF_SERIAL_MAX + 1]; /* of its present or last unit */
					/* Of its last unit; not to be read while it is busy. */
	struct wf_record record;
	struct wf_error after_hook; /* its message is empty unless that hook failed */

	/* The line's own. */
	struct wf_line *line;
	struct wf_history history;
	bool confirmed;
	pthread_t thread;
};

/* Start from zeros, and set `station` and `counter`. Do not copy it. */
struct wf_line {
	struct wf_station station;
	const char *counter; /* its first serial; or NULL */
	struct wf_fixture fixtures[WF_FIXTURES_MAX];
	size_t fixture_count;

	unsigned passed, failed; /* a repeat is neither */
	double pass_seconds;	 /* of those that passed, together */
	bool halted;		 /* no fixture takes another unit */

	int finished[2]; /* a pipe, into which a fixture's thread writes its index */
};

/* With no name it is given its number. Simulated and real fixtures cannot share a line. */
enum wf_status wf_line_add(struct wf_line *line, const char *name, const char *programmer,
			   struct wf_error *err);
/* Opens the journal. After WF_OK, collect every unit that is started, then call wf_line_close(). */
enum wf_status wf_line_open(struct wf_line *line, const char *journal_path, struct wf_error *err);
void wf_line_close(struct wf_line *line);

/*
 * After too many failures in a row, slips of the operator's aside, or a failure of a journal that
 * cannot reconnect. It takes no more units.
 */
bool wf_fixture_is_stopped(const struct wf_fixture *fixture);
/* The first after `previous` (NULL: from the start), in a circle, that can take a unit; or NULL. */
struct wf_fixture *wf_line_next_free(struct wf_line *line, const struct wf_fixture *previous);
bool wf_line_is_busy(const struct wf_line *line);
bool wf_line_is_stopped(const struct wf_line *line);

/*
 * Starts a unit on a free fixture, under a valid serial or, given "", the counter's next. For
 * `confirmed`, see wf_unit_run(). After a failure there is no unit to collect, nothing was burnt,
 * and the line may be halted.
 */
enum wf_status wf_line_start(struct wf_line *line, struct wf_fixture *fixture, const char *serial,
			     bool confirmed, struct wf_error *err);
/*
 * Waits a fraction of a second at most. Returns a fixture whose unit has ended, now free again;
 * or NULL, with `*readable` saying whether `input_fd` (-1 for none) has something to read.
 */
struct wf_fixture *wf_line_collect(struct wf_line *line, int input_fd, bool *readable);

#endif
