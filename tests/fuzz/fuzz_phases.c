#include "formats/phases/phases.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const struct wf_hints hints = { 0 };
	struct wf_buffer decoded = { 0 };
	struct wf_error err = { 0 };
	struct wf_set *set = NULL;

	if (wf_text_decode(data, size, &decoded, NULL, &err) != WF_OK)
		return 0;

	const struct wf_slice text = { decoded.data, decoded.size };
	(void)wf_phases_read(text, &hints, "fuzz", &set, &err);
	wf_set_free(set);
	wf_buffer_free(&decoded);
	return 0;
}
