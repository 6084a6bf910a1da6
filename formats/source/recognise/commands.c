#include "formats/source/recognise/commands.h"

#include <stdlib.h>
#include <string.h>

#include "libwf/controller/family.h"

enum {
	/* What a name is worth, in the units of enum wf_misfit. */
	NAMED = 12,
	NAMED_EXACTLY = 3,
	DECLARED = 100,
	MIXED_OPCODES = 4, /* unknown ones, in a driver that may serve two families */
};

static void add_routine(const struct wf_driver *driver, const struct wf_routine *routine,
			struct wf_commands_sent *commands)
{
	for (size_t i = 0; routine && i < routine->count; i++) {
		const struct wf_sent_step *call = &driver->calls[routine->first + i];
		const size_t size = call->open || (call->unsure && call->unknown && call->size == 1)
					    ? 0
					    : call->size;

		if (call->command == WF_NO_COMMAND)
			continue;

		const struct wf_sent *sent = &commands->digest.sent[call->command];
		uint8_t *data = commands->data[call->command];

		if (sent->seen && size <= sent->size)
			continue;
		commands->opcodes += !sent->seen;
		for (size_t b = 0; b < size; b++)
			data[b] = driver->bytes[call->first + b] < 0
					  ? 0
					  : (uint8_t)driver->bytes[call->first + b];
		wf_digest_add(&commands->digest, (uint8_t)call->command, data, size);
	}
}

/* A sequence goes with its init sequence, and a function with the others of its class. */
struct wf_commands_sent *wf_commands_around(const struct wf_driver *driver,
					    const struct wf_routine *routine)
{
	struct wf_commands_sent *commands = calloc(1, sizeof(*commands));
	const bool alone = routine && routine->sequence;

	for (size_t i = 0; i < driver->routine_count && commands && !alone; i++) {
		const struct wf_routine *other = &driver->routines[i];

		if (!routine ||
		    (!other->sequence && (!routine->owner || !other->owner ||
					  wf_tokens_same(routine->owner, other->owner))))
			add_routine(driver, other, commands);
	}
	if (commands && alone) {
		add_routine(driver, routine, commands);
		if (!wf_is_init_name((struct wf_slice){ routine->name, strlen(routine->name) }))
			add_routine(driver, wf_init_before(driver, routine, routine->name),
				    commands);
	}
	return commands;
}

size_t wf_count_unknown(const struct wf_commands_sent *commands, const struct wf_chip *chip)
{
	size_t count = 0;

	for (unsigned opcode = 0; opcode <= UINT8_MAX; opcode++)
		count += commands->digest.sent[opcode].seen &&
			 !wf_command_find(chip, (uint8_t)opcode);
	return count;
}

static bool sets_unknown_rate(const struct wf_commands_sent *commands, const struct wf_chip *chip)
{
	struct wf_register_byte place;

	if (chip->rates.by_gates || !wf_code_place(chip, WF_CODE_RATE, &place))
		return false;

	const struct wf_sent *sent = &commands->digest.sent[place.opcode];
	return sent->size > place.index && sent->data[place.index] &&
	       wf_rate_hz(wf_full_scan(chip), sent->data[place.index]) == 0;
}

int wf_misfit_of(const struct wf_commands_sent *commands, const struct wf_chip *chip)
{
	if (!commands)
		return 0;
	return (commands->opcodes >= WF_TELLING_OPCODES
			? (int)wf_digest_misfit(&commands->digest, chip)
			: 0) +
	       (sets_unknown_rate(commands, chip) ? WF_MISFIT_HABIT : 0);
}

int wf_credit_of(const struct wf_mentions *mentions, const struct wf_chip *chip)
{
	const struct wf_mention *mention = wf_mention_of(mentions, chip);

	if (!mention)
		return 0;
	return (mention->weight >= WF_DECLARED ? DECLARED : NAMED) +
	       (mention->exact ? NAMED_EXACTLY : 0) + (mention == wf_top_mention(mentions));
}

const struct wf_chip *wf_cheapest_chip(const struct wf_survey *survey,
				       const struct wf_commands_sent *commands)
{
	const struct wf_chip *best = NULL;
	int least = INT32_MAX;

	WF_FOR_EACH_CHIP(chip)
	{
		const int cost =
			wf_misfit_of(commands, chip) - wf_credit_of(&survey->mentions, chip);

		if (cost < least) {
			least = cost;
			best = chip;
		}
	}
	return best;
}

/* Drivers of other displays send commands too, but few that an e-paper controller has. */
static bool drives_paper(const struct wf_commands_sent *commands, const struct wf_chip *chip)
{
	bool sends_image = false;

	for (unsigned opcode = 0; opcode <= UINT8_MAX; opcode++) {
		const struct wf_command *command = commands->digest.sent[opcode].seen
							   ? wf_command_find(chip, (uint8_t)opcode)
							   : NULL;

		sends_image = sends_image || (command && (command->flags & WF_IMAGE));
	}
	return sends_image && commands->opcodes >= WF_TELLING_OPCODES &&
	       4 * wf_count_unknown(commands, chip) <= commands->opcodes &&
	       wf_digest_misfit(&commands->digest, chip) < WF_MISFIT_LUT;
}

const struct wf_chip *wf_chip_of_commands(const struct wf_survey *survey,
					  struct wf_findings *remarks)
{
	struct wf_commands_sent *commands = wf_commands_around(&survey->driver, NULL);
	const struct wf_chip *chip = wf_hinted_chip(survey->hints);

	if (!commands || commands->opcodes < 2) {
		chip = NULL;
	} else if (!chip) {
		chip = wf_cheapest_chip(survey, commands);

		const bool named = wf_mention_of(&survey->mentions, chip) != NULL;
		if (named ? 2 * wf_count_unknown(commands, chip) > commands->opcodes
			  : !drives_paper(commands, chip))
			chip = NULL;
		else if (!named)
			wf_findings_add(remarks, "assumed", WF_NOTE, 0,
					"taken as %s by its commands; a sibling chip may differ "
					"(--chip)",
					chip->name);
	}
	free(commands);
	return chip;
}

bool wf_commands_suit(const struct wf_survey *survey, const struct wf_chip *chip)
{
	struct wf_commands_sent *commands = wf_commands_around(&survey->driver, NULL);
	const bool suit = commands && wf_count_unknown(commands, chip) < MIXED_OPCODES;

	free(commands);
	return suit;
}
