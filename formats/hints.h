/* What a user says about an input, by the names of the command line's options. */
#ifndef WF_FORMATS_HINTS_H
#define WF_FORMATS_HINTS_H

#include "libwf/codec/raw_lut.h"

enum {
	WF_DEFINES_MAX = 64
};

/* Start from { 0 }. The hints point into it, and to the values given: do not copy it. */
struct wf_named_hints {
	struct wf_hints hints;
	struct wf_panel panel;
	const char *defines[WF_DEFINES_MAX];
};

/* chip, panel, kind, mode, mode-bits, pll, symbol, or define, which may repeat. */
enum wf_status wf_hint_set(struct wf_named_hints *named, const char *name, const char *value,
			   struct wf_error *err);

#endif
