#include "tools/wfprog/station/tiles.h"

#include <curses.h>
#include <langinfo.h>
#include <locale.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>
#include <wchar.h>

#include "tools/cli/print.h"

enum {
	MESSAGES = 3,
	MESSAGE_BYTES = 1400,
	FOOT_ROWS = MESSAGES + 1, /* with the prompt */
	GLYPH_ROWS = 5,
	GLYPH_COLUMNS = 3,
	WORD_COLUMNS = 4 * (GLYPH_COLUMNS + 1) - 1,
	TEXT_ROWS = 6, /* that a tile keeps beside its large word */
};

enum look {
	IDLE = 1,
	WORKING,
	GOOD,
	BAD
};

struct area {
	int top, left, rows, columns;
};

struct tiles {
	const struct wf_line *line;
	SCREEN *terminal;
	bool listening;
	struct verdict {
		struct wf_record record;
		const char *advice; /* NULL before the first */
	} verdicts[WF_FIXTURES_MAX];
	struct message {
		enum wf_severity severity;
		char text[MESSAGE_BYTES];
	} messages[MESSAGES]; /* the oldest first */
};

static void set_colours(void)
{
	const char *no_colour = getenv("NO_COLOR");

	if ((no_colour && *no_colour) || !has_colors() || start_color() != OK)
		return;
	use_default_colors();
	init_pair(IDLE, COLOR_WHITE, COLOR_BLUE);
	init_pair(WORKING, COLOR_BLACK, COLOR_YELLOW);
	init_pair(GOOD, COLOR_BLACK, COLOR_GREEN);
	init_pair(BAD, COLOR_WHITE, COLOR_RED);
}

struct tiles *tiles_open(const struct wf_line *line)
{
	struct tiles *tiles = calloc(1, sizeof(*tiles));

	/* Of the user's locale only UTF-8 is wanted: serials must fold their case as in ASCII. */
	const bool utf8 = setlocale(LC_CTYPE, "") && strcmp(nl_langinfo(CODESET), "UTF-8") == 0;
	if (!utf8 || !setlocale(LC_CTYPE, "C.UTF-8"))
		setlocale(LC_CTYPE, "C");
	if (tiles)
		tiles->terminal = newterm(NULL, stdout, stdin);
	if (tiles && tiles->terminal && !tigetstr("cup")) {
		tiles_close(tiles);
		return NULL;
	}
	if (!tiles || !tiles->terminal) {
		free(tiles);
		return NULL;
	}
	tiles->line = line;
	tiles->listening = true;
	raw();
	noecho();
	nonl();
	typeahead(-1);
	set_colours();
	return tiles;
}

void tiles_close(struct tiles *tiles)
{
	erase();
	refresh();
	endwin();
	delscreen(tiles->terminal);
	for (size_t i = 0; i < MESSAGES; i++)
		if (tiles->messages[i].text[0])
			cli_say(tiles->messages[i].severity, "%s", tiles->messages[i].text);
	free(tiles);
}

void tiles_verdict(struct tiles *tiles, const struct wf_fixture *fixture, const char *advice)
{
	tiles->verdicts[fixture - tiles->line->fixtures] =
		(struct verdict){ fixture->record, advice };
}

void tiles_say(struct tiles *tiles, enum wf_severity severity, const char *message)
{
	struct message *last = &tiles->messages[MESSAGES - 1];
	const time_t now = time(NULL);
	struct tm local;

	memmove(tiles->messages, tiles->messages + 1, sizeof(*last) * (MESSAGES - 1));
	last->severity = severity;

	const size_t used =
		strftime(last->text, MESSAGE_BYTES, "%H:%M:%S ", localtime_r(&now, &local));
	snprintf(last->text + used, MESSAGE_BYTES - used, "%s", message);
}

/* How many bytes of the text fit the columns. What cannot be shown takes one, as a '?'. */
static size_t fit(const char *text, int columns, bool draw)
{
	size_t used = 0;

	while (text[used]) {
		mbstate_t state = { 0 };
		wchar_t wide = 0;
		const size_t size = mbrtowc(&wide, text + used, MB_CUR_MAX, &state);
		const bool plain = size <= MB_CUR_MAX && wcwidth(wide) > 0;

		columns -= plain ? wcwidth(wide) : 1;
		if (columns < 0)
			break;
		if (draw)
			addnstr(plain ? text + used : "?", plain ? (int)size : 1);
		used += plain ? size : 1;
	}
	return used;
}

/* Wraps the text into at most `rows` rows at the top of the area, and takes them off it. */
static void put_text(struct area *area, const char *text, int rows)
{
	for (; *text && rows > 0 && area->rows > 0; rows--) {
		const size_t most = fit(text, area->columns, false);
		char part[MESSAGE_BYTES];
		size_t size = most;

		while (rows > 1 && size && text[size] && text[size] != ' ')
			size--;
		size = size ? size : most;
		snprintf(part, sizeof(part), "%.*s", (int)size, text);
		if (move(area->top++, area->left) == OK)
			fit(part, area->columns, true);
		area->rows--;
		text += size + strspn(text + size, " ");
	}
}

static bool is_inked(const char *word, int row, int column)
{
	static const char letters[] = "ABFILPSUY";
	static const char *const glyphs[GLYPH_ROWS] = {
		" #  ##  ### ### #   ### ### # # # # ", "# # # # #    #  #   # # #   # # # # ",
		"### ##  ##   #  #   ### ### # # ### ", "# # # # #    #  #   #     # # #  #  ",
		"# # ##  #   ### ### #   ### ###  #  ",
	};
	const int pitch = GLYPH_COLUMNS + 1;

	return glyphs[row][(strchr(letters, word[column / pitch]) - letters) * pitch +
			   column % pitch] == '#';
}

/* How many columns wide a dot of the large word can be; 0 if it does not fit. */
static int dot_columns(int rows, int columns)
{
	const int by_width = (columns - 2) / WORD_COLUMNS;
	const int dot_rows = (rows - TEXT_ROWS) / GLYPH_ROWS;
	const int by_height = dot_rows > 0 ? 2 * dot_rows + 1 : rows >= GLYPH_ROWS + 3 ? 2 : 0;

	return by_width < by_height ? by_width : by_height;
}

/* A word of four letters, as large as fits. */
static void put_large(struct area *area, const char *word, int across, attr_t colour)
{
	const int down = across > 1 ? across / 2 : 1;
	const int left = area->left + (area->columns - across * WORD_COLUMNS) / 2;
	const int gap = area->rows >= down * GLYPH_ROWS + TEXT_ROWS;

	for (int y = 0; y < down * GLYPH_ROWS; y++)
		for (int x = 0; x < across * WORD_COLUMNS; x++)
			if (is_inked(word, y / down, x / across))
				mvaddch(area->top + gap + y, left + x, '#' | colour | A_REVERSE);
	area->top += down * GLYPH_ROWS + 2 * gap;
	area->rows -= down * GLYPH_ROWS + 2 * gap;
}

static void put_verdict(struct area *area, const struct verdict *verdict, bool busy)
{
	const struct wf_record *record = &verdict->record;
	const bool good = wf_record_is_good(record);
	char text[MESSAGE_BYTES], volts[32] = "";

	if (good && !isnan(record->vcom_volts))
		snprintf(volts, sizeof(volts), ", VCOM %g V", record->vcom_volts);
	snprintf(text, sizeof(text), "%s%s %s%s%s", busy ? "Before: " : "", good ? "PASS" : "FAIL",
		 record->serial, record->result == WF_RESULT_REPEAT ? " again" : "", volts);
	put_text(area, text, 2);
	if (busy || good)
		return;
	snprintf(text, sizeof(text), "%s: %s", wf_cause_names[record->cause], record->reason);
	put_text(area, verdict->advice, area->rows > 1 ? area->rows - 1 : 1);
	put_text(area, text, area->rows);
}

/* While a panel is in work the last verdict is small, or it could be taken for this panel's. */
static void draw_tile(const struct tiles *tiles, size_t index, bool next, struct area tile)
{
	static const char *const words[] = { [WORKING] = "BUSY", [GOOD] = "PASS", [BAD] = "FAIL" };
	const struct wf_fixture *fixture = &tiles->line->fixtures[index];
	const struct verdict *verdict = &tiles->verdicts[index];
	const enum look rest = !verdict->advice			     ? IDLE
			       : wf_record_is_good(&verdict->record) ? GOOD
								     : BAD;
	const enum look look = fixture->busy ? WORKING : rest;
	const int across = dot_columns(tile.rows, tile.columns);
	const char *state = wf_fixture_is_stopped(fixture) ? "STOPPED"
			    : next			   ? "LOAD NEXT"
							   : "free";
	struct area area = { tile.top, tile.left + 1, tile.rows, tile.columns - 2 };
	char title[MESSAGE_BYTES];

	for (int y = 0; y < tile.rows; y++)
		mvhline(tile.top + y, tile.left, ' ' | COLOR_PAIR(look), tile.columns);
	snprintf(title, sizeof(title), "%s: %s%s", fixture->setup.name,
		 fixture->busy ? "working on " : state, fixture->busy ? fixture->serial : "");
	attrset(COLOR_PAIR(look) | A_REVERSE);
	mvhline(tile.top, tile.left, ' ' | COLOR_PAIR(look) | A_REVERSE, tile.columns);
	put_text(&area, title, 1);
	attrset(COLOR_PAIR(look));
	if (words[look] && across)
		put_large(&area, words[look], across, COLOR_PAIR(look));
	if (verdict->advice)
		put_verdict(&area, verdict, fixture->busy);
	attrset(A_NORMAL);
}

/* The grid with the largest words, and of those the one whose tiles are nearest 3 columns to a row.
 */
static int tiles_across(int count, int rows, int columns)
{
	int best = 1, best_score = -1;

	for (int across = 1; across <= count; across++) {
		const int height = rows / ((count + across - 1) / across),
			  width = columns / across - 1;
		const int score = 1000 * dot_columns(height, width) +
				  (width < 3 * height ? width : 3 * height);

		if (score > best_score) {
			best = across;
			best_score = score;
		}
	}
	return best;
}

static void draw_heading(const struct wf_line *line)
{
	const struct wf_run *run = &line->station.recipe->run;
	char text[MESSAGE_BYTES];

	snprintf(text, sizeof(text), "%s%u of %u passed   Job %s%s%s   Ctrl-D ends",
		 line->station.policy.simulated ? "SIMULATED   " : "", line->passed,
		 line->passed + line->failed, run->job, run->lot[0] ? ", lot " : "", run->lot);
	put_text(&(struct area){ 0, 0, 1, COLS }, text, 1);
}

/* The newest message has all the rows that it needs, and older ones get what is left. */
static void draw_messages(const struct tiles *tiles)
{
	struct area area = { LINES - FOOT_ROWS, 0, MESSAGES, COLS };

	for (size_t i = MESSAGES; i-- > 0;)
		put_text(&area, tiles->messages[i].text, MESSAGES);
}

static void draw_prompt(const struct tiles_prompt *prompt)
{
	char text[MESSAGE_BYTES];
	const size_t typed = strlen(prompt->typed), shown = (size_t)COLS / 2;

	snprintf(text, sizeof(text), "%s%s", prompt->text,
		 prompt->typed + (typed > shown ? typed - shown : 0));
	attrset(A_BOLD);
	move(LINES - 1, 0);
	fit(text, COLS - 1, true);
	attrset(A_NORMAL);
}

/* The keys are read elsewhere, so curses does not learn of a new size by itself. */
static void follow_terminal(struct tiles *tiles, bool listening)
{
	struct winsize size;

	if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_row && size.ws_col &&
	    is_term_resized(size.ws_row, size.ws_col)) {
		resize_term(size.ws_row, size.ws_col);
		clearok(curscr, true);
	}
	if (tiles->listening && !listening)
		cbreak();
	tiles->listening &= listening;
}

void tiles_draw(struct tiles *tiles, const struct tiles_prompt *prompt)
{
	const struct wf_line *line = tiles->line;
	const int count = (int)line->fixture_count;

	follow_terminal(tiles, prompt->listening);

	const int rows = LINES > FOOT_ROWS + 1 ? LINES - FOOT_ROWS - 1 : 0;
	const int across = tiles_across(count, rows, COLS + 1);
	const int height = rows / (count > across ? (count + across - 1) / across : 1);
	const int width = (COLS + 1) / across;
	erase();
	draw_heading(line);
	for (int i = 0; i < count && height > 0 && width > 3; i++)
		draw_tile(tiles, (size_t)i, &line->fixtures[i] == prompt->next,
			  (struct area){ 1 + i / across * height, i % across * width, height,
					 width - 1 });
	draw_messages(tiles);
	draw_prompt(prompt);
	refresh();
}
