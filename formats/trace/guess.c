/*
 * Which chip some traffic is for. Each kind of misfit counts once, however often it is repeated, so
 * that a driver's slip in a loop does not outweigh the length of its LUT. Among chips that fit
 * equally well, one on which the LUTs make sense wins.
 */
#include <inttypes.h>
#include <math.h>

#include "formats/trace/import.h"
#include "formats/trace/play.h"
#include "libwf/chip/unsupported.h"
#include "libwf/codec/infer.h"
#include "libwf/controller/family.h"

/* Two readings whose times differ by less than this share have the same result. */
#define SAME_TIME 0.02

enum {
	FOREIGN_COMMANDS = 7 /* that do not fit; working drivers have up to four */
};

/* The LUTs of the traffic as one chip would play them. */
struct reading {
	const struct wf_chip *chip;
	size_t oddities; /* beyond the one that vendors' tables may have */
	uint64_t frames;
	double drive_ms;
};

struct guess {
	struct wf_digest digest;
	struct reading best, rival; /* the rival fits as well, with other results; or has no chip */
};

static struct reading read_as(const struct wf_trace *trace, const struct wf_chip *chip)
{
	struct wf_set *set = wf_trace_sound_luts(trace, &(struct wf_hints){ .chip = chip });
	struct reading reading = { .chip = chip };

	for (size_t w = 0; set && w < set->waveform_count; w++) {
		const struct wf_band *band = set->waveforms[w].bands;
		const size_t oddities = wf_band_oddities(band);
		const struct wf_timing timing = wf_band_timing(band, NULL, WF_POWER_NONE);

		reading.oddities += oddities > 1 ? oddities - 1 : 0;
		reading.frames += timing.frames;
		reading.drive_ms += timing.drive_ms;
	}
	wf_set_free(set);
	return reading;
}

static bool writes_lut(const struct wf_digest *digest, const struct wf_chip *chip)
{
	for (size_t i = 0; i < chip->layouts[0]->register_count; i++)
		if (digest->sent[chip->layouts[0]->registers[i].opcode].size > 0)
			return true;
	return false;
}

static void weigh_equal(struct guess *guess, struct reading other)
{
	const struct reading best = guess->best;

	if (other.oddities < best.oddities && other.frames > 0) {
		guess->best = other;
		guess->rival.chip = NULL;
	} else if (!guess->rival.chip && other.oddities == best.oddities &&
		   (other.frames != best.frames ||
		    fabs(other.drive_ms - best.drive_ms) > SAME_TIME * best.drive_ms)) {
		guess->rival = other;
	}
}

/* The commands alone settle the family: to another, a LUT or a window is just an unknown command.
 */
static const struct wf_chip *least_misfit(const struct wf_digest *digest)
{
	const struct wf_chip *best = wf_chip_at(0);

	WF_FOR_EACH_CHIP(chip)
	{
		if (wf_digest_odd_commands(digest, chip) < wf_digest_odd_commands(digest, best))
			best = chip;
	}

	const struct wf_family *family = best->family;

	best = family->chips;
	for (const struct wf_chip *chip = best; chip < family->chips + family->chip_count; chip++)
		if (wf_digest_misfit(digest, chip) < wf_digest_misfit(digest, best))
			best = chip;
	return best;
}

static void make_guess(const struct wf_trace *trace, struct guess *guess)
{
	bool has_reading = false;

	*guess = (struct guess){ 0 };
	for (const struct wf_step *step = trace->steps; step && step < trace->steps + trace->count;
	     step++)
		if (step->type == WF_STEP_COMMAND || step->type == WF_STEP_READ)
			wf_digest_add(&guess->digest, step->command, step->data,
				      step->type == WF_STEP_COMMAND ? step->size : 0);

	const struct wf_chip *first = least_misfit(&guess->digest);
	const unsigned least = wf_digest_misfit(&guess->digest, first);

	guess->best.chip = first;
	for (const struct wf_chip *chip = first + 1;
	     chip < first->family->chips + first->family->chip_count; chip++) {
		if (wf_digest_misfit(&guess->digest, chip) != least ||
		    !writes_lut(&guess->digest, chip))
			continue;
		if (!has_reading)
			guess->best = read_as(trace, guess->best.chip);
		has_reading = true;
		weigh_equal(guess, read_as(trace, chip));
	}
}

const struct wf_chip *wf_trace_guess_chip(const struct wf_trace *trace)
{
	struct guess guess;

	make_guess(trace, &guess);
	return guess.best.chip;
}

static enum wf_status refuse_stranger(const struct guess *guess, struct wf_error *err)
{
	const struct wf_chip *nearest = guess->best.chip;
	const char *name = nearest->family->model->stranger(&guess->digest);
	const struct wf_unsupported *stranger = name ? wf_unsupported_find(name) : NULL;
	const size_t odd = wf_digest_odd_commands(&guess->digest, nearest);

	if (stranger)
		wf_unsupported_refuse(stranger, 0, err);
	else if (odd >= FOREIGN_COMMANDS)
		wf_error_set(err, 0,
			     "this is for a chip that is not supported: %zu of its commands do not "
			     "fit even the nearest, the %s",
			     odd, nearest->name);
	else
		return WF_OK;
	wf_error_append(err, "; --chip reads it as another");
	return WF_BAD_INPUT;
}

enum wf_status wf_trace_choose_chip(const struct wf_trace *trace, const struct wf_hints *hints,
				    const struct wf_chip **chip, struct wf_findings *remarks,
				    struct wf_error *err)
{
	struct guess guess;

	for (size_t i = 0; i < trace->remarks.count; i++)
		wf_findings_copy(remarks, &trace->remarks.items[i]);
	*chip = wf_hinted_chip(hints) ? wf_hinted_chip(hints) : trace->chip;
	if (*chip)
		return WF_OK;
	make_guess(trace, &guess);
	WF_TRY(refuse_stranger(&guess, err));
	*chip = guess.best.chip;
	if (guess.rival.chip)
		wf_findings_add(remarks, "assumed", WF_WARNING, 0,
				"the chip is taken as %s, where the LUTs play %" PRIu64
				" frames in %.0f ms, but the commands suit the %s as well, where "
				"they play %" PRIu64 " in %.0f ms; say which with --chip",
				guess.best.chip->name, guess.best.frames, guess.best.drive_ms,
				guess.rival.chip->name, guess.rival.frames, guess.rival.drive_ms);
	else
		wf_findings_add(remarks, "assumed", WF_NOTE, 0,
				"taken as %s by its commands; a sibling chip may differ (--chip)",
				guess.best.chip->name);
	return WF_OK;
}
