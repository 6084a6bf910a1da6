#include <string.h>
#include <strings.h>

#include "formats/file.h"
#include "formats/xml/waveforms.h"
#include "tools/wfprog/otp_report.h"

enum format {
	BINARY,
	XML
};

static const char *const format_names[] = { [BINARY] = "bin", [XML] = "xml" };

static const struct cli_option options[] = {
	{ "output", 'o', "FILE", "where to save it, or - for standard output; required" },
	{ "format", 0, "bin|xml", "default: xml for a name that ends in .xml, else bin" },
	{ 0 },
};

static enum wf_status format_xml(const struct connection *conn, const struct wf_otp *otp,
				 struct wf_buffer *out, struct wf_error *err)
{
	struct wf_set *set = wf_set_new(otp->chip, "the OTP");
	if (!set)
		return wf_no_memory(err);
	enum wf_status status = connection_panel(conn, &set->panel, err);
	if (status == WF_OK)
		status = wf_otp_decode(otp, set, err);
	if (status == WF_OK) {
		cli_print_findings(stderr, set->file, &set->remarks, WF_NOTE);
		wf_xml_write(set, out);
	} else {
		wf_error_append(err, "; --format bin saves the bytes as they are");
	}
	if (conn->simulated)
		wf_buffer_puts(out, "<!-- Read from a simulated chip. -->\n");
	wf_set_free(set);
	return status;
}

static enum wf_status read_otp(struct connection *conn, void *context, struct wf_error *err)
{
	const size_t *format = context;
	struct wf_state state;
	struct wf_buffer out = { 0 };
	enum wf_status status = WF_OK;
	WF_TRY(wf_state_read(&conn->session, &state, err));
	WF_TRY(wf_state_require_image(&state, err));
	if (*format == XML)
		status = format_xml(conn, &state.otp, &out, err);
	else
		wf_buffer_append(&out, state.otp.bytes, state.otp.chip->otp.size);
	if (status == WF_OK && !cli_flag(conn->args, "dry-run"))
		status = cli_write_output(conn->args, &out, err);
	wf_buffer_free(&out);
	WF_TRY(status);
	print_result(conn, "read %u bytes from the %s", state.otp.chip->otp.size,
		     state.otp.chip->name);
	return print_result_json(conn, otp_report(conn, &state), err);
}

static enum wf_status run(const struct cli_args *args, struct wf_error *err)
{
	const char *path = NULL;
	WF_TRY(cli_require(args, "output", &path, err));
	if (cli_flag(args, "json") && strcmp(path, "-") == 0)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "--json and -o - cannot share standard output");
	size_t format = strcasecmp(wf_file_extension(path), "xml") == 0 ? XML : BINARY;
	WF_TRY(cli_choice(args, "format", format_names, WF_COUNT(format_names), &format, err));
	return connection_run(args, FOR_READING, NULL, read_otp, &format, err);
}

const struct cli_command cmd_otp_read = {
	.name = "otp read",
	.rank = 300,
	.operands = "",
	.summary = "save a chip's waveform OTP as an image or as XML",
	.details =
		"An SSD chip's mode bits live outside the image, so they are printed. XML keeps\n"
		"them, as each waveform's display mode.",
	.example = "wfprog otp read -o factory.bin\n"
		   "wfprog -p sim:chip=ssd1680,state=chip.sim otp read -o factory.xml",
	.options = { options, connection_chip_options },
	.run = run,
};
