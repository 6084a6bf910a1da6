#include <math.h>
#include <stdlib.h>

#include "libwf/analysis/drive.h"
#include "libwf/analysis/timing.h"
#include "libwf/edit/convert/conversion.h"
#include "libwf/edit/convert/pack.h"
#include "libwf/edit/groups.h"

/* Rates this close are within the oscillator's own error, so frame counts are left alone. */
#define NEAR_RATE 0.03
/* The most that rounding may move, as a share of all the time that the tables play. */
#define WORST_ERROR 0.10
#define NO_ERROR 1e-9

enum {
	RATES_MAX = WF_RATE_STEPS_MAX + 1
};

/* A rate that the target might play the band at. */
struct pace {
	int16_t code;
	double error, preference;
};

bool wf_suits_colour_tables(const struct wf_band *band)
{
	const struct wf_table *tables = band->tables;

	if (band->layout->colour_tables)
		return true;
	if (band->kind == WF_COLOUR)
		return wf_same_table(&tables[WF_W2W], &tables[WF_RED]);
	return wf_same_table(&tables[WF_W2W], &tables[WF_B2W]) &&
	       wf_same_table(&tables[WF_W2B], &tables[WF_B2B]);
}

/* The source's table that the target's should play; WF_TABLE_COUNT for none. */
static enum wf_table_id source_table(const struct wf_conversion *conversion, enum wf_table_id t)
{
	const struct wf_band *from = conversion->from;
	const bool has_red = from->kind == WF_COLOUR ||
			     (from->layout->colour_tables && wf_table_frames(from, WF_RED) > 0);

	if (!wf_band_has_table(conversion->to, t))
		return WF_TABLE_COUNT;
	if (from->layout->colour_tables == conversion->to->layout->colour_tables)
		return t;
	if (conversion->to->layout->colour_tables)
		return t == WF_RED && !has_red ? WF_TABLE_COUNT : t;
	if (t == WF_W2B || t == WF_W2W)
		return has_red ? WF_RED : t == WF_W2B ? WF_BLACK : WF_WHITE;
	return t;
}

/* The groups that play, each at the rate in force in it. */
static void gather(const struct wf_conversion *conversion, struct wf_table tables[WF_TABLE_COUNT])
{
	for (enum wf_table_id t = 0; t < WF_TABLE_COUNT; t++) {
		const enum wf_table_id source = source_table(conversion, t);
		const size_t reached =
			source < WF_TABLE_COUNT ? wf_table_reached(conversion->from, source) : 0;
		for (size_t g = 0; g < WF_GROUPS_MAX; g++) {
			struct wf_group *group = &tables[t].groups[g];
			wf_group_clear(group);
			if (g < reached &&
			    wf_group_frames(&conversion->from->tables[source].groups[g]) > 0)
				*group = conversion->from->tables[source].groups[g];
		}
	}
}

static double frame_ratio(double to_hz, double from_hz)
{
	return fabs(to_hz / from_hz - 1) <= NEAR_RATE ? 1 : to_hz / from_hz;
}

/* Recounts the group's frames for another rate. Adds up the seconds played, and those astray. */
static void recount(struct wf_group *group, double from_hz, double to_hz, double seconds[2])
{
	for (size_t p = 0; p < WF_PHASES; p++) {
		struct wf_phase *phase = &group->phases[p];
		const double was = phase->frames / from_hz;
		const double plays = (double)wf_phase_plays(group, p);
		phase->frames = wf_phase_live(group, p)
					? (uint32_t)fmax(1, round(phase->frames *
								  frame_ratio(to_hz, from_hz)))
					: 0;
		seconds[0] += plays * was;
		seconds[1] += plays * fabs(phase->frames / to_hz - was);
	}
	for (size_t pair = 0; pair < WF_PAIRS; pair++)
		if (group->pair_plays[pair] == 0)
			group->pair_plays[pair] = 1;
	group->rate_code = WF_UNSET;
}

/* The tables at one rate. Returns the share of their time that rounding moved. */
static double gather_at(const struct wf_conversion *conversion, double hz,
			struct wf_table tables[WF_TABLE_COUNT])
{
	double seconds[2] = { 0, 0 };

	gather(conversion, tables);
	for (enum wf_table_id t = 0; t < WF_TABLE_COUNT; t++)
		for (size_t g = 0; g < WF_GROUPS_MAX; g++)
			recount(&tables[t].groups[g],
				wf_group_hz(conversion->from, &tables[t].groups[g]), hz, seconds);
	return seconds[0] > 0 ? seconds[1] / seconds[0] : 0;
}

static int most_preferred_first(const void *left, const void *right)
{
	const struct pace *a = left;
	const struct pace *b = right;

	if (a->preference != b->preference)
		return a->preference > b->preference ? -1 : 1;
	return a->code - b->code;
}

/* The target's code for the source's own rate, listed or not; or else the nearest. */
static int16_t closest_code(struct wf_scan scan, double hz)
{
	for (int16_t code = 0; scan.chip->rates.in_lut && code <= scan.chip->rates.last_code;
	     code++)
		if (fabs(wf_rate_hz(scan, code) - hz) < NO_ERROR)
			return code;
	return wf_rate_nearest(scan, hz);
}

/* Exact rates first; among equals, the nearest to the source's. */
static size_t list_paces(const struct wf_conversion *conversion, struct pace paces[RATES_MAX])
{
	const struct wf_scan scan = wf_scan_of(conversion->to);
	const double from_hz = wf_fastest_hz(conversion->from);
	struct wf_table tables[WF_TABLE_COUNT];
	int16_t codes[RATES_MAX] = { closest_code(scan, from_hz) };
	const size_t offered = 1 + wf_rate_steps(scan, codes + 1);
	size_t count = 0;

	for (size_t i = 0; i < offered; i++) {
		const double hz = wf_rate_hz(scan, codes[i]);
		const double distance = fabs(log(hz / from_hz));

		if (i > 0 && codes[i] == codes[0])
			continue;
		if (hz < WF_SLOWEST_HZ && distance > NO_ERROR)
			continue;

		const double error = gather_at(conversion, hz, tables);

		if (error <= WORST_ERROR)
			paces[count++] =
				(struct pace){ codes[i], error,
					       (error < NO_ERROR) - error - distance / 20 };
	}
	qsort(paces, count, sizeof(*paces), most_preferred_first);
	return count;
}

static void remark_on_pace(const struct wf_conversion *conversion, const struct pace *pace)
{
	const double to_hz = wf_rate_hz(wf_scan_of(conversion->to), pace->code);

	for (enum wf_table_id t = 0; t <= WF_VCOM; t++) {
		for (size_t g = 0; g < wf_table_reached(conversion->from, t); g++) {
			const struct wf_group *group = &conversion->from->tables[t].groups[g];
			const double hz = wf_group_hz(conversion->from, group);
			if (wf_group_frames(group) == 0 || fabs(hz - to_hz) < NO_ERROR)
				continue;
			if (pace->error < NO_ERROR)
				wf_conversion_remark(conversion, WF_NOTE,
						     "frames at %.4g Hz are recounted at %.4g Hz, "
						     "for the same time",
						     hz, to_hz);
			else
				wf_conversion_remark(conversion, WF_WARNING,
						     "the rate of %.4g Hz becomes %.4g Hz, and "
						     "phases move by %.2g %% of the time",
						     hz, to_hz, 100 * pace->error);
		}
	}
}

static enum wf_status pack_at_one_rate(const struct wf_conversion *conversion, bool *regrouped,
				       struct wf_error *err)
{
	struct wf_table tables[WF_TABLE_COUNT];
	struct pace paces[RATES_MAX];
	const size_t count = list_paces(conversion, paces);
	enum wf_status status = wf_fail(
		err, WF_UNFIT, 0, "no rate of the %s keeps its phases within %g %% of their time",
		conversion->to->chip->name, 100 * WORST_ERROR);

	for (size_t i = 0; i < count && status == WF_UNFIT; i++) {
		gather_at(conversion, wf_rate_hz(wf_scan_of(conversion->to), paces[i].code),
			  tables);
		conversion->to->rate_code = paces[i].code;
		status = wf_pack(tables, conversion->to, regrouped, err);
		if (status == WF_OK)
			remark_on_pace(conversion, &paces[i]);
	}
	return status;
}

static enum wf_status check_convertible(const struct wf_conversion *conversion,
					struct wf_error *err)
{
	const struct wf_band *from = conversion->from;
	const struct wf_band *to = conversion->to;
	const struct wf_timing timing = wf_band_timing(from, NULL, WF_POWER_NONE);
	const struct wf_chip *chip = to->chip;

	if (wf_level_frames(from, WF_VCOM, WF_FLOAT) > 0 && !chip->vcom_floats)
		return wf_fail(err, WF_UNFIT, 0, "it floats VCOM, which the %s cannot", chip->name);
	if (wf_vcom_swings(from) && !wf_band_has_table(to, WF_VCOM))
		return wf_fail(err, WF_UNFIT, 0, "it swings VCOM, and the %s has no VCOM table",
			       chip->name);
	if ((from->gates_on && (!to->layout->gates_on_bits ||
				to->layout->gates_on_by_pair != from->layout->gates_on_by_pair)) ||
	    from->vcom_high)
		return wf_fail(
			err, WF_UNFIT, 0,
			"it holds all gates on or VCOM high, which has no exact match on the %s",
			chip->name);
	if (conversion->to->layout->colour_tables && !wf_suits_colour_tables(from))
		return wf_fail(err, WF_UNFIT, 0,
			       "it has two different red tables, and the %s has one", chip->name);
	if (!wf_band_has_table(to, WF_BORDER) && !wf_table_rests(from, WF_BORDER))
		wf_conversion_remark(conversion, WF_WARNING,
				     "the %s has no border table, so that is left behind",
				     chip->name);
	if (timing.gates_assumed && !timing.rate_assumed)
		wf_conversion_remark(conversion, WF_WARNING,
				     "its rate depends on the panel's height, taken as %d gates; "
				     "<panel height=\"N\"/> gives the true one",
				     from->chip->gates);
	if (timing.rate_assumed) {
		if (from->chip->rates.in_lut)
			return wf_fail(err, WF_UNFIT, 0,
				       "its frame rate is not known; set one first");
		wf_conversion_remark(conversion, WF_WARNING,
				     "its frame rate is not known, and is taken as %g Hz",
				     wf_fastest_hz(from));
	}
	return WF_OK;
}

/* Sibling chips hold the same bytes. */
static void copy_tables(const struct wf_band *from, struct wf_band *to)
{
	for (enum wf_table_id t = 0; t < WF_TABLE_COUNT; t++)
		to->tables[t] = from->tables[t];
	to->rate_code = from->rate_code;
	to->rate_gates = from->rate_gates ? to->chip->gates : 0;
	to->gates_on = from->gates_on;
	to->vcom_high = from->vcom_high;
	to->unused = from->unused;
}

enum wf_status wf_convert_tables(const struct wf_conversion *conversion, struct wf_error *err)
{
	const struct wf_band *from = conversion->from;
	struct wf_band *to = conversion->to;
	bool regrouped = false;

	if (from->layout == to->layout) {
		copy_tables(from, to);
		return wf_band_fits(to, err);
	}
	WF_TRY(check_convertible(conversion, err));
	WF_TRY(pack_at_one_rate(conversion, &regrouped, err));
	if (regrouped && from->gates_on)
		return wf_fail(
			err, WF_UNFIT, 0,
			"it holds all gates on in groups that the %s cannot keep as they are",
			to->chip->name);
	to->gates_on = from->gates_on;
	if (regrouped)
		wf_conversion_remark(conversion, WF_NOTE,
				     "the same frames are laid out in other groups");
	if (to->layout->colour_tables && !from->layout->colour_tables && from->kind != WF_COLOUR)
		wf_conversion_remark(
			conversion, WF_NOTE,
			"in display mode 1 the %s takes RAM 0x26 as red: firmware must "
			"clear or bypass that plane",
			to->chip->name);
	return wf_band_fits(to, err);
}
