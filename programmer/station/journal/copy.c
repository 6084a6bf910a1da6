/*
 * Each table is read from one snapshot of the source into a temporary table of the target, many
 * rows to a statement. The target's engine then compares the two, and takes what is new.
 */
#include "programmer/station/journal/copy.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "formats/file.h"
#include "programmer/station/journal/database.h"

enum {
	BATCH_VALUES = 900 /* SQLite may be built to take no more than 999 */
};

#define UNIT_OUTCOME                                                                               \
	"result, panel, burnt, cause, reason, exit_code, vcom_volts, readings, temperature_c, "    \
	"user_id, seconds, steps, fixture, adapter, image, options_before, part_burnt"

/* In an order that satisfies their references. */
static const struct table {
	const char *name, *key, *columns;
	const char *identity; /* text that is the same in any copy of a row */
} tables[] = {
	{ "runs", "run",
	  "run, station, operator, job, chip, tool_version, job_sha256, image_sha256, vcom_min, "
	  "vcom_max, lot",
	  "coalesce(station, '') || coalesce(operator, '') || coalesce(lot, '') || "
	  "coalesce(job_sha256, '') || coalesce(image_sha256, '')" },
	{ "images", "image", "image, sha256, bytes", "sha256" },
	{ "units", "id", "id, run, serial, simulated, attempt, time, " UNIT_OUTCOME,
	  "serial || time" },
};

/* A unit that was in a fixture at the last copy has moved on since. */
static const char catch_up_sql[] =
	"UPDATE units SET (" UNIT_OUTCOME ") = (SELECT " UNIT_OUTCOME
	" FROM incoming WHERE id = units.id) WHERE result IN ('running', 'interrupted') "
	"AND EXISTS (SELECT 1 FROM incoming WHERE id = units.id "
	"AND (result != 'running' OR burnt >= units.burnt))";

struct copy {
	struct wf_journal *source, *target;
	struct wf_copy_counts *counts;
	size_t columns;				/* of the table in hand */
	struct wf_db_value batch[BATCH_VALUES]; /* owns its texts and blobs */
	size_t held;
};

/* On the target. `value` takes the statement's result, if it has one. */
static enum wf_status ask(struct copy *copy, int64_t *value, struct wf_error *err,
			  const char *format, ...) WF_PRINTF(4, 5);

static enum wf_status ask(struct copy *copy, int64_t *value, struct wf_error *err,
			  const char *format, ...)
{
	char sql[1024];
	va_list args;

	va_start(args, format);
	vsnprintf(sql, sizeof(sql), format, args);
	va_end(args);
	return wf_db_integer(copy->target, (struct wf_db_query){ .sql = sql }, value, err);
}

static void empty_batch(struct copy *copy)
{
	while (copy->held) {
		const struct wf_db_value *value = &copy->batch[--copy->held];

		free((void *)value->text);
		free((void *)value->blob);
	}
}

static enum wf_status send_batch(struct copy *copy, struct wf_error *err)
{
	struct wf_buffer sql = { 0 };

	if (!copy->held)
		return WF_OK;
	wf_buffer_puts(&sql, "INSERT INTO incoming VALUES (?");
	for (size_t i = 1; i < copy->held; i++)
		wf_buffer_puts(&sql, i % copy->columns ? ",?" : "),(?");
	wf_buffer_putc(&sql, ')');

	enum wf_status status = wf_buffer_status(&sql, err);
	if (status == WF_OK)
		status = wf_db_run(copy->target,
				   &(struct wf_db_query){ sql.data, .values = copy->batch }, err);
	wf_buffer_free(&sql);
	empty_batch(copy);
	return status;
}

static enum wf_status hold_row(const struct wf_db_value *row, void *context, struct wf_error *err)
{
	struct copy *copy = context;

	for (size_t i = 0; i < copy->columns; i++) {
		struct wf_db_value *value = &copy->batch[copy->held++];
		struct wf_buffer bytes = { 0 };

		*value = row[i];
		if (row[i].text) {
			wf_buffer_puts(&bytes, row[i].text);
			value->text = bytes.data;
		} else if (row[i].blob) {
			wf_buffer_append(&bytes, row[i].blob, row[i].size);
			value->blob = bytes.data;
		}
		WF_TRY(wf_buffer_status(&bytes, err));
	}
	return copy->held + copy->columns > BATCH_VALUES ? send_batch(copy, err) : WF_OK;
}

static enum wf_status stage(struct copy *copy, const struct table *table, struct wf_error *err)
{
	char sql[512];
	int64_t none;

	copy->columns = 1;
	for (const char *c = table->columns; *c; c++)
		copy->columns += *c == ',';
	WF_TRY(ask(copy, &none, err, "CREATE TEMP TABLE incoming AS SELECT %s FROM %s LIMIT 0",
		   table->columns, table->name));
	snprintf(sql, sizeof(sql), "SELECT %s FROM %s", table->columns, table->name);
	WF_TRY(wf_db_run(copy->source,
			 &(struct wf_db_query){ sql, .each_row = hold_row, .context = copy }, err));
	WF_TRY(send_batch(copy, err));
	WF_TRY(ask(copy, &none, err, "CREATE UNIQUE INDEX incoming_key ON incoming (%s)",
		   table->key));
	return ask(copy, &none, err, "ANALYZE incoming");
}

static enum wf_status merge(struct copy *copy, const struct table *table, struct wf_error *err)
{
	const char *name = table->name, *key = table->key;
	int64_t arrived, present, shared, none;

	WF_TRY(ask(copy, &arrived, err, "SELECT count(*) FROM incoming"));
	WF_TRY(ask(copy, &present, err, "SELECT count(*) FROM %s", name));
	WF_TRY(ask(copy, &shared, err,
		   "SELECT count(*) FROM (SELECT %s, %s AS mark FROM incoming) a "
		   "JOIN (SELECT %s, %s AS mark FROM %s) b USING (%s, mark)",
		   key, table->identity, key, table->identity, name, key));
	if (shared < arrived && shared < present)
		return wf_fail(err, WF_REFUSED, 0,
			       "%s has records of its own, and two journals cannot be merged; copy "
			       "to a new one",
			       copy->target->name);
	*copy->counts = (struct wf_copy_counts){ arrived, arrived - shared };
	return ask(copy, &none, err,
		   "INSERT INTO %s (%s) SELECT * FROM incoming "
		   "WHERE NOT EXISTS (SELECT 1 FROM %s WHERE %s = incoming.%s)",
		   name, table->columns, name, key, key);
}

static enum wf_status execute(struct wf_journal *journal, const char *sql, struct wf_error *err)
{
	return sql ? journal->engine->execute(journal, sql, err) : WF_OK;
}

static enum wf_status copy_tables(struct wf_journal *target, void *context, struct wf_error *err)
{
	struct copy *copy = context;

	WF_TRY(execute(target, target->engine->lock_all_sql, err));
	WF_TRY(execute(copy->source, copy->source->engine->snapshot_sql, err));
	for (size_t i = 0; i < WF_COUNT(tables); i++) {
		WF_TRY(stage(copy, &tables[i], err));
		WF_TRY(merge(copy, &tables[i], err));
		if (strcmp(tables[i].name, "units") == 0)
			WF_TRY(execute(target, catch_up_sql, err));
		WF_TRY(execute(target, "DROP TABLE incoming", err));
	}
	return execute(target, target->engine->skip_ids_sql, err);
}

enum wf_status wf_journal_copy(const char *source, const char *target,
			       struct wf_copy_counts *counts, struct wf_error *err)
{
	struct copy copy = { .counts = counts };

	if (strcmp(source, target) == 0 || wf_same_file(source, target))
		return wf_fail(err, WF_BAD_INPUT, 0, "a journal cannot be copied to itself");

	enum wf_status status = wf_db_open(source, WF_DB_READ, NULL, &copy.source, err);
	if (status == WF_OK)
		status = wf_db_open(target, WF_DB_CREATE, NULL, &copy.target, err);
	if (status == WF_OK)
		status = wf_db_write(copy.target, copy_tables, &copy, err);
	empty_batch(&copy);
	wf_journal_close(copy.target);
	wf_journal_close(copy.source);
	return status;
}
