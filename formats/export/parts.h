/* What the exports share: a band as the writes that load it, and those writes as rows of text. */
#ifndef WF_FORMATS_EXPORT_PARTS_H
#define WF_FORMATS_EXPORT_PARTS_H

#include "formats/export/export.h"
#include "formats/source/settings.h"

enum {
	WF_PARTS_MAX = 8
};

/* The data of one command. */
struct wf_part {
	char name[16]; /* "lut", "lut_vcom", "pll" ... */
	uint8_t command;
	const struct wf_setting *setting; /* NULL for a LUT register */
	size_t offset;			  /* of that register in the LUT */
	uint8_t bytes[WF_LUT_MAX];
	size_t size; /* 0 when the band does not say */
};

/* The bands of one chip all have the same parts, in the same order. */
struct wf_parts {
	const struct wf_band *band;
	struct wf_part items[WF_PARTS_MAX];
	size_t count;
};

/* Where a form puts the voltages, the rate and the end option. */
enum wf_carriage {
	WF_TAIL_ONLY,	   /* after an SSD LUT; a UC LUT has none */
	WF_TAIL_OR_PARTS,  /* after an SSD LUT; beside a UC one */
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
			   enum wf_carriage carriage, struct wf_parts *parts, struct wf_error *err);
/* Appends the part as the chip's datasheet lays it out, a commented row a line. */
void wf_put_rows(struct wf_buffer *out, const struct wf_band *band, const struct wf_part *part,
		 const struct wf_row_style *style);
void wf_put_row(struct wf_buffer *out, struct wf_bytes bytes, const char *comment,
		const struct wf_row_style *style);
/* Appends "partial, 15 to 30 C, display mode 2: 22 frames, 440 ms". It holds no user's text. */
void wf_put_summary(struct wf_buffer *out, const struct wf_band *band);

/* The writers: C, Python, Rust and CircuitPython; and Zephyr's devicetree. */
enum wf_status wf_export_code(const struct wf_exporter *exporter, struct wf_error *err);
enum wf_status wf_export_zephyr(const struct wf_exporter *exporter, struct wf_error *err);

#endif
