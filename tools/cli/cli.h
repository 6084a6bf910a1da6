/*
 * The command line of both tools. A command is one file, cmd_NAME.c, that defines `cmd_NAME`; the
 * build lists those files, and help, the manual page and completion come from the same tables.
 */
#ifndef WF_TOOLS_CLI_CLI_H
#define WF_TOOLS_CLI_CLI_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "libwf/base/error.h"

enum {
	CLI_OPTION_GROUPS = 6,
	CLI_MANY = 1 << 30
};

/* A list of options ends with { 0 }. */
struct cli_option {
	const char *name; /* without the dashes */
	char letter;	  /* 0 for none */
	const char
		*value; /* its name in the help; NULL for a flag. Ending in "...", it may repeat */
	const char *help;
};

struct cli_given {
	const struct cli_option *option;
	const char *value;
};

struct cli_args {
	const struct cli_command *command;
	const char **operands;
	size_t operand_count;
	struct cli_given *given; /* in the order typed */
	size_t given_count;
};

struct cli_command {
	const char *name; /* one word, or two: "otp read" */
	int rank;	  /* its place in the help; a new hundred starts a new paragraph */
	const char *operands;
	size_t min_operands, max_operands;
	const char *summary; /* one line of at most 60 characters */
	const char *details; /* lines of at most 80 characters, or NULL */
	const char *example; /* one command a line */
	const struct cli_option *options[CLI_OPTION_GROUPS];
	/* The status is the exit code. A message left in `err` with a failure is printed. */
	enum wf_status (*run)(const struct cli_args *args, struct wf_error *err);
};

struct cli_tool {
	const char *name;
	const char *summary;
	const char *details;
	const char *example;
	const struct cli_option *options; /* of every command, and valid before its name; or NULL */
	const struct cli_command *const *commands;
	size_t command_count;
};

/* Defined by each tool. */
extern const struct cli_tool cli_tool;

bool cli_flag(const struct cli_args *args, const char *name);
/* NULL when the option was not given. */
const char *cli_value(const struct cli_args *args, const char *name);
/* The values of an option that may repeat; NULL past the last. */
const char *cli_nth_value(const struct cli_args *args, const char *name, size_t index);
enum wf_status cli_require(const struct cli_args *args, const char *name, const char **value,
			   struct wf_error *err);

/* Each of these leaves its result alone when the option was not given. */
enum wf_status cli_number(const struct cli_args *args, const char *name, double min, double max,
			  double *value, struct wf_error *err);
enum wf_status cli_unsigned(const struct cli_args *args, const char *name, uint64_t min,
			    uint64_t max, uint64_t *value, struct wf_error *err);
enum wf_status cli_choice(const struct cli_args *args, const char *name, const char *const *choices,
			  size_t count, size_t *index, struct wf_error *err);

#endif
