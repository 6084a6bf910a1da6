#include "libwf/ink/play.h"

#include <math.h>

#include "libwf/analysis/timing.h"
#include "libwf/edit/temperature/curve.h"

#define FLASH_DEPTH 0.25
/* A loop is cut short when all its remaining plays together could change the state by no more. */
#define NEGLIGIBLE 1e-7

double wf_ink_swing_at(const struct wf_ink *ink, double celsius)
{
	return ink->swing_volt_seconds * wf_arrhenius(ink->activation_kj_mol, celsius, WF_ROOM_C);
}

double wf_ink_offset_volts(const struct wf_ink *ink, double vcom_volts)
{
	const double offset = ink->vcom_volts - vcom_volts;

	return isnan(offset) ? 0 : offset;
}

/* The area above zero of a curve that relaxes from `first` towards `last`. */
static double positive_area(double first, double last, double tau, double seconds)
{
	double from = 0, to = seconds;

	if (first <= 0 && last <= 0)
		return 0;
	if (first < 0 || last < 0) {
		const double crossing = fmin(seconds, tau * log1p(-first / last));

		if (first < 0)
			from = crossing;
		else
			to = crossing;
	}
	return fmax(0, last * (to - from) +
			       (first - last) * tau * (exp(-from / tau) - exp(-to / tau)));
}

/* What is left of the gap to an end stop: the ink runs freely up to the knee, then slows. */
static double approach(double gap, double travel, double knee)
{
	const double free_travel = fmax(0, gap - knee);

	if (travel <= free_travel)
		return gap - travel;
	return (gap - free_travel) * exp((free_travel - travel) / knee);
}

/* Positive travel is towards black. */
static void move(struct wf_ink_pixel *pixel, double travel, double knee)
{
	if (travel > 0)
		pixel->lightness = approach(pixel->lightness, travel, knee);
	else if (travel < 0)
		pixel->lightness = 1 - approach(1 - pixel->lightness, -travel, knee);
}

void wf_ink_apply(const struct wf_ink *ink, double swing, double volts, double seconds,
		  struct wf_ink_pixel *pixel)
{
	const double tau = ink->remnant_seconds, threshold = ink->threshold_volts;
	const double steady = ink->remnant_share * volts;
	const double first = volts - pixel->remnant_volts, last = volts - steady;
	const double darker = positive_area(first - threshold, last - threshold, tau, seconds);
	const double lighter = positive_area(-first - threshold, -last - threshold, tau, seconds);

	/* The field changes sign at most once, so the ink goes one way and then the other. */
	move(pixel, (first > 0 ? darker : -lighter) / swing, ink->knee);
	move(pixel, (first > 0 ? -lighter : darker) / swing, ink->knee);
	pixel->remnant_volts = steady + (pixel->remnant_volts - steady) * exp(-seconds / tau);
}

static double pair_seconds(const struct wf_drive_group *group, size_t pair)
{
	return group->seconds[2 * pair] + group->seconds[2 * pair + 1];
}

static double one_play_seconds(const struct wf_drive_group *group)
{
	return group->pair_plays[0] * pair_seconds(group, 0) +
	       group->pair_plays[1] * pair_seconds(group, 1);
}

void wf_ink_course_init(struct wf_ink_course *course, const struct wf_ink *ink,
			const struct wf_band *band, enum wf_table_id table, double celsius)
{
	const bool vcom_said = band->voltage_codes[WF_SUPPLY_VCOM] != WF_UNSET;
	double driven = 0;

	course->ink = *ink;
	course->swing_volt_seconds = wf_ink_swing_at(ink, celsius);
	course->offset_volts =
		wf_ink_offset_volts(ink, vcom_said ? wf_supply_volts(band, WF_SUPPLY_VCOM) : NAN);
	wf_band_drive(band, table, &course->drive);
	for (size_t g = 0; g < course->drive.count; g++)
		driven +=
			course->drive.groups[g].plays * one_play_seconds(&course->drive.groups[g]);
	course->seconds = fmax(driven, wf_band_timing(band, NULL, WF_POWER_NONE).drive_ms / 1000);
	course->idle_seconds = course->seconds - driven;
}

struct player {
	const struct wf_ink_course *course;
	struct wf_ink_pixel pixel;
	double now;
	/* Flashes: the way that the lightness is going (0 before it has gone far), and how far. */
	int direction;
	double furthest;
	uint64_t flashes;
	double *samples;
	size_t sample_count, sampled;
};

static double next_sample_time(const struct player *player)
{
	if (player->sampled == player->sample_count)
		return INFINITY;
	return player->course->seconds * (double)player->sampled /
	       (double)(player->sample_count - 1);
}

static void watch_for_flash(struct player *player)
{
	const double moved = player->pixel.lightness - player->furthest;

	if (moved * player->direction <= 0) {
		if (fabs(moved) < FLASH_DEPTH)
			return;
		player->flashes += player->direction != 0;
		player->direction = moved > 0 ? 1 : -1;
	}
	player->furthest = player->pixel.lightness;
}

static void apply(const struct wf_ink_course *course, double volts, double seconds,
		  struct wf_ink_pixel *pixel)
{
	wf_ink_apply(&course->ink, course->swing_volt_seconds, volts + course->offset_volts,
		     seconds, pixel);
}

static void play_phase(struct player *player, double volts, double seconds)
{
	if (seconds <= 0)
		return;
	while (next_sample_time(player) < player->now + seconds) {
		struct wf_ink_pixel then = player->pixel;

		apply(player->course, volts, fmax(0, next_sample_time(player) - player->now),
		      &then);
		player->samples[player->sampled++] = then.lightness;
	}
	apply(player->course, volts, seconds, &player->pixel);
	player->now += seconds;
	watch_for_flash(player);
}

/*
 * Called after one play of a loop, with the player as it was before that play. If the play changed
 * nothing, passes over those that are left, up to the next sample. Returns how many.
 */
static uint32_t skip_settled(struct player *player, const struct player *before, uint32_t left,
			     double play_seconds)
{
	const double change = fabs(player->pixel.lightness - before->pixel.lightness) +
			      fabs(player->pixel.remnant_volts - before->pixel.remnant_volts);

	if (change * left > NEGLIGIBLE || player->direction != before->direction)
		return 0;
	if (play_seconds <= 0)
		return left;

	const double until_sample = floor((next_sample_time(player) - player->now) / play_seconds);
	const uint32_t skipped = (uint32_t)fmax(0, fmin(left, until_sample));

	player->now += skipped * play_seconds;
	player->flashes += skipped * (player->flashes - before->flashes);
	return skipped;
}

static void play_pair(struct player *player, const struct wf_drive_group *group, size_t pair)
{
	for (uint32_t left = group->pair_plays[pair]; left > 0;) {
		const struct player before = *player;

		play_phase(player, group->volts[2 * pair], group->seconds[2 * pair]);
		play_phase(player, group->volts[2 * pair + 1], group->seconds[2 * pair + 1]);
		left--;
		left -= skip_settled(player, &before, left, pair_seconds(group, pair));
	}
}

static void play_group(struct player *player, const struct wf_drive_group *group)
{
	for (uint32_t left = group->plays; left > 0;) {
		const struct player before = *player;

		play_pair(player, group, 0);
		play_pair(player, group, 1);
		left--;
		left -= skip_settled(player, &before, left, one_play_seconds(group));
	}
}

static void play_course(struct player *player)
{
	const struct wf_ink_course *course = player->course;

	player->furthest = player->pixel.lightness;
	for (size_t g = 0; g < course->drive.count; g++)
		play_group(player, &course->drive.groups[g]);
	play_phase(player, 0, course->idle_seconds);
}

uint64_t wf_ink_play(const struct wf_ink_course *course, struct wf_ink_pixel *pixel)
{
	struct player player = { .course = course, .pixel = *pixel };

	play_course(&player);
	*pixel = player.pixel;
	return player.flashes;
}

void wf_ink_sample(const struct wf_ink_course *course, struct wf_ink_pixel pixel, double *lightness,
		   size_t count)
{
	struct player player = {
		.course = course, .pixel = pixel, .samples = lightness, .sample_count = count
	};

	play_course(&player);
	while (player.sampled < count)
		lightness[player.sampled++] = player.pixel.lightness;
}
