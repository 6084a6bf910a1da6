/* The options with which every command reads its waveforms. */
#ifndef WF_TOOLS_CLI_INPUT_H
#define WF_TOOLS_CLI_INPUT_H

#include "libwf/codec/bare.h"
#include "tools/cli/cli.h"

enum {
	CLI_DEFINES_MAX = 64
};

/* --chip, --panel, --kind, --mode, --mode-bits, --pll, --symbol, -D */
extern const struct cli_option cli_input_options[];
/* --waveform, --temp */
extern const struct cli_option cli_narrow_options[];

/* The hints, and what they point to: do not copy it. */
struct cli_hints {
	struct wf_hints hints;
	struct wf_panel panel;
	const char *defines[CLI_DEFINES_MAX];
};

enum wf_status cli_read_hints(const struct cli_args *args, struct cli_hints *out,
			      struct wf_error *err);
/* Applies --waveform and --temp. */
enum wf_status cli_narrow(const struct cli_args *args, struct wf_set *set, struct wf_error *err);
/* Reads the whole input and prints the reader's remarks. On failure `*set` is NULL. */
enum wf_status cli_load_whole(const struct cli_args *args, const char *path, struct wf_set **set,
			      struct wf_error *err);
/* The same, then narrowed. */
enum wf_status cli_load(const struct cli_args *args, const char *path, struct wf_set **set,
			struct wf_error *err);

typedef enum wf_status cli_set_action(const struct cli_args *args, struct wf_set *set,
				      struct wf_error *err);

/* Loads and narrows the first operand, runs the action on it, and frees it. */
enum wf_status cli_with_set(const struct cli_args *args, cli_set_action *action,
			    struct wf_error *err);

#endif
