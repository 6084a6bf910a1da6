/*
 * The record of every unit, in an SQLite file or on a PostgreSQL server. Several processes may
 * share a journal. A process opens it once, and its threads may then use the calls here together.
 * Whatever a call has written is on the disk when it returns.
 */
#ifndef WF_PROGRAMMER_STATION_JOURNAL_JOURNAL_H
#define WF_PROGRAMMER_STATION_JOURNAL_JOURNAL_H

#include "programmer/station/journal/record.h"

struct wf_journal;

/* What a serial's earlier records mean for this attempt. Simulated and real serials never meet. */
struct wf_history {
	bool running;			   /* a live station is at work on it now */
	char passed_at[WF_TIME_TEXT];	   /* empty if it has not passed */
	char id_holder[WF_SERIAL_MAX + 1]; /* another serial that has its user ID; or empty */

	/* Since it was last released: */
	bool scrapped;
	bool burnt;	 /* an attempt may have changed a panel's OTP */
	bool part_burnt; /* one is known to have */
	/* Of the last that may have: */
	double vcom_volts; /* or NAN */
	bool other_job;	   /* its job or image is not this run's */
};

/* What a station knows of serials before it has one. */
struct wf_numbering {
	const char *counter; /* its first serial; or NULL */
	const char *user_id; /* the template, if it makes each serial an ID of its own; or NULL */
};

/* A person's decision on a serial. */
struct wf_disposition {
	enum wf_result result; /* scrapped or released */
	const char *serial, *reason;
	bool simulated; /* the simulated serial is meant, even if there is a real one */
	const char *station, *operator_name;
};

typedef enum wf_status wf_record_visitor(const struct wf_record *record, void *context,
					 struct wf_error *err);

/*
 * `address` is a file's path, or postgresql://... With a `run`, which it borrows, creates or
 * migrates the journal if need be, and records that a station has started. With NULL, only reads.
 * What is no journal, or one of a newer version, is refused and left as it is.
 */
enum wf_status wf_journal_open(const char *address, const struct wf_run *run,
			       struct wf_journal **journal, struct wf_error *err);
/* NULL is harmless. */
void wf_journal_close(struct wf_journal *journal);
/* Whether a failure may pass: wf_journal_begin() connects to a server again by itself. */
bool wf_journal_reconnects(const struct wf_journal *journal);
/* For a pause in the work: brings a journal's file up to date with its log. */
void wf_journal_checkpoint(struct wf_journal *journal);
/* Whether the path is an SQLite database, or kept beside one. Ask before opening any journal. */
bool wf_journal_owns_file(const char *path);

/*
 * In one transaction: claims the serial and its user ID, looks up their history, and adds the
 * record, giving it an id and an attempt. A record without a serial gets the counter's next.
 */
enum wf_status wf_journal_begin(struct wf_journal *journal, const struct wf_numbering *numbering,
				struct wf_record *record, struct wf_history *history,
				struct wf_error *err);
/*
 * Stores the record as it now stands, with the bytes that its `otp_before` is the hash of, if any.
 * It fails if the connection has been lost since the record began, for the claim went with it.
 */
enum wf_status wf_journal_update(struct wf_journal *journal, const struct wf_record *record,
				 const uint8_t *otp_before, size_t otp_size, struct wf_error *err);

/* The burns that may have left a panel unfinished, but for those that the record carries on. */
enum wf_status wf_journal_each_unfinished(struct wf_journal *journal,
					  const struct wf_record *record, wf_record_visitor *visit,
					  void *context, struct wf_error *err);
/* Another serial that passed with the record's chip, VCOM and user ID; or "". */
enum wf_status wf_journal_find_twin(struct wf_journal *journal, const struct wf_record *record,
				    bool only_other_images, char twin[WF_SERIAL_MAX + 1],
				    struct wf_error *err);

/* Adds the decision to the journal at that address, as a new record. */
enum wf_status wf_journal_dispose(const char *address, const struct wf_disposition *disposition,
				  struct wf_record *record, struct wf_error *err);

#endif
