#include "programmer/station/journal/query.h"

#include <math.h>

#include "libwf/base/words.h"
#include "programmer/station/journal/filter_sql.h"

struct walk {
	wf_record_visitor *visit;
	void *context;
	const struct wf_record *about; /* for the query's parameters; or NULL */
};

static enum wf_status read_field(const struct wf_db_value *cell, const struct wf_field *field,
				 struct wf_record *record, struct wf_error *err)
{
	void *member = (char *)record + field->offset;

	switch (field->type) {
	case WF_FIELD_CHOICE:
		return wf_db_choice(cell, field->choices, field->size, member, err);
	case WF_FIELD_INTEGER:
		*(int64_t *)member = fabs(wf_db_number(cell)) < 0x1p63 ? (int64_t)cell->number : -1;
		return WF_OK;
	case WF_FIELD_NUMBER:
		*(double *)member = wf_db_number(cell);
		return WF_OK;
	case WF_FIELD_FLAG:
		*(bool *)member = cell->number != 0;
		return WF_OK;
	default:
		if (wf_copy_text(member, field->size, wf_db_text(cell)))
			return WF_OK;
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "the journal is damaged: a record's %s is too long", field->name);
	}
}

static enum wf_status visit_row(const struct wf_db_value *row, void *context, struct wf_error *err)
{
	const struct walk *walk = context;
	struct wf_record record;

	for (size_t i = 0; i < wf_record_field_count; i++)
		WF_TRY(read_field(&row[i], &wf_record_fields[i], &record, err));
	return walk->visit(&record, walk->context, err);
}

static enum wf_status walk_records(struct wf_journal *journal, const struct wf_filter *filter,
				   const char *rest, struct walk walk, struct wf_error *err)
{
	struct wf_buffer columns = { 0 };

	for (size_t i = 0; i < wf_record_field_count; i++) {
		const struct wf_field *field = &wf_record_fields[i];

		wf_buffer_printf(&columns, "%s%s", i ? ", " : "",
				 field->choices == wf_result_names ? WF_SQL_RESULT : field->name);
	}

	enum wf_status status = wf_buffer_status(&columns, err);
	if (status == WF_OK)
		status = wf_db_select(journal,
				      &(struct wf_filter_sql){ columns.data, filter, rest,
							       visit_row, &walk, walk.about },
				      err);
	wf_buffer_free(&columns);
	return status;
}

enum wf_status wf_journal_each(struct wf_journal *journal, const struct wf_filter *filter,
			       wf_record_visitor *visit, void *context, struct wf_error *err)
{
	return walk_records(journal, filter, "ORDER BY id", (struct walk){ visit, context, NULL },
			    err);
}

/* Any later attempt settles an untouched unit. One that may be half burnt takes a verdict. */
#define UNSETTLED                                                                                  \
	"AND result IN ('running', 'interrupted') AND result = 'interrupted' "                     \
	"AND NOT EXISTS (SELECT 1 FROM units WHERE " WF_SQL_SAME_SERIAL " AND id > r.id "          \
	"AND (r.burnt = 0 OR burnt = 1 AND panel = 'retry' OR panel IN ('good', 'scrap') "         \
	"OR result = 'released')) ORDER BY id"

enum wf_status wf_journal_each_interrupted(struct wf_journal *journal, bool simulated,
					   wf_record_visitor *visit, void *context,
					   struct wf_error *err)
{
	return walk_records(journal, &(struct wf_filter){ 0 },
			    simulated ? "AND simulated = 1 " UNSETTLED
				      : "AND simulated = 0 " UNSETTLED,
			    (struct walk){ visit, context, NULL }, err);
}

/*
 * What first settled the burn decides. A panel that passed or was scrapped is accounted for, but
 * the lost panel of a released serial may turn up at any time, even under that serial.
 */
enum wf_status wf_journal_each_unfinished(struct wf_journal *journal,
					  const struct wf_record *record, wf_record_visitor *visit,
					  void *context, struct wf_error *err)
{
	static const char rest[] =
		"AND panel = 'retry' AND burnt = 1 AND simulated = :simulated "
		"AND " WF_SQL_RESULT " != 'running' "
		"AND coalesce((SELECT result = 'released' FROM units WHERE " WF_SQL_SAME_SERIAL
		" AND id > r.id AND (result IN ('pass', 'scrapped', 'released') "
		"OR panel = 'scrap' AND burnt + part_burnt > 0) ORDER BY id + 0 LIMIT 1), "
		"fold(serial) != fold(:serial))";

	pthread_mutex_lock(&journal->writing);
	const enum wf_status status = walk_records(journal, &(struct wf_filter){ 0 }, rest,
						   (struct walk){ visit, context, record }, err);
	pthread_mutex_unlock(&journal->writing);
	return status;
}
