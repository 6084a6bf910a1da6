#include "formats/text.h"
#include "formats/trace/decode.h"
#include "tools/cli/input.h"
#include "tools/cli/print.h"

static const struct cli_option options[] = {
	{ "chip", 0, "CHIP", "the controller; else a '# chip' comment or the commands tell" },
	{ "panel", 0, "NAME", "a built-in panel, for its chip and timing" },
	{ 0 },
};

static enum wf_status print(const struct cli_args *args, const struct wf_decoding *decoding,
			    struct wf_error *err)
{
	struct wf_buffer listing = { 0 };

	if (cli_flag(args, "json"))
		return cli_print_json(wf_decoding_json(decoding, args->operands[0]), err);
	wf_decoding_format(decoding, &listing);

	const enum wf_status status = wf_buffer_status(&listing, err);

	if (status == WF_OK) {
		fputs(listing.data, stdout);
		cli_print_findings(stdout, args->operands[0], &decoding->findings, WF_NOTE);
	}
	wf_buffer_free(&listing);
	return status;
}

static enum wf_status run(const struct cli_args *args, struct wf_error *err)
{
	struct wf_decoding decoding = { 0 };
	struct wf_buffer text = { 0 };
	struct wf_named_hints hints;

	WF_TRY(cli_read_hints(args, &hints, err));
	WF_TRY(wf_text_read(args->operands[0], WF_CAPTURE_LIMIT, &text, NULL, err));

	enum wf_status status =
		wf_decode(wf_buffer_text(&text), text.size, &hints.hints, &decoding, err);

	wf_buffer_free(&text);
	if (status == WF_OK)
		status = print(args, &decoding, err);
	else
		wf_error_blame(err, args->operands[0]);
	if (status == WF_OK && wf_findings_count(&decoding.findings, WF_ERROR) > 0)
		status = WF_FOUND;
	wf_decoding_free(&decoding);
	return status;
}

const struct cli_command cmd_decode = {
	.name = "decode",
	.rank = 250,
	.operands = "TRACE",
	.min_operands = 1,
	.max_operands = 1,
	.summary = "explain bus traffic and check its order",
	.details = "Reads a trace, a VCD, or a sigrok or Saleae CSV, of a 4-wire or 3-wire bus.\n"
		   "Name a capture's channels SCL, SDA, CS and DC, and BUSY and RES if recorded.\n"
		   "For each refresh it says which waveform plays, and for how long. The LUTs get\n"
		   "the checks of 'wf check'. Exits 1 if a check finds an error.",
	.example = "wf decode driver.trace\n"
		   "wf decode capture.vcd --chip ssd1680 --json",
	.options = { options, cli_json_option },
	.run = run,
};
