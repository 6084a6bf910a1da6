/* What the codecs share: the tail of voltages, and the bytes that play no part. */
#include "libwf/model/lut.h"

#include "libwf/model/levels.h"

/* Unused bytes this close together are kept as one run, which reads better. */
enum {
	RUN_GAP = 7
};

/* The rate of the most groups that have frames, or of the first group if none has. */
static int16_t usual_rate(const struct wf_table *table)
{
	int16_t usual = table->groups[0].rate_code;
	size_t most = 0;

	for (size_t g = 0; g < WF_GROUPS_MAX; g++) {
		size_t count = 0;

		for (size_t other = g; other < WF_GROUPS_MAX; other++)
			count += !wf_group_empty(&table->groups[other]) &&
				 table->groups[other].rate_code == table->groups[g].rate_code;
		if (count > most) {
			most = count;
			usual = table->groups[g].rate_code;
		}
	}
	return usual;
}

/* Resets the fields that no frame depends on. */
static void tidy_group(struct wf_group *group, int16_t band_rate)
{
	for (size_t p = 0; p < WF_PHASES; p++)
		if (!group->phases[p].frames)
			group->phases[p].level = WF_VSS;
	for (size_t pair = 0; pair < WF_PAIRS; pair++)
		if (wf_pair_empty(group, pair))
			group->pair_plays[pair] = 1;
	if (wf_group_empty(group))
		wf_group_clear(group);
	if (group->rate_code == band_rate)
		group->rate_code = WF_UNSET;
}

static void keep_unused(const uint8_t *bytes, struct wf_band *band)
{
	uint8_t plain[WF_LUT_MAX] = { 0 };
	uint8_t live[WF_LUT_MAX] = { 0 };
	size_t run_end = 0;

	band->layout->encode(band, plain, live);
	for (size_t i = 0; i < band->layout->size; i++) {
		if (plain[i] == bytes[i])
			continue;
		for (size_t at = run_end && i - run_end < RUN_GAP ? run_end : i; at <= i; at++) {
			band->unused.given[at] = true;
			band->unused.value[at] = bytes[at];
		}
		run_end = i + 1;
	}
}

bool wf_lut_is_split(const struct wf_chip *chip)
{
	return chip->layouts[0]->register_count > 1;
}

void wf_lut_decode(const uint8_t *bytes, size_t size, struct wf_band *band)
{
	const struct wf_layout *layout = band->layout;
	const uint8_t *tail = bytes + layout->size;

	layout->decode(bytes, band);
	if (layout->rate_per_group)
		band->rate_code = usual_rate(&band->tables[0]);
	for (size_t table = 0; table < WF_TABLE_COUNT; table++)
		for (size_t g = 0; g < layout->groups[table]; g++)
			tidy_group(&band->tables[table].groups[g], band->rate_code);
	keep_unused(bytes, band);

	for (size_t i = 0; i < size - layout->size; i++)
		wf_band_set_code(band, layout->tail[i], tail[i]);
}

int16_t wf_band_end_code(const struct wf_band *band)
{
	if (band->end_code == WF_UNSET && wf_code_place(band->chip, WF_CODE_END, NULL) &&
	    band->voltage_codes[WF_SUPPLY_VGH] != WF_UNSET)
		return WF_END_NORMAL;
	return band->end_code;
}

enum wf_status wf_lut_encode(const struct wf_band *band, struct wf_lut *lut, struct wf_error *err)
{
	const struct wf_layout *layout = band->layout;
	uint8_t live[WF_LUT_MAX] = { 0 };

	WF_TRY(wf_band_fits(band, err));
	*lut = (struct wf_lut){ .size = layout->size };
	layout->encode(band, lut->bytes, live);
	for (size_t i = 0; i < layout->size; i++)
		if (band->unused.given[i])
			lut->bytes[i] = (uint8_t)((lut->bytes[i] & live[i]) |
						  (band->unused.value[i] & ~live[i]));

	for (size_t i = 0; i < layout->tail_size && wf_band_code(band, layout->tail[i]) != WF_UNSET;
	     i++)
		lut->bytes[lut->size++] = (uint8_t)wf_band_code(band, layout->tail[i]);
	return WF_OK;
}
