/* Traces, captures and serial logs, through the decoder, the importer and a replay's reader. */
#include <stdlib.h>
#include <string.h>

#include "formats/trace/decode.h"
#include "formats/trace/import.h"
#include "formats/trace/playable.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* What has been written must read back as the same text. */
static void round_trip(const struct wf_trace *trace)
{
	struct wf_buffer first = { 0 }, second = { 0 };
	struct wf_trace again = { 0 };
	struct wf_error err;

	wf_trace_format(trace, &first);
	if (wf_trace_parse(wf_buffer_text(&first), first.size, &again, &err) != WF_OK)
		abort();
	wf_trace_format(&again, &second);
	if (strcmp(wf_buffer_text(&first), wf_buffer_text(&second)) != 0)
		abort();
	wf_trace_free(&again);
	wf_buffer_free(&first);
	wf_buffer_free(&second);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const size_t pick = size % (wf_chip_count() + 1);
	const struct wf_hints hints = { .chip = pick < wf_chip_count() ? wf_chip_at(pick) : NULL };
	struct wf_decoding decoding = { 0 };
	struct wf_buffer listing = { 0 };
	struct wf_trace playable = { 0 };
	struct wf_set *set = NULL;
	struct wf_error err;

	wf_traffic_detect((const char *)data, size);
	if (wf_decode((const char *)data, size, &hints, &decoding, &err) == WF_OK) {
		wf_decoding_format(&decoding, &listing);
		json_decref(wf_decoding_json(&decoding, "fuzz"));
		round_trip(&decoding.trace);
		wf_trace_make_playable(&decoding.trace, decoding.chip, &playable, &err);
		wf_trace_import(&decoding.trace, &hints, "fuzz", &set, &err);
	}
	wf_set_free(set);
	wf_trace_free(&playable);
	wf_buffer_free(&listing);
	wf_decoding_free(&decoding);
	return 0;
}
