/* The CSV reader, and both fits on whatever it accepts: GSL must never be led to abort. */
#include <stdint.h>
#include <stdlib.h>

#include "formats/ink/readings.h"
#include "formats/text.h"

enum {
	FITTED_ROWS_MAX = 12 /* more only slow the search down */
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static struct wf_set *one_band_set(void)
{
	struct wf_set *set = wf_set_new(wf_chip_at(0), "fuzz");
	struct wf_waveform *waveform;
	struct wf_band *band;
	struct wf_error err;

	if (!set || wf_set_add_waveform(set, "fast", WF_PARTIAL, 2, &waveform, &err) != WF_OK ||
	    wf_set_add_band(set, waveform, &band, &err) != WF_OK)
		abort();
	for (size_t table = 0; table < WF_TABLE_COUNT; table++)
		band->tables[table].groups[0].phases[0].frames = 20;
	return set;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static struct wf_measurements read;
	static struct wf_fit fit;
	struct wf_set *set = one_band_set();
	struct wf_buffer text = { 0 };
	struct wf_error err;

	read.reading_count = read.time_count = 0;
	if (wf_text_decode(data, size, &text, NULL, &err) == WF_OK &&
	    wf_measurements_parse(wf_buffer_text(&text), text.size, set, &read, &err) == WF_OK &&
	    read.reading_count + read.time_count <= FITTED_ROWS_MAX) {
		wf_fit_ink(read.readings, read.reading_count, &set->panel, &fit, &err);
		wf_fit_timing(read.times, read.time_count, &set->panel, &fit, &err);
	}
	wf_buffer_free(&text);
	wf_set_free(set);
	return 0;
}
