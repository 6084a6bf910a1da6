/* Questions on the message line, and pages of text. */
#include <ctype.h>
#include <string.h>
#include <wchar.h>

#include "tools/wf/editor/editor.h"

static bool cancels(int key)
{
	return key == PRESS_ESCAPE || key == PRESS_CONTROL('C') || key == PRESS_HANGUP;
}

static bool continues_character(char byte)
{
	return ((unsigned char)byte & 0xc0) == 0x80;
}

static void drop_last_character(char *text)
{
	size_t length = strlen(text);

	while (length > 0 && continues_character(text[--length]))
		;
	text[length] = '\0';
}

static void append_character(char *text, size_t size, int key)
{
	char bytes[MB_LEN_MAX + 1] = "";
	mbstate_t state = { 0 };
	const size_t added = wcrtomb(bytes, (wchar_t)key, &state), length = strlen(text);

	if (added < size - length)
		memcpy(text + length, bytes, added + 1);
}

static void draw_line(struct editor *editor, const char *question, const char *text, bool selected)
{
	const struct area screen = view_draw(editor, "Enter=accept|Esc=cancel|^U=clear");
	const int y = screen.height - 3;

	terminal_repeat(y, 0, screen.width, STYLE_PLAIN, " ");

	const int x = terminal_print(y, 1, screen.width, STYLE_BOLD, "%s ", question);
	/* A long answer shows its end. */
	while (*text && ((int)strlen(text) >= screen.width - x || continues_character(*text)))
		text++;
	terminal_caret(y, terminal_print(y, x, screen.width, selected ? STYLE_BAR : STYLE_PLAIN,
					 "%s", text));
}

bool dialog_line(struct editor *editor, const char *question, char *text, size_t size, bool replace)
{
	for (;;) {
		draw_line(editor, question, text, replace);

		const int key = terminal_key();
		const bool printable = key >= ' ' && key < PRESS_UP;

		if (key == PRESS_ENTER || cancels(key))
			return key == PRESS_ENTER;
		if (key == PRESS_CONTROL('U') || (replace && (printable || key == PRESS_DELETE)))
			text[0] = '\0';
		if (key == PRESS_BACKSPACE)
			drop_last_character(text);
		if (printable)
			append_character(text, size, key);
		replace = replace && key == PRESS_REDRAW;
	}
}

int dialog_choice(struct editor *editor, const char *question, const char *answers,
		  const char *hints)
{
	int key = 0;

	editor_say(editor, STYLE_WARNING, "%s", question);
	while (!cancels(key) && !(key > 0 && key <= 'z' && strchr(answers, tolower(key)))) {
		view_draw(editor, hints);
		key = terminal_key();
	}
	editor->message[0] = '\0';
	return cancels(key) ? 0 : tolower(key);
}

/* Draws from the wrapped line `first` on, and returns how many lines lie below the screen. */
static int draw_page(const char *title, const char *text, int first, int *height)
{
	const struct area screen = terminal_blank();
	const struct area body = { 1, 1, screen.height - 2, screen.width - 1 };

	for (int line = 0; line < first && *text; line++) {
		text += terminal_line_length(text, body.width);
		text += *text == ' ' || *text == '\n';
	}
	terminal_repeat(0, 0, screen.width, STYLE_BAR, " ");
	terminal_print(0, 1, screen.width, STYLE_BAR, "%s", title);

	const int hidden = terminal_wrap(body, STYLE_PLAIN, text) - body.height;
	view_hints(screen.height - 1, screen.width,
		   hidden > 0 || first > 0 ? "Arrows PgUp PgDn=scroll|Esc=back" : "Esc=back");
	*height = body.height;
	return hidden > 0 ? hidden : 0;
}

void dialog_page(const char *title, const char *text)
{
	for (int first = 0;;) {
		int height;
		const int hidden = draw_page(title, text, first, &height);
		const int key = terminal_key();
		const int step = key == PRESS_PAGE_UP || key == PRESS_PAGE_DOWN ? height : 1;

		if (key == PRESS_DOWN || key == PRESS_PAGE_DOWN || key == 'j')
			first += step < hidden ? step : hidden;
		else if (key == PRESS_UP || key == PRESS_PAGE_UP || key == 'k')
			first -= step < first ? step : first;
		else if (key != PRESS_REDRAW)
			return;
	}
}
