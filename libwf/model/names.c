#include "libwf/model/names.h"

#include <math.h>
#include <stdio.h>

#include "libwf/base/words.h"

const char *const wf_kind_names[WF_KIND_COUNT] = { "full", "partial", "grey", "colour" };
const char *const wf_level_names[WF_LEVEL_COUNT] = { "vss", "vsh1", "vsl", "vsh2", "float" };
const enum wf_table_id wf_table_order[WF_TABLE_COUNT] = { WF_W2W, WF_B2W,  WF_W2B,
							  WF_B2B, WF_VCOM, WF_BORDER };

static const char *const transition_names[WF_TABLE_COUNT] = { "b2b", "b2w",  "w2b",
							      "w2w", "vcom", "border" };
/* On an SSD1680 a red pixel takes one of two tables, by its bit in the black/white plane. */
static const char *const colour_names[WF_TABLE_COUNT] = { "black", "white", "red",
							  "red2",  "vcom",  "border" };
/* Drivers disagree on which grey is which, so the name gives only the two RAM bits. */
static const char *const grey_names[WF_TABLE_COUNT] = { "ram00", "ram01", "ram10",
							"ram11", "vcom",  "border" };

enum wf_status wf_kind_parse(const char *text, enum wf_kind *kind, struct wf_error *err)
{
	size_t index;

	if (wf_same_word(text, "gray"))
		index = WF_GREY;
	else if (wf_same_word(text, "color"))
		index = WF_COLOUR;
	else
		WF_TRY(wf_choose(text, wf_kind_names, WF_KIND_COUNT, "kind", 0, &index, err));
	*kind = (enum wf_kind)index;
	return WF_OK;
}

enum wf_status wf_level_parse(const char *text, enum wf_level *level, struct wf_error *err)
{
	static const char *const words[] = { "vss", "vsh1", "vsl", "vsh2", "float",
					     "gnd", "vdh",  "vdl", "vdhr" };
	size_t index;

	WF_TRY(wf_choose(text, words, WF_COUNT(words), "level", 0, &index, err));
	*level = (enum wf_level)(index % WF_LEVEL_COUNT);
	return WF_OK;
}

static const char *const *names_of(const struct wf_band *band)
{
	if (band->layout->colour_tables || (band->kind == WF_COLOUR && band->layout->one_timeline))
		return colour_names;
	return band->kind == WF_GREY ? grey_names : transition_names;
}

const char *wf_table_name(const struct wf_band *band, enum wf_table_id table)
{
	return wf_band_has_table(band, table) ? names_of(band)[table] : NULL;
}

unsigned wf_tables_named(const struct wf_band *band, const char *name)
{
	const char *const *own = names_of(band);

	if (own == colour_names && wf_band_has_table(band, WF_W2W) && wf_same_word(name, "red"))
		return 1U << WF_RED | 1U << WF_W2W;
	for (enum wf_table_id table = 0; table < WF_TABLE_COUNT; table++) {
		if (!wf_band_has_table(band, table))
			continue;
		if (wf_same_word(name, own[table]))
			return 1U << table;
		if (own == grey_names && wf_same_word(name, transition_names[table]))
			return 1U << table;
	}
	if (own == transition_names && wf_same_word(name, "black"))
		return 1U << WF_B2B | 1U << WF_W2B;
	if (own == transition_names && wf_same_word(name, "white"))
		return 1U << WF_B2W | 1U << WF_W2W;
	return 0;
}

struct wf_label wf_range_label(double above_c, double upto_c)
{
	struct wf_label label = { "any temperature" };

	if (isfinite(above_c) && isfinite(upto_c))
		snprintf(label.text, sizeof(label.text), "%.7g to %.7g C", above_c, upto_c);
	else if (isfinite(upto_c))
		snprintf(label.text, sizeof(label.text), "up to %.7g C", upto_c);
	else if (isfinite(above_c))
		snprintf(label.text, sizeof(label.text), "above %.7g C", above_c);
	return label;
}

struct wf_label wf_band_label(const struct wf_band *band)
{
	const struct wf_label range = wf_range_label(band->above_c, band->upto_c);
	struct wf_label label = range;

	if (band->id[0])
		snprintf(label.text, sizeof(label.text), "%s, %.60s", band->id, range.text);
	return label;
}
