/* A band laid out as cells that the cursor can visit: its settings, then a row for each phase. */
#ifndef WF_TOOLS_EDITOR_SHEET_H
#define WF_TOOLS_EDITOR_SHEET_H

#include "libwf/chip/codes.h"
#include "libwf/edit/edit.h"

enum {
	SHEET_USUAL_WIDTH = 58,
	SHEET_WIDTH = 69, /* with a border table that is timed apart */
	SHEET_SETTING_ROWS = 2,
	SHEET_ROWS_MAX = SHEET_SETTING_ROWS + WF_GROUPS_MAX * (WF_PHASES + WF_PAIRS + 1),
	SHEET_CELLS_MAX = SHEET_ROWS_MAX * 2 * WF_TABLE_COUNT,
};

enum cell_kind {
	CELL_ABOVE,
	CELL_UPTO,
	CELL_RATE,
	CELL_SCALE,
	CELL_VOLTAGE,
	CELL_FRAMES, /* this and those after it lie in the tables */
	CELL_LEVEL,
	CELL_PAIR_REPEAT,
	CELL_REPEAT,
	CELL_GROUP_RATE,
	CELL_KIND_COUNT
};

struct cell {
	enum cell_kind kind;
	enum wf_supply supply;
	enum wf_table_id table; /* whose value it shows */
	struct wf_place place;	/* with the tables whose timing changes together */
	int row, x, width;
	const char *label; /* stands before a setting */
};

struct sheet {
	bool apart; /* each table has frames and repeats of its own */
	int width;
	char heading[SHEET_WIDTH + 1];
	char row_labels[SHEET_ROWS_MAX][32];
	int row_count;
	struct cell cells[SHEET_CELLS_MAX]; /* in reading order */
	size_t cell_count;
};

/* Tables are laid out apart if they keep different times, or if `apart` asks for it. */
void sheet_lay_out(struct sheet *sheet, const struct wf_band *band, bool apart);
/* The cell of that row nearest to `x`. A row off the sheet stands for the first or the last. */
const struct cell *sheet_near(const struct sheet *sheet, int row, int x);
/* The cell that stands for the same thing as one of another sheet, or else the nearest. */
const struct cell *sheet_find(const struct sheet *sheet, const struct cell *like);

bool cell_in_tables(const struct cell *cell);
bool cell_signed(const struct cell *cell);
const struct wf_group *cell_group(const struct wf_band *band, const struct cell *cell);
/* "0A frames", "1B b2w", "vsh1" */
struct wf_code_text cell_name(const struct wf_band *band, const struct cell *cell);
/* What the cell is and how to change it, in a line. */
const char *cell_hint(const struct cell *cell);
/* Empty when the value is unsaid. */
struct wf_code_text cell_text(const struct wf_band *band, const struct cell *cell);
/* The next value that the chip has, up (+1) or down (-1). */
enum wf_status cell_step(const struct wf_band *band, const struct cell *cell, int direction,
			 struct wf_code_text *next, struct wf_error *err);
enum wf_status cell_set(struct wf_set *set, struct wf_band *band, const struct cell *cell,
			const char *text, struct wf_error *err);

#endif
