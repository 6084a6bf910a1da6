/* What a driver's commands, and the names in its file, say about its chip. */
#ifndef WF_FORMATS_SOURCE_RECOGNISE_COMMANDS_H
#define WF_FORMATS_SOURCE_RECOGNISE_COMMANDS_H

#include "formats/source/recognise/chip.h"
#include "libwf/controller/digest.h"

enum {
	WF_TELLING_OPCODES = 7 /* with fewer, the absence of a command means nothing */
};

struct wf_commands_sent {
	struct wf_digest digest;
	uint8_t data[UINT8_MAX + 1][WF_CALL_DATA_MAX];
	size_t opcodes;
};

/* Those that go with the routine, or with NULL all of the file's. Free them; NULL for no memory. */
struct wf_commands_sent *wf_commands_around(const struct wf_driver *driver,
					    const struct wf_routine *routine);
/* How many of the opcodes the chip lacks. */
size_t wf_count_unknown(const struct wf_commands_sent *commands, const struct wf_chip *chip);

/* A chip's cost is its misfit less its credit, both in the units of enum wf_misfit. */
int wf_misfit_of(const struct wf_commands_sent *commands, const struct wf_chip *chip);
int wf_credit_of(const struct wf_mentions *mentions, const struct wf_chip *chip);
const struct wf_chip *wf_cheapest_chip(const struct wf_survey *survey,
				       const struct wf_commands_sent *commands);

/* For a file with no LUT. NULL unless its commands are those of a supported chip. */
const struct wf_chip *wf_chip_of_commands(const struct wf_survey *survey,
					  struct wf_findings *remarks);
/* Whether nearly all of the file's commands are ones that the chip has. */
bool wf_commands_suit(const struct wf_survey *survey, const struct wf_chip *chip);

#endif
