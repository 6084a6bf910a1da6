/* What the editing commands share: load the whole file, edit it, save it and report the effect. */
#ifndef WF_TOOLS_WF_EDITING_H
#define WF_TOOLS_WF_EDITING_H

#include "libwf/base/buffer.h"
#include "libwf/edit/band_selection.h"
#include "tools/cli/cli.h"

/* -o FILE, --in-place, --json */
extern const struct cli_option editing_save_options[];
/* --waveform, --temp: they choose what to change, and the rest is kept. */
extern const struct cli_option editing_selection_options[];

/* Changes choice->set; or frees it and puts another in its place. */
typedef enum wf_status editing_action(const struct cli_args *args, struct wf_selection *selection,
				      struct wf_error *err);

/* Runs the action on the first operand. Nothing is written unless all of it succeeds. */
enum wf_status editing_run(const struct cli_args *args, editing_action *action,
			   struct wf_error *err);

/* Reads the first operand, and vets -o and --in-place. The caller frees both, even on failure. */
enum wf_status editing_read(const struct cli_args *args, struct wf_buffer *original,
			    struct wf_set **set, struct wf_error *err);
/* Saves to -o, --in-place or standard output, keeping the comments of `original`. */
enum wf_status editing_write(const struct cli_args *args, const struct wf_buffer *original,
			     const struct wf_set *edited, struct wf_error *err);

/* Saves and reports. Under --json, XML that would go to standard output goes into the object. */
enum wf_status editing_finish(const struct cli_args *args, const struct wf_buffer *original,
			      const struct wf_set *before, const struct wf_set *edited,
			      struct wf_error *err);

#endif
