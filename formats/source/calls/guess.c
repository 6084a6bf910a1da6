/*
 * Branches on what only the running program knows. A function's first path takes the first arm of
 * each; every later path changes one choice, so that the paths grow with the number of arms and
 * not with their combinations. A called function's arms are tried from one caller only. A guess is
 * remembered, so two tests of one flag agree.
 */
#include "formats/source/calls/follower.h"

unsigned wf_guess_arm(struct wf_follower *f, const struct wf_token *at, unsigned arms)
{
	struct wf_branch *branch = f->branches;

	f->gap = true;
	while (branch < f->branches + f->branch_count && branch->at != at)
		branch++;
	if (branch == f->branches + WF_BRANCHES_MAX)
		return 0;
	if (branch == f->branches + f->branch_count)
		f->branches[f->branch_count++] = (struct wf_branch){ .at = at, .arms = arms };
	if (!branch->met)
		f->met[f->met_count++] = branch;
	branch->met = true;
	branch->own = f->function == f->start;
	return branch->arm < arms ? branch->arm : 0;
}

/* Takes off brackets and negations, and says whether an odd number of those were negations. */
static bool strip(struct wf_range *condition)
{
	bool negated = false;

	while (condition->at != condition->end && !wf_find(*condition, "&& || and or")) {
		if (wf_token_is(condition->at, "(") &&
		    condition->at + condition->at->reach + 1 == condition->end)
			*condition = wf_inside(condition->at);
		else if (!wf_find(*condition, "== != < > <= >= &") && wf_accept(condition, "! not"))
			negated = !negated;
		else
			break;
	}
	return negated;
}

/* The last name of "a", "self.a" or "dev->a"; else NULL. */
static const struct wf_token *variable_in(struct wf_range range)
{
	while (wf_token_is(wf_peek(range, 1), ". ->"))
		range.at += 2;
	return range.at + 1 == range.end && wf_token_is_name(range.at) ? range.at : NULL;
}

/* Whether both compare the same two things, by either sign. */
static bool same_comparison(struct wf_range a, struct wf_range b)
{
	for (; a.at != a.end && b.at != b.end; a.at++, b.at++)
		if (!wf_tokens_same(a.at, b.at) &&
		    !(wf_token_is(a.at, "== !=") && wf_token_is(b.at, "== !=")))
			return false;
	return a.at == a.end && b.at == b.end;
}

int wf_truth_of(struct wf_follower *f, struct wf_range condition)
{
	const bool negated = strip(&condition);
	const struct wf_operand operand = wf_operand_of(f, condition);

	if (!operand.unknown || (operand.truthy && variable_in(condition)))
		return (operand.unknown || operand.value != 0) != negated;
	for (size_t i = 0; i < f->comparison_count; i++)
		if (same_comparison(f->comparisons[i].range, condition))
			return (f->comparisons[i].equal == (wf_find(condition, "==") != NULL)) !=
			       negated;
	return -1;
}

bool wf_guess_truth(struct wf_follower *f, struct wf_range condition, unsigned arms)
{
	const bool taken = wf_guess_arm(f, condition.at, arms) == 0;
	const bool holds = taken != strip(&condition);
	const struct wf_token *sign = wf_find(condition, "== !=");
	const struct wf_token *name =
		variable_in((struct wf_range){ condition.at, sign ? sign : condition.end });
	struct wf_operand operand = { .unknown = holds ? name : NULL, .truthy = holds };

	if (!name || wf_find(condition, "&& || and or") ||
	    !wf_variable_get(f, name, name != condition.at).unknown)
		return taken;
	if (sign && f->comparison_count < WF_COMPARISONS_MAX)
		f->comparisons[f->comparison_count++] =
			(struct wf_comparison){ condition, holds == (sign->text[0] == '=') };
	if (sign)
		operand = wf_operand_of(f, (struct wf_range){ sign + 1, condition.end });
	if (!sign || (!operand.unknown && holds == (sign->text[0] == '=')))
		wf_variable_set(f, name, false, operand);
	return taken;
}
