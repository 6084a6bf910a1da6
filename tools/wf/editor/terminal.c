#include "tools/wf/editor/terminal.h"

#define NCURSES_WIDECHAR 1
#include <curses.h>
#include <langinfo.h>
#include <locale.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>
#include <wchar.h>

#include "tools/cli/print.h"

enum {
	ESCAPE_DELAY_MS = 50,
	SIGNAL_POLL_MS = 500,
	OWN_COLOUR = -1, /* the terminal's default */
	ASCII_DELETE = 0x7f,
	TEXT_MAX = 2048,
};

static const struct {
	attr_t attributes;
	short colour;
} styles[STYLE_COUNT] = {
	[STYLE_PLAIN] = { A_NORMAL, OWN_COLOUR },
	[STYLE_FAINT] = { A_DIM, OWN_COLOUR },
	[STYLE_BOLD] = { A_BOLD, OWN_COLOUR },
	[STYLE_BAR] = { A_REVERSE, OWN_COLOUR },
	[STYLE_CURSOR] = { A_REVERSE | A_BOLD, OWN_COLOUR },
	[STYLE_GOOD] = { A_NORMAL, COLOR_GREEN },
	[STYLE_WARNING] = { A_BOLD, COLOR_YELLOW },
	[STYLE_ERROR] = { A_BOLD, COLOR_RED },
	[STYLE_HIGH] = { A_NORMAL, COLOR_MAGENTA },
	[STYLE_LOW] = { A_NORMAL, COLOR_CYAN },
	[STYLE_WEAK] = { A_NORMAL, COLOR_RED },
};

static const struct {
	wint_t code;
	int key;
} function_keys[] = {
	{ KEY_UP, PRESS_UP },	      { KEY_DOWN, PRESS_DOWN },
	{ KEY_LEFT, PRESS_LEFT },     { KEY_RIGHT, PRESS_RIGHT },
	{ KEY_PPAGE, PRESS_PAGE_UP }, { KEY_NPAGE, PRESS_PAGE_DOWN },
	{ KEY_HOME, PRESS_HOME },     { KEY_END, PRESS_END },
	{ KEY_BTAB, PRESS_BACK_TAB }, { KEY_BACKSPACE, PRESS_BACKSPACE },
	{ KEY_DC, PRESS_DELETE },     { KEY_IC, PRESS_INSERT },
	{ KEY_ENTER, PRESS_ENTER },   { KEY_F(1), PRESS_F1 },
	{ KEY_RESIZE, PRESS_REDRAW },
};

static SCREEN *screen;
static bool coloured;
static struct winsize known_size;
static volatile sig_atomic_t dismissed;

static void on_dismissal(int signal_number)
{
	(void)signal_number;
	dismissed = true;
}

static void catch_dismissal(void)
{
	const struct sigaction action = { .sa_handler = on_dismissal };

	sigaction(SIGHUP, &action, NULL);
	sigaction(SIGTERM, &action, NULL);
}

static void start_colours(void)
{
	coloured = cli_colour(stdout, CLI_RED)[0] != '\0' && has_colors() && start_color() == OK &&
		   use_default_colors() == OK;
	for (int style = 1; coloured && style < STYLE_COUNT; style++)
		init_pair((short)style, styles[style].colour, OWN_COLOUR);
}

/* Whether the size has changed since the last call. */
static bool take_size(void)
{
	const struct winsize was = known_size;

	return ioctl(STDOUT_FILENO, TIOCGWINSZ, &known_size) == 0 &&
	       (known_size.ws_row != was.ws_row || known_size.ws_col != was.ws_col);
}

enum wf_status terminal_open(struct wf_error *err)
{
	const char *kind = getenv("TERM");

	if (!isatty(STDIN_FILENO) || !isatty(STDOUT_FILENO))
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "the editor needs a terminal; in a script, use 'wf set'");
	setlocale(LC_CTYPE, "");
	take_size();
	screen = newterm(NULL, stdout, stdin);
	if (!screen || !tigetstr("cup")) {
		terminal_close();
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "a terminal of type '%s' cannot show the editor; try TERM=xterm",
			       kind ? kind : "");
	}
	raw(); /* so that Ctrl-S and Ctrl-C arrive as keys */
	noecho();
	keypad(stdscr, TRUE);
	set_escdelay(ESCAPE_DELAY_MS);
	timeout(SIGNAL_POLL_MS);
	start_colours();
	catch_dismissal();
	return WF_OK;
}

void terminal_close(void)
{
	if (!screen)
		return;
	endwin();
	delscreen(screen);
	screen = NULL;
}

struct area terminal_blank(void)
{
	erase();
	curs_set(0);
	return (struct area){ 0, 0, LINES, COLS };
}

static int character_key(wint_t character)
{
	switch (character) {
	case '\r':
		return PRESS_ENTER;
	case '\b':
	case ASCII_DELETE:
		return PRESS_BACKSPACE;
	case PRESS_CONTROL('L'):
		clearok(stdscr, TRUE);
		return PRESS_REDRAW;
	case PRESS_CONTROL('Z'):
		kill(0, SIGTSTP); /* the whole job, as the terminal itself would */
		return PRESS_REDRAW;
	default:
		return (int)character;
	}
}

int terminal_key(void)
{
	wint_t code = 0;
	int kind = ERR;

	while (kind == ERR && !dismissed && isatty(STDIN_FILENO)) {
		/* ncurses misses a resize that comes just before it starts to wait. */
		if (take_size()) {
			resizeterm(known_size.ws_row, known_size.ws_col);
			return PRESS_REDRAW;
		}
		kind = get_wch(&code);
	}
	if (kind == ERR)
		return PRESS_HANGUP;
	if (kind != KEY_CODE_YES)
		return character_key(code);
	for (size_t i = 0; i < WF_COUNT(function_keys); i++)
		if (function_keys[i].code == code)
			return function_keys[i].key;
	return PRESS_OTHER;
}

void terminal_caret(int y, int x)
{
	move(y, x);
	curs_set(1);
}

const char *terminal_symbol(const char *unicode, const char *ascii)
{
	return strcmp(nl_langinfo(CODESET), "UTF-8") == 0 ? unicode : ascii;
}

struct glyph {
	wchar_t character;
	int bytes, columns;
};

static struct glyph next_glyph(const char *text)
{
	mbstate_t state = { 0 };
	wchar_t character;
	const size_t bytes = mbrtowc(&character, text, strnlen(text, MB_CUR_MAX), &state);

	if (bytes > MB_CUR_MAX)
		return (struct glyph){ L'?', 1, 1 };
	if (wcwidth(character) < 0)
		return (struct glyph){ L'?', (int)bytes, 1 };
	return (struct glyph){ character, (int)bytes, wcwidth(character) };
}

int terminal_print(int y, int x, int width, enum style style, const char *format, ...)
{
	const int end = x + width < COLS ? x + width : COLS;
	char text[TEXT_MAX];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	attr_set(styles[style].attributes, (short)(coloured ? style : 0), NULL);
	for (const char *next = text; *next;) {
		const struct glyph glyph = next_glyph(next);

		if (x + glyph.columns > end)
			break;
		mvaddnwstr(y, x, &glyph.character, 1);
		x += glyph.columns;
		next += glyph.bytes;
	}
	return x;
}

void terminal_repeat(int y, int x, int count, enum style style, const char *symbol)
{
	for (int i = 0; i < count; i++)
		terminal_print(y, x + i, 1, style, "%s", symbol);
}

int terminal_line_length(const char *text, int width)
{
	int length = 0, last_space = 0;

	while (text[length] && text[length] != '\n') {
		const struct glyph glyph = next_glyph(text + length);

		if (text[length] == ' ')
			last_space = length;
		width -= glyph.columns;
		if (width < 0 && length > 0)
			return last_space ? last_space : length;
		length += glyph.bytes;
	}
	return length;
}

int terminal_wrap(struct area area, enum style style, const char *text)
{
	int lines = 0;

	for (; *text; lines++) {
		const int length = terminal_line_length(text, area.width);
		const int row = area.y + lines;

		if (lines < area.height) {
			terminal_repeat(row, area.x, area.width, STYLE_PLAIN, " ");
			terminal_print(row, area.x, area.width, style, "%.*s", length, text);
		}
		text += length;
		text += *text == ' ' || *text == '\n';
	}
	return lines;
}
