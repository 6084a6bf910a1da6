/* The chips that a text names. */
#ifndef WF_FORMATS_SOURCE_RECOGNISE_MENTIONS_H
#define WF_FORMATS_SOURCE_RECOGNISE_MENTIONS_H

#include "formats/text.h"
#include "libwf/chip/chip.h"
#include "libwf/chip/unsupported.h"

enum {
	WF_MENTIONED_MAX = 48,
	WF_DECLARED = 1000, /* the weight of "Controller: X", against 1 for a passing word */
};

struct wf_mention {
	const struct wf_chip *chip; /* one of these two is NULL */
	const struct wf_unsupported *unsupported;
	unsigned weight;
	bool exact; /* "uc8151" names the UC8151C, and may mean the UC8151D */
};

/* Start from { 0 }. */
struct wf_mentions {
	struct wf_mention items[WF_MENTIONED_MAX];
	size_t count;
};

/* With `declares`, as for a file's name, every chip in the text is declared. */
void wf_mentions_add(struct wf_mentions *mentions, struct wf_slice text, bool declares);
/* NULL if the chip is not named. */
const struct wf_mention *wf_mention_of(const struct wf_mentions *mentions,
				       const struct wf_chip *chip);
/* The weightiest; among equals, a supported chip and an exact name. NULL if there is none. */
const struct wf_mention *wf_top_mention(const struct wf_mentions *mentions);

#endif
