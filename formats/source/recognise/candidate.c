#include "formats/source/recognise/candidate.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "formats/source/scan/naming.h"

enum {
	NEAR_BYTES = 12, /* a dropped or a doubled row */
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

	WF_FOR_EACH_CHIP(chip)
	{
		const struct wf_layout *layout = chip->layouts[0];
		const size_t wholes[] = { layout->size, wf_lut_stated_size(layout),
					  (size_t)layout->size + layout->tail_size };

		for (size_t i = 0; i < WF_COUNT(wholes) && !wf_lut_is_split(chip); i++) {
			const size_t distance =
				size > wholes[i] ? size - wholes[i] : wholes[i] - size;

			least = distance < least ? distance : least;
		}
	}
	return least;
}

bool wf_is_table_size(size_t size)
{
	WF_FOR_EACH_CHIP(chip)
	if (wf_lut_is_split(chip) && (size % chip->layouts[0]->group_size == 0 ||
				      size == chip->layouts[0]->registers[0].size))
		return true;
	return false;
}

/* One group of the UC8253 is as long as one of the UC8151 with its command. */
bool wf_is_led_size(size_t size)
{
	return size > UC_GROUP_SIZE && wf_is_table_size(size - 1) &&
	       (!wf_is_table_size(size) || size == UC_GROUP_SIZE + 1);
}

bool wf_is_border_table(const struct wf_array *array)
{
	return wf_is_table_size(array->count) && array->count <= UC_TABLE_LONGEST &&
	       wf_mentions_any((struct wf_slice){ array->name, strlen(array->name) },
			       "lutbd lut_bd lut_border");
}

static bool is_called_lut(const struct wf_array *array)
{
	return wf_mentions_any((struct wf_slice){ array->name, strlen(array->name) },
			       "lut waveform") ||
	       array->command == SSD_LUT;
}

static enum wf_likeness likeness_of(const struct wf_source *source, const struct wf_array *array)
{
	const size_t size = wf_array_size(array), distance = wf_distance_from_lut(size);
	const bool named = is_called_lut(array);
	const bool led = array->count && wf_value_byte(wf_array_values(source, array)) == SSD_LUT;
	const bool telling = named || size >= WF_TELLING_SIZE || is_called(array, "wf_") ||
			     is_called(array, "wave");

	if (array->is_sequence || wf_is_border_table(array))
		return array->is_broken ? WF_LIKE_LUT : WF_LIKE_NONE;
	if (!is_mostly_bytes(source, array) && !(named && distance == 0))
		return named && wf_token_is(array->computed, "include embed") ? WF_LIKE_OTHER
									      : WF_LIKE_NONE;
	if (telling && (distance == 0 || (led && wf_distance_from_lut(size - 1) == 0)))
		return WF_LIKE_LUT;
	/* Pictures also come in the sizes of OTP images. */
	if (wf_chip_for_size(size) && (size > WF_LUT_MAX ? is_called(array, "otp") : named))
		return WF_LIKE_LUT;
	if (array->with_indents && size >= WF_FLAT_LUT_MIN)
		return WF_LIKE_SHORT;
	if (size >= WF_TELLING_SIZE && distance <= NEAR_BYTES && !is_called(array, "init") &&
	    !is_called(array, "seq"))
		return WF_LIKE_SHORT;
	return named && (size >= WF_FLAT_LUT_MIN || array->computed || array->doubt) ? WF_LIKE_OTHER
										     : WF_LIKE_NONE;
}

static int by_line(const void *left, const void *right)
{
	const struct wf_candidate *a = left, *b = right;

	if (a->line != b->line)
		return a->line < b->line ? -1 : 1;
	if (a->sending && b->sending)
		return (a->sending > b->sending) - (a->sending < b->sending);
	return a->sending || b->sending ? (b->sending != NULL) - (a->sending != NULL)
					: strcmp(a->name, b->name);
}

static const struct wf_array *array_of(const struct wf_source *source,
				       const struct wf_sent_step *write)
{
	return write && write->arrays[0] ? &source->arrays[write->arrays[0] - 1] : NULL;
}

/* It is named after its array, the stem of its tables' names, or else the function. */
static struct wf_candidate candidate_of_sending(const struct wf_source *source,
						const struct wf_sending *sending)
{
	static const size_t naming_order[UC_TABLES] = { 1, 0, 2, 3, 4 };
	struct wf_candidate candidate = { .line = INT32_MAX, .sending = sending };
	const struct wf_array *first = NULL;
	bool several = false;

	for (size_t i = 0; i < UC_TABLES; i++) {
		const struct wf_sent_step *write = sending->writes[naming_order[i]];
		const struct wf_array *array = array_of(source, write);
		const int line = array ? array->line : write ? write->line : INT32_MAX;

		candidate.tables[naming_order[i]] = array;
		candidate.colour |= array && wf_register_named(array->name).colour;
		candidate.line = line < candidate.line ? line : candidate.line;
		several = several || (first && array && array != first);
		first = first ? first : array;
	}
	snprintf(candidate.name, sizeof(candidate.name), "%s",
		 !first	   ? sending->routine->name
		 : several ? wf_stem_of(first, -1).stem
			   : first->name);
	if (!candidate.name[0])
		strcpy(candidate.name, "lut");
	if (candidate.line == INT32_MAX)
		candidate.line = sending->last->line;
	if (!several) {
		memset(candidate.tables, 0, sizeof(candidate.tables));
		candidate.array = first;
		candidate.colour = false;
	}
	return candidate;
}

static enum wf_status add_sent(const struct wf_source *source, const struct wf_sending *sending,
			       bool *used, struct wf_candidates *found, struct wf_error *err)
{

	for (size_t r = 0; r < WF_REGISTERS_MAX; r++)
		for (size_t i = 0; i < WF_CALL_ARRAYS && sending->writes[r]; i++)
			if (sending->writes[r]->arrays[i])
				used[sending->writes[r]->arrays[i] - 1] = true;
	if (sending->repeat)
		return WF_OK;

	const struct wf_candidate candidate = candidate_of_sending(source, sending);
	return wf_candidates_add(found, &candidate, err);
}

/* The code may send the rest of a set where that cannot be seen. Those go by their names. */
static void add_fellows(const struct wf_source *source, bool *used, struct wf_candidate *candidate)
{
	for (size_t i = 0;
	     i < source->array_count && candidate->sending->split && !candidate->array; i++) {
		const struct wf_array *array = &source->arrays[i];

		if (used[i] || wf_array_size(array) > UC_TABLE_LONGEST)
			continue;

		const struct wf_register_name name = wf_register_named(array->name);
		if (name.index < 0 || candidate->sending->writes[name.index] ||
		    candidate->tables[name.index] || strcmp(name.stem, candidate->name) != 0)
			continue;
		candidate->tables[name.index] = array;
		candidate->line = array->line < candidate->line ? array->line : candidate->line;
		used[i] = true;
	}
}

static enum wf_status find(const struct wf_source *source, const struct wf_sendings *sendings,
			   bool *used, struct wf_candidates *found, struct wf_error *err)
{
	/* A header may hold the tables of other drivers too. */
	for (size_t i = 0; i < source->array_count; i++)
		used[i] = source->arrays[i].included &&
			  !(source->arrays[i].symbol && source->arrays[i].symbol->named_here);
	for (size_t i = 0; i < sendings->count; i++)
		WF_TRY(add_sent(source, &sendings->items[i], used, found, err));
	for (size_t i = 0; i < found->count; i++)
		add_fellows(source, used, &found->items[i]);
	WF_TRY(wf_group_tables(source, used, found, err));
	for (size_t i = 0; i < source->array_count; i++) {
		const struct wf_array *array = &source->arrays[i];
		struct wf_candidate candidate =
			wf_candidate_of(array, used[i] ? WF_LIKE_NONE : likeness_of(source, array));

		candidate.by_length = !array->is_sequence && !is_called_lut(array) &&
				      !is_called(array, "wf_") && !is_called(array, "wave") &&
				      !is_called(array, "otp");
		if (candidate.likeness != WF_LIKE_NONE)
			WF_TRY(wf_candidates_add(found, &candidate, err));
	}
	if (found->count)
		qsort(found->items, found->count, sizeof(*found->items), by_line);
	return WF_OK;
}

enum wf_status wf_find_candidates(const struct wf_source *source,
				  const struct wf_sendings *sendings, struct wf_candidates *found,
				  struct wf_error *err)
{
	bool *used = calloc(source->array_count + 1, sizeof(*used));

	if (!used)
		return wf_no_memory(err);

	const enum wf_status status = find(source, sendings, used, found, err);
	free(used);
	return status;
}
