/* Findings in SARIF 2.1.0, which code review tools show beside the lines. */
#ifndef WF_FORMATS_SARIF_H
#define WF_FORMATS_SARIF_H

#include "formats/json.h"

/* Each of these is NULL when memory runs out. */
/* A run's "tool", with a rule for every check. */
json_t *wf_sarif_tool(void);
json_t *wf_sarif_result(const struct wf_finding *finding, const char *file);
/* For a file that could not be read. */
json_t *wf_sarif_notification(const struct wf_error *err);

#endif
