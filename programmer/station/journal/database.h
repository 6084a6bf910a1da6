/* The SQLite connection behind a journal; for the files that write and query it. */
#ifndef WF_PROGRAMMER_STATION_JOURNAL_DATABASE_H
#define WF_PROGRAMMER_STATION_JOURNAL_DATABASE_H

#include <pthread.h>
#include <sqlite3.h>

#include "programmer/station/journal/journal.h"

struct wf_journal {
	sqlite3 *db;
	char *path;
	pthread_mutex_t writing; /* held for a whole transaction */
	int locks_fd;		 /* see wf_db_mark_live() */
	int64_t run_id;		 /* 0 in a reader */
};

typedef enum wf_status wf_db_work(struct wf_journal *journal, void *context, struct wf_error *err);
typedef enum wf_status wf_db_row(sqlite3_stmt *row, void *context, struct wf_error *err);

/* A named parameter that is no field of the record: a text, a blob of `size` bytes, or a number. */
struct wf_db_value {
	const char *name; /* with its colon */
	const char *text;
	const void *blob;
	size_t size;
	int64_t number;
};

/* One statement. Parameters come from the record's fields and the values; any other is NULL. */
struct wf_db_query {
	const char *sql;
	const struct wf_record *record;
	const struct wf_db_value *values; /* ends with { 0 } */
	wf_db_row *each_row;
	void *context;
};

enum wf_status wf_db_open(const char *path, bool writable, struct wf_journal **journal,
			  struct wf_error *err);
/* From now until this process ends, however it does, is_live(run) is true in any process's SQL. */
enum wf_status wf_db_mark_live(struct wf_journal *journal, int64_t run_id, struct wf_error *err);

enum wf_status wf_db_run(struct wf_journal *journal, const struct wf_db_query *query,
			 struct wf_error *err);
/* All of the work, durably, or none of it. No other thread or process writes meanwhile. */
enum wf_status wf_db_write(struct wf_journal *journal, wf_db_work *work, void *context,
			   struct wf_error *err);

/* "" for NULL. */
const char *wf_db_text(sqlite3_stmt *row, int column);
/* NAN for NULL. */
double wf_db_number(sqlite3_stmt *row, int column);

#endif
