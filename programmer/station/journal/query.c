#include "programmer/station/journal/query.h"

#include <math.h>

#include "libwf/base/words.h"
#include "programmer/station/journal/filter_sql.h"

struct walk {
	wf_record_visitor *visit;
	void *context;
};

static enum wf_status read_field(sqlite3_stmt *row, int column, struct wf_record *record,
				 struct wf_error *err)
{
	const struct wf_field *field = &wf_record_fields[column];
	void *member = (char *)record + field->offset;

	switch (field->type) {
	case WF_FIELD_CHOICE:
		return wf_db_choice(row, column, field->choices, field->size, member, err);
	case WF_FIELD_INTEGER:
		*(int64_t *)member =
			isnan(wf_db_number(row, column)) ? -1 : sqlite3_column_int64(row, column);
		return WF_OK;
	case WF_FIELD_NUMBER:
		*(double *)member = wf_db_number(row, column);
		return WF_OK;
	case WF_FIELD_FLAG:
		*(bool *)member = sqlite3_column_int(row, column) != 0;
		return WF_OK;
	default:
		if (wf_copy_text(member, field->size, wf_db_text(row, column)))
			return WF_OK;
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "the journal is damaged: a record's %s is too long", field->name);
	}
}

static enum wf_status visit_row(sqlite3_stmt *row, void *context, struct wf_error *err)
{
	const struct walk *walk = context;
	struct wf_record record;

	for (size_t i = 0; i < wf_record_field_count; i++)
		WF_TRY(read_field(row, (int)i, &record, err));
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
		status = wf_db_select(
			journal,
			&(struct wf_filter_sql){ columns.data, filter, rest, visit_row, &walk },
			err);
	wf_buffer_free(&columns);
	return status;
}

enum wf_status wf_journal_each(struct wf_journal *journal, const struct wf_filter *filter,
			       wf_record_visitor *visit, void *context, struct wf_error *err)
{
	return walk_records(journal, filter, "ORDER BY id", (struct walk){ visit, context }, err);
}

/* Any later attempt settles an untouched unit. One that may be half burnt takes a verdict. */
#define UNSETTLED                                                                                  \
	"AND result IN ('running', 'interrupted') AND result = 'interrupted' "                     \
	"AND NOT EXISTS (SELECT 1 FROM units later WHERE later.serial = r.serial "                 \
	"AND later.simulated = r.simulated AND later.id > r.id "                                   \
	"AND (NOT r.burnt OR later.burnt AND later.panel = 'retry' OR later.panel IN ('good', "    \
	"'scrap'))) ORDER BY id"

enum wf_status wf_journal_each_interrupted(struct wf_journal *journal, bool simulated,
					   wf_record_visitor *visit, void *context,
					   struct wf_error *err)
{
	return walk_records(journal, &(struct wf_filter){ 0 },
			    simulated ? "AND simulated " UNSETTLED : "AND NOT simulated " UNSETTLED,
			    (struct walk){ visit, context }, err);
}
