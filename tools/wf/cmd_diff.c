#include "libwf/compare/diff.h"
#include "tools/cli/input.h"
#include "tools/cli/print.h"

static enum wf_status compare(const struct wf_set *old, const struct wf_set *new,
			      struct wf_error *err)
{
	struct wf_buffer report = { 0 };
	const bool differ = wf_diff(old, new, &report);
	const enum wf_status status = wf_buffer_status(&report, err);

	if (old->chip != new->chip)
		cli_say(WF_NOTE, "the chips differ (%s, then %s); comparing what they play",
			old->chip->name, new->chip->name);
	cli_print_lines(stdout, wf_buffer_text(&report));
	wf_buffer_free(&report);
	return status == WF_OK && differ ? WF_FOUND : status;
}

/* Every chip's set, and a refusal if a LUT could not be read. */
static enum wf_status load(const struct cli_args *args, const char *path, struct wf_sets *sets,
			   struct wf_error *err)
{
	struct wf_named_hints hints;

	WF_TRY(cli_read_narrowing_hints(args, &hints, err));
	WF_TRY(wf_load_sets(path, &hints.hints, WF_TO_USE, sets, err));
	for (size_t i = 0; i < sets->count; i++)
		cli_print_findings(stderr, path, &sets->items[i]->remarks, WF_NOTE);
	if (!cli_value(args, "waveform") && wf_findings_count(&sets->items[0]->remarks, WF_ERROR))
		return wf_fail(
			err, WF_BAD_INPUT, 0,
			"%s cannot be compared whole; --waveform or --symbol takes one table",
			path);
	return cli_narrow_sets(args, sets, err);
}

/* The set for the same chip, else for one of its family, among those not yet `paired`. */
static const struct wf_set *pair(const struct wf_set *set, const struct wf_sets *own,
				 const struct wf_sets *others, bool *paired)
{
	size_t best = others->count;

	for (size_t i = 0; i < others->count; i++) {
		const struct wf_chip *chip = others->items[i]->chip;
		bool spoken_for = paired[i];

		for (size_t j = 0; j < own->count; j++)
			spoken_for = spoken_for || own->items[j]->chip == chip;
		if (chip == set->chip ||
		    (best == others->count && !spoken_for &&
		     (chip->family == set->chip->family || own->count + others->count == 2)))
			best = i;
	}
	if (best == others->count)
		return NULL;
	paired[best] = true;
	return others->items[best];
}

static enum wf_status tell_unpaired(const struct wf_set *set, const char *side)
{
	for (size_t w = 0; w < set->waveform_count; w++) {
		cli_print_text(stdout, set->waveforms[w].name);
		printf(": only in %s, for the %s\n", side, set->chip->name);
	}
	return WF_FOUND;
}

static enum wf_status compare_all(const struct wf_sets *old, const struct wf_sets *new,
				  struct wf_error *err)
{
	bool paired[WF_SETS_MAX] = { false };
	enum wf_status result = WF_OK;

	for (size_t i = 0; i < old->count; i++) {
		const struct wf_set *other = pair(old->items[i], old, new, paired);
		const enum wf_status status = other ? compare(old->items[i], other, err)
						    : tell_unpaired(old->items[i], "OLD");

		if (status > WF_FOUND)
			return status;
		result = status == WF_OK ? result : status;
	}
	for (size_t i = 0; i < new->count; i++)
		if (!paired[i])
			result = tell_unpaired(new->items[i], "NEW");
	return result;
}

static enum wf_status run_diff(const struct cli_args *args, struct wf_error *err)
{
	struct wf_sets old = { 0 }, new = { 0 };
	enum wf_status status = load(args, args->operands[0], &old, err);

	if (status == WF_OK)
		status = load(args, args->operands[1], &new, err);
	if (status == WF_OK)
		status = compare_all(&old, &new, err);
	wf_sets_free(&old);
	wf_sets_free(&new);
	return status;
}

const struct cli_command cmd_diff = {
	.name = "diff",
	.rank = 240,
	.operands = "OLD NEW",
	.min_operands = 2,
	.max_operands = 2,
	.summary = "compare two inputs by what they would play",
	.details =
		"Says how NEW differs from OLD, and what that does to time and balance. The\n"
		"input's form, the grouping of frames, the division into bands and bytes that\n"
		"play no part do not count. Against an OTP image, only what would be burnt does.\n"
		"Exits with 1 if they differ, and prints nothing if they do not.",
	.example = "wf diff driver.c driver.py\nwf diff otp.bin banded.xml --temp 25",
	.options = { cli_narrow_options, cli_input_options },
	.run = run_diff,
};
