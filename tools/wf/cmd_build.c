#include <inttypes.h>
#include <unistd.h>

#include "formats/file.h"
#include "libwf/check/check.h"
#include "libwf/codec/otp.h"
#include "tools/cli/input.h"
#include "tools/cli/print.h"

static void report(const struct wf_otp *otp)
{
	const struct wf_chip *chip = otp->chip;
	size_t used = 0;

	for (size_t slot = 0; slot < chip->otp.slots; slot++)
		used += wf_otp_slot_used(otp, slot);
	fprintf(stderr, "%s OTP image: %d bytes, %zu of %d slots\n", chip->name, chip->otp.size,
		used, chip->otp.slots);
	if (chip->otp.mode_bits)
		fprintf(stderr,
			"mode bits 0x%" PRIX64
			" (the slots in display mode 2) are not in the image: "
			"give --mode-bits with it\n",
			otp->mode_bits);
	if (chip->otp.evidence != WF_DATASHEET)
		cli_say(WF_NOTE, "the %s's OTP map is inferred, not from its datasheet",
			chip->name);
}

/* An image is only a file, so findings do not stop it; wfprog refuses to burn one with errors. */
static enum wf_status build(const struct cli_args *args, struct wf_set *set, struct wf_error *err)
{
	const char *path = cli_value(args, "output");
	struct wf_findings findings = { 0 };
	struct wf_otp otp;

	if (!path && isatty(STDOUT_FILENO))
		return wf_fail(err, WF_BAD_INPUT, 0, "the image is binary; name a file with -o");

	enum wf_status status = wf_otp_encode(set, &otp, &findings, err);
	if (status == WF_OK) {
		cli_print_findings(stderr, set->file, &findings, WF_NOTE);
		wf_findings_free(&findings);
		status = wf_check(set, &(struct wf_check_options){ .for_otp = true }, &findings,
				  err);
	}
	if (status == WF_OK) {
		cli_print_findings(stderr, set->file, &findings, WF_WARNING);
		status = wf_file_write(path ? path : "-", otp.bytes, set->chip->otp.size, err);
	}
	if (status == WF_OK)
		report(&otp);
	wf_findings_free(&findings);
	return status;
}

static enum wf_status run_build(const struct cli_args *args, struct wf_error *err)
{
	return cli_with_set(args, build, err);
}

const struct cli_command cmd_build = {
	.name = "build",
	.rank = 120,
	.operands = "FILE",
	.min_operands = 1,
	.max_operands = 1,
	.summary = "make the chip's whole OTP image",
	.details =
		"Bands take slots in the order of the file. An SSD chip keeps each slot's display\n"
		"mode outside the image, so the mode bits are reported beside it. The checks'\n"
		"findings are shown, but do not stop the image from being written.",
	.example = "wf build banded.xml -o otp.bin",
	.options = { cli_output_option, cli_narrow_options, cli_input_options },
	.run = run_build,
};
