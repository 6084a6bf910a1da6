#include <string.h>

#include "tools/cli/parse.h"

enum {
	HELP_COLUMN = 26,
	SCREEN_WIDTH = 80
};

static void print_examples(FILE *stream, const char *text)
{
	fputs("\nExample:\n", stream);
	while (*text) {
		const size_t length = strcspn(text, "\n");

		fprintf(stream, "  %.*s\n", (int)length, text);
		text += length + (text[length] == '\n');
	}
}

static void print_details(FILE *stream, const char *text)
{
	if (text && *text)
		fprintf(stream, "\n%s%s", text, text[strlen(text) - 1] == '\n' ? "" : "\n");
}

static void print_wrapped(FILE *stream, const char *text, int column)
{
	if (column > HELP_COLUMN - 2)
		column = fprintf(stream, "\n") - 1;
	while (*text) {
		const int length = (int)strcspn(text, " \n");

		if (column > HELP_COLUMN && column + 1 + length >= SCREEN_WIDTH)
			column = fprintf(stream, "\n") - 1;
		column +=
			fprintf(stream, "%*s%.*s", column < HELP_COLUMN ? HELP_COLUMN - column : 1,
				"", length, text);
		text += length + (text[length] != '\0');
	}
	fputc('\n', stream);
}

static void print_options(FILE *stream, const struct cli_command *command)
{
	const struct cli_option *option;

	fputs("\nOptions:\n", stream);
	for (size_t i = 0; (option = cli_option_at(command, i)) != NULL; i++) {
		int column = option->letter ? fprintf(stream, "  -%c, ", option->letter)
					    : fprintf(stream, "      ");

		column += fprintf(stream, "--%s%s%s", option->name, option->value ? " " : "",
				  option->value ? option->value : "");
		print_wrapped(stream, option->help, column);
	}
}

void cli_print_tool_help(FILE *stream)
{
	const struct cli_command *command;
	int paragraph = -1;

	fprintf(stream, "Usage: %s COMMAND [OPTION]... [FILE]...\n%s\n", cli_tool.name,
		cli_tool.summary);
	for (size_t i = 0; (command = cli_command_at(i)) != NULL; i++) {
		fprintf(stream, "%s  %-14s%s\n", command->rank / 100 != paragraph ? "\n" : "",
			command->name, command->summary);
		paragraph = command->rank / 100;
	}
	print_options(stream, NULL);
	print_details(stream, cli_tool.details);
	print_examples(stream, cli_tool.example);
	fprintf(stream, "\n'%s COMMAND --help' describes one command.\n", cli_tool.name);
}

void cli_print_command_help(FILE *stream, const struct cli_command *command)
{
	fprintf(stream, "Usage: %s %s [OPTION]...%s%s\n%s\n", cli_tool.name, command->name,
		command->operands ? " " : "", command->operands ? command->operands : "",
		command->summary);
	print_details(stream, command->details);
	print_options(stream, command);
	print_examples(stream, command->example);
}
