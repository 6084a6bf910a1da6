/* The name and the declared size that stand before a '=' or a ':', in any of the languages. */
#ifndef WF_FORMATS_SOURCE_SCAN_TARGET_H
#define WF_FORMATS_SOURCE_SCAN_TARGET_H

#include "formats/source/scan/scanner.h"

struct wf_target_name {
	const struct wf_token *name; /* or NULL */
	size_t declared, row_size;
	bool subscripted;
};

/* The value of a size or an index; 0 if it is not known. */
size_t wf_size_in(const struct wf_scanner *scanner, struct wf_range range);
struct wf_target_name wf_target_before(const struct wf_scanner *scanner,
				       const struct wf_token *sign);

#endif
