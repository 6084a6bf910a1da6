/*
 * A cycle is balanced when its frames towards black and white cancel. There are two remedies.
 * Retiming changes the frames of phases that the band has, but for each pixel's final drive, which
 * decides its shade. A lead-in adds a pulse before everything else, where later drive wipes out its
 * effect on the picture. The one that changes fewer frames wins.
 */
#include "libwf/edit/timing/balance.h"

#include <math.h>

#include "libwf/analysis/timing.h"
#include "libwf/edit/edit.h"
#include "libwf/edit/timing/retime.h"

/* Whole frames at unequal rails can do no better. */
#define CLOSE_ENOUGH_FRAMES (0.5 + WF_EXACTLY)

struct lead_in {
	uint64_t frames[WF_TABLE_COUNT];
	enum wf_level levels[WF_TABLE_COUNT];
	uint64_t longest;
	int16_t rate_code;
};

/* A table's last stretch at one driving level. Phases are counted through the table. */
struct final_drive {
	size_t first;
	enum wf_level level;
};

double wf_imbalance_frames(const struct wf_band *band)
{
	struct wf_cycle cycles[WF_CYCLES_MAX];
	const size_t count = wf_band_cycles(band, cycles);
	double worst = 0;

	for (size_t c = 0; c < count; c++)
		worst = fmax(worst, fabs(wf_cycle_frames(&cycles[c])));
	return worst;
}

static struct final_drive final_drive(const struct wf_band *band, enum wf_table_id t)
{
	struct final_drive drive = { (size_t)WF_GROUPS_MAX * WF_PHASES, WF_VSS };

	for (size_t i = wf_table_reached(band, t) * WF_PHASES; i-- > 0;) {
		const struct wf_group *group = &band->tables[t].groups[i / WF_PHASES];
		const enum wf_level level = group->phases[i % WF_PHASES].level;
		if (!wf_phase_live(group, i % WF_PHASES) || level == WF_VSS)
			continue;
		if (drive.level != WF_VSS && level != drive.level)
			break;
		drive = (struct final_drive){ i, level };
	}
	return drive;
}

/* Every phase may be retimed, unless it is part of a final drive or keeps time with one. */
static void offer_phases(const struct wf_band *band, struct wf_wanted *wanted)
{
	for (enum wf_table_id t = 0; t < WF_TABLE_COUNT; t++) {
		for (size_t i = 0; i < wf_table_reached(band, t) * WF_PHASES; i++) {
			const struct wf_group *group = &band->tables[t].groups[i / WF_PHASES];
			if (wf_phase_live(group, i % WF_PHASES))
				wanted->frames[t][i / WF_PHASES][i % WF_PHASES] =
					group->phases[i % WF_PHASES].frames;
		}
	}
}

static void protect_final_drives(struct wf_retiming *retiming)
{
	const struct wf_band *band = retiming->band;

	for (enum wf_table_id t = 0; t < WF_PIXEL_TABLES; t++) {
		const struct final_drive drive = final_drive(band, t);
		for (size_t k = 0; k < retiming->count_total; k++) {
			struct wf_frame_count *count = &retiming->counts[k];
			const struct wf_group *group = &band->tables[t].groups[count->group];
			if (count->tables & (1U << t) &&
			    (size_t)count->group * WF_PHASES + count->phase >= drive.first &&
			    group->phases[count->phase].level != WF_VSS)
				count->fewest = count->most = count->frames;
		}
	}
}

/* Returns the frames that it changed, or INFINITY if retiming cannot do it. */
static double retime(struct wf_band *band, double tolerance_frames, bool apart)
{
	struct wf_wanted wanted = { .apart = apart };
	struct wf_cycle cycles[WF_CYCLES_MAX];
	const size_t count = wf_band_cycles(band, cycles);
	struct wf_retiming retiming;

	offer_phases(band, &wanted);
	wf_retiming_init(&retiming, band, &wanted);
	/* A phase cut by more than half no longer does its job. */
	for (size_t k = 0; k < retiming.count_total; k++)
		retiming.counts[k].fewest = (retiming.counts[k].frames + 1) / 2;
	protect_final_drives(&retiming);
	for (size_t c = 0; c < count; c++)
		wf_retiming_hold_cycle(&retiming, &cycles[c], tolerance_frames);
	return wf_retiming_solve(&retiming) ? retiming.frames_changed : INFINITY;
}

/* Of a cycle's tables, the one whose own drive the pulse helps, so that nothing flashes. */
static enum wf_table_id table_for_pulse(const struct wf_band *band, const struct wf_cycle *cycle,
					enum wf_level level)
{
	enum wf_table_id chosen = WF_TABLE_COUNT;

	for (enum wf_table_id t = 0; t < WF_PIXEL_TABLES; t++)
		if ((cycle->tables >> t) & 1U &&
		    (chosen == WF_TABLE_COUNT || final_drive(band, t).level == level))
			chosen = t;
	return chosen;
}

static struct lead_in plan_lead_in(const struct wf_band *band, const struct wf_group *paced_like)
{
	struct lead_in lead = { .rate_code = paced_like->rate_code };
	struct wf_cycle cycles[WF_CYCLES_MAX];
	const size_t count = wf_band_cycles(band, cycles);

	for (size_t c = 0; c < count; c++) {
		const double net = cycles[c].net_volt_seconds;
		const enum wf_level level = net > 0 ? WF_VSL : WF_VSH1;
		const enum wf_table_id t = table_for_pulse(band, &cycles[c], level);
		const double frames =
			net * wf_group_hz(band, paced_like) / wf_level_volts(band, level);
		lead.frames[t] = (uint64_t)llround(fabs(frames));
		lead.levels[t] = level;
		if (lead.frames[t] > lead.longest)
			lead.longest = lead.frames[t];
	}
	return lead;
}

/* The tables that the lead-in joins: those it drives, and all that play, to keep them in step. */
static unsigned tables_led(const struct wf_band *band, const struct lead_in *lead)
{
	unsigned tables = 0;

	for (enum wf_table_id t = 0; t < WF_TABLE_COUNT; t++)
		if (lead->frames[t] > 0 || wf_table_frames(band, t) > 0)
			tables |= 1U << t;
	return tables;
}

/* Fills a phase in which the pulses of at least `reach` frames drive, and other tables rest. */
static void fill_step(struct wf_band *band, const struct lead_in *lead, struct wf_place place,
		      uint64_t reach, struct wf_group like)
{
	for (enum wf_table_id t = 0; t < WF_TABLE_COUNT; t++) {
		struct wf_group *group = &band->tables[t].groups[place.group];
		if (!((place.tables >> t) & 1U))
			continue;
		group->phases[place.phase].frames = like.phases[0].frames;
		group->phases[place.phase].level =
			lead->frames[t] >= reach ? lead->levels[t] : WF_VSS;
		group->plays = like.plays;
		group->rate_code = lead->rate_code;
	}
}

/* The shortest pulse that is longer than `done` frames. */
static uint64_t next_reach(const struct lead_in *lead, uint64_t done)
{
	uint64_t reach = lead->longest;

	for (enum wf_table_id t = 0; t < WF_TABLE_COUNT; t++)
		if (lead->frames[t] > done && lead->frames[t] < reach)
			reach = lead->frames[t];
	return reach;
}

/* The pulses start together and drop out one by one. Returns the groups taken, or 0 for no room. */
static size_t add_lead_in(struct wf_band *band, const struct lead_in *lead)
{
	const struct wf_layout *layout = band->layout;
	struct wf_place place = { tables_led(band, lead), 0, WF_PHASES };
	struct wf_error ignored;
	size_t groups = 0;

	for (uint64_t done = 0; done < lead->longest;) {
		const uint64_t reach = next_reach(lead, done);
		const uint64_t left = reach - done;
		const bool repeated =
			layout->max_plays > 1 && left > (uint64_t)layout->max_frames * WF_PHASES;
		struct wf_group step = { .plays = 1 };

		step.phases[0].frames = (uint32_t)fmin((double)left, layout->max_frames);
		if (repeated)
			step.plays = (uint32_t)fmin(floor((double)left / layout->max_frames),
						    layout->max_plays);
		if (repeated || place.phase == WF_PHASES) {
			place = (struct wf_place){ place.tables, groups++, 0 };
			if (wf_edit_insert_group(band, place, 1, &ignored) != WF_OK)
				return 0;
		}
		fill_step(band, lead, place, reach, step);
		place.phase = repeated ? WF_PHASES : place.phase + 1;
		done += (uint64_t)step.phases[0].frames * step.plays;
	}
	return groups;
}

/*
 * Where the pulsed tables only rest in the phase that follows, the others can begin it during the
 * lead-in, which then costs no time.
 */
static void overlap_lead_in(struct wf_band *band, const struct lead_in *lead, size_t next)
{
	const unsigned tables = tables_led(band, lead);
	const unsigned in_step = wf_tables_timed_as(band, (enum wf_table_id)__builtin_ctz(tables));

	if ((in_step & tables) != tables || band->gates_on || band->vcom_high || next != 1)
		return;
	for (enum wf_table_id t = 0; t < WF_TABLE_COUNT; t++) {
		const struct wf_group *group = &band->tables[t].groups[next];
		if ((tables >> t) & 1U &&
		    (wf_phase_plays(group, 0) != 1 || group->phases[0].frames <= lead->longest ||
		     group->rate_code != lead->rate_code ||
		     ((lead->frames[t] > 0 || t == WF_VCOM) && group->phases[0].level != WF_VSS)))
			return;
	}
	for (enum wf_table_id t = 0; t < WF_TABLE_COUNT; t++) {
		struct wf_group *groups = band->tables[t].groups;
		if (!((tables >> t) & 1U))
			continue;
		groups[next].phases[0].frames -= (uint32_t)lead->longest;
		for (size_t p = 0; p < WF_PHASES && lead->frames[t] == 0; p++)
			if (groups[0].phases[p].frames > 0)
				groups[0].phases[p].level = groups[next].phases[0].level;
	}
}

/* Returns the frames that it added, or INFINITY if a lead-in cannot do it. */
static double lead_in(struct wf_band *band, double tolerance_frames)
{
	const struct wf_band before = *band;

	/* Where groups differ in rate, the charge may be a whole number of frames at only one. */
	for (size_t g = 0; g < (band->layout->rate_per_group ? WF_GROUPS_MAX : 1); g++) {
		const struct wf_group *paced_like = &before.tables[WF_VCOM].groups[g];
		if (band->layout->rate_per_group && wf_group_empty(paced_like))
			continue;
		const struct lead_in lead = plan_lead_in(&before, paced_like);
		const size_t groups = add_lead_in(band, &lead);
		if (groups > 0 && wf_imbalance_frames(band) <= tolerance_frames) {
			overlap_lead_in(band, &lead, groups);
			return (double)lead.longest;
		}
		*band = before;
	}
	return INFINITY;
}

/* Takes the cheaper remedy, if one changes no more than `budget_frames`. */
static bool remedy(struct wf_band *band, double tolerance_frames, double budget_frames)
{
	struct wf_band retimed = *band;
	struct wf_band led = *band;
	const double retimed_frames = retime(&retimed, tolerance_frames, false);
	const double led_frames = lead_in(&led, tolerance_frames);

	if (!(fmin(retimed_frames, led_frames) < budget_frames))
		return false;
	*band = retimed_frames <= led_frames ? retimed : led;
	return true;
}

enum wf_status wf_band_balance(struct wf_band *band, struct wf_error *err)
{
	const double worst = wf_imbalance_frames(band);

	WF_TRY(wf_edit_allowed(band, err));
	/* The last fraction of a frame is not worth reshaping the waveform for. */
	if (worst <= WF_EXACTLY || remedy(band, WF_EXACTLY, 4 * worst + 4) ||
	    worst <= CLOSE_ENOUGH_FRAMES || remedy(band, CLOSE_ENOUGH_FRAMES, INFINITY))
		return WF_OK;
	/* As a last resort tables go their own ways, unless they must keep time with VCOM. */
	if (!band->layout->one_timeline && !wf_vcom_swings(band) &&
	    isfinite(retime(band, CLOSE_ENOUGH_FRAMES, true)))
		return WF_OK;
	return wf_fail(err, WF_UNFIT, band->line,
		       "a cycle's net charge in frames is %.3g; no phase before the final drives "
		       "can cancel that, and the %s has no group to spare for a new pulse",
		       worst, band->chip->name);
}
