/* The named checks on bus traffic: what a chip suffers from commands and their order. */
#ifndef WF_REGISTERS_ORDER_H
#define WF_REGISTERS_ORDER_H

#include "libwf/base/findings.h"

enum {
	WF_ORDER_REPORTS_MAX = 20 /* findings of one check */
};

enum wf_order_check {
	WF_ORDER_UNKNOWN_COMMAND,
	WF_ORDER_MISSING_DATA,
	WF_ORDER_SURPLUS_DATA,
	WF_ORDER_WHILE_BUSY,
	WF_ORDER_ASLEEP,
	WF_ORDER_NOT_POWERED,
	WF_ORDER_INTERRUPTED,
	WF_ORDER_RAM_RANGE,
	WF_ORDER_NO_LUT,
	WF_ORDER_LUT_OVERWRITTEN,
	WF_ORDER_LUT_IGNORED,
	WF_ORDER_LUT_LENGTH,
	WF_ORDER_SETTING_OVERWRITTEN,
	WF_ORDER_VCOM_OVERRIDDEN,
	WF_ORDER_NO_TEMPERATURE,
	WF_ORDER_OLD_IMAGE,
	WF_ORDER_BUSY_TIME,
	WF_ORDER_VPP,
	WF_ORDER_BURN,
	WF_ORDER_UNMODELLED,
	WF_ORDER_COUNT
};

struct wf_order_log {
	struct wf_findings *findings; /* NULL only counts */
	size_t counts[WF_ORDER_COUNT];
	bool has_error;
};

extern const char *const wf_order_names[WF_ORDER_COUNT];

/* After WF_ORDER_REPORTS_MAX findings of a check, one more says that the rest are left out. */
void wf_order_report(struct wf_order_log *log, enum wf_order_check check, enum wf_severity severity,
		     int line, const char *format, ...) WF_PRINTF(5, 6);

#endif
