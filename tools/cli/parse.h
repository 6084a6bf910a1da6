/* From argv to a command and its arguments, and the help that goes with them. */
#ifndef WF_TOOLS_CLI_PARSE_H
#define WF_TOOLS_CLI_PARSE_H

#include <stdio.h>

#include "tools/cli/cli.h"

extern const struct cli_option cli_standard_options[]; /* --help, --version */

/*
 * `args` must have room for argc operands and options. Its command stays NULL if none was named;
 * the first operand is then the family, such as "otp", if one was.
 */
enum wf_status cli_parse(int argc, char **argv, struct cli_args *args, struct wf_error *err);

/* The command's options, then the tool's, then the standard ones. `command` may be NULL. */
const struct cli_option *cli_option_at(const struct cli_command *command, size_t index);
/* By rank. NULL past the last. */
const struct cli_command *cli_command_at(size_t index);

void cli_print_tool_help(FILE *stream);
void cli_print_command_help(FILE *stream, const struct cli_command *command);

#endif
