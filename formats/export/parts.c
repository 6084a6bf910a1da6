#include "formats/export/parts.h"

#include <stdio.h>
#include <string.h>

#include "formats/load.h"
#include "libwf/analysis/timing.h"
#include "libwf/chip/codes.h"
#include "libwf/model/names.h"

enum {
	INTERNAL_PUMPS = 0x03,
	COMMENT_MAX = 64,
	SSD_GROUP_SIZE = 7,
	SSD153_TIMING_AT = 60,
	SSD153_RATES_AT = 144,
	SSD153_GATES_AT = 150,
	SSD227_RATE_AT = 224,
};

static struct wf_part *add_part(struct wf_parts *parts, const char *prefix, const char *name,
				size_t command)
{
	struct wf_part *part = &parts->items[parts->count++];

	*part = (struct wf_part){ .command = (uint8_t)command };
	snprintf(part->name, sizeof(part->name), "%s%s", prefix, name);
	return part;
}

static void fill(struct wf_part *part, const struct wf_lut *lut, size_t offset, size_t size)
{
	memcpy(part->bytes, lut->bytes + offset, size);
	part->offset = offset;
	part->size = size;
}

/* A command that sets several voltages has to send a value for each. */
static uint8_t code_or_reset(const struct wf_exporter *exporter, const struct wf_band *band,
			     const struct wf_setting *setting, unsigned field)
{
	const int16_t code = wf_field_code(band, field);

	if (code != WF_UNSAID || field >= WF_SUPPLY_COUNT)
		return code != WF_UNSAID ? (uint8_t)code : INTERNAL_PUMPS;

	const uint8_t reset = band->chip->voltages[field].reset_code;
	wf_findings_add(
		exporter->remarks, WF_IMPORT_CHECK, WF_WARNING, band->line,
		"%s is not given, but command 0x%02X needs it; the reset value, %s, is written",
		wf_supply_names[field], setting->command,
		wf_voltage_text(band->chip, (enum wf_supply)field, reset).text);
	return reset;
}

static void add_setting(const struct wf_exporter *exporter, const struct wf_setting *setting,
			struct wf_parts *parts)
{
	struct wf_part *part = add_part(parts, "", setting->name, setting->command);

	part->setting = setting;
	for (size_t i = 0; i < setting->size; i++)
		if (wf_field_code(parts->band, setting->fields[i]) != WF_UNSAID)
			part->size = i < setting->least_size ? setting->least_size : i + 1;
	for (size_t i = 0; i < part->size; i++)
		part->bytes[i] = code_or_reset(exporter, parts->band, setting, setting->fields[i]);
}

/* The tail is the end option, then the supplies in order. */
static void remark_on_losses(const struct wf_exporter *exporter, const struct wf_band *band,
			     size_t tail_size)
{
	struct wf_buffer lost = { 0 };

	for (size_t supply = tail_size ? tail_size - 1 : 0; supply < WF_SUPPLY_COUNT; supply++)
		if (band->voltage_codes[supply] != WF_UNSAID)
			wf_buffer_printf(&lost, " %s=%s", wf_supply_names[supply],
					 wf_voltage_text(band->chip, (enum wf_supply)supply,
							 (uint8_t)band->voltage_codes[supply])
						 .text);
	if (wf_field_code(band, WF_FIELD_PLL) != WF_UNSAID)
		wf_buffer_printf(&lost, " rate=%s (PLL 0x%02X)",
				 wf_rate_text(band->chip, (uint8_t)band->rate_code).text,
				 band->rate_code);
	if (lost.size)
		wf_findings_add(
			exporter->remarks, WF_IMPORT_CHECK, WF_WARNING, band->line,
			"not carried by --format %s, so the driver must set:%s; %s",
			wf_export_names[exporter->format], lost.data,
			band->layout->tail_size
				? "the bytes after the LUT stop at the first voltage not given"
				: "--format c carries the voltages and the rate");
	wf_buffer_free(&lost);
}

enum wf_status wf_parts_of(const struct wf_exporter *exporter, const struct wf_band *band,
			   enum wf_carriage carriage, struct wf_parts *parts, struct wf_error *err)
{
	const struct wf_layout *layout = band->layout;
	const bool ssd = band->chip->family == WF_FAMILY_SSD;
	const bool separate =
		carriage == WF_SEPARATE_PARTS || (carriage == WF_TAIL_OR_PARTS && !ssd);
	struct wf_lut lut;

	WF_TRY(wf_lut_encode(band, &lut, err));
	parts->band = band;
	parts->count = 0;
	if (ssd)
		fill(add_part(parts, "", "lut", WF_SSD_WRITE_LUT), &lut, 0,
		     separate ? layout->size : lut.size);
	for (size_t i = 0; i < WF_UC_REGISTERS && !ssd; i++)
		fill(add_part(parts, "lut_", wf_uc_register_names[i], WF_UC_FIRST_LUT + i), &lut,
		     layout->registers[i].offset, layout->registers[i].size);
	if (!separate)
		remark_on_losses(exporter, band, lut.size - layout->size);
	for (const struct wf_setting *setting = wf_settings; setting->name && separate; setting++)
		if (setting->family == band->chip->family)
			add_setting(exporter, setting, parts);
	return WF_OK;
}

/* The row of a chip with one timeline: levels by table, then timing by group. */
static size_t describe_shared_row(const struct wf_band *band, size_t at, char *comment)
{
	if (at < SSD153_TIMING_AT) {
		const char *table = wf_table_name(band, (enum wf_table_id)(at / WF_GROUPS_MAX));

		snprintf(comment, COMMENT_MAX, "%s levels", table ? table : "unused");
		return WF_GROUPS_MAX;
	}
	if (at < SSD153_RATES_AT) {
		snprintf(comment, COMMENT_MAX, "group %zu%s",
			 (at - SSD153_TIMING_AT) / SSD_GROUP_SIZE,
			 at == SSD153_TIMING_AT ? ": A, B, repeat, C, D, repeat, group repeat"
						: "");
		return SSD_GROUP_SIZE;
	}
	snprintf(comment, COMMENT_MAX, at < SSD153_GATES_AT ? "frame rates" : "all gates on");
	return (at < SSD153_GATES_AT ? SSD153_GATES_AT : band->layout->size) - at;
}

/* The row of a chip that times each table by itself. */
static size_t describe_table_row(const struct wf_band *band, size_t at, char *comment)
{
	const struct wf_layout *layout = band->layout;
	const bool ssd = band->chip->family == WF_FAMILY_SSD;
	const size_t row = ssd ? SSD_GROUP_SIZE : WF_UC_GROUP_SIZE;

	for (size_t table = 0; table < WF_TABLE_COUNT; table++) {
		const char *name = wf_table_name(band, (enum wf_table_id)table);
		const size_t start = layout->table_offset[table],
			     end = start + row * layout->groups[table];

		if (name && at >= start && at < end) {
			snprintf(comment, COMMENT_MAX, "%s group %zu", name, (at - start) / row);
			return row;
		}
		if (!ssd && table == WF_VCOM && at == end && layout->registers[0].size > end) {
			snprintf(comment, COMMENT_MAX, "all gates on, VCOM high");
			return row;
		}
	}
	if (ssd && at == SSD227_RATE_AT) {
		snprintf(comment, COMMENT_MAX, "frame rate, all gates on");
		return layout->size - at;
	}
	snprintf(comment, COMMENT_MAX, "unused");
	return row;
}

static size_t describe_row(const struct wf_band *band, const struct wf_part *part, size_t at,
			   char *comment)
{
	if (part->setting) {
		snprintf(comment, COMMENT_MAX, "%s", part->setting->meaning);
		return part->size;
	}
	if (at >= band->layout->size) {
		snprintf(comment, COMMENT_MAX,
			 "end (0x3F), VGH (0x03), VSH1 VSH2 VSL (0x04), VCOM (0x2C)");
		return WF_TAIL_SIZE;
	}
	return band->layout->one_timeline ? describe_shared_row(band, at, comment)
					  : describe_table_row(band, part->offset + at, comment);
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

void wf_put_rows(struct wf_buffer *out, const struct wf_band *band, const struct wf_part *part,
		 const struct wf_row_style *style)
{
	char comment[COMMENT_MAX];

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
	if (band->chip->family == WF_FAMILY_SSD)
		wf_buffer_printf(out, ", display mode %u", band->mode);
	wf_buffer_printf(out, ": %llu frames", (unsigned long long)timing.frames);
	if (!timing.rate_assumed)
		wf_buffer_printf(out, ", %.0f ms", timing.drive_ms);
}
