#include "tools/wf/editor/editor.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "formats/xml/waveforms.h"
#include "libwf/analysis/drive.h"
#include "libwf/analysis/timing.h"
#include "libwf/check/check.h"
#include "libwf/edit/derive.h"

const struct wf_set *editor_set(const struct editor *editor)
{
	return editor->history.steps[editor->history.now].set;
}

const struct wf_band *editor_band(const struct editor *editor)
{
	return &editor_set(editor)->waveforms[editor->at.waveform].bands[editor->at.band];
}

static bool same_text(const struct wf_buffer *a, const struct wf_buffer *b)
{
	return !a->failed && !b->failed && strcmp(wf_buffer_text(a), wf_buffer_text(b)) == 0;
}

bool editor_unsaved(const struct editor *editor)
{
	return !same_text(&editor->text, &editor->document.saved_text);
}

void editor_mark_saved(struct editor *editor)
{
	wf_buffer_free(&editor->document.saved_text);
	wf_buffer_puts(&editor->document.saved_text, wf_buffer_text(&editor->text));
}

void editor_say(struct editor *editor, enum style style, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(editor->message, sizeof(editor->message), format, args);
	va_end(args);
	editor->message_style = style;
}

void editor_go(struct editor *editor, struct position position)
{
	editor->at = position;
	sheet_lay_out(&editor->sheet, editor_band(editor), editor->apart);
	editor->at.cell = *sheet_find(&editor->sheet, &position.cell);
	editor->wanted_x = editor->at.cell.x;
}

/* Brings all that follows from the set up to date. */
static void take_stock(struct editor *editor, struct position position)
{
	struct wf_error err = { 0 };

	editor_go(editor, position);
	wf_buffer_free(&editor->text);
	wf_xml_write(editor_set(editor), &editor->text);
	wf_findings_free(&editor->findings);
	if (wf_check(editor_set(editor), NULL, &editor->findings, &err) != WF_OK)
		editor->findings.failed = true;
}

void editor_start(struct editor *editor, struct wf_set *set, size_t waveform, size_t band)
{
	const struct cell first = { .kind = CELL_FRAMES, .table = WF_B2B };

	history_add(&editor->history, &(struct step){ .set = set });
	take_stock(editor, (struct position){ waveform, band, first });
	editor_mark_saved(editor);
}

void editor_free(struct editor *editor)
{
	history_free(&editor->history);
	wf_findings_free(&editor->findings);
	wf_buffer_free(&editor->text);
	wf_buffer_free(&editor->document.input_bytes);
	wf_buffer_free(&editor->document.target_bytes);
	wf_buffer_free(&editor->document.saved_text);
}

bool editor_draft(struct editor *editor, struct draft *draft)
{
	*draft = (struct draft){ .set = wf_set_copy(editor_set(editor)), .at = editor->at };
	if (!draft->set) {
		editor_say(editor, STYLE_ERROR, "Out of memory");
		return false;
	}
	draft->waveform = &draft->set->waveforms[editor->at.waveform];
	draft->band = &draft->waveform->bands[editor->at.band];
	return true;
}

double editor_imbalance(const struct wf_band *band)
{
	struct wf_cycle cycles[WF_CYCLES_MAX];
	const size_t count = wf_band_cycles(band, cycles);
	double worst = 0;

	for (size_t i = 0; i < count; i++)
		if (fabs(cycles[i].net_volt_seconds) > fabs(worst) + 1e-9)
			worst = cycles[i].net_volt_seconds;
	return worst;
}

struct figures {
	double refresh_ms, imbalance;
};

static struct figures figures_now(const struct editor *editor)
{
	const struct wf_band *band = editor_band(editor);

	return (struct figures){
		wf_band_timing(band, &editor_set(editor)->panel, WF_POWER_CYCLE).refresh_ms,
		editor_imbalance(band),
	};
}

static void report_effect(struct editor *editor, const char *what, struct figures before)
{
	const struct figures after = figures_now(editor);
	const char *arrow = terminal_symbol("→", "->");

	editor_say(editor, STYLE_GOOD, "%s: refresh %.0f %s %.0f ms, imbalance %.3g %s %.3g V s",
		   what, before.refresh_ms, arrow, after.refresh_ms, before.imbalance, arrow,
		   after.imbalance);
}

static bool changes_something(const struct editor *editor, const struct wf_set *set)
{
	struct wf_buffer text = { 0 };

	wf_xml_write(set, &text);
	const bool changed = !same_text(&text, &editor->text);
	wf_buffer_free(&text);
	return changed;
}

bool editor_commit(struct editor *editor, struct draft *draft, enum wf_status status,
		   const char *format, ...)
{
	struct step step = { .set = draft->set, .before = editor->at, .after = draft->at };
	const struct figures before = figures_now(editor);
	const bool same_bands =
		wf_set_band_count(step.set) == wf_set_band_count(editor_set(editor));
	va_list args;

	if (status == WF_OK)
		status = wf_set_derive_since(draft->set, editor_set(editor), &draft->err);
	if (status != WF_OK || !changes_something(editor, draft->set)) {
		if (status != WF_OK)
			editor_say(editor, STYLE_ERROR, "Refused: %s", draft->err.message);
		else
			editor_say(editor, STYLE_PLAIN, "Nothing to change");
		wf_set_free(draft->set);
		return false;
	}
	va_start(args, format);
	vsnprintf(step.what, sizeof(step.what), format, args);
	va_end(args);
	history_add(&editor->history, &step);
	/* If one table's edit brings it into step with the rest, the next must not move them all.
	 */
	editor->apart = editor->sheet.apart;
	take_stock(editor, step.after);
	if (same_bands)
		report_effect(editor, step.what, before);
	else
		editor_say(editor, STYLE_GOOD, "%s", step.what);
	return true;
}

void editor_travel(struct editor *editor, int direction)
{
	struct history *history = &editor->history;
	const bool back = direction < 0;

	if (back ? history->now == 0 : history->now + 1 == history->count) {
		editor_say(editor, STYLE_PLAIN, "Nothing to %s", back ? "undo" : "redo");
		return;
	}

	const struct step *step = &history->steps[back ? history->now-- : ++history->now];
	take_stock(editor, back ? step->before : step->after);
	editor_say(editor, STYLE_GOOD, "%s: %s", back ? "Undone" : "Redone", step->what);
}
