#include <stdlib.h>
#include <string.h>

#include "formats/source/recognise/candidate.h"
#include "formats/source/scan/naming.h"
#include "libwf/base/words.h"

/* NAME or NAME:LINE. */
struct wanted {
	char name[WF_ARRAY_NAME_MAX];
	int line;
};

/* The best match so far. */
struct choice {
	struct wf_candidate candidate;
	int rank; /* 0 for none */
	int rival_line;
};

static enum wf_status parse_wanted(struct wf_slice text, struct wanted *wanted,
				   struct wf_error *err)
{
	uint64_t line = 0;

	text = wf_slice_trim(text);
	if (text.size > strlen("self.") && strncmp(text.text, "self.", strlen("self.")) == 0)
		text = (struct wf_slice){ text.text + strlen("self."),
					  text.size - strlen("self.") };
	if (text.size >= sizeof(wanted->name))
		return wf_fail(err, WF_BAD_INPUT, 0, "--symbol: a name is too long");
	*wanted = (struct wanted){ 0 };
	memcpy(wanted->name, text.text, text.size);

	char *colon = strrchr(wanted->name, ':');
	if (colon && wf_parse_unsigned(colon + 1, &line) && line <= INT32_MAX) {
		*colon = '\0';
		wanted->line = (int)line;
	}
	return WF_OK;
}

/* A name may go without its class or struct, and that of a struct or an array stands for a part. */
static bool is_named(const char *name, const char *wanted)
{
	const size_t size = strlen(wanted);

	for (const char *at = name; *at; at++)
		if ((at == name || at[-1] == '.' || at[-1] == ':') &&
		    strncmp(at, wanted, size) == 0 && (!at[size] || strchr("([.", at[size])))
			return true;
	return false;
}

static bool are_same(const struct wf_source *source, const struct wf_candidate *a,
		     const struct wf_candidate *b)
{
	for (size_t i = 0; i < UC_TABLES; i++)
		if (!wf_arrays_same(source, a->tables[i], b->tables[i]))
			return false;
	return wf_arrays_same(source, a->array, b->array);
}

static bool is_skipped(const struct wf_candidate *candidate)
{
	const struct wf_array *array = candidate->array ? candidate->array : candidate->tables[0];

	return array && array->skipped;
}

/* Among namesakes, the one that a compiler would see wins. */
static void offer(const struct wf_source *source, const struct wf_candidate *candidate,
		  const struct wanted *wanted, struct choice *choice)
{
	const int rank =
		1 + !is_skipped(candidate) + 2 * (strcmp(candidate->name, wanted->name) == 0);

	if (!is_named(candidate->name, wanted->name) ||
	    (wanted->line && wanted->line != candidate->line))
		return;
	if (choice->rank && rank != choice->rank && rank % 2 != choice->rank % 2 &&
	    !are_same(source, candidate, &choice->candidate)) {
		if (rank > choice->rank)
			*choice = (struct choice){ *candidate, rank, 0 };
		choice->candidate.assumption =
			"an #if whose names are not defined hides a namesake, which -D may choose";
	} else if (rank > choice->rank) {
		*choice = (struct choice){ *candidate, rank, 0 };
	} else if (rank == choice->rank && !choice->rival_line &&
		   !are_same(source, candidate, &choice->candidate)) {
		choice->rival_line = candidate->line;
	}
}

static enum wf_status explain_missing(const struct wf_source *source,
				      const struct wf_candidates *found,
				      const struct wanted *wanted, struct wf_error *err)
{
	const struct wf_symbol *symbol = wf_symbol_find(
		&source->symbols, (struct wf_slice){ wanted->name, strlen(wanted->name) });
	struct wf_lookup lookup = { .word = wanted->name };

	if (wanted->line)
		return wf_fail(err, WF_BAD_INPUT, 0,
			       "no table '%s' begins on line %d; see wf import --list",
			       wanted->name, wanted->line);
	if (symbol && symbol->constancy == WF_VARIABLE)
		return wf_fail(
			err, WF_BAD_INPUT, symbol->patch_line,
			"'%s' is not written out as a list of bytes: it is computed at run time",
			wanted->name);
	for (size_t i = 0; i < found->count; i++)
		wf_lookup_offer(&lookup, found->items[i].name);
	wf_lookup_explain(&lookup, "symbol", 0, err);
	return WF_BAD_INPUT;
}

/* `alone` looks among the candidates first; otherwise any array will do. */
static enum wf_status choose(const struct wf_source *source, const struct wf_candidates *found,
			     struct wf_slice text, bool alone, struct wf_candidate *chosen,
			     struct wf_error *err)
{
	struct choice choice = { 0 };
	struct wanted wanted;

	WF_TRY(parse_wanted(text, &wanted, err));
	for (size_t i = 0; i < found->count && alone; i++)
		offer(source, &found->items[i], &wanted, &choice);

	const bool listed = choice.rank > 0;
	for (size_t i = 0; i < source->array_count && !listed; i++) {
		const struct wf_array *array = &source->arrays[i];
		const bool part = wf_array_size(array) < UC_TABLE_LONGEST &&
				  wf_register_named(array->name).index >= 0;
		const struct wf_candidate candidate =
			wf_candidate_of(array, part ? WF_LIKE_PART : WF_LIKE_OTHER);

		offer(source, &candidate, &wanted, &choice);
	}
	if (!choice.rank)
		return explain_missing(source, found, &wanted, err);
	if (choice.rival_line)
		return wf_fail(err, WF_BAD_INPUT, choice.candidate.line,
			       "'%s' is ambiguous: lines %d and %d give it different bytes; choose "
			       "one, as in "
			       "--symbol %s:%d",
			       wanted.name, choice.candidate.line, choice.rival_line, wanted.name,
			       choice.rival_line);
	*chosen = choice.candidate;
	return WF_OK;
}

/* Tables that the user puts in an order of their own still play with the code's settings. */
static void find_sending(const struct wf_candidates *found, struct wf_candidate *chosen)
{
	for (size_t i = 0; i < found->count && !chosen->sending; i++) {
		size_t missing = 0;

		for (size_t r = 0; r < UC_TABLES; r++) {
			size_t other = 0;

			while (other < UC_TABLES &&
			       found->items[i].tables[other] != chosen->tables[r])
				other++;
			missing += chosen->tables[r] && other == UC_TABLES;
		}
		if (!missing)
			chosen->sending = found->items[i].sending;
	}
	chosen->as_named = true;
}

static enum wf_status select_one(const struct wf_source *source, const struct wf_candidates *found,
				 const char *symbol, struct wf_candidate *chosen,
				 struct wf_error *err)
{
	const struct wf_slice name = { symbol, strlen(symbol) };
	struct wf_candidates named = { 0 };
	struct wf_error ignored = { 0 };

	if (choose(source, found, name, true, chosen, err) == WF_OK &&
	    chosen->likeness != WF_LIKE_PART) {
		const struct wf_sending *sending = chosen->sending;

		chosen->as_named = sending && !sending->split && !sending->routine->sequence &&
				   chosen->array && chosen->array->symbol &&
				   !sending->writes[0]->arrays[1] &&
				   wf_distance_from_lut(wf_array_size(chosen->array)) == 0;
		return WF_OK;
	}

	/* The code may mix the tables of sets, or send them in several ways; their names do not. */
	enum wf_status status =
		wf_find_candidates(source, &(struct wf_sendings){ 0 }, &named, &ignored);
	if (status == WF_OK)
		status = choose(source, &named, name, true, chosen, &ignored);
	if (status == WF_OK) {
		*err = ignored;
		if (chosen->tables[0])
			find_sending(found, chosen);
	}
	free(named.items);
	return status;
}

enum wf_status wf_select_candidate(const struct wf_source *source,
				   const struct wf_candidates *found, const char *symbol,
				   struct wf_candidate *chosen, struct wf_error *err)
{
	size_t count = 1;

	for (const char *at = symbol; *at; at++)
		count += *at == ',';
	if (count == 1)
		return select_one(source, found, symbol, chosen, err);
	if (count != UC_TABLES)
		return wf_fail(
			err, WF_BAD_INPUT, 0,
			"--symbol takes one name, or five for registers 0x20 to 0x24, not %zu",
			count);
	*chosen = (struct wf_candidate){ .name = "lut" };
	for (size_t i = 0; i < UC_TABLES; i++) {
		const struct wf_slice name = { symbol, strcspn(symbol, ",") };
		struct wf_candidate table;

		symbol += name.size + 1;
		if (wf_slice_is(wf_slice_trim(name), "-"))
			continue;
		WF_TRY(choose(source, found, name, false, &table, err));

		const struct wf_register_name named = wf_register_named(table.name);
		chosen->tables[i] = table.array;
		chosen->colour = chosen->colour || named.colour;
		if (table.assumption)
			chosen->assumption = table.assumption;
		if (!chosen->line)
			chosen->line = table.line;
		if (i <= 1 && named.stem[0])
			memcpy(chosen->name, named.stem, sizeof(chosen->name));
	}
	find_sending(found, chosen);
	return WF_OK;
}
