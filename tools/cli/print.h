/* Presentation shared by the commands. Data goes to standard output, messages to standard error. */
#ifndef WF_TOOLS_CLI_PRINT_H
#define WF_TOOLS_CLI_PRINT_H

#include <stdio.h>

#include "formats/json.h"
#include "formats/plot/gnuplot.h"
#include "tools/cli/cli.h"

enum cli_colour {
	CLI_PLAIN,
	CLI_BOLD,
	CLI_RED,
	CLI_GREEN,
	CLI_YELLOW,
	CLI_CYAN
};

extern const struct cli_option cli_json_option[];   /* --json */
extern const struct cli_option cli_output_option[]; /* -o FILE */

/* The escape sequence for a colour; "" off a terminal or under NO_COLOR. */
const char *cli_colour(FILE *stream, enum cli_colour colour);
/* Prints users' text with control characters made visible, so that it cannot drive the terminal. */
void cli_print_text(FILE *stream, const char *text);
/* The same, but line ends stay line ends. */
void cli_print_lines(FILE *stream, const char *text);
/* "tool: severity: message" on standard error. */
void cli_say(enum wf_severity severity, const char *format, ...) WF_PRINTF(2, 3);
void cli_print_error(const struct wf_error *err);
/* "file:line: severity: message [check]" */
void cli_print_finding(FILE *stream, const char *file, const struct wf_finding *finding);
/* Prints those of at least that severity. */
void cli_print_findings(FILE *stream, const char *file, const struct wf_findings *findings,
			enum wf_severity at_least);
/* Prints the value on one line and releases it. NULL, as from a failed json_pack(), is an error. */
enum wf_status cli_print_json(json_t *value, struct wf_error *err);

/* For a command that streams its own JSON: a failure then adds no second object. */
void cli_begin_json(void);

/* Prints { "error": ... }, unless JSON has been printed already. */
void cli_print_json_error(const struct wf_error *err);

/* The message as it is printed, with its file and line. */
json_t *cli_json_error(const struct wf_error *err);

/* Writes to -o FILE, or to standard output without it. */
enum wf_status cli_write_output(const struct cli_args *args, const struct wf_buffer *contents,
				struct wf_error *err);
/* Runs a gnuplot script and writes its picture to `path`; NULL is standard output. */
enum wf_status cli_write_plot(const char *path, const struct wf_buffer *script,
			      struct wf_error *err);
/* 80 when standard output is no terminal. */
int cli_terminal_columns(void);

#endif
