#include "libwf/controller/traffic_check.h"

/* clang-format off */
const struct wf_check_info wf_traffic_checks[WF_TRAFFIC_COUNT] = {
	[WF_TRAFFIC_UNKNOWN_COMMAND] = { "unknown-command", WF_WARNING, "a command that the chip lacks" },
	[WF_TRAFFIC_MISSING_DATA] = { "missing-data", WF_WARNING, "a command with too few bytes" },
	[WF_TRAFFIC_SURPLUS_DATA] = { "surplus-data", WF_NOTE, "a command with too many bytes" },
	[WF_TRAFFIC_WHILE_BUSY] = { "while-busy", WF_WARNING, "a command before BUSY releases" },
	[WF_TRAFFIC_ASLEEP] = { "asleep", WF_ERROR, "a command in deep sleep" },
	[WF_TRAFFIC_NOT_POWERED] = { "not-powered", WF_ERROR, "a command without its supplies" },
	[WF_TRAFFIC_INTERRUPTED] = { "interrupted", WF_WARNING, "an operation that is cut short" },
	[WF_TRAFFIC_RAM_RANGE] = { "ram-range", WF_WARNING, "image data outside the RAM or its window" },
	[WF_TRAFFIC_NO_LUT] = { "no-lut", WF_ERROR, "a refresh with no waveform" },
	[WF_TRAFFIC_LUT_OVERWRITTEN] = { "lut-overwritten", WF_ERROR, "the OTP loaded over a LUT" },
	[WF_TRAFFIC_LUT_IGNORED] = { "lut-ignored", WF_ERROR, "a LUT that is never selected" },
	[WF_TRAFFIC_LUT_LENGTH] = { "lut-length", WF_ERROR, "a LUT of the wrong length" },
	[WF_TRAFFIC_SETTING_OVERWRITTEN] = { "setting-overwritten", WF_WARNING, "a setting that never serves" },
	[WF_TRAFFIC_VCOM_OVERRIDDEN] = { "vcom-overridden", WF_WARNING, "a VCOM other than the panel's own" },
	[WF_TRAFFIC_NO_TEMPERATURE] = { "no-temperature", WF_WARNING, "an OTP search with no temperature" },
	[WF_TRAFFIC_OLD_IMAGE] = { "old-image", WF_WARNING, "a partial update from a wrong old image" },
	[WF_TRAFFIC_PLANE_BYPASSED] = { "plane-bypassed", WF_WARNING, "a hidden plane that the waveform needs" },
	[WF_TRAFFIC_RAILS_LEFT_ON] = { "rails-left-on", WF_WARNING, "high voltages on with nothing to do" },
	[WF_TRAFFIC_BUSY_TIME] = { "busy-time", WF_WARNING, "a BUSY time that is not the LUT's" },
	[WF_TRAFFIC_VPP] = { "vpp", WF_ERROR, "VPP missing, or on at the wrong time" },
	[WF_TRAFFIC_BURN] = { "burn", WF_ERROR, "a burn that cannot do as it means to" },
	[WF_TRAFFIC_UNMODELLED] = { "unmodelled", WF_WARNING, "what the simulator cannot predict" },
};
/* clang-format on */

void wf_traffic_report(struct wf_traffic_log *log, enum wf_traffic_check check,
		       enum wf_severity severity, int line, const char *format, ...)
{
	const size_t earlier = log->counts[check]++;
	va_list args;

	if (!log->findings)
		return;
	/* A finding is never hidden behind milder ones of the same check. */
	if (earlier < WF_TRAFFIC_REPORTS_MAX || severity > log->worst[check]) {
		va_start(args, format);
		wf_findings_vadd(log->findings, wf_traffic_checks[check].name, severity, line,
				 format, args);
		va_end(args);
	} else if (earlier == WF_TRAFFIC_REPORTS_MAX) {
		wf_findings_add(log->findings, wf_traffic_checks[check].name, WF_NOTE, line,
				"further findings of this check are left out");
	}
	if (severity > log->worst[check])
		log->worst[check] = severity;
}
