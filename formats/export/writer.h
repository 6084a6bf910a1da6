/* Source code from templates. code.c and circuitpython.c decide what to write; languages.c, how. */
#ifndef WF_FORMATS_EXPORT_WRITER_H
#define WF_FORMATS_EXPORT_WRITER_H

#include "formats/export/guide.h"

/*
 * In a template, $w is the waveform, $b the band, $r whichever owns the refresh, $a and $u its
 * limits, $s its summary, $k the chip; $x and $y are the planes, and $z their size. $p is a part's
 * name, $n its size and $c its command. $o is a call's command, $t the command's name, $i and $j
 * where its data begin and end in the part, $l their length, $e the data as escapes, and $m the
 * wait. Capitals give capitals.
 */
struct wf_language {
	struct wf_comment_style comment;
	const char *usage; /* how the functions are called */
	const char *head, *band_comment;
	const char *array_open, *array_close;
	struct wf_row_style rows;
	const char *plane_size, *load_open, *refresh_open, *unused_plane, *function_close;
	const char *call_open, *call_close;
	const char *data_none, *data_literal, *data_part, *data_slice, *data_planes[WF_PLANES];
	/* Functions that choose a band by temperature: to load it, and to refresh with it. */
	struct wf_choice {
		const char *open, *each;
	} load_at, refresh_at;
	const char *choice_close;
	const char *type_open, *type_field, *type_close;
	const char *table_open, *entry_open, *entry_field, *entry_no_field, *entry_close;
	const char *entry_arguments;
	const char *table_close; /* and the look-up function */
	const char *foot;
	bool as_sequence;
};

/* By enum wf_export_format; NULL for a form that is no code. */
extern const struct wf_language *const wf_languages[WF_EXPORT_COUNT];

struct wf_identifier {
	char text[WF_NAME_MAX + 24];
};

struct wf_writer {
	const struct wf_exporter *exporter;
	const struct wf_language *language;
	struct wf_buffer *out;
	struct wf_identifier *stems; /* of every waveform and band so far */
	size_t stem_count;
	bool opened; /* the opening comment is written */
	/* What the templates stand for. */
	const char *waveform, *stem;
	bool one_refresh; /* it serves all of the waveform's bands */
	const struct wf_band *band;
	struct wf_routines routines; /* of that band */
	struct wf_writes parts;
	const struct wf_write *part;
	const struct wf_routine_call *call;
	size_t offset; /* of the call's data in the part */
};

void wf_put(const struct wf_writer *w, const char *template);
/* Whether displayio can play the band, and so whether the export has arguments for it. */
bool wf_displayio_plays(const struct wf_writer *w);
/* The band as CircuitPython's sequences and arguments. */
void wf_put_circuitpython(const struct wf_writer *w);

#endif
