/*
 * Source shows a driver only in stretches. What came before a function is not known, nor what
 * happens at a guess or in a call that was not followed. So the model starts afresh at each of
 * those, and a finding counts only if all that it rests on lies within one stretch.
 */
#include "formats/source/calls/play.h"

#include <string.h>

enum {
	STRETCHES_KEPT = 1021
};

enum ground {
	NEVER,	     /* it rests on RAM, time or pins, which source does not show */
	THE_STEP,    /* the step's own bytes; how many are due is certain only of a named chip */
	THE_CHIP,    /* those, and the chip being the one named */
	THE_STRETCH, /* an earlier step of the stretch */
	THE_WAITS,   /* that, and every wait being visible */
	THE_MODE,    /* that, and the register that chooses the waveform */
	THE_LUT,     /* the length of a LUT, and the mode where each has its own lengths */
	THE_RESET,   /* every step since a reset */
};

static const struct {
	enum ground ground;
	enum wf_severity most;
} rules[WF_TRAFFIC_COUNT] = {
	[WF_TRAFFIC_MISSING_DATA] = { THE_STEP, WF_ERROR },
	[WF_TRAFFIC_SURPLUS_DATA] = { THE_CHIP, WF_NOTE },
	[WF_TRAFFIC_UNKNOWN_COMMAND] = { THE_CHIP, WF_NOTE },
	[WF_TRAFFIC_ASLEEP] = { THE_STRETCH, WF_ERROR },
	[WF_TRAFFIC_WHILE_BUSY] = { THE_WAITS, WF_ERROR },
	[WF_TRAFFIC_LUT_OVERWRITTEN] = { THE_MODE, WF_ERROR },
	[WF_TRAFFIC_LUT_IGNORED] = { THE_MODE, WF_ERROR },
	[WF_TRAFFIC_LUT_LENGTH] = { THE_LUT, WF_ERROR },
	[WF_TRAFFIC_NOT_POWERED] = { THE_RESET, WF_ERROR },
	[WF_TRAFFIC_NO_LUT] = { THE_RESET, WF_ERROR },
	[WF_TRAFFIC_NO_TEMPERATURE] = { THE_RESET, WF_ERROR },
};

struct checker {
	struct wf_controller controller;
	const struct wf_driver *driver;
	struct wf_findings fresh, *findings;
	bool named;
	const struct wf_command *commands[UINT8_MAX + 1];
	uint64_t seen[STRETCHES_KEPT];
	/* Of the present stretch. */
	bool since_reset, mode_chosen, lut_unsure;
};

static void end_busy(struct wf_controller *controller)
{
	if (wf_controller_busy(controller))
		controller->now_ns = controller->busy.until_ns;
}

void wf_call_play(struct wf_controller *controller, const struct wf_driver *driver,
		  const struct wf_sent_step *call)
{
	controller->line = call->line;
	if (call->type != WF_CALL_COMMAND || call->gap || call->paused)
		end_busy(controller);
	if (call->type == WF_CALL_RESET || (call->gap && controller->registers.asleep))
		wf_controller_reset(controller);
	if (call->command == WF_NO_COMMAND)
		return;

	const uint8_t opcode = (uint8_t)call->command;
	const struct wf_command *command = wf_command_find(controller->chip, opcode);
	const unsigned flags = command ? command->flags : 0;
	const size_t known = wf_call_known(driver, call, NULL);

	if (flags & WF_IMAGE)
		return;
	if (known > 0 || !call->unknown || (flags & WF_LUT) || call->size > 1) {
		wf_controller_command(controller, opcode);
		for (size_t i = 0; i < call->size && !(flags & WF_READS); i++) {
			const int16_t byte = driver->bytes[call->first + i];

			wf_controller_data(controller, byte < 0 ? 0 : (uint8_t)byte);
		}
		wf_controller_end_command(controller);
	}
	if (call->unknown && controller->registers.given[opcode] > known)
		controller->registers.given[opcode] = (uint8_t)known;
}

/* `call` is NULL where a stretch is cut short. */
static bool is_certain(const struct checker *checker, enum ground ground,
		       const struct wf_sent_step *call)
{
	const bool whole = call && !call->open && !call->unsure;

	switch (ground) {
	case THE_STEP:
		return whole && (call->size == 0 || checker->named);
	case THE_CHIP:
		return whole && checker->named;
	case THE_STRETCH:
		return call && !call->unknown;
	case THE_WAITS:
		return call && checker->driver->waits_apart;
	case THE_MODE:
		return call && checker->mode_chosen;
	case THE_LUT:
		return !checker->lut_unsure &&
		       (checker->mode_chosen || !wf_lut_is_split(checker->controller.chip));
	case THE_RESET:
		return call && checker->since_reset;
	default:
		return false;
	}
}

static bool is_listed(const struct wf_findings *findings, const struct wf_finding *finding)
{
	for (size_t i = 0; i < findings->count; i++)
		if (findings->items[i].line == finding->line &&
		    findings->items[i].check == finding->check)
			return true;
	return false;
}

static void keep_certain(struct checker *checker, const struct wf_sent_step *call)
{
	for (size_t i = 0; i < checker->fresh.count; i++) {
		struct wf_finding finding = checker->fresh.items[i];
		size_t check = 0;

		while (check < WF_TRAFFIC_COUNT &&
		       strcmp(wf_traffic_checks[check].name, finding.check) != 0)
			check++;
		if (check == WF_TRAFFIC_COUNT || !is_certain(checker, rules[check].ground, call) ||
		    checker->findings->count > WF_ORDER_FINDINGS_MAX ||
		    is_listed(checker->findings, &finding))
			continue;
		if (finding.severity > rules[check].most)
			finding.severity = rules[check].most;
		wf_findings_copy(checker->findings, &finding);
	}
	checker->findings->failed |= checker->fresh.failed;
	wf_findings_free(&checker->fresh);
	checker->controller.log = (struct wf_traffic_log){ .findings = &checker->fresh };
}

static const struct wf_command *command_of(const struct checker *checker,
					   const struct wf_sent_step *call)
{
	return call->command == WF_NO_COMMAND ? NULL : checker->commands[call->command];
}

/* A command of one byte chooses what the chip does; longer ones give places, and may be unknown. */
static bool is_blind(const struct checker *checker, const struct wf_sent_step *call)
{
	const struct wf_command *command = command_of(checker, call);

	return call->unknown &&
	       (!command || (!(command->flags & WF_IMAGE) && (command->size <= 1 || call->open)));
}

/* Most stretches come again, on other paths and in each caller. The hash is FNV-1a. */
static bool is_new(struct checker *checker, const struct wf_sent_step *first,
		   const struct wf_sent_step *end, bool whole)
{
	const uint64_t prime = 0x100000001B3;
	uint64_t hash = 0xCBF29CE484222325 + whole;

	for (const struct wf_sent_step *call = first; call < end; call++) {
		hash = (hash ^ (uint32_t)call->line) * prime;
		hash = (hash ^ (uint32_t)(8 * call->command + 4 * call->open + 2 * call->unsure +
					  call->paused)) *
		       prime;
		for (size_t i = 0; i < call->size; i++)
			hash = (hash ^ (uint16_t)checker->driver->bytes[call->first + i]) * prime;
	}

	uint64_t *slot = &checker->seen[hash % STRETCHES_KEPT];
	const bool known = *slot == hash;

	*slot = hash;
	return !known;
}

/* The end of a stretch is not the end of the traffic, unless it is a `whole` function. */
static void check_stretch(struct checker *checker, const struct wf_sent_step *first,
			  const struct wf_sent_step *end, bool whole)
{
	struct wf_controller *controller = &checker->controller;
	struct wf_raw_lut raw;

	if (first == end || !is_new(checker, first, end, whole))
		return;
	checker->since_reset = checker->mode_chosen = checker->lut_unsure = false;
	for (const struct wf_sent_step *call = first; call < end; call++) {
		const struct wf_command *command = command_of(checker, call);

		checker->since_reset |= call->type == WF_CALL_RESET;
		checker->lut_unsure |=
			command && (command->flags & WF_LUT) && (call->unsure || call->open);
		if (controller->registers.lut_source == WF_LUT_HOST) {
			wf_controller_raw_lut(controller, false, &raw);
			checker->mode_chosen = raw.mode != 0;
		}
		wf_call_play(controller, checker->driver, call);
		keep_certain(checker, call);
	}
	end_busy(controller);
	wf_controller_finish(controller);
	keep_certain(checker, whole && checker->since_reset ? first : NULL);
	wf_controller_reset(controller);
}

static void check_routine(struct checker *checker, const struct wf_routine *routine)
{
	const struct wf_sent_step *const calls = checker->driver->calls + routine->first;
	const struct wf_sent_step *const end = calls + routine->count, *first = calls;

	for (const struct wf_sent_step *call = calls; call < end; call++) {
		const bool blind = is_blind(checker, call);

		if (!blind && !call->gap)
			continue;
		check_stretch(checker, first, call, false);
		first = call + blind;
	}
	check_stretch(checker, first, end, first == calls && !routine->is_called);
}

enum wf_status wf_check_order(const struct wf_driver *driver, const struct wf_chip *chip,
			      bool named, struct wf_findings *findings, struct wf_error *err)
{
	struct checker checker = { .driver = driver, .findings = findings, .named = named };

	if (!wf_controller_init(&checker.controller, chip))
		return wf_no_memory(err);
	checker.controller.log.findings = &checker.fresh;
	for (size_t opcode = 0; opcode <= UINT8_MAX; opcode++)
		checker.commands[opcode] = wf_command_find(chip, (uint8_t)opcode);
	for (size_t i = 0; i < driver->routine_count; i++)
		check_routine(&checker, &driver->routines[i]);
	wf_findings_free(&checker.fresh);
	wf_controller_free(&checker.controller);
	return findings->failed ? wf_no_memory(err) : WF_OK;
}
