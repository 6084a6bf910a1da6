/* Any file that can be read can be saved: unchanged it stays so, and an edit is never refused. */
#include <stdlib.h>
#include <string.h>

#include "formats/text.h"
#include "formats/xml/update/update.h"
#include "formats/xml/waveforms.h"
#include "libwf/edit/derive.h"
#include "libwf/edit/edit.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void save(const struct wf_buffer *text, const struct wf_set *set, bool unchanged)
{
	struct wf_buffer saved = { 0 };
	struct wf_error err = { 0 };

	if (wf_xml_update("fuzz", text->data, text->size, set, &saved, &err) != WF_OK ||
	    (unchanged && strcmp(saved.data, text->data) != 0))
		abort();
	wf_buffer_free(&saved);
}

static void edit_and_save(const struct wf_buffer *text, struct wf_set *set)
{
	struct wf_band *band = &set->waveforms[0].bands[0];
	const struct wf_place place = { WF_ALL_TABLES, 0, text->size % WF_PHASES };
	struct wf_error err = { 0 };

	save(text, set, true);
	wf_edit_remove_phase(band, place, &err);
	wf_edit_pair_repeat(band, place, 2, &err);
	wf_edit_insert_group(band, place, 3, &err);
	wf_edit_voltage(set, band, WF_SUPPLY_VSH1, set->chip->voltages[WF_SUPPLY_VSH1].reset_code);
	if (wf_set_derive(set, &err) == WF_OK)
		save(text, set, false);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct wf_buffer text = { 0 };
	struct wf_error err = { 0 };
	struct wf_set *set = NULL;

	if (wf_text_decode(data, size, &text, NULL, &err) == WF_OK &&
	    wf_xml_read("fuzz", text.data, text.size, &set, &err) == WF_OK)
		edit_and_save(&text, set);
	wf_set_free(set);
	wf_buffer_free(&text);
	return 0;
}
