/* A supplier's CSV of VCOM by serial. */
#ifndef WF_FORMATS_JOB_VCOM_TABLE_H
#define WF_FORMATS_JOB_VCOM_TABLE_H

#include "formats/job/job.h"

enum {
	WF_VCOM_ROWS_MAX = 1000000
};

struct wf_vcom_row {
	char serial[WF_SERIAL_MAX + 1];
	int line;
	double volts;
};

/* Start from { 0 }, and free it whatever the status. */
struct wf_vcom_table {
	struct wf_vcom_row *rows; /* in order of serial */
	size_t count;
};

/*
 * From UTF-8 text with the columns `serial` (or Serial No., S/N and the like) and `vcom` (or
 * `volts`); others are ignored. What could be read in two ways is refused.
 */
enum wf_status wf_vcom_table_parse(const char *text, size_t size, struct wf_vcom_table *table,
				   struct wf_error *err);
/* In any letter case. NULL if the serial is not listed. */
const struct wf_vcom_row *wf_vcom_table_find(const struct wf_vcom_table *table, const char *serial);
void wf_vcom_table_free(struct wf_vcom_table *table);

#endif
