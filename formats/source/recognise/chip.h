/* Which chip a source file's tables and commands are for. */
#ifndef WF_FORMATS_SOURCE_RECOGNISE_CHIP_H
#define WF_FORMATS_SOURCE_RECOGNISE_CHIP_H

#include "formats/source/recognise/candidate.h"
#include "formats/source/recognise/mentions.h"

/* All that is known of one file. */
struct wf_survey {
	const struct wf_hints *hints;
	struct wf_source source;
	struct wf_driver driver;
	struct wf_sendings sendings;
	struct wf_mentions mentions;
	bool is_export;			   /* wf wrote it */
	struct wf_candidate_bytes reading; /* to work in */
};

/* Sets `chip` in each candidate that can be read, and adds a remark for each guess. */
void wf_choose_chips(struct wf_survey *survey, struct wf_candidate *candidates, size_t count,
		     struct wf_findings *remarks);
/* The chip that the file names, or that its commands show, if that is not supported; or NULL. */
const struct wf_unsupported *wf_unsupported_of(struct wf_survey *survey,
					       const struct wf_candidates *found);

#endif
