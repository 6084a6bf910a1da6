#include "tools/cli/cli.h"

#define COMMAND(name) extern const struct cli_command name;
#include "wf_commands.h"
#undef COMMAND

static const struct cli_command *const commands[] = {
#define COMMAND(name) &(name),
#include "wf_commands.h"
#undef COMMAND
};

const struct cli_tool cli_tool = {
	.name = "wf",
	.summary = "import, check, model, plot and edit e-paper waveforms",
	.details =
		"Every command reads XML, hex, binary, driver source and bus captures, told by\n"
		"content. FILE may be - for a standard stream. wf never touches hardware; wfprog\n"
		"does.\n"
		"\n"
		"Exit status: 0 done; 1 a check found an error, or two things differ; 2 bad usage\n"
		"or unreadable input.",
	.example = "wf check driver.c\n"
		   "wf import lut.hex --chip ssd1680 --kind partial -o fast.xml\n"
		   "wf plot fast.xml",
	.commands = commands,
	.command_count = WF_COUNT(commands),
};
