/* The LUTs in a driver's source: C, C++, Python, Rust, Go or devicetree. */
#ifndef WF_FORMATS_SOURCE_SOURCE_H
#define WF_FORMATS_SOURCE_SOURCE_H

#include "formats/text.h"
#include "libwf/codec/raw_lut.h"
#include "libwf/family/uc/uc.h"

/* A line of `wf import --list`. It lasts only as long as the call that is given it. */
struct wf_listed {
	const char *name;
	int line;
	size_t sizes[UC_TABLES];       /* only the first, unless it is a UC set */
	const char *tables[UC_TABLES]; /* the arrays of a UC set; else NULLs */
	const struct wf_chip *chip;    /* the likely one; NULL if it cannot be imported */
	const char *problem;	       /* and then, why */
};

typedef void wf_list_action(const struct wf_listed *item, void *context);

/* Every LUT, or the one that `hints` names. `*set` starts as NULL, and is the caller's to free. */
enum wf_status wf_source_import(struct wf_slice text, const struct wf_hints *hints,
				const char *file, struct wf_set **set, struct wf_error *err);
/* Runs the action on each candidate. Finding none is an error. */
enum wf_status wf_source_list(struct wf_slice text, const struct wf_hints *hints,
			      wf_list_action *action, void *context, struct wf_error *err);

#endif
