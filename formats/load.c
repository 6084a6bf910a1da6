#include "formats/load.h"

#include <string.h>
#include <sys/stat.h>

#include "formats/dump/dump.h"
#include "formats/file.h"
#include "formats/phases/phases.h"
#include "formats/source/scan/naming.h"
#include "formats/source/source.h"
#include "formats/trace/decode.h"
#include "formats/trace/import.h"
#include "formats/trace/playable.h"
#include "formats/xml/waveforms.h"

enum {
	XML_TITLE_LINES_MAX = 8,
	WIDE_TEXT_PROBE = 64, /* bytes, among which UTF-16 has a zero */
};

/* One input on its way into a set. */
struct input {
	const char *file;
	const struct wf_hints *hints;
	enum wf_purpose purpose;
	bool on_disk;
	struct wf_sets *sets;
	struct wf_set **set; /* the first of them */
};

static struct wf_bytes bytes_of(const struct wf_buffer *buffer)
{
	return (struct wf_bytes){ (const uint8_t *)buffer->data, buffer->size };
}

static enum wf_status load_binary(const struct input *input, const void *data, size_t size,
				  struct wf_error *err)
{
	struct wf_raw_lut raw;

	wf_raw_lut_init(&raw);
	raw.flat = (struct wf_bytes){ data, size };
	return wf_raw_lut_import(&raw, input->hints, input->file, input->set, err);
}

static enum wf_status load_dump(const struct input *input, const struct wf_dump *dump,
				struct wf_error *err)
{
	struct wf_raw_lut raw;

	if (dump->line == 0)
		return wf_fail(
			err, WF_BAD_INPUT, 0,
			"no waveform here: expected XML, hex bytes, driver source, a phase CSV "
			"or bus traffic");
	wf_raw_lut_init(&raw);
	raw.line = dump->line;
	raw.flat = bytes_of(&dump->flat);
	for (size_t i = 0; i < WF_REGISTERS_MAX; i++)
		raw.registers[i] = bytes_of(&dump->registers[i]);
	WF_TRY(wf_raw_lut_import(&raw, input->hints, input->file, input->set, err));
	if (dump->assumption)
		wf_findings_add(&(*input->set)->remarks, WF_IMPORT_CHECK, WF_WARNING, dump->line,
				"%s", dump->assumption);
	return WF_OK;
}

static enum wf_status load_source(const struct input *input, struct wf_slice text,
				  struct wf_error *err)
{
	const struct wf_source_file file = { text, input->file, input->on_disk, input->hints };

	return wf_source_import(&file, input->purpose, input->sets, err);
}

bool wf_is_source(const char *text, size_t size)
{
	struct wf_dump dump = { 0 };
	struct wf_error ignored;
	const bool is_source =
		wf_dump_read((struct wf_slice){ text, size }, &dump, &ignored) == WF_OK &&
		dump.is_source;

	wf_dump_free(&dump);
	return is_source;
}

static enum wf_status load_dump_or_source(const struct input *input, struct wf_slice text,
					  struct wf_error *err)
{
	struct wf_dump dump = { 0 };
	enum wf_status status = wf_ihex_detect(text) ? wf_ihex_read(text, &dump, err)
						     : wf_dump_read(text, &dump, err);

	if (status == WF_OK && dump.is_source)
		status = load_source(input, text, err);
	else if (status == WF_OK)
		status = load_dump(input, &dump, err);
	wf_dump_free(&dump);
	return status;
}

static void use_panel(struct wf_set *set, struct wf_panel panel)
{
	panel.height = panel.height ? panel.height : set->panel.height;
	wf_set_use_panel(set, &panel);
}

/* The hints fill in what the file leaves open, and never overrule it. */
static enum wf_status load_xml(const struct input *input, struct wf_slice text,
			       struct wf_error *err)
{
	const struct wf_panel *panel = input->hints->panel;
	const struct wf_chip *chip =
		input->hints->chip || !panel ? input->hints->chip : panel->chip;

	WF_TRY(wf_xml_read_within(input->file, text.text, text.size, &input->hints->part,
				  input->set, err));

	struct wf_set *set = *input->set;
	if (chip && chip != set->chip)
		wf_findings_add(&set->remarks, "assumed", WF_WARNING, 0,
				"the file is for the %s, so %s, for the %s, is not applied; wf "
				"convert changes the chip",
				set->chip->name, input->hints->chip ? "--chip" : "--panel",
				chip->name);
	else if (panel && !set->panel.name[0])
		use_panel(set, *panel);
	else if (panel && strcmp(panel->name, set->panel.name) != 0)
		wf_findings_add(&set->remarks, "assumed", WF_WARNING, 0,
				"the file is for panel %s, so --panel %s is not applied",
				set->panel.name, panel->name);
	return WF_OK;
}

static bool begins_with(struct wf_slice line, const char *word)
{
	return line.size >= strlen(word) &&
	       wf_slice_is((struct wf_slice){ line.text, strlen(word) }, word);
}

/* If the text is XML, blanks any title above it; the line numbers stay as they were. */
static bool uncover_xml(struct wf_buffer *text)
{
	struct wf_slice rest = wf_slice_trim((struct wf_slice){ text->data, text->size }), line;

	if (begins_with(rest, "<"))
		return true;
	for (int i = 0; i < XML_TITLE_LINES_MAX && wf_slice_line(&rest, &line); i++) {
		line = wf_slice_trim(line);
		if (!begins_with(line, "<?xml") && !begins_with(line, "<waveforms"))
			continue;
		for (char *c = text->data; c < line.text; c++)
			*c = (char)(*c == '\n' ? '\n' : ' ');
		return true;
	}
	return false;
}

static enum wf_status load_traffic(const struct input *input, struct wf_slice text,
				   struct wf_error *err)
{
	if (input->purpose == WF_TO_CHECK)
		return wf_decode_to_set(text.text, text.size, input->hints, input->file, input->set,
					err);
	return wf_traffic_import(text.text, text.size, input->hints, input->file, input->set, err);
}

static enum wf_status load_text(const struct input *input, struct wf_buffer *decoded,
				struct wf_error *err)
{
	const struct wf_slice text = { decoded->data, decoded->size };

	if (uncover_xml(decoded))
		return load_xml(input, text, err);
	if (input->purpose == WF_TO_SEARCH)
		return load_source(input, text, err);
	if (wf_traffic_detect(text.text, text.size))
		return load_traffic(input, text, err);
	if (wf_phases_detect(text))
		return wf_phases_read(text, input->hints, input->file, input->set, err);
	const enum wf_status status = load_dump_or_source(input, text, err);

	/* A CSV whose header lies past a limit ends up here. */
	if (status != WF_OK) {
		WF_TRY(wf_phases_check_limits(text, err));
		WF_TRY(wf_traffic_check_limits(text.text, text.size, err));
	}
	return status;
}

/* One warning is enough, since one remedy mends them all. */
static void doubt_names(const struct wf_text_form *form, struct wf_set *set)
{
	bool warned = wf_text_doubt_name(form, set->panel.name, 0, &set->remarks);

	for (size_t w = 0; w < set->waveform_count && !warned; w++) {
		const struct wf_waveform *waveform = &set->waveforms[w];

		warned = wf_text_doubt_name(form, waveform->name, waveform->line, &set->remarks);
		for (size_t b = 0; b < waveform->band_count && !warned; b++)
			warned = wf_text_doubt_name(form, waveform->bands[b].id,
						    waveform->bands[b].line, &set->remarks);
	}
}

/* In a tree, XML counts only if it is ours, and source only if it may hold a driver. */
static bool is_worth_reading(const struct input *input, const void *data, size_t size)
{
	const struct wf_slice text = { data, size };

	if (size == 0)
		return false;
	if (memchr(data, 0, size < WIDE_TEXT_PROBE ? size : WIDE_TEXT_PROBE))
		return wf_is_text(data, size) && strcmp(wf_file_extension(input->file), "xml") != 0;
	if (strcmp(wf_file_extension(input->file), "xml") == 0)
		return wf_mentions(text, "<waveforms");
	return wf_source_may_drive(text) && wf_is_text(data, size);
}

static enum wf_status load_saved(const struct input *input, const void *data, size_t size,
				 struct wf_error *err)
{
	struct wf_buffer text = { 0 };

	struct wf_text_form form;

	if (input->purpose == WF_TO_SEARCH && !is_worth_reading(input, data, size)) {
		input->sets->verdict = WF_NO_DRIVER;
		return wf_fail(err, WF_BAD_INPUT, 0, "no driver or waveform here");
	}
	if (size == 0)
		return wf_fail(err, WF_BAD_INPUT, 0, "the input is empty");
	if (!wf_is_text(data, size))
		return load_binary(input, data, size, err);
	WF_TRY(wf_text_decode(data, size, &text, &form, err));

	const enum wf_status status = load_text(input, &text, err);
	if (status == WF_OK)
		doubt_names(&form, *input->set);
	wf_buffer_free(&text);
	return status;
}

void wf_sets_free(struct wf_sets *sets)
{
	for (size_t i = 0; i < WF_SETS_MAX; i++) {
		wf_set_free(sets->items[i]);
		sets->items[i] = NULL;
	}
	sets->count = 0;
}

static enum wf_status load_sets(struct input input, const void *data, size_t size,
				struct wf_error *err)
{
	struct stat file;

	*input.sets = (struct wf_sets){ 0 };
	input.set = input.sets->items;
	input.on_disk = strcmp(input.file, "-") != 0 && stat(input.file, &file) == 0 &&
			S_ISREG(file.st_mode) && (size_t)file.st_size == size;

	const enum wf_status status = load_saved(&input, data, size, err);
	if (status != WF_OK) {
		wf_sets_free(input.sets);
		wf_error_blame(err, input.file);
	} else if (input.sets->count == 0) {
		input.sets->count = 1;
	}
	return status;
}

enum wf_status wf_load_sets(const char *path, const struct wf_hints *hints, enum wf_purpose purpose,
			    struct wf_sets *sets, struct wf_error *err)
{
	struct wf_buffer saved = { 0 };

	*sets = (struct wf_sets){ 0 };
	WF_TRY(wf_file_read(path, WF_LOAD_LIMIT, &saved, err));

	const enum wf_status status = load_sets(
		(struct input){ .file = path, .hints = hints, .purpose = purpose, .sets = sets },
		saved.data, saved.size, err);
	wf_buffer_free(&saved);
	return status;
}

static enum wf_status refuse_loss(const struct wf_sets *sets, struct wf_error *err)
{
	const struct wf_findings *remarks = &sets->items[0]->remarks;

	for (size_t i = 0; i < remarks->count; i++)
		if (remarks->items[i].severity == WF_ERROR &&
		    strcmp(remarks->items[i].check, WF_IMPORT_CHECK) == 0)
			return wf_fail(err, WF_BAD_INPUT, remarks->items[i].line,
				       "%s; --symbol or --waveform takes one of the other tables",
				       remarks->items[i].message);
	if (sets->count == 1)
		return WF_OK;
	wf_error_set(err, 0, "this file has LUTs for %zu chips, and a set has one; choose with",
		     sets->count);
	for (size_t i = 0; i < sets->count; i++)
		wf_error_append(err, "%s --chip %s ('%s'%s)", i ? " or" : "",
				sets->items[i]->chip->name, sets->items[i]->waveforms[0].name,
				sets->items[i]->waveform_count > 1 ? " and more" : "");
	wf_error_append(err, ", or take one table with --symbol");
	return WF_BAD_INPUT;
}

enum wf_status wf_sets_choose(struct wf_sets *sets, const char *waveform, struct wf_set **set,
			      struct wf_error *err)
{
	size_t chosen = 0;

	while (chosen < sets->count &&
	       !(waveform && wf_set_waveform_named(sets->items[chosen], waveform)))
		chosen++;

	const enum wf_status status = chosen < sets->count ? WF_OK : refuse_loss(sets, err);
	*set = NULL;
	if (status == WF_OK) {
		*set = sets->items[chosen % sets->count];
		sets->items[chosen % sets->count] = NULL;
	} else {
		wf_error_blame(err, sets->items[0]->file);
	}
	wf_sets_free(sets);
	return status;
}

enum wf_status wf_load_bytes(const char *file, const void *data, size_t size,
			     const struct wf_hints *hints, struct wf_set **set,
			     struct wf_error *err)
{
	struct wf_sets sets;

	*set = NULL;
	WF_TRY(load_sets((struct input){ .file = file, .hints = hints, .sets = &sets }, data, size,
			 err));
	return wf_sets_choose(&sets, NULL, set, err);
}

enum wf_status wf_load(const char *path, const struct wf_hints *hints, struct wf_set **set,
		       struct wf_error *err)
{
	struct wf_sets sets;

	*set = NULL;
	WF_TRY(wf_load_sets(path, hints, WF_TO_USE, &sets, err));
	return wf_sets_choose(&sets, NULL, set, err);
}
