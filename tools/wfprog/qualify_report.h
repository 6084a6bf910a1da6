/* The file that `qualify` leaves, for sending to the project. */
#ifndef WF_TOOLS_WFPROG_QUALIFY_REPORT_H
#define WF_TOOLS_WFPROG_QUALIFY_REPORT_H

#include "tools/wfprog/connection.h"

/*
 * Writes it where -o says, or else under a name that is not taken, and adds "report" to `result`.
 * It holds `result` as it stands, `failure` unless that is NULL, and the steps so far.
 */
enum wf_status qualify_report_write(const struct connection *conn, json_t *result,
				    const struct wf_error *failure, struct wf_error *err);

#endif
