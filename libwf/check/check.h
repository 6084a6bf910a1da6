/* The named checks that a waveform set should pass before it reaches a panel. */
#ifndef WF_CHECK_CHECK_H
#define WF_CHECK_CHECK_H

#include "libwf/controller/traffic_check.h"
#include "libwf/model/set.h"

enum {
	WF_OVERRIDES_MAX = 64
};

/* Severities from the command line. They beat the file's, and the last beats the others. */
struct wf_check_options {
	bool for_otp; /* the set is being built or burnt */
	size_t count;
	struct {
		const char *check;
		enum wf_severity severity;
	} overrides[WF_OVERRIDES_MAX];
};

/* The checks of waveforms, then those of traffic. NULL past the last. */
const struct wf_check_info *wf_check_at(size_t index);
enum wf_status wf_check_find(const char *name, const struct wf_check_info **info,
			     struct wf_error *err);

/*
 * Appends the set's remarks and what the checks find. Each message names its waveform, band and
 * table. `options` may be NULL. It fails only when memory runs out.
 */
enum wf_status wf_check(const struct wf_set *set, const struct wf_check_options *options,
			struct wf_findings *findings, struct wf_error *err);

/* The same before a set reaches a panel. An error among the findings is WF_FOUND. */
enum wf_status wf_check_for_panel(const struct wf_set *set, bool for_otp,
				  struct wf_findings *findings, struct wf_error *err);

#endif
