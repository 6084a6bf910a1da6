#include "programmer/station/journal/database.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "programmer/station/journal/schema.h"

const char *wf_db_text(const struct wf_db_value *cell)
{
	return cell->text ? cell->text : "";
}

double wf_db_number(const struct wf_db_value *cell)
{
	return cell->is_number ? cell->number : NAN;
}

static struct wf_db_value value_of(const struct wf_field *field, const struct wf_record *record)
{
	if (wf_field_is_text(field))
		return (struct wf_db_value){ .text = wf_field_text(field, record) };

	const double number = wf_field_number(field, record);
	return (struct wf_db_value){ .is_number = !isnan(number), .number = number };
}

struct wf_db_value wf_db_parameter(const struct wf_db_query *query, const char *name, size_t index)
{
	if (!name)
		return query->values[index];
	for (const struct wf_db_value *value = query->values; value && value->name; value++)
		if (strcmp(value->name, name) == 0)
			return *value;
	for (size_t i = 0; query->record && i < wf_record_field_count; i++)
		if (strcmp(wf_record_fields[i].name, name) == 0)
			return value_of(&wf_record_fields[i], query->record);
	return (struct wf_db_value){ 0 };
}

enum wf_status wf_db_check_version(int64_t version, struct wf_error *err)
{
	if (version <= WF_JOURNAL_VERSION)
		return WF_OK;
	return wf_fail(err, WF_BAD_INPUT, 0,
		       "the journal is of version %lld, and this wfprog knows versions up to %d; "
		       "use a newer wfprog",
		       (long long)version, WF_JOURNAL_VERSION);
}

enum wf_status wf_db_run(struct wf_journal *journal, const struct wf_db_query *query,
			 struct wf_error *err)
{
	return journal->engine->run(journal, query, err);
}

static enum wf_status take_integer(const struct wf_db_value *row, void *value, struct wf_error *err)
{
	(void)err;
	*(int64_t *)value = (int64_t)row->number;
	return WF_OK;
}

enum wf_status wf_db_integer(struct wf_journal *journal, struct wf_db_query query, int64_t *value,
			     struct wf_error *err)
{
	*value = 0;
	query.each_row = take_integer;
	query.context = value;
	return wf_db_run(journal, &query, err);
}

enum wf_status wf_db_write(struct wf_journal *journal, wf_db_work *work, void *context,
			   struct wf_error *err)
{
	struct wf_error unused = { 0 };
	enum wf_status status = journal->engine->begin(journal, err);

	if (status == WF_OK)
		status = work(journal, context, err);
	if (status == WF_OK)
		status = journal->engine->execute(journal, "COMMIT", err);
	/* After some errors the engine has rolled back by itself, and then this fails. */
	if (status != WF_OK)
		journal->engine->execute(journal, "ROLLBACK", &unused);
	return status;
}

enum wf_status wf_db_lock(struct wf_journal *journal, const char *key, struct wf_error *err)
{
	const struct wf_db_value values[] = { { "key", .text = key }, { 0 } };
	const struct wf_db_query query = { journal->engine->lock_key_sql, .values = values };

	return query.sql ? wf_db_run(journal, &query, err) : WF_OK;
}

static bool begins_with(const char *text, const char *start)
{
	return strncmp(text, start, strlen(start)) == 0;
}

enum wf_status wf_db_open(const char *address, enum wf_db_access access, const struct wf_run *run,
			  struct wf_journal **journal, struct wf_error *err)
{
	const bool server =
		begins_with(address, "postgresql://") || begins_with(address, "postgres://");

	*journal = NULL;
	/* Taken for a file's name, a mistyped address would be shown with its password. */
	if (!server && (strstr(address, ":/") || strstr(address, "password=")) &&
	    strpbrk(address, "@="))
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "a journal is a file, or an address such as "
			       "postgresql://user@host/database");

	struct wf_journal *opened = calloc(1, sizeof(*opened));
	if (!opened)
		return wf_no_memory(err);
	opened->engine = server ? &wf_db_postgres : &wf_db_sqlite;
	opened->access = access;
	opened->run = run;
	opened->address = strdup(address);
	snprintf(opened->name, sizeof(opened->name), "%s", server ? "postgresql://" : address);
	pthread_mutex_init(&opened->writing, NULL);

	const enum wf_status status =
		opened->address ? opened->engine->open(opened, err) : wf_no_memory(err);
	if (status != WF_OK) {
		wf_error_blame(err, opened->name);
		wf_journal_close(opened);
		return status;
	}
	*journal = opened;
	return WF_OK;
}

void wf_journal_checkpoint(struct wf_journal *journal)
{
	if (!journal->engine->checkpoint)
		return;
	pthread_mutex_lock(&journal->writing);
	journal->engine->checkpoint(journal);
	pthread_mutex_unlock(&journal->writing);
}

bool wf_journal_reconnects(const struct wf_journal *journal)
{
	return journal->engine == &wf_db_postgres;
}

void wf_journal_close(struct wf_journal *journal)
{
	if (!journal)
		return;
	journal->engine->close(journal);
	pthread_mutex_destroy(&journal->writing);
	free(journal->address);
	free(journal);
}
