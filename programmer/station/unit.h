/* One panel, from the opening of its adapter to its verdict in the journal. */
#ifndef WF_PROGRAMMER_STATION_UNIT_H
#define WF_PROGRAMMER_STATION_UNIT_H

#include "programmer/station/journal/journal.h"
#include "programmer/station/recipe.h"

/* What the units of a line share. */
struct wf_station {
	const struct wf_recipe *recipe;
	struct wf_policy policy;
	struct wf_journal *journal;
	const atomic_int *cancel;
};

/*
 * Takes a record that wf_journal_begin() has added, and ends it, however the unit goes. The adapter
 * is open only meanwhile, so one that was unplugged works again once it is back. `confirmed` is the
 * operator's word that the panel bears this serial. */
void wf_unit_run(const struct wf_station *station, const char *programmer,
		 const struct wf_history *history, bool confirmed, struct wf_record *record);

#endif
