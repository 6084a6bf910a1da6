/* What the project's JSON needs beyond jansson. */
#ifndef WF_FORMATS_JSON_H
#define WF_FORMATS_JSON_H

#include <jansson.h>

#include "libwf/base/findings.h"

/* null for NULL. Bytes that are not UTF-8, as in some file names, become '?'. */
json_t *wf_json_text(const char *text);
/* null unless finite. Rounding dust below 1e-9 is dropped. */
json_t *wf_json_number(double value);
/* check, severity, message, file and line. */
json_t *wf_json_finding(const struct wf_finding *finding, const char *file);

#endif
