/*
 * The checks themselves. Each is one function, listed in check.c and explained in
 * docs/reference/checks.md.
 */
#ifndef WF_CHECK_RULES_H
#define WF_CHECK_RULES_H

#include "libwf/check/check.h"
#include "libwf/model/names.h"

/* What is being checked. `waveform` and `band` are NULL for a check of something larger. */
struct wf_scope {
	const struct wf_set *set;
	const struct wf_waveform *waveform;
	const struct wf_band *band;
	const struct wf_check_info *check;
	const struct wf_check_options *options;
	struct wf_findings *findings;
	enum wf_severity worst; /* of what this check has reported on this band */
};

/* Line 0 is the band as a whole; severity 0 is the check's usual one. */
struct wf_report_place {
	int line;
	const char *table;
	enum wf_severity severity;
	bool shared; /* the line is not within the band, as that of an inherited voltage */
};

#define AT(...) ((struct wf_report_place){ .line = __VA_ARGS__ })

void wf_report(struct wf_scope *scope, struct wf_report_place place, const char *format, ...)
	WF_PRINTF(3, 4);

/* ", assuming 50 Hz" and the like, for a figure that rests on what the band does not say; or "". */
struct wf_label wf_assumed_for_time(const struct wf_band *band);
struct wf_label wf_assumed_for_charge(const struct wf_band *band);

/* structure.c: what the tables play */
void wf_check_encoding(struct wf_scope *scope);
void wf_check_layout(struct wf_scope *scope);
void wf_check_silence(struct wf_scope *scope);
void wf_check_terminator(struct wf_scope *scope);
void wf_check_skipped(struct wf_scope *scope);
void wf_check_duration(struct wf_scope *scope);
void wf_check_lengths(struct wf_scope *scope);

/* ink.c: what they do to a pixel */
void wf_check_balance(struct wf_scope *scope);
void wf_check_final_drive(struct wf_scope *scope);
void wf_check_red_drive(struct wf_scope *scope);
void wf_check_grey_guess(struct wf_scope *scope);

/* settings.c: voltages, rates and option bits */
void wf_check_rails(struct wf_scope *scope);
void wf_check_voltages(struct wf_scope *scope);
void wf_check_rail_order(struct wf_scope *scope);
void wf_check_rates(struct wf_scope *scope);
void wf_check_reserved(struct wf_scope *scope);
void wf_check_end_option(struct wf_scope *scope);
void wf_check_vcom_level(struct wf_scope *scope);
void wf_check_gates(struct wf_scope *scope);

/* ranges.c: temperature bands */
void wf_check_gaps(struct wf_scope *scope);
void wf_check_shadows(struct wf_scope *scope);
void wf_check_sensor_reset(struct wf_scope *scope);
void wf_check_band_count(struct wf_scope *scope);

#endif
