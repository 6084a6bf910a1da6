#include <stdlib.h>
#include <string.h>

#include "formats/source/recognise/candidate.h"
#include "formats/source/scan/naming.h"

enum {
	FULL_TABLE_MIN = 36,
	TABLE_MAX = 61, /* ten groups, after a command byte */
	MEMBERS_MAX = UC_TABLES * WF_CANDIDATES_MAX,
	WW = 1,
};

/* An array that may be one table of a UC LUT. */
struct member {
	const struct wf_array *array;
	struct wf_register_name name;
	bool stated; /* its register, by the source and not only by its name */
	bool placed;
};

struct grouper {
	const struct wf_source *source;
	struct member *members;
	size_t count;
	struct wf_candidates *found;
	bool *used;
};

/* The register that the source gives beside the table, or as its first byte; else -1. */
static int stated_register(const struct wf_source *source, const struct wf_array *array)
{
	const size_t size = wf_array_size(array);
	const bool led = array->count && wf_is_led_size(size) && array->command == WF_NO_COMMAND;
	const int command = led ? wf_value_byte(wf_array_values(source, array)) : array->command;

	return wf_is_lut_command(command) && command != SSD_LUT ? command - UC_LUT_FIRST : -1;
}

static bool as_member(const struct wf_source *source, const struct wf_array *array,
		      struct member *member)
{
	const size_t size = wf_array_size(array);
	const int stated = stated_register(source, array);

	if (size > TABLE_MAX || (size < UC_GROUP_SIZE && !array->computed) || array->is_sequence)
		return false;
	*member = (struct member){ array, wf_stem_of(array, stated), stated >= 0, false };
	/* In "paper_bw_lut" the letters are the glass's, and the length is that of a whole LUT. */
	if (stated < 0 && wf_distance_from_lut(size) == 0 &&
	    !wf_mentions_any((struct wf_slice){ array->name, strlen(array->name) },
			     "lut_ww lut_bw lut_wb lut_bb vcom lut_2"))
		return false;
	if (member->name.index >= 0)
		return true;

	/* An unnamed row, as in a tuple of five tables. */
	char *bracket = strrchr(member->name.stem, '[');
	if (!bracket || size < FULL_TABLE_MIN || !wf_is_table_size(size))
		return false;
	*bracket = '\0';
	return true;
}

static enum wf_status add_set(struct grouper *g, struct member *const *set, const char *assumption,
			      struct wf_error *err)
{
	struct wf_candidate candidate = { .line = INT32_MAX, .assumption = assumption };

	for (size_t i = UC_TABLES; i-- > 0;) {
		if (!set[i])
			continue;
		set[i]->placed = g->used[set[i]->array - g->source->arrays] = true;
		candidate.tables[i] = set[i]->array;
		candidate.colour = candidate.colour || set[i]->name.colour;
		if (set[i]->array->line < candidate.line)
			candidate.line = set[i]->array->line;
		if (i == WW || !set[WW])
			memcpy(candidate.name, set[i]->name.stem, sizeof(candidate.name));
	}
	if (!candidate.name[0])
		strcpy(candidate.name, "lut");
	return wf_candidates_add(g->found, &candidate, err);
}

static bool is_fellow(const struct member *a, const struct member *b)
{
	return !b->placed && strcmp(a->name.stem, b->name.stem) == 0;
}

/*
 * The first set with the stem of member `first`. Each register must occur equally often, as when
 * two classes each have all five; a colour set has no WW, and tables that state their registers may
 * leave the others zero.
 */
static bool gather(const struct grouper *g, size_t first, bool with_skipped, struct member **set)
{
	size_t counts[UC_TABLES] = { 0 };
	bool colour = false, stated = true;

	memset(set, 0, UC_TABLES * sizeof(struct member *));
	for (struct member *member = g->members + first; member < g->members + g->count; member++) {
		const int index = member->name.index;

		if (index < 0 || !is_fellow(&g->members[first], member) ||
		    (member->array->skipped && !with_skipped))
			continue;
		if (counts[index]++ == 0)
			set[index] = member;
		colour = colour || member->name.colour;
		stated = stated && member->stated;
	}
	stated = stated && counts[0] && counts[2] + counts[3];
	for (size_t i = 0; i < UC_TABLES; i++)
		if ((counts[i] == 0 || counts[i] != counts[0]) &&
		    !(((i == WW && colour) || stated) && !counts[i]))
			return false;
	return true;
}

/* Five in a row that are all different registers, or all rows of one array. */
static bool gather_neighbours(const struct grouper *g, size_t first, struct member **set)
{
	struct member *const members = g->members + first;
	const bool rows = members->name.index < 0;

	memset(set, 0, UC_TABLES * sizeof(struct member *));
	for (size_t i = 0; i < UC_TABLES; i++) {
		if (first + i == g->count || members[i].placed ||
		    rows != (members[i].name.index < 0))
			return false;

		const size_t index = rows ? i : (size_t)members[i].name.index;
		if (set[index] || (rows && !is_fellow(members, &members[i])))
			return false;
		set[index] = &members[i];
	}
	return !rows || first + UC_TABLES == g->count || !is_fellow(members, &members[UC_TABLES]);
}

static enum wf_status add_leftover(struct grouper *g, const struct member *member,
				   struct wf_error *err)
{
	const struct wf_array *array = member->array;
	const struct wf_candidate candidate = wf_candidate_of(array, WF_LIKE_PART);
	const size_t size = wf_array_size(array);
	const bool named =
		wf_mentions((struct wf_slice){ array->name, strlen(array->name) }, "lut");

	if (member->placed || (size < FULL_TABLE_MIN && !(named && wf_is_table_size(size))))
		return WF_OK;
	g->used[array - g->source->arrays] = true;
	return wf_candidates_add(g->found, &candidate, err);
}

static enum wf_status group(struct grouper *g, struct wf_error *err)
{
	struct member *set[UC_TABLES];

	for (size_t i = 0; i < g->source->array_count && g->count < MEMBERS_MAX; i++)
		g->count += !g->used[i] &&
			    as_member(g->source, &g->source->arrays[i], &g->members[g->count]);
	for (size_t i = 0; i < g->count; i++)
		if (!g->members[i].placed && (gather(g, i, true, set) || gather(g, i, false, set)))
			WF_TRY(add_set(g, set, NULL, err));
	for (size_t i = 0; i < g->count; i++) {
		const bool rows = g->members[i].name.index < 0;

		if (rows && i && is_fellow(&g->members[i], &g->members[i - 1]))
			continue;
		if (gather_neighbours(g, i, set))
			WF_TRY(add_set(
				g, set,
				rows ? "its five rows have no names, and were taken as registers "
				       "0x20 to 0x24; --symbol A,B,C,D,E sets the order"
				     : "its five tables are named unlike, and were grouped as they "
				       "stand together; --symbol A,B,C,D,E groups them otherwise",
				err));
	}
	for (size_t i = 0; i < g->count; i++)
		WF_TRY(add_leftover(g, &g->members[i], err));
	return WF_OK;
}

enum wf_status wf_group_tables(const struct wf_source *source, bool *used,
			       struct wf_candidates *found, struct wf_error *err)
{
	const size_t most = source->array_count < MEMBERS_MAX ? source->array_count : MEMBERS_MAX;
	struct grouper g = { .source = source,
			     .members = calloc(most + 1, sizeof(*g.members)),
			     .found = found };

	if (!g.members)
		return wf_no_memory(err);
	g.used = used;

	const enum wf_status status = group(&g, err);
	free(g.members);
	return status;
}
