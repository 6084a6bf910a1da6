/* Whatever reads as a waveform file must check, build, plot, and mean the same once rewritten. */
#include <stdlib.h>

#include "formats/plot/waveform.h"
#include "formats/xml/waveforms.h"
#include "libwf/check/check.h"
#include "libwf/codec/otp.h"
#include "libwf/compare/diff.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void use(const struct wf_set *set)
{
	struct wf_plot plot = { .columns = 80,
				.count = 1,
				.subjects = { wf_plot_subject_of(set) } };
	struct wf_findings findings = { 0 };
	struct wf_buffer script = { 0 };
	struct wf_error err;
	struct wf_otp otp;

	wf_check(set, NULL, &findings, &err);
	wf_otp_encode(set, &otp, &findings, &err);
	for (plot.view = 0; plot.view < WF_VIEW_COUNT; plot.view++)
		wf_plot_script(&plot, &script);
	wf_findings_free(&findings);
	wf_buffer_free(&script);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct wf_buffer text = { 0 };
	struct wf_set *again;
	struct wf_set *set;
	struct wf_error err;

	if (wf_xml_read("fuzz", (const char *)data, size, &set, &err) != WF_OK)
		return 0;
	use(set);
	wf_xml_write(set, &text);
	if (wf_xml_read("fuzz", text.data, text.size, &again, &err) != WF_OK ||
	    wf_diff(set, again, &text))
		abort();
	wf_buffer_free(&text);
	wf_set_free(again);
	wf_set_free(set);
	return 0;
}
