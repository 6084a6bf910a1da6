/* The job's own programs, run before and after a unit. */
#ifndef WF_PROGRAMMER_STATION_HOOK_H
#define WF_PROGRAMMER_STATION_HOOK_H

#include "programmer/station/recipe.h"

/*
 * Runs the hook, if the job has it, with no shell and the record as JSON on its standard input.
 * WF_REFUSED, with the start of what it printed, unless it exits with 0 before its deadline. At the
 * deadline it is killed, with all that it has started.
 */
enum wf_status wf_hook_run(const struct wf_recipe *recipe, enum wf_hook_time time,
			   const struct wf_record *record, struct wf_error *err);

#endif
