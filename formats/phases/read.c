#include <string.h>
#include <strings.h>

#include "formats/load.h"
#include "formats/phases/sheet.h"
#include "libwf/base/words.h"
#include "libwf/model/names.h"

static const char *const level_columns[] = { "vcom",  "w2w",   "b2w",  "w2b",  "b2b",
					     "black", "white", "red",  "red2", "ram00",
					     "ram01", "ram10", "ram11" };

enum {
	TYPO_DISTANCE = 2
};

struct reader {
	struct wf_sheet sheet;
	int levels[WF_COUNT(level_columns)];
	size_t column_count;
	struct wf_buffer ignored; /* the headings of columns that are the user's own */
	struct wf_buffer first_row[WF_COLUMN_COUNT]; /* of the band */
	size_t next[WF_TABLE_COUNT];		     /* 4 x group + phase, after the last row's */
	/* Bit 0 and 1: a row gave that pair's repeat. Bit 2: the group's. */
	uint8_t repeats_given[WF_TABLE_COUNT][WF_GROUPS_MAX];
};

static bool is_header(const struct wf_csv *csv)
{
	for (size_t i = 0; i < WF_COUNT(level_columns) && wf_csv_column(csv, "frames") >= 0; i++)
		if (wf_csv_column(csv, level_columns[i]) >= 0)
			return true;
	return false;
}

enum wf_status wf_phases_check_limits(struct wf_slice text, struct wf_error *err)
{
	return wf_csv_check_limits(text.text, text.size, is_header, err);
}

bool wf_phases_detect(struct wf_slice text)
{
	struct wf_csv csv;

	/* Hex has no 's', as "frames" has, and is the case that must be fast. */
	if (!memchr(text.text, 's', text.size) && !memchr(text.text, 'S', text.size))
		return false;

	const bool found = wf_csv_open(&csv, text.text, text.size, is_header);
	wf_csv_close(&csv);
	return found;
}

static void find_columns(const struct wf_csv *csv, const char *const *names, size_t count,
			 int *columns, bool *known)
{
	for (size_t i = 0; i < count; i++) {
		columns[i] = wf_csv_column(csv, names[i]);
		if (columns[i] >= 0)
			known[columns[i]] = true;
	}
}

/* A mistyped heading would otherwise lose a whole column. */
static enum wf_status read_header(struct reader *r, struct wf_error *err)
{
	const struct wf_csv *csv = &r->sheet.csv;
	bool known[WF_CSV_COLUMNS_MAX] = { false };

	find_columns(csv, wf_phase_columns, WF_COLUMN_COUNT, r->sheet.columns, known);
	find_columns(csv, level_columns, WF_COUNT(level_columns), r->levels, known);

	r->column_count = csv->count;
	for (size_t column = 0; column < csv->count; column++) {
		struct wf_lookup lookup = { .word = csv->fields[column] };

		if (known[column] || !*lookup.word)
			continue;
		if (wf_csv_column(csv, lookup.word) != (int)column &&
		    wf_csv_column(csv, lookup.word) >= 0)
			return wf_fail(err, WF_BAD_INPUT, csv->line, "a second column '%s'",
				       lookup.word);
		for (size_t i = 0; i < WF_COLUMN_COUNT; i++)
			wf_lookup_offer(&lookup, wf_phase_columns[i]);
		for (size_t i = 0; i < WF_COUNT(level_columns); i++)
			wf_lookup_offer(&lookup, level_columns[i]);
		if (lookup.distance > TYPO_DISTANCE || strcasecmp(lookup.word, "note") == 0) {
			wf_buffer_printf(&r->ignored, "%s'%.40s'", r->ignored.size ? ", " : "",
					 lookup.word);
			continue;
		}
		wf_lookup_explain(&lookup, "column", csv->line, err);
		return WF_BAD_INPUT;
	}
	return WF_OK;
}

static bool differs(const struct reader *r, enum wf_phase_column column)
{
	const char *cell = wf_sheet_cell(&r->sheet, column);

	return *cell && strcmp(cell, wf_buffer_text(&r->first_row[column])) != 0;
}

static enum wf_status begin_band(struct reader *r, struct wf_error *err)
{
	if (r->sheet.band)
		WF_TRY(wf_band_fits(r->sheet.band, err));
	for (enum wf_phase_column column = 0; column < WF_COLUMN_COUNT; column++) {
		const char *cell = wf_sheet_cell(&r->sheet, column);

		if (column == WF_COLUMN_WAVEFORM && !*cell)
			continue;
		r->first_row[column].size = 0;
		wf_buffer_puts(&r->first_row[column], cell);
		WF_TRY(wf_buffer_status(&r->first_row[column], err));
	}
	memset(r->next, 0, sizeof(r->next));
	memset(r->repeats_given, 0, sizeof(r->repeats_given));
	return wf_sheet_begin_band(&r->sheet, wf_buffer_text(&r->first_row[WF_COLUMN_WAVEFORM]),
				   err);
}

static enum wf_status find_band(struct reader *r, struct wf_error *err)
{
	const bool by_range = r->sheet.columns[WF_COLUMN_BAND] < 0 &&
			      (differs(r, WF_COLUMN_ABOVE) || differs(r, WF_COLUMN_UPTO));

	if (!r->sheet.band || by_range || differs(r, WF_COLUMN_WAVEFORM) ||
	    differs(r, WF_COLUMN_BAND))
		return begin_band(r, err);
	for (enum wf_phase_column column = WF_COLUMN_RATE; column < WF_COLUMN_COUNT; column++)
		if (differs(r, column))
			return wf_fail(err, WF_BAD_INPUT, 0,
				       "%s holds for a whole band, but is not as on the band's "
				       "first row, line %d",
				       wf_phase_columns[column], r->sheet.band->line);
	return WF_OK;
}

/* The row's place in a table: as given, or else the one after the last row's. */
static enum wf_status find_place(const struct reader *r, size_t next, size_t *place,
				 struct wf_error *err)
{
	static const char *const letters[WF_PHASES] = { "A", "B", "C", "D" };
	const char *letter = wf_sheet_cell(&r->sheet, WF_COLUMN_PHASE);
	const uint32_t last_group = (uint32_t)(next ? next - 1 : 0) / WF_PHASES;
	uint32_t group = *letter || r->sheet.columns[WF_COLUMN_GROUP] >= 0
				 ? last_group
				 : (uint32_t)next / WF_PHASES;

	WF_TRY(wf_sheet_count(&r->sheet, WF_COLUMN_GROUP, UINT32_MAX, &group, err));
	if (group >= WF_GROUPS_MAX)
		return wf_fail(err, WF_UNFIT, 0,
			       "group %u: no chip holds more than %d, counted from 0", group,
			       WF_GROUPS_MAX);

	size_t phase = group * WF_PHASES < next ? next - group * WF_PHASES : 0;
	if (*letter)
		WF_TRY(wf_choose(letter, letters, WF_PHASES, "phase", 0, &phase, err));
	if (phase >= WF_PHASES)
		return wf_fail(err, WF_BAD_INPUT, 0, "group %u has more than four phases", group);
	*place = group * WF_PHASES + phase;
	return WF_OK;
}

/* Several rows share a repeat, and those that give it must agree. */
static enum wf_status read_repeat(const struct reader *r, enum wf_phase_column column,
				  uint8_t *given, unsigned bit, uint32_t *plays,
				  struct wf_error *err)
{
	const uint32_t before = *plays;

	if (!*wf_sheet_cell(&r->sheet, column))
		return WF_OK;
	WF_TRY(wf_sheet_count(&r->sheet, column, UINT32_MAX, plays, err));
	if (*given >> bit & 1 && *plays != before)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "%s is %u here, but %u on an earlier row of the same %s",
			       wf_phase_columns[column], *plays, before,
			       bit == WF_PAIRS ? "group" : "pair");
	*given |= (uint8_t)(1u << bit);
	return WF_OK;
}

static enum wf_status read_phase(struct reader *r, enum wf_table_id table, enum wf_level level,
				 struct wf_error *err)
{
	size_t place;

	WF_TRY(find_place(r, r->next[table], &place, err));

	struct wf_group *group = &r->sheet.band->tables[table].groups[place / WF_PHASES];
	struct wf_phase *phase = &group->phases[place % WF_PHASES];
	uint8_t *given = &r->repeats_given[table][place / WF_PHASES];
	const unsigned pair = place % WF_PHASES / 2;
	const int16_t rate_before = group->rate_code;

	if (phase->line)
		return wf_fail(err, WF_BAD_INPUT, 0, "group %zu already has a phase %c, on line %d",
			       place / WF_PHASES, (int)('A' + place % WF_PHASES), phase->line);
	r->next[table] = place + 1;
	*phase = (struct wf_phase){ .level = level, .line = r->sheet.csv.line };
	if (!group->line)
		group->line = phase->line;
	WF_TRY(wf_sheet_count(&r->sheet, WF_COLUMN_FRAMES, UINT32_MAX, &phase->frames, err));
	WF_TRY(read_repeat(r, WF_COLUMN_PAIR_REPEAT, given, pair, &group->pair_plays[pair], err));
	WF_TRY(read_repeat(r, WF_COLUMN_REPEAT, given, WF_PAIRS, &group->plays, err));
	WF_TRY(wf_sheet_rate(&r->sheet, WF_COLUMN_GROUP_RATE, &group->rate_code, err));
	if (rate_before != WF_UNSET && rate_before != group->rate_code)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "group_rate differs from an earlier row's of the same group");
	return WF_OK;
}

static enum wf_status read_levels(const struct reader *r, unsigned tables, enum wf_level *levels,
				  unsigned *given, struct wf_error *err)
{
	for (size_t i = 0; i < WF_COUNT(level_columns); i++) {
		const char *cell = wf_csv_field(&r->sheet.csv, r->levels[i]);
		const unsigned named = wf_tables_named(r->sheet.band, level_columns[i]);
		enum wf_level level;

		if (!*cell)
			continue;
		WF_TRY(wf_level_parse(cell, &level, err));
		if (!(named & tables))
			return wf_fail(err, WF_BAD_INPUT, 0,
				       "a level for %s, which is no table of this %s",
				       level_columns[i], named ? "row" : "kind of waveform");
		for (enum wf_table_id table = 0; table < WF_TABLE_COUNT; table++)
			if (named >> table & 1)
				levels[table] = level;
		*given |= named;
	}
	return WF_OK;
}

static enum wf_status read_row(struct reader *r, struct wf_error *err)
{
	const char *name = wf_sheet_cell(&r->sheet, WF_COLUMN_TABLE);
	enum wf_level levels[WF_TABLE_COUNT] = { WF_VSS };
	unsigned given = 0;

	WF_TRY(wf_csv_fits(&r->sheet.csv, r->column_count, err));
	WF_TRY(find_band(r, err));

	const unsigned tables =
		!*name || strcasecmp(name, "all") == 0 ? ~0u : wf_tables_named(r->sheet.band, name);
	if (!tables)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "table '%s' is neither 'all' nor one of this waveform's", name);
	WF_TRY(read_levels(r, tables, levels, &given, err));
	if (!*wf_sheet_cell(&r->sheet, WF_COLUMN_FRAMES)) {
		if (given || r->sheet.band->line != r->sheet.csv.line)
			return wf_fail(err, WF_BAD_INPUT, 0, "the frames are missing");
		return WF_OK;
	}
	for (enum wf_table_id table = 0; table < WF_TABLE_COUNT; table++)
		if (tables >> table & 1 && wf_band_has_table(r->sheet.band, table))
			WF_TRY(read_phase(r, table, levels[table], err));
	return WF_OK;
}

static enum wf_status read_sheet(struct reader *r, struct wf_slice text, struct wf_error *err)
{
	struct wf_csv *csv = &r->sheet.csv;

	if (!wf_csv_open(csv, text.text, text.size, is_header))
		return wf_fail(err, WF_BAD_INPUT, 0, "no header row names 'frames' and a table");
	WF_TRY(read_header(r, err));

	const int header_line = csv->line;
	for (;;) {
		WF_TRY(wf_csv_next(csv, err));
		if (csv->count == 0)
			break;

		const enum wf_status status = read_row(r, err);
		if (status != WF_OK) {
			err->line = err->line ? err->line : csv->line;
			return status;
		}
	}
	if (!r->sheet.band)
		return wf_fail(err, WF_BAD_INPUT, csv->line, "no phase follows the header");
	if (r->ignored.size)
		wf_findings_add(&(*r->sheet.set)->remarks, WF_IMPORT_CHECK, WF_WARNING, header_line,
				"these columns are not read: %s", r->ignored.data);
	if (strcasecmp(wf_buffer_text(&r->first_row[WF_COLUMN_WAVEFORM]), "total") == 0)
		wf_findings_add(&(*r->sheet.set)->remarks, WF_IMPORT_CHECK, WF_WARNING,
				r->sheet.band->line,
				"this looks like a row of sums, and is read as a waveform");
	return wf_band_fits(r->sheet.band, err);
}

enum wf_status wf_phases_read(struct wf_slice text, const struct wf_hints *hints, const char *file,
			      struct wf_set **set, struct wf_error *err)
{
	struct reader r = { .sheet = { .hints = hints, .file = file, .set = set } };
	const enum wf_status status = read_sheet(&r, text, err);

	wf_csv_close(&r.sheet.csv);
	wf_buffer_free(&r.ignored);
	for (size_t i = 0; i < WF_COLUMN_COUNT; i++)
		wf_buffer_free(&r.first_row[i]);
	return status;
}
