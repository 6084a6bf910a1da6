/*
 * Follows each function that sends, through the file's other functions. It is no interpreter: it
 * knows constants, tables, and variables that were given those. A loop is unrolled only if it is
 * short and its length is known. A statement that sends nothing is stepped over, and whatever it
 * assigns to becomes unknown. Any call that is not understood leaves a gap in the steps.
 */
#include <stdio.h>
#include <stdlib.h>

#include "formats/source/calls/follower.h"
#include "formats/source/scan/naming.h"

enum {
	PATHS_MAX = 24, /* through one function */
	ARMS_MAX = 16,
	ONE_CHIP_SENDERS = 3,
	DEPTH_MAX = 3 * WF_NESTING_MAX,
};

enum flow {
	ONWARD,
	CONTINUED,
	BROKE,
	RETURNED
};

static enum flow run_block(struct wf_follower *f, struct wf_range rest);

static bool is_over(struct wf_follower *f)
{
	f->driver->gave_up |= f->source->work > WF_SOURCE_WORK_MAX;
	return f->driver->gave_up || f->driver->out_of_memory;
}

static size_t index_of(const struct wf_follower *f, const struct wf_token *token)
{
	return (size_t)(token - f->source->tokens.items);
}

static bool matters(const struct wf_follower *f, struct wf_range range)
{
	return f->marks[index_of(f, range.end)] != f->marks[index_of(f, range.at)];
}

static size_t count_items(struct wf_range rest)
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
	const size_t arguments = count_items(wf_inside(name + 1));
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

		const size_t parameters = count_items(function->parameters);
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

/* `arguments` is NULL for the function that a path starts in. */
static void run_function(struct wf_follower *f, struct wf_function *function,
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
	run_block(f, function->body);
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
	if (!pulls_reset(name))
		wf_send_gap(f);
	else if (driver->routines[driver->routine_count - 1].count == 0 ||
		 driver->calls[driver->call_count - 1].type == WF_CALL_COMMAND ||
		 driver->calls[driver->call_count - 1].type == WF_CALL_WAIT)
		wf_send_step(f, WF_CALL_RESET, name);
}

/* Whether any of the calls sent something. */
static bool run_calls(struct wf_follower *f, struct wf_range range)
{
	bool sent = false;

	for (const struct wf_token *at = range.at; at < range.end && !is_over(f); at++) {
		const uint16_t index = f->roles.callee_at[index_of(f, at)];
		const struct wf_callee *callee = index ? &f->roles.callees[index - 1] : NULL;

		if (!callee || callee->role == WF_ROLE_HARMLESS)
			continue;

		const struct wf_range arguments = wf_inside(at + 1);
		struct wf_function *function = callee->sends ? function_called(f, at) : NULL;

		if (callee->role) {
			wf_send_call(f, callee, at);
		} else if (function) {
			f->driver->routines[f->driver->routine_count - 1].calls_init |=
				wf_is_init_name(wf_token_slice(at));
			run_function(f, function, &arguments);
		} else if (matters(f, arguments) && !wf_find(arguments, ",")) {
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

static void step_over(struct wf_follower *f, struct wf_range range)
{
	wf_forget(f, range, false);
	for (const struct wf_token *at = range.at; at < range.end; at++) {
		const uint16_t index = f->roles.callee_at[index_of(f, at)];

		if (index && f->roles.callees[index - 1].role != WF_ROLE_HARMLESS)
			wf_send_gap(f);
		f->gap |= at->type == WF_TOKEN_NAME && wf_token_is(at, "return while loop break");
	}
}

static enum flow run_guessed(struct wf_follower *f, const struct wf_token *guess,
			     struct wf_range arm)
{
	const struct wf_token *outer = f->guess;
	const struct wf_function *guesser = f->guesser;

	f->guess = guess;
	f->guesser = f->function;

	const enum flow flow = run_block(f, arm);
	f->guess = outer;
	f->guesser = guesser;
	return flow;
}

static enum flow run_if(struct wf_follower *f, const struct wf_statement *statement)
{
	struct wf_range condition = statement->head, first;

	/* Go's "if err := send(); err != nil". */
	if (wf_find(condition, ";") && wf_next_item(&condition, ";", &first))
		run_block(f, first);

	const int truth = run_calls(f, condition) ? -1 : wf_truth_of(f, condition);
	const struct wf_range arms = { statement->body.at, statement->all.end };

	if (truth < 0 && (!matters(f, arms) || condition.at == condition.end)) {
		step_over(f, arms);
		return ONWARD;
	}
	if (truth < 0)
		return run_guessed(f, condition.at,
				   wf_guess_truth(f, condition) ? statement->body
								: statement->otherwise);
	return run_block(f, truth ? statement->body : statement->otherwise);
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

static enum flow run_switch(struct wf_follower *f, const struct wf_statement *statement)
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
	} else if (chosen == ARMS_MAX && count && matters(f, statement->body)) {
		chosen = wf_guess_arm(f, statement->all.at, count);
		if (statement->head.at != statement->head.end &&
		    wf_token_is_name(statement->head.end - 1) &&
		    !wf_find(statement->head, "& + - >>"))
			wf_variable_set(f, statement->head.end - 1, false, labels[chosen]);
	} else if (chosen == ARMS_MAX) {
		step_over(f, statement->body);
	}

	if (chosen >= count)
		return ONWARD;

	const enum flow flow = known ? run_block(f, bodies[chosen])
				     : run_guessed(f, statement->all.at, bodies[chosen]);
	return flow == BROKE ? ONWARD : flow;
}

/* Its data is a picture, of which no more is kept. Only after another table is 0x24 one. */
static bool is_flooded(const struct wf_follower *f)
{
	struct wf_call *call = wf_open_call(f);

	if (call && call->size > WF_PARAMETERS_MAX && !call->arrays[0] &&
	    call->command != WF_NO_COMMAND &&
	    (call->command == SSD_WRITE_NEW
		     ? call == f->driver->calls || !wf_is_lut_command(call[-1].command)
		     : !wf_is_lut_command(call->command)))
		call->open = true;
	return call && call->open;
}

static enum flow run_vaguely(struct wf_follower *f, const struct wf_statement *loop)
{
	wf_forget(f, loop->all, false);
	f->vague++;
	run_block(f, loop->body);
	f->vague--;
	wf_forget(f, loop->all, false);
	f->gap = true;
	return ONWARD;
}

static enum flow run_counted(struct wf_follower *f, const struct wf_statement *loop)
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
			return ONWARD;
		if (truth < 0 || turn > WF_CALL_DATA_MAX || (turn && is_flooded(f)) ||
		    condition.at + 1 == condition.end)
			return run_vaguely(f, loop);

		const enum flow flow = run_block(f, loop->body);
		if (flow >= BROKE)
			return flow == BROKE ? ONWARD : flow;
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

static bool has_commands(const struct wf_follower *f, struct wf_range range)
{
	for (; range.at < range.end; range.at++) {
		const uint16_t index = f->roles.callee_at[index_of(f, range.at)];

		if (index && (f->roles.callees[index - 1].sends ||
			      f->roles.callees[index - 1].role == WF_ROLE_COMMAND))
			return true;
	}
	return false;
}

static enum flow run_loop(struct wf_follower *f, const struct wf_statement *loop)
{
	const struct wf_token *word =
		wf_token_is(loop->all.at, "for") && !wf_find(loop->head, ";")
			? wf_find(loop->head, f->source->language == WF_C ? ":" : "in range")
			: NULL;
	const struct wf_range names = { loop->head.at, word };
	struct series series = { 0 };

	if (!matters(f, loop->all) || (is_flooded(f) && !has_commands(f, loop->all))) {
		step_over(f, loop->all);
		return ONWARD;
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

		const enum flow flow = run_block(f, loop->body);
		if (flow >= BROKE)
			return flow == BROKE ? ONWARD : flow;
	}
	return ONWARD;
}

static enum flow run_simple(struct wf_follower *f, struct wf_range simple)
{
	const struct wf_token *sign = f->source->language == WF_RUST ? wf_find(simple, "=") : NULL;

	if (wf_token_is(simple.at, "break continue"))
		return wf_token_is(simple.at, "break") ? BROKE : CONTINUED;
	/* Rust's "let lut = match mode { ... };". */
	if (sign && sign + 1 < simple.end && wf_token_is(sign + 1, "match if")) {
		f->result = wf_unknown(sign);
		run_block(f, (struct wf_range){ sign + 1, simple.end });
		wf_assign(f, (struct wf_range){ simple.at, sign + 1 }, &f->result);
		return ONWARD;
	}
	if (run_calls(f, simple)) {
		if (wf_find(simple, "= :="))
			wf_assign(f, simple, &(struct wf_operand){ .unknown = simple.at });
	} else if (f->source->language == WF_RUST && !sign && !wf_find(simple, "+= -= |= &=")) {
		f->result = wf_operand_of(f, simple);
	} else if (!wf_token_is(simple.at, "return goto")) {
		wf_assign(f, simple, NULL);
	}
	return wf_token_is(simple.at, "return raise goto") ? RETURNED : ONWARD;
}

static enum flow run_statement(struct wf_follower *f, const struct wf_statement *statement)
{
	switch (statement->type) {
	case WF_STATEMENT_SIMPLE:
		return run_simple(f, statement->head);
	case WF_STATEMENT_BLOCK:
		return run_block(f, statement->body);
	case WF_STATEMENT_IF:
		return run_if(f, statement);
	case WF_STATEMENT_LOOP:
		return run_loop(f, statement);
	case WF_STATEMENT_SWITCH:
		return run_switch(f, statement);
	default:
		return f->source->language == WF_GO ? BROKE : ONWARD;
	}
}

static enum flow run_block(struct wf_follower *f, struct wf_range rest)
{
	struct wf_statement statement;
	enum flow flow = ONWARD;

	f->driver->gave_up |= ++f->depth > DEPTH_MAX;
	f->source->work++;
	while (flow == ONWARD && wf_next_statement(f->source->language, &rest, &statement)) {
		f->source->work += (size_t)(statement.all.end - statement.all.at);
		if (is_over(f))
			flow = RETURNED;
		/* The rest stands in an #if that a compiler would skip. */
		else if (statement.all.at->branch == f->function->name->branch)
			flow = run_statement(f, &statement);
	}
	f->depth--;
	return is_over(f) ? RETURNED : flow;
}

/* Changes the last choice that has an arm left to try. False when none has. */
static bool next_path(struct wf_follower *f)
{
	bool changed = false;

	while (f->met_count) {
		struct wf_branch *branch = f->met[--f->met_count];

		branch->met = false;
		if (changed || (branch->spent && !branch->own))
			continue;
		changed = branch->tried + 1 < branch->arms;
		branch->arm = changed ? ++branch->tried : 0;
	}
	return changed;
}

static void follow_function(struct wf_follower *f, struct wf_function *function)
{
	struct wf_routine routine = { .owner = function->owner, .line = function->name->line };
	const size_t first = f->driver->routine_count, values = f->source->value_count;
	unsigned paths = 0;

	for (size_t i = 0; i < f->roles.callee_count; i++)
		routine.is_called |= wf_tokens_same(f->roles.callees[i].name, function->name);
	snprintf(routine.name, sizeof(routine.name), "%.*s()", (int)function->name->size,
		 function->name->text);
	for (struct wf_branch *branch = f->branches; branch < f->branches + f->branch_count;
	     branch++) {
		branch->spent = branch->spent || (branch->tried && !branch->own);
		branch->arm = branch->tried = 0;
	}
	do {
		routine.path = (unsigned)(f->driver->routine_count - first);
		wf_driver_add_routine(f->driver, &routine);
		f->start = f->function = function;
		f->members.count = f->comparison_count = 0;
		f->gap = false;
		run_function(f, function, NULL);
		/* Another function may send the data, if this one has sent none. */
		if (wf_open_call(f) && f->driver->routines[f->driver->routine_count - 1].count == 1)
			wf_open_call(f)->unsure |=
				!wf_mentions(wf_token_slice(function->name), "sleep");
		wf_driver_end_routine(f->driver);
		f->source->array_count = f->written_arrays;
		f->source->value_count = values;
	} while (next_path(f) && ++paths < PATHS_MAX && !is_over(f));
}

static void mark_tokens(struct wf_follower *f)
{
	const struct wf_source *source = f->source;

	for (size_t i = 0; i < source->tokens.count; i++) {
		const struct wf_token *token = &source->tokens.items[i];
		const uint16_t index = f->roles.callee_at[i];
		const struct wf_callee *callee = index ? &f->roles.callees[index - 1] : NULL;
		const struct wf_symbol *symbol =
			!callee && token->type == WF_TOKEN_NAME
				? wf_symbol_find(&source->symbols, wf_token_slice(token))
				: NULL;
		const bool sends = callee && (callee->sends || callee->role == WF_ROLE_COMMAND ||
					      callee->role == WF_ROLE_DATA);

		f->marks[i + 1] = f->marks[i] + (sends || (symbol && symbol->array));
		f->driver->waits_apart |= callee && callee->role == WF_ROLE_WAIT;
	}
	size_t commands = 0;

	/* A large panel has several chips, each with a command function and a BUSY of its own. */
	for (size_t i = 0; i < f->roles.callee_count; i++)
		commands += f->roles.callees[i].role == WF_ROLE_COMMAND;
	f->driver->waits_apart &= !f->roles.commands_wait && commands <= ONE_CHIP_SENDERS;
}

/* It names no table and calls no sender, but hands its parameters to one other function. */
static bool only_passes_on(const struct wf_follower *f, const struct wf_function *function)
{
	const struct wf_range body = function->body;
	size_t calls = 0;

	for (const struct wf_token *at = body.at; at < body.end; at++) {
		const uint16_t index = f->roles.callee_at[index_of(f, at)];

		calls += index && f->roles.callees[index - 1].sends;
	}
	if (calls != f->marks[index_of(f, body.end)] - f->marks[index_of(f, body.at)] ||
	    wf_is_init_name(wf_token_slice(function->name)))
		return false;
	return calls == 1 && count_items(function->parameters) > 1;
}

static void follow_all(struct wf_follower *f, bool all)
{
	mark_tokens(f);
	f->source->symbols.resolve = wf_resolve_operand;
	f->source->symbols.context = f;
	f->driver->gave_up = f->roles.too_many;
	for (size_t i = 0; i < f->roles.function_count && !is_over(f); i++)
		if (f->roles.functions[i].sends && !f->roles.functions[i].name->included &&
		    (all || !only_passes_on(f, &f->roles.functions[i])))
			follow_function(f, &f->roles.functions[i]);
	f->source->symbols.resolve = NULL;
}

void wf_follow_functions(struct wf_source *source, bool all, struct wf_driver *driver)
{
	struct wf_follower *f = calloc(1, sizeof(*f));
	uint32_t *marks = calloc(source->tokens.count + 1, sizeof(*marks));

	source->work = 0;
	if (f && marks && wf_roles_find(source, &f->roles)) {
		f->source = source;
		f->driver = driver;
		f->marks = marks;
		f->written_arrays = source->array_count;
		follow_all(f, all);
	} else {
		driver->out_of_memory = true;
	}
	if (f)
		wf_roles_free(&f->roles);
	free(marks);
	free(f);
}
