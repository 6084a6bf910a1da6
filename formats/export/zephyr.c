#include "formats/export/parts.h"
#include "formats/load.h"
#include "formats/source/lex/token.h"
#include "libwf/family/uc/uc.h"

static const struct wf_row_style rows = { "\t\t", "", " ", "", " /* ", " */" };

/* Zephyr writes k for black. */
static const char *const uc_properties[UC_TABLES] = { "lutc", "lutww", "lutkw", "lutwk", "lutkk" };

static void put_property(const struct wf_exporter *exporter, const struct wf_band *band,
			 const struct wf_writes *parts, size_t index)
{
	const struct wf_write *part = &parts->items[index];
	const struct wf_code_text name = wf_write_name(part);
	const unsigned code = part->setting ? part->setting->codes[0] : WF_CODE_COUNT;
	const bool uc_table = part->lut && part->lut->label;

	if (code == WF_CODE_END) {
		wf_buffer_printf(exporter->out, "\t" WF_LIVE_COMMENT "%s = [%02x]; */\n", name.text,
				 part->bytes[0]);
		wf_findings_add(exporter->remarks, WF_IMPORT_CHECK,
				part->bytes[0] == WF_END_NORMAL ? WF_NOTE : WF_WARNING, band->line,
				"only in a comment, as Zephyr has no property for it: the end "
				"option, 0x%02X "
				"for command 0x3F",
				part->bytes[0]);
	} else if (code == WF_CODE_RATE || code == WF_SUPPLY_VCOM) {
		wf_buffer_printf(exporter->out, "\t%s = <0x%02x>; /* %s */\n", name.text,
				 part->bytes[0], part->setting->meaning);
	} else {
		wf_buffer_printf(exporter->out, "\t%s = [\n",
				 uc_table ? uc_properties[index] : name.text);
		wf_put_rows(exporter->out, band, part, &rows);
		wf_buffer_puts(exporter->out, "\t];\n");
	}
}

static enum wf_status put_profile(const struct wf_exporter *exporter, const struct wf_band *band,
				  bool partial, struct wf_error *err)
{
	struct wf_writes parts;

	WF_TRY(wf_parts_of(exporter, band, WF_SEPARATE_PARTS, &parts, err));
	wf_buffer_puts(exporter->out, "\n/* ");
	wf_put_summary(exporter->out, band);
	wf_buffer_printf(exporter->out, " */\n%s {\n", partial ? "partial" : "full");
	for (size_t i = 0; i < parts.count; i++)
		if (parts.items[i].size)
			put_property(exporter, band, &parts, i);
	wf_buffer_puts(exporter->out, "};\n");
	return WF_OK;
}

enum wf_status wf_export_zephyr(const struct wf_exporter *exporter, struct wf_error *err)
{
	const struct wf_set *set = exporter->set;
	bool taken[2] = { false, false };

	wf_buffer_printf(
		exporter->out,
		"/* Refresh profiles for the %s, from wf. Include them in the display's node. */\n",
		set->chip->name);
	for (size_t w = 0; w < set->waveform_count; w++) {
		const struct wf_waveform *waveform = &set->waveforms[w];
		/* On SSD chips the driver plays the partial profile in display mode 2. */
		const bool partial = set->chip->display_modes > 1 ? waveform->mode == 2
								  : waveform->kind == WF_PARTIAL;

		for (size_t b = 0; b < waveform->band_count; b++) {
			if (taken[partial])
				return wf_fail(
					err, WF_BAD_INPUT, waveform->bands[b].line,
					"Zephyr takes one %s profile, and '%s' has a second; "
					"choose with --waveform and --temp",
					partial ? "partial" : "full", waveform->name);
			taken[partial] = true;
			WF_TRY(put_profile(exporter, &waveform->bands[b], partial, err));
		}
	}
	return WF_OK;
}
