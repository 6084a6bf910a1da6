#include <string.h>

#include "formats/source/listing.h"
#include "formats/source/source.h"
#include "formats/text.h"
#include "formats/trace/decode.h"
#include "formats/trace/import.h"
#include "libwf/check/check.h"
#include "tools/cli/input.h"
#include "tools/cli/print.h"

static const struct cli_option options[] = {
	{ "chip", 0, "CHIP", "the controller; else a '# chip' comment or the commands tell" },
	{ "panel", 0, "NAME", "a built-in panel, for its chip and timing" },
	{ "define", 'D', "NAME[=VALUE]...", "define a macro for source code" },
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

static enum wf_status print_driver(const struct cli_args *args, const struct wf_driver *driver,
				   const struct wf_chip *chip, const struct wf_findings *findings,
				   struct wf_error *err)
{
	struct wf_buffer listing = { 0 };

	if (cli_flag(args, "json")) {
		json_t *list = json_array();

		for (size_t i = 0; i < findings->count; i++)
			json_array_append_new(
				list, wf_json_finding(&findings->items[i], args->operands[0]));
		return cli_print_json(json_pack("{s:s, s:o, s:o}", "chip", chip->name, "findings",
						list, "functions", wf_driver_json(driver, chip)),
				      err);
	}
	wf_driver_format(driver, chip, &listing);

	const enum wf_status status = wf_buffer_status(&listing, err);
	if (status == WF_OK) {
		cli_print_lines(stdout, listing.data);
		cli_print_findings(stdout, args->operands[0], findings, WF_NOTE);
	}
	wf_buffer_free(&listing);
	return status;
}

static enum wf_status report_driver(const struct wf_driver *driver, const struct wf_sets *sets,
				    const void *args, struct wf_error *err)
{
	struct wf_findings findings = { 0 };
	enum wf_status status = WF_OK;

	if (sets->count > 1)
		cli_say(WF_WARNING,
			"the file serves %zu chips; commands are named as on the %s (--chip)",
			sets->count, sets->items[0]->chip->name);
	for (size_t i = 0; i < sets->count && status == WF_OK; i++)
		status = wf_check(sets->items[i], NULL, &findings, err);
	if (status == WF_OK)
		status = print_driver(args, driver, sets->items[0]->chip, &findings, err);
	if (status == WF_OK && wf_findings_count(&findings, WF_ERROR) > 0)
		status = WF_FOUND;
	wf_findings_free(&findings);
	return status;
}

static enum wf_status decode_traffic(const struct cli_args *args, struct wf_slice text,
				     const struct wf_hints *hints, struct wf_error *err)
{
	struct wf_decoding decoding = { 0 };
	enum wf_status status = wf_decode(text.text, text.size, hints, &decoding, err);

	if (status == WF_OK)
		status = print(args, &decoding, err);
	if (status == WF_OK && wf_findings_count(&decoding.findings, WF_ERROR) > 0)
		status = WF_FOUND;
	wf_decoding_free(&decoding);
	return status;
}

static enum wf_status run(const struct cli_args *args, struct wf_error *err)
{
	const char *path = args->operands[0];
	struct wf_buffer text = { 0 };
	struct wf_named_hints hints;

	WF_TRY(cli_read_hints(args, &hints, err));
	WF_TRY(wf_text_read(path, WF_CAPTURE_LIMIT, &text, NULL, err));

	const struct wf_source_file file = {
		{ wf_buffer_text(&text), text.size }, path, strcmp(path, "-") != 0, &hints.hints
	};
	const bool is_source = !wf_traffic_detect(file.text.text, text.size) &&
			       wf_is_source(file.text.text, text.size);
	const enum wf_status status = is_source
					      ? wf_source_decode(&file, report_driver, args, err)
					      : decode_traffic(args, file.text, &hints.hints, err);

	if (status > WF_FOUND)
		wf_error_blame(err, path);
	wf_buffer_free(&text);
	return status;
}

const struct cli_command cmd_decode = {
	.name = "decode",
	.rank = 250,
	.operands = "TRACE|SOURCE",
	.min_operands = 1,
	.max_operands = 1,
	.summary = "explain bus traffic and check its order",
	.details = "Reads a trace, a VCD, or a sigrok or Saleae CSV, of a 4-wire or 3-wire bus.\n"
		   "Name a capture's channels SCL, SDA, CS and DC, and BUSY and RES if recorded.\n"
		   "For each refresh it says which waveform plays, and for how long. The LUTs get\n"
		   "the checks of 'wf check'. Exits 1 if a check finds an error.\n"
		   "For a driver's source it lists the steps of each function.",
	.example = "wf decode driver.trace\n"
		   "wf decode driver.c\n"
		   "wf decode capture.vcd --chip ssd1680 --json",
	.options = { options, cli_json_option },
	.run = run,
};
