#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "formats/file.h"
#include "formats/load.h"
#include "formats/xml/update/update.h"
#include "libwf/base/words.h"
#include "libwf/edit/band_selection.h"
#include "tools/cli/input.h"
#include "tools/wf/editor/editor.h"

static const struct cli_option options[] = {
	{ "output", 'o', "FILE", "save there, and leave the input alone" },
	{ "in-place", 0, NULL, "save in the input, which must be XML (the default for XML)" },
	{ "waveform", 0, "NAME", "start at that waveform" },
	{ "temp", 0, "C", "start at the band for that temperature" },
	{ 0 },
};

static enum wf_status choose_target(const struct cli_args *args, struct document *document,
				    struct wf_error *err)
{
	const struct wf_buffer *bytes = &document->input_bytes;
	const char *output = cli_value(args, "output");
	const bool xml = wf_xml_updatable(bytes->data, bytes->size);
	const bool in_place =
		output ? wf_same_file(output, document->input) : xml || cli_flag(args, "in-place");

	if (output && cli_flag(args, "in-place"))
		return wf_fail(err, WF_BAD_INPUT, 0, "give -o or --in-place, not both");
	if (in_place && !xml)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "saving would replace %s with XML; use -o FILE.xml",
			       document->input);
	if (in_place)
		wf_buffer_append(&document->target_bytes, bytes->data, bytes->size);
	if ((in_place || output) && !wf_copy_text(document->target, sizeof(document->target),
						  output ? output : document->input))
		return wf_fail(err, WF_BAD_INPUT, 0, "the file name is too long");
	return wf_buffer_status(&document->target_bytes, err);
}

/* Of a waveform's bands, the first that is tuned rather than derived. */
static size_t first_tuned(const struct wf_waveform *waveform)
{
	for (size_t b = 0; b < waveform->band_count; b++)
		if (!waveform->bands[b].derivation.from[0])
			return b;
	return 0;
}

/* Hands the set to the editor, on success only. */
static enum wf_status start(const struct cli_args *args, struct editor *editor, struct wf_set *set,
			    struct wf_error *err)
{
	struct wf_selection selection;
	double celsius = NAN;
	size_t w = 0;

	WF_TRY(cli_celsius(args, &celsius, err));
	WF_TRY(wf_selection_init(&selection, set, cli_value(args, "waveform"), celsius, err));
	while (w < set->waveform_count &&
	       (selection.bands[w] == WF_NO_BAND || !set->waveforms[w].band_count))
		w++;

	const int band = w < set->waveform_count ? selection.bands[w] : WF_NO_BAND;
	wf_selection_free(&selection);
	if (band == WF_NO_BAND)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "there is no band to edit; 'wf new' makes one");
	editor_start(editor, set, w,
		     band == WF_EVERY_BAND ? first_tuned(&set->waveforms[w]) : (size_t)band);
	return WF_OK;
}

static enum wf_status open_input(const struct cli_args *args, struct editor *editor,
				 struct wf_error *err)
{
	const char *path = editor->document.input = args->operands[0];
	const char *output = cli_value(args, "output");
	struct wf_buffer *bytes = &editor->document.input_bytes;
	struct wf_named_hints hints;
	struct wf_set *set;

	if (strcmp(path, "-") == 0 || (output && strcmp(output, "-") == 0))
		return wf_fail(err, WF_BAD_INPUT, 0, "the editor works on files, not on '-'");
	WF_TRY(cli_read_hints(args, &hints, err));
	WF_TRY(wf_file_read(path, WF_FILE_LIMIT, bytes, err));
	WF_TRY(choose_target(args, &editor->document, err));
	WF_TRY(wf_load_bytes(path, bytes->data, bytes->size, &hints.hints, &set, err));

	const enum wf_status status = start(args, editor, set, err);
	if (status != WF_OK)
		wf_set_free(set);
	return status;
}

static enum wf_status edit(const struct cli_args *args, struct editor *editor, struct wf_error *err)
{
	WF_TRY(open_input(args, editor, err));
	WF_TRY(terminal_open(err));

	const bool quit = editor_run(editor);
	terminal_close();
	if (quit || !editor_unsaved(editor))
		return WF_OK;
	editor_rescue(editor);
	return wf_fail(err, WF_BAD_INPUT, 0, "the editor was interrupted; %s", editor->message);
}

static enum wf_status run(const struct cli_args *args, struct wf_error *err)
{
	struct editor *editor = calloc(1, sizeof(*editor));

	if (!editor)
		return wf_no_memory(err);

	const enum wf_status status = edit(args, editor, err);
	editor_free(editor);
	free(editor);
	return status;
}

const struct cli_command cmd_edit = {
	.name = "edit",
	.rank = 360,
	.operands = "IN",
	.min_operands = 1,
	.max_operands = 1,
	.summary = "edit waveforms in a full-screen editor",
	.details =
		"Shows each band as a grid and a drawing, with its time, balance and findings\n"
		"kept up to date. Press ? for the keys. An XML file is saved in place, with its\n"
		"comments; any other input is saved as XML under a new name.",
	.example = "wf edit fast.xml\n"
		   "wf edit vendor.hex --chip ssd1680 --kind partial -o fast.xml",
	.options = { options, cli_input_options },
	.run = run,
};
