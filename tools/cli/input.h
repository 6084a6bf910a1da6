/* The options with which every command reads its waveforms. */
#ifndef WF_TOOLS_CLI_INPUT_H
#define WF_TOOLS_CLI_INPUT_H

#include "formats/hints.h"
#include "formats/load.h"
#include "tools/cli/cli.h"

/* --chip, --panel, --kind, --mode, --mode-bits, --pll, --symbol, -D */
extern const struct cli_option cli_input_options[];
/* --waveform, --temp */
extern const struct cli_option cli_narrow_options[];

/* --temp. `*celsius` stays as it is if none was given. */
enum wf_status cli_celsius(const struct cli_args *args, double *celsius, struct wf_error *err);
enum wf_status cli_read_hints(const struct cli_args *args, struct wf_named_hints *out,
			      struct wf_error *err);
/* The same for a command that goes on to narrow, and so needs nothing else of the input. */
enum wf_status cli_read_narrowing_hints(const struct cli_args *args, struct wf_named_hints *out,
					struct wf_error *err);
/* Applies --waveform and --temp. */
enum wf_status cli_narrow(const struct cli_args *args, struct wf_set *set, struct wf_error *err);
/* The same for a file's sets; --waveform leaves only the one that has it. */
enum wf_status cli_narrow_sets(const struct cli_args *args, struct wf_sets *sets,
			       struct wf_error *err);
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
