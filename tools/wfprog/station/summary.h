/* A journal's statistics, for people and for programs. */
#ifndef WF_TOOLS_WFPROG_STATION_SUMMARY_H
#define WF_TOOLS_WFPROG_STATION_SUMMARY_H

#include "programmer/station/journal/query.h"

void summary_text(const struct wf_statistics *statistics, struct wf_buffer *out);
/* NULL when memory runs out. */
json_t *summary_json(const struct wf_statistics *statistics);

#endif
