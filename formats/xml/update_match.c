/* Telling which element of the file each part of the edited set is. */
#include <string.h>

#include "formats/xml/update_parts.h"

struct matching {
	const struct wf_lists *lists;
	int *matches;
	bool *taken;
};

/* Pairs those on the same line, or those with none, that are at least that alike. */
static void match_some(struct matching *matching, bool by_line, int likeness)
{
	const struct wf_lists *lists = matching->lists;
	size_t start = 0;

	for (size_t new = 0; new < lists->new_count; new ++) {
		const bool wanted = by_line == (lists->new_lines[new] != 0);

		/* Looking on from the last match keeps equals in order, and is quick. */
		for (size_t i = 0;
		     wanted && matching->matches[new] == WF_UNMATCHED && i < lists->old_count;
		     i++) {
			const size_t old = (start + i) % lists->old_count;

			if (matching->taken[old] ||
			    (by_line && lists->old_lines[old] != lists->new_lines[new]) ||
			    lists->likeness(lists->context, old, new) < likeness)
				continue;
			matching->matches[new] = (int)old;
			matching->taken[old] = true;
		}
		if (matching->matches[new] != WF_UNMATCHED)
			start = (size_t)matching->matches[new] + 1;
	}
}

static bool any_line(const struct wf_lists *lists)
{
	for (size_t new = 0; new < lists->new_count; new ++)
		if (lists->new_lines[new] != 0)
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
	for (size_t new = 0; new < lists->new_count; new ++)
		matching.matches[new] = in_step ? (int)new : WF_UNMATCHED;
	for (int likeness = WF_ALIKE; likeness >= 0; likeness--)
		match_some(&matching, true, likeness);
	match_some(&matching, false, WF_ALIKE);
	/* A list that was built afresh has no lines, and its order is all that there is to go by.
	 */
	if (!any_line(lists))
		match_some(&matching, false, 1);
	return matching.matches;
}
