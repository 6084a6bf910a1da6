/* What each key does. */

#include "tools/wf/editor/editor.h"

enum {
	PAGE_ROWS = 8
};

static const char main_hints[] =
	"0-9 + -=value|Space=level|a x=add/cut phase|A X=group|*=scale|b=balance";
static const char derived_hints[] =
	"0-9 + -=value|d=detach, to edit its phases|*=scale|n D=add, delete band";
static const char constant_hints[] =
	"Arrows=move|Tab=next band|u=undo|^R=redo|s=save|q=quit|?=help";

static const char help[] =
	"Move    arrows, hjkl  go to a cell; also Home, End, PgUp, PgDn\n"
	"        Tab or ]      next band;  Shift-Tab or [  the band before\n"
	"Change  0-9           type a number, then Enter;  Esc cancels\n"
	"        Enter         edit the value as text, such as vsh2 or 0x41\n"
	"        + -           the next value up or down\n"
	"        Space         the next level: vss (0 V), vsh1 (black), vsl (white)...\n"
	"        a  i          add a phase after, or before, this one\n"
	"        A  I          add a group after, or before, this one\n"
	"        x  X          delete this phase, or this group\n"
	"        t             time each table apart, on chips that can\n"
	"Band    *             scale by a factor, or to a refresh time\n"
	"        b             balance the charge\n"
	"        n  D          add a copy for another range, or delete this band\n"
	"        d             detach a derived band, to edit its phases\n"
	"File    u  Ctrl-R     undo, redo\n"
	"        s or Ctrl-S   save;  S  save under another name\n"
	"        f             list every finding\n"
	"        q             quit; asks first if there is unsaved work\n"
	"\n"
	"The drawing is the voltage across a pixel of each table: up drives to black,\n"
	"down to white. Its net charge, in volt seconds, stands at the right. The marks\n"
	"on the time axis show when the phase under the cursor plays.\n";

static void move_rows(struct editor *editor, int rows)
{
	editor->at.cell = *sheet_near(&editor->sheet, editor->at.cell.row + rows, editor->wanted_x);
}

static void move_cells(struct editor *editor, int cells)
{
	const struct sheet *sheet = &editor->sheet;
	const struct cell *cell = sheet_find(sheet, &editor->at.cell);
	const struct cell *end = sheet_near(sheet, cell->row, cells < 0 ? 0 : SHEET_WIDTH);

	for (; cells != 0 && cell != end; cells += cells < 0 ? 1 : -1)
		cell += cells < 0 ? -1 : 1;
	editor->at.cell = *cell;
	editor->wanted_x = cell->x;
}

static void move_bands(struct editor *editor, int way)
{
	const struct wf_set *set = editor_set(editor);
	const size_t waveforms = set->waveform_count;
	struct position to = editor->at;

	/* Before the first band, the index wraps round to one that is too large. */
	to.band += (size_t)way;
	while (to.band >= set->waveforms[to.waveform].band_count) {
		to.waveform = (to.waveform + waveforms + (size_t)way) % waveforms;
		to.band = way > 0 ? 0 : set->waveforms[to.waveform].band_count - 1;
	}
	editor->apart = false;
	editor_go(editor, to);
}

static void toggle_apart(struct editor *editor, int unused)
{
	const bool was_apart = editor->sheet.apart;

	(void)unused;
	editor->apart = !was_apart;
	editor_go(editor, editor->at);
	if (editor->sheet.apart != was_apart)
		editor_say(editor, STYLE_PLAIN, "Frames and repeats now change in %s",
			   was_apart ? "all tables together" : "one table at a time");
	else if (was_apart)
		editor_say(editor, STYLE_ERROR, "These tables differ in their frames or repeats");
	else
		editor_say(editor, STYLE_ERROR, "The %s times all its tables together",
			   editor_set(editor)->chip->name);
}

static void next_level(struct editor *editor, int unused)
{
	(void)unused;
	if (editor->at.cell.kind == CELL_LEVEL)
		action_step(editor, 1);
	else
		editor_say(editor, STYLE_PLAIN, "Space changes a level: move to a table's column");
}

static void edit_as_text(struct editor *editor, int unused)
{
	(void)unused;
	action_type(editor, "");
}

static void show_help(struct editor *editor, int unused)
{
	(void)editor;
	(void)unused;
	dialog_page("Keys", help);
}

static void show_findings(struct editor *editor, int unused)
{
	struct wf_buffer text = { 0 };

	(void)unused;
	for (size_t i = 0; i < editor->findings.count; i++) {
		const struct wf_finding *finding = &editor->findings.items[i];

		wf_buffer_printf(&text, "%s: %s [%s]\n\n", wf_severity_names[finding->severity],
				 finding->message, finding->check);
	}
	dialog_page("Findings", text.size ? text.data : "The checks find nothing.");
	wf_buffer_free(&text);
}

static void save(struct editor *editor, int new_name)
{
	editor_save(editor, new_name);
}

static void quit(struct editor *editor, int unused)
{
	const int answer =
		editor_unsaved(editor)
			? dialog_choice(editor, "Save your unsaved changes before quitting?", "yn",
					"y=save and quit|n=discard them|Esc=go back")
			: 'n';

	(void)unused;
	editor->done |= answer == 'n' || (answer == 'y' && editor_save(editor, false));
}

static const struct binding {
	int keys[2];
	void (*run)(struct editor *editor, int argument);
	int argument;
} bindings[] = {
	{ { PRESS_UP, 'k' }, move_rows, -1 },
	{ { PRESS_DOWN, 'j' }, move_rows, 1 },
	{ { PRESS_PAGE_UP }, move_rows, -PAGE_ROWS },
	{ { PRESS_PAGE_DOWN }, move_rows, PAGE_ROWS },
	{ { PRESS_LEFT, 'h' }, move_cells, -1 },
	{ { PRESS_RIGHT, 'l' }, move_cells, 1 },
	{ { PRESS_HOME }, move_cells, -SHEET_WIDTH },
	{ { PRESS_END }, move_cells, SHEET_WIDTH },
	{ { PRESS_TAB, ']' }, move_bands, 1 },
	{ { PRESS_BACK_TAB, '[' }, move_bands, -1 },
	{ { PRESS_ENTER }, edit_as_text, 0 },
	{ { '+', '=' }, action_step, 1 },
	{ { '-' }, action_step, -1 },
	{ { ' ' }, next_level, 0 },
	{ { 'a' }, action_add_phase, 1 },
	{ { 'i', PRESS_INSERT }, action_add_phase, -1 },
	{ { 'A' }, action_add_group, 1 },
	{ { 'I' }, action_add_group, -1 },
	{ { 'x', PRESS_DELETE }, action_remove, false },
	{ { 'X' }, action_remove, true },
	{ { 't' }, toggle_apart, 0 },
	{ { '*' }, action_scale, 0 },
	{ { 'b' }, action_balance, 0 },
	{ { 'n' }, action_add_band, 0 },
	{ { 'D' }, action_remove_band, 0 },
	{ { 'd' }, action_detach, 0 },
	{ { 'u' }, editor_travel, -1 },
	{ { PRESS_CONTROL('R'), PRESS_CONTROL('Y') }, editor_travel, 1 },
	{ { 's', PRESS_CONTROL('S') }, save, false },
	{ { 'S' }, save, true },
	{ { 'f' }, show_findings, 0 },
	{ { '?', PRESS_F1 }, show_help, 0 },
	{ { 'q', PRESS_CONTROL('C') }, quit, 0 },
};

static void run_binding(struct editor *editor, int key)
{
	for (size_t i = 0; i < WF_COUNT(bindings); i++) {
		if (key != 0 && (bindings[i].keys[0] == key || bindings[i].keys[1] == key)) {
			bindings[i].run(editor, bindings[i].argument);
			return;
		}
	}
	if (key != PRESS_ESCAPE)
		editor_say(editor, STYLE_PLAIN, "That key does nothing; ? lists the keys");
}

/* A minus steps down at once. If a digit follows, it was a sign after all, and the step goes. */
static void type_number(struct editor *editor, int digit, bool after_minus, bool stepped)
{
	const char negative[] = { '-', (char)digit, '\0' };
	const bool is_sign = after_minus && cell_signed(&editor->at.cell);

	if (is_sign && stepped) {
		editor_travel(editor, -1);
		history_forget_undone(&editor->history);
		editor->message[0] = '\0';
	}
	action_type(editor, is_sign ? negative : negative + 1);
}

bool editor_run(struct editor *editor)
{
	int last_key = 0;
	bool last_key_edited = false;

	while (!editor->done) {
		const struct wf_set *before = editor_set(editor);
		const struct area screen =
			view_draw(editor, editor_band(editor)->derivation.from[0] ? derived_hints
										  : main_hints);

		view_hints(screen.height - 1, screen.width, constant_hints);

		const int key = terminal_key();
		if (key == PRESS_REDRAW)
			continue;
		editor->message[0] = '\0';
		if (key == PRESS_HANGUP)
			return false;
		if (key >= '0' && key <= '9')
			type_number(editor, key, last_key == '-', last_key_edited);
		else
			run_binding(editor, key);
		last_key = key;
		last_key_edited = editor_set(editor) != before;
	}
	return true;
}
