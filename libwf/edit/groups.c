#include "libwf/edit/groups.h"

#include <math.h>
#include <string.h>

#include "libwf/analysis/timing.h"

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

static uint32_t shift_flags(uint32_t flags, uint32_t bits, size_t at, size_t width, int direction)
{
	const uint32_t all = (UINT32_C(1) << bits) - 1;
	const uint32_t before = (UINT32_C(1) << (at * width)) - 1;
	const uint32_t moved = direction > 0 ? (flags & ~before) << width : flags >> width;

	return (flags & before) | (moved & ~before & all);
}

void wf_shift_group_flags(struct wf_band *band, size_t at, int direction)
{
	const struct wf_layout *layout = band->layout;
	const size_t width = layout->gates_on_by_pair ? WF_PAIRS : 1;

	band->gates_on = shift_flags(band->gates_on, layout->gates_on_bits, at, width, direction);
	band->vcom_high =
		(uint8_t)shift_flags(band->vcom_high, layout->vcom_high_bits, at, 1, direction);
}

double wf_fastest_hz(const struct wf_band *band)
{
	const struct wf_group plain = { .rate_code = WF_UNSET };
	double hz = 0;

	for (size_t g = 0; g < WF_GROUPS_MAX && band->layout->rate_per_group; g++)
		if (!wf_group_empty(&band->tables[0].groups[g]))
			hz = fmax(hz, wf_group_hz(band, &band->tables[0].groups[g]));
	return hz > 0 ? hz : wf_group_hz(band, &plain);
}

void wf_forget_lines(struct wf_band *band)
{
	for (enum wf_table_id t = 0; t < WF_TABLE_COUNT; t++) {
		for (size_t g = 0; g < WF_GROUPS_MAX; g++) {
			band->tables[t].groups[g].line = 0;
			for (size_t p = 0; p < WF_PHASES; p++)
				band->tables[t].groups[g].phases[p].line = 0;
		}
	}
}

void wf_make_copy(struct wf_band *band)
{
	band->id[0] = '\0';
	band->slot = WF_UNSET;
	band->line = 0;
	wf_forget_lines(band);
}

double wf_tidy_scale(double scale, int digits)
{
	const double shift = pow(10, fmax(0, digits - 1 - floor(log10(scale))));

	return round(scale * shift) / shift;
}
