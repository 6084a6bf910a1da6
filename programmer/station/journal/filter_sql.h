/* A filter as SQL; shared by the look-ups and the statistics. */
#ifndef WF_PROGRAMMER_STATION_JOURNAL_FILTER_SQL_H
#define WF_PROGRAMMER_STATION_JOURNAL_FILTER_SQL_H

#include "programmer/station/journal/database.h"
#include "programmer/station/journal/query.h"

/* A record's result, for a reader that comes before the next station has marked it. */
#define WF_SQL_RESULT                                                                              \
	"CASE WHEN result != 'running' THEN result WHEN is_live(run) THEN result "                 \
	"ELSE 'interrupted' END"
/* For a subquery on the units, about the record `r`. */
#define WF_SQL_SAME_SERIAL "fold(serial) = fold(r.serial) AND simulated = r.simulated"

/* SELECT `columns` FROM chosen r WHERE true `rest`; `chosen` is the records that the filter takes.
 */
struct wf_filter_sql {
	const char *columns;
	const struct wf_filter *filter;
	const char *rest;
	wf_db_row *each_row;
	void *context;
	const struct wf_record *record; /* for the parameters of `rest`; or NULL */
};

enum wf_status wf_db_select(struct wf_journal *journal, const struct wf_filter_sql *selection,
			    struct wf_error *err);
/* The enum value that a column names. */
enum wf_status wf_db_choice(const struct wf_db_value *cell, const char *const *names, size_t count,
			    unsigned *choice, struct wf_error *err);

#endif
