#include "libwf/ink/pulses.h"

/* The level at that frame, and how long it holds from there: 0 frames past the last pulse. */
static struct wf_pulse pulse_at(const struct wf_pulses *table, uint32_t frame)
{
	uint32_t end = 0;

	for (size_t i = 0; i < WF_PULSES_MAX; i++) {
		end += table->pulses[i].frames;
		if (frame < end)
			return (struct wf_pulse){ table->pulses[i].level, end - frame };
	}
	return (struct wf_pulse){ WF_VSS, 0 };
}

/* Until some table changes its level; 0 when all have ended. */
static uint32_t frames_to_next_change(const struct wf_pulses *tables, uint32_t frame)
{
	uint32_t shortest = 0;

	for (size_t table = 0; table < WF_PIXEL_TABLES; table++) {
		const uint32_t frames = pulse_at(&tables[table], frame).frames;

		if (frames > 0 && (shortest == 0 || frames < shortest))
			shortest = frames;
	}
	return shortest;
}

static bool has_group(const struct wf_band *band, size_t group)
{
	const size_t sure = band->chip->sure_groups;

	return group < band->layout->groups[WF_B2B] && (sure == 0 || group < sure);
}

bool wf_pulses_append(struct wf_band *band, const struct wf_pulses tables[WF_PIXEL_TABLES],
		      uint32_t plays)
{
	size_t phase = WF_PHASES * wf_table_length(&band->tables[WF_B2B]);
	uint32_t now = 0, frames;

	if (plays > band->layout->max_plays)
		return false;
	for (; (frames = frames_to_next_change(tables, now)) > 0; now += frames, phase++) {
		if (!has_group(band, phase / WF_PHASES))
			return false;
		if (frames > band->layout->max_frames)
			frames = band->layout->max_frames;
		for (enum wf_table_id table = 0; table <= WF_VCOM; table++) {
			struct wf_group *group = &band->tables[table].groups[phase / WF_PHASES];

			if (!wf_band_has_table(band, table))
				continue;
			group->plays = plays;
			group->phases[phase % WF_PHASES] = (struct wf_phase){
				.frames = frames,
				.level = table == WF_VCOM ? WF_VSS
							  : pulse_at(&tables[table], now).level,
			};
		}
	}
	return true;
}
