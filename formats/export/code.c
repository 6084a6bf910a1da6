#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "formats/export/parts.h"
#include "libwf/family/ssd/opcodes.h"

enum {
	STEM_MAX = WF_NAME_MAX + 24,
	PLAY_MODE_1 = 0xc7, /* display with the LUT in the registers, and load none from OTP */
	PLAY_MODE_2 = 0xcf,
};

/* In place of an open end of a temperature range. */
static const double unbounded_c = 1000;

static const struct wf_lut_register no_register;
static const struct wf_write no_part = { .lut = &no_register };

struct identifier {
	char text[STEM_MAX];
};

/*
 * Templates. $w is the waveform, $b the band, $p the part, $n its size, $c its command, $a and $u
 * the band's limits, $s its summary, $k the chip. A capital letter gives capitals.
 */
struct language {
	const char *head, *band_comment;
	const char *array_open, *array_close;
	struct wf_row_style rows;
	const char *type_open, *type_field, *type_close;
	const char *table_open, *entry_open, *entry_field, *entry_no_field, *entry_close;
	const char *table_close; /* and the look-up function */
	const char *foot;
	bool as_sequence;
};

#define PYTHON_BANDS                                                                               \
	.band_comment = "\n# $s\n", .type_open = "", .type_field = "", .type_close = "",           \
	.table_open =                                                                              \
		"\n# Each band serves above < T <= upto, in degrees Celsius.\n$W_BANDS = (\n",     \
	.table_close =                                                                             \
		")\n\n\ndef $w_band_at(celsius):\n"                                                \
		"    \"\"\"The band for that temperature, or None. The last match wins.\"\"\"\n"   \
		"    for band in reversed($W_BANDS):\n"                                            \
		"        if band[\"above\"] < celsius <= band[\"upto\"]:\n"                        \
		"            return band\n    return None\n\n",                                    \
	.entry_open = "    {\"above\": $a, \"upto\": $u", .foot = ""

static const struct language c = {
	.head = "/* Waveforms for the $k, from wf. */\n#ifndef WF_$W_LUT_H\n#define WF_$W_LUT_H\n\n"
		"#include <stddef.h>\n#include <stdint.h>\n",
	.band_comment = "\n/* $s */\n",
	.array_open = "static const uint8_t $b_$p[$n] = { /* command $c */\n",
	.array_close = "};\n",
	.rows = { "\t", "0x", ", ", ",", " /* ", " */" },
	.type_open = "\n/* A band serves above < T <= upto, in degrees Celsius. */\n"
		     "struct $w_band {\n\tfloat above, upto;\n",
	.type_field = "\tconst uint8_t *$p;\n\tsize_t $p_size;\n",
	.type_close = "};\n",
	.table_open = "\nstatic const struct $w_band $w_bands[] = {\n",
	.entry_open = "\t{ $af, $uf",
	.entry_field = ",\n\t  $b_$p, sizeof($b_$p)",
	.entry_no_field = ",\n\t  NULL, 0",
	.entry_close = " },\n",
	.table_close =
		"};\n\n/* NULL when no band serves that temperature. The last match wins. */\n"
		"static inline const struct $w_band *$w_band_at(float celsius)\n{\n"
		"\tsize_t i = sizeof($w_bands) / sizeof($w_bands[0]);\n\n"
		"\twhile (i-- > 0)\n"
		"\t\tif (celsius > $w_bands[i].above && celsius <= $w_bands[i].upto)\n"
		"\t\t\treturn &$w_bands[i];\n\treturn NULL;\n}\n",
	.foot = "\n#endif\n",
};

static const struct language python = {
	.head = "# Waveforms for the $k, from wf.\n",
	.array_open = "$B_$P = bytes([  # command $c\n",
	.array_close = "])\n",
	.rows = { "    ", "0x", ", ", ",", "  # ", "" },
	.entry_field = ",\n     \"$p\": $B_$P",
	.entry_no_field = ",\n     \"$p\": None",
	.entry_close = "},\n",
	PYTHON_BANDS,
};

static const struct language circuitpython = {
	.head = "# Waveforms for the $k, from wf. Add one to the end of the display's "
		"start_sequence.\n",
	.array_open = "$B_SEQUENCE = (\n",
	.array_close = ")\n",
	.rows = { "    b\"", "\\x", "", "\"", "  # ", "" },
	.entry_field = "",
	.entry_no_field = "",
	.entry_close = ", \"sequence\": $B_SEQUENCE},\n",
	.as_sequence = true,
	PYTHON_BANDS,
};

static const struct language rust = {
	.head = "// Waveforms for the $k, from wf.\n",
	.band_comment = "\n// $s\n",
	.array_open = "#[rustfmt::skip]\npub const $B_$P: [u8; $n] = [ // command $c\n",
	.array_close = "];\n",
	.rows = { "    ", "0x", ", ", ",", " // ", "" },
	.type_open = "\n/// A band serves above < T <= upto, in degrees Celsius.\n"
		     "#[allow(non_camel_case_types)]\n"
		     "pub struct $w_band {\n    pub above: f32,\n    pub upto: f32,\n",
	.type_field = "    pub $p: &'static [u8],\n",
	.type_close = "}\n",
	.table_open = "\npub static $W_BANDS: &[$w_band] = &[\n",
	.entry_open = "    $w_band {\n        above: $a,\n        upto: $u,\n",
	.entry_field = "        $p: &$B_$P,\n",
	.entry_no_field = "        $p: &[],\n",
	.entry_close = "    },\n",
	.table_close = "];\n\n/// None when no band serves that temperature. The last match wins.\n"
		       "pub fn $w_band_at(celsius: f32) -> Option<&'static $w_band> {\n"
		       "    $W_BANDS.iter().rev().find(|band| band.above < celsius && celsius <= "
		       "band.upto)\n"
		       "}\n",
	.foot = "",
};

struct writer {
	const struct wf_exporter *exporter;
	const struct language *language;
	struct wf_buffer *out;
	struct identifier *stems; /* of every waveform and band so far */
	size_t stem_count;
	/* What the templates stand for. */
	const char *waveform, *stem;
	const struct wf_band *band;
	const struct wf_write *part;
};

static void put_name(struct wf_buffer *out, const char *name, bool capitals)
{
	for (; *name; name++)
		wf_buffer_putc(out, (char)(capitals ? toupper((unsigned char)*name) : *name));
}

/* Always with a point, so that every language takes it as a real number. */
static void put_limit(struct wf_buffer *out, double celsius)
{
	celsius = fmax(-unbounded_c, fmin(unbounded_c, celsius));
	wf_buffer_printf(out, "%.8g%s", celsius, celsius == floor(celsius) ? ".0" : "");
}

static void put_variable(const struct writer *w, char letter)
{
	const bool capitals = isupper((unsigned char)letter);

	switch (tolower((unsigned char)letter)) {
	case 'w':
		put_name(w->out, w->waveform, capitals);
		break;
	case 'b':
		put_name(w->out, w->stem, capitals);
		break;
	case 'p':
		put_name(w->out, wf_write_name(w->part).text, capitals);
		break;
	case 'n':
		wf_buffer_printf(w->out, "%zu", w->part->size);
		break;
	case 'c':
		wf_buffer_printf(w->out, "0x%02X", w->part->command);
		if (w->part->size > w->band->layout->size)
			wf_buffer_printf(w->out, " takes the first %u bytes",
					 w->band->layout->size);
		break;
	case 'a':
		put_limit(w->out, w->band->above_c);
		break;
	case 'u':
		put_limit(w->out, w->band->upto_c);
		break;
	case 's':
		wf_put_summary(w->out, w->band);
		break;
	default:
		wf_buffer_puts(w->out, w->exporter->set->chip->name);
	}
}

static void put(const struct writer *w, const char *template)
{
	for (; *template; template ++) {
		if (*template == '$')
			put_variable(w, *++template);
		else
			wf_buffer_putc(w->out, *template);
	}
}

static bool is_taken(const struct writer *w, const char *stem)
{
	for (size_t i = 0; i < w->stem_count; i++)
		if (strcmp(w->stems[i].text, stem) == 0)
			return true;
	return false;
}

/* A user's name as an identifier in any of the languages, and unlike any before it. */
static const char *new_stem(struct writer *w, const char *name, const char *suffix)
{
	char *stem = w->stems[w->stem_count].text;
	size_t size = 0;

	if (!isalpha((unsigned char)name[0]) || name[0] & 0x80)
		stem[size++] = 'w';
	for (; *name && size < WF_NAME_MAX + 8; name++)
		stem[size++] = (char)(isalnum((unsigned char)*name) && !(*name & 0x80)
					      ? tolower((unsigned char)*name)
					      : '_');
	snprintf(stem + size, STEM_MAX - size, "%s", suffix);
	if (is_taken(w, stem))
		for (size_t n = w->stem_count; is_taken(w, stem); n++)
			snprintf(stem + size, STEM_MAX - size, "_%u", (unsigned)n);
	w->stem_count++;
	return stem;
}

static void put_arrays(struct writer *w, const struct wf_writes *parts)
{
	for (size_t i = 0; i < parts->count; i++) {
		w->part = &parts->items[i];
		if (!w->part->size)
			continue;
		put(w, w->language->array_open);
		wf_put_rows(w->out, w->band, w->part, &w->language->rows);
		put(w, w->language->array_close);
	}
}

/* The top bit of a one-byte count asks for a delay, so an SSD LUT needs the two-byte count. */
static void put_command(const struct writer *w, uint8_t command, size_t size, const char *comment)
{
	const bool wide = !wf_lut_is_split(w->band->chip);
	const uint8_t header[] = { command, wide ? 0 : (uint8_t)size, (uint8_t)size };

	wf_put_row(w->out, (struct wf_bytes){ header, wide ? 3 : 2 }, comment, &w->language->rows);
}

static void put_sequence(struct writer *w, const struct wf_writes *parts)
{
	const bool ssd = !wf_lut_is_split(w->band->chip);
	const uint8_t play = w->band->mode == 2 ? PLAY_MODE_2 : PLAY_MODE_1;

	put(w,
	    ssd ? "# Needs two_byte_sequence_length=True.\n"
		: "# Needs bit 5 of the panel setting (command 0x00): LUT from the registers.\n");
	put(w, w->language->array_open);
	for (size_t i = 0; i < parts->count; i++) {
		const struct wf_write *part = &parts->items[i];

		if (part->size)
			put_command(w, part->command, part->size, wf_write_name(part).text);
		wf_put_rows(w->out, w->band, part, &w->language->rows);
	}
	if (ssd) {
		put_command(w, SSD_SEQUENCE, 1, "update control");
		wf_put_row(w->out, (struct wf_bytes){ &play, 1 }, "play this LUT, not the OTP's",
			   &w->language->rows);
	}
	put(w, w->language->array_close);
}

static void put_entry(struct writer *w, const struct wf_writes *parts)
{
	put(w, w->language->entry_open);
	for (size_t i = 0; i < parts->count; i++) {
		w->part = &parts->items[i];
		put(w, w->part->size ? w->language->entry_field : w->language->entry_no_field);
	}
	put(w, w->language->entry_close);
}

static void put_band_table(struct writer *w, const struct wf_writes *parts,
			   const struct wf_buffer *entries)
{
	put(w, w->language->type_open);
	for (size_t i = 0; i < parts->count; i++) {
		w->part = &parts->items[i];
		put(w, w->language->type_field);
	}
	put(w, w->language->type_close);
	put(w, w->language->table_open);
	wf_buffer_puts(w->out, wf_buffer_text(entries));
	put(w, w->language->table_close);
}

static enum wf_status put_waveform(struct writer *w, const struct wf_waveform *waveform,
				   struct wf_buffer *entries, struct wf_error *err)
{
	const bool sequence = w->language->as_sequence;
	struct wf_writes parts = { 0 };
	bool banded = waveform->band_count > 1;

	for (size_t b = 0; b < waveform->band_count; b++) {
		char suffix[16];

		snprintf(suffix, sizeof(suffix), "_%u", (unsigned)b);
		w->band = &waveform->bands[b];
		w->stem = waveform->band_count > 1 ? new_stem(w, w->waveform, suffix) : w->waveform;
		banded = banded || isfinite(w->band->above_c) || isfinite(w->band->upto_c);
		WF_TRY(wf_parts_of(w->exporter, w->band,
				   sequence ? WF_SEPARATE_PARTS : WF_TAIL_OR_PARTS, &parts, err));
		put(w, w->language->band_comment);
		(sequence ? put_sequence : put_arrays)(w, &parts);
		w->out = entries;
		put_entry(w, &parts);
		w->out = w->exporter->out;
	}
	if (banded)
		put_band_table(w, &parts, entries);
	w->part = &no_part;
	return wf_buffer_status(entries, err);
}

enum wf_status wf_export_code(const struct wf_exporter *exporter, struct wf_error *err)
{
	static const struct language *const languages[WF_EXPORT_COUNT] = {
		[WF_EXPORT_C] = &c,
		[WF_EXPORT_PYTHON] = &python,
		[WF_EXPORT_RUST] = &rust,
		[WF_EXPORT_CIRCUITPYTHON] = &circuitpython,
	};
	const struct wf_set *set = exporter->set;
	struct writer w = {
		.exporter = exporter,
		.language = languages[exporter->format],
		.out = exporter->out,
		.waveform = "",
		.stem = "",
		.band = set->waveforms->bands,
		.part = &no_part,
		.stems = calloc(set->waveform_count + wf_set_band_count(set), sizeof(*w.stems)),
	};
	enum wf_status status = WF_OK;

	if (!w.stems)
		return wf_no_memory(err);
	for (size_t i = 0; i < set->waveform_count && status == WF_OK; i++) {
		struct wf_buffer entries = { 0 };

		w.waveform = new_stem(&w, set->waveforms[i].name, "");
		if (i == 0)
			put(&w, w.language->head);
		status = put_waveform(&w, &set->waveforms[i], &entries, err);
		wf_buffer_free(&entries);
	}
	put(&w, w.language->foot);
	free(w.stems);
	return status;
}
