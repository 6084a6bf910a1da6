#include "programmer/station/journal/journal.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "programmer/station/journal/database.h"

struct beginning {
	const char *counter;
	struct wf_record *record;
	struct wf_history *history;
};

struct update {
	const struct wf_record *record;
	const uint8_t *otp;
	size_t otp_size;
};

static enum wf_status mark_interrupted(struct wf_journal *journal, struct wf_error *err)
{
	return wf_db_run(
		journal,
		&(struct wf_db_query){
			.sql = "UPDATE units SET result = 'interrupted' "
			       "WHERE result IN ('running', 'interrupted') AND result = 'running' "
			       "AND NOT is_live(run)" },
		err);
}

static enum wf_status add_run(struct wf_journal *journal, void *record, struct wf_error *err)
{
	WF_TRY(wf_db_run(
		journal,
		&(struct wf_db_query){
			.sql = "INSERT INTO runs (station, operator, job, chip, tool_version, "
			       "job_sha256, "
			       "image_sha256, vcom_min, vcom_max) VALUES (:station, :operator, "
			       ":job, :chip, "
			       ":tool_version, :job_sha256, :image_sha256, :vcom_min, :vcom_max)",
			.record = record },
		err));
	WF_TRY(wf_db_mark_live(journal, sqlite3_last_insert_rowid(journal->db), err));
	return mark_interrupted(journal, err);
}

enum wf_status wf_journal_open(const char *path, const struct wf_run *run,
			       struct wf_journal **journal, struct wf_error *err)
{
	struct wf_record record;

	WF_TRY(wf_db_open(path, run != NULL, journal, err));
	if (!run)
		return WF_OK;
	wf_record_init(&record, run);

	const enum wf_status status = wf_db_write(*journal, add_run, &record, err);
	if (status != WF_OK) {
		wf_journal_close(*journal);
		*journal = NULL;
	}
	return status;
}

static enum wf_status count_past(sqlite3_stmt *row, void *context, struct wf_error *err)
{
	char *serial = context;
	const size_t prefix = wf_serial_prefix(serial);

	snprintf(serial + prefix, WF_SERIAL_MAX + 1 - prefix, "%s", wf_db_text(row, 0));
	return wf_serial_next(serial, err);
}

/* One past the highest serial of the counter's form, so that a restart carries on. */
static enum wf_status draw_serial(struct wf_journal *journal, const char *counter,
				  struct wf_record *record, struct wf_error *err)
{
	const size_t prefix = wf_serial_prefix(counter);
	char last[WF_SERIAL_MAX + 1];

	snprintf(record->serial, sizeof(record->serial), "%s", counter);
	memcpy(last, record->serial, sizeof(last));
	memset(last + prefix, '9', strlen(last) - prefix);

	const struct wf_db_value values[] = { { ":last", .text = last },
					      { ":digits_at", .number = (int64_t)prefix + 1 },
					      { 0 } };
	return wf_db_run(
		journal,
		&(struct wf_db_query){
			.sql = "SELECT substr(serial, :digits_at) AS digits FROM units "
			       "WHERE serial BETWEEN :serial AND :last AND simulated = :simulated "
			       "AND length(serial) = length(:last) AND digits NOT GLOB '*[^0-9]*' "
			       "ORDER BY serial DESC LIMIT 1",
			.record = record,
			.values = values,
			.each_row = count_past,
			.context = record->serial },
		err);
}

static enum wf_status recall_attempt(sqlite3_stmt *row, void *context, struct wf_error *err)
{
	const struct beginning *beginning = context;
	struct wf_history *history = beginning->history;
	const char *result = wf_db_text(row, 0), *fate = wf_db_text(row, 4);

	(void)err;
	beginning->record->attempt++;
	history->running |= strcmp(result, wf_result_names[WF_RESULT_RUNNING]) == 0;
	if (strcmp(result, wf_result_names[WF_RESULT_PASS]) == 0)
		snprintf(history->passed_at, sizeof(history->passed_at), "%s", wf_db_text(row, 1));
	/* A burn that was seen to change nothing gives the serial no claim on a programmed panel.
	 */
	if (sqlite3_column_int(row, 2) && strcmp(fate, wf_fate_names[WF_FATE_UNTOUCHED]) != 0) {
		history->burnt = true;
		history->vcom_volts = wf_db_number(row, 3);
		history->scrapped = strcmp(fate, wf_fate_names[WF_FATE_SCRAP]) == 0;
		history->other_job = sqlite3_column_int(row, 5) != 0;
	}
	return WF_OK;
}

static enum wf_status add_unit(struct wf_journal *journal, void *context, struct wf_error *err)
{
	struct beginning *beginning = context;
	struct wf_record *record = beginning->record;
	const struct wf_db_value values[] = { { ":run", .number = journal->run_id }, { 0 } };

	WF_TRY(mark_interrupted(journal, err));
	if (!record->serial[0])
		WF_TRY(draw_serial(journal, beginning->counter, record, err));
	WF_TRY(wf_db_run(
		journal,
		&(struct wf_db_query){
			.sql = "SELECT result, time, burnt, vcom_volts, panel, "
			       "job_sha256 != :job_sha256 OR image_sha256 != :image_sha256 FROM "
			       "records "
			       "WHERE serial = :serial AND simulated = :simulated ORDER BY id",
			.record = record,
			.each_row = recall_attempt,
			.context = beginning },
		err));
	WF_TRY(wf_db_run(journal,
			 &(struct wf_db_query){ .sql = "INSERT INTO units (run, serial, simulated, "
						       "attempt, time, result, panel, "
						       "burnt, fixture) VALUES (:run, :serial, "
						       ":simulated, :attempt, :time, :result, "
						       ":panel, :burnt, :fixture)",
						.record = record,
						.values = values },
			 err));
	record->id = sqlite3_last_insert_rowid(journal->db);
	return WF_OK;
}

enum wf_status wf_journal_begin(struct wf_journal *journal, const char *counter,
				struct wf_record *record, struct wf_history *history,
				struct wf_error *err)
{
	struct beginning beginning = { counter, record, history };

	*history = (struct wf_history){ .vcom_volts = NAN };
	record->attempt = 1;

	const enum wf_status status = wf_db_write(journal, add_unit, &beginning, err);
	if (status != WF_OK)
		record->id = 0;
	return status;
}

static enum wf_status store_unit(struct wf_journal *journal, void *context, struct wf_error *err)
{
	const struct update *update = context;
	const struct wf_db_value values[] = {
		{ ":bytes", .blob = update->otp, .size = update->otp_size }, { 0 }
	};

	if (update->record->otp_before[0])
		WF_TRY(wf_db_run(journal,
				 &(struct wf_db_query){
					 .sql = "INSERT OR IGNORE INTO images (sha256, bytes) "
						"VALUES (:otp_before_sha256, :bytes)",
					 .record = update->record,
					 .values = values },
				 err));
	WF_TRY(wf_db_run(
		journal,
		&(struct wf_db_query){
			.sql = "UPDATE units SET result = :result, panel = :panel, burnt = :burnt, "
			       "cause = :cause, reason = :reason, exit_code = :exit_code, "
			       "vcom_volts = :vcom_volts, readings = :readings, "
			       "temperature_c = :temperature_c, user_id = :user_id, seconds = "
			       ":seconds, "
			       "steps = :steps, adapter = :adapter, options_before = "
			       ":options_before, "
			       "image = (SELECT image FROM images WHERE sha256 = "
			       ":otp_before_sha256) "
			       "WHERE id = :id AND result = 'running'",
			.record = update->record },
		err));
	if (sqlite3_changes(journal->db) != 1)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "another program has changed this unit's record in the journal");
	return WF_OK;
}

enum wf_status wf_journal_update(struct wf_journal *journal, const struct wf_record *record,
				 const uint8_t *otp_before, size_t otp_size, struct wf_error *err)
{
	struct update update = { record, otp_before, otp_size };

	return wf_db_write(journal, store_unit, &update, err);
}
