#include "tools/wf/editing.h"

#include <math.h>
#include <string.h>

#include "formats/file.h"
#include "formats/load.h"
#include "formats/xml/update/update.h"
#include "tools/cli/input.h"
#include "tools/cli/print.h"
#include "tools/wf/effect.h"

const struct cli_option editing_save_options[] = {
	{ "output", 'o', "FILE", "write the XML there, not to standard output" },
	{ "in-place", 0, NULL, "replace the input, which must be XML" },
	{ "json", 0, NULL, "print the effect as JSON; with no file to write, the XML too" },
	{ 0 },
};

const struct cli_option editing_selection_options[] = {
	{ "waveform", 0, "NAME", "change only that waveform, and keep the others" },
	{ "temp", 0, "C", "change only the band for that temperature" },
	{ 0 },
};

struct session {
	struct wf_buffer original;
	struct wf_set *before;
	struct wf_selection selection;
};

enum wf_status editing_read(const struct cli_args *args, struct wf_buffer *original,
			    struct wf_set **set, struct wf_error *err)
{
	const char *path = args->operands[0];
	const bool in_place = cli_flag(args, "in-place");
	struct wf_named_hints hints;

	if (in_place && cli_value(args, "output"))
		return wf_fail(err, WF_BAD_INPUT, 0, "give -o or --in-place, not both");
	if (in_place && strcmp(path, "-") == 0)
		return wf_fail(err, WF_BAD_INPUT, 0, "--in-place needs a file, not standard input");
	WF_TRY(cli_read_hints(args, &hints, err));
	WF_TRY(wf_file_read(path, WF_FILE_LIMIT, original, err));
	WF_TRY(wf_load_bytes(path, original->data, original->size, &hints.hints, set, err));
	if (in_place && !wf_xml_updatable(original->data, original->size))
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "--in-place would replace %s with XML; use -o FILE.xml", path);
	cli_print_findings(stderr, path, &(*set)->remarks, WF_NOTE);
	return WF_OK;
}

static enum wf_status run_session(const struct cli_args *args, editing_action *action,
				  struct session *session, struct wf_error *err)
{
	double celsius = NAN;

	WF_TRY(cli_celsius(args, &celsius, err));
	WF_TRY(editing_read(args, &session->original, &session->before, err));
	session->selection.set = wf_set_copy(session->before);
	if (!session->selection.set)
		return wf_no_memory(err);
	WF_TRY(wf_selection_init(&session->selection, session->selection.set,
				 cli_value(args, "waveform"), celsius, err));

	const enum wf_status status = action(args, &session->selection, err);
	if (status != WF_OK) {
		if (err->line > 0)
			wf_error_blame(err, args->operands[0]);
		return status;
	}
	return editing_finish(args, &session->original, session->before, session->selection.set,
			      err);
}

enum wf_status editing_run(const struct cli_args *args, editing_action *action,
			   struct wf_error *err)
{
	struct session session = { 0 };
	const enum wf_status status = run_session(args, action, &session, err);

	wf_set_free(session.selection.set);
	wf_selection_free(&session.selection);
	wf_set_free(session.before);
	wf_buffer_free(&session.original);
	return status;
}

enum wf_status editing_write(const struct cli_args *args, const struct wf_buffer *original,
			     const struct wf_set *edited, struct wf_error *err)
{
	struct wf_buffer text = { 0 };
	enum wf_status status =
		wf_xml_save(edited->file, original->data, original->size, edited, &text, err);

	if (status == WF_OK)
		status = cli_flag(args, "in-place")
				 ? wf_file_write_buffer(args->operands[0], &text, err)
				 : cli_write_output(args, &text, err);
	wf_buffer_free(&text);
	return status;
}

enum wf_status editing_finish(const struct cli_args *args, const struct wf_buffer *original,
			      const struct wf_set *before, const struct wf_set *edited,
			      struct wf_error *err)
{
	const char *output = cli_value(args, "output");
	const bool to_file = cli_flag(args, "in-place") || (output && strcmp(output, "-") != 0);

	if (to_file || !cli_flag(args, "json"))
		WF_TRY(editing_write(args, original, edited, err));
	if (!cli_flag(args, "json")) {
		effect_print(before, edited);
		return WF_OK;
	}

	struct wf_buffer text = { 0 };
	enum wf_status status = to_file ? WF_OK
					: wf_xml_save(edited->file, original->data, original->size,
						      edited, &text, err);

	if (status == WF_OK) {
		json_t *object = effect_json(before, edited);

		if (!to_file)
			json_object_set_new(object, "xml", wf_json_text(wf_buffer_text(&text)));
		status = cli_print_json(object, err);
	}
	wf_buffer_free(&text);
	return status;
}
