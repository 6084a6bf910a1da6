/* Telling which element of the file each part of the edited set is. */
#include <string.h>

#include "formats/xml/update/parts.h"

struct matching {
	const struct wf_lists *lists;
	int *matches;
	bool *taken;
};

enum candidates {
	ON_THE_SAME_LINE,
	WITHOUT_A_LINE,
	ON_ANY_LINE
};

/* Pairs the candidates that are at least that alike. */
static void match_some(struct matching *matching, enum candidates candidates, int likeness)
{
	const bool by_line = candidates == ON_THE_SAME_LINE;
	const struct wf_lists *lists = matching->lists;
	size_t start = 0;

	for (size_t new_index = 0; new_index < lists->new_count; new_index++) {
		const bool wanted =
			candidates == ON_ANY_LINE || by_line == (lists->new_lines[new_index] != 0);

		/* Looking on from the last match keeps equals in order, and is quick. */
		for (size_t i = 0;
		     wanted && matching->matches[new_index] == WF_UNMATCHED && i < lists->old_count;
		     i++) {
			const size_t old = (start + i) % lists->old_count;

			if (matching->taken[old] ||
			    (by_line && lists->old_lines[old] != lists->new_lines[new_index]) ||
			    lists->likeness(lists->context, old, new_index) < likeness)
				continue;
			matching->matches[new_index] = (int)old;
			matching->taken[old] = true;
		}
		if (matching->matches[new_index] != WF_UNMATCHED)
			start = (size_t)matching->matches[new_index] + 1;
	}
}

static bool any_match(const struct matching *matching)
{
	for (size_t new_index = 0; new_index < matching->lists->new_count; new_index++)
		if (matching->matches[new_index] != WF_UNMATCHED)
			return true;
	return false;
}

const int *wf_update_match(struct wf_markup *markup, const struct wf_lists *lists)
{
	struct matching matching = { lists,
				     wf_markup_allocate(markup, lists->new_count * sizeof(int)),
				     wf_markup_allocate(markup, lists->old_count * sizeof(bool)) };
	const bool in_step =
		lists->old_count == lists->new_count &&
		memcmp(lists->old_lines, lists->new_lines, lists->new_count * sizeof(int)) == 0;

	if (!matching.matches || !matching.taken)
		return NULL;
	for (size_t new_index = 0; new_index < lists->new_count; new_index++)
		matching.matches[new_index] = in_step ? (int)new_index : WF_UNMATCHED;
	for (int likeness = WF_ALIKE; likeness >= 0; likeness--)
		match_some(&matching, ON_THE_SAME_LINE, likeness);

	const bool afresh = !any_match(&matching);
	match_some(&matching, afresh ? ON_ANY_LINE : WITHOUT_A_LINE, WF_ALIKE);
	/* A list that was built afresh has no lines of these, and its order is all that there is to
	 * go by.
	 */
	if (afresh)
		match_some(&matching, ON_ANY_LINE, 1);
	return matching.matches;
}
