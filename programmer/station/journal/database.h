/*
 * The connection behind a journal; for the files that write and query it. They write one SQL for
 * both engines, which adds two functions: fold(serial), to compare serials in any letter case, and
 * is_live(run), which is true while that run's station is at work.
 */
#ifndef WF_PROGRAMMER_STATION_JOURNAL_DATABASE_H
#define WF_PROGRAMMER_STATION_JOURNAL_DATABASE_H

#include <pthread.h>

#include "programmer/station/journal/journal.h"

enum {
	WF_DB_COLUMNS_MAX = 48,
	WF_DB_LOCK_WAIT_MS = 10000
};

enum wf_db_access {
	WF_DB_READ,
	WF_DB_WRITE,
	WF_DB_CREATE /* write, and make the journal if there is none */
};

/* A parameter, or a cell of a row: a text, a blob of `size` bytes, a number, or NULL. */
struct wf_db_value {
	const char *name; /* of a parameter, without its colon */
	const char *text;
	const void *blob;
	size_t size;
	bool is_number;
	double number;
};

#define WF_DB_NUMBER(value) .is_number = true, .number = (double)(value)

typedef enum wf_status wf_db_work(struct wf_journal *journal, void *context, struct wf_error *err);
/* The cells last only for the call, which must not use the same journal. */
typedef enum wf_status wf_db_row(const struct wf_db_value *row, void *context,
				 struct wf_error *err);

/*
 * One statement. A :name comes from the values, else from the record's fields, and else is NULL.
 * A statement may have a ? for each of the values instead.
 */
struct wf_db_query {
	const char *sql;
	const struct wf_record *record;
	const struct wf_db_value *values; /* ends with { 0 } if they are named */
	wf_db_row *each_row;
	void *context;
};

struct wf_db_engine {
	/* Connects, and refuses what is no journal. For a writer, creates or migrates it. */
	enum wf_status (*open)(struct wf_journal *journal, struct wf_error *err);
	/* Whatever became of open(), which may then be called again. */
	void (*close)(struct wf_journal *journal);
	enum wf_status (*run)(struct wf_journal *journal, const struct wf_db_query *query,
			      struct wf_error *err);
	/* Any number of statements, without parameters. */
	enum wf_status (*execute)(struct wf_journal *journal, const char *sql,
				  struct wf_error *err);
	enum wf_status (*begin)(struct wf_journal *journal, struct wf_error *err);
	/* Until the connection ends, however it does, is_live(run) is true for everyone. */
	enum wf_status (*mark_live)(struct wf_journal *journal, int64_t run_id,
				    struct wf_error *err);
	void (*checkpoint)(struct wf_journal *journal); /* or NULL */

	const char *snapshot_sql; /* begins a transaction that reads one moment's state */
	/* NULL where a transaction shuts out all other writers anyway: */
	const char *lock_key_sql; /* holds :key until the transaction ends */
	const char *lock_all_sql;
	const char *skip_ids_sql; /* makes new ids start beyond those that were copied in */
};

extern const struct wf_db_engine wf_db_sqlite, wf_db_postgres;

struct wf_journal {
	const struct wf_db_engine *engine;
	void *connection; /* the engine's own */
	char *address;	  /* may hold a password */
	char name[1024];  /* for messages */
	enum wf_db_access access;
	pthread_mutex_t writing;  /* held for a whole transaction */
	bool lost;		  /* the server has gone; only a new connection will do */
	const struct wf_run *run; /* of a station; else NULL */
	int64_t run_id;
};

/* `run` is NULL for all but a station. */
enum wf_status wf_db_open(const char *address, enum wf_db_access access, const struct wf_run *run,
			  struct wf_journal **journal, struct wf_error *err);
enum wf_status wf_db_run(struct wf_journal *journal, const struct wf_db_query *query,
			 struct wf_error *err);
/* The same, for the first cell of the last row; 0 if there is none. */
enum wf_status wf_db_integer(struct wf_journal *journal, struct wf_db_query query, int64_t *value,
			     struct wf_error *err);
/* All of the work, durably, or none of it. The caller holds `writing` if there are threads. */
enum wf_status wf_db_write(struct wf_journal *journal, wf_db_work *work, void *context,
			   struct wf_error *err);
/* Within wf_db_write(): waits for any other transaction that holds the key, in any letter case. */
enum wf_status wf_db_lock(struct wf_journal *journal, const char *key, struct wf_error *err);

/* "" for NULL. */
const char *wf_db_text(const struct wf_db_value *cell);
/* NAN for NULL. */
double wf_db_number(const struct wf_db_value *cell);

/* For the engines. `name` is NULL for a ?, which is the one at `index`, from 0. */
struct wf_db_value wf_db_parameter(const struct wf_db_query *query, const char *name, size_t index);
enum wf_status wf_db_check_version(int64_t version, struct wf_error *err);

#endif
