/* What an edit did to time and balance, band by band, on standard error. */
#ifndef WF_TOOLS_WF_EFFECT_H
#define WF_TOOLS_WF_EFFECT_H

#include "formats/json.h"
#include "libwf/model/set.h"

/* The sets have the same waveforms in the same order. With no `before`, every band is new. */
void effect_print(const struct wf_set *before, const struct wf_set *after);

/* The same as an object: the "bands" that changed, and the checks' "errors" and "warnings". */
json_t *effect_json(const struct wf_set *before, const struct wf_set *after);

#endif
