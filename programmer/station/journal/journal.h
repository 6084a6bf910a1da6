/*
 * The record of every unit, in SQLite. Several processes on one machine may share a journal. A
 * process opens it once, and its threads may then write through that one handle together.
 * Whatever a call has written is on the disk when it returns.
 */
#ifndef WF_PROGRAMMER_STATION_JOURNAL_JOURNAL_H
#define WF_PROGRAMMER_STATION_JOURNAL_JOURNAL_H

#include "programmer/station/journal/record.h"

struct wf_journal;

/* What a serial's earlier attempts mean for this one. Simulated and real serials never meet. */
struct wf_history {
	bool running;		      /* a live station is at work on it now */
	char passed_at[WF_TIME_TEXT]; /* empty if it has not passed */
	bool burnt;		      /* an attempt may have changed a panel's OTP */
	/* Of the last that may have: */
	double vcom_volts; /* or NAN */
	bool scrapped;
	bool other_job; /* its job or image is not this run's */
};

/*
 * With a `run`, creates the journal if need be, and records that a station has started. With NULL,
 * only reads. A file that is no journal, or one of a newer version, is refused and left as it is.
 */
enum wf_status wf_journal_open(const char *path, const struct wf_run *run,
			       struct wf_journal **journal, struct wf_error *err);
/* NULL is harmless. */
void wf_journal_close(struct wf_journal *journal);

/*
 * In one transaction: looks up the serial's history, and adds the record, giving it an id and an
 * attempt. A record without a serial gets the first unused one from `counter` on.
 */
enum wf_status wf_journal_begin(struct wf_journal *journal, const char *counter,
				struct wf_record *record, struct wf_history *history,
				struct wf_error *err);
/* Stores the record as it now stands, with the bytes that its `otp_before` is the hash of, if any.
 */
enum wf_status wf_journal_update(struct wf_journal *journal, const struct wf_record *record,
				 const uint8_t *otp_before, size_t otp_size, struct wf_error *err);

#endif
