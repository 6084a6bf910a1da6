/* The files of a firmware tree that may hold a driver or waveforms. */
#ifndef WF_FORMATS_TREE_H
#define WF_FORMATS_TREE_H

#include <stdbool.h>

#include "libwf/base/error.h"

enum {
	WF_TREE_DEPTH_MAX = 64
};

/* `failure` is NULL, or why that file or folder cannot be reached. False ends the walk. */
typedef bool wf_tree_visitor(void *context, const char *path, const struct wf_error *failure);

bool wf_is_folder(const char *path);
/* In the order of their names. Hidden folders and symbolic links are passed over. */
void wf_tree_walk(const char *folder, wf_tree_visitor *visit, void *context);

#endif
