/* What wf.h keeps opaque. Every symbol that is not marked PUBLIC is hidden. */
#ifndef WF_FORMATS_API_DOCUMENT_H
#define WF_FORMATS_API_DOCUMENT_H

#include <locale.h>

#include "libwf/model/set.h"
#include "libwf/wf.h"

#define PUBLIC __attribute__((visibility("default")))

struct wf_doc {
	struct wf_set *set;
	struct wf_findings findings;
	struct wf_error err;
	/* In force during each call, since the host program's may have a decimal comma. */
	locale_t plain;
};

#endif
