/* Which functions are followed, and by which paths. */
#include <stdio.h>
#include <stdlib.h>

#include "formats/source/calls/follower.h"
#include "formats/source/scan/naming.h"

enum {
	PATHS_MAX = 24, /* through one function */
	ONE_CHIP_SENDERS = 3,
};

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
		wf_run_function(f, function, NULL);
		/* Another function may send the data, if this one has sent none. */
		if (wf_open_call(f) && f->driver->routines[f->driver->routine_count - 1].count == 1)
			wf_open_call(f)->unsure |=
				!wf_mentions(wf_token_slice(function->name), "sleep");
		wf_driver_end_routine(f->driver);
		f->source->array_count = f->written_arrays;
		f->source->value_count = values;
	} while (next_path(f) && ++paths < PATHS_MAX && !wf_is_over(f));
}

static void mark_tokens(struct wf_follower *f)
{
	const struct wf_source *source = f->source;

	for (size_t i = 0; i < source->tokens.count; i++) {
		const struct wf_token *token = &source->tokens.items[i];
		const struct wf_callee *callee = wf_callee_at(f, token);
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
	return wf_count_marks(f, body) == 1 && !wf_sends_itself(f, body) &&
	       wf_count_items(function->parameters) > 1 &&
	       !wf_is_init_name(wf_token_slice(function->name));
}

static void follow_all(struct wf_follower *f, enum wf_thoroughness thoroughness)
{
	mark_tokens(f);
	f->source->symbols.resolve = wf_resolve_operand;
	f->source->symbols.context = f;
	f->driver->gave_up = f->roles.too_many;
	for (size_t i = 0; i < f->written_arrays; i++)
		f->tries_all |= f->source->arrays[i].count >= UC_GROUP_SIZE;
	for (size_t i = 0; i < f->roles.function_count && !wf_is_over(f); i++) {
		struct wf_function *function = &f->roles.functions[i];

		if (function->sends && !function->name->included &&
		    (thoroughness == WF_FOLLOW_ALL || !only_passes_on(f, function)))
			follow_function(f, function);
		if (thoroughness == WF_FOLLOW_ONE && f->driver->routine_count)
			break;
	}
	f->source->symbols.resolve = NULL;
}

void wf_follow_functions(struct wf_source *source, enum wf_thoroughness thoroughness,
			 struct wf_driver *driver)
{
	struct wf_follower *f = calloc(1, sizeof(*f));
	uint32_t *marks = calloc(source->tokens.count + 1, sizeof(*marks));

	source->work = 0;
	if (f && marks && wf_roles_find(source, &f->roles)) {
		f->source = source;
		f->driver = driver;
		f->marks = marks;
		f->written_arrays = source->array_count;
		follow_all(f, thoroughness);
	} else {
		driver->out_of_memory = true;
	}
	if (f)
		wf_roles_free(&f->roles);
	free(marks);
	free(f);
}
