/*
 * Each chip gets a cost: for commands that do not suit it, for tables of a length that it does not
 * take, and for what makes no sense when the tables are read its way. Being named lowers the cost.
 * The cheapest is taken. One that costs about as little, and would play the tables otherwise, is
 * named in a warning. Tables of one shape that are sent by the same code are judged together.
 */
#include "formats/source/recognise/chip.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "formats/source/recognise/commands.h"
#include "libwf/analysis/drive.h"
#include "libwf/analysis/timing.h"
#include "libwf/codec/infer.h"
#include "libwf/controller/family.h"

/* Two readings whose figures differ by less than this share have the same result. */
#define SAME_RESULT 0.02

/* Costs are in the units of enum wf_misfit. */
enum {
	ODDITY = 2,
	ODD_LENGTH = 3,
	UNREADABLE = 1000,
	CLOSE = 1,	     /* a rival costs at most this much more */
	FOREIGN_OPCODES = 6, /* unknown ones, in a driver for some other chip */
	SENSELESS = 4,	     /* oddities in one table */
	PEERS_MAX = 16,	     /* tables that are weighed for a group */
};

static int length_cost(const struct wf_raw_lut *raw, const struct wf_chip *chip)
{
	const struct wf_layout *plain = chip->layouts[0], *other = chip->layouts[1];
	int cost = 0;

	if (raw->flat.data)
		return wf_chip_takes_whole(chip, raw->flat.size) ? 0 : ODD_LENGTH;
	for (size_t r = 0; r < plain->register_count; r++) {
		const size_t size = raw->registers[r].size;
		/* On one chip two masks come before the groups of VCOM. */
		const size_t lead = r ? 0 : plain->table_offset[WF_VCOM];

		if (size && size != plain->registers[r].size && size != other->registers[r].size &&
		    size % plain->group_size != lead)
			cost += ODD_LENGTH;
	}
	return cost;
}

struct trial {
	int cost;
	size_t oddities;
	double figures[3];
};

/* With `settled` the figures are at the rate and voltages that the code sets. */
static struct trial try_chip(struct wf_survey *survey, const struct wf_candidate *candidate,
			     const struct wf_chip *chip, bool settled)
{
	struct wf_candidate_bytes *reading = &survey->reading;
	struct trial trial = { .cost = UNREADABLE };
	struct wf_hints hints = *survey->hints;
	struct wf_variants variants;
	struct wf_set *set = NULL;
	struct wf_error ignored;

	hints.chip = chip;
	enum wf_status status =
		wf_read_candidate(&survey->source, &survey->driver, candidate, reading, &ignored);
	if (status == WF_OK && settled &&
	    wf_find_variants(&survey->driver, candidate->sending, candidate->name, chip, &variants,
			     &ignored) == WF_OK)
		memcpy(reading->raw.codes, variants.items[0].raw.codes, sizeof(reading->raw.codes));
	if (status == WF_OK &&
	    (!reading->raw.flat.data ||
	     wf_lut_size_fits(chip->layouts[0], reading->raw.flat.size) ||
	     wf_chip_takes_whole(chip, reading->raw.flat.size)) &&
	    wf_raw_lut_import(&reading->raw, &hints, "", &set, &ignored) == WF_OK) {
		const struct wf_band *band = set->waveform_count ? set->waveforms[0].bands : NULL;

		trial.oddities = band ? wf_band_oddities(band) : 0;
		trial.cost = length_cost(&reading->raw, chip) + ODDITY * (int)trial.oddities;
		if (band && settled) {
			const double volts = wf_stated_volts(band, WF_SUPPLY_VSH1);

			trial.figures[0] = wf_band_timing(band, NULL, WF_POWER_NONE).drive_ms;
			trial.figures[1] = (double)wf_table_frames(band, WF_VCOM);
			trial.figures[2] = isnan(volts) ? 0 : volts;
		}
	}
	wf_findings_free(&reading->remarks);
	wf_set_free(set);
	return trial;
}

static bool differ(const struct trial *a, const struct trial *b)
{
	for (size_t i = 0; i < WF_COUNT(a->figures); i++)
		if (fabs(a->figures[i] - b->figures[i]) > SAME_RESULT * fabs(a->figures[i]))
			return true;
	return false;
}

/* Candidates that are judged together. */
struct group {
	struct wf_survey *survey;
	struct wf_candidate *peers[PEERS_MAX];
	size_t count;
	struct wf_commands_sent *commands;
	struct wf_mentions mentions;
	int costs[WF_MENTIONED_MAX]; /* by the chip's place in the list, with no credit taken off */
};

static size_t chips_weighed(void)
{
	return wf_chip_count() < WF_MENTIONED_MAX ? wf_chip_count() : WF_MENTIONED_MAX;
}

static int cost_of(struct group *group, const struct wf_chip *chip)
{
	int sum = 0;

	for (size_t i = 0; i < group->count; i++) {
		const int cost = try_chip(group->survey, group->peers[i], chip, false).cost;

		if (i == 0 && cost == UNREADABLE)
			return UNREADABLE;
		sum += cost == UNREADABLE ? WF_MISFIT_LUT : cost;
	}
	return wf_misfit_of(group->commands, chip) + (int)ceil((double)sum / (double)group->count);
}

static int net_cost(const struct group *group, size_t index)
{
	return group->costs[index] == UNREADABLE
		       ? UNREADABLE
		       : group->costs[index] - wf_credit_of(&group->mentions, wf_chip_at(index));
}

/* The one chip that the file declares for tables of this shape, if it does; or NULL. */
static const struct wf_chip *declared_chip(const struct group *group, bool split)
{
	const struct wf_chip *only = NULL;

	for (size_t i = 0; i < group->mentions.count; i++) {
		const struct wf_mention *mention = &group->mentions.items[i];

		if (!mention->chip || !mention->exact || wf_lut_is_split(mention->chip) != split)
			continue;
		if (only || mention->weight < WF_DECLARED)
			return NULL;
		only = mention->chip;
	}
	return only;
}

/* A chip that plays the first table otherwise, and is as likely, or far likelier but for a name. */
static const struct wf_chip *find_rival(struct group *group, size_t best, struct trial *mine,
					struct trial *theirs)
{
	*mine = (struct trial){ .cost = UNREADABLE };
	for (size_t i = 0; i < chips_weighed(); i++) {
		if (i == best || group->costs[i] == UNREADABLE ||
		    (net_cost(group, i) > net_cost(group, best) + CLOSE &&
		     group->costs[i] + WF_MISFIT_SIZE > group->costs[best]))
			continue;
		if (mine->cost == UNREADABLE)
			*mine = try_chip(group->survey, group->peers[0], wf_chip_at(best), true);
		*theirs = try_chip(group->survey, group->peers[0], wf_chip_at(i), true);
		if (differ(mine, theirs))
			return wf_chip_at(i);
	}
	return NULL;
}

static bool is_senseless(struct group *group, const struct wf_chip *chip)
{
	for (size_t i = 0; i < group->count; i++)
		if (try_chip(group->survey, group->peers[i], chip, false).oddities >= SENSELESS)
			return true;
	return false;
}

static void remark_on_choice(struct group *group, size_t best, struct wf_findings *remarks)
{
	const struct wf_chip *chip = wf_chip_at(best);
	const struct wf_mention *top = wf_top_mention(&group->mentions);
	const bool named = wf_mention_of(&group->mentions, chip) != NULL;
	const bool by_commands = group->commands && group->commands->opcodes >= WF_TELLING_OPCODES;
	const int line = group->peers[0]->line;
	struct trial mine, theirs;
	const struct wf_chip *rival = find_rival(group, best, &mine, &theirs);

	if (rival && mine.figures[2] > 0 && fabs(mine.figures[2] - theirs.figures[2]) > SAME_RESULT)
		wf_findings_add(
			remarks, "assumed", WF_WARNING, line,
			"the chip is taken as %s, with sources at %g V, but it may be the %s, "
			"with %g V; say which with --chip",
			chip->name, mine.figures[2], rival->name, theirs.figures[2]);
	else if (rival)
		wf_findings_add(remarks, "assumed", WF_WARNING, line,
				"the chip is taken as %s, but it may be the %s, which plays '%s' "
				"differently; say which with --chip",
				chip->name, rival->name, group->peers[0]->name);
	else if (!named && top && top->chip && top->chip->family == chip->family)
		wf_findings_add(remarks, "assumed", WF_WARNING, line,
				"the chip is taken as %s, though the file names the %s; say which "
				"with --chip",
				chip->name, top->chip->name);
	else if (!named &&
		 (((!by_commands || !wf_lut_is_split(chip)) && is_senseless(group, chip)) ||
		  (by_commands && wf_count_unknown(group->commands, chip) >= FOREIGN_OPCODES)))
		wf_findings_add(
			remarks, "assumed", WF_WARNING, line,
			"the chip is taken as %s, which suits '%s' best but not well; it may "
			"be one that is not supported (--chip)",
			chip->name, group->peers[0]->name);
	else if (!named)
		wf_findings_add(remarks, "assumed", WF_NOTE, line,
				"taken as %s by its %s; a sibling chip may read voltages "
				"differently (--chip)",
				chip->name, by_commands ? "commands" : "size");
}

static const struct wf_chip *choose(struct group *group, bool split, struct wf_findings *remarks)
{
	const struct wf_chip *declared = declared_chip(group, split);
	size_t best = 0;

	for (size_t i = 0; i < chips_weighed(); i++) {
		group->costs[i] = cost_of(group, wf_chip_at(i));
		if (net_cost(group, i) < net_cost(group, best))
			best = i;
	}
	/* A table that the declared chip cannot take is a fault, and no sign of another chip. */
	if (declared && !wf_mention_of(&group->mentions, wf_chip_at(best)))
		return declared;
	if (group->costs[best] != UNREADABLE) {
		remark_on_choice(group, best, remarks);
		return wf_chip_at(best);
	}

	const struct wf_mention *top = wf_top_mention(&group->mentions);
	return declared							 ? declared
	       : top && top->chip && wf_lut_is_split(top->chip) == split ? top->chip
									 : NULL;
}

/* What the peers of a group have in common. */
struct likeness {
	bool readable, split;
	bool alone; /* the file serves many chips, so each sequence is judged by itself */
	const struct wf_layout *layout;
	const struct wf_chip *named; /* in the table's own name */
	const struct wf_routine *routine;
};

static struct likeness likeness_of(struct wf_survey *survey, const struct wf_candidate *candidate)
{
	struct wf_candidate_bytes *reading = &survey->reading;
	struct likeness likeness = { .routine = candidate->sending ? candidate->sending->routine
								   : NULL };
	struct wf_mentions own = { 0 };
	struct wf_error ignored;

	likeness.readable = wf_read_candidate(&survey->source, &survey->driver, candidate, reading,
					      &ignored) == WF_OK;
	wf_findings_free(&reading->remarks);
	likeness.split = !reading->raw.flat.data;

	const struct wf_chip *usual =
		likeness.split ? NULL : wf_chip_for_size(reading->raw.flat.size);
	likeness.layout = usual ? usual->layouts[0] : NULL;
	wf_mentions_add(&own, (struct wf_slice){ candidate->name, strlen(candidate->name) }, true);
	likeness.named = own.count ? wf_top_mention(&own)->chip : NULL;
	return likeness;
}

static bool are_peers(const struct likeness *a, const struct likeness *b)
{
	const struct wf_token *first = a->routine ? a->routine->owner : NULL;
	const struct wf_token *second = b->routine ? b->routine->owner : NULL;

	return b->readable && a->split == b->split && a->layout == b->layout &&
	       a->named == b->named && (!first || !second || wf_tokens_same(first, second)) &&
	       (a->routine == b->routine || !a->routine || !b->routine ||
		(!a->routine->sequence && !b->routine->sequence) || !a->alone);
}

static void choose_for_group(struct wf_survey *survey, struct wf_candidate *candidates,
			     struct likeness *likenesses, size_t count, struct wf_findings *remarks)
{
	const struct likeness first = likenesses[0];
	struct group group = { .survey = survey,
			       .peers = { candidates },
			       .count = 1,
			       .mentions = survey->mentions,
			       .commands = wf_commands_around(&survey->driver, first.routine) };

	if (first.alone && first.routine)
		group.mentions.count = 0;
	if (first.named)
		group.mentions = (struct wf_mentions){ { { first.named, NULL, 1, true } }, 1 };
	for (size_t i = 1; i < count && group.count < PEERS_MAX; i++)
		if (are_peers(&first, &likenesses[i]))
			group.peers[group.count++] = &candidates[i];

	const struct wf_chip *chip = choose(&group, first.split, remarks);
	for (size_t i = 0; i < count; i++) {
		if (!are_peers(&first, &likenesses[i]))
			continue;
		candidates[i].chip = chip;
		likenesses[i].readable = false;
	}
	free(group.commands);
}

void wf_choose_chips(struct wf_survey *survey, struct wf_candidate *candidates, size_t count,
		     struct wf_findings *remarks)
{
	struct likeness *likenesses = calloc(count + 1, sizeof(*likenesses));
	size_t named = 0;

	remarks->failed |= !likenesses;
	for (size_t i = 0; i < survey->mentions.count; i++)
		named += survey->mentions.items[i].exact;
	for (size_t i = 0; i < count && likenesses; i++) {
		candidates[i].chip = wf_hinted_chip(survey->hints);
		if (!candidates[i].chip)
			likenesses[i] = likeness_of(survey, &candidates[i]);
		likenesses[i].alone =
			named > 2 && wf_top_mention(&survey->mentions)->weight < WF_DECLARED;
	}
	for (size_t i = 0; i < count && likenesses; i++)
		if (likenesses[i].readable)
			choose_for_group(survey, candidates + i, likenesses + i, count - i,
					 remarks);
	free(likenesses);
}

const struct wf_unsupported *wf_unsupported_of(struct wf_survey *survey,
					       const struct wf_candidates *found)
{
	const struct wf_mention *top = wf_top_mention(&survey->mentions);
	const struct wf_bytes *flat = &survey->reading.raw.flat;

	if (wf_hinted_chip(survey->hints) || top)
		return wf_hinted_chip(survey->hints) ? NULL : top->unsupported;

	struct wf_commands_sent *commands = wf_commands_around(&survey->driver, NULL);
	const char *name = NULL;

	/* A LUT that is sent from a parameter is one of the file's. */
	if (commands && found->count && commands->digest.sent[SSD_LUT].seen &&
	    likeness_of(survey, found->items).readable && flat->size)
		commands->digest.sent[SSD_LUT] = (struct wf_sent){ true, flat->data, flat->size };
	if (commands && commands->opcodes >= WF_TELLING_OPCODES)
		name = wf_cheapest_chip(survey, commands)
			       ->family->model->stranger(&commands->digest);
	free(commands);
	return name ? wf_unsupported_find(name) : NULL;
}
