#include "formats/source/listing.h"
#include "formats/source/source.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static enum wf_status list(const struct wf_driver *driver, const struct wf_sets *sets,
			   const void *context, struct wf_error *err)
{
	struct wf_buffer listing = { 0 };

	(void)context;
	(void)err;
	wf_driver_format(driver, sets->items[0]->chip, &listing);
	wf_buffer_free(&listing);
	return WF_OK;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const struct wf_hints hints = { 0 };
	struct wf_buffer decoded = { 0 };
	struct wf_error err = { 0 };
	struct wf_sets sets = { 0 };

	if (wf_text_decode(data, size, &decoded, NULL, &err) != WF_OK)
		return 0;

	const struct wf_source_file file = {
		{ wf_buffer_text(&decoded), decoded.size }, "fuzz", false, &hints
	};
	(void)wf_source_import(&file, size % 2 ? WF_TO_CHECK : WF_TO_SEARCH, &sets, &err);
	wf_sets_free(&sets);
	(void)wf_source_decode(&file, list, NULL, &err);
	wf_buffer_free(&decoded);
	return 0;
}
