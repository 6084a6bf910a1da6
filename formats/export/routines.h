/* The steps of `wfprog show` as calls of one function, which is all that firmware has to supply. */
#ifndef WF_FORMATS_EXPORT_ROUTINES_H
#define WF_FORMATS_EXPORT_ROUTINES_H

#include "formats/export/parts.h"
#include "libwf/codec/script.h"

enum {
	WF_PLANES = 2,
	WF_NO_PLANE = -1,
	WF_BUSY_RISE_MS = 1, /* the shortest pause: BUSY is not asserted at once */
};

/* One command. If `wait_ms` is not 0, a pause follows, and then a wait for BUSY. */
struct wf_routine_call {
	const char *name;
	uint8_t command;
	uint8_t bytes[WF_LUT_MAX];
	size_t size;
	int plane; /* in place of the bytes: that bit of each pixel's table */
	unsigned wait_ms;
};

struct wf_calls {
	struct wf_routine_call items[WF_CUES_MAX];
	size_t count;
};

struct wf_routines {
	struct wf_calls load; /* after a hardware reset */
	struct wf_calls refresh;
	unsigned width, height;
	size_t plane_size;
	/* Of a grey band: its tables, darkest first. */
	enum wf_table_id greys[WF_PIXEL_TABLES];
	size_t grey_count;
};

enum wf_status wf_routines_of(const struct wf_exporter *exporter, const struct wf_band *band,
			      struct wf_routines *routines, struct wf_error *err);
/* The call that sends that plane; NULL if the refresh does without it. */
const struct wf_routine_call *wf_plane_call(const struct wf_routines *routines, int plane);
bool wf_same_calls(const struct wf_calls *a, const struct wf_calls *b);

#endif
