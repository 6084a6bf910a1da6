/* A short loop of known length is unrolled. Any other is followed once, for an unknown turn. */
#include "formats/source/calls/follower.h"
#include "formats/source/scan/naming.h"

/* Its data is a picture, of which no more is kept. Only after another table is 0x24 one. */
static bool is_flooded(const struct wf_follower *f)
{
	struct wf_sent_step *call = wf_open_call(f);

	if (call && call->size > WF_PARAMETERS_MAX && !call->arrays[0] &&
	    call->command != WF_NO_COMMAND &&
	    (call->command == SSD_WRITE_NEW
		     ? call == f->driver->calls || !wf_is_lut_command(call[-1].command)
		     : !wf_is_lut_command(call->command)))
		call->open = true;
	return call && call->open;
}

static bool has_commands(const struct wf_follower *f, struct wf_range range)
{
	for (; range.at < range.end; range.at++) {
		const struct wf_callee *callee = wf_callee_at(f, range.at);

		if (callee && (callee->sends || callee->role == WF_ROLE_COMMAND))
			return true;
	}
	return false;
}

static enum wf_flow run_vaguely(struct wf_follower *f, const struct wf_statement *loop)
{
	wf_forget(f, loop->all, false);
	f->vague++;
	wf_run_block(f, loop->body);
	f->vague--;
	wf_forget(f, loop->all, false);
	/* However long a picture is, it changes no register. */
	f->gap = f->gap || has_commands(f, loop->all);
	return WF_ONWARD;
}

static enum wf_flow run_counted(struct wf_follower *f, const struct wf_statement *loop)
{
	struct wf_range rest = loop->head, start = { 0 }, condition = rest;

	if (wf_find(rest, ";") && wf_next_item(&rest, ";", &start)) {
		wf_assign(f, start, NULL);
		if (!wf_next_item(&rest, ";", &condition))
			return run_vaguely(f, loop);
	} else {
		rest.at = rest.end;
	}

	const struct wf_token *below = wf_find(condition, "< <=");
	if (below && wf_operand_of(f, (struct wf_range){ below + 1, condition.end }).value >
			     WF_CALL_DATA_MAX)
		return run_vaguely(f, loop);
	for (size_t turn = 0;; turn++) {
		const int truth = wf_truth_of(f, condition);

		if (truth == 0)
			return WF_ONWARD;
		if (truth < 0 || turn > WF_CALL_DATA_MAX || (turn && is_flooded(f)) ||
		    condition.at + 1 == condition.end)
			return run_vaguely(f, loop);

		const enum wf_flow flow = wf_run_block(f, loop->body);
		if (flow >= WF_BROKE)
			return flow == WF_BROKE ? WF_ONWARD : flow;
		wf_assign(f, rest, NULL);
	}
}

/* What a for-each loop runs over: the numbers from `first` on, or the items of `whole`. */
struct series {
	struct wf_operand whole;
	int64_t first, count;
	bool numbered; /* each item comes with its index */
};

static bool read_series(struct wf_follower *f, struct wf_range range, struct series *series)
{
	const bool called = range.at != range.end && wf_is_call(range.at, range.end);
	const struct wf_token *sign = wf_find(range, "..");
	size_t length;

	series->numbered =
		f->source->language == WF_GO || (called && wf_token_is(range.at, "enumerate"));
	if (called && wf_token_is(range.at, "range enumerate")) {
		const bool numbers = wf_token_is(range.at, "range");

		range = wf_inside(range.at + 1);
		sign = numbers ? wf_find(range, ",") : NULL;
		if (numbers && !sign)
			sign = range.at - 1;
	}
	series->whole = wf_unknown(range.at);
	if (!sign) {
		series->whole = wf_operand_of(f, range);
		series->count = wf_length_of(f, series->whole, &length) ? (int64_t)length : -1;
		return series->count >= 0;
	}

	const struct wf_operand first =
		sign < range.at ? (struct wf_operand){ 0 }
				: wf_operand_of(f, (struct wf_range){ range.at, sign });
	const struct wf_operand end = wf_operand_of(f, (struct wf_range){ sign + 1, range.end });

	series->first = first.value;
	series->count = end.value - first.value;
	return !first.unknown && !end.unknown;
}

/* Binds the names before "in" to the item; or, with no series, to nothing known. */
static void bind_item(struct wf_follower *f, struct wf_range names, const struct series *series,
		      int64_t turn)
{
	const struct wf_operand number = { .value = series ? series->first + turn : 0 };
	const bool several = wf_find(names, ",") != NULL;
	struct wf_range part;

	for (int64_t i = 0; wf_next_item(&names, ",", &part); i++) {
		const struct wf_token *name = wf_parameter_name(WF_C, part);
		struct wf_operand item = series ? number : wf_unknown(name);

		if (!name)
			continue;
		if (series && !series->whole.unknown && !(series->numbered && i == 0))
			item = wf_item_at(f, series->whole, number, name);
		if (series && several && !series->numbered)
			item = wf_item_at(f, item, (struct wf_operand){ .value = i }, name);
		wf_variable_set(f, name, true, item);
	}
}

enum wf_flow wf_run_loop(struct wf_follower *f, const struct wf_statement *loop)
{
	const struct wf_token *word =
		wf_token_is(loop->all.at, "for") && !wf_find(loop->head, ";")
			? wf_find(loop->head, f->source->language == WF_C ? ":" : "in range")
			: NULL;
	const struct wf_range names = { loop->head.at, word };
	struct series series = { 0 };

	if (!wf_count_marks(f, loop->all) || (is_flooded(f) && !has_commands(f, loop->all))) {
		wf_step_over(f, loop->all);
		return WF_ONWARD;
	}
	if (!word)
		return run_counted(f, loop);
	if (!read_series(f, (struct wf_range){ word + 1, loop->head.end }, &series) ||
	    series.count > WF_CALL_DATA_MAX) {
		bind_item(f, names, NULL, 0);
		return run_vaguely(f, loop);
	}
	for (int64_t turn = 0; turn < series.count && !(turn && is_flooded(f)); turn++) {
		bind_item(f, names, &series, turn);

		const enum wf_flow flow = wf_run_block(f, loop->body);
		if (flow >= WF_BROKE)
			return flow == WF_BROKE ? WF_ONWARD : flow;
	}
	return WF_ONWARD;
}
