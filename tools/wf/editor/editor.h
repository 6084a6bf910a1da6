/* The full-screen editor. docs/reference/edits.md describes it. Every edit is one of libwf/edit. */
#ifndef WF_TOOLS_EDITOR_EDITOR_H
#define WF_TOOLS_EDITOR_EDITOR_H

#include <limits.h>

#include "libwf/base/buffer.h"
#include "tools/wf/editor/history.h"
#include "tools/wf/editor/terminal.h"

/* The file that was opened, and the one that is saved to. */
struct document {
	const char *input;
	/* Every save starts from these, so that undo brings a removed element's comments back. */
	struct wf_buffer input_bytes;
	char target[PATH_MAX];	       /* empty until a name is chosen */
	struct wf_buffer target_bytes; /* as last read or written; no data if neither happened */
	struct wf_buffer saved_text;   /* the set as last saved, in the writer's words */
};

struct editor {
	struct document document;
	struct history history;
	struct position at;
	int wanted_x; /* the column to which moving up and down returns */
	bool apart;
	bool done;

	/* These follow from the set and the position. */
	struct sheet sheet;
	struct wf_findings findings;
	struct wf_buffer text; /* the set in the writer's words, which tells whether it changed */

	int first_row, first_band; /* scrolling */
	char message[1400];
	enum style message_style;
};

/* editor.c: the state, and how it changes. */

/* An edit of a copy of the set. It may move `at`, where the cursor will then stand. */
struct draft {
	struct wf_set *set;
	struct wf_waveform *waveform;
	struct wf_band *band;
	struct position at;
	struct wf_error err;
};

/* Takes over the set, which must have a band at that position. */
void editor_start(struct editor *editor, struct wf_set *set, size_t waveform, size_t band);
void editor_free(struct editor *editor);
const struct wf_set *editor_set(const struct editor *editor);
const struct wf_band *editor_band(const struct editor *editor);
bool editor_unsaved(const struct editor *editor);
void editor_mark_saved(struct editor *editor);
void editor_say(struct editor *editor, enum style style, const char *format, ...) WF_PRINTF(3, 4);
void editor_go(struct editor *editor, struct position position);
/* False if memory ran out. Otherwise editor_commit() must follow. */
bool editor_draft(struct editor *editor, struct draft *draft);
/* Keeps the draft and reports its effect, or drops it and reports why. True if it is kept. */
bool editor_commit(struct editor *editor, struct draft *draft, enum wf_status status,
		   const char *format, ...) WF_PRINTF(4, 5);
/* Undoes (-1) or redoes (+1). */
void editor_travel(struct editor *editor, int direction);
/* The net charge of the band's worst cycle. */
double editor_imbalance(const struct wf_band *band);

/* keys.c: runs until the user leaves; false if the terminal went first. */
bool editor_run(struct editor *editor);

/* actions.c: the edits. `way` is -1 or +1 for down or up, before or after. */

/* Asks for the value of the cell; `start` is what has been typed of it already. */
void action_type(struct editor *editor, const char *start);
void action_step(struct editor *editor, int way);
void action_add_phase(struct editor *editor, int way);
void action_add_group(struct editor *editor, int way);
void action_remove(struct editor *editor, int whole_group);
void action_add_band(struct editor *editor, int unused);
void action_remove_band(struct editor *editor, int unused);
void action_scale(struct editor *editor, int unused);
void action_balance(struct editor *editor, int unused);
void action_detach(struct editor *editor, int unused);

/* save.c */
bool editor_save(struct editor *editor, bool new_name);
/* Puts unsaved work in a file that does not exist yet, and leaves a message either way. */
void editor_rescue(struct editor *editor);

/* view.c: draws everything but the last line, and returns the whole screen's extent. */
struct area view_draw(struct editor *editor, const char *hints);
/* Draws pairs of key and meaning, given as "key=meaning|key=meaning". */
void view_hints(int y, int width, const char *hints);

/* drawing.c: the band's tables against time, each `rows` high (1 or 3), then the time axis. */
void drawing_draw(struct area area, int rows, const struct wf_band *band,
		  const struct cell *cursor);

/* dialog.c */

/* Edits `text` on the message line. If `replace`, typing starts afresh. False if cancelled. */
bool dialog_line(struct editor *editor, const char *question, char *text, size_t size,
		 bool replace);
/* One of the lower-case letters in `answers`, or 0 if cancelled. */
int dialog_choice(struct editor *editor, const char *question, const char *answers,
		  const char *hints);
/* Shows lines of text until a key closes them. */
void dialog_page(const char *title, const char *text);

#endif
