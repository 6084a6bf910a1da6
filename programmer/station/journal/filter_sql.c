#include "programmer/station/journal/filter_sql.h"

#include <stdio.h>
#include <string.h>

static enum wf_status copy_time(sqlite3_stmt *row, void *utc, struct wf_error *err)
{
	(void)err;
	snprintf(utc, WF_TIME_TEXT, "%s", wf_db_text(row, 0));
	return WF_OK;
}

/* SQLite alone would also take "now", a bare number and the 31st of February. */
static enum wf_status parse_time(struct wf_journal *journal, const char *text, bool end_of_day,
				 char utc[WF_TIME_TEXT], struct wf_error *err)
{
	const bool date_only = text && strlen(text) == strlen("YYYY-MM-DD");
	const struct wf_db_value values[] = {
		{ ":text", .text = text },
		{ ":shift", .text = date_only && end_of_day ? "+1 day" : "+0 days" },
		{ 0 }
	};

	utc[0] = '\0';
	if (!text)
		return WF_OK;
	WF_TRY(wf_db_run(
		journal,
		&(struct wf_db_query){
			.sql = "SELECT strftime('%Y-%m-%dT%H:%M:%fZ', :text, :shift) "
			       "WHERE date(substr(:text, 1, 10), '+0 days') = substr(:text, 1, 10)",
			.values = values,
			.each_row = copy_time,
			.context = utc },
		err));
	if (!utc[0])
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "'%s' is not a time; write 2026-03-01, 2026-03-01T14:30 (UTC) or "
			       "2026-03-01T14:30+08:00",
			       text);
	return WF_OK;
}

/* Only the terms in use, so that SQLite sees when the index of serials will serve. */
static void write_terms(const struct wf_filter *filter, struct wf_buffer *sql)
{
	if (filter->serial)
		wf_buffer_puts(sql, " AND serial = :serial");
	if (filter->since)
		wf_buffer_puts(sql, " AND time >= :since");
	if (filter->until)
		wf_buffer_puts(sql, " AND time < :until");
	if (filter->job)
		wf_buffer_puts(sql, " AND (job = :job OR length(:job) >= 8 AND instr(job_sha256, "
				    "lower(:job)) = 1)");
	if (filter->result)
		wf_buffer_puts(sql, " AND " WF_SQL_RESULT " = :result");
	if (filter->simulated_only)
		wf_buffer_puts(sql, " AND simulated");
}

enum wf_status wf_db_select(struct wf_journal *journal, const struct wf_filter_sql *selection,
			    struct wf_error *err)
{
	const struct wf_filter *filter = selection->filter;
	char since[WF_TIME_TEXT], until[WF_TIME_TEXT];
	const struct wf_db_value values[] = {
		{ ":serial", .text = filter->serial }, { ":since", .text = since },
		{ ":until", .text = until },	       { ":job", .text = filter->job },
		{ ":result", .text = filter->result }, { 0 }
	};
	struct wf_buffer sql = { 0 };

	WF_TRY(parse_time(journal, filter->since, false, since, err));
	WF_TRY(parse_time(journal, filter->until, true, until, err));
	wf_buffer_puts(&sql, "WITH chosen AS NOT MATERIALIZED (SELECT * FROM records WHERE 1");
	write_terms(filter, &sql);
	wf_buffer_printf(&sql, ") SELECT %s FROM chosen r WHERE 1 %s", selection->columns,
			 selection->rest);

	enum wf_status status = wf_buffer_status(&sql, err);
	if (status == WF_OK)
		status = wf_db_run(journal,
				   &(struct wf_db_query){ .sql = sql.data,
							  .values = values,
							  .each_row = selection->each_row,
							  .context = selection->context },
				   err);
	wf_buffer_free(&sql);
	return status;
}

enum wf_status wf_db_choice(sqlite3_stmt *row, int column, const char *const *names, size_t count,
			    unsigned *choice, struct wf_error *err)
{
	const char *text = wf_db_text(row, column);

	for (*choice = 0; *choice < count; ++*choice)
		if (strcmp(names[*choice], text) == 0)
			return WF_OK;
	return wf_fail(err, WF_BAD_INPUT, 0,
		       "the journal is damaged: a record has the unknown word '%s'", text);
}
