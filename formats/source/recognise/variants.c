/*
 * The rate, voltages and mode of a LUT are what the controller model holds when it plays. Each
 * routine that sends the LUT is played, and readings that do not contradict each other are one
 * variant. What they leave unsaid comes from the init function before and the refresh function
 * after; those are chosen by their names, so the caller says that they were assumed.
 */
#include <string.h>

#include "formats/source/calls/play.h"
#include "formats/source/recognise/sending.h"
#include "formats/source/scan/naming.h"

enum {
	SELF_SUFFICIENT = 5, /* commands beside its LUT, in an init function that needs no other */
};

struct player {
	struct wf_controller controller;
	const struct wf_driver *driver;
	struct wf_variant *taking; /* from the LUT's last byte until it plays or is lost */
	bool played;
};

static void take(const struct wf_controller *controller, struct wf_variant *variant)
{
	struct wf_register_byte place;

	wf_controller_raw_lut(controller, false, &variant->raw);
	for (enum wf_supply supply = 0; supply < WF_SUPPLY_COUNT; supply++)
		if (variant->raw.codes[supply] != WF_UNSET &&
		    wf_code_place(controller->chip, supply, &place))
			variant->voltage_lines[supply] = controller->registers.lines[place.opcode];
}

static void handle(void *context, const struct wf_event *event)
{
	struct player *player = context;

	if (!player->taking ||
	    (event->type != WF_EVENT_REFRESH && event->type != WF_EVENT_LUT_LOST))
		return;
	take(&player->controller, player->taking);
	player->played = event->type == WF_EVENT_REFRESH;
	/* The display mode of an update that replaces the LUT says nothing about it. */
	if (!player->played && player->controller.chip->display_modes > 1)
		player->taking->raw.mode = 0;
	player->taking = NULL;
}

/* `sending` is NULL for a routine that runs before or after it. */
static void play_routine(struct player *player, const struct wf_routine *routine,
			 const struct wf_sending *sending, struct wf_variant *variant)
{
	for (size_t i = 0; routine && i < routine->count; i++) {
		const struct wf_sent_step *call = &player->driver->calls[routine->first + i];

		if (sending && call > sending->last && !player->taking)
			return;
		wf_call_play(&player->controller, player->driver, call);
		if (!sending)
			continue;
		/* One guess chose the LUT and another this step, so they may not go together. */
		if (sending->has_rival && call->guess_here && call->guess != sending->last->guess &&
		    call->command != WF_NO_COMMAND)
			player->controller.registers.given[call->command] = 0;
		if (call == sending->last)
			player->taking = variant;
	}
}

static struct wf_variant play(struct player *player, const struct wf_routine *before,
			      const struct wf_sending *sending, const struct wf_routine *after)
{
	struct wf_variant variant = { 0 };

	wf_raw_lut_init(&variant.raw);
	player->played = false;
	wf_controller_reset(&player->controller);
	play_routine(player, before, NULL, NULL);
	if (sending)
		play_routine(player, sending->routine, sending, &variant);
	if (player->taking)
		play_routine(player, after, NULL, NULL);
	if (player->taking || !sending)
		take(&player->controller, &variant);
	player->taking = NULL;
	return variant;
}

/* Only these change a LUT's figures enough to be worth a waveform for each value. */
static bool contradict(const struct wf_raw_lut *a, const struct wf_raw_lut *b)
{
	static const unsigned codes[] = { WF_CODE_RATE, WF_CODE_RATE_HIGH, WF_SUPPLY_VSH1,
					  WF_SUPPLY_VSL };

	for (size_t i = 0; i < WF_COUNT(codes); i++)
		if (a->codes[codes[i]] != WF_UNSET && b->codes[codes[i]] != WF_UNSET &&
		    a->codes[codes[i]] != b->codes[codes[i]])
			return true;
	return a->mode && b->mode && (a->mode != b->mode || a->colour != b->colour);
}

/* Whether it had anything to add. */
static bool fill(struct wf_variant *variant, const struct wf_variant *from)
{
	struct wf_raw_lut *raw = &variant->raw;
	bool added = !raw->mode && from->raw.mode;

	if (added) {
		raw->mode = from->raw.mode;
		raw->colour = from->raw.colour;
	}
	raw->gates = raw->gates ? raw->gates : from->raw.gates;
	for (size_t code = 0; code < WF_CODE_COUNT; code++) {
		if (raw->codes[code] != WF_UNSET || from->raw.codes[code] == WF_UNSET)
			continue;
		raw->codes[code] = from->raw.codes[code];
		if (code < WF_SUPPLY_COUNT)
			variant->voltage_lines[code] = from->voltage_lines[code];
		added = true;
	}
	return added;
}

static void keep_agreed(struct wf_raw_lut *raw, const struct wf_raw_lut *other)
{
	for (size_t code = 0; code < WF_CODE_COUNT; code++)
		if (raw->codes[code] != other->codes[code] && other->codes[code] != WF_UNSET)
			raw->codes[code] = WF_UNSET;
	if (other->mode && (raw->mode != other->mode || raw->colour != other->colour)) {
		raw->mode = 0;
		raw->colour = false;
	}
}

static struct wf_slice name_of(const struct wf_routine *routine)
{
	return (struct wf_slice){ routine->name, strlen(routine->name) };
}

static bool are_fellows(const struct wf_routine *a, const struct wf_routine *b)
{
	return !a || ((a->line != b->line || strcmp(a->name, b->name) != 0) &&
		      (!a->owner || !b->owner || wf_tokens_same(a->owner, b->owner)));
}

/* How many different commands it sends that write no LUT. */
static size_t count_commands(const struct wf_driver *driver, const struct wf_routine *routine)
{
	bool seen[UINT8_MAX + 1] = { false };
	size_t count = 0;

	for (size_t i = 0; i < routine->count; i++) {
		const struct wf_sent_step *call = &driver->calls[routine->first + i];

		if (call->command == WF_NO_COMMAND) {
			count += call->type == WF_CALL_COMMAND;
		} else if (!wf_is_lut_command(call->command)) {
			count += !seen[call->command];
			seen[call->command] = true;
		}
	}
	return count;
}

static bool is_init(const struct wf_driver *driver, const struct wf_routine *routine)
{
	return wf_is_init_name(name_of(routine)) &&
	       count_commands(driver, routine) >= SELF_SUFFICIENT;
}

const struct wf_routine *wf_init_before(const struct wf_driver *driver,
					const struct wf_routine *routine, const char *name)
{
	const struct wf_routine *best = NULL;
	int best_score = INT32_MIN;

	for (size_t i = 0; i < driver->routine_count; i++) {
		const struct wf_routine *other = &driver->routines[i];

		if (other->path || !are_fellows(routine, other))
			continue;

		/* A small driver's only other function may be called anything. */
		const int rank = is_init(driver, other)		   ? 2
				 : wf_is_init_name(name_of(other)) ? 1
				 : other->resets || driver->routine_count == 1U + (routine != NULL)
					 ? 0
					 : -1;
		const int score = 1000 * rank + wf_name_affinity(other->name, name);

		if (rank >= 0 && score > best_score) {
			best_score = score;
			best = other;
		}
	}
	return best;
}

/* Over every path through the init function; what they disagree on stays unsaid. */
static struct wf_variant play_after_init(struct player *player, const struct wf_routine *init,
					 const struct wf_sending *sending)
{
	const struct wf_routine *const end =
		player->driver->routines + player->driver->routine_count;
	struct wf_variant variant = play(player, init, sending, NULL);

	for (init++; init < end && init->path; init++) {
		const struct wf_variant other = play(player, init, sending, NULL);

		keep_agreed(&variant.raw, &other.raw);
	}
	return variant;
}

/* The mode of the function that would play the LUT and is named most like the one that sends it. */
static void find_mode(struct player *player, const struct wf_sending *sending,
		      struct wf_variant *variant)
{
	int best_score = INT32_MIN;

	for (size_t i = 0; i < player->driver->routine_count; i++) {
		const struct wf_routine *other = &player->driver->routines[i];

		if (!are_fellows(sending->routine, other))
			continue;

		const int score = wf_name_affinity(other->name, sending->routine->name);
		if (score < best_score)
			continue;

		const uint8_t mode = play(player, NULL, sending, other).raw.mode;
		if (!player->played || !mode)
			continue;
		if (score > best_score)
			variant->after = other;
		variant->raw.mode = score > best_score || mode == variant->raw.mode ? mode : 0;
		best_score = score;
	}
	if (!variant->raw.mode)
		variant->after = NULL;
}

static void complete(struct player *player, const struct wf_sending *sending, bool initialised,
		     struct wf_variant *variant)
{
	const struct wf_routine *init =
		initialised
			? NULL
			: wf_init_before(player->driver, sending->routine, sending->routine->name);

	if (init) {
		const struct wf_variant assumed = play_after_init(player, init, sending);

		if (fill(variant, &assumed))
			variant->before = init;
	}
	if (!variant->raw.mode && player->controller.chip->display_modes > 1)
		find_mode(player, sending, variant);
}

static void play_sendings(struct player *player, const struct wf_sending *sending,
			  struct wf_variants *variants)
{
	const struct wf_sending *longest[WF_VARIANTS_MAX];
	bool initialised[WF_VARIANTS_MAX] = { false };

	bool has_caller = false;

	for (const struct wf_sending *each = sending; each; each = each->next)
		has_caller = has_caller || (!each->routine->is_called && !each->routine->sequence);
	for (; sending; sending = sending->next) {
		/* A function's caller has the last word on its settings. */
		if (has_caller && sending->routine->is_called && !sending->routine->calls_init &&
		    !sending->routine->path && !sending->last->guess)
			continue;

		const struct wf_variant variant = play(player, NULL, sending, NULL);
		size_t i = 0;

		while (i < variants->count && contradict(&variants->items[i].raw, &variant.raw))
			i++;
		if (i == WF_VARIANTS_MAX)
			continue;
		if (i == variants->count) {
			variants->items[variants->count++] = variant;
			longest[i] = sending;
		}
		fill(&variants->items[i], &variant);
		if (sending->routine->count > longest[i]->routine->count)
			longest[i] = sending;
		initialised[i] |=
			sending->routine->calls_init || is_init(player->driver, sending->routine);
	}
	for (size_t i = 0; i < variants->count; i++)
		complete(player, longest[i], initialised[i], &variants->items[i]);
}

enum wf_status wf_find_variants(const struct wf_driver *driver, const struct wf_sending *sending,
				const char *name, const struct wf_chip *chip,
				struct wf_variants *variants, struct wf_error *err)
{
	const struct wf_routine *init = sending ? NULL : wf_init_before(driver, NULL, name);
	struct player player = { .driver = driver };

	*variants = (struct wf_variants){ .count = !sending };
	wf_raw_lut_init(&variants->items[0].raw);
	if (!sending && !init)
		return WF_OK;
	if (!wf_controller_init(&player.controller, chip))
		return wf_no_memory(err);
	player.controller.handler = handle;
	player.controller.context = &player;
	if (sending) {
		play_sendings(&player, sending, variants);
	} else {
		struct wf_variant assumed = play_after_init(&player, init, NULL);

		assumed.raw.mode = 0;
		if (fill(variants->items, &assumed))
			variants->items[0].before = init;
	}
	wf_controller_free(&player.controller);
	return WF_OK;
}
