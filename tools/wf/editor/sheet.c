#include "tools/wf/editor/sheet.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "libwf/model/names.h"

/* Widths in columns, each with the space before it. */
enum {
	LABEL_WIDTH = 5,
	APART_LABEL_WIDTH = 8,
	COUNT_WIDTH = 7,
	SHORT_WIDTH = 5,
	LEVEL_WIDTH = 6,
	APART_FRAMES_WIDTH = 4,
};

struct pen {
	struct sheet *sheet;
	const struct wf_band *band;
	int x;
};

static void new_row(struct pen *pen, const char *label, int width)
{
	struct sheet *sheet = pen->sheet;

	snprintf(sheet->row_labels[sheet->row_count++], sizeof(sheet->row_labels[0]), "%s", label);
	pen->x = width;
}

static void add_cell(struct pen *pen, struct cell cell, int width)
{
	cell.row = pen->sheet->row_count - 1;
	cell.x = pen->x + (cell.label ? (int)strlen(cell.label) : 0);
	cell.width = width;
	pen->sheet->cells[pen->sheet->cell_count++] = cell;
	pen->x = cell.x + width;
}

/* A cell under a title, which the first of the column writes. */
static void add_column(struct pen *pen, struct cell cell, int width, const char *title, bool shown)
{
	const size_t length = strnlen(title, (size_t)width);

	if (pen->x + width <= pen->sheet->width)
		memcpy(pen->sheet->heading + pen->x + width - (int)length, title, length);
	if (shown)
		add_cell(pen, cell, width);
	else
		pen->x += width;
}

static void add_settings(struct pen *pen)
{
	new_row(pen, "", 0);
	add_cell(pen, (struct cell){ .kind = CELL_ABOVE, .label = "above" }, LEVEL_WIDTH + 1);
	add_cell(pen, (struct cell){ .kind = CELL_UPTO, .label = "upto" }, LEVEL_WIDTH + 1);
	add_cell(pen, (struct cell){ .kind = CELL_RATE, .label = "rate" }, LEVEL_WIDTH + 1);
	if (pen->band->derivation.from[0])
		add_cell(pen, (struct cell){ .kind = CELL_SCALE, .label = "scale" },
			 COUNT_WIDTH + 1);
	new_row(pen, "", 0);
	for (enum wf_supply s = 0; s < WF_SUPPLY_COUNT; s++)
		if (wf_code_place(pen->band->chip, s, NULL))
			add_cell(pen,
				 (struct cell){ .kind = CELL_VOLTAGE,
						.supply = s,
						.label = wf_supply_names[s] },
				 LEVEL_WIDTH + (s != WF_SUPPLY_VGH ? 1 : 2));
}

/* The phases of a group to show: up to the last with frames in some table, and at least one. */
static size_t phases_shown(const struct wf_band *band, size_t group)
{
	size_t count = 1;

	for (enum wf_table_id t = 0; t < WF_TABLE_COUNT; t++)
		for (size_t p = count; p < WF_PHASES; p++)
			if (band->tables[t].groups[group].phases[p].frames > 0)
				count = p + 1;
	return count;
}

static size_t groups_shown(const struct wf_band *band)
{
	size_t count = 1;

	for (enum wf_table_id t = 0; t < WF_TABLE_COUNT; t++)
		if (wf_table_length(&band->tables[t]) > count)
			count = wf_table_length(&band->tables[t]);
	return count;
}

static struct cell table_cell(enum cell_kind kind, enum wf_table_id table, struct wf_place place)
{
	return (struct cell){ .kind = kind, .table = table, .place = place };
}

static void add_shared_row(struct pen *pen, size_t group, size_t phase)
{
	const struct wf_layout *layout = pen->band->layout;
	const struct wf_place place = { WF_ALL_TABLES, group, phase };
	char label[32];

	snprintf(label, sizeof(label), "%2zu%c", group, (char)('A' + phase));
	new_row(pen, label, LABEL_WIDTH - 1);
	add_column(pen, table_cell(CELL_FRAMES, WF_B2B, place), COUNT_WIDTH, "frames", true);
	for (size_t i = 0; i < WF_TABLE_COUNT; i++) {
		const enum wf_table_id t = wf_table_order[i];

		if (wf_band_shows_table(pen->band, t))
			add_column(pen, table_cell(CELL_LEVEL, t, place),
				   LEVEL_WIDTH + (t == WF_BORDER), wf_table_name(pen->band, t),
				   true);
	}
	if (layout->max_pair_plays > 1)
		add_column(pen, table_cell(CELL_PAIR_REPEAT, WF_B2B, place), SHORT_WIDTH, "pair",
			   phase % 2 == 0);
	if (layout->max_plays > 1)
		add_column(pen, table_cell(CELL_REPEAT, WF_B2B, place), COUNT_WIDTH, "repeat",
			   phase == 0);
	if (layout->rate_per_group)
		add_column(pen, table_cell(CELL_GROUP_RATE, WF_B2B, place), SHORT_WIDTH, "Hz",
			   phase == 0);
}

static void add_apart_row(struct pen *pen, enum cell_kind kind, size_t group, size_t phase)
{
	char label[32];

	if (kind == CELL_FRAMES)
		snprintf(label, sizeof(label), "%2zu%c", group, (char)('A' + phase));
	else
		snprintf(label, sizeof(label), "  %s", kind == CELL_REPEAT ? "repeat" : "pair");
	new_row(pen, label, APART_LABEL_WIDTH);
	for (size_t i = 0; i < WF_TABLE_COUNT; i++) {
		const enum wf_table_id t = wf_table_order[i];
		const struct wf_place place = { 1U << t, group, phase };

		if (!wf_band_shows_table(pen->band, t))
			continue;
		add_column(pen, table_cell(kind, t, place), APART_FRAMES_WIDTH, "", true);
		add_column(pen, table_cell(CELL_LEVEL, t, place), LEVEL_WIDTH + (t == WF_BORDER),
			   wf_table_name(pen->band, t), kind == CELL_FRAMES);
	}
}

static void add_group(struct pen *pen, size_t group)
{
	const size_t phases = phases_shown(pen->band, group);

	for (size_t p = 0; p < phases; p++) {
		if (!pen->sheet->apart) {
			add_shared_row(pen, group, p);
			continue;
		}
		add_apart_row(pen, CELL_FRAMES, group, p);
		if (pen->band->layout->max_pair_plays > 1 && (p % 2 == 1 || p + 1 == phases))
			add_apart_row(pen, CELL_PAIR_REPEAT, group, p - p % 2);
	}
	if (pen->sheet->apart)
		add_apart_row(pen, CELL_REPEAT, group, 0);
}

static bool keeps_one_time(const struct wf_band *band)
{
	const unsigned in_step = wf_tables_timed_as(band, WF_B2B);

	for (enum wf_table_id t = 0; t < WF_TABLE_COUNT; t++)
		if (wf_band_shows_table(band, t) && !((in_step >> t) & 1U))
			return false;
	return true;
}

void sheet_lay_out(struct sheet *sheet, const struct wf_band *band, bool apart)
{
	struct pen pen = { sheet, band, 0 };

	sheet->apart = !band->layout->one_timeline && (apart || !keeps_one_time(band));
	sheet->row_count = 0;
	sheet->cell_count = 0;
	sheet->width = sheet->apart && wf_band_shows_table(band, WF_BORDER) ? SHEET_WIDTH
									    : SHEET_USUAL_WIDTH;
	snprintf(sheet->heading, sizeof(sheet->heading), "%*s", sheet->width, "");
	add_settings(&pen);
	for (size_t group = 0; group < groups_shown(band); group++)
		add_group(&pen, group);
}

const struct cell *sheet_near(const struct sheet *sheet, int row, int x)
{
	const struct cell *best = NULL;

	row = row < 0 ? 0 : row < sheet->row_count ? row : sheet->row_count - 1;
	for (size_t i = 0; i < sheet->cell_count; i++) {
		const struct cell *cell = &sheet->cells[i];

		if (cell->row == row && (!best || abs(cell->x - x) < abs(best->x - x)))
			best = cell;
	}
	return best;
}

const struct cell *sheet_find(const struct sheet *sheet, const struct cell *like)
{
	const struct cell *found = NULL;

	for (size_t i = 0; i < sheet->cell_count; i++) {
		const struct cell *cell = &sheet->cells[i];

		if (cell->kind == like->kind && cell->supply == like->supply &&
		    cell->place.group == like->place.group &&
		    cell->place.phase == like->place.phase &&
		    (!found || cell->table == like->table))
			found = cell;
	}
	return found ? found : sheet_near(sheet, like->row, like->x);
}
