/* A journal in one SQLite file, for the stations of one computer. */
#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <sqlite3.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "formats/file.h"
#include "programmer/station/journal/database.h"
#include "programmer/station/journal/schema.h"

enum {
	RETRY_MS = 10,
	CHECKPOINT_WAIT_MS = 100
};

/* A double holds every whole number below this. */
#define EXACT_LIMIT 9e15

struct file {
	sqlite3 *db;
	int locks_fd; /* see lock_of() */
};

static sqlite3 *db_of(const struct wf_journal *journal)
{
	return ((const struct file *)journal->connection)->db;
}

static enum wf_status db_error(const struct wf_journal *journal, struct wf_error *err)
{
	const int code = sqlite3_errcode(db_of(journal));
	const int cause = sqlite3_system_errno(db_of(journal));

	wf_error_set(err, 0, "%s: %s",
		     code == SQLITE_NOTADB ? "not a wfprog journal" : "cannot use the journal",
		     sqlite3_errmsg(db_of(journal)));
	if (cause && (code == SQLITE_IOERR || code == SQLITE_CANTOPEN))
		wf_error_append(err, " (%s)", strerror(cause));
	else if (code == SQLITE_IOERR)
		wf_error_append(err, " (is the disk full?)");
	else if (code == SQLITE_READONLY)
		wf_error_append(err, " (its folder must be writable too, even for reading)");
	wf_error_blame(err, journal->name);
	return WF_BAD_INPUT;
}

static enum wf_status execute(struct wf_journal *journal, const char *sql, struct wf_error *err)
{
	return sqlite3_exec(db_of(journal), sql, NULL, NULL, NULL) == SQLITE_OK
		       ? WF_OK
		       : db_error(journal, err);
}

static int bind_parameter(sqlite3_stmt *statement, int index, const struct wf_db_query *query)
{
	const char *name = sqlite3_bind_parameter_name(statement, index);
	const struct wf_db_value value =
		wf_db_parameter(query, name ? name + 1 : NULL, (size_t)index - 1);

	if (value.text)
		return sqlite3_bind_text(statement, index, value.text, -1, SQLITE_TRANSIENT);
	if (value.blob)
		return sqlite3_bind_blob64(statement, index, value.blob, value.size, SQLITE_STATIC);
	if (!value.is_number)
		return SQLITE_OK;
	if (fabs(value.number) < EXACT_LIMIT && value.number == trunc(value.number))
		return sqlite3_bind_int64(statement, index, (int64_t)value.number);
	return sqlite3_bind_double(statement, index, value.number);
}

static struct wf_db_value read_cell(sqlite3_value *cell)
{
	switch (sqlite3_value_type(cell)) {
	case SQLITE_NULL:
		return (struct wf_db_value){ 0 };
	case SQLITE_TEXT:
		return (struct wf_db_value){ .text = (const char *)sqlite3_value_text(cell) };
	case SQLITE_BLOB:
		return (struct wf_db_value){ .blob = sqlite3_value_blob(cell),
					     .size = (size_t)sqlite3_value_bytes(cell) };
	default:
		return (struct wf_db_value){ WF_DB_NUMBER(sqlite3_value_double(cell)) };
	}
}

static enum wf_status bind_and_step(struct wf_journal *journal, sqlite3_stmt *statement,
				    const struct wf_db_query *query, struct wf_error *err)
{
	struct wf_db_value row[WF_DB_COLUMNS_MAX] = { 0 };
	const int columns = sqlite3_column_count(statement);
	int code;

	for (int index = 1; index <= sqlite3_bind_parameter_count(statement); index++)
		if (bind_parameter(statement, index, query) != SQLITE_OK)
			return db_error(journal, err);
	while ((code = sqlite3_step(statement)) == SQLITE_ROW) {
		for (int i = 0; i < columns && i < WF_DB_COLUMNS_MAX; i++)
			row[i] = read_cell(sqlite3_column_value(statement, i));
		if (query->each_row)
			WF_TRY(query->each_row(row, query->context, err));
	}
	return code == SQLITE_DONE ? WF_OK : db_error(journal, err);
}

static enum wf_status run(struct wf_journal *journal, const struct wf_db_query *query,
			  struct wf_error *err)
{
	char *sql = strdup(query->sql);
	sqlite3_stmt *statement;

	if (!sql)
		return wf_no_memory(err);
	/* The column of serials ignores case by itself, and a function would hide its index. */
	for (char *fold = sql; (fold = strstr(fold, "fold("));)
		memset(fold, ' ', strlen("fold"));

	const int code = sqlite3_prepare_v2(db_of(journal), sql, -1, &statement, NULL);
	free(sql);
	if (code != SQLITE_OK)
		return db_error(journal, err);

	const enum wf_status status = bind_and_step(journal, statement, query, err);
	sqlite3_finalize(statement);
	return status;
}

/*
 * Moves the log into the file itself, even one that has been renamed, so that the file alone is the
 * whole journal. A reader may prevent it; the log then keeps the records, and the next try moves
 * them.
 */
static void checkpoint(struct wf_journal *journal)
{
	sqlite3 *db = db_of(journal);

	sqlite3_busy_timeout(db, CHECKPOINT_WAIT_MS);
	sqlite3_wal_checkpoint_v2(db, "main", SQLITE_CHECKPOINT_TRUNCATE, NULL, NULL);
	sqlite3_busy_timeout(db, WF_DB_LOCK_WAIT_MS);
}

static bool has_moved(const struct wf_journal *journal)
{
	int moved = 0;

	sqlite3_file_control(db_of(journal), "main", SQLITE_FCNTL_HAS_MOVED, &moved);
	return moved;
}

/* SQLite would go on writing to a file that is deleted, and all of it would be lost. */
static enum wf_status begin(struct wf_journal *journal, struct wf_error *err)
{
	WF_TRY(execute(journal, "BEGIN IMMEDIATE", err));
	if (!has_moved(journal))
		return WF_OK;
	wf_error_set(err, 0, "the journal has been moved or deleted");
	wf_error_blame(err, journal->name);
	return WF_BAD_INPUT;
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

/* SQLite's name for the file has symbolic links resolved, so every process agrees on it. */
static void path_beside(const struct wf_journal *journal, const char *ending, char path[PATH_MAX])
{
	snprintf(path, PATH_MAX, "%s%s", sqlite3_db_filename(db_of(journal), "main"), ending);
}

static bool open_locks(struct wf_journal *journal, int flags)
{
	struct file *file = journal->connection;
	char path[PATH_MAX];

	path_beside(journal, "-live", path);
	if (file->locks_fd < 0)
		file->locks_fd = open(path, flags | O_CLOEXEC, 0666);
	return file->locks_fd >= 0;
}

static enum wf_status mark_live(struct wf_journal *journal, int64_t run_id, struct wf_error *err)
{
	const struct file *file = journal->connection;
	struct flock lock = lock_of(run_id);

	if (!open_locks(journal, O_RDWR | O_CREAT) || fcntl(file->locks_fd, F_SETLK, &lock) != 0)
		return wf_fail(err, WF_BAD_INPUT, 0, "cannot lock %s-live: %s", journal->name,
			       strerror(errno));
	return WF_OK;
}

static void is_live(sqlite3_context *call, int count, sqlite3_value **arguments)
{
	struct wf_journal *journal = sqlite3_user_data(call);
	const struct file *file = journal->connection;
	const int64_t run_id = sqlite3_value_int64(arguments[0]);
	struct flock lock = lock_of(run_id);

	(void)count;
	if (run_id == journal->run_id) /* F_GETLK does not show a process its own locks */
		sqlite3_result_int(call, 1);
	else if (open_locks(journal, O_RDONLY) && fcntl(file->locks_fd, F_GETLK, &lock) == 0)
		sqlite3_result_int(call, lock.l_type != F_UNLCK);
	else if (errno == ENOENT)
		sqlite3_result_int(call, 0);
	else
		sqlite3_result_error(call, "cannot tell which stations are running", -1);
}

/* Only before this process takes a lock of its own, which closing the file would drop. */
static bool any_station_is_live(const struct wf_journal *journal)
{
	struct flock all = { .l_type = F_WRLCK, .l_whence = SEEK_SET };
	char path[PATH_MAX];

	path_beside(journal, "-live", path);

	const int fd = open(path, O_RDONLY | O_CLOEXEC);
	if (fd < 0)
		return false;

	const bool live = fcntl(fd, F_GETLK, &all) == 0 && all.l_type != F_UNLCK;
	close(fd);
	return live;
}

static bool has_bytes(const struct wf_journal *journal, const char *ending)
{
	char path[PATH_MAX];
	struct stat status;

	path_beside(journal, ending, path);
	return stat(path, &status) == 0 && status.st_size > 0;
}

/*
 * On its first read of an empty file SQLite deletes the log beside it. The file is looked at last,
 * since a station that is making the journal right now writes to it before it starts a log.
 */
static enum wf_status check_no_orphan(const struct wf_journal *journal, struct wf_error *err)
{
	if ((!has_bytes(journal, "-wal") && !any_station_is_live(journal)) ||
	    has_bytes(journal, ""))
		return WF_OK;
	return wf_fail(err, WF_BAD_INPUT, 0,
		       "the journal has been moved or deleted, but its log is still here and may "
		       "hold records. Stop its stations; then put the journal back, or give %s-wal "
		       "the journal's new name and -wal",
		       journal->name);
}

static enum wf_status check_marks(const struct wf_db_value *row, void *context,
				  struct wf_error *err)
{
	const int64_t application = (int64_t)row[0].number, tables = (int64_t)row[2].number;
	int64_t *version = context;

	*version = (int64_t)row[1].number;
	if (!application && !*version && !tables)
		return WF_OK;
	if (application != WF_JOURNAL_APPLICATION_ID || *version < 1)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "not a wfprog journal: it is some other SQLite database");
	return wf_db_check_version(*version, err);
}

/* 0 for an empty file. */
static enum wf_status read_version(struct wf_journal *journal, int64_t *version,
				   struct wf_error *err)
{
	static const char sql[] =
		"SELECT application_id, user_version, (SELECT count(*) FROM sqlite_master) "
		"FROM pragma_application_id, pragma_user_version";

	return run(journal,
		   &(struct wf_db_query){ sql, .each_row = check_marks, .context = version }, err);
}

/* A new journal goes through every version, so it cannot differ from one that was migrated. */
static enum wf_status migrate(struct wf_journal *journal, void *context, struct wf_error *err)
{
	char marks[96];
	int64_t version = 0;

	(void)context;
	WF_TRY(read_version(journal, &version, err)); /* another process may have been quicker */
	if (version == WF_JOURNAL_VERSION)
		return WF_OK;
	if (any_station_is_live(journal))
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "an older wfprog is using this journal; stop that station, so that "
			       "the journal can be brought to version %d",
			       WF_JOURNAL_VERSION);
	for (; version < WF_JOURNAL_VERSION; version++)
		WF_TRY(execute(journal, wf_sqlite_migrations[version], err));
	snprintf(marks, sizeof(marks), "PRAGMA application_id = %d; PRAGMA user_version = %d",
		 WF_JOURNAL_APPLICATION_ID, WF_JOURNAL_VERSION);
	return execute(journal, marks, err);
}

/*
 * With a write-ahead log, a long export never holds up a station. The switch upgrades a read lock,
 * for which SQLite does not call the busy handler, so the waiting is done here.
 */
static enum wf_status use_log(struct wf_journal *journal, struct wf_error *err)
{
	for (int waited_ms = 0;; waited_ms += RETRY_MS) {
		const int code =
			sqlite3_exec(db_of(journal), "PRAGMA journal_mode = WAL", NULL, NULL, NULL);

		if (code == SQLITE_OK)
			return WF_OK;
		if (code != SQLITE_BUSY || waited_ms >= WF_DB_LOCK_WAIT_MS)
			return db_error(journal, err);
		sqlite3_sleep(RETRY_MS);
	}
}

static enum wf_status connect_to(struct wf_journal *journal, struct wf_error *err)
{
	/* A reader opens for writing too where it may, or it could not remove the log on leaving.
	 */
	const int flags =
		SQLITE_OPEN_READWRITE | (journal->access == WF_DB_CREATE ? SQLITE_OPEN_CREATE : 0);
	struct file *file = calloc(1, sizeof(*file));
	struct wf_buffer name = { 0 };

	if (!file)
		return wf_no_memory(err);
	file->locks_fd = -1;
	journal->connection = file;
	/* "./" keeps "", ":memory:" and "file:..." from meaning anything but a file. */
	wf_buffer_printf(&name, "%s%s", journal->address[0] == '/' ? "" : "./", journal->address);
	WF_TRY(wf_buffer_status(&name, err));

	const int code = sqlite3_open_v2(name.data, &file->db, flags, NULL);
	wf_buffer_free(&name);
	if (code != SQLITE_OK || sqlite3_busy_timeout(file->db, WF_DB_LOCK_WAIT_MS) != SQLITE_OK ||
	    sqlite3_create_function(file->db, "is_live", 1, SQLITE_UTF8 | SQLITE_DIRECTONLY,
				    journal, is_live, NULL, NULL) != SQLITE_OK)
		return db_error(journal, err);
	return WF_OK;
}

static enum wf_status open_file(struct wf_journal *journal, struct wf_error *err)
{
	int64_t version = 0;

	WF_TRY(connect_to(journal, err));
	WF_TRY(check_no_orphan(journal, err));
	WF_TRY(read_version(journal, &version, err));
	if (journal->access != WF_DB_CREATE && !version)
		return wf_fail(err, WF_BAD_INPUT, 0, "not a wfprog journal: it is empty");
	if (journal->access == WF_DB_READ && version == 1)
		WF_TRY(execute(journal, wf_sqlite_version_1_views, err));
	if (journal->access == WF_DB_READ)
		return execute(journal, "PRAGMA query_only = ON", err);
	/* Only FULL syncs the log at every commit, as surviving a power cut demands. */
	WF_TRY(execute(journal, "PRAGMA synchronous = FULL", err));
	WF_TRY(use_log(journal, err));
	return version < WF_JOURNAL_VERSION ? wf_db_write(journal, migrate, NULL, err) : WF_OK;
}

static void close_file(struct wf_journal *journal)
{
	struct file *file = journal->connection;

	if (!file)
		return;
	/* SQLite empties the log on closing, but not for a file that has moved. */
	if (journal->run_id && has_moved(journal))
		checkpoint(journal);
	sqlite3_close(file->db);
	if (file->locks_fd >= 0)
		close(file->locks_fd);
	free(file);
	journal->connection = NULL;
}

static bool is_database(const char *path)
{
	static const char magic[] = "SQLite format 3";
	char start[sizeof(magic)] = "";
	struct stat status;

	if (stat(path, &status) != 0 || !S_ISREG(status.st_mode))
		return false;

	FILE *stream = fopen(path, "rbe");
	if (!stream)
		return false;

	const size_t got = fread(start, 1, sizeof(start), stream);
	fclose(stream);
	return got == sizeof(magic) && memcmp(start, magic, sizeof(magic)) == 0;
}

bool wf_journal_owns_file(const char *path)
{
	static const char *const endings[] = { "", "-wal", "-shm", "-live" };
	char real[PATH_MAX], stem[PATH_MAX];
	const char *name = realpath(path, real) ? real : path;

	for (size_t i = 0; i < WF_COUNT(endings); i++) {
		const int length = (int)strlen(name) - (int)strlen(endings[i]);

		if (length <= 0 || strcmp(name + length, endings[i]) != 0)
			continue;
		snprintf(stem, sizeof(stem), "%.*s", length, name);
		if (is_database(stem))
			return true;
	}
	return false;
}

const struct wf_db_engine wf_db_sqlite = {
	.open = open_file,
	.close = close_file,
	.run = run,
	.execute = execute,
	.begin = begin,
	.mark_live = mark_live,
	.checkpoint = checkpoint,
	.snapshot_sql = "BEGIN",
};
