/*
 * Whose panel is this? A chip has no number of its own, so the station has only the scan, the OTP
 * and the journal to go by. Where they allow two answers, it asks the operator and never guesses.
 */
#ifndef WF_PROGRAMMER_STATION_OWNER_H
#define WF_PROGRAMMER_STATION_OWNER_H

#include "programmer/flow/burn/plan.h"
#include "programmer/station/journal/journal.h"

enum wf_action {
	WF_ACTION_REFUSE,
	WF_ACTION_BURN,	  /* a blank panel */
	WF_ACTION_FINISH, /* what an earlier attempt began, if anything is left to do */
	WF_ACTION_REPEAT, /* it has passed, and is still right */
};

struct wf_presented {
	struct wf_journal *journal;
	const struct wf_record *record;
	const struct wf_history *history;
	const struct wf_target *target; /* this serial's, with the VCOM of its last burn */
	const struct wf_state *state;
	bool confirmed; /* the operator vouches that the panel bears this serial */
};

struct wf_ruling {
	enum wf_action action;
	bool on_their_word; /* it rests on the operator's confirmation */
	/* Of a refusal: */
	enum wf_cause cause;
	enum wf_fate fate;
};

/* False for a panel on which no burn has left a mark. */
bool wf_burn_has_marked(const struct wf_target *target, const struct wf_state *state);
/* WF_OK unless the action is to refuse. */
enum wf_status wf_owner_rule(const struct wf_presented *presented, struct wf_ruling *ruling,
			     struct wf_error *err);

#endif
