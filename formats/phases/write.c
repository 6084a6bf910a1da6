#include <string.h>

#include "formats/csv.h"
#include "formats/phases/phases.h"
#include "libwf/model/names.h"

enum {
	LEVEL_COLUMNS_MAX = 3 * WF_TABLE_COUNT /* black/white, grey and colour names */
};

const char *const wf_phase_columns[WF_COLUMN_COUNT] = {
	"waveform",   "band",	    "table",	  "group",  "phase", "frames",	  "pair_repeat",
	"repeat",     "group_rate", "rate",	  "above",  "upto",  "vgh_volts", "vsh1_volts",
	"vsh2_volts", "vsl_volts",  "vcom_volts", "end",    "chip",  "kind",	  "mode",
	"gates_on",   "vcom_high",  "unused",	  "format", "gates",
};

struct writer {
	struct wf_buffer *out;
	const char *levels[LEVEL_COLUMNS_MAX];
	size_t level_count, column_count;
	const struct wf_waveform *waveform;
	const struct wf_band *band;
	bool band_begun;
};

static void add_level_columns(struct writer *w, const struct wf_band *band)
{
	for (size_t t = 0; t < WF_TABLE_COUNT; t++) {
		const char *name = wf_table_name(band, wf_table_order[t]);
		size_t at = 0;

		while (name && at < w->level_count && strcmp(w->levels[at], name) != 0)
			at++;
		if (name && at == w->level_count && at < LEVEL_COLUMNS_MAX)
			w->levels[w->level_count++] = name;
	}
}

static void put_blanks(struct wf_buffer *out, size_t count)
{
	while (count--)
		wf_csv_put_text(out, "");
}

static void put_rate(const struct writer *w, int16_t code)
{
	wf_csv_put_text(w->out,
			code == WF_UNSET ? "" : wf_rate_text(wf_scan_of(w->band), code).text);
}

static void put_code(struct wf_buffer *out, uint32_t code, bool given)
{
	if (given)
		wf_buffer_printf(out, "0x%02X", code);
	put_blanks(out, 1);
}

/* As "byte144=2222 byte210=ff", which no spreadsheet takes for a number or a time. */
static void put_unused(struct wf_buffer *out, const struct wf_unused *unused)
{
	const char *space = "";

	for (size_t i = 0; i < WF_LUT_MAX; i++) {
		if (!unused->given[i])
			continue;
		if (i == 0 || !unused->given[i - 1])
			wf_buffer_printf(out, "%sbyte%zu=", space, i);
		wf_buffer_printf(out, "%02x", unused->value[i]);
		space = " ";
	}
	put_blanks(out, 1);
}

static void put_band_cells(const struct writer *w)
{
	const struct wf_band *band = w->band;

	put_rate(w, band->rate_code);
	wf_csv_put_number(w->out, band->above_c);
	wf_csv_put_number(w->out, band->upto_c);
	for (enum wf_supply supply = 0; supply < WF_SUPPLY_COUNT; supply++) {
		const int16_t code = band->voltage_codes[supply];

		/* Not as text, which would put an apostrophe before a minus sign. */
		if (code != WF_UNSET)
			wf_buffer_puts(w->out,
				       wf_voltage_text(band->chip, supply, (uint8_t)code).text);
		put_blanks(w->out, 1);
	}
	put_code(w->out, (uint32_t)band->end_code, band->end_code != WF_UNSET);
	wf_csv_put_text(w->out, band->chip->name);
	wf_csv_put_text(w->out, wf_kind_names[band->kind]);
	wf_csv_put_number(w->out, band->mode);
	put_code(w->out, band->gates_on, band->gates_on != 0);
	put_code(w->out, band->vcom_high, band->vcom_high != 0);
	put_unused(w->out, &band->unused);
	wf_csv_put_number(w->out, WF_PHASES_FORMAT);
	if (w->column_count > WF_COLUMN_GATES)
		wf_csv_put_number(w->out, band->gates);
}

static void begin_row(const struct writer *w)
{
	wf_csv_put_text(w->out, w->waveform->name);
	wf_csv_put_number(w->out, (double)(w->band - w->waveform->bands));
}

static void end_row(struct writer *w)
{
	if (w->band_begun)
		put_blanks(w->out, w->column_count - WF_COLUMN_RATE);
	else
		put_band_cells(w);
	w->band_begun = true;
	wf_csv_end_row(w->out);
}

static void put_level(const struct writer *w, const char *column, unsigned tables, size_t g,
		      size_t p)
{
	for (enum wf_table_id table = 0; table < WF_TABLE_COUNT; table++) {
		const char *name = wf_table_name(w->band, table);

		if (tables >> table & 1 && name && strcmp(name, column) == 0)
			wf_buffer_puts(
				w->out,
				wf_level_names[w->band->tables[table].groups[g].phases[p].level]);
	}
	put_blanks(w->out, 1);
}

/* The rows of one table's timeline, which `shared` makes that of all. */
static void put_timeline(struct writer *w, enum wf_table_id table, bool shared)
{
	for (size_t g = 0; g < WF_GROUPS_MAX; g++) {
		const struct wf_group *group = &w->band->tables[table].groups[g];

		for (size_t p = 0; p < WF_PHASES; p++) {
			const uint32_t pair_plays = group->pair_plays[p / 2];

			if (!group->phases[p].frames)
				continue;
			begin_row(w);
			wf_csv_put_text(w->out, shared ? "all" : wf_table_name(w->band, table));
			wf_csv_put_number(w->out, (double)g);
			wf_csv_put_text(w->out, (char[]){ (char)('A' + p), '\0' });
			wf_csv_put_number(w->out, group->phases[p].frames);
			for (size_t i = 0; i < w->level_count; i++)
				put_level(w, w->levels[i], shared ? ~0u : 1u << table, g, p);
			wf_csv_put_number(w->out, pair_plays);
			wf_csv_put_number(w->out, group->plays);
			put_rate(w, group->rate_code);
			end_row(w);
		}
	}
}

static void put_band(struct writer *w)
{
	const struct wf_band *band = w->band;
	const enum wf_table_id lead = wf_band_has_table(band, WF_VCOM) ? WF_VCOM : WF_B2B;
	const bool shared = wf_tables_timed_as(band, lead) == wf_band_tables(band);
	w->band_begun = false;
	for (size_t t = 0; t < WF_TABLE_COUNT; t++)
		if (shared ? wf_table_order[t] == lead : wf_band_has_table(band, wf_table_order[t]))
			put_timeline(w, wf_table_order[t], shared);
	if (w->band_begun)
		return;
	begin_row(w);
	put_blanks(w->out, WF_COLUMN_RATE - WF_COLUMN_TABLE + w->level_count);
	end_row(w);
}

void wf_phases_write(const struct wf_set *set, struct wf_buffer *out)
{
	const struct wf_waveform *const end = set->waveforms + set->waveform_count;
	const bool has_gates = set->chip->rates.by_gates && set->panel.height;
	struct writer w = { .out = out,
			    .column_count = has_gates ? WF_COLUMN_COUNT : WF_COLUMN_GATES };

	for (w.waveform = set->waveforms; w.waveform < end; w.waveform++)
		if (w.waveform->band_count)
			add_level_columns(&w, w.waveform->bands);
	for (size_t column = 0; column < w.column_count; column++) {
		wf_csv_put_text(out, wf_phase_columns[column]);
		for (size_t i = 0; i < w.level_count && column == WF_COLUMN_FRAMES; i++)
			wf_csv_put_text(out, w.levels[i]);
	}
	wf_csv_end_row(out);
	for (w.waveform = set->waveforms; w.waveform < end; w.waveform++) {
		for (size_t b = 0; b < w.waveform->band_count; b++) {
			w.band = &w.waveform->bands[b];
			put_band(&w);
		}
	}
}
