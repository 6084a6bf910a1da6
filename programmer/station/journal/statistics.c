#include <gsl/gsl_rstat.h>
#include <math.h>

#include "programmer/station/journal/filter_sql.h"

struct tally {
	struct wf_statistics *statistics;
	gsl_rstat_workspace *vcom;
	double pass_seconds;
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
	VCOM_MAX
};

/* A unit still in its fixture, or one only presented again, is no part of a yield. */
#define IN_YIELD WF_SQL_RESULT " NOT IN ('running', 'repeat')"
/* True once for each serial. Most have one attempt, so this is far cheaper than DISTINCT. */
#define FIRST_OF_SERIAL                                                                            \
	"iif(attempt = 1, 1, NOT EXISTS (SELECT 1 FROM chosen WHERE serial = r.serial "            \
	"AND simulated = r.simulated AND id < r.id AND " IN_YIELD "))"
/* Leaving out the units beyond the limits would flatter Cpk. */
#define VCOM_OF_SERIAL                                                                             \
	"iif(result = 'pass' OR cause = 'vcom-limits' AND NOT EXISTS (SELECT 1 FROM units "        \
	"WHERE serial = r.serial AND simulated = r.simulated "                                     \
	"AND (result = 'pass' OR id > r.id AND vcom_volts NOT NULL)), vcom_volts, NULL)"

static const char columns[] = "simulated, " FIRST_OF_SERIAL ", " WF_SQL_RESULT
			      ", cause, attempt, seconds, " VCOM_OF_SERIAL ", vcom_min, vcom_max";

static bool same_limit(double a, double b)
{
	return a == b || (isnan(a) && isnan(b));
}

static void add_vcom(struct tally *tally, double volts, double min, double max)
{
	struct wf_statistics *statistics = tally->statistics;
	const double bin = round(-volts / WF_HISTOGRAM_STEP_VOLTS);

	if (statistics->vcom_count == 0) {
		statistics->limit_min = min;
		statistics->limit_max = max;
	} else if (!same_limit(min, statistics->limit_min) ||
		   !same_limit(max, statistics->limit_max)) {
		statistics->limit_min = statistics->limit_max = NAN;
	}
	gsl_rstat_add(volts, tally->vcom);
	statistics->histogram[(size_t)fmin(fmax(bin, 0), WF_HISTOGRAM_BINS - 1)]++;
	statistics->latest[statistics->vcom_count++ % WF_CHART_POINTS] = volts;
}

/* The first real unit sets aside the simulated ones that came before it. */
static void start_tally(struct tally *tally, bool simulated)
{
	*tally->statistics = (struct wf_statistics){ .simulated = simulated,
						     .simulated_left_out = tally->statistics->units,
						     .limit_min = NAN,
						     .limit_max = NAN };
	tally->pass_seconds = 0;
	gsl_rstat_reset(tally->vcom);
}

static enum wf_status add_record(sqlite3_stmt *row, void *context, struct wf_error *err)
{
	struct tally *tally = context;
	struct wf_statistics *statistics = tally->statistics;
	const bool simulated = sqlite3_column_int(row, SIMULATED) != 0;
	const double volts = wf_db_number(row, COUNTED_VCOM);
	unsigned result, cause;

	if (!statistics->units || (statistics->simulated && !simulated))
		start_tally(tally, simulated);
	if (simulated != statistics->simulated) {
		statistics->simulated_left_out += sqlite3_column_int(row, OPENS_SERIAL);
		return WF_OK;
	}
	WF_TRY(wf_db_choice(row, RESULT, wf_result_names, WF_RESULT_COUNT, &result, err));
	WF_TRY(wf_db_choice(row, CAUSE, wf_cause_names, WF_CAUSE_COUNT, &cause, err));
	statistics->units += sqlite3_column_int(row, OPENS_SERIAL);
	statistics->causes[result == WF_RESULT_INTERRUPTED ? WF_CAUSE_INTERRUPTED : cause]++;
	if (result == WF_RESULT_PASS) {
		statistics->passed++;
		statistics->passed_first_time += sqlite3_column_int(row, ATTEMPT) == 1;
		tally->pass_seconds += sqlite3_column_double(row, SECONDS);
	}
	/* GSL's running median calls the error handler on a value that is not finite. */
	if (fabs(volts) < 1000)
		add_vcom(tally, volts, wf_db_number(row, VCOM_MIN), wf_db_number(row, VCOM_MAX));
	return WF_OK;
}

static void conclude(const struct tally *tally, struct wf_statistics *statistics)
{
	const bool any = statistics->vcom_count > 0;

	statistics->mean_seconds =
		statistics->passed ? tally->pass_seconds / (double)statistics->passed : NAN;
	statistics->mean = any ? gsl_rstat_mean(tally->vcom) : NAN;
	statistics->lowest = any ? gsl_rstat_min(tally->vcom) : NAN;
	statistics->highest = any ? gsl_rstat_max(tally->vcom) : NAN;
	statistics->deviation = statistics->vcom_count > 1 ? gsl_rstat_sd(tally->vcom) : NAN;

	const double margin = fmin(statistics->limit_max - statistics->mean,
				   statistics->mean - statistics->limit_min);
	statistics->cpk = statistics->deviation > 1e-9 ? margin / (3 * statistics->deviation) : NAN;
}

enum wf_status wf_journal_statistics(struct wf_journal *journal, const struct wf_filter *filter,
				     struct wf_statistics *statistics, struct wf_error *err)
{
	struct tally tally = { statistics, gsl_rstat_alloc(), 0 };

	*statistics = (struct wf_statistics){ .limit_min = NAN, .limit_max = NAN };
	if (!tally.vcom)
		return wf_no_memory(err);

	const enum wf_status status = wf_db_select(
		journal,
		&(struct wf_filter_sql){ columns, filter, "AND " IN_YIELD " ORDER BY id",
					 add_record, &tally },
		err);
	conclude(&tally, statistics);
	gsl_rstat_free(tally.vcom);
	return status;
}
