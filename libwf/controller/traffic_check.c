#include "libwf/controller/traffic_check.h"

const char *const wf_traffic_check_names[WF_TRAFFIC_COUNT] = {
	[WF_TRAFFIC_UNKNOWN_COMMAND] = "unknown-command",
	[WF_TRAFFIC_MISSING_DATA] = "missing-data",
	[WF_TRAFFIC_SURPLUS_DATA] = "surplus-data",
	[WF_TRAFFIC_WHILE_BUSY] = "while-busy",
	[WF_TRAFFIC_ASLEEP] = "asleep",
	[WF_TRAFFIC_NOT_POWERED] = "not-powered",
	[WF_TRAFFIC_INTERRUPTED] = "interrupted",
	[WF_TRAFFIC_RAM_RANGE] = "ram-range",
	[WF_TRAFFIC_NO_LUT] = "no-lut",
	[WF_TRAFFIC_LUT_OVERWRITTEN] = "lut-overwritten",
	[WF_TRAFFIC_LUT_IGNORED] = "lut-ignored",
	[WF_TRAFFIC_LUT_LENGTH] = "lut-length",
	[WF_TRAFFIC_SETTING_OVERWRITTEN] = "setting-overwritten",
	[WF_TRAFFIC_VCOM_OVERRIDDEN] = "vcom-overridden",
	[WF_TRAFFIC_NO_TEMPERATURE] = "no-temperature",
	[WF_TRAFFIC_OLD_IMAGE] = "old-image",
	[WF_TRAFFIC_BUSY_TIME] = "busy-time",
	[WF_TRAFFIC_VPP] = "vpp",
	[WF_TRAFFIC_BURN] = "burn",
	[WF_TRAFFIC_UNMODELLED] = "unmodelled",
};

void wf_traffic_report(struct wf_traffic_log *log, enum wf_traffic_check check,
		       enum wf_severity severity, int line, const char *format, ...)
{
	const size_t earlier = log->counts[check]++;
	va_list args;

	if (!log->findings)
		return;
	/* An error is never hidden behind warnings of the same check. */
	if (earlier < WF_TRAFFIC_REPORTS_MAX || (severity == WF_ERROR && !log->has_error)) {
		va_start(args, format);
		wf_findings_vadd(log->findings, wf_traffic_check_names[check], severity, line,
				 format, args);
		va_end(args);
		log->has_error |= severity == WF_ERROR;
	} else if (earlier == WF_TRAFFIC_REPORTS_MAX) {
		wf_findings_add(log->findings, wf_traffic_check_names[check], WF_NOTE, line,
				"further findings of this check are left out");
	}
}
