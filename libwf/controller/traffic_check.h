/* The named checks on bus traffic: what a chip suffers from commands and their order. */
#ifndef WF_CONTROLLER_TRAFFIC_CHECK_H
#define WF_CONTROLLER_TRAFFIC_CHECK_H

#include "libwf/base/findings.h"

enum {
	WF_TRAFFIC_REPORTS_MAX = 20 /* findings of one check */
};

enum wf_traffic_check {
	WF_TRAFFIC_UNKNOWN_COMMAND,
	WF_TRAFFIC_MISSING_DATA,
	WF_TRAFFIC_SURPLUS_DATA,
	WF_TRAFFIC_WHILE_BUSY,
	WF_TRAFFIC_ASLEEP,
	WF_TRAFFIC_NOT_POWERED,
	WF_TRAFFIC_INTERRUPTED,
	WF_TRAFFIC_RAM_RANGE,
	WF_TRAFFIC_NO_LUT,
	WF_TRAFFIC_LUT_OVERWRITTEN,
	WF_TRAFFIC_LUT_IGNORED,
	WF_TRAFFIC_LUT_LENGTH,
	WF_TRAFFIC_SETTING_OVERWRITTEN,
	WF_TRAFFIC_VCOM_OVERRIDDEN,
	WF_TRAFFIC_NO_TEMPERATURE,
	WF_TRAFFIC_OLD_IMAGE,
	WF_TRAFFIC_PLANE_BYPASSED,
	WF_TRAFFIC_RAILS_LEFT_ON,
	WF_TRAFFIC_BUSY_TIME,
	WF_TRAFFIC_VPP,
	WF_TRAFFIC_BURN,
	WF_TRAFFIC_UNMODELLED,
	WF_TRAFFIC_COUNT
};

/* A check's name and use. The checks of waveforms have these too. */
struct wf_check_info {
	const char *name;
	enum wf_severity severity; /* by default */
	const char *summary;
};

struct wf_traffic_log {
	struct wf_findings *findings; /* NULL only counts */
	size_t counts[WF_TRAFFIC_COUNT];
	enum wf_severity worst[WF_TRAFFIC_COUNT];
};

extern const struct wf_check_info wf_traffic_checks[WF_TRAFFIC_COUNT];

/* After WF_TRAFFIC_REPORTS_MAX findings of a check, one more says that the rest are left out. */
void wf_traffic_report(struct wf_traffic_log *log, enum wf_traffic_check check,
		       enum wf_severity severity, int line, const char *format, ...)
	WF_PRINTF(5, 6);

#endif
