#include "libwf/analysis/timing.h"

#include <math.h>
#include <stdio.h>

#include "libwf/model/lut.h"

const char *const wf_power_names[WF_POWER_COUNT] = { "none", "on", "cycle" };

int16_t wf_group_rate_code(const struct wf_band *band, const struct wf_group *group)
{
	if (group->rate_code != WF_UNSET)
		return group->rate_code;
	return band->rate_code;
}

static double known_hz(const struct wf_band *band, const struct wf_group *group)
{
	const int16_t code = wf_group_rate_code(band, group);

	return code == WF_UNSET ? 0 : wf_rate_hz(wf_scan_of(band), code);
}

double wf_assumed_hz(const struct wf_band *band)
{
	const double hz = wf_rate_hz(wf_scan_of(band), wf_rate_after_reset(band->chip));

	return hz > 0 ? hz : WF_ASSUMED_HZ;
}

struct wf_code_text wf_assumed_rate(const struct wf_band *band)
{
	const struct wf_timing timing = wf_band_timing(band, NULL, WF_POWER_NONE);
	struct wf_code_text out = { "" };
	int used = 0;

	if (timing.rate_assumed)
		used = snprintf(out.text, sizeof(out.text), "%.3g Hz", wf_assumed_hz(band));
	if (timing.gates_assumed)
		snprintf(out.text + used, sizeof(out.text) - (size_t)used, "%s%u gates",
			 used ? ", " : "", band->chip->gates);
	return out;
}

double wf_group_hz(const struct wf_band *band, const struct wf_group *group)
{
	const double hz = known_hz(band, group);

	return hz > 0 ? hz : wf_assumed_hz(band);
}

uint64_t wf_table_frames(const struct wf_band *band, enum wf_table_id table)
{
	const size_t reached = wf_table_reached(band, table);
	uint64_t frames = 0;

	for (size_t g = 0; g < reached; g++)
		frames += wf_group_frames(&band->tables[table].groups[g]);
	return frames;
}

uint64_t wf_level_frames(const struct wf_band *band, enum wf_table_id table, enum wf_level level)
{
	const size_t reached = wf_table_reached(band, table);
	uint64_t frames = 0;

	for (size_t g = 0; g < reached; g++) {
		const struct wf_group *group = &band->tables[table].groups[g];

		for (size_t p = 0; p < WF_PHASES; p++)
			if (group->phases[p].level == level)
				frames += group->phases[p].frames * wf_phase_plays(group, p);
	}
	return frames;
}

bool wf_table_rests(const struct wf_band *band, enum wf_table_id table)
{
	return wf_level_frames(band, table, WF_VSS) == wf_table_frames(band, table);
}

double wf_table_ms(const struct wf_band *band, enum wf_table_id table)
{
	const size_t reached = wf_table_reached(band, table);
	double ms = 0;

	for (size_t g = 0; g < reached; g++) {
		const struct wf_group *group = &band->tables[table].groups[g];

		ms += 1000.0 * (double)wf_group_frames(group) / wf_group_hz(band, group);
	}
	return ms;
}

static bool rate_assumed(const struct wf_band *band, enum wf_table_id table)
{
	for (size_t g = 0; g < WF_GROUPS_MAX; g++) {
		const struct wf_group *group = &band->tables[table].groups[g];

		if (wf_group_frames(group) && known_hz(band, group) == 0)
			return true;
	}
	return false;
}

static struct wf_overheads overheads_of(const struct wf_chip *chip, const struct wf_panel *panel)
{
	struct wf_overheads costs = chip->overheads;

	if (panel && !isnan(panel->clock))
		costs.clock = panel->clock;
	if (panel && !isnan(panel->power_on_ms))
		costs.power_on_ms = panel->power_on_ms;
	if (panel && !isnan(panel->power_off_ms)) {
		costs.power_off_ms = panel->power_off_ms;
		costs.power_off_frames = 0;
	}
	return costs;
}

struct wf_timing wf_band_timing(const struct wf_band *band, const struct wf_panel *panel,
				enum wf_power power)
{
	const struct wf_overheads costs = overheads_of(band->chip, panel);
	const double frame_ms = 1000 * costs.clock / wf_group_hz(band, &band->tables[0].groups[0]);
	struct wf_timing timing = { 0 };
	enum wf_table_id longest = 0;

	/* The longest table sets the time, even when it outlasts the VCOM table. */
	for (enum wf_table_id table = 0; table < WF_TABLE_COUNT; table++) {
		const uint64_t frames = wf_table_frames(band, table);

		if (frames > timing.frames) {
			timing.frames = frames;
			longest = table;
		}
	}
	timing.drive_ms = wf_table_ms(band, longest);
	timing.rate_assumed = rate_assumed(band, longest);
	timing.gates_assumed = band->chip->rates.by_gates && !band->gates;
	timing.clock_ms = timing.drive_ms * (costs.clock - 1);
	/* A chip that has an end option adds its end frames only under the normal one. */
	if (!wf_code_place(band->chip, WF_CODE_END, NULL) ||
	    wf_band_end_code(band) == WF_END_NORMAL)
		timing.end_ms = costs.end_ms + costs.end_frames * frame_ms;
	if (power != WF_POWER_NONE)
		timing.power_on_ms = costs.power_on_ms;
	if (power == WF_POWER_CYCLE)
		timing.power_off_ms = costs.power_off_ms + costs.power_off_frames * frame_ms;
	timing.refresh_ms = timing.power_on_ms + timing.drive_ms + timing.clock_ms + timing.end_ms +
			    timing.power_off_ms;
	return timing;
}

double wf_energy_mj(const struct wf_panel *panel, const struct wf_timing *timing)
{
	return panel->current_ma * panel->supply_volts * timing->refresh_ms / 1000;
}
