/* Any input into a set. The form is told by the content, never by the file's name. */
#ifndef WF_FORMATS_LOAD_H
#define WF_FORMATS_LOAD_H

#include "libwf/codec/raw_lut.h"

/* The size limit of a saved input; a logic analyser's capture is the largest. */
#define WF_LOAD_LIMIT ((size_t)64 << 20)
/* The check under which the readers and the exports make their remarks. */
#define WF_IMPORT_CHECK "import"

enum {
	WF_SETS_MAX = 16
};

enum wf_purpose {
	WF_TO_USE,    /* only the waveforms are wanted */
	WF_TO_CHECK,  /* a driver's commands are checked too, and it may have no LUT */
	WF_TO_DECODE, /* the same, and its LUT may be elsewhere */
	WF_TO_SEARCH, /* as to check, but the file is one of a tree, and may be anything */
};

/* Why a file could not be read, where that is no fault of a file in a tree. */
enum wf_verdict {
	WF_WANTED,
	WF_NO_DRIVER,
	WF_UNSUPPORTED,
	WF_LUT_ELSEWHERE,
};

/* All that one input holds: a set for each chip. Start from { 0 }. */
struct wf_sets {
	struct wf_set *items[WF_SETS_MAX];
	size_t count;
	enum wf_verdict verdict;
};

/* On failure there is no set, and `err` names the file. */
enum wf_status wf_load_sets(const char *path, const struct wf_hints *hints, enum wf_purpose purpose,
			    struct wf_sets *sets, struct wf_error *err);
/*
 * Takes out the one set, or the one with that waveform, which may be NULL. If that would lose a LUT
 * that the user has not left out, the error says how to choose. It frees the rest.
 */
enum wf_status wf_sets_choose(struct wf_sets *sets, const char *waveform, struct wf_set **set,
			      struct wf_error *err);
void wf_sets_free(struct wf_sets *sets);
/* Whether UTF-8 text that is no traffic is program source. */
bool wf_is_source(const char *text, size_t size);

/* Both of those. On failure `*set` is NULL and `err` names the file. */
enum wf_status wf_load(const char *path, const struct wf_hints *hints, struct wf_set **set,
		       struct wf_error *err);
/* The same for bytes in memory; a driver's headers are read only if they are those of `file`. */
enum wf_status wf_load_bytes(const char *file, const void *data, size_t size,
			     const struct wf_hints *hints, struct wf_set **set,
			     struct wf_error *err);

#endif
