/* Each line is a change for `wf set`. Whatever is accepted must still fit the chip. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "libwf/chip/codes.h"
#include "libwf/edit/change.h"
#include "libwf/edit/convert/convert.h"
#include "libwf/edit/timing/balance.h"
#include "libwf/edit/timing/scale.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void insist_fits(const struct wf_set *set)
{
	struct wf_error err;

	for (size_t b = 0; b < set->waveforms[0].band_count; b++)
		if (wf_band_fits(&set->waveforms[0].bands[b], &err) != WF_OK)
			abort();
}

static void make_changes(struct wf_selection *choice, const uint8_t *data, size_t size)
{
	char *text = strndup((const char *)data, size < 1000 ? size : 1000);
	char *rest = NULL;
	struct wf_error err;

	for (char *line = text ? strtok_r(text, "\n", &rest) : NULL; line;
	     line = strtok_r(NULL, "\n", &rest))
		wf_change(choice, line, &err);
	free(text);
	insist_fits(choice->set);
}

static void edit_further(struct wf_set *set, size_t pick)
{
	struct wf_findings remarks = { 0 };
	struct wf_set *converted;
	struct wf_error err;

	wf_band_balance(&set->waveforms[0].bands[0], &err);
	wf_band_scale(&set->waveforms[0].bands[0], 0.3 + (double)(pick % 17) / 4, &err);
	insist_fits(set);
	if (wf_set_convert(set, wf_chip_at(pick / 7 % wf_chip_count()), &converted, &remarks,
			   &err) == WF_OK)
		insist_fits(converted);
	wf_set_free(converted);
	wf_findings_free(&remarks);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const struct wf_chip *chip = wf_chip_at(size % wf_chip_count());
	struct wf_set *set = wf_set_new(chip, "fuzz");
	struct wf_waveform *waveform;
	struct wf_selection choice;
	struct wf_band *band;
	struct wf_error err;

	if (!set ||
	    wf_set_add_waveform(set, "fast", WF_PARTIAL, wf_default_mode(chip, WF_PARTIAL),
				&waveform, &err) != WF_OK ||
	    wf_set_add_band(set, waveform, &band, &err) != WF_OK ||
	    wf_selection_init(&choice, set, NULL, NAN, &err) != WF_OK)
		abort();
	band->rate_code = wf_rate_nearest(wf_full_scan(chip), 50);
	make_changes(&choice, data, size);
	edit_further(set, size);
	wf_selection_free(&choice);
	wf_set_free(set);
	return 0;
}
