/* The terminal, through ncurses: text in a few styles, and keys. */
#ifndef WF_TOOLS_EDITOR_TERMINAL_H
#define WF_TOOLS_EDITOR_TERMINAL_H

#include <stdbool.h>

#include "libwf/base/error.h"

/* A key is a Unicode character or one of these. */
enum {
	PRESS_TAB = '\t',
	PRESS_ENTER = '\n',
	PRESS_ESCAPE = 0x1b,
	PRESS_UP = 0x110000,
	PRESS_DOWN,
	PRESS_LEFT,
	PRESS_RIGHT,
	PRESS_PAGE_UP,
	PRESS_PAGE_DOWN,
	PRESS_HOME,
	PRESS_END,
	PRESS_BACK_TAB,
	PRESS_BACKSPACE,
	PRESS_DELETE,
	PRESS_INSERT,
	PRESS_F1,
	PRESS_OTHER,
	PRESS_REDRAW, /* the window changed size, or the program was resumed */
	PRESS_HANGUP, /* the terminal is gone, or the program was told to end */
};

#define PRESS_CONTROL(letter) ((letter) - '@')

enum style {
	STYLE_PLAIN,
	STYLE_FAINT,
	STYLE_BOLD,
	STYLE_BAR,
	STYLE_CURSOR,
	STYLE_GOOD,
	STYLE_WARNING,
	STYLE_ERROR,
	STYLE_HIGH,
	STYLE_LOW,
	STYLE_WEAK,
	STYLE_COUNT
};

struct area {
	int y, x, height, width;
};

/* Refuses, with the screen untouched, unless input and output are a capable terminal. */
enum wf_status terminal_open(struct wf_error *err);
void terminal_close(void);
/* Blanks the picture being drawn, and returns its extent. */
struct area terminal_blank(void);
/* Shows what was drawn, and waits. */
int terminal_key(void);
/* Shows the text cursor there until the next terminal_blank(). */
void terminal_caret(int y, int x);
/* The UTF-8 symbol, or its stand-in where the locale is not UTF-8. */
const char *terminal_symbol(const char *unicode, const char *ascii);

/* Draws UTF-8 text, cut at `width` columns and with control characters as '?'. Returns the next x.
 */
int terminal_print(int y, int x, int width, enum style style, const char *format, ...)
	WF_PRINTF(5, 6);
void terminal_repeat(int y, int x, int count, enum style style, const char *symbol);
/* The bytes of `text` that make a line of at most `width` columns, broken at a space if it can be.
 */
int terminal_line_length(const char *text, int width);
/* Draws text over as many lines of the area as it needs, and returns how many that would be. */
int terminal_wrap(struct area area, enum style style, const char *text);

#endif
