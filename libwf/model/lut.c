/* What the codecs share: the tail of voltages, and the bytes that play no part. */
#include "libwf/model/lut.h"

#include <string.h>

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

size_t wf_lut_least_size(const struct wf_layout *layout)
{
	const struct wf_lut_register *last = &layout->registers[layout->register_count - 1];

	return last->optional ? last->offset : layout->size;
}

size_t wf_lut_stated_size(const struct wf_layout *layout)
{
	size_t tail = layout->tail_size;

	while (tail > 0 && layout->tail[tail - 1] == WF_CODE_RESET)
		tail--;
	return layout->size + tail;
}

bool wf_lut_size_whole(const struct wf_layout *layout, size_t size)
{
	return size == wf_lut_least_size(layout) || size == layout->size ||
	       size == wf_lut_stated_size(layout) ||
	       size == (size_t)layout->size + layout->tail_size;
}

bool wf_lut_size_fits(const struct wf_layout *layout, size_t size)
{
	return size == wf_lut_least_size(layout) ||
	       (size >= layout->size && size <= (size_t)layout->size + layout->tail_size);
}

/* The bits of a byte in the tail that the band decides. */
static uint8_t live_in_tail(unsigned code)
{
	if (code == WF_CODE_RESET)
		return 0;
	return code == WF_CODE_RATE_HIGH ? 0x7F : 0xFF;
}

static void decode_tail(const uint8_t *bytes, size_t size, struct wf_band *band)
{
	for (size_t at = band->layout->size; at < size; at++) {
		const unsigned code = band->layout->tail[at - band->layout->size];

		wf_band_set_code(band, code, bytes[at]);
		band->unused.given[at] = code == WF_CODE_RESET || (bytes[at] & ~live_in_tail(code));
		band->unused.value[at] = band->unused.given[at] ? bytes[at] : 0;
	}
}

/* Whether the bytes from there to the LUT's end are zeros that the band does not insist on. */
static bool holds_nothing(const struct wf_band *band, const uint8_t *bytes, size_t from)
{
	for (size_t at = from; at < band->layout->size; at++)
		if (bytes[at] || band->unused.given[at])
			return false;
	return true;
}

void wf_lut_decode(const uint8_t *bytes, size_t size, struct wf_band *band)
{
	const struct wf_layout *layout = band->layout;
	const size_t least = wf_lut_least_size(layout);
	uint8_t padded[WF_LUT_MAX] = { 0 };

	memcpy(padded, bytes, size);
	layout->decode(padded, band);
	if (layout->rate_per_group)
		band->rate_code = usual_rate(&band->tables[0]);
	for (size_t table = 0; table < WF_TABLE_COUNT; table++)
		for (size_t g = 0; g < layout->groups[table]; g++)
			tidy_group(&band->tables[table].groups[g], band->rate_code);
	keep_unused(padded, band);
	/* An optional register that was sent empty will be sent again. */
	if (least < layout->size && size > least && holds_nothing(band, padded, least))
		band->unused.given[least] = true;
	decode_tail(padded, size, band);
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

	if (holds_nothing(band, lut->bytes, wf_lut_least_size(layout)))
		lut->size = wf_lut_least_size(layout);
	for (size_t i = 0; i < layout->tail_size; i++, lut->size++) {
		const unsigned code = layout->tail[i];
		const int16_t value = wf_band_code(band, code);
		const uint8_t kept = band->unused.value[lut->size] & ~live_in_tail(code);

		if (code == WF_CODE_RESET ? !band->unused.given[lut->size] : value == WF_UNSET)
			break;
		lut->bytes[lut->size] = (uint8_t)((value & live_in_tail(code)) | kept);
	}
	return WF_OK;
}
