/*
 * Reading a driver takes four passes. lex/ makes tokens and obeys the preprocessor. scan/ finds the
 * arrays. calls/ turns functions and init sequences into steps. recognise/ finds the LUTs among the
 * steps, or else among the arrays by their names, and chooses their chip and their settings.
 */
#include "formats/source/source.h"

#include <stdlib.h>
#include <string.h>

#include "formats/source/calls/play.h"
#include "formats/source/recognise/commands.h"
#include "formats/source/recognise/waveform.h"
#include "formats/source/scan/naming.h"

enum {
	EXPORT_HEADING = 100,	   /* bytes */
	FAULTS_TOLD = 3,	   /* in one message */
	BYTES_PER_CALL_MAX = 2000, /* in a file with code worth following */
};

struct importer {
	const struct wf_source_file *file;
	enum wf_purpose purpose;
	struct wf_survey survey;
	struct wf_candidates found;
	struct wf_findings remarks; /* about the file as a whole */
};

static void find_mentions(struct importer *im)
{
	const struct wf_includes *includes = &im->survey.source.includes;
	const char *slash = strrchr(im->file->name, '/');
	const char *base = slash ? slash + 1 : im->file->name;
	struct wf_mentions *mentions = &im->survey.mentions;

	wf_mentions_add(mentions, im->file->text, false);
	/* A header that others share may name any chip, so it speaks only where nothing else does.
	 */
	for (int own = 1; own >= 0 && (own || !mentions->count); own--) {
		for (size_t i = 0; i < includes->count; i++)
			if (includes->items[i].own == own)
				wf_mentions_add(mentions,
						(struct wf_slice){ includes->items[i].text.data,
								   includes->items[i].text.size },
						false);
		if (own && im->file->on_disk)
			wf_mentions_add(mentions, (struct wf_slice){ base, strlen(base) }, false);
	}
}

static enum wf_status open_source(struct importer *im, struct wf_error *err)
{
	const struct wf_source_file *file = im->file;
	struct wf_survey *survey = &im->survey;

	survey->hints = file->hints;
	WF_TRY(wf_source_read(file->text, file->on_disk ? file->name : NULL, file->hints,
			      &survey->source, err));
	find_mentions(im);
	survey->is_export =
		wf_mentions((struct wf_slice){ file->text.text, file->text.size < EXPORT_HEADING
									? file->text.size
									: EXPORT_HEADING },
			    ", from wf.");
	const struct wf_mention *top = wf_top_mention(&survey->mentions);
	const bool refused = im->purpose == WF_TO_SEARCH && top && top->unsupported &&
			     !wf_hinted_chip(file->hints);

	WF_TRY(wf_driver_read(&survey->source,
			      refused			    ? WF_FOLLOW_ONE
			      : im->purpose == WF_TO_DECODE ? WF_FOLLOW_ALL
							    : WF_FOLLOW_MOST,
			      &survey->driver, err));
	if (survey->driver.gave_up)
		wf_findings_add(&im->remarks, WF_IMPORT_CHECK, WF_WARNING, 0,
				"its calls pass a limit and were not followed, so tables are read "
				"by their names");
	WF_TRY(wf_find_sendings(&survey->source, &survey->driver, &survey->sendings, err));
	return wf_find_candidates(&survey->source, &survey->sendings, &im->found, err);
}

static void close_source(struct importer *im)
{
	if (!im)
		return;
	wf_findings_free(&im->remarks);
	free(im->found.items);
	free(im->survey.sendings.items);
	wf_driver_free(&im->survey.driver);
	wf_source_free(&im->survey.source);
	free(im);
}

static enum wf_status start(const struct wf_source_file *file, enum wf_purpose purpose,
			    struct importer **im, struct wf_error *err)
{
	*im = calloc(1, sizeof(**im));
	if (!*im)
		return wf_no_memory(err);
	(*im)->file = file;
	(*im)->purpose = purpose;
	return open_source(*im, err);
}

/* Of an array and its copy, the one that is sent stands for both; else the original, or the first.
 */
static bool stands_for(const struct wf_candidate *other, const struct wf_candidate *candidate)
{
	if (!candidate->array->copy)
		return other->sending && other->array->copy;
	return other->sending || !other->array->copy || other < candidate;
}

/* A macro or an alias that only repeats another array is the same LUT. */
static bool is_repeat(const struct importer *im, const struct wf_candidate *candidate)
{
	if (candidate->sending || !candidate->array)
		return false;
	for (size_t i = 0; i < im->found.count; i++) {
		const struct wf_candidate *other = &im->found.items[i];

		for (size_t r = 0; r < UC_TABLES && candidate->array->copy; r++)
			if (other->tables[r] &&
			    wf_arrays_same(&im->survey.source, other->tables[r], candidate->array))
				return true;
		if (other != candidate && other->array && stands_for(other, candidate) &&
		    wf_arrays_same(&im->survey.source, other->array, candidate->array))
			return true;
	}
	return false;
}

/*
 * In a driver or a firmware tree, an array that has only a LUT's length is an icon. Where nothing
 * else speaks of e-paper, so is a gamma table that is called a LUT.
 */
static bool is_bystander(const struct importer *im, const struct wf_candidate *candidate)
{
	const struct wf_survey *survey = &im->survey;

	if (im->purpose != WF_TO_SEARCH)
		return candidate->by_length && survey->sendings.count &&
		       wf_mentions_any(
			       (struct wf_slice){ candidate->name, strlen(candidate->name) },
			       "icon logo image img bitmap font glyph");
	if (candidate->by_length || candidate->likeness == WF_LIKE_OTHER)
		return true;
	if (candidate->sending || survey->mentions.count || survey->sendings.unseen_line)
		return false;
	return (candidate->likeness != WF_LIKE_LUT ||
		(candidate->array && wf_array_size(candidate->array) < WF_TELLING_SIZE)) &&
	       !wf_mentions_any(im->file->text, "epd paper eink e-ink");
}

static void drop_needless(struct importer *im)
{
	size_t count = 0;

	for (size_t i = 0; i < im->found.count; i++)
		if (is_repeat(im, &im->found.items[i]) || is_bystander(im, &im->found.items[i]))
			im->found.items[i].likeness = WF_LIKE_NONE;
	for (size_t i = 0; i < im->found.count; i++)
		if (im->found.items[i].likeness != WF_LIKE_NONE)
			im->found.items[count++] = im->found.items[i];
	im->found.count = count;
}

static enum wf_status import_one(struct importer *im, const struct wf_candidate *candidate,
				 struct wf_sets *sets, struct wf_error *err)
{
	size_t i = 0;

	while (i < sets->count && sets->items[i]->chip != candidate->chip)
		i++;
	if (i == WF_SETS_MAX)
		return wf_fail(err, WF_BAD_INPUT, candidate->line,
			       "the file is for more chips than the limit, %d", WF_SETS_MAX);

	const enum wf_status status =
		wf_add_waveforms(&im->survey, candidate, im->file->name, &sets->items[i], err);
	sets->count += i == sets->count && sets->items[i];
	return status;
}

/* A table that is surely a LUT must not pass unread, unless the user has chosen another chip. */
static enum wf_severity severity_of_loss(const struct importer *im,
					 const struct wf_candidate *candidate)
{
	if (candidate->likeness == WF_LIKE_OTHER || im->survey.reading.idle)
		return WF_NOTE;
	return candidate->likeness == WF_LIKE_PART || candidate->by_length ||
			       im->survey.reading.blank || wf_hinted_chip(im->file->hints)
		       ? WF_WARNING
		       : WF_ERROR;
}

static enum wf_status import_all(struct importer *im, struct wf_sets *sets, struct wf_error *err)
{
	struct wf_error faults = { 0 };
	enum wf_likeness best = WF_LIKE_NONE;
	size_t told = 0, foreign = 0;

	for (size_t i = 0; i < im->found.count; i++) {
		const struct wf_candidate *candidate = &im->found.items[i];
		struct wf_error fault = { 0 };

		if (import_one(im, candidate, sets, &fault) == WF_OK)
			continue;
		wf_findings_add(&im->remarks, WF_IMPORT_CHECK, severity_of_loss(im, candidate),
				fault.line, "'%s' is left out: %s", candidate->name, fault.message);
		wf_error_prefix(&fault, "'%s': ", candidate->name);
		foreign += im->survey.reading.foreign;
		if (im->survey.reading.unknowable &&
		    (candidate->sending || !candidate->array || !candidate->array->copy)) {
			*err = fault;
			if (im->found.count > 1)
				wf_error_append(err, "; --symbol takes one of the other tables, "
						     "which wf import --list shows");
			return WF_BAD_INPUT;
		}
		if (candidate->likeness < best) {
			const struct wf_error earlier = faults;

			best = candidate->likeness;
			faults = fault;
			fault = earlier;
		}
		if (fault.message[0] && candidate->likeness != WF_LIKE_PART && ++told < FAULTS_TOLD)
			wf_error_append(&faults, "; and on line %d, %s", fault.line, fault.message);
	}
	if (sets->count)
		return WF_OK;
	sets->verdict = foreign == im->found.count ? WF_UNSUPPORTED : WF_WANTED;
	*err = faults;
	return WF_BAD_INPUT;
}

static enum wf_status import_chosen(struct importer *im, struct wf_sets *sets, struct wf_error *err)
{
	struct wf_candidate chosen;

	WF_TRY(wf_select_candidate(&im->survey.source, &im->found, im->file->hints->symbol, &chosen,
				   err));
	chosen.chosen = true;
	wf_choose_chips(&im->survey, &chosen, 1, &im->remarks);

	const enum wf_status status = import_one(im, &chosen, sets, err);
	if (status != WF_OK)
		wf_error_prefix(err, "'%s': ", chosen.name);
	return status;
}

/* A driver with no LUT gets a set with no waveform, to carry its chip and its findings. */
static enum wf_status import_none(struct importer *im, struct wf_sets *sets, struct wf_error *err)
{
	const int unseen_line = im->survey.sendings.unseen_line;
	const struct wf_chip *chip = wf_chip_of_commands(&im->survey, &im->remarks);

	sets->verdict = !chip ? WF_NO_DRIVER : unseen_line ? WF_LUT_ELSEWHERE : WF_WANTED;
	if (!chip)
		return wf_fail(
			err, WF_BAD_INPUT, 0,
			"no LUT is written out in this source: no array of a LUT's length, no "
			"set of UC tables and no commands for a supported chip; it may be in "
			"another file, or computed at run time");
	if (unseen_line && im->purpose != WF_TO_DECODE)
		return wf_fail(err, WF_BAD_INPUT, unseen_line,
			       "no LUT is written out in this source: the one sent here is in "
			       "another file, or computed at run time");
	if (im->purpose == WF_TO_USE)
		return wf_fail(
			err, WF_BAD_INPUT, 0,
			"no LUT is written out in this source: it plays the factory waveform "
			"of the %s, which 'wfprog otp read' gets",
			chip->name);
	sets->items[0] = wf_set_new(chip, im->file->name);
	if (!sets->items[0])
		return wf_no_memory(err);
	sets->count = 1;
	if (!unseen_line)
		wf_findings_add(&im->remarks, WF_IMPORT_CHECK, WF_NOTE, 0,
				"this driver sends no LUT, so it uses the factory waveform in the "
				"%s's OTP; only its commands are checked",
				chip->name);
	return WF_OK;
}

static enum wf_status refuse_unsupported(struct importer *im, struct wf_sets *sets,
					 struct wf_error *err)
{
	const struct wf_unsupported *chip = wf_unsupported_of(&im->survey, &im->found);

	if (!chip)
		return WF_OK;
	sets->verdict =
		im->found.count || im->survey.driver.routine_count ? WF_UNSUPPORTED : WF_NO_DRIVER;
	wf_unsupported_refuse(chip, 0, err);
	wf_error_append(err, "; --chip reads it as another");
	return WF_BAD_INPUT;
}

static bool has_luts(const struct importer *im)
{
	for (size_t i = 0; i < im->found.count; i++)
		if (im->found.items[i].likeness != WF_LIKE_OTHER)
			return true;
	return im->found.count &&
	       (!im->survey.driver.routine_count || im->survey.sendings.unseen_line);
}

static enum wf_status import(struct importer *im, struct wf_sets *sets, struct wf_error *err)
{
	const struct wf_hints *hints = im->file->hints;

	if (!hints->symbol)
		drop_needless(im);
	WF_TRY(refuse_unsupported(im, sets, err));
	if (hints->symbol) {
		WF_TRY(import_chosen(im, sets, err));
	} else if (has_luts(im)) {
		wf_choose_chips(&im->survey, im->found.items, im->found.count, &im->remarks);
		WF_TRY(import_all(im, sets, err));
	} else {
		WF_TRY(import_none(im, sets, err));
	}

	struct wf_set *first = sets->items[0];
	const struct wf_mention *top = wf_top_mention(&im->survey.mentions);

	/* Where a file serves several chips, a step's chip is not certain. */
	if (im->purpose != WF_TO_USE && sets->count == 1 && !hints->symbol &&
	    wf_commands_suit(&im->survey, first->chip))
		WF_TRY(wf_check_order(&im->survey.driver, first->chip,
				      wf_hinted_chip(hints) || (top && top->chip == first->chip),
				      &im->remarks, err));
	for (size_t i = 0; i < first->remarks.count; i++)
		wf_findings_copy(&im->remarks, &first->remarks.items[i]);
	wf_findings_free(&first->remarks);
	first->remarks = im->remarks;
	im->remarks = (struct wf_findings){ 0 };
	return first->remarks.failed ? wf_no_memory(err) : WF_OK;
}

enum wf_status wf_source_import(const struct wf_source_file *file, enum wf_purpose purpose,
				struct wf_sets *sets, struct wf_error *err)
{
	struct importer *im;
	enum wf_status status = start(file, purpose, &im, err);

	/* A file past the reader's limits that does not speak of e-paper is none of ours. */
	if (status != WF_OK && !wf_mentions_any(file->text, "epd paper eink e-ink"))
		sets->verdict = WF_NO_DRIVER;
	if (status == WF_OK)
		status = import(im, sets, err);
	close_source(im);
	return status;
}

enum wf_status wf_source_decode(const struct wf_source_file *file, wf_driver_action *action,
				const void *context, struct wf_error *err)
{
	struct wf_sets sets = { 0 };
	struct importer *im;
	enum wf_status status = start(file, WF_TO_DECODE, &im, err);

	if (status == WF_OK && im->survey.driver.routine_count == 0)
		status =
			wf_fail(err, WF_BAD_INPUT, 0,
				"this is source with no calls or init sequence that send commands; "
				"'wf check' reads its tables");
	if (status == WF_OK)
		status = import(im, &sets, err);
	if (status == WF_OK)
		status = action(&im->survey.driver, &sets, context, err);
	wf_sets_free(&sets);
	close_source(im);
	return status;
}

static void list_one(struct importer *im, const struct wf_candidate *candidate,
		     const struct wf_unsupported *unsupported, wf_list_action *action,
		     void *context)
{
	struct wf_listed item = { .name = candidate->name, .line = candidate->line };
	const struct wf_raw_lut *raw = &im->survey.reading.raw;
	struct wf_sets sets = { 0 };
	struct wf_error fault = { 0 };

	if (import_one(im, candidate, &sets, &fault) == WF_OK && !unsupported)
		item.chip = sets.items[0]->chip;
	else
		item.problem = fault.message;
	if (unsupported)
		wf_unsupported_refuse(unsupported, 0, &fault);
	for (size_t i = 0; i < UC_TABLES; i++) {
		const struct wf_array *table = candidate->tables[i];

		item.sizes[i] = table && !item.chip ? wf_array_size(table) : raw->registers[i].size;
		item.tables[i] = table ? table->name : NULL;
	}
	if (raw->flat.size || (candidate->array && !item.chip)) {
		memset(item.sizes, 0, sizeof(item.sizes));
		item.sizes[0] = raw->flat.size ? raw->flat.size : wf_array_size(candidate->array);
	}
	action(&item, context);
	wf_sets_free(&sets);
}

enum wf_status wf_source_list(const struct wf_source_file *file, wf_list_action *action,
			      void *context, struct wf_error *err)
{
	struct importer *im;
	enum wf_status status = start(file, WF_TO_USE, &im, err);

	if (status == WF_OK && im->found.count == 0)
		status = wf_fail(
			err, WF_BAD_INPUT, 0,
			"nothing to list: this is no program source with a LUT written out in it");
	if (status == WF_OK)
		wf_choose_chips(&im->survey, im->found.items, im->found.count, &im->remarks);
	const struct wf_unsupported *unsupported =
		status == WF_OK ? wf_unsupported_of(&im->survey, &im->found) : NULL;
	for (size_t i = 0; status == WF_OK && i < im->found.count; i++)
		list_one(im, &im->found.items[i], unsupported, action, context);
	close_source(im);
	return status;
}

/* Pictures and fonts make up most of a tree, and have neither calls nor the word. */
bool wf_source_may_drive(struct wf_slice text)
{
	const char *const end = text.text + text.size;
	size_t calls = 0;

	for (const char *at = text.text; at < end && (at = memchr(at, ')', (size_t)(end - at)));
	     at++)
		if (++calls > text.size / BYTES_PER_CALL_MAX + 1)
			return true;
	return wf_mentions_any(text, "lut waveform");
}
