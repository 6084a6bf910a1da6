/* Searching the ink model for waveforms. The search is exhaustive, so its result is repeatable. */
#ifndef WF_INK_TUNE_H
#define WF_INK_TUNE_H

#include "libwf/ink/assess.h"
#include "libwf/model/set.h"

enum {
	WF_TRADEOFF_POINTS = 40
};

struct wf_goal {
	bool greys; /* evenly spaced greys; only the rate then matters here */
	/* With both NAN, the least ghost within the budget is sought. */
	double contrast, ghost;
	double budget_ms;  /* for the whole refresh; INFINITY for none */
	unsigned updates;  /* over which the ghost is judged */
	int16_t rate_code; /* WF_UNSET: any listed rate from 25 to 125 Hz */
};

/* What the model expects of a waveform. */
struct wf_tuned {
	double celsius, refresh_ms;
	struct wf_ink_run run;
	double levels[WF_PIXEL_TABLES]; /* of greys, darkest first */
	double spacing;			/* the smallest step between them */
};

/* The same of any partial or grey band, to compare a tuned one with. */
struct wf_tuned wf_tune_judge(const struct wf_panel *panel, const struct wf_band *band,
			      double celsius, unsigned updates);

/*
 * A new set with the panel of `source`, and one waveform with a tuned band for each band of
 * `model`. `tuned` has room for as many. On failure `*set` is NULL.
 * A goal that no waveform reaches is WF_FOUND, and the message says how close the best one comes.
 */
enum wf_status wf_tune_waveform(const struct wf_set *source, const struct wf_waveform *model,
				const struct wf_goal *goal, struct wf_set **set,
				struct wf_tuned *tuned, struct wf_error *err);
/* Shorter and longer pulses than a tuned partial band's, at its rate. Returns how many. */
size_t wf_tune_tradeoff(const struct wf_panel *panel, const struct wf_band *band, unsigned updates,
			struct wf_tuned points[WF_TRADEOFF_POINTS]);

#endif
