/* What the exports share: a band as the writes that load it, and those writes as rows of text. */
#ifndef WF_FORMATS_EXPORT_PARTS_H
#define WF_FORMATS_EXPORT_PARTS_H

#include "formats/export/export.h"
#include "libwf/codec/raw_lut.h"
#include "libwf/codec/writes.h"

/* The name of a write's array: "lut", "lut_vcom", "pll" ... */
struct wf_code_text wf_write_name(const struct wf_write *write);

/* Where a form puts the voltages, the rate and the end option. */
enum wf_settings_place {
	WF_TAIL_ONLY,	   /* after an SSD LUT; a UC LUT has none */
	WF_TAIL_OR_PARTS,  /* after the LUT as far as its tail goes; the rest beside it */
	WF_SEPARATE_PARTS, /* beside either */
};

/* One export under way. */
struct wf_exporter {
	const struct wf_set *set;
	enum wf_export_format format;
	struct wf_buffer *out;
	struct wf_findings *remarks;
};

/* How a language writes a row of bytes. */
struct wf_row_style {
	const char *open, *byte_prefix, *between, *close;
	const char *comment_open, *comment_close;
};

enum wf_status wf_parts_of(const struct wf_exporter *exporter, const struct wf_band *band,
			   enum wf_settings_place place, struct wf_writes *parts,
			   struct wf_error *err);
/* Appends the part as the chip's datasheet lays it out, a commented row a line. */
void wf_put_rows(struct wf_buffer *out, const struct wf_band *band, const struct wf_write *part,
		 const struct wf_row_style *style);
void wf_put_row(struct wf_buffer *out, struct wf_bytes bytes, const char *comment,
		const struct wf_row_style *style);
/* Appends "partial, 15 to 30 C, display mode 2: 22 frames, 440 ms". It holds no user's text. */
void wf_put_summary(struct wf_buffer *out, const struct wf_band *band);

/* The writers: C, Python, Rust and CircuitPython; Zephyr's devicetree; and bus traffic. */
enum wf_status wf_export_code(const struct wf_exporter *exporter, struct wf_error *err);
enum wf_status wf_export_zephyr(const struct wf_exporter *exporter, struct wf_error *err);

enum wf_status wf_export_trace(const struct wf_exporter *exporter, struct wf_error *err);

#endif
