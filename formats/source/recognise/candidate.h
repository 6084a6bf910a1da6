/* The arrays of a source file that may be LUTs, alone or five together. */
#ifndef WF_FORMATS_SOURCE_RECOGNISE_CANDIDATE_H
#define WF_FORMATS_SOURCE_RECOGNISE_CANDIDATE_H

#include "formats/source/scan/arrays.h"

enum {
	WF_CANDIDATES_MAX = 1024
};

/* From the likeliest down. */
enum wf_likeness {
	WF_LIKE_LUT,   /* of a LUT's length, a sequence that writes one, or a whole UC set */
	WF_LIKE_PART,  /* a UC table whose fellows are not clear */
	WF_LIKE_SHORT, /* a few bytes off a LUT's length, or spoilt by indentation */
	WF_LIKE_OTHER, /* only called a LUT: probably for another chip */
	WF_LIKE_NONE,
};

struct wf_candidate {
	char name[WF_ARRAY_NAME_MAX];
	int line;
	enum wf_likeness likeness;
	const struct wf_array *array; /* a LUT or a sequence; NULL for a UC set */
	const struct wf_array *tables[UC_TABLES];
	bool colour;
	const char *assumption; /* to tell the user; or NULL */
	bool chosen;		/* by --symbol */
};

/* Start from { 0 }, and free `items`. */
struct wf_candidates {
	struct wf_candidate *items;
	size_t count;
};

/* A candidate's bytes. Free `remarks`, and do not copy it. */
struct wf_candidate_bytes {
	struct wf_raw_lut raw;
	uint8_t flat[WF_ARRAY_MAX];
	uint8_t registers[UC_TABLES][WF_ARRAY_MAX];
	bool is_sequence;
	/* After a failure: it is a LUT, but a byte of it cannot be known. */
	bool unknowable;
	struct wf_findings remarks;
};

/* In the order of the file. */
enum wf_status wf_find_candidates(const struct wf_source *source, struct wf_candidates *found,
				  struct wf_error *err);
enum wf_status wf_candidates_add(struct wf_candidates *list, const struct wf_candidate *candidate,
				 struct wf_error *err);
struct wf_candidate wf_candidate_of(const struct wf_array *array, enum wf_likeness likeness);
/* Adds a candidate for each UC set, and for each table left over, and marks their arrays `used`. */
enum wf_status wf_group_tables(const struct wf_source *source, bool *used,
			       struct wf_candidates *found, struct wf_error *err);
/* Its length, counting the zeros that C adds to a short initialiser. */
size_t wf_array_size(const struct wf_array *array);
/* How far a length is from that of an SSD LUT, with all of its tail or none. */
size_t wf_distance_from_lut(size_t size);
bool wf_arrays_same(const struct wf_source *source, const struct wf_array *a,
		    const struct wf_array *b);

enum wf_status wf_read_candidate(const struct wf_source *source,
				 const struct wf_candidate *candidate,
				 struct wf_candidate_bytes *reading, struct wf_error *err);
/* Copies values out of the array, or names the first that is no known byte. */
enum wf_status wf_copy_values(const struct wf_source *source, const struct wf_array *array,
			      size_t first, size_t count, uint8_t *bytes, struct wf_error *err);

/* Whether the array is commands with their data, of which some write a LUT. */
bool wf_is_sequence(const struct wf_source *source, const struct wf_array *array);
/* The LUT that such an array writes, and the settings that it sends. */
enum wf_status wf_read_sequence(const struct wf_source *source, const struct wf_array *array,
				struct wf_candidate_bytes *reading, struct wf_error *err);

/* The candidate for a --symbol: NAME, NAME:LINE, or five of those with commas. */
enum wf_status wf_select_candidate(const struct wf_source *source,
				   const struct wf_candidates *found, const char *symbol,
				   struct wf_candidate *chosen, struct wf_error *err);

#endif
