/* Refresh profiles for Zephyr's ssd16xx and uc81xx drivers, as devicetree nodes. */
#include <string.h>

#include "formats/export/guide.h"
#include "formats/load.h"
#include "formats/source/lex/token.h"

static const struct wf_row_style rows = { "\t\t", "", " ", "", " /* ", " */" };
static const struct wf_comment_style comment = { "/*\n", " *", " */\n" };

/* The properties of Zephyr's bindings, by the name of a write. Zephyr writes k for black. */
static const struct property {
	const char *write, *name;
	bool is_number;
} properties[] = {
	{ "lut", "lut", false },
	{ "gdv", "gdv", false },
	{ "sdv", "sdv", false },
	{ "vcom", "vcom", true },
	{ "dummy_line", "dummy-line", true },
	{ "gate_line_width", "gate-line-width", true },
	{ "lut_vcom", "lutc", false },
	{ "lut_ww", "lutww", false },
	{ "lut_bw", "lutkw", false },
	{ "lut_wb", "lutwk", false },
	{ "lut_bb", "lutkk", false },
	{ "lut_border", "lutbd", false },
	{ "pwr", "pwr", false },
	{ "pll", "pll", true },
	{ "vdcs", "vdcs", true },
};

/* In a comment that wf reads, so that the export still comes back whole. */
static void put_missing(const struct wf_exporter *exporter, const struct wf_band *band,
			const struct wf_write *part)
{
	const bool usual =
		part->setting->codes[0] == WF_CODE_END && part->bytes[0] == WF_END_NORMAL;

	wf_buffer_printf(exporter->out, "\t" WF_LIVE_COMMENT "%s = [", wf_write_name(part).text);
	for (size_t i = 0; i < part->size; i++)
		wf_buffer_printf(exporter->out, "%s%02x", i ? " " : "", part->bytes[i]);
	wf_buffer_puts(exporter->out, "]; */\n");
	wf_findings_add(
		exporter->remarks, WF_IMPORT_CHECK, usual ? WF_NOTE : WF_WARNING, band->line,
		"only in a comment, as Zephyr has no property for it: %s, 0x%02X%s for command "
		"0x%02X",
		part->setting->meaning, part->bytes[0], part->size > 1 ? " ..." : "",
		part->command);
}

static void put_property(const struct wf_exporter *exporter, const struct wf_band *band,
			 const struct wf_write *part)
{
	const struct property *property = properties, *const end =
							      properties + WF_COUNT(properties);

	while (property < end && strcmp(property->write, wf_write_name(part).text) != 0)
		property++;
	if (property == end) {
		put_missing(exporter, band, part);
	} else if (property->is_number) {
		wf_buffer_printf(exporter->out, "\t%s = <0x%02x>; /* %s */\n", property->name,
				 part->bytes[0], part->setting->meaning);
	} else {
		wf_buffer_printf(exporter->out, "\t%s = [\n", property->name);
		wf_put_rows(exporter->out, band, part, &rows);
		wf_buffer_puts(exporter->out, "\t];\n");
	}
}

static enum wf_status put_profile(const struct wf_exporter *exporter, const struct wf_band *band,
				  bool partial, struct wf_error *err)
{
	struct wf_writes parts;

	WF_TRY(wf_parts_of(exporter, band, WF_SEPARATE_PARTS, &parts, err));
	if (band->kind == WF_GREY || band->kind == WF_COLOUR)
		wf_findings_add(exporter->remarks, WF_IMPORT_CHECK, WF_WARNING, band->line,
				"Zephyr's driver draws only black and white, so it will not play "
				"this waveform as it is meant; --format c does");
	wf_buffer_puts(exporter->out, "\n/* ");
	wf_put_summary(exporter->out, band);
	wf_buffer_printf(exporter->out, " */\n%s {\n", partial ? "partial" : "full");
	for (size_t i = 0; i < parts.count; i++)
		if (parts.items[i].size)
			put_property(exporter, band, &parts.items[i]);
	wf_buffer_puts(exporter->out, "};\n");
	return WF_OK;
}

enum wf_status wf_export_zephyr(const struct wf_exporter *exporter, struct wf_error *err)
{
	const struct wf_set *set = exporter->set;
	struct wf_buffer text = { 0 };
	bool taken[2] = { false, false };

	wf_buffer_printf(
		&text,
		"Refresh profiles for the %s, from wf. Include them in the display's node, "
		"which needs a driver for this chip. That driver sets the chip up, and sends "
		"the old and the new picture. It plays `full` when blanking is turned off, "
		"and `partial` for each write after that.",
		set->chip->name);
	wf_put_comment(exporter->out, &comment, &text);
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
