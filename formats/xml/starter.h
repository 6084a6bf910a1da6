/* The commented files that `wf new` begins from. */
#ifndef WF_FORMATS_XML_STARTER_H
#define WF_FORMATS_XML_STARTER_H

#include "libwf/base/buffer.h"
#include "libwf/model/band.h"

/* Appends a whole document, timed for rails of 15 V. The panel names the chip, if nothing else. */
void wf_starter_write(const struct wf_panel *panel, enum wf_kind kind, struct wf_buffer *out);
/* How much longer than that this panel's rails and ink are likely to need. */
double wf_starter_factor(const struct wf_panel *panel, const struct wf_band *band);

#endif
