/* What the name of a table or of a command says about it. */
#ifndef WF_FORMATS_SOURCE_SCAN_NAMING_H
#define WF_FORMATS_SOURCE_SCAN_NAMING_H

#include "formats/source/scan/arrays.h"

struct wf_register_name {
	int index;   /* 0 to 4 for UC registers 0x20 to 0x24; else -1 */
	bool colour; /* it is called red, white or black */
	/* The name without the words for the register: the same for the five tables of a LUT. */
	char stem[WF_ARRAY_NAME_MAX];
};

/* From names such as lut_21_ww_partial, lutVcomDC, FAST.bw and lutkw. */
struct wf_register_name wf_register_named(const char *name);
/* The same for a table whose register, unless that is -1, the source states. */
struct wf_register_name wf_stem_of(const struct wf_array *array, int stated);
/* The command that a constant from some other file stands for, or WF_NO_COMMAND. */
int wf_command_named(const struct wf_token *name);
/* The same for an argument such as Command::PllControl. */
int wf_command_in(struct wf_range argument);
bool wf_is_lut_command(int command);
/* Whether the word is somewhere in the text, in any letter case. */
bool wf_mentions(struct wf_slice text, const char *word);

/* The same for any of the words, which are separated by spaces. */
bool wf_mentions_any(struct wf_slice text, const char *words);
/* Higher the more words two names share, and the fewer the first has of its own. */
int wf_name_affinity(const char *name, const char *other);

#endif
