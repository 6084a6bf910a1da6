/* What a band would look like. Every lightness, contrast, ghost and drift is a share of the range.
 */
#ifndef WF_INK_ASSESS_H
#define WF_INK_ASSESS_H

#include "libwf/ink/ink.h"

enum {
	WF_INK_UPDATES = 20, /* the run that is judged unless the user names another */
	WF_INK_UPDATES_MAX = 1000,
};

/* The time from one update to the next. */
#define WF_INK_PAUSE_SECONDS 1.0
/* The ghost or drift that is taken to show, unless the user names another. */
#define WF_INK_GHOST_LIMIT 0.05
/* The contrast of an update that has done its job, unless the user names another. */
#define WF_INK_GOOD_CONTRAST 0.9

struct wf_ink_outcome {
	double from_black, from_white;
	uint64_t flashes; /* the more of the two */
};

/* A run of updates of a black/white band, from a settled picture. */
struct wf_ink_run {
	unsigned updates; /* fewer than were asked for if they would pass a million frames */
	double contrast;  /* the darkest white less the lightest black, after the first update */
	double ghost;	  /* the widest gap so far between two pixels meant to look the same */
	double drift;	  /* how far a pixel that never changes has strayed so far */
};

enum wf_ink_limit {
	WF_INK_NO_LIMIT,
	WF_INK_GHOST,
	WF_INK_DRIFT,
	WF_INK_CHARGE,
	WF_INK_LIMIT_COUNT
};

extern const char *const wf_ink_limit_names[WF_INK_LIMIT_COUNT];

/* When a full refresh is due: after that update, the first to pass a limit. */
struct wf_ink_interval {
	unsigned updates; /* with WF_INK_NO_LIMIT, as many as were followed */
	enum wf_ink_limit limit;
};

struct wf_ink_assessment {
	double celsius;
	struct wf_ink_outcome tables[WF_PIXEL_TABLES];
	/* Of a grey band: one update; the ghost is the gap between the two starts. */
	struct wf_ink_run run;
	struct wf_ink_interval interval; /* only of a partial band */
};

/*
 * The temperature to judge a band at: its coldest within the panel's range, where the ink is
 * slowest; for greys, which err both ways, the middle; 25 C if the band has no range.
 */
double wf_ink_band_celsius(const struct wf_band *band, const struct wf_panel *panel);
/* The table that a black/white band plays for that change. */
enum wf_table_id wf_ink_transition(const struct wf_band *band, bool was_white, bool white);

/* The band's pixel tables, darkest result first. Returns how many it has. */
size_t wf_ink_grey_order(const struct wf_ink *ink, const struct wf_band *band, double celsius,
			 enum wf_table_id order[WF_PIXEL_TABLES]);
/* The smallest step between neighbouring greys. */
double wf_ink_grey_spacing(const struct wf_ink *ink, const struct wf_band *band, double celsius);
/* The mean of the table's results from black and from white. */
double wf_ink_level(const struct wf_ink *ink, const struct wf_band *band, enum wf_table_id table,
		    double celsius);
struct wf_ink_outcome wf_ink_outcome(const struct wf_ink *ink, const struct wf_band *band,
				     enum wf_table_id table, double celsius);
struct wf_ink_run wf_ink_run(const struct wf_ink *ink, const struct wf_band *band, double celsius,
			     unsigned updates);
/* Of any band but a colour one. Only a partial band is followed past its first update. */
struct wf_ink_assessment wf_ink_assess(const struct wf_ink *ink, const struct wf_band *band,
				       double celsius, unsigned updates, double ghost_limit);

#endif
