/* Every list of bytes that a source file spells out, whatever it is for. */
#ifndef WF_FORMATS_SOURCE_SCAN_ARRAYS_H
#define WF_FORMATS_SOURCE_SCAN_ARRAYS_H

#include "formats/source/lex/expression.h"
#include "formats/source/lex/include.h"
#include "libwf/family/ssd/ssd.h"
#include "libwf/family/uc/uc.h"

enum {
	WF_ARRAY_MAX = 8192, /* values; a longer array is a picture, and is passed over */
	WF_ARRAYS_MAX = 1 << 16,
	WF_ARRAY_NAME_MAX = 128,
	WF_SOURCE_WORK_MAX = 1 << 26,
	WF_NO_COMMAND = -1,
	WF_FLAT_LUT_MIN = 30,  /* bytes, in the oldest chips' one LUT register */
	WF_TELLING_SIZE = 128, /* a shorter array has a LUT's length too often by chance */
};

struct wf_value {
	int64_t number;
	const struct wf_token *token;	/* where it stands */
	const struct wf_token *unknown; /* why the number is not known; or NULL */
};

struct wf_array {
	/* As in "lut", "Panel::lut", "FAST.vcom", "luts[2]" or, inside a call, "load_luts()". */
	char name[WF_ARRAY_NAME_MAX];
	struct wf_symbol *symbol; /* of the variable that holds it; or NULL */
	int line;
	size_t first, count; /* among the source's values */
	size_t declared;     /* its size by its type; or 0 */
	int command;	     /* that the source itself sends it with */
	/* What keeps even its length from being known, such as a loop; or NULL. */
	const struct wf_token *computed;
	const struct wf_token *doubt;
	bool skipped;	   /* in a branch that a compiler would skip */
	bool copy;	   /* a macro or an alias, which may only repeat another array */
	bool with_indents; /* a continued string took in the next line's indentation */
	bool included;	   /* in a header */
	bool premature;	   /* an alias of `computed`, which has no value yet */
	bool designated;   /* some value says its own place, as in [60] = 5 */
	bool is_sequence, is_broken;
	uint32_t origin; /* for a list that a path has read again, 1 + the index of the scan's */
};

/* Start from { 0 }. It points into the text. */
struct wf_source {
	enum wf_notation language;
	struct wf_tokens given, written, tokens; /* by -D; in the file; preprocessed */
	struct wf_includes includes;
	struct wf_symbols symbols;
	struct wf_array *arrays;
	size_t array_count;
	struct wf_value *values;
	size_t value_count, value_room;
	size_t work; /* tokens read and values made, however often */
};

/* `path` is where the text's headers are looked for, or NULL. */
enum wf_status wf_source_read(struct wf_slice text, const char *path, const struct wf_hints *hints,
			      struct wf_source *source, struct wf_error *err);
void wf_source_free(struct wf_source *source);
/* Preprocessed tokens into arrays. */
enum wf_status wf_source_scan(struct wf_source *source, struct wf_error *err);

/* An array that is being read onto the end of the source's values. */
struct wf_draft {
	struct wf_source *source;
	struct wf_array array;
	size_t row_size; /* of a C array of two dimensions; or 0 */
	bool aliases;	 /* whether a name may stand for an earlier array */
	size_t rows, longest_row, shortest_row;
	bool too_long, out_of_memory;
};

struct wf_draft wf_draft_begin(struct wf_source *source, const struct wf_token *at);
/*
 * Appends a list in any language's brackets, a string of bytes, or a sum of them. Rows within it
 * are appended in order and counted. False if the range is something else, such as a number.
 */
bool wf_draft_read(struct wf_draft *draft, struct wf_range range);
/* The same for the items alone, without brackets. */
bool wf_draft_read_items(struct wf_draft *draft, struct wf_range range);
/* Appends a string token's bytes. `as_hex` is for Python's fromhex(). */
void wf_draft_read_string(struct wf_draft *draft, const struct wf_token *string, bool as_hex);
void wf_draft_put(struct wf_draft *draft, struct wf_value value);
enum wf_status wf_draft_keep(struct wf_draft *draft, struct wf_error *err);
void wf_draft_drop(struct wf_draft *draft);

const struct wf_value *wf_array_values(const struct wf_source *source,
				       const struct wf_array *array);
/* Its length, counting the zeros that C adds to a short initialiser. */
size_t wf_array_size(const struct wf_array *array);
/* 0 to 255; or -1 for a value that is unknown or no byte. */
int16_t wf_value_byte(const struct wf_value *value);
struct wf_number wf_source_evaluate(const struct wf_source *source, struct wf_range range);

#endif
