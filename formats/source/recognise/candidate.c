#include "formats/source/recognise/candidate.h"

#include <stdlib.h>
#include <string.h>

#include "formats/source/scan/naming.h"

enum {
	NEAR_BYTES = 12, /* a dropped or a doubled row */
	OTHER_LUT_MIN = 30,
};

enum wf_status wf_candidates_add(struct wf_candidates *list, const struct wf_candidate *candidate,
				 struct wf_error *err)
{
	if (list->count == WF_CANDIDATES_MAX)
		return wf_fail(err, WF_BAD_INPUT, candidate->line, "too many LUTs: the limit is %d",
			       WF_CANDIDATES_MAX);

	struct wf_candidate *items = wf_array_grow(list->items, list->count, sizeof(*items));
	if (!items)
		return wf_no_memory(err);
	list->items = items;
	items[list->count++] = *candidate;
	return WF_OK;
}

struct wf_candidate wf_candidate_of(const struct wf_array *array, enum wf_likeness likeness)
{
	struct wf_candidate candidate = { .line = array->line,
					  .likeness = likeness,
					  .array = array };

	memcpy(candidate.name, array->name, sizeof(candidate.name));
	return candidate;
}

size_t wf_array_size(const struct wf_array *array)
{
	return array->declared > array->count ? array->declared : array->count;
}

bool wf_arrays_same(const struct wf_source *source, const struct wf_array *a,
		    const struct wf_array *b)
{
	if (!a || !b || a->count != b->count || a->computed || b->computed)
		return a == b;
	for (size_t i = 0; i < a->count; i++)
		if (wf_value_byte(wf_array_values(source, a) + i) !=
		    wf_value_byte(wf_array_values(source, b) + i))
			return false;
	return true;
}

static bool is_called(const struct wf_array *array, const char *word)
{
	return wf_mentions((struct wf_slice){ array->name, strlen(array->name) }, word);
}

/* As opposed to a table of pointers, or of 16-bit samples. */
static bool is_mostly_bytes(const struct wf_source *source, const struct wf_array *array)
{
	size_t bytes = 0;

	for (size_t i = 0; i < array->count; i++)
		bytes += wf_value_byte(wf_array_values(source, array) + i) >= 0;
	return 2 * bytes >= array->count;
}

size_t wf_distance_from_lut(size_t size)
{
	size_t least = SIZE_MAX;

	for (size_t i = 0; i < wf_chip_count(); i++) {
		const struct wf_layout *layout = wf_chip_at(i)->layouts[0];

		for (size_t tail = 0; tail <= 1 && layout->tail_size; tail++) {
			const size_t whole = layout->size + tail * layout->tail_size;
			const size_t distance = size > whole ? size - whole : whole - size;

			least = distance < least ? distance : least;
		}
	}
	return least;
}

static enum wf_likeness likeness_of(const struct wf_source *source, const struct wf_array *array)
{
	const size_t size = wf_array_size(array);
	const bool named = is_called(array, "lut") || is_called(array, "waveform") ||
			   array->command == SSD_LUT;
	const bool led = array->count && wf_value_byte(wf_array_values(source, array)) == SSD_LUT;

	if (wf_is_sequence(source, array))
		return WF_LIKE_LUT;
	if (!is_mostly_bytes(source, array) && !(named && wf_distance_from_lut(size) == 0))
		return named && wf_token_is(array->computed, "include embed") ? WF_LIKE_OTHER
									      : WF_LIKE_NONE;
	if (wf_distance_from_lut(size) == 0 || (led && wf_distance_from_lut(size - 1) == 0))
		return WF_LIKE_LUT;
	/* Pictures also come in the sizes of OTP images. */
	if (wf_chip_for_size(size) && (size > WF_LUT_MAX ? is_called(array, "otp") : named))
		return WF_LIKE_LUT;
	if (array->with_indents && size >= OTHER_LUT_MIN)
		return WF_LIKE_SHORT;
	if (wf_distance_from_lut(size) <= NEAR_BYTES && !is_called(array, "init") &&
	    !is_called(array, "seq"))
		return WF_LIKE_SHORT;
	return named && (size >= OTHER_LUT_MIN || array->computed || array->doubt) ? WF_LIKE_OTHER
										   : WF_LIKE_NONE;
}

static int by_line(const void *left, const void *right)
{
	const struct wf_candidate *a = left, *b = right;

	return a->line != b->line ? (a->line > b->line) - (a->line < b->line)
				  : strcmp(a->name, b->name);
}

static enum wf_status find(const struct wf_source *source, bool *used, struct wf_candidates *found,
			   struct wf_error *err)
{
	WF_TRY(wf_group_tables(source, used, found, err));
	for (size_t i = 0; i < source->array_count; i++) {
		const struct wf_array *array = &source->arrays[i];
		const struct wf_candidate candidate =
			wf_candidate_of(array, used[i] ? WF_LIKE_NONE : likeness_of(source, array));

		if (candidate.likeness != WF_LIKE_NONE)
			WF_TRY(wf_candidates_add(found, &candidate, err));
	}
	if (found->count)
		qsort(found->items, found->count, sizeof(*found->items), by_line);
	return WF_OK;
}

enum wf_status wf_find_candidates(const struct wf_source *source, struct wf_candidates *found,
				  struct wf_error *err)
{
	bool *used = calloc(source->array_count + 1, sizeof(*used));

	if (!used)
		return wf_no_memory(err);

	const enum wf_status status = find(source, used, found, err);
	free(used);
	return status;
}
