#include "tools/cli/parse.h"

#include <string.h>

#include "libwf/base/words.h"

const struct cli_option cli_standard_options[] = {
	{ "help", 'h', NULL, "show this help" },
	{ "version", 0, NULL, "show the version" },
	{ 0 },
};

const struct cli_option *cli_option_at(const struct cli_command *command, size_t index)
{
	const struct cli_option *lists[CLI_OPTION_GROUPS + 2] = {
		[CLI_OPTION_GROUPS] = cli_tool.options,
		cli_standard_options,
	};

	if (command)
		memcpy(lists, command->options, sizeof(command->options));
	for (size_t i = 0; i < WF_COUNT(lists); i++)
		for (const struct cli_option *option = lists[i]; option && option->name; option++)
			if (index-- == 0)
				return option;
	return NULL;
}

const struct cli_command *cli_command_at(size_t index)
{
	for (size_t i = 0; i < cli_tool.command_count; i++) {
		const int rank = cli_tool.commands[i]->rank;
		size_t before = 0;

		for (size_t j = 0; j < cli_tool.command_count; j++)
			before += cli_tool.commands[j]->rank < rank ||
				  (cli_tool.commands[j]->rank == rank && j < i);
		if (before == index)
			return cli_tool.commands[i];
	}
	return NULL;
}

/* A negative number is a value, and "-" a standard stream. */
static bool is_option(const char *word)
{
	double number;

	return word[0] == '-' && word[1] && !wf_parse_number(word, &number);
}

static const struct cli_option *find_option(const struct cli_command *command, const char *word)
{
	const size_t length = strcspn(word + 2, "=");
	const struct cli_option *option;

	for (size_t i = 0; (option = cli_option_at(command, i)) != NULL; i++) {
		if (word[1] != '-' ? word[1] == option->letter && (option->value || !word[2])
				   : strlen(option->name) == length &&
					     strncmp(option->name, word + 2, length) == 0)
			return option;
	}
	return NULL;
}

static const char *attached_value(const char *word)
{
	const char *equals = strchr(word, '=');

	if (word[1] != '-')
		return word[2] ? word + 2 : NULL;
	return equals ? equals + 1 : NULL;
}

static enum wf_status unknown_option(const struct cli_command *command, const char *word,
				     struct wf_error *err)
{
	const struct cli_option *option;
	char name[64];

	word += strspn(word, "-");
	snprintf(name, sizeof(name), "%.*s", (int)strcspn(word, "="), word);

	struct wf_lookup lookup = { .word = name };
	const char *meant = NULL;
	for (size_t i = 0; (option = cli_option_at(command, i)) != NULL; i++)
		if (wf_lookup_offer(&lookup, option->name))
			meant = option->name;
	if (!meant && name[0] && name[1])
		meant = wf_lookup_meant(&lookup);
	wf_error_set(err, 0, "unknown option '%s%s'", name[0] && name[1] ? "--" : "-", name);
	if (meant)
		wf_error_append(err, "; did you mean '--%s'?", meant);
	else
		wf_error_append(err, "; see '%s%s%s --help'", cli_tool.name, command ? " " : "",
				command ? command->name : "");
	return WF_BAD_INPUT;
}

static enum wf_status take_option(char **argv, int *at, struct cli_args *args, struct wf_error *err)
{
	const char *word = argv[*at];
	const struct cli_option *option = find_option(args->command, word);
	const char *value = attached_value(word);

	if (!option)
		return unknown_option(args->command, word, err);
	if (value && !option->value)
		return wf_fail(err, WF_BAD_INPUT, 0, "--%s takes no value", option->name);
	if (option->value && !value)
		value = argv[++*at];
	if (option->value && !value)
		return wf_fail(err, WF_BAD_INPUT, 0, "--%s needs a value: %s", option->name,
			       option->value);
	if (option->value && !strstr(option->value, "...") && cli_flag(args, option->name))
		return wf_fail(err, WF_BAD_INPUT, 0, "--%s is given twice", option->name);
	args->given[args->given_count++] = (struct cli_given){ option, value };
	return WF_OK;
}

/* Before the command is known, an option may be any command's. */
static bool takes_next_word(const char *word)
{
	const struct cli_option *option = find_option(NULL, word);

	for (size_t i = 0; !option && i < cli_tool.command_count; i++)
		option = find_option(cli_tool.commands[i], word);
	return option && option->value && !attached_value(word);
}

static int next_operand(int argc, char **argv, int at)
{
	while (at < argc && is_option(argv[at]))
		at += takes_next_word(argv[at]) ? 2 : 1;
	return at < argc ? at : 0;
}

/* Whether the word is the first of some two-word command. */
static bool is_family(const char *word)
{
	const size_t length = strlen(word);

	for (size_t i = 0; i < cli_tool.command_count; i++) {
		const char *name = cli_tool.commands[i]->name;

		if (strncmp(name, word, length) == 0 && name[length] == ' ')
			return true;
	}
	return false;
}

/* Leaves the positions of the command's words in `words`; 0 stands for none. */
static enum wf_status find_command(int argc, char **argv, int words[2], struct cli_args *args,
				   struct wf_error *err)
{
	const struct cli_command *command;
	char name[128];

	words[0] = next_operand(argc, argv, 1);
	if (words[0] && strcmp(argv[words[0]], "help") == 0) {
		args->given[args->given_count++].option = &cli_standard_options[0];
		words[0] = next_operand(argc, argv, words[0] + 1);
	}
	if (!words[0])
		return WF_OK;
	words[1] = next_operand(argc, argv, words[0] + 1);
	if (is_family(argv[words[0]]) && !words[1])
		return WF_OK;

	struct wf_lookup lookup = { .word = name };
	const bool two = is_family(argv[words[0]]);
	snprintf(name, sizeof(name), "%.60s%s%.60s", argv[words[0]], two ? " " : "",
		 two ? argv[words[1]] : "");
	words[1] = two ? words[1] : 0;
	for (size_t i = 0; (command = cli_command_at(i)) != NULL; i++) {
		if (wf_lookup_offer(&lookup, command->name)) {
			args->command = command;
			return WF_OK;
		}
	}
	wf_lookup_explain(&lookup, "command", 0, err);
	return WF_BAD_INPUT;
}

enum wf_status cli_parse(int argc, char **argv, struct cli_args *args, struct wf_error *err)
{
	bool options_ended = false;
	int words[2] = { 0 };

	WF_TRY(find_command(argc, argv, words, args, err));
	for (int at = 1; at < argc; at++) {
		if (args->command && (at == words[0] || at == words[1]))
			continue;
		if (!options_ended && strcmp(argv[at], "--") == 0)
			options_ended = true;
		else if (!options_ended && is_option(argv[at]))
			WF_TRY(take_option(argv, &at, args, err));
		else
			args->operands[args->operand_count++] = argv[at];
	}
	return WF_OK;
}
