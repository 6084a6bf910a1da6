/* Any input, through the choice of its reader; and whatever loads, through every export. */
#include "formats/export/export.h"
#include "formats/load.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const struct wf_hints hints = { 0 };
	struct wf_findings remarks = { 0 };
	struct wf_buffer out = { 0 };
	struct wf_error err = { 0 };
	struct wf_set *set;

	if (wf_load_bytes("fuzz", data, size, &hints, &set, &err) == WF_OK)
		(void)wf_export(set, (enum wf_export_format)(size % WF_EXPORT_COUNT), &out,
				&remarks, &err);
	wf_findings_free(&remarks);
	wf_buffer_free(&out);
	wf_set_free(set);
	return 0;
}
