#include "programmer/station/journal/database.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "programmer/station/journal/schema.h"

enum {
	LOCK_WAIT_MS = 10000,
	RETRY_MS = 10
};

static enum wf_status db_error(const struct wf_journal *journal, struct wf_error *err)
{
	const int code = sqlite3_errcode(journal->db);
	const int cause = sqlite3_system_errno(journal->db);

	wf_error_set(err, 0, "%s: %s",
		     code == SQLITE_NOTADB ? "not a wfprog journal" : "cannot use the journal",
		     sqlite3_errmsg(journal->db));
	if (cause && (code == SQLITE_IOERR || code == SQLITE_CANTOPEN))
		wf_error_append(err, " (%s)", strerror(cause));
	else if (code == SQLITE_IOERR)
		wf_error_append(err, " (is the disk full?)");
	else if (code == SQLITE_READONLY)
		wf_error_append(err, " (its folder must be writable too, even for reading)");
	wf_error_blame(err, journal->path);
	return WF_BAD_INPUT;
}

static enum wf_status execute(struct wf_journal *journal, const char *sql, struct wf_error *err)
{
	return sqlite3_exec(journal->db, sql, NULL, NULL, NULL) == SQLITE_OK
		       ? WF_OK
		       : db_error(journal, err);
}

const char *wf_db_text(sqlite3_stmt *row, int column)
{
	const char *text = (const char *)sqlite3_column_text(row, column);

	return text ? text : "";
}

double wf_db_number(sqlite3_stmt *row, int column)
{
	return sqlite3_column_type(row, column) == SQLITE_NULL ? NAN
							       : sqlite3_column_double(row, column);
}

static int bind_field(sqlite3_stmt *statement, int index, const struct wf_field *field,
		      const struct wf_record *record)
{
	if (wf_field_is_text(field))
		return sqlite3_bind_text(statement, index, wf_field_text(field, record), -1,
					 SQLITE_TRANSIENT);

	const double number = wf_field_number(field, record);
	return isnan(number) ? SQLITE_OK : sqlite3_bind_double(statement, index, number);
}

static int bind_value(sqlite3_stmt *statement, int index, const struct wf_db_value *value)
{
	if (value->text)
		return sqlite3_bind_text(statement, index, value->text, -1, SQLITE_STATIC);
	if (value->blob)
		return sqlite3_bind_blob64(statement, index, value->blob, value->size,
					   SQLITE_STATIC);
	return sqlite3_bind_int64(statement, index, value->number);
}

static int bind_parameter(sqlite3_stmt *statement, int index, const struct wf_db_query *query)
{
	const char *name = sqlite3_bind_parameter_name(statement, index);

	for (const struct wf_db_value *value = query->values; value && value->name; value++)
		if (strcmp(value->name, name) == 0)
			return bind_value(statement, index, value);
	for (size_t i = 0; query->record && i < wf_record_field_count; i++)
		if (strcmp(wf_record_fields[i].name, name + 1) == 0)
			return bind_field(statement, index, &wf_record_fields[i], query->record);
	return SQLITE_OK;
}

static enum wf_status bind_and_step(struct wf_journal *journal, sqlite3_stmt *statement,
				    const struct wf_db_query *query, struct wf_error *err)
{
	int code;

	for (int index = 1; index <= sqlite3_bind_parameter_count(statement); index++)
		if (bind_parameter(statement, index, query) != SQLITE_OK)
			return db_error(journal, err);
	while ((code = sqlite3_step(statement)) == SQLITE_ROW)
		if (query->each_row)
			WF_TRY(query->each_row(statement, query->context, err));
	return code == SQLITE_DONE ? WF_OK : db_error(journal, err);
}

enum wf_status wf_db_run(struct wf_journal *journal, const struct wf_db_query *query,
			 struct wf_error *err)
{
	sqlite3_stmt *statement;

	if (sqlite3_prepare_v2(journal->db, query->sql, -1, &statement, NULL) != SQLITE_OK)
		return db_error(journal, err);

	const enum wf_status status = bind_and_step(journal, statement, query, err);
	sqlite3_finalize(statement);
	return status;
}

/* SQLite would go on writing to a file that is deleted, and all of it would be lost. */
static enum wf_status check_in_place(const struct wf_journal *journal, struct wf_error *err)
{
	int moved = 0;

	if (sqlite3_file_control(journal->db, "main", SQLITE_FCNTL_HAS_MOVED, &moved) !=
		    SQLITE_OK ||
	    !moved)
		return WF_OK;
	wf_error_set(err, 0, "the journal has been moved or deleted");
	wf_error_blame(err, journal->path);
	return WF_BAD_INPUT;
}

enum wf_status wf_db_write(struct wf_journal *journal, wf_db_work *work, void *context,
			   struct wf_error *err)
{
	pthread_mutex_lock(&journal->writing);
	enum wf_status status = execute(journal, "BEGIN IMMEDIATE", err);
	if (status == WF_OK)
		status = check_in_place(journal, err);
	if (status == WF_OK)
		status = work(journal, context, err);
	if (status == WF_OK)
		status = execute(journal, "COMMIT", err);
	/* After some errors SQLite has rolled back by itself, and after others it has not. */
	if (!sqlite3_get_autocommit(journal->db))
		sqlite3_exec(journal->db, "ROLLBACK", NULL, NULL, NULL);
	pthread_mutex_unlock(&journal->writing);
	return status;
}

/*
 * A run is live while its process holds a lock on that byte of the file JOURNAL-live. The kernel
 * drops the lock with the process, so neither a reused process id nor a reboot can mislead. The
 * journal itself cannot serve: closing any descriptor of it would drop SQLite's own locks.
 */
static struct flock lock_of(int64_t run_id)
{
	return (struct flock){
		.l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = (off_t)run_id, .l_len = 1
	};
}

static bool open_locks(struct wf_journal *journal, int flags)
{
	struct wf_buffer path = { 0 };

	if (journal->locks_fd >= 0)
		return true;
	/* SQLite's name for the file has symbolic links resolved, so every process agrees on it. */
	wf_buffer_printf(&path, "%s-live", sqlite3_db_filename(journal->db, "main"));
	if (!path.failed)
		journal->locks_fd = open(path.data, flags | O_CLOEXEC, 0666);
	wf_buffer_free(&path);
	return journal->locks_fd >= 0;
}

enum wf_status wf_db_mark_live(struct wf_journal *journal, int64_t run_id, struct wf_error *err)
{
	struct flock lock = lock_of(run_id);

	if (!open_locks(journal, O_RDWR | O_CREAT) || fcntl(journal->locks_fd, F_SETLK, &lock) != 0)
		return wf_fail(err, WF_BAD_INPUT, 0, "cannot lock %s-live: %s", journal->path,
			       strerror(errno));
	journal->run_id = run_id;
	return WF_OK;
}

static void is_live(sqlite3_context *call, int count, sqlite3_value **arguments)
{
	struct wf_journal *journal = sqlite3_user_data(call);
	const int64_t run_id = sqlite3_value_int64(arguments[0]);
	struct flock lock = lock_of(run_id);

	(void)count;
	if (run_id == journal->run_id) /* F_GETLK does not show a process its own locks */
		sqlite3_result_int(call, 1);
	else if (open_locks(journal, O_RDONLY) && fcntl(journal->locks_fd, F_GETLK, &lock) == 0)
		sqlite3_result_int(call, lock.l_type != F_UNLCK);
	else if (errno == ENOENT)
		sqlite3_result_int(call, 0);
	else
		sqlite3_result_error(call, "cannot tell which stations are running", -1);
}

static enum wf_status check_marks(sqlite3_stmt *row, void *context, struct wf_error *err)
{
	const int application = sqlite3_column_int(row, 0);
	const int version = sqlite3_column_int(row, 1);
	bool *empty = context;

	*empty = !application && !version && !sqlite3_column_int(row, 2);
	if (*empty)
		return WF_OK;
	if (application != WF_JOURNAL_APPLICATION_ID || version < 1)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "not a wfprog journal: it is some other SQLite database");
	if (version > WF_JOURNAL_VERSION)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "the journal is of version %d, and this wfprog knows only version "
			       "%d; use a newer wfprog",
			       version, WF_JOURNAL_VERSION);
	return WF_OK;
}

static enum wf_status check_ours(struct wf_journal *journal, bool *empty, struct wf_error *err)
{
	return wf_db_run(
		journal,
		&(struct wf_db_query){ .sql = "SELECT application_id, user_version, (SELECT "
					      "count(*) FROM sqlite_master) "
					      "FROM pragma_application_id, pragma_user_version",
				       .each_row = check_marks,
				       .context = empty },
		err);
}

static enum wf_status create_tables(struct wf_journal *journal, void *context, struct wf_error *err)
{
	char marks[96];
	bool empty = false;

	(void)context;
	WF_TRY(check_ours(journal, &empty, err)); /* another process may have been quicker */
	if (!empty)
		return WF_OK;
	snprintf(marks, sizeof(marks), "PRAGMA application_id = %d; PRAGMA user_version = %d",
		 WF_JOURNAL_APPLICATION_ID, WF_JOURNAL_VERSION);
	WF_TRY(execute(journal, marks, err));
	return execute(journal, wf_journal_schema, err);
}

/*
 * With a write-ahead log, a long export never holds up a station. The switch upgrades a read lock,
 * for which SQLite does not call the busy handler, so the waiting is done here.
 */
static enum wf_status use_log(struct wf_journal *journal, struct wf_error *err)
{
	for (int waited_ms = 0;; waited_ms += RETRY_MS) {
		const int code =
			sqlite3_exec(journal->db, "PRAGMA journal_mode = WAL", NULL, NULL, NULL);

		if (code == SQLITE_OK)
			return WF_OK;
		if (code != SQLITE_BUSY || waited_ms >= LOCK_WAIT_MS)
			return db_error(journal, err);
		sqlite3_sleep(RETRY_MS);
	}
}

static enum wf_status connect_to(struct wf_journal *journal, bool writable, struct wf_error *err)
{
	/* A reader opens for writing too where it may, or it could not remove the log on leaving.
	 */
	const int flags = SQLITE_OPEN_READWRITE | (writable ? SQLITE_OPEN_CREATE : 0);
	struct wf_buffer name = { 0 };

	/* "./" keeps "", ":memory:" and "file:..." from meaning anything but a file. */
	wf_buffer_printf(&name, "%s%s", journal->path[0] == '/' ? "" : "./", journal->path);
	WF_TRY(wf_buffer_status(&name, err));
	const int code = sqlite3_open_v2(name.data, &journal->db, flags, NULL);
	wf_buffer_free(&name);
	if (code != SQLITE_OK || sqlite3_busy_timeout(journal->db, LOCK_WAIT_MS) != SQLITE_OK ||
	    sqlite3_create_function(journal->db, "is_live", 1, SQLITE_UTF8 | SQLITE_DIRECTONLY,
				    journal, is_live, NULL, NULL) != SQLITE_OK)
		return db_error(journal, err);
	return WF_OK;
}

static enum wf_status set_up(struct wf_journal *journal, bool writable, struct wf_error *err)
{
	bool empty = false;

	if (!journal->path)
		return wf_no_memory(err);
	WF_TRY(connect_to(journal, writable, err));
	WF_TRY(check_ours(journal, &empty, err));
	if (!writable && empty)
		return wf_fail(err, WF_BAD_INPUT, 0, "not a wfprog journal: it is empty");
	if (!writable)
		return execute(journal, "PRAGMA query_only = ON", err);
	/* Only FULL syncs the log at every commit, as surviving a power cut demands. */
	WF_TRY(execute(journal, "PRAGMA synchronous = FULL", err));
	WF_TRY(use_log(journal, err));
	return empty ? wf_db_write(journal, create_tables, NULL, err) : WF_OK;
}

enum wf_status wf_db_open(const char *path, bool writable, struct wf_journal **journal,
			  struct wf_error *err)
{
	struct wf_journal *opened = calloc(1, sizeof(*opened));

	*journal = NULL;
	if (!opened)
		return wf_no_memory(err);
	opened->locks_fd = -1;
	opened->path = strdup(path);
	pthread_mutex_init(&opened->writing, NULL);

	const enum wf_status status = set_up(opened, writable, err);
	if (status != WF_OK) {
		wf_error_blame(err, path);
		wf_journal_close(opened);
		return status;
	}
	*journal = opened;
	return WF_OK;
}

void wf_journal_close(struct wf_journal *journal)
{
	if (!journal)
		return;
	sqlite3_close(journal->db);
	if (journal->locks_fd >= 0)
		close(journal->locks_fd);
	pthread_mutex_destroy(&journal->writing);
	free(journal->path);
	free(journal);
}
