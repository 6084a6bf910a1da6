#include "libwf/ink/tune.h"

#include <math.h>

#include "libwf/analysis/timing.h"
#include "libwf/edit/groups.h"
#include "libwf/ink/play.h"
#include "libwf/ink/pulses.h"
#include "libwf/model/names.h"

/* A ghost that is not worth another frame. */
#define FAINTEST_GHOST 0.002
/* In swings: the longest pulse tried, the longest plotted, and the one that erases a picture. */
#define LONGEST_PULSE 4.0
#define LONGEST_PLOTTED 2.0
#define ERASING_PULSE 2.0
/* Some chips have thousands of rates. Each that is tried is this much slower than the last. */
#define RATE_STEP 1.02
#define DUST 1e-9
#define FRAMES_MAX 65535.0

/* What stays the same through the search for one band. */
struct search {
	const struct wf_panel *panel;
	struct wf_ink ink;
	double celsius;
	double black_volts, white_volts; /* the sizes of the two rails */
	struct wf_band blank;		 /* with the range, the voltages and the rate being tried */
};

struct wf_tuned wf_tune_judge(const struct wf_panel *panel, const struct wf_band *band,
			      double celsius, unsigned updates)
{
	const struct wf_ink ink = wf_ink_of(panel);
	struct wf_tuned judged = {
		.celsius = celsius,
		.refresh_ms = wf_band_timing(band, panel, WF_POWER_CYCLE).refresh_ms,
	};
	enum wf_table_id order[WF_PIXEL_TABLES];

	if (band->kind != WF_GREY) {
		judged.run = wf_ink_run(&ink, band, celsius, updates);
		return judged;
	}
	judged.run = wf_ink_assess(&ink, band, celsius, 1, 1).run;
	judged.spacing = wf_ink_grey_spacing(&ink, band, celsius);
	for (size_t grey = wf_ink_grey_order(&ink, band, celsius, order); grey-- > 0;)
		judged.levels[grey] = wf_ink_level(&ink, band, order[grey], celsius);
	return judged;
}

static void search_init(struct search *search, const struct wf_panel *panel,
			const struct wf_band *model, enum wf_kind kind)
{
	const struct wf_chip *chip = model->chip;
	struct wf_band *blank = &search->blank;

	wf_band_init(blank, chip, kind, wf_default_mode(chip, kind));
	if (blank->layout->colour_tables) /* three tables are too few for four greys */
		wf_band_init(blank, chip, kind, wf_default_mode(chip, WF_PARTIAL));
	blank->above_c = model->above_c;
	blank->upto_c = model->upto_c;
	blank->gates = model->gates;
	blank->rate_code = model->rate_code;
	for (size_t supply = 0; supply < WF_SUPPLY_COUNT; supply++)
		blank->voltage_codes[supply] = model->voltage_codes[supply];
	search->panel = panel;
	search->ink = wf_ink_of(panel);
	search->celsius = wf_ink_band_celsius(blank, panel);
	search->black_volts = wf_level_volts(blank, WF_VSH1);
	search->white_volts = -wf_level_volts(blank, WF_VSL);
	/* Nothing here selects VSH2, and vendors' tables often leave it at a code with no meaning.
	 */
	if (blank->voltage_codes[WF_SUPPLY_VSH2] != WF_UNSET)
		blank->voltage_codes[WF_SUPPLY_VSH2] = wf_voltage_nearest(
			chip, WF_SUPPLY_VSH2,
			fmin(wf_level_volts(blank, WF_VSH2), search->black_volts), WF_DATASHEET);
}

/* The frames at the weaker rail that make so many swings. */
static uint32_t frames_for(const struct search *search, double swings)
{
	const double weaker = fmin(search->black_volts, search->white_volts);
	const double volts = fmax(weaker - search->ink.threshold_volts, 0.1);
	const double hz = wf_rate_hz(wf_scan_of(&search->blank), search->blank.rate_code);
	const double seconds = swings * wf_ink_swing_at(&search->ink, search->celsius) / volts;

	return (uint32_t)fmin(ceil(seconds * hz), FRAMES_MAX);
}

/* The pulse at that rail whose charge is nearest to that of `frames` at the weaker rail. */
static struct wf_pulse pulse_of(const struct search *search, enum wf_level level, uint32_t frames)
{
	const double weaker = fmin(search->black_volts, search->white_volts);
	const double volts = level == WF_VSH1 ? search->black_volts : search->white_volts;

	return (struct wf_pulse){ level, (uint32_t)lround(frames * weaker / volts) };
}

static double refresh_ms(const struct search *search, const struct wf_band *band)
{
	return wf_band_timing(band, search->panel, WF_POWER_CYCLE).refresh_ms;
}

/*
 * Moves to the fastest rate worth trying below `*hz`, which starts as INFINITY. So a tie goes to
 * the faster rate, which leaves the finer steps for editing by hand.
 */
static bool next_rate(struct search *search, const struct wf_goal *goal, double *hz)
{
	const struct wf_scan scan = wf_scan_of(&search->blank);
	const double below = fmin(*hz / RATE_STEP, WF_FASTEST_HZ);
	const bool first = isinf(*hz);

	if (goal->rate_code != WF_UNSET) {
		search->blank.rate_code = goal->rate_code;
		*hz = wf_rate_hz(scan, goal->rate_code);
		return first;
	}
	*hz = 0;
	for (int16_t code = 0; code <= scan.chip->rates.last_code; code++) {
		const double rate = wf_rate_hz(scan, code);

		if (rate >= WF_SLOWEST_HZ && rate < below && rate > *hz &&
		    wf_rate_listed(scan, code))
			*hz = rate;
	}
	if (*hz > 0)
		search->blank.rate_code = wf_rate_nearest(scan, *hz);
	return *hz > 0;
}

/* A changing pixel gets one pulse, which the change back repays. The others rest. */
static bool make_partial(const struct search *search, uint32_t frames, struct wf_band *band)
{
	const struct wf_pulses tables[WF_PIXEL_TABLES] = {
		[WF_B2W] = { { pulse_of(search, WF_VSL, frames) } },
		[WF_W2B] = { { pulse_of(search, WF_VSH1, frames) } },
	};

	*band = search->blank;
	return wf_pulses_append(band, tables, 1);
}

static bool has_limits(const struct wf_goal *goal)
{
	return !isnan(goal->contrast) || !isnan(goal->ghost);
}

static bool reaches(const struct wf_goal *goal, const struct wf_ink_run *run)
{
	if (!has_limits(goal))
		return run->ghost <= FAINTEST_GHOST;
	return !(run->contrast < goal->contrast) && !(run->ghost > goal->ghost);
}

/* The faster of two that reach the goal; else the one that does; else the one with less ghost. */
static bool beats(const struct wf_goal *goal, const struct wf_tuned *a, const struct wf_tuned *b)
{
	if (reaches(goal, &b->run))
		return reaches(goal, &a->run) && a->refresh_ms < b->refresh_ms - DUST;
	return reaches(goal, &a->run) || a->run.ghost < b->run.ghost - DUST;
}

static void try_pulses(const struct search *search, const struct wf_goal *goal,
		       struct wf_band *best_band, struct wf_tuned *best)
{
	const uint32_t longest = frames_for(search, LONGEST_PULSE);
	struct wf_band band;

	for (uint32_t frames = 1; frames <= longest && make_partial(search, frames, &band);
	     frames++) {
		struct wf_tuned tried = { .celsius = search->celsius,
					  .refresh_ms = refresh_ms(search, &band) };

		if (tried.refresh_ms > goal->budget_ms ||
		    (reaches(goal, &best->run) && tried.refresh_ms >= best->refresh_ms))
			return;
		/* Later updates only add to the ghost, so the first one rules most pulses out. */
		tried.run = wf_ink_run(&search->ink, &band, search->celsius, 1);
		if (!beats(goal, &tried, best))
			continue;
		tried.run = wf_ink_run(&search->ink, &band, search->celsius, goal->updates);
		if (beats(goal, &tried, best)) {
			*best = tried;
			*best_band = band;
		}
	}
}

static enum wf_status tune_partial(struct search *search, const struct wf_goal *goal,
				   struct wf_band *band, struct wf_tuned *tuned,
				   struct wf_error *err)
{
	*tuned = (struct wf_tuned){ .run = { .contrast = -INFINITY, .ghost = INFINITY } };
	for (double hz = INFINITY; next_rate(search, goal, &hz);)
		try_pulses(search, goal, band, tuned);
	if (tuned->run.updates == 0) {
		search->blank.rate_code = WF_UNSET;
		return wf_fail(err, WF_FOUND, 0,
			       "%g ms leaves no time for a frame; the power ramps and the end of a "
			       "refresh take about %.0f ms",
			       goal->budget_ms, refresh_ms(search, &search->blank));
	}
	/* Rounded for the worse, so that a near miss does not read as the goal itself. */
	if (has_limits(goal) && !reaches(goal, &tuned->run))
		return wf_fail(
			err, WF_FOUND, 0,
			"at %g C no waveform reaches the goal; the best has contrast %.3f and "
			"ghost %.3f, and takes %.0f ms",
			search->celsius, floor(1000 * tuned->run.contrast) / 1000,
			ceil(1000 * tuned->run.ghost) / 1000, tuned->refresh_ms);
	return WF_OK;
}

/*
 * Every grey is erased to white and then darkened for its own time. What that leaves of the
 * erasing pulse's charge is paid first, where it cannot be seen.
 */
static bool make_greys(const struct search *search, const uint32_t darkening[WF_PIXEL_TABLES],
		       struct wf_band *band)
{
	const uint32_t erasing = frames_for(search, ERASING_PULSE);
	const uint32_t owed = pulse_of(search, WF_VSH1, erasing).frames;
	struct wf_pulses tables[WF_PIXEL_TABLES];

	for (size_t i = 0; i < WF_PIXEL_TABLES; i++)
		tables[i] = (struct wf_pulses){ { { WF_VSS, darkening[i] },
						  { WF_VSH1, owed - darkening[i] },
						  pulse_of(search, WF_VSL, erasing),
						  { WF_VSH1, darkening[i] } } };
	*band = search->blank;
	return wf_pulses_append(band, tables, 1);
}

static double grey_level(const struct search *search, const struct wf_band *band, size_t table)
{
	return wf_ink_level(&search->ink, band, (enum wf_table_id)table, search->celsius);
}

/* Table 0 is black and the last is white. Returns the worst miss of the greys between them. */
static double space_greys(const struct search *search, uint32_t darkening[WF_PIXEL_TABLES])
{
	const size_t white = WF_PIXEL_TABLES - 1;
	double worst = 0;
	struct wf_band band;

	darkening[0] = pulse_of(search, WF_VSH1, frames_for(search, ERASING_PULSE)).frames;
	if (!make_greys(search, darkening, &band))
		return INFINITY;

	const double darkest = grey_level(search, &band, 0);
	const double step = (grey_level(search, &band, white) - darkest) / (double)white;

	for (size_t grey = 1; grey < white; grey++) {
		double least = INFINITY, miss = INFINITY;
		uint32_t best = 0;

		for (darkening[grey] = 0; miss > 0 && darkening[grey] <= darkening[0];
		     darkening[grey]++) {
			if (!make_greys(search, darkening, &band))
				return INFINITY;
			miss = grey_level(search, &band, grey) - (darkest + (double)grey * step);
			if (fabs(miss) < least) {
				least = fabs(miss);
				best = darkening[grey];
			}
		}
		darkening[grey] = best;
		worst = fmax(worst, least);
	}
	return worst;
}

static enum wf_status tune_greys(struct search *search, const struct wf_goal *goal,
				 struct wf_band *band, struct wf_tuned *tuned, struct wf_error *err)
{
	double least = INFINITY;

	for (double hz = INFINITY; next_rate(search, goal, &hz);) {
		uint32_t darkening[WF_PIXEL_TABLES] = { 0 };
		const double miss = space_greys(search, darkening);

		if (miss < least && make_greys(search, darkening, band))
			least = miss;
	}
	if (isinf(least))
		return wf_fail(err, WF_FOUND, 0,
			       "at %g C the ink needs more frames for greys than the %s can hold",
			       search->celsius, search->blank.chip->name);
	*tuned = wf_tune_judge(search->panel, band, search->celsius, 1);
	if (tuned->spacing < WF_INK_GHOST_LIMIT)
		return wf_fail(err, WF_FOUND, 0,
			       "at %g C no rate gives four distinct greys; the ink moves "
			       "too far in a frame, or not at all",
			       search->celsius);
	return WF_OK;
}

static enum wf_status check_rail(const struct wf_band *band, enum wf_supply supply,
				 struct wf_error *err)
{
	const int16_t code = band->voltage_codes[supply];
	double volts;

	if (code == WF_UNSET ||
	    wf_voltage_of(band->chip, supply, (uint8_t)code, &volts) != WF_UNKNOWN)
		return WF_OK;
	return wf_fail(err, WF_BAD_INPUT, 0,
		       "%s is code 0x%02X, which has no known voltage on the %s",
		       wf_supply_names[supply], (unsigned)code, band->chip->name);
}

static enum wf_status tune(struct search *search, const struct wf_goal *goal, struct wf_band *band,
			   struct wf_tuned *tuned, struct wf_error *err)
{
	*band = search->blank;
	WF_TRY(check_rail(band, WF_SUPPLY_VSH1, err));
	WF_TRY(check_rail(band, WF_SUPPLY_VSL, err));
	return (goal->greys ? tune_greys : tune_partial)(search, goal, band, tuned, err);
}

/* Makes `band` a DC-balanced partial or grey band with the range and voltages of `model`. */
static enum wf_status tune_like(const struct wf_panel *panel, const struct wf_band *model,
				const struct wf_goal *goal, struct wf_band *band,
				struct wf_tuned *tuned, struct wf_error *err)
{
	struct search search;

	search_init(&search, panel, model, goal->greys ? WF_GREY : WF_PARTIAL);

	const enum wf_status status = tune(&search, goal, band, tuned, err);

	if (status != WF_OK) {
		err->line = model->line;
		wf_error_prefix(err, "band %s: ", wf_band_label(model).text);
	}
	return status;
}

static enum wf_status add_tuned(struct wf_set *set, const struct wf_waveform *model,
				const struct wf_goal *goal, struct wf_tuned *tuned,
				struct wf_error *err)
{
	struct wf_waveform *waveform = NULL;

	for (size_t i = 0; i < model->band_count; i++) {
		struct wf_band band, *added;

		WF_TRY(tune_like(&set->panel, &model->bands[i], goal, &band, &tuned[i], err));
		if (!waveform)
			WF_TRY(wf_set_add_waveform(set, "tuned", band.kind, band.mode, &waveform,
						   err));
		WF_TRY(wf_set_add_band(set, waveform, &added, err));
		*added = band;
		waveform->in_otp = model->in_otp;
	}
	return WF_OK;
}

enum wf_status wf_tune_waveform(const struct wf_set *source, const struct wf_waveform *model,
				const struct wf_goal *goal, struct wf_set **set,
				struct wf_tuned *tuned, struct wf_error *err)
{
	*set = wf_set_new(source->chip, source->file);
	if (!*set)
		return wf_no_memory(err);
	(*set)->panel = source->panel;

	const enum wf_status status = add_tuned(*set, model, goal, tuned, err);

	if (status != WF_OK) {
		wf_error_blame(err, source->file);
		wf_set_free(*set);
		*set = NULL;
	}
	return status;
}

size_t wf_tune_tradeoff(const struct wf_panel *panel, const struct wf_band *band, unsigned updates,
			struct wf_tuned points[WF_TRADEOFF_POINTS])
{
	struct search search;
	struct wf_band other;
	size_t count = 0;

	search_init(&search, panel, band, WF_PARTIAL);

	const double longest = fmax(frames_for(&search, LONGEST_PLOTTED),
				    (double)wf_band_timing(band, NULL, WF_POWER_NONE).frames);
	const double step = fmax(1, longest / WF_TRADEOFF_POINTS);

	while (count < WF_TRADEOFF_POINTS && (double)count < longest &&
	       make_partial(&search, (uint32_t)lround(step * (double)(count + 1)), &other))
		points[count++] = (struct wf_tuned){
			.celsius = search.celsius,
			.refresh_ms = refresh_ms(&search, &other),
			.run = wf_ink_run(&search.ink, &other, search.celsius, updates),
		};
	return count;
}
