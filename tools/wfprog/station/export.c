#include "tools/wfprog/station/export.h"

#include <math.h>
#include <stdlib.h>

#include "formats/file.h"

enum {
	CHUNK_BYTES = 1 << 16
};

struct export
{
	enum export_format format;
	bool in_full; /* text gives every field, as befits a look-up */
	struct wf_output output;
	struct wf_buffer chunk;
	int64_t count;
};

void export_json(json_t *value, struct wf_buffer *out)
{
	char *text = json_dumps(value, JSON_COMPACT | JSON_REAL_PRECISION(12));

	if (text)
		wf_buffer_puts(out, text);
	else
		out->failed = true;
	free(text);
	json_decref(value);
}

void export_visible(const char *text, struct wf_buffer *out)
{
	for (const unsigned char *c = (const unsigned char *)text; *c; c++)
		wf_buffer_putc(out, (char)(*c < ' ' || *c == 0x7F ? '?' : *c));
}

static void put_summary_line(const struct wf_record *record, struct wf_buffer *out)
{
	wf_buffer_printf(out, "%-11s  %-9s  ", wf_result_names[record->result],
			 wf_fate_names[record->fate]);
	export_visible(record->time, out);
	wf_buffer_puts(out, "  ");
	export_visible(record->serial, out);
	if (!isnan(record->vcom_volts))
		wf_buffer_printf(out, "  %.3f V", record->vcom_volts);
	if (record->cause != WF_CAUSE_NONE)
		wf_buffer_printf(out, "  %s", wf_cause_names[record->cause]);
	wf_buffer_puts(out, record->simulated ? "  (simulated)\n" : "\n");
}

static void put_field_line(const struct wf_field *field, const struct wf_record *record,
			   struct wf_buffer *out)
{
	if (wf_field_is_text(field) ? !wf_field_text(field, record)
				    : isnan(wf_field_number(field, record)))
		return;
	wf_buffer_printf(out, "%-19s", field->name);
	if (wf_field_is_text(field))
		export_visible(wf_field_text(field, record), out);
	else if (field->type == WF_FIELD_FLAG)
		wf_buffer_puts(out, wf_field_number(field, record) != 0 ? "yes" : "no");
	else
		wf_buffer_printf(out, "%.12g", wf_field_number(field, record));
	wf_buffer_putc(out, '\n');
}

static enum wf_status write_chunk(struct export *export, struct wf_error *err)
{
	WF_TRY(wf_buffer_status(&export->chunk, err));
	WF_TRY(wf_output_write(&export->output, wf_buffer_text(&export->chunk), export->chunk.size,
			       err));
	wf_buffer_free(&export->chunk);
	return WF_OK;
}

static enum wf_status put_record(const struct wf_record *record, void *context,
				 struct wf_error *err)
{
	struct export *export = context;
	struct wf_buffer *out = &export->chunk;

	if (export->format == EXPORT_CSV) {
		wf_record_csv(record, out);
	} else if (export->format == EXPORT_JSON) {
		wf_buffer_puts(out, export->count ? ",\n" : "\n");
		export_json(wf_record_json(record), out);
	} else if (export->in_full) {
		wf_buffer_puts(out, export->count ? "\n" : "");
		for (size_t i = 0; i < wf_record_field_count; i++)
			put_field_line(&wf_record_fields[i], record, out);
	} else {
		put_summary_line(record, out);
	}
	export->count++;
	return out->size < CHUNK_BYTES ? WF_OK : write_chunk(export, err);
}

static enum wf_status put_all(struct wf_journal *journal, const struct wf_filter *filter,
			      struct export *export, struct wf_error *err)
{
	if (export->format == EXPORT_CSV)
		wf_record_csv_header(&export->chunk);
	if (export->format == EXPORT_JSON)
		wf_buffer_puts(&export->chunk, "{\"units\":[");
	WF_TRY(wf_journal_each(journal, filter, put_record, export, err));
	if (export->format == EXPORT_JSON)
		wf_buffer_puts(&export->chunk, "\n]}\n");
	return write_chunk(export, err);
}

enum wf_status export_records(struct wf_journal *journal, const struct wf_filter *filter,
			      enum export_format format, const char *path, struct wf_error *err)
{
	struct export export = { .format = format, .in_full = filter->serial != NULL };

	WF_TRY(wf_output_open(path, &export.output, err));

	const enum wf_status status = put_all(journal, filter, &export, err);
	wf_buffer_free(&export.chunk);
	WF_TRY(wf_output_close(&export.output, status, err));
	if (filter->serial && !export.count)
		return wf_fail(err, WF_FOUND, 0, "no record of %s matches", filter->serial);
	return WF_OK;
}
