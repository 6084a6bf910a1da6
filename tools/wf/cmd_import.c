#include "formats/xml/waveforms.h"
#include "tools/cli/input.h"
#include "tools/cli/print.h"

static enum wf_status write_xml(const struct cli_args *args, struct wf_set *set,
				struct wf_error *err)
{
	struct wf_buffer out = { 0 };

	wf_xml_write(set, &out);

	const enum wf_status status = cli_write_output(args, &out, err);
	wf_buffer_free(&out);
	return status;
}

static enum wf_status run(const struct cli_args *args, struct wf_error *err)
{
	return cli_with_set(args, write_xml, err);
}

const struct cli_command cmd_import = {
	.name = "import",
	.rank = 100,
	.operands = "IN",
	.min_operands = 1,
	.max_operands = 1,
	.summary = "turn driver source, a dump or a capture into XML",
	.details =
		"IN is told by its content: C, C++, Python, Rust, Go or devicetree source; hex,\n"
		"xxd, hexdump or serial output; Intel HEX; a binary LUT or OTP image; a phase\n"
		"CSV; bus traffic; or XML. Every other command reads the same forms.\n"
		"Without --symbol, every LUT in a source file becomes a waveform.",
	.example = "wf import --list driver.c\n"
		   "wf import driver.c --symbol lut_partial --kind partial -o fast.xml\n"
		   "wf import otp.bin --chip uc8176 -o factory.xml",
	.options = { cli_output_option, cli_narrow_options, cli_input_options },
	.run = run,
};
