/* Firmware source: each band's arrays, the functions that play them, and a table of the bands. */
#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "formats/export/guide.h"
#include "formats/export/writer.h"

static bool is_taken(const struct wf_writer *w, const char *stem)
{
	for (size_t i = 0; i < w->stem_count; i++)
		if (strcmp(w->stems[i].text, stem) == 0)
			return true;
	return false;
}

/* A user's name as an identifier in any of the languages, and unlike any before it. */
static const char *new_stem(struct wf_writer *w, const char *name, const char *suffix)
{
	char *stem = w->stems[w->stem_count].text;
	size_t size = 0;

	if (!isalpha((unsigned char)name[0]) || name[0] & 0x80)
		stem[size++] = 'w';
	for (; *name && size < WF_NAME_MAX + 8; name++)
		stem[size++] = (char)(isalnum((unsigned char)*name) && !(*name & 0x80)
					      ? tolower((unsigned char)*name)
					      : '_');
	snprintf(stem + size, sizeof(w->stems->text) - size, "%s", suffix);
	if (is_taken(w, stem))
		for (size_t n = w->stem_count; is_taken(w, stem); n++)
			snprintf(stem + size, sizeof(w->stems->text) - size, "_%u", (unsigned)n);
	w->stem_count++;
	return stem;
}

static void put_arrays(struct wf_writer *w)
{
	for (size_t i = 0; i < w->parts.count; i++) {
		w->part = &w->parts.items[i];
		if (!w->part->size)
			continue;
		wf_put(w, w->language->array_open);
		wf_put_rows(w->out, w->band, w->part, &w->language->rows);
		wf_put(w, w->language->array_close);
	}
}

/* Finds the array that holds the call's data, so that an edit of the array is what plays. */
static bool find_data(struct wf_writer *w)
{
	const struct wf_routine_call *call = w->call;
	const struct wf_layout *layout = w->band->layout;
	struct wf_register_byte place;

	w->part = &w->parts.items[layout->register_count - 1];
	w->offset = SIZE_MAX;
	for (size_t i = 0; i < layout->tail_size; i++)
		if (wf_code_place(w->band->chip, layout->tail[i], &place) &&
		    place.opcode == call->command && place.index == 0)
			w->offset = w->part->lut->size + i;
	for (size_t i = 0; i < w->parts.count; i++) {
		if (w->parts.items[i].command == call->command && w->parts.items[i].size) {
			w->part = &w->parts.items[i];
			w->offset = 0;
		}
	}
	return w->offset < w->part->size && call->size <= w->part->size - w->offset &&
	       memcmp(w->part->bytes + w->offset, call->bytes, call->size) == 0;
}

static const char *data_template(struct wf_writer *w)
{
	if (w->call->plane != WF_NO_PLANE)
		return w->language->data_planes[w->call->plane];
	if (w->call->size == 0)
		return w->language->data_none;
	if (!find_data(w))
		return w->language->data_literal;
	return w->call->size == w->part->size ? w->language->data_part : w->language->data_slice;
}

static void put_calls(struct wf_writer *w, const struct wf_calls *calls)
{
	for (w->call = calls->items; w->call < calls->items + calls->count; w->call++) {
		wf_put(w, w->language->call_open);
		wf_put(w, data_template(w));
		wf_put(w, w->language->call_close);
	}
	wf_put(w, w->language->function_close);
}

/* The last band that serves a temperature wins, so they are tried from the end. */
static void put_choice(struct wf_writer *w, const struct wf_waveform *waveform,
		       const struct wf_choice *choice)
{
	wf_put(w, choice->open);
	for (size_t back = 1; back <= waveform->band_count; back++) {
		w->band = &waveform->bands[waveform->band_count - back];
		w->stem = w->stems[w->stem_count - back].text;
		wf_put(w, choice->each);
	}
	wf_put(w, w->language->choice_close);
}

static void put_opening(struct wf_writer *w)
{
	const struct wf_family *family = w->band->chip->family;
	struct wf_buffer text = { 0 };

	w->out = &text;
	wf_put(w, "Waveforms for the $k, from wf.\n\n");
	wf_put(w, w->language->usage);
	if (!w->language->as_sequence) {
		wf_buffer_printf(
			&text,
			" It sends the command with D/C# low, and the data with D/C# high%s. "
			"Then, unless wait_ms is 0, it sleeps that long and waits until BUSY "
			"is %s.\n\nPulse RES# and wait for BUSY, call a waveform's load, and "
			"then its refresh for each picture. Leave out your driver's own "
			"set-up and refresh, which would replace the table, its rate or its "
			"voltages. Load again after a reset or deep sleep.",
			family->select_each_byte ? ", raising CS# after each byte" : "",
			family->busy_high ? "low" : "high");
	}
	wf_buffer_puts(&text, "\n\n");
	wf_guide_glass(&text, w->exporter, &w->routines);
	w->out = w->exporter->out;
	wf_put_comment(w->out, &w->language->comment, &text);
	wf_put(w, w->language->head);
}

static void put_refresh(struct wf_writer *w)
{
	struct wf_buffer text = { 0 };

	wf_guide_planes(&text, w->band, &w->routines);
	wf_guide_gaps(&text, w->band);
	wf_buffer_putc(w->out, '\n');
	wf_put_comment(w->out, &w->language->comment, &text);
	wf_put(w, w->language->refresh_open);
	if (!wf_plane_call(&w->routines, 1))
		wf_put(w, w->language->unused_plane);
	put_calls(w, &w->routines.refresh);
}

/* Most bands differ only in what they load. Some have another border, or other needs of the planes.
 */
static enum wf_status compare_refreshes(struct wf_writer *w, const struct wf_waveform *waveform,
					struct wf_error *err)
{
	const struct wf_routines *first = &w->routines;
	struct wf_routines other;

	WF_TRY(wf_routines_of(w->exporter, waveform->bands, &w->routines, err));
	w->one_refresh = true;
	for (size_t b = 1; b < waveform->band_count && w->one_refresh; b++) {
		WF_TRY(wf_routines_of(w->exporter, &waveform->bands[b], &other, err));
		w->one_refresh = wf_same_calls(&first->refresh, &other.refresh) &&
				 memcmp(first->greys, other.greys, sizeof(other.greys)) == 0 &&
				 wf_second_plane_of(waveform->bands, first) ==
					 wf_second_plane_of(&waveform->bands[b], &other);
	}
	return WF_OK;
}

static enum wf_status put_band(struct wf_writer *w, bool last, struct wf_error *err)
{
	const bool sequence = w->language->as_sequence;

	WF_TRY(wf_routines_of(w->exporter, w->band, &w->routines, err));
	WF_TRY(wf_parts_of(w->exporter, w->band, sequence ? WF_SEPARATE_PARTS : WF_TAIL_OR_PARTS,
			   &w->parts, err));
	wf_put(w, w->language->band_comment);
	if (sequence) {
		wf_put_circuitpython(w);
		return WF_OK;
	}
	put_arrays(w);
	wf_put(w, w->language->load_open);
	put_calls(w, &w->routines.load);
	if (last || !w->one_refresh)
		put_refresh(w);
	return WF_OK;
}

/* A LUT with a tail needs no other fields in the table of bands. */
static size_t field_count(const struct wf_writer *w)
{
	return w->band->layout->tail_size ? w->band->layout->register_count : w->parts.count;
}

static void put_entry(struct wf_writer *w)
{
	wf_put(w, w->language->entry_open);
	for (size_t i = 0; i < field_count(w); i++) {
		w->part = &w->parts.items[i];
		wf_put(w, w->part->size ? w->language->entry_field : w->language->entry_no_field);
	}
	if (w->language->entry_arguments && wf_displayio_plays(w))
		wf_put(w, w->language->entry_arguments);
	wf_put(w, w->language->entry_close);
}

static void put_band_table(struct wf_writer *w, const struct wf_buffer *entries)
{
	wf_put(w, w->language->type_open);
	for (size_t i = 0; i < field_count(w); i++) {
		w->part = &w->parts.items[i];
		wf_put(w, w->language->type_field);
	}
	wf_put(w, w->language->type_close);
	wf_put(w, w->language->table_open);
	wf_buffer_puts(w->out, wf_buffer_text(entries));
	wf_put(w, w->language->table_close);
}

static enum wf_status put_waveform(struct wf_writer *w, const struct wf_waveform *waveform,
				   struct wf_buffer *entries, struct wf_error *err)
{
	const bool sequence = w->language->as_sequence;
	bool banded = waveform->band_count > 1;

	w->band = waveform->bands;
	WF_TRY(compare_refreshes(w, waveform, err));
	if (!w->opened)
		put_opening(w);
	w->opened = true;
	if (!sequence)
		wf_put(w, w->language->plane_size);
	for (size_t b = 0; b < waveform->band_count; b++) {
		char suffix[16];

		snprintf(suffix, sizeof(suffix), "_%u", (unsigned)b);
		w->band = &waveform->bands[b];
		w->stem = waveform->band_count > 1 ? new_stem(w, w->waveform, suffix) : w->waveform;
		banded = banded || isfinite(w->band->above_c) || isfinite(w->band->upto_c);
		WF_TRY(put_band(w, b + 1 == waveform->band_count, err));
		w->out = entries;
		put_entry(w);
		w->out = w->exporter->out;
	}
	if (banded)
		put_band_table(w, entries);
	if (banded && !sequence) {
		put_choice(w, waveform, &w->language->load_at);
		put_choice(w, waveform, &w->language->refresh_at);
	}
	return wf_buffer_status(entries, err);
}

enum wf_status wf_export_code(const struct wf_exporter *exporter, struct wf_error *err)
{
	const struct wf_set *set = exporter->set;
	struct wf_writer w = {
		.exporter = exporter,
		.language = wf_languages[exporter->format],
		.out = exporter->out,
		.stems = calloc(set->waveform_count + wf_set_band_count(set), sizeof(*w.stems)),
	};
	enum wf_status status = WF_OK;

	if (!w.stems)
		return wf_no_memory(err);
	for (size_t i = 0; i < set->waveform_count && status == WF_OK; i++) {
		struct wf_buffer entries = { 0 };

		w.waveform = new_stem(&w, set->waveforms[i].name, "");
		if (set->waveforms[i].band_count > 0)
			status = put_waveform(&w, &set->waveforms[i], &entries, err);
		wf_buffer_free(&entries);
	}
	wf_put(&w, w.language->foot);
	free(w.stems);
	return status;
}
