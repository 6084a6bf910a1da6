/* A phase CSV as it is being read. */
#ifndef WF_FORMATS_PHASES_SHEET_H
#define WF_FORMATS_PHASES_SHEET_H

#include "formats/csv.h"
#include "formats/phases/phases.h"

struct wf_sheet {
	struct wf_csv csv;
	int columns[WF_COLUMN_COUNT]; /* -1 for one that is absent */
	const struct wf_hints *hints;
	const char *file;
	struct wf_set **set;
	struct wf_band *band; /* of the current row */
};

const char *wf_sheet_cell(const struct wf_sheet *sheet, enum wf_phase_column column);
/* A whole number, in decimal or with 0x in hex. An empty cell leaves `value` alone. */
enum wf_status wf_sheet_count(const struct wf_sheet *sheet, enum wf_phase_column column,
			      uint32_t max, uint32_t *value, struct wf_error *err);
/* An empty cell leaves `code` alone. */
enum wf_status wf_sheet_rate(const struct wf_sheet *sheet, enum wf_phase_column column,
			     int16_t *code, struct wf_error *err);
/* Adds a band, with what the current row says of it, to that waveform; "" names it by its kind. */
enum wf_status wf_sheet_begin_band(struct wf_sheet *sheet, const char *waveform,
				   struct wf_error *err);

#endif
