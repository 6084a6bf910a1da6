/* Bands that take their tables from another band. */
#ifndef WF_EDIT_DERIVE_H
#define WF_EDIT_DERIVE_H

#include "libwf/model/set.h"

/*
 * The band that a derived one names: in its own waveform, or else the first in the set. NULL if
 * there is none. `*waveform` goes in as the derived band's and comes out as the source's.
 */
struct wf_band *wf_set_source_of(const struct wf_set *set, const struct wf_waveform **waveform,
				 const struct wf_band *band);

/* Fills the tables and rate of every derived band from its source. Run it after an edit. */
enum wf_status wf_set_derive(struct wf_set *set, struct wf_error *err);
/* The same for an edited copy of `before`, whose bands it spares unless the edit reached them. */
enum wf_status wf_set_derive_since(struct wf_set *set, const struct wf_set *before,
				   struct wf_error *err);
/*
 * Fills the bands of the part, and narrows the set to them so that none is left unfilled. A part
 * that holds no band counts as the whole set.
 */
enum wf_status wf_set_derive_within(struct wf_set *set, const struct wf_part *part,
				    struct wf_error *err);

#endif
