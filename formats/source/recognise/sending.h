/* The LUTs that a driver's steps write, and the settings that each plays with. */
#ifndef WF_FORMATS_SOURCE_RECOGNISE_SENDING_H
#define WF_FORMATS_SOURCE_RECOGNISE_SENDING_H

#include "formats/source/calls/driver.h"

enum {
	WF_SENDINGS_MAX = 4096,
	WF_VARIANTS_MAX = 4, /* of one LUT */
};

/* One place in one routine where a LUT is written. */
struct wf_sending {
	const struct wf_routine *routine;
	bool split;
	const struct wf_sent_step
		*writes[WF_REGISTERS_MAX]; /* only the first, unless it is split */
	const struct wf_sent_step *last;
	const struct wf_token *unknown; /* why some of it is not known; or NULL */
	bool repeat;			/* an earlier one writes the same arrays, or all of them */
	bool has_rival;			/* another path through its function writes another LUT */
	struct wf_sending *next;	/* that writes the same */
};

/* Start from { 0 }, and free `items`. */
struct wf_sendings {
	struct wf_sending *items;
	size_t count;
	int unseen_line; /* where a LUT is sent whose bytes cannot be told from the call; or 0 */
};

enum wf_status wf_find_sendings(const struct wf_source *source, const struct wf_driver *driver,
				struct wf_sendings *sendings, struct wf_error *err);

/* The settings of one way in which a LUT is played. */
struct wf_variant {
	struct wf_raw_lut raw; /* its codes, mode, colour and gates; it has no bytes */
	int voltage_lines[WF_SUPPLY_COUNT];
	/* Taken to run before and after the routine that sends it, which left something unsaid. */
	const struct wf_routine *before, *after;
};

struct wf_variants {
	struct wf_variant items[WF_VARIANTS_MAX];
	size_t count; /* at least 1 */
};

/* `sending` is NULL for a table that is not seen to be sent, which has only its name to go by. */
enum wf_status wf_find_variants(const struct wf_driver *driver, const struct wf_sending *sending,
				const char *name, const struct wf_chip *chip,
				struct wf_variants *variants, struct wf_error *err);
/* The init function or sequence that most likely runs before the routine or table; or NULL. */
const struct wf_routine *wf_init_before(const struct wf_driver *driver,
					const struct wf_routine *routine, const char *name);

#endif
