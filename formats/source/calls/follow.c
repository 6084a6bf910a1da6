/*
 * Follows each function that sends, through the file's other functions. It is no interpreter: it
 * knows constants, tables, and variables that were given those. A loop is unrolled only if it is
 * short and its length is known. A statement that sends nothing is stepped over, and whatever it
 * assigns to becomes unknown. Any call that is not understood leaves a gap in the steps.
 */
#include "formats/source/calls/follower.h"
#include "formats/source/scan/naming.h"

enum {
	ARMS_MAX = 16,
	DEPTH_MAX = 3 * WF_NESTING_MAX,
};

const struct wf_callee *wf_callee_at(const struct wf_follower *f, const struct wf_token *token)
{
	const uint16_t index = f->roles.callee_at[token - f->source->tokens.items];

	return index ? &f->roles.callees[index - 1] : NULL;
}

bool wf_is_over(struct wf_follower *f)
{
	f->driver->gave_up |= f->source->work > WF_SOURCE_WORK_MAX;
	return f->driver->gave_up || f->driver->out_of_memory;
}

uint32_t wf_count_marks(const struct wf_follower *f, struct wf_range range)
{
	return f->marks[range.end - f->source->tokens.items] -
	       f->marks[range.at - f->source->tokens.items];
}

size_t wf_count_items(struct wf_range rest)
{
	struct wf_range item;
	size_t count = 0;

	while (wf_next_item(&rest, ",", &item))
		count++;
	return count;
}

/* Among namesakes: that of the same class, then by the number of arguments. NULL for bus.init(). */
static struct wf_function *function_called(struct wf_follower *f, const struct wf_token *name)
{
	const size_t arguments = wf_count_items(wf_inside(name + 1));
	const struct wf_token *owner = f->function->owner;
	struct wf_function *best = NULL;
	size_t least = SIZE_MAX;

	if (wf_token_is(name - 1, ". ->") &&
	    (f->source->language == WF_C || f->source->language == WF_PYTHON
		     ? !wf_token_is(name - 2, "self cls this")
		     : wf_token_is(name - 3, ".")))
		return NULL;
	f->source->work += f->roles.function_count;
	for (size_t i = 0; i < f->roles.function_count; i++) {
		struct wf_function *function = &f->roles.functions[i];

		if (!wf_tokens_same(function->name, name) || function->running)
			continue;

		const size_t parameters = wf_count_items(function->parameters);
		const bool foreign =
			function->name->branch != name->branch ||
			(owner && function->owner && !wf_tokens_same(owner, function->owner));
		const size_t cost =
			(parameters < arguments ? 2 * WF_ARGUMENTS_MAX : parameters - arguments) +
			(foreign ? WF_ARGUMENTS_MAX : 0);

		if (cost < least) {
			least = cost;
			best = function;
		}
	}
	return best;
}

void wf_run_function(struct wf_follower *f, struct wf_function *function,
		     const struct wf_range *arguments)
{
	const struct wf_function *caller = f->function;
	struct wf_range rest = arguments ? *arguments : (struct wf_range){ 0 }, item;
	struct wf_operand operands[WF_ARGUMENTS_MAX];
	const size_t frame = f->frame;
	size_t count = 0;

	while (count < WF_ARGUMENTS_MAX && wf_next_item(&rest, ",", &item))
		operands[count++] = wf_operand_of(f, item);
	f->function = function;
	f->frame = f->locals.count;
	rest = function->parameters;
	for (size_t i = 0; wf_next_item(&rest, ",", &item); i++) {
		const struct wf_token *name = wf_parameter_name(f->source->language, item);

		if (name)
			wf_variable_set(f, name, true, i < count ? operands[i] : wf_unknown(name));
	}
	function->running = true;
	wf_run_block(f, function->body);
	function->running = false;
	f->locals.count = f->frame;
	f->frame = frame;
	f->function = caller;
}

/* As in reset(), rst.low() and gpio_put(RST_PIN, 0). */
static bool pulls_reset(const struct wf_token *name)
{
	const struct wf_token *receiver = wf_token_is(name - 1, ". ->") ? name - 2 : name;

	for (const struct wf_token *at = receiver; at <= name + 1 + name[1].reach && at < name + 5;
	     at++)
		if (at->type == WF_TOKEN_NAME && wf_mentions_any(wf_token_slice(at), "reset rst") &&
		    !wf_mentions_any(wf_token_slice(at), "first burst preset _reset_ pin_reset"))
			return !wf_mentions_any(wf_token_slice(name), "init mode dir config func");
	return false;
}

static void run_unknown_call(struct wf_follower *f, const struct wf_token *name)
{
	const struct wf_driver *driver = f->driver;

	wf_forget(f, wf_inside(name + 1), true);
	if (!pulls_reset(name)) {
		wf_send_gap(f);
		return;
	}
	/* It may also clear the flag in which a driver keeps whether the supplies are on. */
	for (struct wf_variable *flag = f->members.items;
	     flag < f->members.items + f->members.count; flag++)
		if (wf_mentions(wf_token_slice(flag->name), "power"))
			flag->operand = wf_unknown(flag->name);
	if (driver->routines[driver->routine_count - 1].count == 0 ||
	    driver->calls[driver->call_count - 1].type == WF_CALL_COMMAND ||
	    driver->calls[driver->call_count - 1].type == WF_CALL_WAIT)
		wf_send_step(f, WF_CALL_RESET, name);
}

/* Whether any of the calls sent something. */
static bool run_calls(struct wf_follower *f, struct wf_range range)
{
	bool sent = false;

	for (const struct wf_token *at = range.at; at < range.end && !wf_is_over(f); at++) {
		const struct wf_callee *callee = wf_callee_at(f, at);

		if (!callee || callee->role == WF_ROLE_HARMLESS)
			continue;

		const struct wf_range arguments = wf_inside(at + 1);
		struct wf_function *function = callee->sends ? function_called(f, at) : NULL;

		if (callee->role) {
			wf_send_call(f, callee, at);
		} else if (function) {
			f->driver->routines[f->driver->routine_count - 1].calls_init |=
				wf_is_init_name(wf_token_slice(at));
			wf_run_function(f, function, &arguments);
		} else if (wf_count_marks(f, arguments) && !wf_find(arguments, ",")) {
			/* A check around the call that sends, or an unknown use of a table. */
			if (!run_calls(f, arguments))
				run_unknown_call(f, at);
		} else {
			run_unknown_call(f, at);
		}
		sent = sent || callee->role || function;
		at = arguments.end;
	}
	return sent;
}

void wf_step_over(struct wf_follower *f, struct wf_range range)
{
	wf_forget(f, range, false);
	for (const struct wf_token *at = range.at; at < range.end; at++) {
		const struct wf_callee *callee = wf_callee_at(f, at);

		if (callee && callee->role != WF_ROLE_HARMLESS && callee->role != WF_ROLE_DATA)
			wf_send_gap(f);
		f->gap |= at->type == WF_TOKEN_NAME && wf_token_is(at, "return while loop break");
	}
}

bool wf_sends_itself(const struct wf_follower *f, struct wf_range range)
{
	uint32_t calls = 0;

	for (const struct wf_token *at = range.at; at < range.end; at++) {
		const struct wf_callee *callee = wf_callee_at(f, at);

		calls += callee && callee->sends;
	}
	return calls != wf_count_marks(f, range);
}

/* Data in some arm belongs to the command before, which a path through another arm leaves short. */
static void doubt_open_call(struct wf_follower *f, struct wf_range arms)
{
	struct wf_sent_step *call = wf_open_call(f);

	for (; call && arms.at < arms.end; arms.at++) {
		const struct wf_callee *callee = wf_callee_at(f, arms.at);

		if (callee && callee->role == WF_ROLE_COMMAND)
			return;
		call->unsure |= callee && callee->role == WF_ROLE_DATA;
	}
}

static enum wf_flow run_guessed(struct wf_follower *f, const struct wf_token *guess,
				struct wf_range arm)
{
	const struct wf_token *outer = f->guess;
	const struct wf_function *guesser = f->guesser;

	f->guess = guess;
	f->guesser = f->function;

	const enum wf_flow flow = wf_run_block(f, arm);
	f->guess = outer;
	f->guesser = guesser;
	return flow;
}

static enum wf_flow run_if(struct wf_follower *f, const struct wf_statement *statement)
{
	struct wf_range condition = statement->head, first;

	/* Go's "if err := send(); err != nil". */
	if (wf_find(condition, ";") && wf_next_item(&condition, ";", &first))
		wf_run_block(f, first);

	const int truth = run_calls(f, condition) ? -1 : wf_truth_of(f, condition);
	const struct wf_range arms = { statement->body.at, statement->all.end };

	if (truth < 0 && (!wf_count_marks(f, arms) || condition.at == condition.end)) {
		wf_step_over(f, arms);
		return WF_ONWARD;
	}
	if (truth >= 0)
		return wf_run_block(f, truth ? statement->body : statement->otherwise);

	/* Leaving out a call such as "if (!ready) init();" brings no step that was not seen. */
	const bool adds_nothing = statement->otherwise.at == statement->otherwise.end &&
				  !wf_find(statement->body, "return break continue goto {") &&
				  (!f->tries_all || (f->function != f->start &&
						     !wf_sends_itself(f, statement->body)));
	const bool holds = wf_guess_truth(f, condition, adds_nothing ? 1 : 2);

	doubt_open_call(f, arms);

	return run_guessed(f, condition.at, holds ? statement->body : statement->otherwise);
}

/* The next "case x:" or Rust's "x =>", and the statements from there. */
static bool next_arm(const struct wf_follower *f, struct wf_range *rest, struct wf_range *label,
		     struct wf_range *body)
{
	struct wf_statement statement;

	if (f->source->language != WF_RUST) {
		while (wf_next_statement(f->source->language, rest, &statement)) {
			*label = statement.head;
			*body = *rest;
			if (statement.type == WF_STATEMENT_CASE)
				return true;
		}
		return false;
	}
	if (!wf_next_item(rest, "=>", label) || rest->at == rest->end)
		return false;
	if (wf_token_is(wf_peek(*label, 0), "_"))
		label->at = label->end;
	if (!wf_token_is(rest->at, "{"))
		return wf_next_item(rest, ",", body);
	*body = wf_inside(rest->at);
	wf_skip(rest);
	wf_accept(rest, ",");
	return true;
}

static enum wf_flow run_switch(struct wf_follower *f, const struct wf_statement *statement)
{
	const struct wf_operand value = wf_operand_of(f, statement->head);
	struct wf_range rest = statement->body, label, bodies[ARMS_MAX];
	struct wf_operand labels[ARMS_MAX];
	unsigned count = 0, chosen = ARMS_MAX, fallback = ARMS_MAX;
	bool known = !value.unknown;

	for (; count < ARMS_MAX && next_arm(f, &rest, &label, &bodies[count]); count++) {
		labels[count] = wf_operand_of(f, label);
		if (label.at == label.end)
			fallback = count;
		else if (labels[count].unknown)
			known = false;
		else if (!value.unknown && labels[count].value == value.value)
			chosen = count;
	}
	if (chosen == ARMS_MAX && known && count < ARMS_MAX) {
		chosen = fallback;
	} else if (chosen == ARMS_MAX && count && wf_count_marks(f, statement->body)) {
		doubt_open_call(f, statement->body);
		chosen = wf_guess_arm(f, statement->all.at, count);
		if (statement->head.at != statement->head.end &&
		    wf_token_is_name(statement->head.end - 1) &&
		    !wf_find(statement->head, "& + - >>"))
			wf_variable_set(f, statement->head.end - 1, false, labels[chosen]);
	} else if (chosen == ARMS_MAX) {
		wf_step_over(f, statement->body);
	}

	if (chosen >= count)
		return WF_ONWARD;

	const enum wf_flow flow = known ? wf_run_block(f, bodies[chosen])
					: run_guessed(f, statement->all.at, bodies[chosen]);
	return flow == WF_BROKE ? WF_ONWARD : flow;
}

static enum wf_flow run_simple(struct wf_follower *f, struct wf_range simple)
{
	const struct wf_token *sign = f->source->language == WF_RUST ? wf_find(simple, "=") : NULL;

	if (wf_token_is(simple.at, "break continue"))
		return wf_token_is(simple.at, "break") ? WF_BROKE : WF_CONTINUED;
	/* Rust's "let lut = match mode { ... };". */
	if (sign && sign + 1 < simple.end && wf_token_is(sign + 1, "match if")) {
		f->result = wf_unknown(sign);
		wf_run_block(f, (struct wf_range){ sign + 1, simple.end });
		wf_assign(f, (struct wf_range){ simple.at, sign + 1 }, &f->result);
		return WF_ONWARD;
	}
	if (run_calls(f, simple)) {
		if (wf_find(simple, "= :="))
			wf_assign(f, simple, &(struct wf_operand){ .unknown = simple.at });
	} else if (f->source->language == WF_RUST && !sign && !wf_find(simple, "+= -= |= &=")) {
		f->result = wf_operand_of(f, simple);
	} else if (!wf_token_is(simple.at, "return goto")) {
		wf_assign(f, simple, NULL);
	}
	return wf_token_is(simple.at, "return raise goto") ? WF_RETURNED : WF_ONWARD;
}

static enum wf_flow run_statement(struct wf_follower *f, const struct wf_statement *statement)
{
	switch (statement->type) {
	case WF_STATEMENT_SIMPLE:
		return run_simple(f, statement->head);
	case WF_STATEMENT_BLOCK:
		return wf_run_block(f, statement->body);
	case WF_STATEMENT_IF:
		return run_if(f, statement);
	case WF_STATEMENT_LOOP:
		return wf_run_loop(f, statement);
	case WF_STATEMENT_SWITCH:
		return run_switch(f, statement);
	default:
		return f->source->language == WF_GO ? WF_BROKE : WF_ONWARD;
	}
}

enum wf_flow wf_run_block(struct wf_follower *f, struct wf_range rest)
{
	struct wf_statement statement;
	enum wf_flow flow = WF_ONWARD;

	f->driver->gave_up |= ++f->depth > DEPTH_MAX;
	f->source->work++;
	while (flow == WF_ONWARD && wf_next_statement(f->source->language, &rest, &statement)) {
		f->source->work += (size_t)(statement.all.end - statement.all.at);
		if (wf_is_over(f))
			flow = WF_RETURNED;
		/* The rest stands in an #if that a compiler would skip. */
		else if (statement.all.at->branch == f->function->name->branch)
			flow = run_statement(f, &statement);
	}
	f->depth--;
	return wf_is_over(f) ? WF_RETURNED : flow;
}
