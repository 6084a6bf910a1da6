/* One pixel through one table, with the repeats cut short once they change nothing more. */
#ifndef WF_INK_PLAY_H
#define WF_INK_PLAY_H

#include "libwf/ink/ink.h"

/* A table, made ready to play on one ink at one temperature. */
struct wf_ink_course {
	struct wf_ink ink;
	double swing_volt_seconds; /* at that temperature */
	double offset_volts;	   /* what a wrong DC VCOM adds to every phase */
	double seconds;		   /* of the whole band */
	double idle_seconds;	   /* from the end of this table to the end of the longest */
	struct wf_drive drive;
};

void wf_ink_course_init(struct wf_ink_course *course, const struct wf_ink *ink,
			const struct wf_band *band, enum wf_table_id table, double celsius);

/* The swing at a temperature, by the Arrhenius law. */
double wf_ink_swing_at(const struct wf_ink *ink, double celsius);
/* What a pixel sees at rest under that DC VCOM; 0 if it or the glass's own is NAN. */
double wf_ink_offset_volts(const struct wf_ink *ink, double vcom_volts);
/* The model's equations: holds a voltage across the pixel. `swing` is from wf_ink_swing_at(). */
void wf_ink_apply(const struct wf_ink *ink, double swing, double volts, double seconds,
		  struct wf_ink_pixel *pixel);

/* Returns the flashes: how often the lightness turned back by a quarter of the range or more. */
uint64_t wf_ink_play(const struct wf_ink_course *course, struct wf_ink_pixel *pixel);
/* The lightness at `count` (2 or more) evenly spaced times, from the start to the band's end. */
void wf_ink_sample(const struct wf_ink_course *course, struct wf_ink_pixel pixel, double *lightness,
		   size_t count);

#endif
