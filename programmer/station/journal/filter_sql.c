#include "programmer/station/journal/filter_sql.h"

#include <sqlite3.h>
#include <stdio.h>
#include <string.h>

/*
 * SQLite's calendar serves, wherever the journal is. Alone it would also take "now", a bare number
 * and the 31st of February.
 */
static enum wf_status parse_time(const char *text, bool end_of_day, char utc[WF_TIME_TEXT],
				 struct wf_error *err)
{
	static const char sql[] = "SELECT strftime('%Y-%m-%dT%H:%M:%fZ', ?1, ?2) "
				  "WHERE date(substr(?1, 1, 10), '+0 days') = substr(?1, 1, 10)";
	sqlite3_stmt *statement = NULL;
	sqlite3 *db = NULL;

	utc[0] = '\0';
	if (!text)
		return WF_OK;

	const char *shift =
		end_of_day && strlen(text) == strlen("YYYY-MM-DD") ? "+1 day" : "+0 days";
	if (sqlite3_open(":memory:", &db) == SQLITE_OK &&
	    sqlite3_prepare_v2(db, sql, -1, &statement, NULL) == SQLITE_OK &&
	    sqlite3_bind_text(statement, 1, text, -1, SQLITE_STATIC) == SQLITE_OK &&
	    sqlite3_bind_text(statement, 2, shift, -1, SQLITE_STATIC) == SQLITE_OK &&
	    sqlite3_step(statement) == SQLITE_ROW && sqlite3_column_text(statement, 0))
		snprintf(utc, WF_TIME_TEXT, "%s", (const char *)sqlite3_column_text(statement, 0));
	sqlite3_finalize(statement);
	sqlite3_close(db);
	if (!utc[0])
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "'%s' is not a time; write 2026-03-01, 2026-03-01T14:30 (UTC) or "
			       "2026-03-01T14:30+08:00",
			       text);
	return WF_OK;
}

enum wf_status wf_db_select(struct wf_journal *journal, const struct wf_filter_sql *selection,
			    struct wf_error *err)
{
	const struct wf_filter *filter = selection->filter;
	char since[WF_TIME_TEXT], until[WF_TIME_TEXT];
	const struct {
		const char *name, *text, *sql;
	} terms[] = {
		{ "serial", filter->serial, "fold(serial) = fold(:serial)" },
		{ "since", filter->since ? since : NULL, "time >= :since" },
		{ "until", filter->until ? until : NULL, "time < :until" },
		{ "job", filter->job,
		  "(job = :job OR length(:job) >= 8 "
		  "AND substr(job_sha256, 1, length(:job)) = lower(:job))" },
		{ "result", filter->result, WF_SQL_RESULT " = :result" },
		{ "lot", filter->lot, "lot = :lot" },
		{ "station", filter->station, "station = :station" },
		{ "fixture", filter->fixture, "lower(fixture) = lower(:fixture)" },
	};
	struct wf_db_value values[WF_COUNT(terms) + 1] = { 0 };
	struct wf_buffer sql = { 0 };

	WF_TRY(parse_time(filter->since, false, since, err));
	WF_TRY(parse_time(filter->until, true, until, err));
	wf_buffer_printf(&sql, "WITH chosen AS NOT MATERIALIZED (SELECT * FROM records WHERE %s",
			 filter->simulated_only ? "simulated = 1" : "true");
	/* Only the terms in use, so that the engine sees when the index of serials will serve. */
	for (size_t i = 0, used = 0; i < WF_COUNT(terms); i++) {
		if (!terms[i].text)
			continue;
		values[used++] = (struct wf_db_value){ terms[i].name, .text = terms[i].text };
		wf_buffer_printf(&sql, " AND %s", terms[i].sql);
	}
	wf_buffer_printf(&sql, ") SELECT %s FROM chosen r WHERE true %s", selection->columns,
			 selection->rest);

	enum wf_status status = wf_buffer_status(&sql, err);
	if (status == WF_OK)
		status = wf_db_run(journal,
				   &(struct wf_db_query){ sql.data, selection->record, values,
							  selection->each_row, selection->context },
				   err);
	wf_buffer_free(&sql);
	return status;
}

enum wf_status wf_db_choice(const struct wf_db_value *cell, const char *const *names, size_t count,
			    unsigned *choice, struct wf_error *err)
{
	const char *text = wf_db_text(cell);

	for (*choice = 0; *choice < count; ++*choice)
		if (strcmp(names[*choice], text) == 0)
			return WF_OK;
	return wf_fail(err, WF_BAD_INPUT, 0,
		       "the journal is damaged: a record has the unknown word '%s'", text);
}
