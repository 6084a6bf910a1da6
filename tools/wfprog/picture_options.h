/* The pictures and window that `wfprog show` is given. */
#ifndef WF_TOOLS_WFPROG_PICTURE_OPTIONS_H
#define WF_TOOLS_WFPROG_PICTURE_OPTIONS_H

#include "programmer/flow/frame.h"
#include "tools/cli/cli.h"

/* --image, --old, --window */
extern const struct cli_option picture_options[];

/*
 * The frame for a waveform of that kind; `band` may be NULL. `undo` exchanges the two pictures. A
 * panel of unknown size takes the picture's. The caller frees the frame, even after a failure.
 */
enum wf_status pictures_compose(const struct cli_args *args, enum wf_kind kind,
				const struct wf_band *band, bool undo, struct wf_panel *panel,
				struct wf_frame *frame, struct wf_error *err);

#endif
