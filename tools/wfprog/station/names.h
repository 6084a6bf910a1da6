/* Who and where, as the journal records them. */
#ifndef WF_TOOLS_WFPROG_STATION_NAMES_H
#define WF_TOOLS_WFPROG_STATION_NAMES_H

#include "programmer/station/journal/record.h"
#include "tools/cli/cli.h"

/* From --station, --operator and --lot; the first two default to the host's and the user's name. */
enum wf_status names_read(const struct cli_args *args, struct wf_run *run, struct wf_error *err);

#endif
