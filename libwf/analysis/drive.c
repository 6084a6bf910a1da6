#include "libwf/analysis/drive.h"

#include <math.h>
#include <stdio.h>

#include "libwf/analysis/timing.h"
#include "libwf/analysis/walk.h"
#include "libwf/model/names.h"

double wf_stated_volts(const struct wf_band *band, enum wf_supply supply)
{
	const bool mirror = supply == WF_SUPPLY_VSL && band->chip->vsl_mirrors_vsh1;
	const int16_t code = band->voltage_codes[mirror ? WF_SUPPLY_VSH1 : supply];
	double volts = NAN;

	if (code != WF_UNSET)
		wf_voltage_of(band->chip, supply, (uint8_t)code, &volts);
	return volts;
}

double wf_supply_volts(const struct wf_band *band, enum wf_supply supply)
{
	double volts = wf_stated_volts(band, supply);

	if (isnan(volts))
		wf_voltage_of(band->chip, supply, band->chip->voltages[supply].reset_code, &volts);
	return isnan(volts) ? 0 : volts;
}

double wf_level_volts(const struct wf_band *band, enum wf_level level)
{
	const enum wf_supply supply = wf_level_supply(level);

	return supply == WF_SUPPLY_COUNT ? 0 : wf_supply_volts(band, supply);
}

enum wf_supply wf_level_supply(enum wf_level level)
{
	static const enum wf_supply supplies[WF_LEVEL_COUNT] = {
		[WF_VSS] = WF_SUPPLY_COUNT, [WF_VSH1] = WF_SUPPLY_VSH1,	  [WF_VSL] = WF_SUPPLY_VSL,
		[WF_VSH2] = WF_SUPPLY_VSH2, [WF_FLOAT] = WF_SUPPLY_COUNT,
	};

	return supplies[level];
}

struct rails {
	double volts[WF_LEVEL_COUNT];
};

static struct rails rails_of(const struct wf_band *band)
{
	struct rails rails;

	for (enum wf_level level = 0; level < WF_LEVEL_COUNT; level++)
		rails.volts[level] = wf_level_volts(band, level);
	return rails;
}

bool wf_drive_is_weak(double volts, double vsh1_volts)
{
	return volts > 0 && volts < 0.75 * vsh1_volts;
}

bool wf_vcom_swings(const struct wf_band *band)
{
	return wf_level_frames(band, WF_VCOM, WF_VSH1) || wf_level_frames(band, WF_VCOM, WF_VSL);
}

/* One table with its repeats kept, less a VCOM table of the same timeline if one is given. */
static void fold(const struct wf_band *band, enum wf_table_id table, const struct wf_table *vcom,
		 struct wf_drive *drive)
{
	const struct rails rails = rails_of(band);
	const size_t reached = wf_table_reached(band, table);

	drive->count = 0;
	for (size_t g = 0; g < reached; g++) {
		const struct wf_group *group = &band->tables[table].groups[g];
		struct wf_drive_group *out = &drive->groups[drive->count];

		if (wf_group_frames(group) == 0)
			continue;
		*out = (struct wf_drive_group){ .pair_plays = { 1, 1 }, .plays = group->plays };
		for (size_t p = 0; p < WF_PHASES; p++) {
			if (!group->pair_plays[p / 2] || !group->phases[p].frames)
				continue;
			out->pair_plays[p / 2] = group->pair_plays[p / 2];
			out->seconds[p] = group->phases[p].frames / wf_group_hz(band, group);
			out->volts[p] = rails.volts[group->phases[p].level];
			if (vcom)
				out->volts[p] -= rails.volts[vcom->groups[g].phases[p].level];
		}
		drive->count++;
	}
}

/* Tables with timelines of their own run at one rate, so they can be merged by frames. */
static bool merge(const struct wf_band *band, enum wf_table_id table, struct wf_drive *drive)
{
	const struct rails rails = rails_of(band);
	const double hz = wf_group_hz(band, &band->tables[table].groups[0]);
	struct wf_walk source = wf_walk_start(band, table);
	struct wf_walk vcom = wf_walk_start(band, WF_VCOM);
	size_t runs = 0;

	for (; source.frames_left || vcom.frames_left; runs++) {
		uint32_t frames = source.frames_left;

		if (runs == (size_t)WF_DRIVE_GROUPS_MAX * WF_PHASES)
			return false;
		if (!frames || (vcom.frames_left && vcom.frames_left < frames))
			frames = vcom.frames_left;

		struct wf_drive_group *out = &drive->groups[runs / WF_PHASES];
		if (runs % WF_PHASES == 0)
			*out = (struct wf_drive_group){ .pair_plays = { 1, 1 }, .plays = 1 };
		out->seconds[runs % WF_PHASES] = frames / hz;
		out->volts[runs % WF_PHASES] = rails.volts[wf_walk_advance(&source, frames)] -
					       rails.volts[wf_walk_advance(&vcom, frames)];
	}
	drive->count = (runs + WF_PHASES - 1) / WF_PHASES;
	return true;
}

void wf_band_drive(const struct wf_band *band, enum wf_table_id table, struct wf_drive *drive)
{
	const struct wf_table *vcom = &band->tables[WF_VCOM];

	drive->exact = true;
	if (table == WF_VCOM || !wf_vcom_swings(band)) {
		fold(band, table, NULL, drive);
	} else if (wf_same_timeline(&band->tables[table], vcom)) {
		fold(band, table, vcom, drive);
	} else if (!merge(band, table, drive)) {
		fold(band, table, NULL, drive);
		drive->exact = false;
	}
}

void wf_source_drive(const struct wf_band *band, enum wf_table_id table, struct wf_drive *drive)
{
	drive->exact = true;
	fold(band, table, NULL, drive);
}

static double table_volt_seconds(const struct wf_band *band, const struct rails *rails,
				 enum wf_table_id table)
{
	const size_t reached = wf_table_reached(band, table);
	double sum = 0;

	for (size_t g = 0; g < reached; g++) {
		const struct wf_group *group = &band->tables[table].groups[g];
		double volt_frames = 0;

		for (size_t p = 0; p < WF_PHASES; p++)
			volt_frames += rails->volts[group->phases[p].level] *
				       (double)(group->phases[p].frames * wf_phase_plays(group, p));
		if (volt_frames != 0)
			sum += volt_frames / wf_group_hz(band, group);
	}
	return sum;
}

double wf_net_volt_seconds(const struct wf_band *band, enum wf_table_id table)
{
	const struct rails rails = rails_of(band);
	const double swing = table_volt_seconds(band, &rails, WF_VCOM);
	const double net =
		table == WF_VCOM ? swing : table_volt_seconds(band, &rails, table) - swing;

	return fabs(net) < 1e-9 ? 0 : net;
}

/* A stretch of drive: its sum, and the extremes of the running sum within it. */
struct excursion {
	double sum, low, high;
};

static struct excursion followed_by(struct excursion a, struct excursion b)
{
	return (struct excursion){ a.sum + b.sum, fmin(a.low, a.sum + b.low),
				   fmax(a.high, a.sum + b.high) };
}

/* The extremes lie in the first play or the last. */
static struct excursion repeated(struct excursion a, uint32_t plays)
{
	const double before_last = a.sum * (plays - 1);

	return (struct excursion){ a.sum * plays, a.low + fmin(0, before_last),
				   a.high + fmax(0, before_last) };
}

static struct wf_charge charge_of(const struct wf_drive *drive)
{
	struct excursion all = { 0 };
	double peak_volts = 0;

	for (const struct wf_drive_group *g = drive->groups; g < drive->groups + drive->count;
	     g++) {
		struct excursion pairs[WF_PAIRS] = { 0 };

		for (size_t p = 0; p < WF_PHASES; p++) {
			const double charge = g->volts[p] * g->seconds[p];
			const struct excursion phase = { charge, fmin(charge, 0), fmax(charge, 0) };

			pairs[p / 2] = followed_by(pairs[p / 2], phase);
			peak_volts = fmax(peak_volts, fabs(g->volts[p]));
		}
		all = followed_by(all, repeated(followed_by(repeated(pairs[0], g->pair_plays[0]),
							    repeated(pairs[1], g->pair_plays[1])),
						g->plays));
	}
	return (struct wf_charge){ all.sum, fabs(fmax(all.high, -all.low)), peak_volts,
				   drive->exact };
}

struct wf_charge wf_table_charge(const struct wf_band *band, enum wf_table_id table)
{
	struct wf_drive drive;

	wf_band_drive(band, table, &drive);
	struct wf_charge charge = charge_of(&drive);
	if (!drive.exact) {
		wf_band_drive(band, WF_VCOM, &drive);
		const struct wf_charge swing = charge_of(&drive);
		charge.peak_volt_seconds += swing.peak_volt_seconds;
		charge.peak_volts += swing.peak_volts;
	}
	charge.net_volt_seconds = wf_net_volt_seconds(band, table);
	return charge;
}

static double slowest_hz(const struct wf_band *band)
{
	double hz = INFINITY;

	for (size_t g = 0; g < WF_GROUPS_MAX; g++)
		if (wf_group_frames(&band->tables[0].groups[g]))
			hz = fmin(hz, wf_group_hz(band, &band->tables[0].groups[g]));
	return isinf(hz) ? wf_group_hz(band, &band->tables[0].groups[0]) : hz;
}

size_t wf_band_cycles(const struct wf_band *band, struct wf_cycle cycles[WF_CYCLES_MAX])
{
	const double strongest = fmax(wf_level_volts(band, WF_VSH1), -wf_level_volts(band, WF_VSL));
	const double frame_volt_seconds = strongest / slowest_hz(band);
	const bool differential = band->kind == WF_PARTIAL && !band->layout->colour_tables;
	size_t count = 0;

	for (size_t i = 0; i < WF_PIXEL_TABLES; i++) {
		const enum wf_table_id table = wf_table_order[i];
		struct wf_cycle *cycle = &cycles[count];

		if (!wf_band_has_table(band, table) || (differential && table == WF_W2B))
			continue;
		*cycle = (struct wf_cycle){
			.tables = 1U << table,
			.updates = 1,
			.net_volt_seconds = wf_net_volt_seconds(band, table),
			.frame_volt_seconds = frame_volt_seconds,
		};
		snprintf(cycle->name, sizeof(cycle->name), "%s", wf_table_name(band, table));
		if (differential && table == WF_B2W) {
			snprintf(cycle->name, sizeof(cycle->name), "b2w+w2b");
			cycle->tables |= 1U << WF_W2B;
			cycle->updates = 2;
			cycle->net_volt_seconds += wf_net_volt_seconds(band, WF_W2B);
		}
		count++;
	}
	return count;
}
