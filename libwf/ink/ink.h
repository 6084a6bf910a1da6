/*
 * A small model of black/white ink; docs/reference/ink.md has its equations. It predicts
 * tendencies, and says nothing of red ink or of a pixel's neighbours.
 */
#ifndef WF_INK_INK_H
#define WF_INK_INK_H

#include "libwf/analysis/drive.h"

struct wf_ink {
	double swing_volt_seconds; /* from black to white at WF_ROOM_C, were the ink never to slow
				      down */
	double knee;		   /* the part of the range, before each end, in which it slows */
	double threshold_volts;	   /* less than this moves nothing */
	double remnant_share;	   /* the part of a steady voltage that stored charge cancels */
	double remnant_seconds;	   /* how fast that charge builds and decays */
	double activation_kj_mol;
	double vcom_volts; /* the DC VCOM that the glass needs; NAN takes any band's as right */
	double black_lstar, white_lstar;
	bool calibrated; /* the panel gives a measured swing */
	bool estimated;	 /* it gives one that was taken from a table, with a range */
};

/* A settled pixel is { 0, 0 } when black and { 1, 0 } when white. */
struct wf_ink_pixel {
	double lightness;
	double remnant_volts;
};

/* The panel's ink, with a default for each figure that it does not give. `panel` may be NULL. */
struct wf_ink wf_ink_of(const struct wf_panel *panel);
/* One of those figures. */
double wf_ink_figure(const struct wf_panel *panel, enum wf_figure figure);
/* "calibrated", "estimated" or "uncalibrated": the word that goes with every prediction. */
const char *wf_ink_standing(const struct wf_ink *ink);

/*
 * One refresh of a whole panel: pixel i plays table tables[i], an enum wf_table_id. Pixels in the
 * same state share their work; so that states meet again, each result is rounded to 1/65535 of the
 * range and to a millivolt. It fails only when memory runs out.
 */
enum wf_status wf_ink_refresh(const struct wf_ink *ink, const struct wf_band *band, double celsius,
			      const uint8_t *tables, struct wf_ink_pixel *pixels, size_t count,
			      struct wf_error *err);
/* The time between refreshes: the ink holds, and the remnant charge decays. */
void wf_ink_rest(const struct wf_ink *ink, double seconds, struct wf_ink_pixel *pixels,
		 size_t count);

#endif
