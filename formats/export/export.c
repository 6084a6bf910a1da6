#include "formats/export/export.h"

#include "formats/dump/dump.h"
#include "formats/export/parts.h"
#include "formats/phases/phases.h"

enum {
	HEX_PER_LINE = 16
};

const char *const wf_export_names[WF_EXPORT_COUNT] = {
	"hex", "bin", "ihex", "c", "python", "rust", "circuitpython", "zephyr", "csv", "trace",
};

static void put_hex(const struct wf_writes *parts, struct wf_buffer *out)
{

	for (size_t p = 0; p < parts->count; p++) {
		const struct wf_write *part = &parts->items[p];
		const bool labelled = part->lut->label;

		if (labelled && part->size)
			wf_buffer_printf(out, "%s: ", part->lut->label);
		for (size_t i = 1; i <= part->size; i++) {
			const bool last = i == part->size || (!labelled && i % HEX_PER_LINE == 0);

			wf_buffer_printf(out, "%02x%c", part->bytes[i - 1], last ? '\n' : ' ');
		}
	}
}

static enum wf_status export_bytes(const struct wf_exporter *exporter, struct wf_error *err)
{
	const struct wf_band *band;
	struct wf_writes parts;
	struct wf_lut lut;

	WF_TRY(wf_set_only_band(exporter->set, &band, err));
	WF_TRY(wf_parts_of(exporter, band, WF_TAIL_ONLY, &parts, err));
	WF_TRY(wf_lut_encode(band, &lut, err));
	if (exporter->format == WF_EXPORT_HEX)
		put_hex(&parts, exporter->out);
	else if (exporter->format == WF_EXPORT_IHEX)
		wf_ihex_write((struct wf_bytes){ lut.bytes, lut.size }, exporter->out);
	else
		wf_buffer_append(exporter->out, lut.bytes, lut.size);
	return WF_OK;
}

static enum wf_status write_format(const struct wf_exporter *exporter, struct wf_error *err)
{
	if (wf_set_band_count(exporter->set) == 0)
		return wf_fail(err, WF_BAD_INPUT, 0, "there is no band to export");
	switch (exporter->format) {
	case WF_EXPORT_HEX:
	case WF_EXPORT_BIN:
	case WF_EXPORT_IHEX:
		return export_bytes(exporter, err);
	case WF_EXPORT_ZEPHYR:
		return wf_export_zephyr(exporter, err);
	case WF_EXPORT_TRACE:
		return wf_export_trace(exporter, err);
	case WF_EXPORT_CSV:
		wf_phases_write(exporter->set, exporter->out);
		return WF_OK;
	default:
		return wf_export_code(exporter, err);
	}
}

enum wf_status wf_export(const struct wf_set *set, enum wf_export_format format,
			 struct wf_buffer *out, struct wf_findings *remarks, struct wf_error *err)
{
	const struct wf_exporter exporter = { set, format, out, remarks };
	const enum wf_status status = write_format(&exporter, err);

	if (status != WF_OK) {
		wf_error_blame(err, set->file);
		return status;
	}
	if (remarks->failed)
		return wf_no_memory(err);
	return wf_buffer_status(out, err);
}
