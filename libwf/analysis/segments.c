#include "libwf/analysis/segments.h"

#include <math.h>

/* Far shorter than any frame, and far longer than the rounding of the longest waveform's time. */
#define SLIVER_S 1e-6

struct cursor {
	double from_s, to_s;
	wf_segment_visitor *visit;
	void *context;
	double now_s, volt_seconds;
};

double wf_drive_pair_seconds(const struct wf_drive_group *group, size_t pair)
{
	return group->seconds[2 * pair] + group->seconds[2 * pair + 1];
}

double wf_drive_group_seconds(const struct wf_drive_group *group)
{
	return wf_drive_pair_seconds(group, 0) * group->pair_plays[0] +
	       wf_drive_pair_seconds(group, 1) * group->pair_plays[1];
}

uint64_t wf_drive_segment_count(const struct wf_drive *drive)
{
	uint64_t count = 0;

	for (size_t g = 0; g < drive->count; g++)
		for (size_t p = 0; p < WF_PHASES; p++)
			if (drive->groups[g].seconds[p] > 0)
				count += (uint64_t)drive->groups[g].plays *
					 drive->groups[g].pair_plays[p / 2];
	return count;
}

static double pair_volt_seconds(const struct wf_drive_group *group, size_t pair)
{
	return group->volts[2 * pair] * group->seconds[2 * pair] +
	       group->volts[2 * pair + 1] * group->seconds[2 * pair + 1];
}

static void play(struct cursor *cursor, double volts, double seconds)
{
	const double start_s = fmax(cursor->now_s, cursor->from_s);
	const struct wf_segment segment = {
		.start_s = start_s,
		.end_s = fmin(cursor->now_s + seconds, cursor->to_s),
		.volts = volts,
		.volt_seconds = cursor->volt_seconds + volts * (start_s - cursor->now_s),
	};

	if (segment.end_s - segment.start_s > SLIVER_S)
		cursor->visit(&segment, cursor->context);
	cursor->now_s += seconds;
	cursor->volt_seconds += volts * seconds;
}

/* Passes the plays that end before the stretch begins, and returns how many those are. */
static uint32_t skip(struct cursor *cursor, uint32_t plays, double seconds, double volt_seconds)
{
	const double before =
		seconds > 0 ? floor((cursor->from_s - cursor->now_s) / seconds) : plays;
	const uint32_t skipped = (uint32_t)fmin(fmax(before, 0), plays);

	cursor->now_s += skipped * seconds;
	cursor->volt_seconds += skipped * volt_seconds;
	return skipped;
}

static void play_pair(struct cursor *cursor, const struct wf_drive_group *group, size_t pair)
{
	uint32_t done = skip(cursor, group->pair_plays[pair], wf_drive_pair_seconds(group, pair),
			     pair_volt_seconds(group, pair));

	for (; done < group->pair_plays[pair] && cursor->now_s < cursor->to_s; done++)
		for (size_t p = 2 * pair; p < 2 * pair + 2; p++)
			play(cursor, group->volts[p], group->seconds[p]);
}

void wf_drive_segments(const struct wf_drive *drive, double from_s, double to_s,
		       wf_segment_visitor *visit, void *context)
{
	struct cursor cursor = {
		.from_s = from_s, .to_s = to_s, .visit = visit, .context = context
	};

	for (size_t g = 0; g < drive->count && cursor.now_s < to_s; g++) {
		const struct wf_drive_group *group = &drive->groups[g];
		uint32_t done = skip(&cursor, group->plays, wf_drive_group_seconds(group),
				     pair_volt_seconds(group, 0) * group->pair_plays[0] +
					     pair_volt_seconds(group, 1) * group->pair_plays[1]);

		for (; done < group->plays && cursor.now_s < to_s; done++)
			for (size_t pair = 0; pair < WF_PAIRS; pair++)
				play_pair(&cursor, group, pair);
	}
	if (cursor.now_s < to_s)
		play(&cursor, 0, to_s - cursor.now_s);
}

static void keep_sum(const struct wf_segment *segment, void *sum)
{
	if (isnan(*(double *)sum))
		*(double *)sum = segment->volt_seconds;
}

double wf_drive_volt_seconds_at(const struct wf_drive *drive, double seconds)
{
	double sum = NAN;

	wf_drive_segments(drive, seconds, seconds + 4 * SLIVER_S, keep_sum, &sum);
	return sum;
}
