#include <math.h>
#include <stdio.h>
#include <string.h>

#include "libwf/base/words.h"
#include "libwf/edit/timing/balance.h"
#include "libwf/edit/timing/scale.h"
#include "libwf/model/names.h"
#include "tools/wf/editor/editor.h"

enum {
	ANSWER_MAX = 24,
	NEW_FRAMES = 1,
	NEW_BAND_DEGREES = 10,
};

static void change_cell(struct editor *editor, const struct cell *cell, const char *text)
{
	struct draft draft;

	if (editor_draft(editor, &draft))
		editor_commit(editor, &draft,
			      cell_set(draft.set, draft.band, cell, text, &draft.err), "%s = %s",
			      cell_name(editor_band(editor), cell).text, text[0] ? text : "none");
}

/* Says so before the user types a value that could only be refused. */
static bool tables_editable(struct editor *editor)
{
	struct wf_error err = { 0 };

	if (wf_edit_allowed(editor_band(editor), &err) == WF_OK)
		return true;
	editor_say(editor, STYLE_ERROR, "Refused: %s (press d)", err.message);
	return false;
}

void action_type(struct editor *editor, const char *start)
{
	const bool afresh = start[0] != '\0';
	struct cell cell = editor->at.cell;
	struct wf_code_text answer = cell_text(editor_band(editor), &cell);
	char question[64];

	if (cell_in_tables(&cell) && !tables_editable(editor))
		return;
	/* No level is a number, so one typed there is meant for the phase's frames. */
	if (afresh && cell.kind == CELL_LEVEL)
		cell.kind = CELL_FRAMES;
	if (afresh)
		snprintf(answer.text, sizeof(answer.text), "%s", start);
	snprintf(question, sizeof(question), "%s:", cell_name(editor_band(editor), &cell).text);
	if (dialog_line(editor, question, answer.text, sizeof(answer.text), !afresh))
		change_cell(editor, &cell, answer.text);
}

void action_step(struct editor *editor, int way)
{
	const struct cell cell = editor->at.cell;
	struct wf_error err = { 0 };
	struct wf_code_text next;

	if (cell_in_tables(&cell) && !tables_editable(editor))
		return;
	if (cell_step(editor_band(editor), &cell, way, &next, &err) == WF_OK)
		change_cell(editor, &cell, next.text);
	else
		editor_say(editor, STYLE_ERROR, "Refused: %s", err.message);
}

/* A draft for an edit at the cursor's phase, with the cursor moved to that phase's frames. */
static bool draft_at_phase(struct editor *editor, struct draft *draft)
{
	if (!cell_in_tables(&editor->at.cell)) {
		editor_say(editor, STYLE_ERROR, "Move down to a phase first");
		return false;
	}
	if (!tables_editable(editor) || !editor_draft(editor, draft))
		return false;
	draft->at.cell.kind = CELL_FRAMES;
	return true;
}

void action_add_phase(struct editor *editor, int way)
{
	struct draft draft;
	struct wf_place *place = &draft.at.cell.place;

	if (!draft_at_phase(editor, &draft))
		return;
	if (way > 0 && cell_group(draft.band, &draft.at.cell)->phases[place->phase].frames > 0)
		place->phase++;

	const enum wf_status status =
		wf_edit_insert_phase(draft.band, *place, NEW_FRAMES, &draft.err);
	editor_commit(editor, &draft, status, "Added phase %zu%c", place->group,
		      (char)('A' + place->phase));
}

void action_add_group(struct editor *editor, int way)
{
	struct draft draft;
	struct wf_place *place = &draft.at.cell.place;

	if (!draft_at_phase(editor, &draft))
		return;
	if (way > 0 && !wf_group_empty(cell_group(draft.band, &draft.at.cell)))
		place->group++;
	place->phase = 0;

	const enum wf_status status =
		wf_edit_insert_group(draft.band, *place, NEW_FRAMES, &draft.err);
	editor_commit(editor, &draft, status, "Added group %zu", place->group);
}

void action_remove(struct editor *editor, int whole_group)
{
	const struct wf_place place = editor->at.cell.place;
	struct draft draft;

	if (!draft_at_phase(editor, &draft))
		return;
	if (whole_group)
		editor_commit(editor, &draft, wf_edit_remove_group(draft.band, place, &draft.err),
			      "Deleted group %zu", place.group);
	else
		editor_commit(editor, &draft, wf_edit_remove_phase(draft.band, place, &draft.err),
			      "Deleted phase %zu%c", place.group, (char)('A' + place.phase));
}

/* False if cancelled, or after saying what is wrong. An empty answer gives `no_limit`. */
static bool ask_limit(struct editor *editor, const char *question, double no_limit, double *celsius)
{
	char answer[ANSWER_MAX] = "";

	if (isfinite(*celsius))
		snprintf(answer, sizeof(answer), "%g", *celsius);
	if (!dialog_line(editor, question, answer, sizeof(answer), true))
		return false;
	*celsius = no_limit;
	if (!answer[0] || wf_parse_number(answer, celsius))
		return true;
	editor_say(editor, STYLE_ERROR, "Refused: '%s' is not a number", answer);
	return false;
}

void action_add_band(struct editor *editor, int unused)
{
	double above_c = editor_band(editor)->upto_c;
	struct draft draft;

	(void)unused;
	if (!ask_limit(editor, "Copy this band to serve above (C):", -INFINITY, &above_c))
		return;

	double upto_c = above_c + NEW_BAND_DEGREES;
	if (!ask_limit(editor, "and up to (C):", INFINITY, &upto_c) ||
	    !editor_draft(editor, &draft))
		return;
	editor_commit(editor, &draft,
		      wf_edit_insert_band(draft.set, draft.waveform, editor->at.band, above_c,
					  upto_c, &draft.at.band, &draft.err),
		      "Added band %s", wf_range_label(above_c, upto_c).text);
}

void action_remove_band(struct editor *editor, int unused)
{
	struct draft draft;

	(void)unused;
	if (!editor_draft(editor, &draft))
		return;
	if (draft.at.band > 0 && draft.at.band + 1 == draft.waveform->band_count)
		draft.at.band--;
	editor_commit(editor, &draft,
		      wf_edit_remove_band(draft.set, draft.waveform, editor->at.band, &draft.err),
		      "Deleted band %s", wf_band_label(editor_band(editor)).text);
}

/* By a factor, or to a refresh time if the answer ends in "ms". */
static enum wf_status scale_by_answer(struct draft *draft, char *answer, double *factor)
{
	size_t length = strlen(answer);
	const bool timed = length > 2 && strcmp(answer + length - 2, "ms") == 0;

	if (timed) {
		length -= answer[length - 3] == ' ' ? 3 : 2;
		answer[length] = '\0';
	}
	if (!wf_parse_number(answer, factor) || *factor <= 0)
		return wf_fail(&draft->err, WF_BAD_INPUT, 0,
			       "give a factor, such as 0.8, or a time, such as 300 ms");
	if (timed)
		WF_TRY(wf_band_factor_for(draft->band, &draft->set->panel, *factor, factor,
					  &draft->err));
	return wf_edit_scale(draft->band, *factor, &draft->err);
}

void action_scale(struct editor *editor, int unused)
{
	char answer[ANSWER_MAX] = "";
	struct draft draft;
	double factor = 1;

	(void)unused;
	if (!dialog_line(editor, "Scale by a factor (0.8) or to a refresh time (300 ms):", answer,
			 sizeof(answer), false) ||
	    !editor_draft(editor, &draft))
		return;

	const enum wf_status status = scale_by_answer(&draft, answer, &factor);
	editor_commit(editor, &draft, status, "Scaled by %.3g", factor);
}

void action_balance(struct editor *editor, int unused)
{
	struct draft draft;

	(void)unused;
	if (tables_editable(editor) && editor_draft(editor, &draft))
		editor_commit(editor, &draft, wf_band_balance(draft.band, &draft.err), "Balanced");
}

void action_detach(struct editor *editor, int unused)
{
	struct draft draft;

	(void)unused;
	if (!editor_draft(editor, &draft))
		return;
	wf_edit_detach(draft.band);
	editor_commit(editor, &draft, WF_OK, "Detached");
}
