/* The screen: bands and sheet side by side, then the drawing, the figures and the findings. */
#include <string.h>

#include "libwf/analysis/timing.h"
#include "libwf/model/names.h"
#include "tools/wf/editor/editor.h"

enum {
	NARROWEST = 80,
	SHORTEST = 20,
	LIST_WIDTH_MAX = 40,
	AXIS_ROWS = 2,
	FOOT_ROWS = 3,				  /* the message, and two lines of keys */
	SHEET_HEAD_ROWS = SHEET_SETTING_ROWS + 1, /* which do not scroll */
	TALL_TRACE_ROWS = 3,
	ROOMY_SHEET_ROWS = 12,
};

static const enum style level_styles[WF_LEVEL_COUNT] = { STYLE_FAINT, STYLE_HIGH, STYLE_LOW,
							 STYLE_WEAK, STYLE_PLAIN };
static const enum style severity_styles[WF_SEVERITY_COUNT] = { STYLE_GOOD, STYLE_BOLD,
							       STYLE_WARNING, STYLE_ERROR };

static int clamp(int value, int lowest, int highest)
{
	return value > highest ? (highest > lowest ? highest : lowest)
			       : (value > lowest ? value : lowest);
}

/* The first of `count` lines to show in `height`, moving as little as keeps `current` in sight. */
static int scroll_to(int first, int current, int count, int height)
{
	return clamp(clamp(first, current - height + 1, current), 0, count - height);
}

static void draw_title(const struct editor *editor, int width)
{
	const struct wf_set *set = editor_set(editor);
	const struct document *document = &editor->document;
	const char *path = document->target[0] ? document->target : document->input;
	const int about = (int)(strlen(set->chip->name) + strnlen(set->panel.name, 28)) + 3;
	const int room = width - about - (int)sizeof(" wf edit  ... [modified]");
	const int excess = (int)strlen(path) - room;

	terminal_repeat(0, 0, width, STYLE_BAR, " ");
	terminal_print(0, 1, width, STYLE_BAR, "wf edit  %s%s%s", excess > 0 ? "..." : "",
		       path + (excess > 0 ? excess : 0),
		       editor_unsaved(editor) ? " [modified]" : "");
	terminal_print(0, width - about, about - 1, STYLE_BAR, "%s  %s", set->chip->name,
		       set->panel.name);
}

static enum wf_severity worst_in_band(const struct wf_findings *findings, size_t waveform,
				      size_t band)
{
	enum wf_severity worst = WF_OFF;

	for (size_t i = 0; i < findings->count; i++) {
		const struct wf_finding *finding = &findings->items[i];

		if (finding->waveform == (int)waveform && finding->band == (int)band &&
		    finding->severity > worst)
			worst = finding->severity;
	}
	return worst;
}

static void draw_list_band(const struct editor *editor, struct area line, size_t w, size_t b)
{
	const struct wf_set *set = editor_set(editor);
	const struct wf_band *band = &set->waveforms[w].bands[b];
	const bool current = w == editor->at.waveform && b == editor->at.band;
	const enum wf_severity worst = worst_in_band(&editor->findings, w, b);
	const enum style style = current ? STYLE_BOLD : STYLE_PLAIN;
	const int time_width = line.width >= 30 ? 9 : 0, room = line.width - time_width - 1;
	const int x = terminal_print(line.y, 0, room, style, "%c%s ", current ? '>' : ' ',
				     wf_range_label(band->above_c, band->upto_c).text);

	if (band->derivation.from[0])
		terminal_print(line.y, x, room - x, STYLE_FAINT, "x%.3g", band->derivation.scale);
	else
		terminal_print(line.y, x, room - x, style, "%s", band->id);
	terminal_print(line.y, room, time_width, style, "%6.0f ms",
		       wf_band_timing(band, &set->panel, WF_POWER_CYCLE).refresh_ms);
	if (worst >= WF_WARNING)
		terminal_print(line.y, line.width - 1, 1, severity_styles[worst], "!");
}

static void draw_list(struct editor *editor, struct area area)
{
	const struct wf_set *set = editor_set(editor);
	const int count = (int)(set->waveform_count + wf_set_band_count(set));
	int current = (int)editor->at.band + 1;

	for (size_t w = 0; w < editor->at.waveform; w++)
		current += (int)set->waveforms[w].band_count + 1;
	/* The line above comes into sight too: it may be the waveform's name. */
	editor->first_band =
		scroll_to(scroll_to(editor->first_band, current - 1, count, area.height), current,
			  count, area.height);

	struct area line = { area.y - editor->first_band, 0, 1, area.width };
	for (size_t w = 0; w < set->waveform_count; w++) {
		const struct wf_waveform *waveform = &set->waveforms[w];

		for (size_t b = 0; b <= waveform->band_count; b++, line.y++) {
			if (line.y < area.y || line.y >= area.y + area.height)
				continue;
			if (b > 0)
				draw_list_band(editor, line, w, b - 1);
			else
				terminal_print(line.y, 0, area.width, STYLE_BOLD, "%s (%s)",
					       waveform->name, wf_kind_names[waveform->kind]);
		}
	}
}

/* The line between list and sheet, with arrows where the list goes on. */
static void draw_divider(const struct editor *editor, struct area list)
{
	const struct wf_set *set = editor_set(editor);
	const int count = (int)(set->waveform_count + wf_set_band_count(set));

	for (int row = 0; row < list.height; row++) {
		const bool up = row == 0 && editor->first_band > 0;
		const bool down =
			row == list.height - 1 && editor->first_band + list.height < count;

		terminal_print(list.y + row, list.width, 1, up || down ? STYLE_BOLD : STYLE_FAINT,
			       "%s",
			       up     ? terminal_symbol("↑", "^")
			       : down ? terminal_symbol("↓", "v")
				      : terminal_symbol("│", "|"));
	}
}

static void draw_cell(const struct editor *editor, const struct cell *cell, int y, int left)
{
	const struct wf_band *band = editor_band(editor);
	const struct wf_code_text value = cell_text(band, cell);
	const struct wf_group *group = cell_group(band, cell);
	const bool current = cell->row == editor->at.cell.row && cell->x == editor->at.cell.x;
	const bool routine = strcmp(value.text, cell->kind == CELL_FRAMES ? "0" : "1") == 0;
	enum style style =
		!value.text[0] || (cell_in_tables(cell) && routine) ? STYLE_FAINT : STYLE_PLAIN;
	const char *text = value.text[0] ? value.text : cell->kind == CELL_LEVEL ? "" : "-";

	if (cell->kind == CELL_LEVEL && value.text[0]) {
		style = level_styles[group->phases[cell->place.phase].level];
		text = style == STYLE_FAINT && !current ? terminal_symbol("·", ".") : text;
	}
	if (current)
		style = STYLE_CURSOR;
	if (!cell->label) {
		terminal_print(y, left + cell->x + 1, cell->width - 1, style, "%*s",
			       cell->width - 1, text);
		return;
	}
	terminal_print(y, left + cell->x - (int)strlen(cell->label), SHEET_WIDTH, STYLE_FAINT, "%s",
		       cell->label);
	terminal_print(y, left + cell->x + 1, cell->width - 1, style, "%-2s", text);
}

static void draw_sheet(struct editor *editor, struct area area)
{
	const struct sheet *sheet = &editor->sheet;
	const int height = area.height - SHEET_HEAD_ROWS, top = area.y + SHEET_HEAD_ROWS;
	const int count = sheet->row_count - SHEET_SETTING_ROWS;
	const int first = editor->first_row = scroll_to(
		editor->first_row, editor->at.cell.row - SHEET_SETTING_ROWS, count, height);
	const int shift = top - SHEET_SETTING_ROWS - first;

	terminal_print(top - 1, area.x, area.width, STYLE_BOLD, "%s", sheet->heading);
	for (int row = first; row < first + height && row < count; row++)
		terminal_print(top + row - first, area.x, area.width, STYLE_BOLD, "%s",
			       sheet->row_labels[SHEET_SETTING_ROWS + row]);
	for (size_t i = 0; i < sheet->cell_count; i++) {
		const struct cell *cell = &sheet->cells[i];
		const int y = cell->row + (cell->label ? area.y : shift);

		if (cell->label || (y >= top && y < top + height))
			draw_cell(editor, cell, y, area.x);
	}
	if (count > height)
		terminal_print(top - 1, area.x + 1, 3, STYLE_BOLD, "%s%s",
			       first > 0 ? terminal_symbol("↑", "^") : " ",
			       first + height < count ? terminal_symbol("↓", "v") : "");
}

/* A rule across the screen, under the sheet, that names the band drawn below it. */
static void draw_caption(const struct editor *editor, int y, int width)
{
	const struct wf_band *band = editor_band(editor);

	terminal_repeat(y, 0, width, STYLE_FAINT, terminal_symbol("─", "-"));
	terminal_print(y, 1, width, STYLE_BOLD, " %s: %s%s%s ",
		       editor_set(editor)->waveforms[editor->at.waveform].name,
		       wf_band_label(band).text, band->derivation.from[0] ? ", derived from " : "",
		       band->derivation.from);
}

static void draw_figures(const struct editor *editor, int y, int width)
{
	const struct wf_band *band = editor_band(editor);
	const struct wf_timing timing =
		wf_band_timing(band, &editor_set(editor)->panel, WF_POWER_CYCLE);
	const struct wf_code_text rate = wf_assumed_rate(band);
	const double imbalance = editor_imbalance(band);
	int x = terminal_print(y, 1, width, STYLE_BOLD, "Refresh %.0f ms", timing.refresh_ms);

	x = terminal_print(y, x, width, STYLE_PLAIN, " (drive %.0f ms, %llu frames%s%s%s)   ",
			   timing.drive_ms, (unsigned long long)timing.frames,
			   rate.text[0] ? ", " : "", rate.text, rate.text[0] ? " assumed" : "");
	if (imbalance == 0)
		terminal_print(y, x, width, STYLE_GOOD, "Balanced");
	else
		terminal_print(y, x, width, STYLE_BOLD, "Imbalance %+.3g V s", imbalance);
}

static bool concerns_band(const struct editor *editor, const struct wf_finding *finding)
{
	return (finding->waveform < 0 || finding->waveform == (int)editor->at.waveform) &&
	       (finding->band < 0 || finding->band == (int)editor->at.band);
}

/* The count for the whole file, at the right of the caption. */
static void draw_tally(const struct wf_findings *findings, int y, int width)
{
	enum wf_severity worst = WF_OFF;
	struct wf_buffer text = { 0 };

	for (enum wf_severity severity = WF_ERROR; severity > WF_OFF; severity--) {
		const size_t count = wf_findings_count(findings, severity);

		if (count == 0)
			continue;
		wf_buffer_printf(&text, "%s%zu %s%s", worst ? ", " : "", count,
				 wf_severity_names[severity], count > 1 ? "s" : "");
		worst = worst ? worst : severity;
	}
	wf_buffer_puts(&text, findings->failed ? " (out of memory)"
			      : worst	       ? " (f lists all)"
					       : "no findings");
	terminal_print(y, width - (int)text.size - 3, width, severity_styles[worst], " %s ",
		       wf_buffer_text(&text));
	wf_buffer_free(&text);
}

/* Returns the lines that it takes. The caption names the band, so the message need not. */
static int draw_finding(const struct wf_finding *finding, const struct wf_band *band,
			struct area area)
{
	const struct wf_label label = wf_band_label(band);
	const char *named = finding->band >= 0 ? strstr(finding->message, label.text) : NULL;
	const char *rest = named ? named + strlen(label.text) : finding->message;
	struct wf_buffer text = { 0 };

	wf_buffer_printf(&text, "%s: %s", finding->check, rest + strspn(rest, "):, "));

	const int lines = terminal_wrap(area, STYLE_PLAIN, wf_buffer_text(&text));
	terminal_print(area.y, area.x, area.width, severity_styles[finding->severity], "%s",
		       finding->check);
	wf_buffer_free(&text);
	return lines;
}

/* The band's own findings before those of its waveform and the set, and the gravest first. */
static int urgency(const struct editor *editor, const struct wf_finding *finding)
{
	if (!concerns_band(editor, finding) || finding->severity > WF_ERROR)
		return 0;
	return (int)finding->severity +
	       (finding->band >= 0 && finding->severity > WF_NOTE ? WF_ERROR : 0);
}

static void draw_findings(const struct editor *editor, struct area area)
{
	for (int rank = 2 * WF_ERROR; rank > 0; rank--) {
		for (size_t i = 0; i < editor->findings.count && area.height > 0; i++) {
			const struct wf_finding *finding = &editor->findings.items[i];
			const int lines = urgency(editor, finding) == rank
						  ? draw_finding(finding, editor_band(editor), area)
						  : 0;

			area.y += lines;
			area.height -= lines;
		}
	}
}

/* A long message grows upwards. Without one, the line tells what is under the cursor. */
static void draw_message(const struct editor *editor, int y, int width)
{
	const int lines =
		terminal_wrap((struct area){ .width = width - 1 }, STYLE_PLAIN, editor->message);

	for (int line = 0; line < lines; line++)
		terminal_print(y - line, 0, 1, STYLE_PLAIN, " ");
	if (lines > 0)
		terminal_wrap((struct area){ y - lines + 1, 1, lines, width - 1 },
			      editor->message_style, editor->message);
	else
		terminal_print(y, 1, width, STYLE_PLAIN, "%s: %s",
			       cell_name(editor_band(editor), &editor->at.cell).text,
			       cell_hint(&editor->at.cell));
}

void view_hints(int y, int width, const char *hints)
{
	for (int x = 1; *hints;) {
		const int key = (int)strcspn(hints, "="), length = (int)strcspn(hints, "|");

		x = terminal_print(y, x, width - x, STYLE_BAR, "%.*s", key, hints);
		x = terminal_print(y, x, width - x, STYLE_PLAIN, " %.*s  ", length - key - 1,
				   hints + key + 1);
		hints += length + (hints[length] == '|');
	}
}

static int table_count(const struct wf_band *band)
{
	int count = 0;

	for (enum wf_table_id t = 0; t < WF_TABLE_COUNT; t++)
		count += wf_band_shows_table(band, t);
	return count;
}

static void draw_panes(struct editor *editor, struct area screen)
{
	const int tables = table_count(editor_band(editor)), width = screen.width;
	const int finding_rows = clamp((screen.height - 20) / 6 + 2, 2, 6);
	/* All but the title, caption and figures, and the parts named here. */
	const int shared = screen.height - 3 - AXIS_ROWS - finding_rows - FOOT_ROWS;
	const int trace_rows =
		shared - TALL_TRACE_ROWS * tables >= ROOMY_SHEET_ROWS ? TALL_TRACE_ROWS : 1;
	const struct area list = { 1, 0, shared - trace_rows * tables,
				   clamp(width - editor->sheet.width - 2, 0, LIST_WIDTH_MAX) };
	const int caption = list.y + list.height, figures = list.y + shared + 1 + AXIS_ROWS;

	draw_list(editor, list);
	draw_divider(editor, list);
	draw_sheet(editor,
		   (struct area){ list.y, list.width + 2, list.height, editor->sheet.width });
	draw_caption(editor, caption, width);
	drawing_draw((struct area){ caption + 1, 0, figures - caption - 1, width }, trace_rows,
		     editor_band(editor), &editor->at.cell);
	draw_figures(editor, figures, width);
	draw_tally(&editor->findings, caption, width);
	draw_findings(editor, (struct area){ figures + 1, 1, finding_rows, width - 1 });
}

struct area view_draw(struct editor *editor, const char *hints)
{
	const struct area screen = terminal_blank();

	if (screen.width >= NARROWEST && screen.height >= SHORTEST) {
		draw_title(editor, screen.width);
		draw_panes(editor, screen);
	} else {
		terminal_wrap(screen, STYLE_WARNING,
			      "The window is too small: make it 80 x 24 or more.");
	}
	draw_message(editor, screen.height - FOOT_ROWS, screen.width);
	view_hints(screen.height - 2, screen.width, hints);
	return screen;
}
