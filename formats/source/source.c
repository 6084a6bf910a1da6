#include "formats/source/source.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "formats/load.h"
#include "formats/source/recognise/candidate.h"

struct importer {
	const struct wf_hints *hints;
	const char *file;
	struct wf_source source;
	struct wf_candidates found;
	uint32_t chips_mentioned; /* a bit for each chip */
	struct wf_candidate_bytes reading;
	struct wf_findings left_out;
};

/* "uc8151" is not mentioned by "uc8151d". */
static bool mentions_chip(struct wf_slice text, const char *name)
{
	const size_t size = name ? strlen(name) : 0;

	for (size_t at = 0; size && at + size <= text.size; at++)
		if ((text.text[at] | 0x20) == name[0] &&
		    strncasecmp(text.text + at, name, size) == 0 &&
		    (at + size == text.size || !isalnum((unsigned char)text.text[at + size])))
			return true;
	return false;
}

static enum wf_status open_source(struct importer *im, struct wf_slice text, struct wf_error *err)
{
	for (size_t i = 0; i < wf_chip_count(); i++) {
		const struct wf_chip *chip = wf_chip_at(i);

		if (mentions_chip(text, chip->name) || mentions_chip(text, chip->aliases[0]) ||
		    mentions_chip(text, chip->aliases[1]))
			im->chips_mentioned |= 1u << i;
	}
	WF_TRY(wf_source_read(text, im->hints, &im->source, err));
	return wf_find_candidates(&im->source, &im->found, err);
}

static void close_source(struct importer *im)
{
	wf_findings_free(&im->left_out);
	free(im->found.items);
	wf_source_free(&im->source);
	free(im);
}

/* Siblings take the same bytes, so only the file's own words tell them apart. */
static const struct wf_chip *only_chip_mentioned(const struct importer *im,
						 const struct wf_raw_lut *raw)
{
	const struct wf_chip *only = NULL;

	for (size_t i = 0; i < wf_chip_count(); i++) {
		const struct wf_layout *layout = wf_chip_at(i)->layouts[0];
		const bool fits = raw->flat.size
					  ? raw->flat.size - layout->size <= layout->tail_size
					  : wf_lut_is_split(wf_chip_at(i));

		if (!fits || !(im->chips_mentioned >> i & 1))
			continue;
		if (only)
			return NULL;
		only = wf_chip_at(i);
	}
	return only;
}

/* The last part of the name, less what a waveform's name cannot hold. */
static void waveform_name(const char *name, char *text)
{
	const char *colon = strrchr(name, ':');
	size_t size = 0;

	for (name = colon ? colon + 1 : name; *name && size + 1 < WF_NAME_MAX; name++) {
		if (isalnum((unsigned char)*name) || *name == '_' || *name == '-')
			text[size++] = *name;
		else if (*name == '.' || *name == '[')
			text[size++] = '_';
	}
	text[size] = '\0';
}

/* --symbol names a table, so on an SSD chip it gives just the bytes that go to the LUT register. */
static void keep_table_only(struct wf_candidate_bytes *reading,
			    const struct wf_candidate *candidate, const char *name)
{
	struct wf_raw_lut *raw = &reading->raw;
	bool said = false;

	for (size_t code = 0; code < WF_CODE_COUNT; code++) {
		said = said || raw->codes[code] != WF_UNSET;
		raw->codes[code] = WF_UNSET;
	}
	if (said)
		wf_findings_add(&reading->remarks, WF_IMPORT_CHECK, WF_WARNING, candidate->line,
				"'%s' also sets voltages, which are no part of its table; to have "
				"them too, "
				"give --waveform %s in place of --symbol",
				candidate->name, name);
}

static enum wf_status add_waveform(struct importer *im, const struct wf_candidate *candidate,
				   struct wf_set **set, struct wf_error *err)
{
	struct wf_candidate_bytes *reading = &im->reading;
	char name[WF_NAME_MAX];

	WF_TRY(wf_read_candidate(&im->source, candidate, reading, err));
	waveform_name(candidate->name, name);
	reading->raw.name = name[0] ? name : NULL;
	reading->raw.chip = only_chip_mentioned(im, &reading->raw);
	if (candidate->chosen && reading->is_sequence && reading->raw.flat.size)
		keep_table_only(reading, candidate, name);

	const enum wf_status status =
		wf_raw_lut_import(&reading->raw, im->hints, im->file, set, err);
	reading->raw.name = NULL;
	return status;
}

static void pass_on(struct wf_findings *remarks, struct wf_set *set)
{
	for (size_t i = 0; i < remarks->count && set; i++) {
		const struct wf_finding *remark = &remarks->items[i];

		wf_findings_add(&set->remarks, remark->check, remark->severity, remark->line, "%s",
				remark->message);
	}
	wf_findings_free(remarks);
}

static enum wf_status import_one(struct importer *im, const struct wf_candidate *candidate,
				 struct wf_set **set, struct wf_error *err)
{
	const enum wf_status status = add_waveform(im, candidate, set, err);

	pass_on(&im->reading.remarks, status == WF_OK ? *set : NULL);
	if (status != WF_OK && !err->line)
		err->line = candidate->line;
	return status;
}

/* A macro or an alias that only repeats another array is the same LUT. */
static bool is_repeat(const struct importer *im, const struct wf_candidate *candidate)
{
	for (size_t i = 0; i < im->found.count && candidate->array && candidate->array->copy; i++) {
		const struct wf_candidate *other = &im->found.items[i];

		if (other->array && (!other->array->copy || other < candidate) &&
		    wf_arrays_same(&im->source, other->array, candidate->array))
			return true;
	}
	return false;
}

static enum wf_status no_lut(struct wf_error *err)
{
	return wf_fail(
		err, WF_BAD_INPUT, 0,
		"no LUT is written out in this source: no array of 153, 159, 227 or 233 bytes, "
		"no UC8151 tables and no init sequence with either; it may be in another file, "
		"or computed at run time");
}

/* A table for some other chip is left out, and said to be; a LUT with an unknown byte is an error.
 */
static enum wf_status import_all(struct importer *im, struct wf_set **set, struct wf_error *err)
{
	enum wf_likeness best = WF_LIKE_NONE;
	struct wf_error fault;

	no_lut(err);
	for (size_t i = 0; i < im->found.count; i++) {
		const struct wf_candidate *candidate = &im->found.items[i];

		fault = (struct wf_error){ 0 };
		if (is_repeat(im, candidate) || import_one(im, candidate, set, &fault) == WF_OK)
			continue;
		wf_findings_add(&im->left_out, WF_IMPORT_CHECK,
				candidate->likeness == WF_LIKE_OTHER ? WF_NOTE : WF_WARNING,
				fault.line, "'%s' is left out: %s", candidate->name, fault.message);
		if (candidate->likeness < best || im->reading.unknowable) {
			best = candidate->likeness;
			*err = fault;
			wf_error_prefix(err, "'%s': ", candidate->name);
		}
		if (im->reading.unknowable && !(candidate->array && candidate->array->copy)) {
			if (im->found.count > 1)
				wf_error_append(err, "; --symbol takes one of the other tables, "
						     "which wf import --list shows");
			return WF_BAD_INPUT;
		}
	}
	if (!*set)
		return WF_BAD_INPUT;
	*err = (struct wf_error){ 0 };
	pass_on(&im->left_out, *set);
	return WF_OK;
}

static enum wf_status import_chosen(struct importer *im, struct wf_set **set, struct wf_error *err)
{
	struct wf_candidate chosen;

	WF_TRY(wf_select_candidate(&im->source, &im->found, im->hints->symbol, &chosen, err));

	chosen.chosen = true;

	const enum wf_status status = import_one(im, &chosen, set, err);
	if (status != WF_OK)
		wf_error_prefix(err, "'%s': ", chosen.name);
	return status;
}

enum wf_status wf_source_import(struct wf_slice text, const struct wf_hints *hints,
				const char *file, struct wf_set **set, struct wf_error *err)
{
	struct importer *im = calloc(1, sizeof(*im));

	if (!im)
		return wf_no_memory(err);
	im->hints = hints;
	im->file = file;

	enum wf_status status = open_source(im, text, err);
	if (status == WF_OK)
		status = hints->symbol ? import_chosen(im, set, err) : import_all(im, set, err);
	close_source(im);
	return status;
}

static void list_one(struct importer *im, const struct wf_candidate *candidate,
		     wf_list_action *action, void *context)
{
	struct wf_listed item = { .name = candidate->name, .line = candidate->line };
	const struct wf_raw_lut *raw = &im->reading.raw;
	struct wf_error fault = { 0 };
	struct wf_set *set = NULL;

	if (import_one(im, candidate, &set, &fault) == WF_OK)
		item.chip = set->chip;
	else
		item.problem = fault.message;
	for (size_t i = 0; i < UC_TABLES; i++) {
		const struct wf_array *table = candidate->tables[i];

		item.sizes[i] = table && !item.chip ? wf_array_size(table) : raw->registers[i].size;
		item.tables[i] = table ? table->name : NULL;
	}
	if (candidate->array && !(item.chip && raw->flat.size == 0)) {
		memset(item.sizes, 0, sizeof(item.sizes));
		item.sizes[0] = raw->flat.size ? raw->flat.size : wf_array_size(candidate->array);
	}
	action(&item, context);
	wf_set_free(set);
}

enum wf_status wf_source_list(struct wf_slice text, const struct wf_hints *hints,
			      wf_list_action *action, void *context, struct wf_error *err)
{
	struct importer *im = calloc(1, sizeof(*im));

	if (!im)
		return wf_no_memory(err);
	im->hints = hints;
	im->file = "";

	enum wf_status status = open_source(im, text, err);
	if (status == WF_OK && im->found.count == 0)
		status = wf_fail(
			err, WF_BAD_INPUT, 0,
			"nothing to list: this is no program source with a LUT written out in it");
	for (size_t i = 0; i < im->found.count && status == WF_OK; i++)
		list_one(im, &im->found.items[i], action, context);
	close_source(im);
	return status;
}
