#include "libwf/registers/order.h"

const char *const wf_order_names[WF_ORDER_COUNT] = {
	[WF_ORDER_UNKNOWN_COMMAND] = "unknown-command",
	[WF_ORDER_MISSING_DATA] = "missing-data",
	[WF_ORDER_SURPLUS_DATA] = "surplus-data",
	[WF_ORDER_WHILE_BUSY] = "while-busy",
	[WF_ORDER_ASLEEP] = "asleep",
	[WF_ORDER_NOT_POWERED] = "not-powered",
	[WF_ORDER_INTERRUPTED] = "interrupted",
	[WF_ORDER_RAM_RANGE] = "ram-range",
	[WF_ORDER_NO_LUT] = "no-lut",
	[WF_ORDER_LUT_OVERWRITTEN] = "lut-overwritten",
	[WF_ORDER_LUT_IGNORED] = "lut-ignored",
	[WF_ORDER_LUT_LENGTH] = "lut-length",
	[WF_ORDER_SETTING_OVERWRITTEN] = "setting-overwritten",
	[WF_ORDER_VCOM_OVERRIDDEN] = "vcom-overridden",
	[WF_ORDER_NO_TEMPERATURE] = "no-temperature",
	[WF_ORDER_OLD_IMAGE] = "old-image",
	[WF_ORDER_BUSY_TIME] = "busy-time",
	[WF_ORDER_VPP] = "vpp",
	[WF_ORDER_BURN] = "burn",
	[WF_ORDER_UNMODELLED] = "unmodelled",
};

void wf_order_report(struct wf_order_log *log, enum wf_order_check check, enum wf_severity severity,
		     int line, const char *format, ...)
{
	const size_t earlier = log->counts[check]++;
	va_list args;

	if (!log->findings)
		return;
	/* An error is never hidden behind warnings of the same check. */
	if (earlier < WF_ORDER_REPORTS_MAX || (severity == WF_ERROR && !log->has_error)) {
		va_start(args, format);
		wf_findings_vadd(log->findings, wf_order_names[check], severity, line, format,
				 args);
		va_end(args);
		log->has_error |= severity == WF_ERROR;
	} else if (earlier == WF_ORDER_REPORTS_MAX) {
		wf_findings_add(log->findings, wf_order_names[check], WF_NOTE, line,
				"further findings of this check are left out");
	}
}
