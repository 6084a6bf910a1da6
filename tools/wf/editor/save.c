/* Saving, and the questions that keep it from destroying anything. */
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "formats/file.h"
#include "formats/xml/update/update.h"
#include "tools/wf/editor/editor.h"

static bool ask_name(struct editor *editor, char path[PATH_MAX])
{
	const char *input = editor->document.input, *extension = wf_file_extension(input);
	const size_t stem = strlen(input) - (extension[0] ? strlen(extension) + 1 : 0);

	if (!path[0])
		snprintf(path, PATH_MAX, "%.*s.xml", (int)stem, input);
	if (!dialog_line(editor, "Save as XML in:", path, PATH_MAX, true))
		return false;
	if (path[0] && strcmp(path, "-") != 0)
		return true;
	editor_say(editor, STYLE_ERROR, "Not saved: give the name of a file");
	return false;
}

static bool holds(const char *path, const struct wf_buffer *expected)
{
	struct wf_buffer now = { 0 };
	struct wf_error err = { 0 };
	const bool same = wf_file_read(path, WF_FILE_LIMIT, &now, &err) == WF_OK &&
			  now.size == expected->size &&
			  memcmp(now.data, expected->data, now.size) == 0;

	wf_buffer_free(&now);
	return same;
}

/* 'y' to write the file, 's' to choose another name, and anything else to give up. */
static int consent(struct editor *editor, const char *path)
{
	const struct document *document = &editor->document;
	const bool known = document->target_bytes.data && wf_same_file(path, document->target);
	char question[PATH_MAX + 80];
	struct stat file;

	if (stat(path, &file) != 0)
		return 'y';
	if (!S_ISREG(file.st_mode)) {
		editor_say(editor, STYLE_ERROR, "Not saved: %s is not a plain file", path);
		return 0;
	}
	if (wf_same_file(path, document->input) &&
	    !wf_xml_updatable(document->input_bytes.data, document->input_bytes.size)) {
		editor_say(editor, STYLE_ERROR, "Not saved: %s is not XML; choose another name",
			   path);
		return 0;
	}
	if (known && holds(path, &document->target_bytes))
		return 'y';
	snprintf(question, sizeof(question), "%s %s. Overwrite it?", path,
		 known ? "has been changed by something else" : "already exists");
	return dialog_choice(editor, question, "yns",
			     "y=overwrite|s=save under another name|n=go back");
}

static bool write_to(struct editor *editor, const char *path)
{
	struct document *document = &editor->document;
	const size_t errors = wf_findings_count(&editor->findings, WF_ERROR);
	struct wf_buffer bytes = { 0 };
	struct wf_error err = { 0 };

	if (wf_xml_save(document->input, document->input_bytes.data, document->input_bytes.size,
			editor_set(editor), &bytes, &err) != WF_OK ||
	    wf_file_write_buffer(path, &bytes, &err) != WF_OK) {
		editor_say(editor, STYLE_ERROR, "Not saved in %s: %s", path, err.message);
		wf_buffer_free(&bytes);
		return false;
	}
	wf_buffer_free(&document->target_bytes);
	document->target_bytes = bytes;
	snprintf(document->target, sizeof(document->target), "%s", path);
	editor_mark_saved(editor);
	editor_say(editor, errors ? STYLE_WARNING : STYLE_GOOD, "Saved %s%s", path,
		   errors ? ", with errors; f lists them" : "");
	return true;
}

bool editor_save(struct editor *editor, bool new_name)
{
	char path[PATH_MAX];
	int answer;

	memcpy(path, editor->document.target, sizeof(path));
	do {
		if ((new_name || !path[0]) && !ask_name(editor, path))
			return false;
		answer = consent(editor, path);
		new_name = true;
	} while (answer == 's');
	return answer == 'y' && write_to(editor, path);
}

void editor_rescue(struct editor *editor)
{
	char path[PATH_MAX];
	struct stat file;

	snprintf(path, sizeof(path), "%s.unsaved.xml", editor->document.input);
	for (int copy = 2; lstat(path, &file) == 0 && copy < INT_MAX; copy++)
		snprintf(path, sizeof(path), "%s.unsaved%d.xml", editor->document.input, copy);
	if (write_to(editor, path))
		editor_say(editor, STYLE_WARNING, "unsaved work is in %s", path);
}
