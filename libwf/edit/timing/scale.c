#include "libwf/edit/timing/scale.h"

#include <math.h>
#include <string.h>

#include "libwf/analysis/timing.h"
#include "libwf/edit/groups.h"
#include "libwf/edit/timing/spill.h"

/* Within this share of the wanted time, or a frame, a result is near enough to look no further. */
#define NEAR 0.1
/* A result further than this share from the wanted time is not what was asked for. */
#define TIME_TOLERANCE 0.25
/* In a very short band, plain rounding by so few frames may go twice as far. */
#define FEW_FRAMES 3
/* An uncancelled frame that is more of the band than this is its drive, and must scale. */
#define TOUCH_UP_SHARE 0.2

enum {
	RATES_MAX = 1 + WF_RATE_STEPS_MAX
};

/* What is asked, and what is known of the band as it was. */
struct scaling {
	const struct wf_band *source;
	double factor;
	double wanted_ms;
	double frames;
	double hz; /* of its fastest group */
	bool rate_known;
	bool near_only; /* the first search passes over results that are merely tolerable */
	size_t cycle_count;
	struct wf_cycle cycles[WF_CYCLES_MAX];
};

/* In the order of how far an attempt got. */
enum outcome {
	TOO_LONG,
	TOO_COARSE,
	UNBALANCED,
	SCALED
};

static void start_scaling(struct scaling *scaling, const struct wf_band *band, double factor)
{
	const struct wf_timing timing = wf_band_timing(band, NULL, WF_POWER_NONE);

	*scaling = (struct scaling){ .source = band,
				     .factor = factor,
				     .wanted_ms = timing.drive_ms * factor,
				     .frames = (double)timing.frames,
				     .hz = wf_fastest_hz(band),
				     .rate_known = !timing.rate_assumed,
				     .near_only = true };
	scaling->cycle_count = wf_band_cycles(band, scaling->cycles);
}

static void move_rate(struct wf_scan scan, int16_t *code, double ratio)
{
	if (*code != WF_UNSET && wf_rate_hz(scan, *code) > 0)
		*code = wf_rate_nearest(scan, wf_rate_hz(scan, *code) * ratio);
}

static void move_rates(struct wf_band *band, double ratio)
{
	move_rate(wf_scan_of(band), &band->rate_code, ratio);
	for (enum wf_table_id t = 0; t < WF_TABLE_COUNT; t++)
		for (size_t g = 0; g < band->layout->groups[t]; g++)
			move_rate(wf_scan_of(band), &band->tables[t].groups[g].rate_code, ratio);
}

/* The exact frames for each phase that plays, at the rates that `band` now has. */
static void want_frames(const struct scaling *scaling, const struct wf_band *band,
			struct wf_wanted *wanted)
{
	for (enum wf_table_id t = 0; t < WF_TABLE_COUNT; t++) {
		const size_t reached = wf_table_reached(band, t);
		for (size_t g = 0; g < reached; g++) {
			const struct wf_group *group = &scaling->source->tables[t].groups[g];
			const double ratio = wf_group_hz(band, &band->tables[t].groups[g]) /
					     wf_group_hz(scaling->source, group);
			for (size_t p = 0; p < WF_PHASES; p++)
				if (wf_phase_live(group, p))
					wanted->frames[t][g][p] =
						group->phases[p].frames * scaling->factor * ratio;
		}
	}
}

static void round_frames(struct wf_band *band, const struct wf_wanted *wanted)
{
	for (enum wf_table_id t = 0; t < WF_TABLE_COUNT; t++) {
		for (size_t g = 0; g < band->layout->groups[t]; g++) {
			for (size_t p = 0; p < WF_PHASES; p++) {
				const double frames = wanted->frames[t][g][p];
				if (frames > 0)
					band->tables[t].groups[g].phases[p].frames =
						frames < 1 ? 1 : (uint32_t)(frames + 0.5);
			}
		}
	}
}

static bool on_time(const struct scaling *scaling, const struct wf_band *band)
{
	const double off_ms =
		fabs(wf_band_timing(band, NULL, WF_POWER_NONE).drive_ms - scaling->wanted_ms);
	const bool few = off_ms <= FEW_FRAMES * 1000 / scaling->hz;

	if (scaling->near_only &&
	    off_ms > fmax(NEAR * scaling->wanted_ms, 1000 / wf_fastest_hz(band)))
		return false;
	return off_ms <= (few ? 2 : 1) * TIME_TOLERANCE * scaling->wanted_ms;
}

/*
 * A cycle that was within a frame of balance must end no further from it. Colour tables count as
 * balanced with more than that, so theirs may grow with the time, but no faster.
 */
static void hold_cycles(const struct scaling *scaling, struct wf_retiming *retiming,
			double slack_frames)
{
	struct wf_cycle cycles[WF_CYCLES_MAX];

	wf_band_cycles(retiming->band, cycles);
	for (size_t c = 0; c < scaling->cycle_count; c++) {
		const double was = fabs(wf_cycle_frames(&scaling->cycles[c]));
		const double in_proportion = fabs(scaling->cycles[c].net_volt_seconds) *
					     scaling->factor / cycles[c].frame_volt_seconds;
		if (was <= WF_EXACTLY)
			wf_retiming_hold_cycle(retiming, &cycles[c], slack_frames);
		else if (was <= 1 + WF_EXACTLY && was <= TOUCH_UP_SHARE * scaling->frames)
			wf_retiming_hold_cycle(retiming, &cycles[c], fmax(was, 0.5) + WF_EXACTLY);
		else if (scaling->source->kind == WF_COLOUR)
			wf_retiming_hold_cycle(retiming, &cycles[c],
					       fmax(1, in_proportion) + WF_EXACTLY);
	}
}

/* Tables that ended together by different routes should still do so. */
static void hold_lengths(const struct scaling *scaling, struct wf_retiming *retiming)
{
	const struct wf_band *source = scaling->source;

	for (enum wf_table_id t = 1; t < WF_TABLE_COUNT && !source->layout->one_timeline; t++) {
		const uint64_t frames = wf_table_frames(source, t);
		enum wf_table_id twin = 0;
		while (wf_table_frames(source, twin) != frames)
			twin++;
		if (twin != t && frames > 0)
			wf_retiming_hold_lengths(retiming, twin, t);
	}
}

static bool rebalance(const struct scaling *scaling, struct wf_band *band,
		      const struct wf_wanted *wanted)
{
	static const struct {
		bool lengths;
		double slack_frames;
	} demands[] = { { true, WF_EXACTLY }, { false, WF_EXACTLY }, { false, 0.5 } };
	struct wf_retiming retiming;
	double failed[WF_SUMS_MAX]; /* the tolerances of the last search */
	size_t failed_count = 0;

	for (size_t d = 0; d < WF_COUNT(demands); d++) {
		wf_retiming_init(&retiming, band, wanted);
		hold_cycles(scaling, &retiming, demands[d].slack_frames);
		if (demands[d].lengths)
			hold_lengths(scaling, &retiming);

		const size_t size = retiming.sum_count * sizeof(failed[0]);

		/* For many bands a looser demand is the same one. */
		if (d > 0 && retiming.sum_count == failed_count &&
		    memcmp(retiming.tolerances, failed, size) == 0)
			continue;
		if (wf_retiming_solve(&retiming))
			return true;
		memcpy(failed, retiming.tolerances, size);
		failed_count = retiming.sum_count;
	}
	return false;
}

static enum outcome attempt(const struct scaling *scaling, double hz, enum wf_spill how,
			    struct wf_band *band)
{
	struct wf_wanted wanted = { 0 };

	*band = *scaling->source;
	if (hz != scaling->hz)
		move_rates(band, hz / scaling->hz);
	want_frames(scaling, band, &wanted);
	if (!wf_spill(band, &wanted, how))
		return TOO_LONG;
	round_frames(band, &wanted);
	if (!on_time(scaling, band))
		return TOO_COARSE;
	return rebalance(scaling, band, &wanted) && on_time(scaling, band) ? SCALED : UNBALANCED;
}

/* The band's own rate, then the chip's others from the nearest outwards. */
static size_t list_rates(const struct scaling *scaling, double hz[RATES_MAX])
{
	const struct wf_scan scan = wf_scan_of(scaling->source);
	const double fastest_hz = scaling->near_only ? fmax(scaling->hz, WF_FASTEST_HZ) : INFINITY;
	int16_t codes[WF_RATE_STEPS_MAX];
	const size_t steps = scaling->rate_known ? wf_rate_steps(scan, codes) : 0;
	size_t count = 1;

	hz[0] = scaling->hz;
	for (size_t i = 0; i < steps; i++) {
		const double rate = wf_rate_hz(scan, codes[i]);
		if (rate < WF_SLOWEST_HZ || rate > fastest_hz || rate == scaling->hz)
			continue;
		size_t at = count++;
		for (;
		     at > 1 && fabs(log(hz[at - 1] / scaling->hz)) > fabs(log(rate / scaling->hz));
		     at--)
			hz[at] = hz[at - 1];
		hz[at] = rate;
	}
	return count;
}

static enum outcome try_everything(const struct scaling *scaling, struct wf_band *band)
{
	enum outcome best = attempt(scaling, scaling->hz, WF_SPILL_REPEAT, band);
	double hz[RATES_MAX];
	const size_t rates = best == SCALED ? 0 : list_rates(scaling, hz);

	for (enum wf_spill how = WF_SPILL_REPEAT; how < WF_SPILL_COUNT && best != SCALED; how++) {
		for (size_t r = how == WF_SPILL_REPEAT ? 1 : 0; r < rates && best != SCALED; r++) {
			const enum outcome outcome = attempt(scaling, hz[r], how, band);
			best = outcome > best ? outcome : best;
		}
	}
	return best;
}

enum wf_status wf_band_scale(struct wf_band *band, double factor, struct wf_error *err)
{
	static const char *const reasons[] = {
		[TOO_LONG] = "a phase overflows, and no repeat, group or rate has room for it",
		[TOO_COARSE] = "its phases would be too short to count in whole frames",
		[UNBALANCED] = "no whole numbers of frames near that time keep it balanced",
	};
	struct wf_band scaled;
	struct scaling scaling;

	if (!(factor > 0) || !isfinite(factor))
		return wf_fail(err, WF_BAD_INPUT, band->line, "a scale must be above 0, not %g",
			       factor);
	start_scaling(&scaling, band, factor);
	if (factor == 1 || scaling.wanted_ms == 0)
		return WF_OK;

	enum outcome outcome = try_everything(&scaling, &scaled);
	scaling.near_only = false;
	if (outcome != SCALED && outcome != TOO_LONG)
		outcome = try_everything(&scaling, &scaled);
	if (outcome != SCALED)
		return wf_fail(err, WF_UNFIT, band->line,
			       "the %s cannot play this band scaled by %g (%g ms of drive): %s",
			       band->chip->name, factor, scaling.wanted_ms, reasons[outcome]);
	*band = scaled;
	return WF_OK;
}

/* How much longer than `refresh_ms` the scaled band takes; INFINITY if it cannot be scaled. */
static double miss_ms(const struct wf_band *band, const struct wf_panel *panel, double refresh_ms,
		      double factor)
{
	struct wf_band scaled = *band;
	struct wf_error ignored;

	if (wf_band_scale(&scaled, factor, &ignored) != WF_OK)
		return INFINITY;
	return wf_band_timing(&scaled, panel, WF_POWER_CYCLE).refresh_ms - refresh_ms;
}

enum wf_status wf_band_factor_for(const struct wf_band *band, const struct wf_panel *panel,
				  double refresh_ms, double *factor, struct wf_error *err)
{
	const struct wf_timing timing = wf_band_timing(band, panel, WF_POWER_CYCLE);
	const double playing_ms = timing.drive_ms + timing.clock_ms;
	const double fixed_ms = timing.refresh_ms - playing_ms;

	if (timing.frames == 0)
		return wf_fail(err, WF_UNFIT, band->line, "the band plays no frame to scale");
	if (!(refresh_ms > fixed_ms))
		return wf_fail(err, WF_UNFIT, band->line,
			       "no refresh can take %g ms: switching the %s's power on and off "
			       "takes %.0f ms by itself",
			       refresh_ms, band->chip->name, fixed_ms);

	/* Rounding makes time a staircase in the factor, so look a little to either side. */
	const double exact = (refresh_ms - fixed_ms) / playing_ms;
	double least_ms = INFINITY;
	*factor = exact;
	for (int i = 0; i <= 60 && least_ms > playing_ms / (double)timing.frames / 2; i++) {
		const int half_percents = i % 2 ? -(i + 1) / 2 : i / 2;
		const double tried = exact * (1 + half_percents / 200.0);
		const double off_ms = fabs(miss_ms(band, panel, refresh_ms, tried));
		if (off_ms < least_ms) {
			least_ms = off_ms;
			*factor = tried;
		}
	}
	return WF_OK;
}
