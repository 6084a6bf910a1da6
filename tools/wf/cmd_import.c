#include <string.h>

#include "formats/file.h"
#include "formats/source/source.h"
#include "formats/xml/waveforms.h"
#include "tools/cli/input.h"
#include "tools/cli/print.h"

static const struct cli_option options[] = {
	{ "list", 0, NULL, "list the tables in a source file, and import none" },
	{ 0 },
};

static void put_row(const struct wf_listed *item, void *context)
{
	struct wf_buffer *out = context, sizes = { 0 };
	const bool five = item->sizes[1] || item->sizes[UC_TABLES - 1];

	if (out->size == 0)
		wf_buffer_printf(out, "%-36s %5s  %-15s %s\n", "name", "line", "bytes", "chip");
	for (size_t i = 0; i < (five ? UC_TABLES : 1); i++)
		wf_buffer_printf(&sizes, "%s%zu", i ? "+" : "", item->sizes[i]);
	wf_buffer_printf(out, "%-36s %5d  %-15s %s%s\n", item->name, item->line,
			 wf_buffer_text(&sizes),
			 item->chip ? item->chip->name : "none: ", item->chip ? "" : item->problem);
	for (size_t i = 0; i < UC_TABLES; i++)
		if (item->tables[i] && strcmp(item->tables[i], item->name) != 0)
			wf_buffer_printf(out, "  0x%02zX %s\n", UC_LUT_FIRST + i, item->tables[i]);
	wf_buffer_free(&sizes);
}

static enum wf_status list(const struct cli_args *args, struct wf_error *err)
{
	struct wf_buffer text = { 0 }, out = { 0 };
	struct wf_named_hints hints;

	WF_TRY(cli_read_hints(args, &hints, err));
	WF_TRY(wf_text_read(args->operands[0], WF_FILE_LIMIT, &text, NULL, err));

	const struct wf_source_file file = { { wf_buffer_text(&text), text.size },
					     args->operands[0],
					     strcmp(args->operands[0], "-") != 0,
					     &hints.hints };
	enum wf_status status = wf_source_list(&file, put_row, &out, err);
	if (status == WF_OK)
		status = cli_write_output(args, &out, err);
	else
		wf_error_blame(err, args->operands[0]);
	wf_buffer_free(&text);
	wf_buffer_free(&out);
	return status;
}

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
	return cli_flag(args, "list") ? list(args, err) : cli_with_set(args, write_xml, err);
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
		"Without --symbol, every LUT in a source file becomes a waveform, with the rate,\n"
		"voltages and mode that its calls set. Among several chips, --chip chooses.",
	.example = "wf import --list driver.c\n"
		   "wf import driver.c --symbol lut_partial --kind partial -o fast.xml\n"
		   "wf import otp.bin --chip uc8176 -o factory.xml",
	.options = { options, cli_output_option, cli_narrow_options, cli_input_options },
	.run = run,
};
