/* Covering a temperature range with bands derived from the tuned ones. */
#ifndef WF_EDIT_TEMPERATURE_BANDS_H
#define WF_EDIT_TEMPERATURE_BANDS_H

#include "libwf/edit/temperature/curve.h"

enum {
	WF_EDGES_MAX = 65
};

/* Where the times of new bands come from. */
enum wf_law {
	WF_LAW_ARRHENIUS,    /* one tuned band and a coefficient */
	WF_LAW_INTERPOLATED, /* through several tuned bands */
	WF_LAW_FITTED,	     /* the Arrhenius law that suits them best */
	WF_LAW_BORROWED,     /* another waveform's curve */
};

struct wf_banding {
	size_t edge_count;
	double edges_c[WF_EDGES_MAX]; /* rising */
	double tuned_c;		      /* derive only from the band tuned at this; or NAN */
	double activation_kj_mol;     /* NAN: the panel's, or that of the tuned bands */
	bool fit;
	const struct wf_curve *borrowed; /* or NULL */
};

struct wf_banded {
	enum wf_law law;
	double activation_kj_mol; /* as used */
	struct wf_curve tuned;
};

/*
 * Edges at each multiple of `step_c` within the panel's range. The outer two are the chip's
 * extremes, since an SSD chip does not refresh at all where no band serves.
 */
enum wf_status wf_banding_steps(struct wf_banding *banding, const struct wf_set *set, double step_c,
				struct wf_error *err);
/*
 * Replaces the waveform's derived bands with ones that fill, edge to edge, what its tuned bands
 * leave. A lone tuned band that covers everything is first narrowed. A failure may leave the set
 * partly changed.
 */
enum wf_status wf_waveform_band(struct wf_set *set, struct wf_waveform *waveform,
				const struct wf_banding *banding, struct wf_banded *result,
				struct wf_error *err);

#endif
