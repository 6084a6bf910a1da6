#include "formats/export/parts.h"

#include <stdio.h>
#include <string.h>

#include "formats/load.h"
#include "libwf/analysis/timing.h"
#include "libwf/model/names.h"

struct wf_code_text wf_write_name(const struct wf_write *write)
{
	struct wf_code_text name = { "lut" };

	if (write->setting)
		snprintf(name.text, sizeof(name.text), "%s",
			 write->setting->name ? write->setting->name : "xon");
	else if (write->lut->label)
		snprintf(name.text, sizeof(name.text), "lut_%s", write->lut->label);
	return name;
}

/* A command that sets several voltages has to send a value for each. */
static void remark_on_resets(const struct wf_exporter *exporter, const struct wf_band *band,
			     const struct wf_write *write)
{
	for (size_t i = 0; i < write->size; i++) {
		const enum wf_supply supply = write->setting->codes[i];

		if (supply < WF_SUPPLY_COUNT && band->voltage_codes[supply] == WF_UNSET)
			wf_findings_add(exporter->remarks, WF_IMPORT_CHECK, WF_WARNING, band->line,
					"%s is not given, but command 0x%02X needs it; the reset "
					"value, %s, is written",
					wf_supply_names[supply], write->command,
					wf_voltage_text(band->chip, supply, write->bytes[i]).text);
	}
}

static void describe_rate(const struct wf_band *band, struct wf_buffer *text)
{
	struct wf_register_byte high, low;

	wf_buffer_printf(text, " rate=%s", wf_rate_text(wf_scan_of(band), band->rate_code).text);
	if (wf_code_place(band->chip, WF_CODE_RATE_HIGH, &high) &&
	    wf_code_place(band->chip, WF_CODE_RATE, &low))
		wf_buffer_printf(text, " (0x%02X to command 0x%02X, 0x%02X to 0x%02X)",
				 wf_band_code(band, WF_CODE_RATE_HIGH), high.opcode,
				 wf_band_code(band, WF_CODE_RATE), low.opcode);
	else
		wf_buffer_printf(text, " (PLL 0x%02X)", band->rate_code);
}

static void remark_on_losses(const struct wf_exporter *exporter, const struct wf_band *band,
			     size_t tail_size)
{
	struct wf_buffer lost = { 0 };
	struct wf_register_byte place;

	for (int supply = 0; supply < WF_SUPPLY_COUNT; supply++)
		if (band->voltage_codes[supply] != WF_UNSET &&
		    !memchr(band->layout->tail, supply, tail_size))
			wf_buffer_printf(&lost, " %s=%s", wf_supply_names[supply],
					 wf_voltage_text(band->chip, (enum wf_supply)supply,
							 (uint8_t)band->voltage_codes[supply])
						 .text);
	if (wf_band_code(band, WF_CODE_RATE) != WF_UNSET &&
	    !memchr(band->layout->tail, WF_CODE_RATE, tail_size))
		describe_rate(band, &lost);
	if (band->gates_on && wf_code_place(band->chip, WF_CODE_GATES_ON, &place))
		wf_buffer_printf(&lost, " all gates on (command 0x%02X)", place.opcode);
	if (lost.size)
		wf_findings_add(exporter->remarks, WF_IMPORT_CHECK, WF_WARNING, band->line,
				"not carried by --format %s, so the driver must set:%s; %s--format "
				"c carries them",
				wf_export_names[exporter->format], lost.data,
				band->layout->tail_size ? "the bytes after the LUT stop at the "
							  "first that is not given, but "
							: "");
	wf_buffer_free(&lost);
}

static bool is_in_tail(const struct wf_write *write, const struct wf_layout *layout,
		       size_t tail_size)
{
	for (size_t i = 0; i < write->size; i++)
		if (!memchr(layout->tail, write->setting->codes[i], tail_size))
			return false;
	return true;
}

enum wf_status wf_parts_of(const struct wf_exporter *exporter, const struct wf_band *band,
			   enum wf_settings_place place, struct wf_writes *parts,
			   struct wf_error *err)
{
	const struct wf_layout *layout = band->layout;
	struct wf_lut lut;

	WF_TRY(wf_band_writes(band, WF_WRITE_STATED, parts, err));
	if (place == WF_SEPARATE_PARTS) {
		for (size_t i = layout->register_count; i < parts->count; i++)
			remark_on_resets(exporter, band, &parts->items[i]);
		return WF_OK;
	}

	struct wf_write *last = &parts->items[layout->register_count - 1];

	WF_TRY(wf_lut_encode(band, &lut, err));
	last->size = lut.size - last->lut->offset;
	memcpy(last->bytes, lut.bytes + last->lut->offset, last->size);
	const size_t tail_size = lut.size > layout->size ? lut.size - layout->size : 0;

	if (place == WF_TAIL_ONLY) {
		parts->count = layout->register_count;
		remark_on_losses(exporter, band, tail_size);
		return WF_OK;
	}
	for (struct wf_write *part = last + 1; part < parts->items + parts->count; part++) {
		if (is_in_tail(part, layout, tail_size))
			part->size = 0;
		remark_on_resets(exporter, band, part);
	}
	return WF_OK;
}

/* Each setting that the tail holds, as in "VGH (0x03), VSH1 VSH2 VSL (0x04)". */
static void describe_tail(const struct wf_band *band, char name[WF_ROW_NAME_MAX])
{
	static const char *const words[WF_CODE_COUNT] = { "VGH",  "VSH1", "VSH2", "VSL",
							  "VCOM", "end",  "line", "dummy" };
	const struct wf_layout *layout = band->layout;
	struct wf_buffer text = { 0 };
	struct wf_register_byte place, next;

	for (size_t i = 0;
	     i < layout->tail_size && wf_code_place(band->chip, layout->tail[i], &place); i++) {
		const bool more = i + 1 < layout->tail_size &&
				  wf_code_place(band->chip, layout->tail[i + 1], &next);

		wf_buffer_printf(&text, "%s ", words[layout->tail[i]]);
		if (!more || next.opcode != place.opcode)
			wf_buffer_printf(&text, "(0x%02X)%s", place.opcode, more ? ", " : "");
	}
	snprintf(name, WF_ROW_NAME_MAX, "%s", wf_buffer_text(&text));
	wf_buffer_free(&text);
}

/* Names the row at byte `at` of a write, and gives its length. */
static size_t describe_row(const struct wf_band *band, const struct wf_write *part, size_t at,
			   char name[WF_ROW_NAME_MAX])
{
	const struct wf_layout *layout = band->layout;

	if (part->setting) {
		snprintf(name, WF_ROW_NAME_MAX, "%s", part->setting->meaning);
		return part->size;
	}
	at += part->lut->offset;
	if (at >= layout->size) {
		describe_tail(band, name);
		return layout->tail_size;
	}
	for (enum wf_table_id table = 0; layout->group_size && table < WF_TABLE_COUNT; table++) {
		const size_t group = (at - layout->table_offset[table]) / layout->group_size;

		if (at >= layout->table_offset[table] && group < layout->groups[table]) {
			snprintf(name, WF_ROW_NAME_MAX, "%s group %zu", wf_table_name(band, table),
				 group);
			return layout->group_size;
		}
	}
	return layout->describe(band, at, name);
}

void wf_put_row(struct wf_buffer *out, struct wf_bytes bytes, const char *comment,
		const struct wf_row_style *style)
{
	wf_buffer_puts(out, style->open);
	for (size_t i = 0; i < bytes.size; i++)
		wf_buffer_printf(out, "%s%s%02x", i ? style->between : "", style->byte_prefix,
				 bytes.data[i]);
	wf_buffer_printf(out, "%s%s%s%s\n", style->close, style->comment_open, comment,
			 style->comment_close);
}

void wf_put_rows(struct wf_buffer *out, const struct wf_band *band, const struct wf_write *part,
		 const struct wf_row_style *style)
{
	char comment[WF_ROW_NAME_MAX];

	for (size_t at = 0, size; at < part->size; at += size) {
		size = describe_row(band, part, at, comment);
		if (size > part->size - at)
			size = part->size - at;
		wf_put_row(out, (struct wf_bytes){ part->bytes + at, size }, comment, style);
	}
}

void wf_put_summary(struct wf_buffer *out, const struct wf_band *band)
{
	const struct wf_timing timing = wf_band_timing(band, NULL, WF_POWER_NONE);

	wf_buffer_printf(out, "%s, %s", wf_kind_names[band->kind],
			 wf_range_label(band->above_c, band->upto_c).text);
	if (band->chip->display_modes > 1)
		wf_buffer_printf(out, ", display mode %u", band->mode);
	wf_buffer_printf(out, ": %llu frames", (unsigned long long)timing.frames);
	wf_buffer_printf(out, ", %.0f ms", timing.drive_ms);
	if (wf_assumed_rate(band).text[0])
		wf_buffer_printf(out, " (%s assumed)", wf_assumed_rate(band).text);
}
