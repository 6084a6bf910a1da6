#include "formats/sarif.h"

#include <ctype.h>
#include <string.h>

#include "libwf/base/buffer.h"
#include "libwf/check/check.h"

static const char *level_of(enum wf_severity severity)
{
	return severity == WF_OFF ? "none" : wf_severity_names[severity];
}

json_t *wf_sarif_tool(void)
{
	const struct wf_check_info *check;
	json_t *rules = json_array();

	for (size_t i = 0; (check = wf_check_at(i)) != NULL; i++)
		json_array_append_new(rules, json_pack("{s:s, s:{s:s}, s:{s:s}}", "id", check->name,
						       "shortDescription", "text", check->summary,
						       "defaultConfiguration", "level",
						       level_of(check->severity)));
	return json_pack("{s:{s:s, s:s, s:o}}", "driver", "name", "wf", "version", WF_VERSION,
			 "rules", rules);
}

/* Review tools match a relative URI against the repository's own paths. */
static json_t *uri_of(const char *file)
{
	struct wf_buffer uri = { 0 };

	while (strncmp(file, "./", 2) == 0)
		file += 2;
	wf_buffer_puts(&uri, file[0] == '/' ? "file://" : "");
	for (; *file; file++) {
		const unsigned char c = (unsigned char)*file;

		if ((c < 0x80 && isalnum(c)) || strchr("/-._~", c))
			wf_buffer_putc(&uri, *file);
		else
			wf_buffer_printf(&uri, "%%%02X", c);
	}

	json_t *value = uri.failed ? NULL : json_string(wf_buffer_text(&uri));
	wf_buffer_free(&uri);
	return value;
}

/* What is said of a whole file stands at its first line, since a review needs one. */
static json_t *locations_of(const char *file, int line)
{
	return json_pack("[{s:{s:{s:o}, s:{s:i}}}]", "physicalLocation", "artifactLocation", "uri",
			 uri_of(file), "region", "startLine", line > 0 ? line : 1);
}

json_t *wf_sarif_result(const struct wf_finding *finding, const char *file)
{
	return json_pack("{s:s, s:s, s:{s:o}, s:o}", "ruleId", finding->check, "level",
			 level_of(finding->severity), "message", "text",
			 wf_json_text(finding->message), "locations",
			 locations_of(file, finding->line));
}

json_t *wf_sarif_notification(const struct wf_error *err)
{
	return json_pack("{s:s, s:{s:o}, s:o}", "level", "error", "message", "text",
			 wf_json_text(err->message), "locations",
			 locations_of(err->file, err->line));
}
