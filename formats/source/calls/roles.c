/*
 * A command function is known by its use: its constant arguments are opcodes, and those that need
 * data are given some, in the same call or by the next. Whatever mostly follows such a call sends
 * data. Names decide only where a file has too few calls to tell.
 */
#include "formats/source/calls/roles.h"

#include <stdlib.h>

#include "formats/source/scan/naming.h"

enum {
	HANDLES_MAX = 2,
	OPCODES_MIN = 3, /* different ones that fit, before use alone decides */
	SENDERS_MAX = 8,
	DEPTH_MAX = 16,
};

/* One call, in the order of the file. */
struct site {
	struct wf_callee *callee;
	const struct wf_function *function;
	int opcode;
	unsigned position, arguments;
	bool starts_run; /* the function's first call, or the first after a wait */
};

struct tally {
	uint64_t fitted[4]; /* a bit for each opcode */
	int fits, misfits, opcodes;
	unsigned position;
	size_t calls, after_command;
};

struct finder {
	struct wf_source *source;
	struct wf_roles *roles;
	struct site *sites;
	size_t site_count;
	struct tally *tallies;
	bool takes_data[UINT8_MAX + 1], stands_alone[UINT8_MAX + 1];
};

static enum wf_role role_by_name(const struct wf_token *name)
{
	const struct wf_slice text = wf_token_slice(name);

	if (wf_mentions_any(text, "print log debug assert pgm_read") ||
	    wf_token_is(name, "range len enumerate bytes bytearray int min max Ok Some iter unwrap "
			      "map_err expect size yield byte uint8 uint8_t uint16_t int16_t "
			      "uint32_t int32_t"))
		return WF_ROLE_HARMLESS;
	if (wf_mentions_any(text, "cmd command"))
		return WF_ROLE_NONE;
	if (wf_mentions_any(text, "busy wait idle"))
		return WF_ROLE_WAIT;
	/* A driver's own sleep() sends a command. */
	return wf_mentions_any(text, "delay sleep_ms sleep_us usleep msleep") ? WF_ROLE_DELAY
									      : WF_ROLE_NONE;
}

static struct wf_callee *enter_callee(struct wf_roles *roles, const struct wf_token *name)
{
	const struct wf_token *selector =
		wf_token_is(name + 2, "0 1 true false True False CMD COMMAND DATA") &&
				wf_token_is(name + 3, ",") &&
				!wf_mentions_any(wf_token_slice(name), "cmd command")
			? name + 2
			: NULL;

	for (struct wf_callee *callee = roles->callees; callee->name; callee++) {
		if (wf_tokens_same(callee->name, name) &&
		    (selector && callee->selector ? wf_tokens_same(selector, callee->selector)
						  : selector == callee->selector))
			return callee;
	}
	roles->too_many = roles->too_many || roles->callee_count == WF_CALLEES_MAX;
	if (roles->too_many)
		return NULL;
	roles->callees[roles->callee_count] =
		(struct wf_callee){ name, selector, role_by_name(name),
				    .handles = selector != NULL };
	return &roles->callees[roles->callee_count++];
}

/* Opcodes are written in hex or by name. A decimal number is a pin, a time or a count. */
static int opcode_in(struct wf_source *source, struct wf_range argument)
{
	if (argument.at == argument.end)
		return WF_NO_COMMAND;
	if (argument.at->type == WF_TOKEN_STRING) {
		struct wf_draft draft = wf_draft_begin(source, argument.at);
		const int opcode = wf_draft_read(&draft, argument) && draft.array.count == 1
					   ? wf_value_byte(wf_array_values(source, &draft.array))
					   : WF_NO_COMMAND;

		wf_draft_drop(&draft);
		return opcode;
	}

	const struct wf_token *last = argument.end - 1;
	const struct wf_symbol *symbol = wf_symbol_find(&source->symbols, wf_token_slice(last));
	const struct wf_array *array =
		symbol && symbol->array ? &source->arrays[symbol->array - 1] : NULL;

	if (array)
		return array->count == 1 ? wf_value_byte(wf_array_values(source, array))
					 : WF_NO_COMMAND;
	if (last->type == WF_TOKEN_NUMBER && !wf_mentions(wf_token_slice(last), "0x"))
		return WF_NO_COMMAND;

	const struct wf_number number = wf_source_evaluate(source, argument);
	if (number.unknown)
		return wf_command_in(argument);
	return number.value >= 0 && number.value <= UINT8_MAX ? (int)number.value : WF_NO_COMMAND;
}

static bool add_site(struct finder *finder, struct site site, const struct wf_token *name)
{
	struct wf_range arguments = wf_inside(name + 1), argument;

	for (; wf_next_item(&arguments, ",", &argument); site.arguments++) {
		if (site.opcode != WF_NO_COMMAND || site.arguments > HANDLES_MAX)
			continue;
		site.opcode = opcode_in(finder->source, argument);
		site.position = site.arguments;
	}
	if (site.arguments == 0)
		return true;

	struct site *sites = wf_array_grow(finder->sites, finder->site_count, sizeof(*sites));
	if (!sites)
		return false;
	finder->sites = sites;
	sites[finder->site_count++] = site;
	return true;
}

static bool list_calls(struct finder *finder, const struct wf_function *function)
{
	struct wf_roles *roles = finder->roles;
	const struct wf_token *outer_end = function->body.at;
	bool starts_run = true;

	for (const struct wf_token *at = function->body.at; at < function->body.end; at++) {
		struct wf_callee *callee =
			wf_is_call(at, function->body.end) ? enter_callee(roles, at) : NULL;

		if (!callee)
			continue;
		roles->callee_at[at - finder->source->tokens.items] =
			(uint16_t)(callee - roles->callees + 1);
		starts_run = starts_run || callee->role == WF_ROLE_WAIT;
		/* A call that is the only argument of another, as in CHECK(send(1)), counts. */
		if (callee->role || at < outer_end ||
		    wf_mentions_any(wf_token_slice(at), "gpio digital pin check"))
			continue;

		const size_t count = finder->site_count;
		if (!add_site(finder,
			      (struct site){ callee, function, WF_NO_COMMAND, 0, 0, starts_run },
			      at))
			return false;
		starts_run = starts_run && finder->site_count == count;
		outer_end = at + 1 + at[1].reach;
	}
	return true;
}

static void learn_opcodes(struct finder *finder)
{
	WF_FOR_EACH_CHIP(chip)
	for (const struct wf_command *command = chip->family->commands; command->sets; command++) {
		const bool bulk = command->flags & (WF_LUT | WF_IMAGE);

		finder->takes_data[command->opcode] |= bulk || command->size;
		finder->stands_alone[command->opcode] |= !bulk && !command->min_size;
	}
}

static struct tally *tally_of(const struct finder *finder, const struct wf_callee *callee)
{
	return &finder->tallies[callee - finder->roles->callees];
}

static void tally_opcodes(struct finder *finder)
{
	for (size_t i = 0; i < finder->site_count; i++) {
		const struct site *site = &finder->sites[i];
		struct tally *tally = tally_of(finder, site->callee);
		const int opcode = site->opcode;

		tally->calls++;
		if (opcode == WF_NO_COMMAND)
			continue;

		const bool has_data = site->arguments > site->position + 1 ||
				      (i + 1 < finder->site_count && !site[1].starts_run &&
				       site[1].callee != site->callee);
		if (!finder->stands_alone[opcode] && !(has_data && finder->takes_data[opcode])) {
			tally->misfits++;
			continue;
		}
		if (tally->fits++ == 0 || site->position < tally->position)
			tally->position = site->position;
		tally->opcodes += !(tally->fitted[opcode / 64] >> opcode % 64 & 1);
		tally->fitted[opcode / 64] |= (uint64_t)1 << opcode % 64;
	}
}

static bool is_called(const struct wf_callee *callee, const char *words)
{
	return wf_mentions_any(wf_token_slice(callee->name), words);
}

/* The callee with no role yet that is most like a command function; NULL if none is. */
static struct wf_callee *likeliest_command(const struct finder *finder)
{
	struct wf_callee *best = NULL;
	int best_score = 0;

	for (size_t i = 0; i < finder->roles->callee_count; i++) {
		struct wf_callee *callee = &finder->roles->callees[i];
		const struct tally *tally = &finder->tallies[i];

		if (callee->role || !tally->fits)
			continue;

		const bool named = is_called(callee, "cmd command");
		const int score = (named ? 2 : 1) * tally->opcodes * tally->fits /
				  (tally->fits + 3 * tally->misfits);

		if ((named ||
		     (tally->opcodes >= OPCODES_MIN && tally->fits > 2 * tally->misfits)) &&
		    (!best || score > best_score)) {
			best = callee;
			best_score = score;
		}
	}
	return best;
}

static void find_data_functions(struct finder *finder)
{
	const struct site *command = NULL;

	for (size_t i = 0; i < finder->roles->callee_count; i++)
		finder->tallies[i].after_command = 0;
	for (const struct site *site = finder->sites; site < finder->sites + finder->site_count;
	     site++) {
		struct tally *tally = tally_of(finder, site->callee);

		if (site->starts_run)
			command = NULL;
		if (site->callee->role == WF_ROLE_COMMAND)
			command = site->opcode == WF_NO_COMMAND || finder->takes_data[site->opcode]
					  ? site
					  : NULL;
		else if (!command || site->callee->role == WF_ROLE_DATA)
			continue;
		else if (site[-1].callee != site->callee &&
			 (site - 1 == command ? command->arguments > command->callee->handles + 1 &&
							command->opcode != WF_NO_COMMAND
					      : site[-1].callee->role != WF_ROLE_DATA))
			command = NULL;
		else if (2 * ++tally->after_command > tally->calls &&
			 !is_called(site->callee, "cmd command reset read mem")) {
			site->callee->role = WF_ROLE_DATA;
			if (command->callee->handles > site->callee->handles)
				site->callee->handles = command->callee->handles;
		}
	}
}

static struct wf_callee *callee_named(const struct wf_roles *roles, const struct wf_token *name)
{
	for (size_t i = 0; i < roles->callee_count; i++)
		if (wf_tokens_same(roles->callees[i].name, name))
			return &roles->callees[i];
	return NULL;
}

static bool is_sender(const struct wf_callee *callee)
{
	return callee && (callee->role == WF_ROLE_COMMAND || callee->role == WF_ROLE_DATA);
}

static void name_the_rest(struct finder *finder, unsigned handles)
{
	for (size_t i = 0; i < finder->site_count; i++) {
		const struct site *site = &finder->sites[i];
		struct wf_callee *callee = site->callee;

		/* What a sender calls is the bus itself. */
		if (callee->role || !is_called(callee, "cmd command data") ||
		    is_called(callee, "read get") ||
		    is_sender(callee_named(finder->roles, site->function->name)))
			continue;
		callee->role = is_called(callee, "cmd command") ? WF_ROLE_COMMAND : WF_ROLE_DATA;
		callee->handles = handles < site->arguments ? handles : 0;
	}
}

/* One that sends commands of its own choosing, or data through another, is better followed. */
static void demote_wrappers(struct finder *finder)
{
	for (size_t i = 0; i < finder->site_count; i++) {
		const struct site *site = &finder->sites[i];
		struct wf_callee *outer =
			is_sender(site->callee) ? callee_named(finder->roles, site->function->name)
						: NULL;

		if (is_sender(outer) && outer != site->callee &&
		    (outer->role == WF_ROLE_DATA ||
		     (site->callee->role == WF_ROLE_COMMAND && site->opcode != WF_NO_COMMAND)))
			outer->role = WF_ROLE_NONE;
	}
}

/* Whether anything changed. */
static bool spread_sending(const struct finder *finder)
{
	struct wf_roles *roles = finder->roles;
	bool changed = false;

	for (size_t f = 0; f < roles->function_count; f++) {
		struct wf_function *function = &roles->functions[f];
		bool waits = false, sends = false;

		for (const struct wf_token *at = function->body.at;
		     at < function->body.end && !function->sends; at++) {
			const uint16_t index = roles->callee_at[at - finder->source->tokens.items];
			const struct wf_callee *callee = index ? &roles->callees[index - 1] : NULL;

			waits = waits || wf_token_is(at, "while") ||
				(callee && callee->role == WF_ROLE_WAIT);
			sends = sends || is_sender(callee) || (callee && callee->sends);
		}

		const struct wf_callee *own =
			waits || sends ? callee_named(roles, function->name) : NULL;
		if (own && own->role) {
			roles->commands_wait |= waits && is_sender(own);
			continue;
		}
		for (size_t i = 0; i < roles->callee_count && sends; i++)
			roles->callees[i].sends |=
				wf_tokens_same(roles->callees[i].name, function->name);
		function->sends = function->sends || sends;
		changed = changed || sends;
	}
	return changed;
}

static bool names_a_length(struct wf_range parameters)
{
	for (const struct wf_token *at = parameters.at; at < parameters.end; at++)
		if (wf_token_is(at, "n") ||
		    (wf_mentions_any(wf_token_slice(at), "len size count num") &&
		     !wf_token_is(at, "usize")))
			return true;
	return false;
}

/* Outside C a buffer knows its own length, and a number beside it is as likely to be a delay. */
static void find_lengths(const struct finder *finder)
{
	const struct wf_roles *roles = finder->roles;

	for (struct wf_callee *callee = roles->callees; callee->name; callee++) {
		callee->takes_length = finder->source->language == WF_C;
		for (size_t f = 0; is_sender(callee) && f < roles->function_count; f++)
			callee->takes_length |=
				wf_tokens_same(roles->functions[f].name, callee->name) &&
				names_a_length(roles->functions[f].parameters);
	}
}

static void assign_roles(struct finder *finder)
{
	struct wf_callee *command;
	unsigned handles = 0;

	learn_opcodes(finder);
	tally_opcodes(finder);
	for (int i = 0; i < SENDERS_MAX && (command = likeliest_command(finder)) != NULL; i++) {
		command->role = WF_ROLE_COMMAND;
		command->handles = tally_of(finder, command)->position;
		handles = i ? handles : command->handles;
		find_data_functions(finder);
	}
	name_the_rest(finder, handles);
	find_data_functions(finder);
	demote_wrappers(finder);
	find_lengths(finder);
	for (int i = 0; i < DEPTH_MAX && spread_sending(finder); i++)
		continue;
}

static bool list_functions(const struct wf_source *source, struct wf_roles *roles)
{
	struct wf_range rest = wf_tokens_range(&source->tokens);
	struct wf_function function = { 0 };

	while (!roles->too_many && wf_next_function(source->language, &rest, &function)) {
		struct wf_function *functions =
			wf_array_grow(roles->functions, roles->function_count, sizeof(*functions));

		if (!functions)
			return false;
		roles->functions = functions;
		functions[roles->function_count++] = function;
		roles->too_many = roles->function_count > WF_FUNCTIONS_MAX;
	}
	return true;
}

bool wf_roles_find(struct wf_source *source, struct wf_roles *roles)
{
	struct finder finder = { .source = source, .roles = roles };

	roles->callees = calloc(WF_CALLEES_MAX + 1, sizeof(*roles->callees));
	roles->callee_at = calloc(source->tokens.count + 1, sizeof(*roles->callee_at));

	bool found = roles->callees && roles->callee_at && list_functions(source, roles);
	for (size_t i = 0; i < roles->function_count && found && !roles->too_many; i++)
		found = list_calls(&finder, &roles->functions[i]);
	finder.tallies = calloc(roles->callee_count + 1, sizeof(*finder.tallies));
	found = found && finder.tallies;
	if (found && finder.site_count && !roles->too_many)
		assign_roles(&finder);
	free(finder.tallies);
	free(finder.sites);
	return found;
}

void wf_roles_free(struct wf_roles *roles)
{
	free(roles->functions);
	free(roles->callees);
	free(roles->callee_at);
	*roles = (struct wf_roles){ 0 };
}
