/* The words for kinds, levels, tables and bands. */
#ifndef WF_MODEL_NAMES_H
#define WF_MODEL_NAMES_H

#include "libwf/model/band.h"

extern const char *const wf_kind_names[WF_KIND_COUNT];
extern const char *const wf_level_names[WF_LEVEL_COUNT];
/* The order in which tables are shown. */
extern const enum wf_table_id wf_table_order[WF_TABLE_COUNT];

/* Also takes "gray" and "color". */
enum wf_status wf_kind_parse(const char *text, enum wf_kind *kind, struct wf_error *err);
/* Also takes the UC8151's gnd, vdh, vdl and vdhr. */
enum wf_status wf_level_parse(const char *text, enum wf_level *level, struct wf_error *err);

/* What this band calls the table; NULL if its layout has no such table. */
const char *wf_table_name(const struct wf_band *band, enum wf_table_id table);
/*
 * The tables that a name stands for in this band, as bits by enum wf_table_id; 0 for none. In a
 * black/white waveform "black" is both tables that end black.
 */
unsigned wf_tables_named(const struct wf_band *band, const char *name);

struct wf_label {
	char text[WF_NAME_MAX + 64];
};

/* "15 to 30 C", "up to 5 C", "above 40 C" or "any temperature". */
struct wf_label wf_range_label(double above_c, double upto_c);
/* The range, after the id if there is one: "room, 15 to 30 C". */
struct wf_label wf_band_label(const struct wf_band *band);

#endif
