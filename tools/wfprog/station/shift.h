/* Feeds serials to an open line, and shows each verdict, until there are no more. */
#ifndef WF_TOOLS_WFPROG_STATION_SHIFT_H
#define WF_TOOLS_WFPROG_STATION_SHIFT_H

#include "tools/cli/cli.h"
#include "tools/wfprog/station/screen.h"

/* Takes each --serial, or else standard input. It prints its own errors; the result is the worst.
 */
enum wf_status shift_run(const struct cli_args *args, struct wf_line *line, struct screen *screen);

#endif
