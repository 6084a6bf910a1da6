/* Records and statistics out of a journal, in memory that does not grow with it. */
#ifndef WF_PROGRAMMER_STATION_JOURNAL_QUERY_H
#define WF_PROGRAMMER_STATION_JOURNAL_QUERY_H

#include "programmer/station/journal/journal.h"
#include "programmer/station/journal/spc.h"

enum {
	WF_HISTOGRAM_BINS = 512,
	WF_FIXTURE_SERIES_MAX = 4096
};

/* A bin is one VCOM code of an SSD chip wide. Bin n is centred on -n steps. */
#define WF_HISTOGRAM_STEP_VOLTS 0.025

/* { 0 } takes every record. */
struct wf_filter {
	const char *serial;
	/* ISO 8601, in UTC unless an offset is given. `until` takes in the whole of a bare date. */
	const char *since, *until;
	const char *job; /* its name, or at least 8 leading digits of its hash */
	const char *result;
	const char *lot, *station, *fixture;
	bool simulated_only;
};

struct wf_fixture_series {
	char station[WF_JOB_NAME_MAX], fixture[WF_JOB_NAME_MAX];
	struct wf_series vcom;
};

/* Real and simulated units never share a figure: where there are real ones, only they count. */
struct wf_statistics {
	bool simulated;
	int64_t simulated_left_out; /* serials */
	int64_t units;		    /* serials */
	int64_t passed, passed_first_time;
	int64_t causes[WF_CAUSE_COUNT]; /* attempts */
	double mean_seconds;		/* of passes */

	/* One VCOM a serial: that of its pass, or else its last one, if it was out of limits. */
	struct wf_series vcom;
	int64_t histogram[WF_HISTOGRAM_BINS];
	struct wf_fixture_series *fixtures; /* by station, then by name */
	size_t fixture_count;		    /* 0 if there are more than WF_FIXTURE_SERIES_MAX */
};

/* Oldest first. A failure of the visitor ends the walk. */
enum wf_status wf_journal_each(struct wf_journal *journal, const struct wf_filter *filter,
			       wf_record_visitor *visit, void *context, struct wf_error *err);
/* The interrupted units that no later attempt has settled. */
enum wf_status wf_journal_each_interrupted(struct wf_journal *journal, bool simulated,
					   wf_record_visitor *visit, void *context,
					   struct wf_error *err);
/* Free the statistics whatever the status. */
enum wf_status wf_journal_statistics(struct wf_journal *journal, const struct wf_filter *filter,
				     struct wf_statistics *statistics, struct wf_error *err);
void wf_statistics_free(struct wf_statistics *statistics);

#endif
