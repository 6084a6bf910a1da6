#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "programmer/station/journal/filter_sql.h"

/* Only a damaged record has a VCOM beyond this. */
#define SANE_VOLTS 1000

struct tally {
	struct wf_statistics *statistics;
	double pass_seconds;
	bool too_many_fixtures;
};

enum column {
	SIMULATED,
	OPENS_SERIAL,
	RESULT,
	CAUSE,
	ATTEMPT,
	SECONDS,
	COUNTED_VCOM,
	VCOM_MIN,
	VCOM_MAX,
	STATION,
	FIXTURE
};

/* A unit still in its fixture, one only presented again, and a disposition are no part of a yield.
 */
#define IN_YIELD WF_SQL_RESULT " IN ('pass', 'fail', 'interrupted')"
/* True once for each serial. Most have one attempt, so this is far cheaper than DISTINCT. */
#define FIRST_OF_SERIAL                                                                            \
	"CASE WHEN attempt = 1 THEN true ELSE NOT EXISTS (SELECT 1 FROM chosen "                   \
	"WHERE " WF_SQL_SAME_SERIAL " AND id < r.id AND " IN_YIELD ") END"
/* Leaving out the units beyond the limits would flatter Cpk. */
#define VCOM_OF_SERIAL                                                                             \
	"CASE WHEN result = 'pass' OR cause = 'vcom-limits' AND NOT EXISTS (SELECT 1 FROM units "  \
	"WHERE " WF_SQL_SAME_SERIAL " AND (result = 'pass' "                                       \
	"OR id > r.id AND vcom_volts IS NOT NULL)) THEN vcom_volts END"

static const char columns[] =
	"simulated, " FIRST_OF_SERIAL ", " WF_SQL_RESULT
	", cause, attempt, seconds, " VCOM_OF_SERIAL ", vcom_min, vcom_max, station, fixture";

static int by_fixture(const void *key, const void *item)
{
	const struct wf_db_value *row = key;
	const struct wf_fixture_series *series = item;
	const int order = strncmp(wf_db_text(&row[STATION]), series->station, WF_JOB_NAME_MAX - 1);

	return order ? order
		     : strncmp(wf_db_text(&row[FIXTURE]), series->fixture, WF_JOB_NAME_MAX - 1);
}

/* NULL if there is no room for another. */
static struct wf_fixture_series *series_of(struct wf_statistics *statistics,
					   const struct wf_db_value *row)
{
	struct wf_fixture_series *all = statistics->fixtures;
	size_t at = statistics->fixture_count;
	struct wf_fixture_series *known =
		at ? bsearch(row, all, at, sizeof(*all), by_fixture) : NULL;

	if (known || at == WF_FIXTURE_SERIES_MAX)
		return known;
	all = wf_array_grow(all, at, sizeof(*all));
	if (!all)
		return NULL;
	statistics->fixtures = all;
	statistics->fixture_count++;
	for (; at > 0 && by_fixture(row, &all[at - 1]) < 0; at--)
		all[at] = all[at - 1];
	all[at] = (struct wf_fixture_series){ 0 };
	snprintf(all[at].station, sizeof(all[at].station), "%s", wf_db_text(&row[STATION]));
	snprintf(all[at].fixture, sizeof(all[at].fixture), "%s", wf_db_text(&row[FIXTURE]));
	return &all[at];
}

static void add_vcom(struct tally *tally, const struct wf_db_value *row)
{
	struct wf_statistics *statistics = tally->statistics;
	struct wf_fixture_series *own = series_of(statistics, row);
	const double volts = row[COUNTED_VCOM].number;
	const double min = wf_db_number(&row[VCOM_MIN]), max = wf_db_number(&row[VCOM_MAX]);
	const double bin = round(-volts / WF_HISTOGRAM_STEP_VOLTS);

	statistics->histogram[(size_t)fmin(fmax(bin, 0), WF_HISTOGRAM_BINS - 1)]++;
	wf_series_add(&statistics->vcom, volts, min, max);
	if (own)
		wf_series_add(&own->vcom, volts, min, max);
	tally->too_many_fixtures |= !own;
}

/* The first real unit sets aside the simulated ones that came before it. */
static void start_tally(struct tally *tally, bool simulated)
{
	struct wf_statistics *statistics = tally->statistics;
	const int64_t left_out = statistics->units;

	wf_statistics_free(statistics);
	memset(statistics, 0, sizeof(*statistics));
	statistics->simulated = simulated;
	statistics->simulated_left_out = left_out;
	*tally = (struct tally){ .statistics = statistics };
}

static enum wf_status add_record(const struct wf_db_value *row, void *context, struct wf_error *err)
{
	struct tally *tally = context;
	struct wf_statistics *statistics = tally->statistics;
	const bool simulated = row[SIMULATED].number != 0, opens = row[OPENS_SERIAL].number != 0;
	unsigned result, cause;

	if (!statistics->units || (statistics->simulated && !simulated))
		start_tally(tally, simulated);
	if (simulated != statistics->simulated) {
		statistics->simulated_left_out += opens;
		return WF_OK;
	}
	WF_TRY(wf_db_choice(&row[RESULT], wf_result_names, WF_RESULT_COUNT, &result, err));
	WF_TRY(wf_db_choice(&row[CAUSE], wf_cause_names, WF_CAUSE_COUNT, &cause, err));
	statistics->units += opens;
	statistics->causes[result == WF_RESULT_INTERRUPTED ? WF_CAUSE_INTERRUPTED : cause]++;
	if (result == WF_RESULT_PASS) {
		statistics->passed++;
		statistics->passed_first_time += row[ATTEMPT].number == 1;
		tally->pass_seconds += row[SECONDS].number;
	}
	if (fabs(wf_db_number(&row[COUNTED_VCOM])) < SANE_VOLTS)
		add_vcom(tally, row);
	return WF_OK;
}

enum wf_status wf_journal_statistics(struct wf_journal *journal, const struct wf_filter *filter,
				     struct wf_statistics *statistics, struct wf_error *err)
{
	struct tally tally = { .statistics = statistics };

	*statistics = (struct wf_statistics){ 0 };
	WF_TRY(wf_db_select(journal,
			    &(struct wf_filter_sql){ columns, filter,
						     "AND " IN_YIELD " ORDER BY id", add_record,
						     &tally, NULL },
			    err));
	statistics->mean_seconds =
		statistics->passed ? tally.pass_seconds / (double)statistics->passed : NAN;
	if (tally.too_many_fixtures)
		wf_statistics_free(statistics);
	return WF_OK;
}

void wf_statistics_free(struct wf_statistics *statistics)
{
	free(statistics->fixtures);
	statistics->fixtures = NULL;
	statistics->fixture_count = 0;
}
