/* The parts of converting one band. For convert.c. */
#ifndef WF_EDIT_CONVERT_CONVERSION_H
#define WF_EDIT_CONVERT_CONVERSION_H

#include "libwf/model/set.h"

struct wf_conversion {
	const struct wf_band *from;
	struct wf_band *to;
	const char *waveform;
	struct wf_findings *remarks;
};

/* Adds a remark under the waveform's name, unless another of its bands has made the same. */
void wf_conversion_remark(const struct wf_conversion *conversion, enum wf_severity severity,
			  const char *format, ...) WF_PRINTF(3, 4);

/* Voltages, the end option and temperature limits. */
enum wf_status wf_convert_settings(const struct wf_conversion *conversion, struct wf_error *err);
/* Tables and rates. */
enum wf_status wf_convert_tables(const struct wf_conversion *conversion, struct wf_error *err);
/* Whether a layout with black, white and red tables can stand for all four of the band's. */
bool wf_suits_colour_tables(const struct wf_band *band);

#endif
