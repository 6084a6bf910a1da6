/* The LUTs and commands in a driver's source: C, C++, Python, Rust, Go or devicetree. */
#ifndef WF_FORMATS_SOURCE_SOURCE_H
#define WF_FORMATS_SOURCE_SOURCE_H

#include "formats/load.h"
#include "formats/source/calls/driver.h"

struct wf_source_file {
	struct wf_slice text;
	const char *name; /* for messages */
	bool on_disk;	  /* under that name, so that its headers may be read */
	const struct wf_hints *hints;
};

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
/* Its arguments last only as long as the call. */
typedef enum wf_status wf_driver_action(const struct wf_driver *driver, const struct wf_sets *sets,
					const void *context, struct wf_error *err);

/* Every LUT, or the one that the hints name. Free `sets` whatever the status. */
enum wf_status wf_source_import(const struct wf_source_file *file, enum wf_purpose purpose,
				struct wf_sets *sets, struct wf_error *err);
/* Reads the file as for a check, and runs the action on its steps and its sets. */
enum wf_status wf_source_decode(const struct wf_source_file *file, wf_driver_action *action,
				const void *context, struct wf_error *err);
/* Runs the action on each candidate. Finding none is an error. */
enum wf_status wf_source_list(const struct wf_source_file *file, wf_list_action *action,
			      void *context, struct wf_error *err);
/* A glance at the bytes, in any 8-bit encoding. False only if they surely hold no driver. */
bool wf_source_may_drive(struct wf_slice text);

#endif
