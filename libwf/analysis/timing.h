/* How long a band plays. Repeats are multiplied out, never unrolled. */
#ifndef WF_ANALYSIS_TIMING_H
#define WF_ANALYSIS_TIMING_H

#include "libwf/model/band.h"

/* The commonest rate, which stands in for an unknown one inside a LUT. */
#define WF_ASSUMED_HZ 50.0

/* Which power ramps a refresh time includes. */
enum wf_power {
	WF_POWER_NONE,
	WF_POWER_ON,
	WF_POWER_CYCLE,
	WF_POWER_COUNT
};

extern const char *const wf_power_names[WF_POWER_COUNT];

struct wf_timing {
	uint64_t frames; /* of the longest table */
	double drive_ms; /* those frames at their nominal rates */
	double clock_ms; /* what the oscillator's known error adds to that */
	double power_on_ms, end_ms, power_off_ms;
	double refresh_ms;  /* the sum of the five: how long BUSY lasts */
	bool rate_assumed;  /* some rate is unsaid or unknown, and wf_assumed_hz() stands in */
	bool gates_assumed; /* the rate depends on the gates scanned, and all are taken to be */
};

/* The rate code in force in a group, which may be WF_UNSET. */
int16_t wf_group_rate_code(const struct wf_band *band, const struct wf_group *group);
/* The chip's rate after a reset, if it has one. */
double wf_assumed_hz(const struct wf_band *band);
/* What the band's times rest on, as "50 Hz" or "50.1 Hz, 296 gates"; empty if on nothing. */
struct wf_code_text wf_assumed_rate(const struct wf_band *band);
/* Never 0: see `rate_assumed`. */
double wf_group_hz(const struct wf_band *band, const struct wf_group *group);
uint64_t wf_table_frames(const struct wf_band *band, enum wf_table_id table);
/* How many of those frames are at one level. */
uint64_t wf_level_frames(const struct wf_band *band, enum wf_table_id table, enum wf_level level);
/* Whether all of them are at 0 V, as with none. */
bool wf_table_rests(const struct wf_band *band, enum wf_table_id table);
double wf_table_ms(const struct wf_band *band, enum wf_table_id table);
/* `panel` may be NULL. */
struct wf_timing wf_band_timing(const struct wf_band *band, const struct wf_panel *panel,
				enum wf_power power);
/* The datasheet's typical power over the refresh: an estimate. NAN if the panel gives none. */
double wf_energy_mj(const struct wf_panel *panel, const struct wf_timing *timing);

#endif
