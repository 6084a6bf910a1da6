#include "formats/load.h"

#include <string.h>

#include "formats/dump/dump.h"
#include "formats/file.h"
#include "formats/phases/phases.h"
#include "formats/source/source.h"
#include "formats/trace/import.h"
#include "formats/xml/waveforms.h"

enum {
	XML_TITLE_LINES_MAX = 8
};

/* One input on its way into a set. */
struct input {
	const char *file;
	const struct wf_hints *hints;
	struct wf_set **set;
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
	for (size_t i = 0; i < UC_TABLES; i++)
		raw.registers[i] = bytes_of(&dump->registers[i]);
	WF_TRY(wf_raw_lut_import(&raw, input->hints, input->file, input->set, err));
	if (dump->assumption)
		wf_findings_add(&(*input->set)->remarks, WF_IMPORT_CHECK, WF_WARNING, dump->line,
				"%s", dump->assumption);
	return WF_OK;
}

static enum wf_status load_dump_or_source(const struct input *input, struct wf_slice text,
					  struct wf_error *err)
{
	struct wf_dump dump = { 0 };
	enum wf_status status = wf_ihex_detect(text) ? wf_ihex_read(text, &dump, err)
						     : wf_dump_read(text, &dump, err);

	if (status == WF_OK && dump.is_source)
		status = wf_source_import(text, input->hints, input->file, input->set, err);
	else if (status == WF_OK)
		status = load_dump(input, &dump, err);
	wf_dump_free(&dump);
	return status;
}

/* The hints fill in what the file leaves open, and never overrule it. */
static enum wf_status load_xml(const struct input *input, struct wf_slice text,
			       struct wf_error *err)
{
	const struct wf_panel *panel = input->hints->panel;
	const struct wf_chip *chip =
		input->hints->chip || !panel ? input->hints->chip : panel->chip;

	WF_TRY(wf_xml_read(input->file, text.text, text.size, input->set, err));

	struct wf_set *set = *input->set;
	if (chip && chip != set->chip)
		wf_findings_add(&set->remarks, "assumed", WF_WARNING, 0,
				"the file is for the %s, so %s, for the %s, is not applied; wf "
				"convert changes the chip",
				set->chip->name, input->hints->chip ? "--chip" : "--panel",
				chip->name);
	else if (panel && !set->panel.name[0])
		set->panel = *panel;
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

static enum wf_status load_text(const struct input *input, struct wf_buffer *decoded,
				struct wf_error *err)
{
	const struct wf_slice text = { decoded->data, decoded->size };

	if (uncover_xml(decoded))
		return load_xml(input, text, err);
	if (wf_traffic_detect(text.text, text.size))
		return wf_traffic_import(text.text, text.size, input->hints, input->file,
					 input->set, err);
	if (wf_phases_detect(text))
		return wf_phases_read(text, input->hints, input->file, input->set, err);
	return load_dump_or_source(input, text, err);
}

static enum wf_status load_saved(const struct input *input, const void *data, size_t size,
				 struct wf_error *err)
{
	struct wf_buffer text = { 0 };

	if (size == 0)
		return wf_fail(err, WF_BAD_INPUT, 0, "the input is empty");
	if (!wf_is_text(data, size))
		return load_binary(input, data, size, err);
	WF_TRY(wf_text_decode(data, size, &text, NULL, err));

	const enum wf_status status = load_text(input, &text, err);
	wf_buffer_free(&text);
	return status;
}

enum wf_status wf_load_bytes(const char *file, const void *data, size_t size,
			     const struct wf_hints *hints, struct wf_set **set,
			     struct wf_error *err)
{
	const struct input input = { file, hints, set };

	*set = NULL;

	const enum wf_status status = load_saved(&input, data, size, err);
	if (status != WF_OK) {
		wf_set_free(*set);
		*set = NULL;
		wf_error_blame(err, file);
	}
	return status;
}

enum wf_status wf_load(const char *path, const struct wf_hints *hints, struct wf_set **set,
		       struct wf_error *err)
{
	struct wf_buffer saved = { 0 };

	*set = NULL;
	WF_TRY(wf_file_read(path, WF_LOAD_LIMIT, &saved, err));

	const enum wf_status status = wf_load_bytes(path, saved.data, saved.size, hints, set, err);
	wf_buffer_free(&saved);
	return status;
}
