/* Run at build time: prints a tool's manual page or bash completion from its command table. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "libwf/check/check.h"
#include "libwf/model/names.h"
#include "tools/cli/parse.h"

static void roff(const char *text)
{
	for (bool line_start = true; *text; text++) {
		if (line_start && (*text == '.' || *text == '\''))
			fputs("\\&", stdout);
		if (*text == '\\' || *text == '-')
			fputs(*text == '-' ? "\\-" : "\\e", stdout);
		else if (*text != '\n' || text[1])
			putchar(*text);
		line_start = *text == '\n';
	}
}

static void roff_block(const char *before, const char *text, const char *after)
{
	if (!text)
		return;
	fputs(before, stdout);
	roff(text);
	fputs(after, stdout);
}

static void roff_option(const struct cli_option *option)
{
	fputs(".TP\n\\fB", stdout);
	if (option->letter)
		printf("\\-%c\\fR, \\fB", option->letter);
	roff_block("\\-\\-", option->name, "\\fR");
	roff_block(" \\fI", option->value, "\\fR");
	roff_block("\n", option->help, "\n");
}

static bool has_option(const struct cli_command *command, const struct cli_option *wanted)
{
	const struct cli_option *option;

	for (size_t i = 0; (option = cli_option_at(command, i)) != NULL; i++)
		if (option == wanted)
			return true;
	return false;
}

static bool described_earlier(size_t command, const struct cli_option *option)
{
	for (size_t i = 0; i < command; i++)
		if (has_option(cli_command_at(i), option))
			return true;
	return false;
}

/* An option that commands share is described once, under the first. */
static void roff_command(size_t index)
{
	const struct cli_command *command = cli_command_at(index);
	const struct cli_option *option;
	bool any = false;

	printf(".SS %s %s", cli_tool.name, command->name);
	roff_block(" ", command->operands, "");
	printf("\n%c", toupper((unsigned char)command->summary[0]));
	roff_block("", command->summary + 1, ".\n");
	roff_block(".PP\n.nf\n", command->details, "\n.fi\n");
	for (size_t i = 0; (option = cli_option_at(command, i)) != NULL; i++)
		if (!has_option(NULL, option) && !described_earlier(index, option))
			roff_option(option);
	for (size_t i = 0; (option = cli_option_at(command, i)) != NULL; i++) {
		if (!has_option(NULL, option) && described_earlier(index, option)) {
			roff_block(any ? ", \\fB\\-\\-" : ".PP\nAlso, as above: \\fB\\-\\-",
				   option->name, "\\fR");
			any = true;
		}
	}
	roff_block(any ? ".\n.PP\n.EX\n" : ".PP\n.EX\n", command->example, "\n.EE\n");
}

static void print_manual(void)
{
	const struct cli_option *option;

	fputs(".TH ", stdout);
	for (const char *c = cli_tool.name; *c; c++)
		putchar(toupper((unsigned char)*c));
	printf(" 1 \"\" \"wf %s\"\n.SH NAME\n%s", WF_VERSION, cli_tool.name);
	roff_block(" \\- ", cli_tool.summary, "\n");
	printf(".SH SYNOPSIS\n.B %s\n\\fICOMMAND\\fR [\\fIOPTION\\fR]... [\\fIFILE\\fR]...\n",
	       cli_tool.name);
	roff_block(".SH DESCRIPTION\n.nf\n", cli_tool.details, "\n.fi\n");
	puts(".SH OPTIONS");
	for (size_t i = 0; (option = cli_option_at(NULL, i)) != NULL; i++)
		roff_option(option);
	puts(".SH COMMANDS");
	for (size_t i = 0; cli_command_at(i); i++)
		roff_command(i);
	puts(".SH ENVIRONMENT\n.TP\n.B NO_COLOR\nIf not empty, nothing is printed in colour.");
	printf(".SH SEE ALSO\n.BR %s (1),\nand the manual in share/doc/wf.\n",
	       strcmp(cli_tool.name, "wf") == 0 ? "wfprog" : "wf");
}

static void complete_values(void)
{
	struct wf_panel panel;

	fputs("\tcase $previous in\n\t--chip | --to) words='", stdout);
	for (size_t i = 0; i < wf_chip_count(); i++)
		printf("%s ", wf_chip_at(i)->name);
	fputs("' ;;\n\t--panel) words='", stdout);
	for (size_t i = 0; wf_panel_builtin(i, &panel); i++)
		printf("%s ", panel.name);
	fputs("' ;;\n\t--kind) words='", stdout);
	for (size_t i = 0; i < WF_KIND_COUNT; i++)
		printf("%s ", wf_kind_names[i]);
	fputs("' ;;\n\t-E | -W | --error | --warning | --note | --off) words='", stdout);
	for (size_t i = 0; wf_check_at(i); i++)
		printf("%s ", wf_check_at(i)->name);
	fputs("' ;;\n\tesac\n", stdout);
}

static void complete_options(const struct cli_command *command)
{
	const struct cli_option *option;

	fputs("options='", stdout);
	for (size_t i = 0; (option = cli_option_at(command, i)) != NULL; i++)
		printf("--%s ", option->name);
	fputs("'", stdout);
}

static void print_completion(void)
{
	const struct cli_command *command;

	printf("# shellcheck shell=bash\n_%s() {\n"
	       "\tlocal current=$2 previous=$3 words='' options name\n\tlocal -a names=(",
	       cli_tool.name);
	for (size_t i = 0; (command = cli_command_at(i)) != NULL; i++)
		printf("'%s' ", command->name);
	fputs(")\n\tcase \" ${COMP_WORDS[*]:1:COMP_CWORD-1} \" in\n", stdout);
	/* Two-word names first, so that "otp read" is not taken for a one-word command. */
	for (int words = 2; words > 0; words--) {
		for (size_t i = 0; (command = cli_command_at(i)) != NULL; i++) {
			if ((strchr(command->name, ' ') ? 2 : 1) != words)
				continue;
			printf("\t*' %s '*) ", command->name);
			complete_options(command);
			fputs(" ;;\n", stdout);
		}
	}
	fputs("\t*)\n\t\t", stdout);
	complete_options(NULL);
	fputs("\n\t\tfor name in \"${names[@]}\"; do\n"
	      "\t\t\t[[ $name == \"$previous \"* ]] && words+=\" ${name#* }\"\n\t\tdone\n"
	      "\t\t[[ $words || $previous == -* ]] || words=${names[*]%% *}\n\t\t;;\n\tesac\n",
	      stdout);
	complete_values();
	printf("\t[[ $current == -* ]] && words=$options\n"
	       "\tmapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$current\" | sort -u)\n}\n"
	       "complete -o default -F _%s %s\n",
	       cli_tool.name, cli_tool.name);
}

int main(int argc, char **argv)
{
	if (argc == 2 && strcmp(argv[1], "bash") == 0)
		print_completion();
	else
		print_manual();
	return fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
