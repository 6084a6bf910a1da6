#include "formats/json.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

json_t *wf_json_text(const char *text)
{
	json_t *string = text ? json_string(text) : json_null();
	char *copy = string || !text ? NULL : strdup(text);

	if (!copy)
		return string;
	for (char *c = copy; *c; c++)
		if ((unsigned char)*c >= 0x80)
			*c = '?';
	string = json_string(copy);
	free(copy);
	return string;
}

json_t *wf_json_number(double value)
{
	if (!isfinite(value))
		return json_null();
	return json_real(fabs(value) < 1e-9 ? 0.0 : value);
}

json_t *wf_json_finding(const struct wf_finding *finding, const char *file)
{
	return json_pack("{s:s, s:s, s:o, s:o, s:i}", "check", finding->check, "severity",
			 wf_severity_names[finding->severity], "message",
			 wf_json_text(finding->message), "file", wf_json_text(file), "line",
			 finding->line);
}
