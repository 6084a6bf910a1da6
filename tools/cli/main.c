#include <errno.h>
#include <gsl/gsl_errno.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tools/cli/parse.h"
#include "tools/cli/print.h"

static enum wf_status count_operands(const struct cli_args *args, struct wf_error *err)
{
	const struct cli_command *command = args->command;

	if (args->operand_count < command->min_operands)
		return wf_fail(err, WF_BAD_INPUT, 0, "%s needs %s; see '%s %s --help'",
			       command->name, command->operands, cli_tool.name, command->name);
	if (args->operand_count > command->max_operands)
		return wf_fail(err, WF_BAD_INPUT, 0, "unexpected '%.100s'; see '%s %s --help'",
			       args->operands[command->max_operands], cli_tool.name, command->name);
	return WF_OK;
}

static enum wf_status run(int argc, char **argv, struct cli_args *args, struct wf_error *err)
{
	WF_TRY(cli_parse(argc, argv, args, err));

	const bool help = cli_flag(args, "help");
	if (cli_flag(args, "version") && !cli_value(args, "version")) {
		printf("%s %s\n", cli_tool.name, WF_VERSION);
		return WF_OK;
	}
	if (!args->command) {
		cli_print_tool_help(help ? stdout : stderr);
		return help ? WF_OK : WF_BAD_INPUT;
	}
	if (help) {
		cli_print_command_help(stdout, args->command);
		return WF_OK;
	}
	WF_TRY(count_operands(args, err));
	return args->command->run(args, err);
}

/* Asked of the words themselves, since a mistake in them ends the parsing. */
static bool wants_json(int argc, char **argv)
{
	for (int at = 1; at < argc && strcmp(argv[at], "--") != 0; at++)
		if (strcmp(argv[at], "--json") == 0 || strcmp(argv[at], "--format=json") == 0 ||
		    (strcmp(argv[at], "json") == 0 && strcmp(argv[at - 1], "--format") == 0))
			return true;
	return false;
}

static bool reader_is_gone(void)
{
	struct pollfd output = { .fd = STDOUT_FILENO };

	return poll(&output, 1, 0) == 1 && (output.revents & POLLERR);
}

/* Ends as other filters do when their reader goes. Any other pipe, such as gnuplot's, is an error.
 */
static void end_with_reader(int number)
{
	if (reader_is_gone()) {
		signal(number, SIG_DFL);
		raise(number);
	}
}

int main(int argc, char **argv)
{
	struct cli_args args = {
		.operands = calloc((size_t)argc + 1, sizeof(*args.operands)),
		.given = calloc((size_t)argc + 1, sizeof(*args.given)),
	};
	struct wf_error err = { 0 };

	/* wfprog ignores this one too before it opens a bus, so that it cannot die with VPP on. */
	signal(SIGPIPE, end_with_reader);
	signal(SIGXFSZ, SIG_IGN);
	/* Every GSL call is checked; its own handler would abort first. */
	gsl_set_error_handler_off();

	enum wf_status status =
		args.operands && args.given ? run(argc, argv, &args, &err) : wf_no_memory(&err);
	if (status != WF_OK && (err.message[0] || status != WF_FOUND) && wants_json(argc, argv))
		cli_print_json_error(
			err.message[0] ? &err
				       : &(struct wf_error){
						 .message = "failed; standard error says why" });

	const int flush_errno = fflush(stdout) == 0 ? 0 : errno;

	if (status != WF_OK && err.message[0])
		cli_print_error(&err);
	if (ferror(stdout) && status <= WF_FOUND) {
		cli_say(WF_ERROR, "standard output: cannot write%s%s", flush_errno ? ": " : "",
			flush_errno ? strerror(flush_errno) : "");
		status = WF_BAD_INPUT;
	}
	free(args.operands);
	free(args.given);
	return (int)(status == WF_UNFIT ? WF_BAD_INPUT : status);
}
