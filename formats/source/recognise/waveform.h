/* A candidate's bytes and settings, as waveforms of a set. */
#ifndef WF_FORMATS_SOURCE_RECOGNISE_WAVEFORM_H
#define WF_FORMATS_SOURCE_RECOGNISE_WAVEFORM_H

#include "formats/source/recognise/chip.h"

/* One for each way that the code plays it, with remarks on all that was assumed. */
enum wf_status wf_add_waveforms(struct wf_survey *survey, const struct wf_candidate *candidate,
				const char *file, struct wf_set **set, struct wf_error *err);

#endif
