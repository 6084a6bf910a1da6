/* From a file to the one band that goes into a chip's registers. */
#ifndef WF_TOOLS_WFPROG_PLAYING_H
#define WF_TOOLS_WFPROG_PLAYING_H

#include "libwf/model/set.h"
#include "tools/wfprog/connection.h"

/* --vcom */
extern const struct cli_option playing_options[];

/* The first operand, narrowed to one waveform and checked: an error in it is WF_FOUND. */
enum wf_status playing_load(const struct cli_args *args, struct wf_set **set, struct wf_error *err);
/* --temp, or else what the panel's sensor reads. */
enum wf_status playing_temperature(struct connection *conn, double *celsius, struct wf_error *err);
/* Copies the band for that temperature. */
enum wf_status playing_pick_band(struct connection *conn, struct wf_set *set, struct wf_band *band,
				 struct wf_error *err);
/* Gives the band the VCOM of --vcom, or the panel's own if it has none. */
enum wf_status playing_set_vcom(struct connection *conn, struct wf_band *band,
				struct wf_error *err);
void playing_note_missing_vcom(const struct connection *conn, const struct wf_band *band);

/* A new object with "waveform", "above", "upto" and "vcom". */
json_t *playing_json(const struct wf_set *set, const struct wf_band *band);

#endif
