/* The arrays of a source file that may be LUTs, alone or five together. */
#ifndef WF_FORMATS_SOURCE_RECOGNISE_CANDIDATE_H
#define WF_FORMATS_SOURCE_RECOGNISE_CANDIDATE_H

#include "formats/source/recognise/sending.h"

enum {
	WF_CANDIDATES_MAX = 1024
};

/* From the likeliest down. */
enum wf_likeness {
	WF_LIKE_LUT,   /* sent as one, of a LUT's length, or a whole UC set */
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
	const struct wf_sending *sending; /* the first place where the code sends it; or NULL */
	bool as_named;	/* its bytes are those of its arrays, however they are sent */
	bool by_length; /* nothing else speaks for it */
	const struct wf_chip *chip;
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
	uint8_t registers[WF_REGISTERS_MAX][WF_ARRAY_MAX];
	bool foreign; /* after a failure: its tables suit no chip */
	bool blank;   /* after a failure: it is all zero */
	bool idle;    /* and meant so, for no buffer holds it that could be filled later */
	/* After a failure: it is a LUT, but a byte of it cannot be known. */
	bool unknowable;
	struct wf_findings remarks;
};

/* In the order of the file. */
enum wf_status wf_find_candidates(const struct wf_source *source,
				  const struct wf_sendings *sendings, struct wf_candidates *found,
				  struct wf_error *err);
enum wf_status wf_candidates_add(struct wf_candidates *list, const struct wf_candidate *candidate,
				 struct wf_error *err);
struct wf_candidate wf_candidate_of(const struct wf_array *array, enum wf_likeness likeness);
/* Adds a candidate for each UC set, and for each table left over, among the arrays not yet `used`.
 */
enum wf_status wf_group_tables(const struct wf_source *source, bool *used,
			       struct wf_candidates *found, struct wf_error *err);
/* How far a length is from that of a LUT of one register, with all of its tail or none. */
size_t wf_distance_from_lut(size_t size);
/* Whether some chip has a table of that length, or groups that fill it. */
bool wf_is_table_size(size_t size);
/* Whether it is one byte longer than that, as a table is that begins with its command. */
bool wf_is_led_size(size_t size);
bool wf_arrays_same(const struct wf_source *source, const struct wf_array *a,
		    const struct wf_array *b);

enum wf_status wf_read_candidate(const struct wf_source *source, const struct wf_driver *driver,
				 const struct wf_candidate *candidate,
				 struct wf_candidate_bytes *reading, struct wf_error *err);
/* Adds the settings, and the border's table, that stand beside it in arrays named after it. */
void wf_read_neighbours(const struct wf_source *source, const struct wf_candidate *candidate,
			struct wf_candidate_bytes *reading);
/* Whether the array is called the border's table of a UC set. */
bool wf_is_border_table(const struct wf_array *array);

/* The candidate for a --symbol: NAME, NAME:LINE, or five of those with commas. */
enum wf_status wf_select_candidate(const struct wf_source *source,
				   const struct wf_candidates *found, const char *symbol,
				   struct wf_candidate *chosen, struct wf_error *err);

#endif
