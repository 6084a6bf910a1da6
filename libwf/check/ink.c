/* Checks of what the tables do to a pixel. */
#include <inttypes.h>
#include <math.h>

#include "libwf/analysis/drive.h"
#include "libwf/analysis/timing.h"
#include "libwf/base/words.h"
#include "libwf/check/rules.h"
#include "libwf/model/names.h"

/* 15 V for a second, which is reported to leave a remnant of about 3 V on the ink. */
#define HARMFUL_VOLT_SECONDS 15.0
/* An unchanged pixel that gets there in this many updates has the picture burnt in. */
#define BURN_IN_UPDATES 15
/* Factory colour tables leave up to this share of their whole drive uncancelled. */
#define COLOUR_TOLERANCE 0.02
/* More than the frame or two with which vendors touch up unchanged pixels. */
#define SWAPPED_VOLT_SECONDS 1.0

static const char *colour_of(double volts)
{
	return volts > 0 ? "black" : "white";
}

static enum wf_table_id first_table(unsigned tables)
{
	enum wf_table_id table = 0;

	while (!(tables >> table & 1))
		table++;
	return table;
}

static int first_line(const struct wf_band *band, enum wf_table_id table)
{
	return band->tables[table].groups[0].line;
}

/* Where the old pixel plays no part, a table stands for the colour that it ends in. */
static const char *name_of(const struct wf_band *band, enum wf_table_id table)
{
	return band->idle_tables ? colour_of(table % 2 ? -1 : 1) : wf_table_name(band, table);
}

static double tolerance_of(const struct wf_band *band, const struct wf_cycle *cycle)
{
	const enum wf_table_id table = first_table(cycle->tables);
	const double driven = (double)(wf_level_frames(band, table, WF_VSH1) +
				       wf_level_frames(band, table, WF_VSL));
	const double frames = band->kind == WF_COLOUR ? fmax(1, COLOUR_TOLERANCE * driven) : 1;

	return frames * cycle->frame_volt_seconds + 1e-9;
}

static double updates_to_harm(const struct wf_cycle *cycle)
{
	return ceil(HARMFUL_VOLT_SECONDS / fabs(cycle->net_volt_seconds) - 1e-9) * cycle->updates;
}

void wf_check_balance(struct wf_scope *scope)
{
	static const char *const waiver =
		", and wf simulate tells when a ghost shows. To accept it, give -W dc-balance or "
		"add <check name=\"dc-balance\" severity=\"warning\" reason=\"...\"/>";
	static const char *const both_changes = "b2w+w2b";
	const struct wf_band *band = scope->band;
	struct wf_cycle cycles[WF_CYCLES_MAX];
	const size_t count = wf_band_cycles(band, cycles);

	for (const struct wf_cycle *cycle = cycles; cycle < cycles + count; cycle++) {
		const enum wf_table_id table = first_table(cycle->tables);
		const double net = cycle->net_volt_seconds;

		if (!(cycle->tables & ~band->idle_tables) || fabs(net) <= tolerance_of(band, cycle))
			continue;
		const double updates = updates_to_harm(cycle);
		const bool burns_in = band->kind == WF_PARTIAL && !band->layout->colour_tables &&
				      cycle->updates == 1 && updates <= BURN_IN_UPDATES;

		wf_report(
			scope,
			AT(0, .table = cycle->updates == 2 ? both_changes : name_of(band, table),
			   .severity = burns_in ? WF_ERROR : WF_WARNING),
			"%s leaves %+.4g V.s on the pixel (%.4g frames towards %s%s); %g V.s piles "
			"up in %.0f update%s%s",
			cycle->updates == 2 ? "each change and its return" : "each update", net,
			fabs(net) / cycle->frame_volt_seconds, colour_of(net),
			wf_assumed_for_charge(band).text, HARMFUL_VOLT_SECONDS, updates,
			wf_plural((uint64_t)updates), burns_in ? waiver : "");
	}
}

/* Walks a drive backwards until `enough` volt-seconds of either sign have been seen. */
struct ending {
	double net, seen, enough;
};

static void add_backwards(struct ending *ending, double net, double size)
{
	const double share = size > 0 ? fmin(1, (ending->enough - ending->seen) / size) : 0;

	if (share > 0) {
		ending->net += share * net;
		ending->seen += share * size;
	}
}

static void add_group_backwards(struct ending *ending, const struct wf_drive_group *group)
{
	double net = 0;
	double size = 0;

	for (size_t pair = WF_PAIRS; pair-- > 0;) {
		const double first = group->volts[2 * pair] * group->seconds[2 * pair];
		const double second = group->volts[2 * pair + 1] * group->seconds[2 * pair + 1];
		const double plays = group->pair_plays[pair];

		add_backwards(ending, second, fabs(second));
		add_backwards(ending, first, fabs(first));
		add_backwards(ending, (plays - 1) * (first + second),
			      (plays - 1) * (fabs(first) + fabs(second)));
		net += plays * (first + second);
		size += plays * (fabs(first) + fabs(second));
	}
	add_backwards(ending, (group->plays - 1) * net, (group->plays - 1) * size);
}

/*
 * The way that the last third of a pixel's drive pushes it, from -1 (white) to 1 (black). The very
 * last phase would mislead: vendors often end on a short pulse the other way.
 */
static double final_direction(const struct wf_band *band, enum wf_table_id table)
{
	struct ending whole = { .enough = INFINITY };
	struct wf_drive drive;

	wf_band_drive(band, table, &drive);
	for (size_t g = drive.count; g-- > 0;)
		add_group_backwards(&whole, &drive.groups[g]);

	/* Ink saturates, so more than about 200 ms at 15 V decides alone. */
	struct ending last = { .enough = fmin(whole.seen / 3, 3.0) };
	for (size_t g = drive.count; g-- > 0;)
		add_group_backwards(&last, &drive.groups[g]);
	return last.seen > 0 ? last.net / last.seen : 0;
}

/* A pixel that changes colour needs drive, and more of it than one that keeps that colour. */
static void check_change(struct wf_scope *scope, enum wf_table_id change, enum wf_table_id keep)
{
	const struct wf_band *band = scope->band;
	const double wanted = change == WF_B2W ? -1 : 1;
	const double changing = wanted * wf_net_volt_seconds(band, change);
	const double keeping = wanted * wf_net_volt_seconds(band, keep);
	const struct wf_report_place place =
		AT(first_line(band, change), wf_table_name(band, change));
	const struct wf_label assumed = wf_assumed_for_charge(band);

	if (band->kind == WF_PARTIAL && !band->idle_tables && keeping > SWAPPED_VOLT_SECONDS &&
	    keeping > 2 * fabs(changing))
		wf_report(scope, place,
			  "gets %.4g V.s towards %s, but %s, which is there already, gets %.4g; "
			  "are the two swapped?%s%s%s",
			  fabs(changing), colour_of(changing < 0 ? -wanted : wanted),
			  wf_table_name(band, keep), keeping, assumed.text[0] ? " (V.s" : "",
			  assumed.text, assumed.text[0] ? ")" : "");
	else if (wf_table_charge(band, change).peak_volts == 0)
		wf_report(scope, place, "should end %s, but is never driven", colour_of(wanted));
}

void wf_check_final_drive(struct wf_scope *scope)
{
	const struct wf_band *band = scope->band;
	const bool colour = band->kind == WF_COLOUR || band->layout->colour_tables;

	if (band->kind == WF_GREY)
		return;
	for (enum wf_table_id table = 0; table < WF_PIXEL_TABLES; table++) {
		const double wanted = table % 2 ? -1 : 1;
		if ((colour && table > WF_WHITE) || (band->idle_tables >> table & 1))
			continue;
		if (final_direction(band, table) * wanted <= -0.5)
			wf_report(scope, AT(first_line(band, table), wf_table_name(band, table)),
				  "should end %s, but its last drive is towards %s; are two tables "
				  "or two levels swapped?",
				  colour_of(wanted), colour_of(-wanted));
		else if (!colour && (table == WF_B2W || table == WF_W2B))
			check_change(scope, table, table == WF_B2W ? WF_W2W : WF_B2B);
	}
}

void wf_check_red_drive(struct wf_scope *scope)
{
	const struct wf_band *band = scope->band;
	const struct wf_panel *panel = &scope->set->panel;

	/* Grey waveforms use the weak rail for fine steps. */
	if (panel->red || band->kind == WF_GREY || (!panel->name[0] && band->kind == WF_COLOUR))
		return;
	for (enum wf_table_id table = 0; table < WF_PIXEL_TABLES; table++) {
		const uint64_t frames = wf_level_frames(band, table, WF_VSH2);
		if (frames && !(band->idle_tables >> table & 1))
			wf_report(scope,
				  AT(first_line(band, table), wf_table_name(band, table),
				     panel->name[0] ? WF_WARNING : WF_NOTE),
				  "%" PRIu64
				  " frames at vsh2, the red drive, but %s has no red ink",
				  frames, panel->name[0] ? panel->name : "a black/white panel");
	}
	if (band->kind == WF_COLOUR && scope->worst == WF_OFF)
		wf_report(scope, AT(0), "a colour waveform, but %s has no red ink", panel->name);
}

/*
 * Greys are judged more lightly, so a wrong guess can hide a burn-in. A real grey waveform first
 * erases, and so drives its white and its black both ways.
 */
void wf_check_grey_guess(struct wf_scope *scope)
{
	static const enum wf_table_id unchanged[] = { WF_W2W, WF_B2B };
	const struct wf_band *band = scope->band;

	if (!scope->waveform->kind_assumed || band->kind != WF_GREY)
		return;
	for (size_t i = 0; i < WF_COUNT(unchanged); i++) {
		const double net = wf_net_volt_seconds(band, unchanged[i]);
		const bool one_way = !wf_level_frames(band, unchanged[i], WF_VSH1) ||
				     !wf_level_frames(band, unchanged[i], WF_VSL);

		if (one_way && fabs(net) * BURN_IN_UPDATES >= HARMFUL_VOLT_SECONDS) {
			wf_report(scope, AT(0, .severity = WF_WARNING),
				  "taken as grey; as a partial waveform it would be an error, with "
				  "%+.4g V.s on unchanged pixels%s. Say which with --kind",
				  net, wf_assumed_for_charge(band).text);
			return;
		}
	}
}
