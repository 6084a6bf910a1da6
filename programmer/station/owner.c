#include "programmer/station/owner.h"

#include <math.h>
#include <string.h>

#include "libwf/base/words.h"

/* What the journal knows of the serial. */
enum standing {
	UNUSED,
	IN_DOUBT, /* VPP was about to go on, and nothing was read back */
	BEGUN,	  /* its panel is known to have burnt bits */
	PASSED,
	SCRAPPED,
	STANDINGS
};

/* What the OTP holds. "Shared" content would be just as right for another unit in the journal. */
enum look {
	BLANK,
	PART, /* of this serial's content */
	PART_SHARED,
	WHOLE,
	WHOLE_SHARED,
	OTHERS_PART,
	OTHERS_WHOLE,
	UNEXPLAINED,
	LOOKS
};

enum verdict {
	BURN,
	FINISH,
	REPEAT,
	SCRAP,
	TAKEN,	  /* the serial has passed on another panel */
	STRANGER, /* a programmed panel that is not this serial's */
	MIX_UP,	  /* the serial's panel, or this panel's serial, is unfinished elsewhere */
	RETIRED,  /* the serial is scrapped */
	ASK = 16  /* with another: only once the operator confirms the serial */
};

struct sight {
	const struct wf_presented *presented;
	enum look look;
	char rival[WF_SERIAL_MAX + 1]; /* another unit that this panel could be */
	bool rival_unfinished;	       /* as that unit, it would have more to burn */
};

static enum verdict verdict_on(enum standing standing, enum look look)
{
	/* clang-format off */
	static const uint8_t table[LOOKS][STANDINGS] = {
		/*                 UNUSED    IN_DOUBT      BEGUN         PASSED        SCRAPPED */
		[BLANK]        = { BURN,     ASK | BURN,   MIX_UP,       TAKEN,        RETIRED },
		[PART]         = { STRANGER, FINISH,       FINISH,       TAKEN,        RETIRED },
		[PART_SHARED]  = { MIX_UP,   ASK | FINISH, ASK | FINISH, TAKEN,        RETIRED },
		[WHOLE]        = { STRANGER, FINISH,       FINISH,       REPEAT,       RETIRED },
		[WHOLE_SHARED] = { STRANGER, ASK | FINISH, ASK | FINISH, ASK | REPEAT, RETIRED },
		[OTHERS_PART]  = { MIX_UP,   MIX_UP,       MIX_UP,       TAKEN,        RETIRED },
		[OTHERS_WHOLE] = { STRANGER, STRANGER,     STRANGER,     TAKEN,        RETIRED },
		[UNEXPLAINED]  = { STRANGER, ASK | SCRAP,  ASK | SCRAP,  TAKEN,        RETIRED },
	};
	/* clang-format on */

	return (enum verdict)table[look][standing];
}

static enum standing standing_of(const struct wf_history *history)
{
	if (history->scrapped)
		return SCRAPPED;
	if (history->passed_at[0])
		return PASSED;
	if (history->burnt)
		return history->part_burnt ? BEGUN : IN_DOUBT;
	return UNUSED;
}

/* The image is burnt first. */
bool wf_burn_has_marked(const struct wf_target *target, const struct wf_state *state)
{
	const struct wf_otp_map *map = &target->otp.chip->otp;

	for (size_t at = 0; state->has_image && at < map->size; at++)
		if (target->otp.bytes[at] != map->blank && state->otp.bytes[at] != map->blank &&
		    !wf_otp_reserved(target->otp.chip, at))
			return true;
	return false;
}

static bool holds(const struct wf_state *state, const struct wf_target *target)
{
	struct wf_error unused = { 0 };

	return wf_target_compare(target, state, &unused) == WF_OK;
}

static bool can_reach(const struct wf_state *state, const struct wf_target *target)
{
	struct wf_error unused = { 0 };

	return wf_target_reachable(target, state, &unused) == WF_OK;
}

/* Whether the panel is complete, given some VCOM and user ID. VCOM is the last thing burnt. */
static bool is_complete_for_someone(const struct wf_presented *presented)
{
	const int16_t vcom_code = wf_state_vcom(presented->state);
	struct wf_target other = *presented->target;

	other.vcom_code = (uint8_t)vcom_code;
	other.has_user_id = false;
	return !(other.has_vcom && vcom_code == WF_UNSET) && holds(presented->state, &other);
}

/* Tries the panel against what that burn was to give. Only this job's image is at hand to try. */
static enum wf_status try_unfinished(const struct wf_record *burn, void *context,
				     struct wf_error *err)
{
	struct sight *sight = context;
	const struct wf_presented *presented = sight->presented;
	struct wf_target target = *presented->target;
	size_t size;

	(void)err;
	if (strcmp(burn->run.chip, presented->record->run.chip) != 0)
		return WF_OK;
	target.has_vcom = !isnan(burn->vcom_volts);
	if (target.has_vcom)
		target.vcom_code = wf_voltage_nearest(target.otp.chip, WF_SUPPLY_VCOM,
						      burn->vcom_volts, WF_INFERRED);
	target.has_user_id = burn->user_id[0] &&
			     wf_parse_hex(burn->user_id, target.user_id, WF_USER_ID_SIZE, &size);
	if (!sight->rival[0] && can_reach(presented->state, &target)) {
		memcpy(sight->rival, burn->serial, sizeof(sight->rival));
		sight->rival_unfinished = !holds(presented->state, &target);
	}
	return WF_OK;
}

/*
 * A unit that passed with this serial's VCOM, and the user ID that the panel has. A panel that is
 * not complete by this job may still be so by another, whose image has fewer bits.
 */
static enum wf_status find_twin(struct sight *sight, bool complete, struct wf_error *err)
{
	static const uint8_t no_id[WF_USER_ID_SIZE];
	const struct wf_presented *presented = sight->presented;
	const uint8_t *user_id = presented->state->user_id;
	struct wf_record like = *presented->record;

	like.user_id[0] = '\0';
	if (presented->target->has_user_id || memcmp(user_id, no_id, sizeof(no_id)) != 0)
		wf_format_hex(user_id, WF_USER_ID_SIZE, like.user_id);
	return wf_journal_find_twin(presented->journal, &like, !complete, sight->rival, err);
}

static enum wf_status look_at(struct sight *sight, struct wf_error *err)
{
	const struct wf_presented *presented = sight->presented;
	const struct wf_target *target = presented->target;

	sight->look = BLANK;
	if (!wf_burn_has_marked(target, presented->state))
		return WF_OK;

	const bool whole = holds(presented->state, target);
	const bool reachable = can_reach(presented->state, target);
	const bool complete = is_complete_for_someone(presented);
	/* More bits might turn its VCOM or user ID into this serial's, and spoil a good panel. */
	if (complete && !whole && target->has_vcom) {
		sight->look = OTHERS_WHOLE;
		return WF_OK;
	}
	if (complete ||
	    (reachable && (!target->has_vcom || wf_state_vcom(presented->state) != WF_UNSET)))
		WF_TRY(find_twin(sight, complete, err));
	if (!sight->rival[0])
		WF_TRY(wf_journal_each_unfinished(presented->journal, presented->record,
						  try_unfinished, sight, err));
	if (whole)
		sight->look = sight->rival[0] ? WHOLE_SHARED : WHOLE;
	else if (reachable)
		sight->look = sight->rival[0] ? PART_SHARED : PART;
	else if (sight->rival_unfinished)
		sight->look = OTHERS_PART;
	else
		sight->look = complete || sight->rival[0] ? OTHERS_WHOLE : UNEXPLAINED;
	return WF_OK;
}

static enum wf_status ask(const struct sight *sight, struct wf_ruling *ruling, struct wf_error *err)
{
	ruling->cause = WF_CAUSE_UNCONFIRMED;
	if (sight->look == BLANK)
		return wf_fail(err, WF_REFUSED, 0,
			       "this panel is blank, and a burn was begun under this serial: it "
			       "may have been on another panel");
	if (sight->look != UNEXPLAINED)
		return wf_fail(
			err, WF_REFUSED, 0, "by its OTP this panel could just as well be %s%s",
			wf_same_word(sight->rival, sight->presented->record->serial) ? "the lost "
										     : "",
			sight->rival);
	ruling->fate = WF_FATE_ASIDE;
	return wf_fail(err, WF_REFUSED, 0,
		       "this panel has bits that this serial's burn did not ask for: it is another "
		       "panel, or scrap");
}

static enum wf_status refuse(const struct sight *sight, enum verdict verdict,
			     struct wf_ruling *ruling, struct wf_error *err)
{
	const struct wf_presented *presented = sight->presented;

	switch (verdict) {
	case SCRAP:
		*ruling =
			(struct wf_ruling){ WF_ACTION_REFUSE, true, WF_CAUSE_GUARD, WF_FATE_SCRAP };
		wf_target_reachable(presented->target, presented->state, err);
		wf_error_prefix(err, "the panel cannot be finished: ");
		return WF_REFUSED;
	case TAKEN:
		ruling->cause = WF_CAUSE_DUPLICATE_SERIAL;
		return wf_fail(err, WF_REFUSED, 0,
			       "this serial passed at %s, on another panel or under another job",
			       presented->history->passed_at);
	case RETIRED:
		ruling->cause = WF_CAUSE_SCRAPPED;
		return wf_fail(err, WF_REFUSED, 0, "this serial is scrapped");
	case MIX_UP:
		ruling->cause = WF_CAUSE_WRONG_PANEL;
		if (sight->look != BLANK)
			return wf_fail(err, WF_REFUSED, 0,
				       "this panel was begun under another serial, perhaps %s",
				       sight->rival);
		return wf_fail(err, WF_REFUSED, 0,
			       "this panel is blank, and this serial's own is part burnt; find "
			       "that one, or use `wfprog journal --release` if it is lost");
	default:
		/* Passing a panel left in the fixture would ship the next one blank. */
		ruling->cause = WF_CAUSE_ALREADY_PROGRAMMED;
		return wf_fail(err, WF_REFUSED, 0,
			       "this panel is already programmed, and not under this serial; is "
			       "the last panel still in the fixture?");
	}
}

enum wf_status wf_owner_rule(const struct wf_presented *presented, struct wf_ruling *ruling,
			     struct wf_error *err)
{
	static const enum wf_action actions[] = {
		[BURN] = WF_ACTION_BURN, [FINISH] = WF_ACTION_FINISH, [REPEAT] = WF_ACTION_REPEAT
	};
	const enum standing standing = standing_of(presented->history);
	const bool unfinished = standing == IN_DOUBT || standing == BEGUN;
	struct sight sight = { .presented = presented };

	*ruling = (struct wf_ruling){ .cause = WF_CAUSE_JOURNAL, .fate = presented->record->fate };
	if (look_at(&sight, err) != WF_OK)
		return WF_REFUSED;
	ruling->cause = WF_CAUSE_GUARD;
	if (unfinished && presented->history->other_job && sight.look >= OTHERS_PART)
		return wf_fail(err, WF_REFUSED, 0,
			       "this serial's burn was begun under another job or image, and this "
			       "job cannot finish the panel; use that one");

	const enum verdict entry = verdict_on(standing, sight.look), verdict = entry & (ASK - 1);
	if (entry & ASK && !presented->confirmed)
		return ask(&sight, ruling, err);
	if (verdict <= REPEAT) {
		ruling->action = actions[verdict];
		ruling->on_their_word = entry & ASK;
		return WF_OK;
	}
	ruling->fate = sight.look == PART || sight.look == PART_SHARED || sight.look == OTHERS_PART
			       ? WF_FATE_ASIDE
			       : WF_FATE_UNTOUCHED;
	return refuse(&sight, verdict, ruling, err);
}
