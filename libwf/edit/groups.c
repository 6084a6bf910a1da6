#include "libwf/edit/groups.h"

#include <string.h>

#include "libwf/codec/lut.h"

bool wf_open_group(struct wf_band *band, enum wf_table_id table, size_t at)
{
	struct wf_group *groups = band->tables[table].groups;
	size_t end = band->layout->groups[table];

	/* Where an empty group is only skipped, one in the middle can give up its place. */
	const bool gaps_yield = !band->layout->stops_at_silence && band->gates_on == 0;
	while (gaps_yield && end > at && !wf_group_empty(&groups[end - 1]))
		end--;
	if (end <= at || !wf_group_empty(&groups[end - 1]))
		return false;
	memmove(&groups[at + 1], &groups[at], (end - 1 - at) * sizeof(*groups));
	wf_group_clear(&groups[at]);
	return true;
}

void wf_close_group(struct wf_band *band, enum wf_table_id table, size_t at)
{
	struct wf_group *groups = band->tables[table].groups;
	const size_t last = band->layout->groups[table] - 1U;

	memmove(&groups[at], &groups[at + 1], (last - at) * sizeof(*groups));
	wf_group_clear(&groups[last]);
}

static uint32_t shift_flags(uint32_t flags, size_t at, size_t width, int direction)
{
	const uint32_t before = (UINT32_C(1) << (at * width)) - 1;
	const uint32_t moved = direction > 0 ? (flags & ~before) << width : flags >> width;

	return (flags & before) | (moved & ~before);
}

void wf_shift_group_flags(struct wf_band *band, size_t at, int direction)
{
	const size_t width = band->chip->family == WF_FAMILY_SSD ? WF_PAIRS : 1;

	band->gates_on =
		shift_flags(band->gates_on, at, width, direction) & band->layout->gates_on_bits;
	band->vcom_high = (uint8_t)(shift_flags(band->vcom_high, at, 1, direction) &
				    band->layout->vcom_high_bits);
}

bool wf_phase_live(const struct wf_group *group, size_t phase)
{
	return group->phases[phase].frames > 0 && wf_phase_plays(group, phase) > 0;
}
