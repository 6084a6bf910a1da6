#include "programmer/station/journal/journal.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "libwf/base/words.h"
#include "programmer/station/journal/filter_sql.h"

enum {
	RECONNECT_S = 3, /* enough for a server to restart */
	RECONNECT_PAUSE_US = 200000
};

struct beginning {
	const struct wf_numbering *numbering;
	struct wf_record *record;
	struct wf_history *history;
};

struct update {
	const struct wf_record *record;
	const uint8_t *otp;
	size_t otp_size;
};

struct disposal {
	const struct wf_disposition *disposition;
	struct wf_record *record;
	bool known;
};

static enum wf_status insert_run(struct wf_journal *journal, const struct wf_record *record,
				 int64_t *run_id, struct wf_error *err)
{
	static const char sql[] =
		"INSERT INTO runs (station, operator, lot, job, chip, tool_version, job_sha256, "
		"image_sha256, vcom_min, vcom_max) VALUES (:station, :operator, :lot, :job, :chip, "
		":tool_version, :job_sha256, :image_sha256, :vcom_min, :vcom_max) RETURNING run";

	return wf_db_integer(journal, (struct wf_db_query){ sql, .record = record }, run_id, err);
}

static enum wf_status insert_unit(struct wf_journal *journal, int64_t run_id,
				  struct wf_record *record, struct wf_error *err)
{
	static const char sql[] =
		"INSERT INTO units (run, serial, simulated, attempt, time, result, panel, burnt, "
		"reason, user_id, fixture) VALUES (:run, :serial, :simulated, :attempt, :time, "
		":result, :panel, :burnt, :reason, :user_id, :fixture) RETURNING id";
	const struct wf_db_value values[] = { { "run", WF_DB_NUMBER(run_id) }, { 0 } };

	return wf_db_integer(journal, (struct wf_db_query){ sql, record, .values = values },
			     &record->id, err);
}

static enum wf_status start_run(struct wf_journal *journal, void *context, struct wf_error *err)
{
	/* The first term lets SQLite see that the index of unfinished units will serve. */
	static const char sql[] = "UPDATE units SET result = 'interrupted' "
				  "WHERE result IN ('running', 'interrupted') "
				  "AND result = 'running' AND NOT is_live(run)";
	struct wf_record record;

	(void)context;
	wf_record_init(&record, journal->run);
	WF_TRY(wf_db_lock(journal, "starting a run", err));
	WF_TRY(insert_run(journal, &record, &journal->run_id, err));
	WF_TRY(journal->engine->mark_live(journal, journal->run_id, err));
	return wf_db_run(journal, &(struct wf_db_query){ .sql = sql }, err);
}

enum wf_status wf_journal_open(const char *address, const struct wf_run *run,
			       struct wf_journal **journal, struct wf_error *err)
{
	WF_TRY(wf_db_open(address, run ? WF_DB_CREATE : WF_DB_READ, run, journal, err));
	if (!run)
		return WF_OK;

	const enum wf_status status = wf_db_write(*journal, start_run, NULL, err);
	if (status != WF_OK) {
		wf_journal_close(*journal);
		*journal = NULL;
	}
	return status;
}

/* As a new run, so that the units of the old one count as interrupted, just as after a kill. */
static enum wf_status reconnect(struct wf_journal *journal, struct wf_error *err)
{
	const double deadline = wf_seconds_now() + RECONNECT_S;

	/* An empty database is not the journal that this station was using. */
	journal->access = WF_DB_WRITE;
	for (;;) {
		*err = (struct wf_error){ 0 };

		enum wf_status status = journal->engine->open(journal, err);
		if (status == WF_OK)
			status = wf_db_write(journal, start_run, NULL, err);
		journal->lost = status != WF_OK;
		if (journal->lost)
			journal->engine->close(journal);
		if (!journal->lost || wf_seconds_now() > deadline)
			return status;
		wf_host_sleep_us(RECONNECT_PAUSE_US);
	}
}

static enum wf_status count_past(const struct wf_db_value *row, void *context, struct wf_error *err)
{
	char *serial = context;
	const size_t prefix = wf_serial_prefix(serial);

	snprintf(serial + prefix, WF_SERIAL_MAX + 1 - prefix, "%s", wf_db_text(row));
	return wf_serial_next(serial, err);
}

/* One past the highest serial of the counter's form, so that a restart carries on. */
static enum wf_status draw_serial(struct wf_journal *journal, const char *counter,
				  struct wf_record *record, struct wf_error *err)
{
	static const char sql[] = "SELECT substr(serial, :digits_at) FROM units "
				  "WHERE fold(serial) BETWEEN fold(:serial) AND fold(:last) AND "
				  "simulated = :simulated "
				  "AND length(serial) = length(:last) "
				  "AND ltrim(substr(serial, :digits_at), '0123456789') = '' "
				  "ORDER BY fold(serial) DESC LIMIT 1";
	const size_t prefix = wf_serial_prefix(counter);
	char last[WF_SERIAL_MAX + 1];

	snprintf(record->serial, sizeof(record->serial), "%s", counter);
	memcpy(last, record->serial, sizeof(last));
	memset(last + prefix, '9', strlen(last) - prefix);

	const struct wf_db_value values[] = { { "last", .text = last },
					      { "digits_at", WF_DB_NUMBER(prefix + 1) },
					      { 0 } };
	WF_TRY(wf_db_lock(journal, "drawing a serial", err));
	return wf_db_run(journal,
			 &(struct wf_db_query){ sql, record, values, count_past, record->serial },
			 err);
}

static enum wf_status recall_record(const struct wf_record *past, void *context,
				    struct wf_error *err)
{
	const struct beginning *beginning = context;
	struct wf_record *record = beginning->record;
	struct wf_history *history = beginning->history;

	(void)err;
	if (past->simulated != record->simulated)
		return WF_OK;
	record->attempt += past->attempt > 0;
	history->running |= past->result == WF_RESULT_RUNNING;
	history->part_burnt |= past->part_burnt;
	if (past->result == WF_RESULT_PASS)
		memcpy(history->passed_at, past->time, sizeof(history->passed_at));
	if (past->result == WF_RESULT_RELEASED)
		*history = (struct wf_history){ .vcom_volts = NAN };
	/* Version 1 also called panels scrap that were only presented under the wrong serial. */
	if (past->fate == WF_FATE_SCRAP)
		history->scrapped |=
			past->burnt || past->part_burnt || past->result == WF_RESULT_SCRAPPED;
	/* A burn that was seen to change nothing gives the serial no claim on any panel. */
	if (past->burnt && past->fate != WF_FATE_UNTOUCHED) {
		history->burnt = true;
		history->vcom_volts = past->vcom_volts;
		history->other_job = !wf_run_same_job(&past->run, &record->run);
	}
	return WF_OK;
}

static enum wf_status recall_serial(struct wf_journal *journal, struct beginning *beginning,
				    struct wf_error *err)
{
	const struct wf_filter filter = { .serial = beginning->record->serial };

	*beginning->history = (struct wf_history){ .vcom_volts = NAN };
	beginning->record->attempt = 1;
	WF_TRY(wf_db_lock(journal, filter.serial, err));
	return wf_journal_each(journal, &filter, recall_record, beginning, err);
}

static enum wf_status take_serial(const struct wf_db_value *row, void *serial, struct wf_error *err)
{
	(void)err;
	snprintf(serial, WF_SERIAL_MAX + 1, "%s", wf_db_text(row));
	return WF_OK;
}

/* An ID is held by a unit in a fixture, and for good by one that may have been burnt with it. */
static enum wf_status claim_user_id(struct wf_journal *journal, const struct beginning *beginning,
				    struct wf_error *err)
{
	static const char sql[] =
		"SELECT serial FROM units WHERE user_id = :user_id AND simulated = :simulated "
		"AND fold(serial) != fold(:serial) AND (burnt = 1 AND panel != 'untouched' "
		"OR " WF_SQL_RESULT " IN ('pass', 'running'))";
	const char *template_text = beginning->numbering->user_id;
	struct wf_record *record = beginning->record;
	char *holder = beginning->history->id_holder;
	uint8_t user_id[WF_JOB_USER_ID_SIZE];
	struct wf_error unit_says_why = { 0 };

	if (!template_text ||
	    wf_user_id_make(template_text, record->serial, user_id, &unit_says_why) != WF_OK)
		return WF_OK;
	wf_format_hex(user_id, sizeof(user_id), record->user_id);
	WF_TRY(wf_db_lock(journal, record->user_id, err));
	WF_TRY(wf_db_run(journal, &(struct wf_db_query){ sql, record, NULL, take_serial, holder },
			 err));
	if (holder[0])
		record->user_id[0] = '\0';
	return WF_OK;
}

static enum wf_status add_unit(struct wf_journal *journal, void *context, struct wf_error *err)
{
	struct beginning *beginning = context;

	if (!beginning->record->serial[0])
		WF_TRY(draw_serial(journal, beginning->numbering->counter, beginning->record, err));
	WF_TRY(recall_serial(journal, beginning, err));
	WF_TRY(claim_user_id(journal, beginning, err));
	return insert_unit(journal, journal->run_id, beginning->record, err);
}

enum wf_status wf_journal_begin(struct wf_journal *journal, const struct wf_numbering *numbering,
				struct wf_record *record, struct wf_history *history,
				struct wf_error *err)
{
	struct beginning beginning = { numbering, record, history };
	const struct wf_record given = *record;

	pthread_mutex_lock(&journal->writing);
	enum wf_status status = wf_db_write(journal, add_unit, &beginning, err);
	if (journal->lost && (status = reconnect(journal, err)) == WF_OK) {
		*record = given;
		status = wf_db_write(journal, add_unit, &beginning, err);
	}
	pthread_mutex_unlock(&journal->writing);
	if (status != WF_OK)
		record->id = 0;
	return status;
}

static enum wf_status store_image(struct wf_journal *journal, const struct update *update,
				  int64_t *image, struct wf_error *err)
{
	const struct wf_db_value values[] = {
		{ "bytes", .blob = update->otp, .size = update->otp_size }, { 0 }
	};
	const struct wf_db_query find = {
		"SELECT image FROM images WHERE sha256 = :otp_before_sha256",
		.record = update->record
	};
	const struct wf_db_query add = {
		"INSERT INTO images (sha256, bytes) "
		"VALUES (:otp_before_sha256, :bytes) ON CONFLICT DO NOTHING",
		update->record, .values = values
	};

	WF_TRY(wf_db_integer(journal, find, image, err));
	if (*image)
		return WF_OK;
	WF_TRY(wf_db_run(journal, &add, err));
	return wf_db_integer(journal, find, image, err);
}

static enum wf_status store_unit(struct wf_journal *journal, void *context, struct wf_error *err)
{
	static const char sql[] =
		"UPDATE units SET result = :result, panel = :panel, burnt = :burnt, "
		"part_burnt = :part_burnt, cause = :cause, reason = :reason, exit_code = "
		":exit_code, "
		"vcom_volts = :vcom_volts, readings = :readings, temperature_c = :temperature_c, "
		"user_id = :user_id, seconds = :seconds, steps = :steps, adapter = :adapter, "
		"options_before = :options_before, image = :image "
		"WHERE id = :id AND run = :run AND result = 'running' RETURNING 1";
	const struct update *update = context;
	int64_t image = 0, stored;

	if (update->record->otp_before[0])
		WF_TRY(store_image(journal, update, &image, err));

	const struct wf_db_value values[] = {
		{ "image", .is_number = image != 0, .number = (double)image },
		{ "run", WF_DB_NUMBER(journal->run_id) },
		{ 0 },
	};
	WF_TRY(wf_db_integer(journal, (struct wf_db_query){ sql, update->record, .values = values },
			     &stored, err));
	if (!stored)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "this unit has lost its claim in the journal: the connection broke, "
			       "or another program changed its record");
	return WF_OK;
}

enum wf_status wf_journal_update(struct wf_journal *journal, const struct wf_record *record,
				 const uint8_t *otp_before, size_t otp_size, struct wf_error *err)
{
	struct update update = { record, otp_before, otp_size };

	pthread_mutex_lock(&journal->writing);
	const enum wf_status status = wf_db_write(journal, store_unit, &update, err);
	pthread_mutex_unlock(&journal->writing);
	return status;
}

/* NULL needs a term of its own, for the index to serve. */
enum wf_status wf_journal_find_twin(struct wf_journal *journal, const struct wf_record *record,
				    bool only_other_images, char twin[WF_SERIAL_MAX + 1],
				    struct wf_error *err)
{
	const bool has_vcom = !isnan(record->vcom_volts);
	/* Two images that differ only in the VCOM that a job replaces give the same OTP. */
	const char *image = has_vcom ? "true" : "image_sha256 = :image_sha256";
	char sql[320];

	snprintf(sql, sizeof(sql),
		 "SELECT serial FROM records WHERE result = 'pass' AND simulated = :simulated "
		 "AND fold(serial) != fold(:serial) AND chip = :chip AND %s AND %s AND %s LIMIT 1",
		 record->user_id[0] ? "user_id = :user_id" : "user_id IS NULL",
		 has_vcom ? "vcom_volts = :vcom_volts" : "vcom_volts IS NULL",
		 only_other_images ? "image_sha256 != :image_sha256" : image);
	twin[0] = '\0';
	pthread_mutex_lock(&journal->writing);
	const enum wf_status status = wf_db_run(
		journal, &(struct wf_db_query){ sql, record, NULL, take_serial, twin }, err);
	pthread_mutex_unlock(&journal->writing);
	return status;
}

/* The decision goes under the job and lot of the serial's last record, a real one if it has any. */
static enum wf_status follow_record(const struct wf_record *past, void *context,
				    struct wf_error *err)
{
	struct disposal *disposal = context;
	struct wf_record *record = disposal->record;

	(void)err;
	if (disposal->known && past->simulated && !record->simulated)
		return WF_OK;
	wf_record_init(record, &past->run);
	memcpy(record->serial, past->serial, sizeof(record->serial));
	record->simulated = past->simulated;
	disposal->known = true;
	return WF_OK;
}

static const char *objection_to(enum wf_result decision, const struct wf_history *history)
{
	if (history->running)
		return "is in a fixture right now";
	if (decision == WF_RESULT_SCRAPPED)
		return history->scrapped ? "is scrapped already" : NULL;
	if (history->passed_at[0])
		return "has passed, and a serial passes only once; give the new panel another";
	return history->burnt || history->scrapped ? NULL : "is free already";
}

static enum wf_status add_disposition(struct wf_journal *journal, void *context,
				      struct wf_error *err)
{
	struct disposal *disposal = context;
	const struct wf_disposition *given = disposal->disposition;
	const struct wf_filter filter = { given->serial, .simulated_only = given->simulated };
	struct wf_record *record = disposal->record;
	struct wf_history history;
	int64_t run_id;

	WF_TRY(wf_journal_each(journal, &filter, follow_record, disposal, err));
	if (!disposal->known)
		return wf_fail(err, WF_FOUND, 0, "the journal has no record of %s", given->serial);
	WF_TRY(recall_serial(journal, &(struct beginning){ NULL, record, &history }, err));

	const char *objection = objection_to(given->result, &history);
	if (objection)
		return wf_fail(err, WF_REFUSED, 0, "%s %s", record->serial, objection);
	if (!wf_copy_text(record->reason, sizeof(record->reason), given->reason))
		return wf_fail(err, WF_BAD_INPUT, 0, "a reason has at most %zu bytes",
			       sizeof(record->reason) - 1);
	record->attempt = 0;
	record->result = given->result;
	record->fate = given->result == WF_RESULT_SCRAPPED ? WF_FATE_SCRAP : WF_FATE_UNTOUCHED;
	wf_copy_text(record->run.station, sizeof(record->run.station), given->station);
	wf_copy_text(record->run.operator_name, sizeof(record->run.operator_name),
		     given->operator_name);
	wf_copy_text(record->run.tool_version, sizeof(record->run.tool_version), WF_VERSION);
	WF_TRY(insert_run(journal, record, &run_id, err));
	return insert_unit(journal, run_id, record, err);
}

enum wf_status wf_journal_dispose(const char *address, const struct wf_disposition *disposition,
				  struct wf_record *record, struct wf_error *err)
{
	struct disposal disposal = { disposition, record, false };
	struct wf_journal *journal;

	WF_TRY(wf_db_open(address, WF_DB_WRITE, NULL, &journal, err));

	const enum wf_status status = wf_db_write(journal, add_disposition, &disposal, err);
	wf_journal_close(journal);
	return status;
}
