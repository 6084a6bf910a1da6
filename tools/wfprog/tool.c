#include "tools/cli/cli.h"

#define COMMAND(name) extern const struct cli_command name;
#include "wfprog_commands.h"
#undef COMMAND

static const struct cli_command *const commands[] = {
#define COMMAND(name) &(name),
#include "wfprog_commands.h"
};

static const struct cli_option options[] = {
	{ "programmer", 'p', "SPEC...",
	  "ftdi[:KEY=VALUE,...], the default; linux:...; or sim:..." },
	{ "trace", 0, "FILE", "write every step on the bus to a file" },
	{ "dry-run", 0, NULL, "print the steps; send none that changes glass or OTP" },
	{ "json", 0, NULL, "print the result as JSON" },
	{ "yes", 'y', NULL, "consent to a burn without being asked" },
	{ 0 },
};

const struct cli_tool cli_tool = {
	.name = "wfprog",
	.summary = "try waveforms on an e-paper panel, and burn its OTP",
	.details =
		"No flow is yet proven on a panel. -p chooses the adapter or the simulator:\n"
		"  ftdi:serial=S,channel=a|b,wires=3|4,mhz=N,power=PIN:low,vpp=PIN:low\n"
		"  linux:board=waveshare|adafruit|inky\n"
		"  linux:spi=DEVICE,gpio=CHIP,dc=N,busy=N,reset=N,cs=N,mhz=N,vpp=N:low\n"
		"  sim:chip=CHIP,state=FILE,vcom=VOLTS,temp=C,picture=PNG,fault=NAME\n"
		"Each takes read=no, for wiring over which the panel cannot answer.\n"
		"\n"
		"Exit codes: 0 done; 1 a check found an error, or two things differ; 2 bad usage\n"
		"or input; 3 no answer, nothing burnt; 4 refused, nothing burnt; 5 a burn failed\n"
		"or could not be verified, and the OTP may have changed.",
	.example = "wfprog -p sim:chip=ssd1680,state=chip.sim probe\n"
		   "wfprog -p sim:chip=ssd1680,state=chip.sim otp program banded.xml --yes",
	.options = options,
	.commands = commands,
	.command_count = WF_COUNT(commands),
};
