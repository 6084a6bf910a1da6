/* A journal on a PostgreSQL server, for the stations of several computers. */
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "libwf/base/words.h"
#include "programmer/station/journal/database.h"
#include "programmer/station/journal/libpq.h"
#include "programmer/station/journal/schema.h"

enum {
	/* How long the server may be silent. A report or a copy may need one long statement. */
	STATION_PATIENCE_S = 15,
	REPORT_PATIENCE_S = 3600,
	POLL_MS = 1000,
};

/* The server's fixed numbers for its types. */
enum {
	TYPE_BOOL = 16,
	TYPE_BYTEA = 17,
	TYPE_INT8 = 20,
	TYPE_INT2 = 21,
	TYPE_INT4 = 23,
	TYPE_FLOAT8 = 701,
};

/*
 * A commit must be on the disk, whatever the server's default. The server gives up on a station
 * that has lost power within half a minute, which frees its serials.
 */
static const char session_sql[] =
	"SELECT set_config('synchronous_commit', 'on', false) "
	"WHERE current_setting('synchronous_commit') = 'off';"
	"SET default_transaction_isolation = 'read committed'; SET lock_timeout = '10s';"
	"SET tcp_keepalives_idle = 10; SET tcp_keepalives_interval = 5;"
	"SET tcp_keepalives_count = 3; SET tcp_user_timeout = '25s';"
	"SET extra_float_digits = 3; SET jit = off";

/* A statement in libpq's form, with $1 and so on. All parameters go as text. */
struct statement {
	struct wf_buffer sql;
	char **values;
	size_t count;
};

/* libpq's messages run over several lines. */
static enum wf_status fail_with(const struct wf_journal *journal, const char *what,
				const char *message, struct wf_error *err)
{
	wf_error_set(err, 0, "%s: %.*s", what, (int)strcspn(message, "\n"), message);
	wf_error_blame(err, journal->name);
	return WF_BAD_INPUT;
}

static void disconnect(struct wf_journal *journal)
{
	if (journal->connection)
		wf_pq.finish(journal->connection);
	journal->connection = NULL;
}

/* Closing makes the server roll back, and tells the other stations that this run is over. */
static enum wf_status lose(struct wf_journal *journal, const char *message, struct wf_error *err)
{
	fail_with(journal, "the connection to the journal is lost", message, err);
	disconnect(journal);
	journal->lost = true;
	return WF_BAD_INPUT;
}

/* Until the statement has gone out and PQgetResult() will not block. */
static enum wf_status await_result(struct wf_journal *journal, struct wf_error *err)
{
	PGconn *server = journal->connection;
	const double deadline =
		wf_seconds_now() + (journal->run ? STATION_PATIENCE_S : REPORT_PATIENCE_S);

	for (int unsent; (unsent = wf_pq.flush(server)) != 0 || wf_pq.isBusy(server);) {
		struct pollfd wait = { wf_pq.socket(server),
				       (short)(POLLIN | (unsent ? POLLOUT : 0)), 0 };

		if (wf_seconds_now() > deadline)
			return lose(journal, "the server does not answer", err);
		if (unsent < 0 || (poll(&wait, 1, POLL_MS) > 0 && !wf_pq.consumeInput(server)))
			return lose(journal, wf_pq.errorMessage(server), err);
	}
	return WF_OK;
}

/* A blob is to be freed with PQfreemem(). */
static struct wf_db_value read_cell(const PGresult *result, int column)
{
	const char *text = wf_pq.getvalue(result, 0, column);
	struct wf_db_value cell = { 0 };

	if (wf_pq.getisnull(result, 0, column))
		return cell;
	switch (wf_pq.ftype(result, column)) {
	case TYPE_BOOL:
		return (struct wf_db_value){ WF_DB_NUMBER(*text == 't') };
	case TYPE_BYTEA:
		cell.blob = wf_pq.unescapeBytea((const unsigned char *)text, &cell.size);
		return cell;
	case TYPE_INT2:
	case TYPE_INT4:
	case TYPE_INT8:
	case TYPE_FLOAT8:
		return (struct wf_db_value){ WF_DB_NUMBER(strtod(text, NULL)) };
	default:
		return (struct wf_db_value){ .text = text };
	}
}

static enum wf_status take_result(struct wf_journal *journal, const PGresult *result,
				  const struct wf_db_query *query, struct wf_error *err)
{
	struct wf_db_value row[WF_DB_COLUMNS_MAX];
	int count = 0;

	if (wf_pq.resultStatus(result) == PGRES_FATAL_ERROR)
		return fail_with(journal, "cannot use the journal",
				 wf_pq.resultErrorMessage(result), err);
	if (wf_pq.resultStatus(result) != PGRES_SINGLE_TUPLE || !query->each_row)
		return WF_OK;
	for (; count < wf_pq.nfields(result) && count < WF_DB_COLUMNS_MAX; count++)
		row[count] = read_cell(result, count);

	const enum wf_status status = query->each_row(row, query->context, err);
	while (count-- > 0)
		wf_pq.freemem((void *)row[count].blob);
	return status;
}

/* Rows come one at a time, so memory does not grow with the journal. */
static enum wf_status exchange(struct wf_journal *journal, const struct statement *statement,
			       const struct wf_db_query *query, struct wf_error *err)
{
	PGconn *server = journal->connection;
	enum wf_status status = WF_OK;

	if (!server)
		return lose(journal, "it ended earlier", err);
	if (!(statement ? wf_pq.sendQueryParams(server, statement->sql.data, (int)statement->count,
						NULL, (const char *const *)statement->values, NULL,
						NULL, 0)
			: wf_pq.sendQuery(server, query->sql)))
		return lose(journal, wf_pq.errorMessage(server), err);
	wf_pq.setSingleRowMode(server);
	for (;;) {
		WF_TRY(await_result(journal, err));

		PGresult *result = wf_pq.getResult(server);
		if (!result)
			break;
		if (status == WF_OK)
			status = take_result(journal, result, query, err);
		wf_pq.clear(result);
	}
	return wf_pq.status(server) == CONNECTION_OK
		       ? status
		       : lose(journal, wf_pq.errorMessage(server), err);
}

static enum wf_status execute(struct wf_journal *journal, const char *sql, struct wf_error *err)
{
	return exchange(journal, NULL, &(struct wf_db_query){ .sql = sql }, err);
}

static void put_value(const struct wf_db_value *value, struct wf_buffer *out)
{
	if (value->text) {
		/* The server refuses bytes that are not UTF-8, as in some file names. */
		json_t *clean = wf_json_text(value->text);

		wf_buffer_puts(out, clean ? json_string_value(clean) : value->text);
		json_decref(clean);
	} else if (value->blob) {
		wf_buffer_puts(out, "\\x");
		for (size_t i = 0; i < value->size; i++) {
			char digits[3];

			wf_format_hex((const uint8_t *)value->blob + i, 1, digits);
			wf_buffer_append(out, digits, 2);
		}
	} else if (value->is_number) {
		wf_buffer_printf(out, "%.17g", value->number);
	}
}

/* Each use is a parameter of its own, so the server infers its type from that place alone. */
static void add_parameter(struct statement *statement, const struct wf_db_value *value)
{
	char **values = wf_array_grow(statement->values, statement->count, sizeof(*values));
	struct wf_buffer text = { 0 };

	if (!values) {
		statement->sql.failed = true;
		return;
	}
	put_value(value, &text);
	statement->values = values;
	values[statement->count++] = text.data;
	wf_buffer_printf(&statement->sql, "$%zu", statement->count);
	statement->sql.failed |= text.failed;
}

/* The journal's SQL has neither a colon nor a question mark anywhere else. */
static void translate(const struct wf_db_query *query, struct statement *statement)
{
	for (const char *at = query->sql;;) {
		const size_t plain = strcspn(at, ":?");
		char name[32];

		wf_buffer_append(&statement->sql, at, plain);
		at += plain;
		if (!*at)
			return;

		const bool named = *at++ == ':';
		const size_t length = strspn(at, "abcdefghijklmnopqrstuvwxyz_0123456789");
		snprintf(name, sizeof(name), "%.*s", (int)length, at);
		at += length;

		const struct wf_db_value value =
			wf_db_parameter(query, named ? name : NULL, statement->count);
		add_parameter(statement, &value);
	}
}

static enum wf_status run(struct wf_journal *journal, const struct wf_db_query *query,
			  struct wf_error *err)
{
	struct statement statement = { 0 };

	translate(query, &statement);

	enum wf_status status = wf_buffer_status(&statement.sql, err);
	if (status == WF_OK)
		status = exchange(journal, &statement, query, err);
	for (size_t i = 0; i < statement.count; i++)
		free(statement.values[i]);
	free(statement.values);
	wf_buffer_free(&statement.sql);
	return status;
}

static enum wf_status begin(struct wf_journal *journal, struct wf_error *err)
{
	return execute(journal, "BEGIN", err);
}

/* A run is live while its session holds an advisory lock, which is_live() looks for. */
static enum wf_status mark_live(struct wf_journal *journal, int64_t run_id, struct wf_error *err)
{
	char sql[192];

	snprintf(sql, sizeof(sql),
		 "SELECT pg_advisory_lock('runs'::regclass::oid::integer, %lld);"
		 "SET idle_in_transaction_session_timeout = '%ds'",
		 (long long)run_id, STATION_PATIENCE_S);
	return execute(journal, sql, err);
}

static const char *option_of(const PQconninfoOption *options, const char *keyword)
{
	for (; options->keyword; options++)
		if (strcmp(options->keyword, keyword) == 0 && options->val)
			return options->val;
	return "";
}

/*
 * The address without its password. libpq would quote one that it cannot parse, and it takes the
 * end of a password with a bare @ or / for the host, port or database.
 */
static enum wf_status name_server(struct wf_journal *journal, struct wf_error *err)
{
	PQconninfoOption *options = wf_pq.conninfoParse(journal->address, NULL);
	char name[sizeof(journal->name)] = "@";

	if (options)
		snprintf(name, sizeof(name), "postgresql://%s%s%s/%s", option_of(options, "host"),
			 *option_of(options, "port") ? ":" : "", option_of(options, "port"),
			 option_of(options, "dbname"));
	wf_pq.conninfoFree(options);
	if (strchr(name, '@'))
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "the address should be like postgresql://user@host:5432/database, "
			       "with any @, /, & or %% in a password percent-encoded; better, keep "
			       "the password in ~/.pgpass");
	memcpy(journal->name, name, sizeof(name));
	return WF_OK;
}

static void ignore_notice(void *context, const char *message)
{
	(void)context;
	(void)message;
}

static enum wf_status connect_to(struct wf_journal *journal, struct wf_error *err)
{
	/* The address overrides what comes before it, and an empty value leaves it to PG*. */
	const char *const keywords[] = { "connect_timeout", "fallback_application_name", "dbname",
					 "client_encoding", NULL };
	const char *const values[] = { getenv("PGCONNECT_TIMEOUT") ? "" : "10", "wfprog",
				       journal->address, "UTF8", NULL };
	PGconn *server = wf_pq.connectdbParams(keywords, values, true);

	journal->connection = server;
	if (wf_pq.status(server) != CONNECTION_OK || wf_pq.setnonblocking(server, true) != 0)
		return fail_with(journal, "cannot reach the journal", wf_pq.errorMessage(server),
				 err);
	wf_pq.setNoticeProcessor(server, ignore_notice, NULL);
	return execute(journal, session_sql, err);
}

static enum wf_status check_tables(struct wf_journal *journal, void *context, struct wf_error *err)
{
	static const char marked_sql[] =
		"SELECT max(CASE relname WHEN 'wf_journal' THEN 2 ELSE 1 END) FROM pg_class "
		"WHERE relname IN ('wf_journal', 'runs', 'images', 'units', 'records') "
		"AND pg_table_is_visible(oid)";
	enum {
		NO_TABLES,
		OTHER_TABLES
	};
	int64_t found, version;

	(void)context;
	if (journal->access == WF_DB_CREATE)
		WF_TRY(wf_db_lock(journal, "making the journal", err));
	WF_TRY(wf_db_integer(journal, (struct wf_db_query){ .sql = marked_sql }, &found, err));
	if (found == NO_TABLES && journal->access == WF_DB_CREATE)
		return execute(journal, wf_postgres_schema, err);
	if (found == NO_TABLES || found == OTHER_TABLES)
		return wf_fail(err, WF_BAD_INPUT, 0, "not a wfprog journal: the database %s",
			       found == NO_TABLES ? "has none of its tables"
						  : "has other tables under the same names");
	WF_TRY(wf_db_integer(journal,
			     (struct wf_db_query){ .sql = "SELECT version FROM wf_journal" },
			     &version, err));
	return wf_db_check_version(version, err);
}

static enum wf_status open_server(struct wf_journal *journal, struct wf_error *err)
{
	WF_TRY(wf_pq_load(err));
	WF_TRY(name_server(journal, err));
	WF_TRY(connect_to(journal, err));
	return wf_db_write(journal, check_tables, NULL, err);
}

const struct wf_db_engine wf_db_postgres = {
	.open = open_server,
	.close = disconnect,
	.run = run,
	.execute = execute,
	.begin = begin,
	.mark_live = mark_live,
	.snapshot_sql = "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY",
	.lock_key_sql =
		"SELECT pg_advisory_xact_lock(hashtextextended(lower(:key COLLATE \"C\"), 0))",
	.lock_all_sql = "LOCK TABLE runs, images, units IN EXCLUSIVE MODE",
	.skip_ids_sql =
		"SELECT setval(s, greatest(top, nextval(s))) FROM (VALUES "
		"(pg_get_serial_sequence('runs', 'run'), (SELECT max(run) FROM runs)), "
		"(pg_get_serial_sequence('images', 'image'), (SELECT max(image) FROM images)), "
		"(pg_get_serial_sequence('units', 'id'), (SELECT max(id) FROM units))) AS t (s, "
		"top);"
		"ANALYZE runs, images, units",
};
